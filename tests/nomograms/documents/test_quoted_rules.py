"""Every document quotes the rules that it was given, and none of the defaults."""

import re
import tomllib
from collections import defaultdict

import msgspec
import numpy as np
import pytest
from fluids import friction_factor

import nomograms
from nomograms.documents.booklet.worksheets.line_worksheets import work_gravity_example
from nomograms.documents.booklet.worksheets.village import Village
from nomograms.documents.lines.report import list_rows
from nomograms.settings.checking import check_settings
from nomograms.settings.rules_file import RulesEntry
from nomopages.scene import Text, flatten
from nomopages.text.typesetter import Typesetter
from support import ROOT, ignoring_warnings, pages_of, refusal, slow_except, text_of

RULES = {
    "organisation": "Hill Water Board",
    "use": "65 L/day",
    "growth": 1.75,
    "least_pressure": "14 m",
    "tap_pressure": "17 m",
    "pumped_pressure": "3.5 m",
    "most_tap_head": "85 m",
    "class_margin": 0.25,
    "tank_depth": "2.7 m",
    "tap_flow": "0.22 L/s",
    "taps_open": 0.8,
    "people_per_tap": 130,
    "daily_pattern": "5-8: 46%; 8-17: 13%; 17-21: 41%",
    "least_speed": "0.45 m/s",
    "most_speed": "2.6 m/s",
    "most_gradient": "55 m/km",
    "shortest_run": "140 m",
    "hazen_williams": 137,
    "split": False,
    "box_price": 7700,
}
FIGURES = {
    # Each default and the figure above: in metric units, and then in English ones.
    "use": ("45 L/day", "65 L/day", "12 US gal/day", "17.2 US gal/day"),
    "least_pressure": ("10 m", "14 m", "33 ft", "46 ft"),
    "most_tap_head": ("60 m", "85 m", "200 ft", "280 ft"),
    "class_margin": ("÷ 0.9", "÷ 0.75", "÷ 0.9", "÷ 0.75"),
    "tank_depth": ("2 m", "2.7 m", "6.6 ft", "8.9 ft"),
    "pumped_pressure": ("2 m", "3.5 m", "6.6 ft", "11.5 ft"),
    "tap_flow": ("9 L/min", "13.2 L/min", "2.4 US gal/min", "3.5 US gal/min"),
    "people_per_tap": ("250", "130", "250", "130"),
    "hours_of_use": ("13", "16", "13", "16"),
    "daily_pattern": ("16–19", "17–21", "16–19", "17–21"),
    "least_speed": ("0.7 m/s", "0.45 m/s", "2.3 ft/s", "1.48 ft/s"),
    "most_speed": ("3 m/s", "2.6 m/s", "10 ft/s", "8.5 ft/s"),
    "shortest_run": ("100 m", "140 m", "330 ft", "460 ft"),
}
BARE = {"people_per_tap", "hours_of_use"}
"""Rules with no unit. Their figures stand on many scales, so are sought only in sentences."""
EDITIONS = [("en", "metric"), ("es", "english"), ("sw", "both"), ("ar", "metric")]


def read_sections(document):
    """The lines of each section's pages, with plain spaces and decimal points."""
    lines = defaultdict(list)
    for page in pages_of(document):
        for mark in flatten(page.items):
            if isinstance(mark, Text):
                plain = re.sub(r"[\u2066-\u2069\u200e\u200f]", "", " ".join(mark.text.split()))
                lines[page.section].append(re.sub(r"(?<=\d),(?=\d)", ".", plain))
    return lines


def count(figure, lines):
    """How often a figure stands whole: "10 m" is not in "110 m", "−10 m" or "10 mm"."""
    if figure.isdigit():
        lines = [re.sub(r"\(.*?\)", "", line) for line in lines if len(line) > 40]  # No pages.
    whole = re.escape(figure).replace("/day", r"(?:/day|/día|/siku| يوميًا)")
    return len(re.findall(rf"(?<![\d./–−\[])(?<![])] ÷ ){whole}(?![\w/²³]|\.\d)", " ".join(lines)))


def list_figures(units, *, are_defaults):
    columns = {"metric": [0], "english": [2], "both": [0, 2]}[units]
    return {own[column + (not are_defaults)] for own in FIGURES.values() for column in columns}


def find_figures(document, figures):
    return {
        (section, figure): found
        for section, lines in read_sections(document).items()
        for figure in figures
        if (found := count(figure, lines))
    }


NOT_RULES = {
    ("profile-grid", "2 m", "200 ft", "100 m", "330 ft"): "a square; just below open water",
    ("reservoir-flow", "10 m"): "the Handbook's example",
    ("head", "10 m", "33 ft"): "one bar, and the air's pressure",
    ("gravity-line", "100 m", "330 ft", "33 ft"): "what is just below open water; some fittings",
    ("tank-to-taps", "2 m", "6.6 ft"): "the least worth a plate",
    ("pumped-line", "33 ft"): "some fittings",
    ("pipe-table", "100 m"): "what PN 10 holds",
    ("pressure-head", "60 m", "200 ft"): "made up for practice",
    ("solar-array", "100 m"): "made up for practice",
    ("ram-delivery", "60 m"): "made up for practice",
    ("hydro-power", "60 m"): "made up for practice",
}
"""Where a figure is the same as a default by chance, and what it is there."""
QUOTED = {
    "water-demand": ["use"],
    "profile-grid": ["least_pressure", "most_tap_head", "tank_depth"],
    "pipe-velocity": ["class_margin", "least_speed", "most_speed"],
    "pipe-friction": ["class_margin"],
    "two-sizes": ["shortest_run"],
    "gravity-line": ["use", "least_pressure", "most_speed", "most_tap_head"],
    "valves": ["most_tap_head", "least_speed", "class_margin"],
    "tank-storage": ["tank_depth", "daily_pattern"],
    "tank-to-taps": [
        "use", "least_pressure", "most_tap_head", "tank_depth", "people_per_tap",
        "hours_of_use", "most_speed", "shortest_run",
    ],
    "orifice-flow": ["tap_flow"],
    "pumped-line": ["pumped_pressure", "class_margin"],
    "surge-head": ["class_margin"],
    "borehole": ["pumped_pressure", "class_margin"],
    "pipe-table": ["class_margin"],
    "rules-of-thumb": ["least_speed", "most_speed"],
}  # fmt: skip
"""The rules that each page quotes in words. test_reach_sheet.py checks the worksheets' tables."""


def make(command, *sources, **options):
    with ignoring_warnings():
        return getattr(nomograms, command)(*sources, **options)


def test_the_rules_here_change_every_figure():
    keys = {field.name for field in msgspec.structs.fields(RulesEntry)}
    assert keys - {"logo"} == set(RULES)


@pytest.mark.parametrize(("lang", "units"), slow_except(EDITIONS, EDITIONS[1]))
def test_a_booklet_quotes_its_rules_and_no_default(lang, units):
    charts = "all,two-sizes" if lang == "en" else ",".join([*QUOTED, "tank-size"])
    made = make("booklet", charts=charts, rules=RULES, lang=lang, units=units, pipes="hdpe-sdr11")
    found = find_figures(made, list_figures(units, are_defaults=True))
    excused = {(section, figure) for section, *figures in NOT_RULES for figure in figures}
    assert {key: number for key, number in found.items() if key not in excused} == {}
    assert max(found.values()) <= 2
    lines = read_sections(made)
    for section, rules in QUOTED.items():
        for rule in rules:
            assert count(FIGURES[rule][3 if units == "english" else 1], lines[section]), section
    for page in pages_of(made):
        if page.section in QUOTED:
            texts = (mark.text for mark in flatten(page.items) if isinstance(mark, Text))
            assert any("Hill Water Board" in text for text in texts), page.section


@pytest.mark.slow
@pytest.mark.parametrize("units", ["metric", "english"])
def test_with_no_rules_the_same_pages_quote_the_defaults_in_round_figures(units):
    lines = read_sections(make("booklet", charts=",".join(QUOTED), units=units))
    for section, rules in QUOTED.items():
        assert "not those of any country" in " ".join(lines[section])
        for rule in rules:
            assert count(FIGURES[rule][2 if units == "english" else 0], lines[section]), section


@pytest.mark.slow
def test_rules_that_have_no_default_are_quoted_only_if_they_are_set():
    charts = "water-demand,pipe-friction,reservoir-flow,tank-to-taps"
    ruled, plain = (
        " ".join(text_of(make("booklet", charts=charts, rules=one))) for one in (RULES, {})
    )
    said = [
        "G at 1.75",
        "5.5 m/100 m at most",
        "at a tap, 17 m",
        "13.2 21.1 31.7",
        "C = 137",
        "roughness instead",
    ]
    assert [words for words in said if words not in ruled or words in plain] == []
    assert "G is 1.35" in plain and "G is 1.35" not in ruled


def test_a_figure_stated_in_feet_or_gallons_prints_as_stated():
    rules = {"least_pressure": "23 ft", "most_tap_head": "197 ft", "tap_flow": "3.25 gal/min"}
    options = {"units": "english", "gallon": "imperial", "rules": rules}
    text = " ".join(text_of(make("booklet", charts="tank-to-taps", **options)))
    assert ": 23 ft." in text and "Over 197 ft at" in text and "gal/min) 3.25 6.5 9.75" in text


def test_the_friction_chart_follows_hazen_williams():
    given = {"d": "50 mm", "J": "2 m/100 m"}
    solved = make("solve", "pipe-friction", given, rules={"hazen_williams": 120})
    flow = 60_000 * (0.02 * 120**1.852 * 0.05**4.8704 / 10.67) ** (1 / 1.852)  # EPANET's form.
    assert solved.values["Q"].value == pytest.approx(flow, rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("lang", "units"), EDITIONS[:2])
def test_lessons_and_exercises_quote_their_rules_and_no_default(lang, units):
    options, english = {"rules": RULES, "lang": lang, "units": units}, 2 * (units == "english")
    course = make("lesson", **options)
    assert not find_figures(course, list_figures("metric", are_defaults=True))
    assert count("÷ 0.75", read_sections(course)["lesson"]) == 2
    charts = ["water-demand", "pipe-velocity", "orifice-flow", "village"]
    sheet = make("worksheet", charts, count=9, **options)
    problems = msgspec.json.decode(sheet.to_bytes("json"))["problems"]
    texts = [" ".join(one["text"].replace(",", ".").split()) for one in problems]
    for rule in ("use", "tap_flow", "least_speed", "tank_depth"):
        assert count(FIGURES[rule][english + 1], texts), rule
    ruled = [one for one in problems if one["chart"] == "water-demand"]
    assert {one["given"]["G"]["value"] for one in ruled} == {1.75}
    assert {one["given"]["q"]["value"] for one in ruled} == {17.2 if english else 65}
    lines = read_sections(sheet)["sheet"]
    assert not any(count(FIGURES[rule][english], lines) for rule in ("class_margin", "most_speed"))
    assert "Hill Water Board" in " ".join(lines)


DESIGNS = {
    "gravity": 'people = 400\nsource_level = "35 m"\n'
    '[[sections]]\nlength = "1.8 km"\nend_level = "0 m"',
    "pumped": 'people = 400\nhours = 7\n[pump]\n[[sections]]\nlength = "480 m"\nend_level = "47 m"',
    "scheme": f"survey = '{ROOT / 'docs' / 'hills' / 'survey.csv'}'\n"
    '[bill]\nroll_length = "150 m"',
}


@pytest.mark.parametrize(("lang", "units"), EDITIONS[:2])
@pytest.mark.parametrize("kind", DESIGNS)
def test_a_report_quotes_its_rules_and_no_default(kind, lang, units, tmp_path):
    (path := tmp_path / "design.toml").write_text(DESIGNS[kind])
    made = make("design", path, rules=RULES, lang=lang, units=units, pipes="hdpe-sdr11")
    column = 2 * (units == "english")
    # A scheme's own lengths, heads and counts may be any number.
    assert not find_figures(made, {own[column] for key, own in FIGURES.items() if key not in BARE})
    lines = [line for own in read_sections(made).values() for line in own]
    rule = "pumped_pressure" if kind == "pumped" else "use"
    assert count(FIGURES[rule][column + 1], lines) and "Hill Water Board" in " ".join(lines)


def test_a_saved_chart_keeps_the_figures_and_says_whose_they_were(tmp_path):
    make("chart", "water-demand", rules=RULES).save(path := tmp_path / "saved.toml")
    assert tomllib.loads(path.read_text("utf-8"))["figures"]["use"][0] == "65 L/day"
    text = " ".join(text_of(make("chart", path)))
    assert "allow 65 L/day" in text and "q = 65 L/day" in text and "Hill Water Board" in text
    assert "45 L" not in text and "any country" not in text


def test_a_chart_file_that_cites_no_known_rule_is_refused(tmp_path):
    (path := tmp_path / "own.toml").write_text(
        'formula = "y = 2 * x"\nfigures = { a = { rule = "tap_flwo" } }\n'
        '[variables.x]\nrange = "1..9"\n[variables.y]\nrange = "2..18"'
    )
    assert "tap_flow" in refusal("chart", path, "-o", tmp_path / "own.pdf")


SDR_11_BORES = {"20": 16, "25": 20.4, "32": 26, "40": 32.6, "50": 40.8, "63": 51.4, "75": 61.4}


def invent_rules(seed):
    """Return random rules twice: as numbers, and as a rules file holds them."""
    random = np.random.default_rng(seed)
    least = int(random.integers(3, 25))
    own = {
        "least_pressure": least,
        "most_tap_head": least + int(random.integers(15, 70)),
        "tank_depth": int(random.integers(0, 9)) / 2,
        "class_margin": int(random.integers(0, 7)) / 20,
        "tap_flow": int(random.integers(6, 25)),
        "most_speed": int(random.integers(9, 30)) / 10,
        "use": int(random.integers(20, 130)),
        "growth": int(random.integers(10, 20)) / 10,
    }
    units = {"tap_flow": "L/min", "most_speed": "m/s", "use": "L/day"}
    stated = {
        key: value if key in ("class_margin", "growth") else f"{value} {units.get(key, 'm')}"
        for key, value in own.items()
    }
    return own, stated


def read_answers(page, label, count):
    after = page.partition(label)[2].partition(") ")[2]
    return np.array(re.findall(r"-?\d+(?:\.\d+)?", after.replace("−", "-"))[:count], float)


@pytest.mark.parametrize("seed", slow_except(range(8), 0, 1))
def test_the_filled_examples_keep_any_rules_when_worked_again_by_hand(seed):
    own, rules = invent_rules(seed)
    charts = "gravity-line,tank-to-taps,pumped-line,borehole"
    pages = text_of(make("booklet", charts=charts, rules=rules, pipes="hdpe-sdr11", workers=1))
    _profile, gravity, reaches, *pumped = (page for page in pages if "A filled example" in page)
    assert not any("Warnings" in page or "vessel." in page for page in (gravity, *pumped))

    def read(label):
        return float(re.search(rf"{label}.*? (-?[\d.]+) (?:m|L/min)\b", gravity)[1])

    assert read("make the need") == pytest.approx(
        600 * own["use"] * own["growth"] / 1440, rel=0.005
    )
    assert read("Head lost Turn") <= read("Fall that you may use")
    assert read("add a box above") <= 163 * (1 - own["class_margin"])

    reaches = reaches.partition("From and to")[2]
    length, ground, flow, still, start, end = (
        read_answers(reaches, label, 5)
        for label in (
            "Length", "Ground level", "Flow", "Greatest still", "line at its start",
            "Pressure line at its end",
        )
    )  # fmt: skip
    sizes = re.findall(r"(\d+) mm", reaches.partition("Pipe to buy")[2])[:5]
    bore = np.array([SDR_11_BORES[size] for size in sizes]) / 1000
    speed = flow / 60_000 / (np.pi / 4 * bore**2)
    factor = np.vectorize(friction_factor)(speed * bore / 1.004e-6, 1.5e-6 / bore)
    loss = factor * length / bore * speed**2 / (2 * 9.81)
    assert flow == pytest.approx(own["tap_flow"] * np.array([3, 1, 2, 1, 1]))
    assert start - end == pytest.approx(loss, rel=0.02, abs=0.11)
    assert (end - ground >= own["least_pressure"] - 0.05).all()
    assert still[-1] == pytest.approx(start[0] + own["tank_depth"] - ground[-1])
    assert still.max() <= own["most_tap_head"] and speed.max() <= own["most_speed"]


@pytest.mark.slow
@pytest.mark.parametrize(("use", "growth"), [(10, 1.0), (135, 2.0), (300, 2.5)])
def test_the_villages_story_can_be_told_whatever_each_person_uses(use, growth):
    sheet = make("worksheet", "village", rules={"use": f"{use} L/day", "growth": growth})
    need = msgspec.json.decode(sheet.to_bytes("json"))["problems"][0]
    assert need["answer"]["value"] == pytest.approx(need["given"]["N"]["value"] * use * growth)


@pytest.mark.parametrize("units", ["metric", "english"])
@pytest.mark.parametrize("least", [0, 3, 5, 6, 7, 7.5, 8, 9, 12, 20, 30])
def test_the_gravity_sheets_bore_follows_from_its_own_lines_under_any_least_pressure(least, units):
    settings = check_settings({"units": units, "rules": {"least_pressure": f"{least} m"}})
    rows = list_rows(work_gravity_example(Village(settings.edition)))
    assert (
        Typesetter().write_plain_text(rows[13].how) == "For the flow, at the gradient that you have"
    )
