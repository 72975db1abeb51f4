import csv
import io
import re
from math import ceil

import pytest
from openpyxl import load_workbook

import nomograms
from nomopages.layout.page_rules import find_page_faults
from schemes import HILLS, Scheme, write_scheme
from support import ignoring_warnings, pages_of, text_of, typesetter_of

DESIGN = HILLS / "scheme.toml"


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"units": "english", "paper": "letter", "lang": "fr"},
        {"units": "both", "lang": "en+ar"},
        {"paper": "a5", "lang": "hi"},
        pytest.param({"fold": True, "lang": "sw+es"}, marks=pytest.mark.slow),
        pytest.param({"large_print": True, "lang": "ar"}, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_every_page_meets_the_print_standard(options):
    with ignoring_warnings():
        report = nomograms.design(DESIGN, **options)
    faults = [find_page_faults(page, typesetter_of(report)) for page in pages_of(report)]
    assert not any(faults) and not typesetter_of(report).untranslated


def test_the_report_has_its_parts_and_its_table_adds_up():
    pages = text_of(Scheme(DESIGN).document)
    titles = (
        "A hill village", "The branches", "Profile: Spring to Tank", "Profile: Tank to Ford",
        "The reaches", "Friction in this scheme's pipes", "Bill of quantities",
    )  # fmt: skip
    found = [next(one for one in titles if page.strip().startswith(one)) for page in pages]
    assert tuple(dict.fromkeys(found)) == titles
    assert "Designed by" in pages[0]
    rows = re.findall(
        r"– \w+ ([\d.]+) \S+ \S+ \S+ #\d (\S+) (\S+) (\S+) (\S+) (\S+) (\S+)",
        "\n".join(pages),
    )
    assert len(rows) > 35
    for length, gradient, start, lost, end, ground, pressure in (map(float, row) for row in rows):
        assert start - lost == pytest.approx(end, abs=0.11)
        assert start - gradient * length / 100 == pytest.approx(end, abs=0.35)
        assert end - ground == pytest.approx(pressure, abs=0.11)


def test_the_friction_charts_lines_are_the_reaches():
    scheme = Scheme(DESIGN)
    text = " ".join(" ".join(text_of(scheme.document)).split())
    lines = re.findall(r"Bore d = ([\d.]+) mm.*? – (\w+) Speed.*?Gradient J = ([\d.]+)", text)
    assert len(lines) == 4
    for bore, end, gradient in lines:
        (pipe,) = (
            one for one in scheme.reaches[end]["pipes"] if round(one["bore"], 1) == float(bore)
        )
        assert 100 * pipe["friction"] / pipe["length"] == pytest.approx(float(gradient), rel=0.005)


def test_the_bill_buys_whole_rolls_and_counts_the_fittings():
    rows = (
        "S,,,100 / J,,950,70,,,,,32 mm HDPE 6 kgf / A,,50,60,,1,,,20 mm / B,J,30,60,,2,,,1/2 in GI"
    )
    bill = Scheme(write_scheme(rows, "[bill]\nspare = 0.1\nprices = { tap = 900 }")).json
    bought = {(one["name"], one["size"]): (one["quantity"], one["cost"]) for one in bill["bill"]}
    assert bought["32 mm HDPE 6 kgf", "Roll of 100 m"] == (11, 11 * 6400)
    assert bought["1/2 in GI", "Length of 6 m"] == (ceil(33 / 6), 6 * 6 * 260)
    assert bought["Coupling", "32 mm"] == (9 + 2, None) and bought["Tap", ""] == (3, 2700)
    assert bought["Tee", "32 mm"][0] == bought["Reducer or adaptor", "32 mm × 20 mm"][0] == 1
    assert bill["pipe_cost"] == 950 * 64 + 50 * 38 + 30 * 260
    assert bill["bill_cost"] == 70400 + 3800 + 9360 + 2700


def test_names_stay_text_in_every_format():
    rows = (
        'S,,,100 / "Upper; [tank]",,90,80,tank / Upper__[tank],,90,60 / '
        + "é" * 40
        + ",,90,50,,1,50"
    )
    pipes = "name,material,bore (mm),price per m\n=1+1,pe,26,2\n"
    scheme = Scheme(write_scheme(rows, 'title = "[END]\\n<b>"', pipes))
    scheme.assert_epanet_agrees()
    assert [one["epanet_id"] for one in scheme.points.values()] == [
        "S",
        "Upper__[tank]_2",
        "Upper__[tank]",
        "é" * 15,
    ]
    sheet = load_workbook(io.BytesIO(scheme.document.to_bytes("xlsx"))).active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["C2"].value) == ("=1+1", "s", 270)
    assert list(csv.reader(io.StringIO(scheme.document.to_bytes("csv").decode())))[1][0] == "'=1+1"


@pytest.mark.slow
def test_the_same_scheme_gives_the_same_bytes():
    first, second = (Scheme(DESIGN).document for _ in range(2))
    assert all(first.to_bytes(ending) == second.to_bytes(ending) for ending in first.formats)
