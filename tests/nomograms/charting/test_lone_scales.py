"""Lone scales, stepped tables, and second units that no factor converts to."""

import json
from pathlib import Path

import numpy as np
import pytest

import nomograms
from step_reader import Line
from support import geometry, refusal, run, text_of

GUTTERS = "Roof area from (m2),to (m2),Gutter\n40,90,Wide\n10,40,Narrow\n90,150,Two pipes\n"


@pytest.mark.parametrize(
    ("span", "also", "convert"),
    [
        ("3..20 L/100 km", "mpg", lambda x: 235.215 / x),
        ("3..12 min/km", "km/h", lambda x: 60 / x),
        ("20..2000 Hz", "ms", lambda x: 1000 / x),
        ("1..20", "years to double: ln(2)/ln(1 + x/100)", lambda x: np.log(2) / np.log1p(x / 100)),
        ("0..5 m", "area: pi*x^2", lambda x: np.pi * x**2),
    ],
)
@pytest.mark.parametrize("formula", ["x", "y = x*b"])
def test_a_derived_unit_stands_level_with_the_first(formula, span, also, convert):
    options = {
        "ranges": {"x": span} | ({"b": "1..3"} if formula != "x" else {}),
        "also": {"x": also},
    }
    first, second = (
        Line(one) for one in geometry(formula, **options)["scales"] if one["id"] == "x"
    )
    for value in np.linspace(first.low, first.high, 9)[1:-1]:
        level = second.point(second.place(convert(value)))
        assert level == pytest.approx(first.point(first.place(value)), abs=0.03)
    assert nomograms.check(formula, ranges=options["ranges"]).faults == ()


@pytest.mark.parametrize(
    ("also", "message"),
    [("x=bent: (x - 3)^2", "only rise or only fall"), ("x=odd: x*b", "in x alone")],
)
def test_a_scale_that_cannot_be_drawn_is_refused(also, message):
    assert message in refusal("chart", "x", "--range", "x=1..9", "--also", also)


def test_a_stepped_table_is_drawn_as_bands_and_saved_as_a_chart_file():
    Path("gutters.csv").write_text(GUTTERS)
    assert run("chart", "gutters.csv", "-o", "a.json", "-o", "a.toml").exit_code == 0
    chart = json.loads(Path("a.json").read_text())
    (scale,) = chart["scales"]
    marks = [(mark["name"], mark["value"]) for mark in scale["marks"]]
    assert marks[:4] == [("Narrow", 10), ("Narrow", 40), ("Wide", 40), ("Wide", 90)]
    assert (chart["steps"], geometry("a.toml")) == ([], chart)
    assert "Two pipes" in text_of(nomograms.lesson("gutters.csv"))[0]
    assert nomograms.check("gutters.csv").faults == ()


@pytest.mark.parametrize(("area", "band"), [(39.9, "Narrow"), (40, "Wide"), (150, "Two pipes")])
def test_a_value_between_two_bands_belongs_to_the_higher(area, band):
    solution = nomograms.solve(GUTTERS.encode(), {"x": area})
    assert list(solution.values) == ["x"]
    assert [note.rpartition(": ")[2] for note in solution.notes] == [f"{band}."]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("80,100,Other", "rows 2 and 5 overlap"),
        ("150,140,More", "row 5 needs"),
        ("150,160 ft2,More", "row 5"),
    ],
)
def test_a_faulty_band_is_named(row, message):
    Path("gutters.csv").write_text(GUTTERS + row)
    assert message in refusal("chart", "gutters.csv")


def test_solve_takes_a_derived_unit_and_a_lone_scale_sets_no_problems():
    arguments = ("chart", "c = 100*V/d", "--range", "V=10..80 L", "--range", "d=100..1000 km")
    run(*arguments, "--range", "c=L/100 km", "--as-written", "--also", "c=mpg", "-o", "fuel.toml")
    found = nomograms.solve("fuel.toml", {"c": "30 mpg", "d": 500})
    assert found.values["V"].value == pytest.approx(5 * 235.215 / 30, rel=1e-5)
    assert "far off its scale" in refusal("solve", "fuel.toml", "c=1e6 mpg", "d=500")
    Path("gutters.csv").write_text(GUTTERS)
    assert "nothing to work out" in refusal("worksheet", "gutters.csv")
    assert "__" not in run("solve", "gutters.csv", "x=999").output


def test_a_stepped_table_may_have_a_title_and_its_columns_in_any_order():
    moved = (
        b"Gutters\nGutter,To (m2),Roof area from (m2)\nNarrow,40,10\nWide,90,40\nTwo pipes,150,90\n"
    )
    marks = [geometry(one)["scales"][0]["marks"] for one in (moved, GUTTERS.encode())]
    names = [[(mark["name"], mark["value"]) for mark in own] for own in marks]
    assert names[0] == names[1]


def test_measurements_whose_headers_say_from_and_to_are_still_fitted():
    rows = "".join(f"{a},{b},{a / b}\n" for a in (1, 2, 4, 8) for b in (10, 20, 40))
    table = f"Distance from well (m),Time to arrive (s),Speed (m/s)\n{rows}"
    assert geometry(table.encode())["form"] == "parallel"


def test_a_gap_between_two_steps_is_named():
    Path("gutters.csv").write_text(GUTTERS)
    assert "No row covers" not in run("chart", "gutters.csv").stderr
    Path("gutters.csv").write_text(GUTTERS + "170,200,Three pipes")
    assert "No row covers 150..170 m2 (rows 4 and 5)" in run("chart", "gutters.csv").stderr
