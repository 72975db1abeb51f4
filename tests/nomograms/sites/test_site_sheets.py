"""A site's sheets, read from their printed ticks and words, against sums made here."""

import json
import random
import re
import shutil
from io import BytesIO
from math import acos, pi, sqrt
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pdfplumber
import pytest

import nomograms
from copier import COPIERS, Copy
from nomopages.scene import Line, Text, find_groups, flatten
from straightedge import Straightedge
from support import ROOT, ignoring_warnings, pages_of, refusal, run, slow_except, text_of

HILLS = ROOT / "docs" / "hills"
ROUND = 'shape = "round"\ndiameter = "3.4 m"\ndepth = "2 m"'
VILLAGE = f"""title = "Upper village"
people = 420
use = "45 L/day"
bucket = "20 L"
[tank]
{ROUND}
[chlorine]
strength = "65 %"
dose = "2 mg/L"
spoon = "14 g"
"""
DIPS = {0: 0, 25: 900, 50: 2300, 75: 4200, 100: 6300, 125: 8400, 150: 10100, 180: 11300}


def lying_litres(cm):
    h, r = cm / 100, 0.9
    return 4000 * (r**2 * acos(1 - h / r) - (r - h) * sqrt(2 * r * h - h**2))


TANKS = {
    "round": (ROUND, lambda cm: pi * 1.7**2 * cm * 10),
    "square": (
        'shape = "square"\nlength = "4 m"\nwidth = "250 cm"\ndepth = "1.8 m"',
        lambda cm: 100 * cm,
    ),
    "lying": ('shape = "lying"\ndiameter = "1.8 m"\nlength = "4 m"', lying_litres),
    "table": ('table = "dips.csv"', lambda cm: np.interp(cm, list(DIPS), list(DIPS.values()))),
}


def write_site(text=VILLAGE, **changes):
    for key, value in changes.items():
        text = re.sub(
            rf"(?m)^{key} = .*",
            f"{key} = {json.dumps(value, ensure_ascii=False)}" if value else "",
            text,
        )
    Path("dips.csv").write_text(
        "depth (cm),volume (L)\n" + "".join(f"{h},{v}\n" for h, v in DIPS.items())
    )
    Path("site.toml").write_text(text, "utf-8")
    return "site.toml"


def make(path, **options):
    with ignoring_warnings():
        return nomograms.site(path, **options)


def list_charts(path, **options):
    return json.loads(make(path, **options).to_bytes("json"))["charts"]


def charts_of(path, **options):
    return {chart["name"]: chart for chart in list_charts(path, **options)}


def read(chart, units, **given):
    """Read straight across a chart's line. `units` are those of the known and the answer."""
    ((known, value),) = given.items()
    (answer,) = {scale["variable"] for scale in chart["scales"]} - {known}
    ruler = Straightedge(chart, dict(zip((known, answer), units, strict=True)))
    assert ruler.covers({known: np.array([value])})
    return ruler.read(**given)[answer][0]


def list_bands(chart):
    """Each band's name, and its least and greatest value."""
    marks = next(scale["marks"] for scale in chart["scales"] if scale["marks"])
    return [
        (a["name"], a["value"], b["value"]) for a, b in zip(marks[::2], marks[1::2], strict=True)
    ]


def near(value):
    return pytest.approx(value, rel=0.01)


@pytest.mark.parametrize("units", slow_except(["metric", "english", "both"], "metric"))
def test_the_worked_examples_are_read_from_the_sheets(units):
    charts = charts_of(write_site(), units=units)
    assert read(charts["spring-check"], ("s", "L/day"), t=80) == near(51.4)
    assert read(charts["tank-level"], ("m", "L"), h=1.5) == near(13_620)
    assert read(charts["chlorine-batch"], ("m", "g"), h=1.5) == near(41.9)
    assert read(charts["chlorine-drip"], ("s", "mL/min"), t=80) == near(3)
    assert read(charts["leak-check"], ("cm", "L/h"), fall=10) == near(113.5)


@pytest.mark.parametrize("shape", TANKS)
def test_each_shape_of_tank_reads_true_and_passes_check(shape):
    keys, litres = TANKS[shape]
    charts = charts_of(path := write_site(VILLAGE.replace(ROUND, keys)))
    for cm in range(20, 180, 13):
        assert read(charts["tank-level"], ("cm", "L"), h=cm) == near(litres(cm))
        assert read(charts["chlorine-batch"], ("cm", "g"), h=cm) == near(0.002 * litres(cm) / 0.65)
    for cm in (5, 12, 30):  # Where it matters, the sheet says to start from 130 cm.
        lost = (litres(130) - litres(130 - cm)) / 8
        assert read(charts["leak-check"], ("cm", "L/h"), fall=cm) == near(lost)
    assert nomograms.check(path).faults == ()


@pytest.mark.parametrize("shape", TANKS)
def test_the_depths_in_each_box_hold_its_hours_of_water(shape):
    keys, litres = TANKS[shape]
    text = text_of(make(write_site(VILLAGE.replace(ROUND, keys)), sheet="tank-level"))[0]
    boxes = re.findall(r"(\d+)–\d+ cm Hours of water: (\d+)", text)
    assert len(boxes) >= 4 and re.search(r"\b0–\d+ cm Nearly empty", text)
    for cm, hours in boxes:
        assert litres(int(cm) - 1) < int(hours) * 420 * 45 / 24 <= litres(int(cm))


@pytest.mark.parametrize("shape", ["round", "lying"])
def test_strips_laid_end_to_end_are_a_true_dipstick(shape):
    keys, litres = TANKS[shape]
    sheets = make(write_site(VILLAGE.replace(ROUND, keys)), sheet="tank-level")
    strips = [strip for page in pages_of(sheets) for strip in find_groups(page.items, ["strip"])]
    length = int(re.search(r"It must be (\d+) cm long", text_of(sheets)[1])[1])
    checked = 0
    for place, strip in enumerate(strips):
        marks = list(flatten(strip.items))
        lines = [one.points for one in marks if isinstance(one, Line) and len(one.points) == 2]
        for text in (one for one in marks if isinstance(one, Text) and one.anchor != "centre"):
            if (digits := text.text.replace("\u202f", "")).isdigit() and digits != "0":
                ticks = [
                    a[1]
                    for a, b in lines
                    if (a[0] == 0) == (text.anchor == "left") and 3 < abs(a[0] - b[0]) < 5
                ]
                cm = length * place + min(ticks, key=lambda y: abs(y - text.at[1] - 1.5)) / 10
                true = (
                    cm
                    if text.anchor == "left"
                    else litres(min(cm, 180) if shape == "lying" else cm)
                )
                assert int(digits) == pytest.approx(true, rel=0.002, abs=0.01)
                checked += 1
    assert checked > 45


def test_the_springs_bands_follow_the_rules_and_sphere():
    Path("rules.toml").write_text('use = "60 L/day"\norganisation = "Water Board"')
    path = write_site(use="")
    bands = list_bands(charts_of(path, rules="rules.toml")["spring-check"])
    assert [name for name, *_ in bands] == [
        "Get help today",
        *["Ration"] * (len(bands) - 2),
        "Enough",
    ]
    assert (bands[0][2], bands[-1][1]) == (15, 60)
    text = text_of(make(path, rules="rules.toml"))[0]
    assert "68 s (1:08) or less Enough" in text and "275 s (4:35) or more Get help" in text
    assert "Sphere" in text and "Water Board" in text


@pytest.mark.parametrize("dose", [2, 5])
def test_no_box_of_spoons_or_drips_gives_a_harmful_or_a_useless_dose(dose):
    charts = charts_of(write_site(dose=f"{dose} mg/L"))
    given = [
        (14 * float(name.partition(": ")[2].replace("½", ".5")), *ends)
        for name, *ends in list_bands(charts["chlorine-batch"])[1:]
    ]
    for name, *ends in list_bands(charts["chlorine-drip"]):
        millilitres, minutes = map(float, re.findall(r"[\d.]+", name))
        given.append((millilitres / minutes, *ends))
    assert len(given) > 9
    for amount, least, most in given:
        assert dose * amount / least <= min(5 * 1.05, dose * 4 / 3) + 1e-4  # 5%: a spoon's error.
        assert amount / most >= (0.66 if dose == 2 else 0.5) - 1e-4


def test_bleach_is_measured_and_mixed_by_volume():
    path = write_site(strength="5 %", spoon="100 mL")
    assert read(charts_of(path)["chlorine-batch"], ("m", "mL"), h=1.5) == near(544.8)
    assert "Mix 4 L of bleach with water, to make 20 L" in " ".join(text_of(make(path)))
    assert "Level spoons of chlorine: 22." in " ".join(text_of(make(write_site())))


@pytest.mark.parametrize("key", ["strength", "dose", "spoon"])
def test_nothing_about_chlorine_is_guessed(key):
    with pytest.warns(nomograms.ChartWarning, match=f'add under \\[chlorine\\]: {key} = "…'):
        sheets = nomograms.site(write_site(**{key: ""}))
    assert "hlorine" not in " ".join(text_of(sheets))


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("strength", "0.65 %", "mean '65 %'"),
        ("strength", "650 %", "mean '65 %'"),
        ("strength", 65, "mean '65 %'"),
        ("strength", 0.65, "mean '65 %'"),
        ("strength", "6.5 %", "give its spoon in mL"),
        ("strength", "12°", "not in degrees"),
        ("dose", "20 mg/L", "mean '2 mg/L'"),
        ("dose", "2 g/L", "mean '2 mg/L'"),
        ("dose", "0.2 mg/L", "mean '2 mg/L'"),
        ("spoon", "14 kg", "mean '14 g'"),
        ("spoon", "15 mL", "must be weighed"),
        ("diameter", "340 m", "mean '340 cm'"),
        ("bucket", 20, "mean '20 L'"),
        ("shape", "oval", "oval"),
        ("shape", "square", "also needs: length, width"),
        ("people", "", "how many people"),
    ],
)
def test_a_value_that_cannot_be_meant_is_refused(key, value, said):
    assert said in refusal("site", write_site(**{key: value}))


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("depth,volume\n0,0\n50,900\n100,2000", "with their units"),
        ("dip (cm),volume (L)\n0,2000\n50,900\n100,0", "up from the tank's floor"),
        ("dip (cm),volume (L)\n0,0\n50,9000\n100,2000\n150,12000", "rows: 3, 4"),
        ("dip (m),volume (L)\n0,0\n50,900\n100,2000", "100 m deep"),
    ],
)
def test_a_faulty_table_of_dips_is_refused(table, said):
    path = write_site(VILLAGE.replace(ROUND, TANKS["table"][0]))
    Path("dips.csv").write_text(table)
    assert said in refusal("site", path)


def test_a_pump_gives_water_only_for_its_hours():
    assert "hours = 6" in refusal("site", write_site("pumped = true\n" + VILLAGE))
    path = write_site("pumped = true\nhours = 6\n" + VILLAGE)
    assert read(charts_of(path)["spring-check"], ("s", "L/day"), t=20) == near(20 * 6 * 180 / 420)
    assert "Run the pump" in text_of(make(path))[0]


def test_a_design_file_gives_its_people_and_says_what_to_add():
    done = run("site", HILLS / "scheme.toml", "-o", "sheets.json")
    assert all(said in done.stderr for said in ("bucket of 20 L", "[tank]", "[chlorine]"))
    (chart,) = json.loads(Path("sheets.json").read_text())["charts"]
    assert read(chart, ("s", "L/day"), t=80) == near(51.4)


def test_each_tank_of_a_scheme_serves_those_beyond_it_and_only_the_first_is_dosed():
    Path("survey.csv").write_text(
        "point,from,length (m),level (m),kind,taps,people\nSpring,,,100,source,,\n"
        "Top,,200,80,tank,,\nA,,100,60,,1,200\nLow,,100,50,tank,,\nB,,100,30,,1,100\n"
    )
    head, chlorine = 'survey = "survey.csv"\nuse = "48 L/day"\n', VILLAGE[VILLAGE.index("[chl") :]
    tanks = "".join(f'[[tank]]\nname = "{name}"\n{ROUND}\n' for name in ("Low", "Top"))
    charts = list_charts(path := write_site(head + tanks + chlorine))
    assert [
        (one["name"], one["tank"])
        for one in charts
        if one["name"] in ("tank-level", "chlorine-batch")
    ] == [
        ("tank-level", "Top"),
        ("chlorine-batch", "Top"),
        ("tank-level", "Low"),
    ]
    levels = [list_bands(one)[1] for one in charts if one["name"] == "tank-level"]
    assert [band[:2] for band in levels] == [
        ("Hours of water: 4", 4 * 600),
        ("Hours of water: 12", 12 * 200),
    ]
    assert run("design", path, "-o", "design.json").exit_code == 0
    assert "The survey has: Top, Low" in refusal("site", write_site(f"{head}[tank]\n{ROUND}"))


@pytest.mark.parametrize("shape", slow_except(TANKS, "round"))
def test_each_sheet_is_a_chart_file_that_draws_the_same_pages(shape):
    sheets = make(write_site(VILLAGE.replace(ROUND, TANKS[shape][0])))
    with ZipFile(BytesIO(sheets.to_bytes("zip"))) as archive:
        archive.extractall()
        again = [nomograms.chart(name) for name in archive.namelist()]

    def list_drawings(*documents):
        pages = (page for document in documents for page in pages_of(document))
        return [list(flatten(find_groups(page.items, ["chart", "strip"]))) for page in pages]

    # The spring's file gains a note of whose rules it took, which may move its line.
    assert list_drawings(*again)[1:] == list_drawings(sheets)[1:]
    assert read(json.loads(again[0].to_bytes("json")), ("s", "L/day"), t=80) == near(51.4)
    one = make("site.toml", sheet="leak-check").to_bytes("toml")
    assert one == Path("leak-check.toml").read_bytes()


def test_a_wall_sheet_needs_one_line():
    Path("mine.toml").write_text(
        'format = 2\nformula = "c = a * b"\nwall = {}\n'
        'variables = { a.range = "1..9", b.range = "1..9", c.range = "1..81" }'
    )
    assert "one upright line" in refusal("chart", "mine.toml")


EDITIONS = [
    *(f"lang={code}" for code in ("en", "es", "fr", "sw", "hi", "ar", "en+es", "ar+fr")),
    *("units=english", "units=both", "paper=a5", "paper=a3", "paper=letter"),
]


@pytest.mark.parametrize("edition", slow_except(EDITIONS, "lang=en"))
def test_every_edition_passes_check_in_type_of_12_points(edition):
    options = dict([edition.split("=")])
    report = nomograms.check(HILLS / "site.toml", **options)
    assert (report.faults, report.warnings, len(report.charts)) == ((), (), 6)
    with pdfplumber.open(BytesIO(make(HILLS / "site.toml", **options).to_bytes())) as pdf:
        assert min(char["size"] for page in pdf.pages for char in page.chars) > 11.99


@pytest.mark.slow
def test_two_languages_in_large_print_pass_check():
    assert nomograms.check(HILLS / "site.toml", lang="hi+sw", large_print=True).faults == ()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_any_village_gets_sheets_that_read_true_and_pass_check(seed):
    choose = random.Random(seed).choice
    people, use = choose([40, 150, 420, 900, 3000]), choose([12, 20, 45, 70, 130])
    across, deep, bucket = (
        choose([1.2, 2.25, 4, 7.5]),
        choose([0.9, 1.55, 2.4]),
        choose([5, 18, 25]),
    )
    strength, spoon = choose([(70, "5 g"), (32, "14 g"), (3.5, "250 mL"), (12, "15 mL")])
    dose, units = choose([0.8, 1.5, 3, 5]), choose(["metric", "english"])
    path = write_site(
        people=people, use=f"{use} L/day", bucket=f"{bucket} L", diameter=f"{across} m",
        depth=f"{deep} m", strength=f"{strength} %", spoon=spoon, dose=f"{dose} mg/L",
    )  # fmt: skip
    charts, litres = charts_of(path, units=units), 250 * pi * across**2 * 0.6 * deep
    seconds = bucket * 86_400 / people / use
    assert read(charts["spring-check"], ("s", "L/day"), t=seconds) == near(use)
    assert read(charts["tank-level"], ("m", "L"), h=0.6 * deep) == near(litres)
    product = read(charts["chlorine-batch"], ("m", spoon.split()[1]), h=0.6 * deep)
    assert product == near(dose * litres / strength / 10)
    if "chlorine-drip" in charts:
        text = " ".join(text_of(make(path, sheet="chlorine-drip"))).replace("\u202f", "")
        amount, unit = re.search(r"(?:chlorine:|Mix) ([\d.]+)(\. That| L| mL)", text).groups()
        grams = float(amount) * {". That": float(spoon.split()[0]), " L": 1000, " mL": 1}[unit]
        per_cent = grams * strength / 1000 / min(bucket, 20)
        drip = read(charts["chlorine-drip"], ("s", "mL/min"), t=seconds)
        assert drip == pytest.approx(6 * dose * bucket / seconds / per_cent, rel=0.05)
    with ignoring_warnings():
        assert nomograms.check(path, units=units).faults == ()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")
@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("place", [0, 1, 2, 3, 6, 7, 8, 9])
def test_each_sheet_survives_three_copies(place, copier):
    copy = Copy(make(HILLS / "site.toml").to_bytes(), place, copier)
    assert copy.measure_numbers() >= 0.92
    assert copy.measure_strokes() >= 0.9


def list_boxes(path, sheet, name, **options):
    """The first and last measurement in each box whose name matches `name`, and what that gives.
    An open end is None."""
    text = text_of(make(path, sheet=sheet, **options))[0]
    found = re.findall(
        rf"([\d.]+)(?:–([\d.]+))? (?:cm|s|mg/L)(?: \([\d:–]+\))?(?: or (more|less))? {name}", text
    )
    return [
        (None if way == "less" else float(a), None if way == "more" else float(b or a), said)
        for a, b, way, said in found
    ]


def look_up(boxes, value):
    (said,) = [said for a, b, said in boxes if (a or 0) <= value <= (value if b is None else b)]
    return said


def count_spoons(said):
    return float(said.replace("½", ".5")) if said else 0


SPOONS = r"(?:Spoons: ([\d½]+)|Add none)"


@pytest.mark.parametrize(
    ("sheet", "name", "values", "edges"),
    [
        ("spring-check", "(Enough|Ration|Get help)", range(30, 500), {91: "Enough", 92: "Ration"}),
        ("tank-level", r"(?:Hours of water: (\d+)|Nearly)", range(201), {130: "12", 131: "15"}),
        ("chlorine-batch", SPOONS, range(201), {20: "½", 200: "4"}),
        ("chlorine-drip", r"(\d+) mL in 10", range(50, 300), {80: "30"}),
        ("leak-check", "(Little|A leak|A big)", range(41), {6: "Little", 7: "A leak", 21: "A big"}),
        (
            "chlorine-test",
            "(Too low|Good|Strong|Too high)",
            [tenths / 10 for tenths in range(100)],
            {0: "Too low", 0.4: "Too low", 0.5: "Good", 2: "Good", 3: "Strong", 5: "Too high"},
        ),
    ],
)
def test_each_measurement_stands_in_exactly_one_box(sheet, name, values, edges):
    boxes = list_boxes(write_site(), sheet, name)
    found = {value: look_up(boxes, value) for value in values}
    assert {value: found[value] for value in edges} == edges


def test_a_lying_tank_is_dosed_for_the_water_that_fills_it():
    path = write_site(VILLAGE.replace(ROUND, TANKS["lying"][0]), spoon="5 g")
    boxes = list_boxes(path, "chlorine-batch", SPOONS)
    for cm in range(181):
        needed = 0.002 * (lying_litres(180) - lying_litres(cm)) / 0.65 / 5
        given = count_spoons(look_up(boxes, cm))
        # The boxes are a spoon apart, and rounding up may add only a third.
        assert needed - 0.75 <= given <= min(needed + 0.5, needed * 4 / 3) + 1e-3


def test_a_full_tank_gets_its_whole_dose_of_five():
    boxes = list_boxes(write_site(dose="5 mg/L"), "chlorine-batch", SPOONS)
    assert look_up(boxes, 200) == "10"  # 18,158 L need 140 g.


def test_a_tank_too_small_for_its_spoon_is_dosed_from_a_mix():
    path = write_site(diameter="1 m", depth="1.2 m")
    text = " ".join(text_of(make(path, sheet="chlorine-batch")))
    assert "Spoons of chlorine: 1. Add water up to 1 L" in text
    boxes = list_boxes(path, "chlorine-batch", r"(\d+) mL of")
    assert look_up(boxes, 120) == "200"  # 942 L need 2.9 g, and a mL holds 14 mg.


@pytest.mark.parametrize("dose", [1.5, 2, 5])
def test_what_is_added_after_a_low_test_cannot_make_the_water_strong(dose):
    path = write_site(VILLAGE + 'method = "batch"', dose=f"{dose} mg/L")
    text = " ".join(text_of(make(path, sheet="chlorine-test")))
    cm, spoons = re.search(r"Over (\d+) cm deep\? Add spoons: ([\d½]+)", text).groups()
    added = count_spoons(spoons) * 14_000 * 0.65
    assert added / TANKS["round"][1](int(cm)) <= 1.5 and added / 18_158 >= 0.4


@pytest.mark.parametrize("method", ["batch", "drip", ""])
def test_a_village_uses_one_way_of_dosing(method):
    path = write_site(VILLAGE + f'method = "{method}"')
    text = " ".join(text_of(make(path)))
    assert ("for a tankful" in text, "by drip" in text) == (method != "drip", method != "batch")
    assert text.count("Tick if you use") == (0 if method else 2)


def test_a_small_village_gets_a_drip_that_can_be_caught_and_is_soon_used():
    path = write_site(people=40, use="25 L/day", bucket="10 L", strength="5 %", spoon="15 mL")
    text = " ".join(text_of(make(path, sheet="chlorine-drip")))
    assert "Mix 200 mL of bleach" in text and "to make 10 L" in text  # 10 g: five days at 2 g.
    assert look_up(list_boxes(path, "chlorine-drip", r"(\d+) mL in 10"), 864) == "15"
    with pytest.warns(nomograms.ChartWarning, match="too slow to set"):
        sheets = nomograms.site(write_site(Path(path).read_text() + 'stock = "1 %"'))
    assert "by drip" not in " ".join(text_of(sheets))


@pytest.mark.parametrize(("bucket", "use"), [("5 gal", 57), ("10 L", 25), ("200 L", 45)])
def test_no_ration_is_under_the_least_or_a_sharp_cut(bucket, use):
    path = write_site(bucket=bucket, use=f"{use} L/day")
    bands = list_bands(charts_of(path, sheet="spring-check")["spring-check"])
    assert all(low >= 15 and high / low < 1.55 for _name, low, high in bands[1:-1])
    litres = {"5 gal": 18.93, "10 L": 10, "200 L": 20}[bucket]
    text = " ".join(text_of(make(path, sheet="spring-check")))
    counts = re.findall(r"each person: (\d*)([¼½¾]?)", text)
    parts = {"": 0, "¼": 0.25, "½": 0.5, "¾": 0.75}
    assert min((int(whole or 0) + parts[part]) * litres for whole, part in counts) >= 15


@pytest.mark.parametrize("paper", ["letter", "a5"])
def test_each_page_with_a_dose_names_the_product_and_its_danger(paper):
    pages = text_of(make(write_site(), paper=paper))
    dosing = [page for page in pages if "Spoons: 3" in page or "60 mL in 10" in page]
    assert len(dosing) == 2
    assert all(said in page for page in dosing for said in ("65%", "14 g", "gloves", "only one"))


def find_page(path, title):
    return next(page for page in text_of(make(path)) if page.startswith(title))


def test_a_drip_that_is_stopped_is_started_again_and_follows_the_pump():
    path = write_site(f'pumped = true\nhours = 7\n{VILLAGE}method = "drip"')
    assert "Stop it when the pump stops" in find_page(path, "Chlorine by drip")
    test = find_page(path, "Test the chlorine")
    assert "Shut the outlet" in test and "start the drip one box lower" in test
    assert "Check the drip" in test and "darkest colour is too high" in test
    leak = find_page(path, "Is it leaking?")
    assert "Keep the pump off" in leak and "start it again" in leak


def test_a_village_that_doses_by_the_tankful_lets_out_no_undosed_water():
    path = write_site(f'{VILLAGE}method = "batch"')
    test, leak = find_page(path, "Test the chlorine"), find_page(path, "Is it leaking?")
    assert "a level spoon of 14 g" in test and "Chlorine burns" in test
    assert "Fill and dose the tank" in leak and "drip" not in test and "a drip" not in leak


def test_dosing_by_the_tankful_is_warned_of_if_the_taps_would_be_dry_by_day():
    text = f'source_flow = "0.35 L/s"\n{VILLAGE}method = "batch"'  # 18,900 L at 1,260 L/h.
    with pytest.warns(nomograms.ChartWarning, match="a day's water takes 15 hours"):
        nomograms.site(write_site(text))
    assert "dry" not in run("site", write_site(text, source_flow="0.5 L/s"), "-o", "a.pdf").stderr
