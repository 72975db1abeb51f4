"""Chart and edition files of format 1 open with no question, and mean what they did.

Every expected figure is what the release that saved them gives.
"""

import json
import tomllib

import pytest
import tomli_w

import nomograms
from support import SAVED, geometry, ignoring_warnings, text_of

MEANINGS = json.loads((SAVED / "meanings.json").read_text("utf-8"))


@pytest.mark.parametrize("case", MEANINGS, ids=lambda case: str(case["file"]["formula"]))
def test_a_formula_means_what_it_did(case):
    found = nomograms.solve(tomli_w.dumps(case["file"]).encode(), case["given"]).values
    for name, (value, unit) in case["values"].items():
        assert (found[name].value, found[name].unit) == (pytest.approx(value), unit)


@pytest.mark.parametrize(
    ("file", "given", "name", "value", "is_guess"),
    [
        ("log.toml", {"a": 2, "x": 10}, "y", 4.60517, True),
        ("answer-without-unit.toml", {"m": 70, "h": 175}, "B", 0.00228571, True),
        ("converted.toml", {"A": 20, "V": 0.35}, "Q", 0.7, False),
        ("known-constant.toml", {"Q": 20, "H": 30}, "P", 5886, True),
        ("per-cent.toml", {"P": 1000, "r": 5}, "I", 5000, True),
        ("as-written.toml", {"L": 10, "a": 1}, "y", 8.41471, True),
    ],
)
def test_a_saved_chart_means_the_same_and_is_saved_again_with_its_choices(
    file, given, name, value, is_guess
):
    found = nomograms.solve(SAVED / file, given)
    assert found.values[name].value == pytest.approx(value, rel=1e-5)
    assert ["format 1" in text for text in found.warnings] == [True] * is_guess
    with ignoring_warnings():
        saved = nomograms.chart(SAVED / file).to_bytes("toml")
    again = nomograms.solve(saved, given)
    assert tomllib.loads(saved.decode())["format"] == 2
    assert (again.values, again.warnings) == (found.values, ())


def test_a_bare_example_stays_in_the_unit_that_its_file_named():
    assert "d = 25 mm" in text_of(nomograms.chart(SAVED / "pipe-velocity.toml"))[0]


def test_bare_marks_limits_and_words_keep_their_meaning():
    file = b"""formula = "y = d * s * m"
        as_written = true
        valid = ["log(y) < 1"]
        variables.d = { unit = "m", range = "10..90 mm", marks = [{ name = "A", value = 0.025 }] }
        variables.s = { unit = "", range = "1..90 %", marks = [{ name = "B", value = 0.3 }] }
        variables.m = { range = "1..900 ton", also = ["kg"] }
        variables.y = {}
    """
    found = nomograms.solve(file, {"d": "A", "s": "B", "m": 400})
    assert found.values["y"].value == pytest.approx(3)
    assert found.other_units["m"][0].value == pytest.approx(400 * 907.18474)
    assert "ln(y) < 1 is not met" in found.warnings[-1]


def test_a_condition_that_was_taken_as_written_still_is():
    file = b"""formula = "A = d * L"
        valid = ["d < 25 * L"]
        variables = { d.range = "10..90 mm", L.range = "1..3 m", A.range = "m2" }
    """
    found = nomograms.solve(file, {"d": 80, "L": 2})
    assert found.values["A"].value == pytest.approx(0.16)
    assert "is not met" in found.warnings[-1]


def list_pages(*edition, **options):
    with ignoring_warnings():
        return text_of(nomograms.booklet(*edition, **options))


@pytest.mark.slow
def test_an_editions_bare_range_stays_in_cm_where_it_was():
    ranges = {"d": "8..25 mm", "pipe-velocity.d": "80..250 mm", "jet-flow.d": "80..250 mm"}
    charts = "pipe-velocity,jet-flow,orifice-flow"
    meant = list_pages(charts=charts, ranges=ranges, organisation="Comité de Agua")
    assert list_pages(SAVED / "edition.toml") == meant


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "ranges"),
    [
        (
            'charts = "main-friction"\nranges = { Q = "5..500", J = "1..50" }',
            {"Q": "300..30000", "J": "0.1..5"},
        ),
        ('charts = "orifice-flow"\nunits = "english"\nranges.h = "6..240"', {"h": "0.5..20"}),
        ('charts = "jet-flow"\nbore_unit = "mm"\nranges.d = "20..90"', {"d": "20..90"}),
    ],
)
def test_each_bare_range_of_an_edition_keeps_its_ends(keys, ranges):
    options = tomllib.loads(keys) | {"ranges": ranges}
    assert list_pages(keys.encode()) == list_pages(**options)


def test_a_saved_table_chart_and_translation_open():
    assert {scale["variable"] for scale in geometry(SAVED / "table.toml")["scales"]} >= {"Q"}
    with ignoring_warnings():
        page = text_of(nomograms.chart("stream-flow", lang=SAVED / "language.po"))[0]
    assert "Mayu hayk'a yakuta apan?" in page
