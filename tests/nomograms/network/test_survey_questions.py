"""Surveys and tracks that could be read in two ways, and those that only seem to."""

import re
import shlex
from math import cos, hypot, pi, radians, sin
from pathlib import Path
from random import Random

import pytest

from schemes import strip_units
from support import CASES, refusal, run, run_json

pytestmark = pytest.mark.usefixtures("without_friction_charts")

SURVEYS = CASES / "surveys"
FLOW = 'flow = "0.3 L/s"'
DEGREE_M = 2 * pi * 6_378_137 / 360


def write(text, name="survey.csv"):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    return name


def write_design(survey, keys=""):
    return write(f"survey = '{survey}' / pipes = 'hdpe-sdr11' / {keys}", "design.toml")


def design(path, *options):
    found = strip_units(run_json("design", path, "--flow-unit", "L/s", *options))
    found["length"] = sum(pipe["length"] for one in found["reaches"] for pipe in one["pipes"])
    found["names"] = [point["name"] for point in found["points"]]
    found["fall"] = found["points"][0]["level"] - found["points"][-1]["level"]
    return found


def follow_each_reading(survey, keys=""):
    """The design that each line of a question gives, when it is typed as the line says."""
    asked = refusal("design", write_design(survey, keys))
    lines = re.findall(r": put (.*) at the top of the design file", asked)
    return [design(write_design(survey, f"{line} / {keys}")) for line in lines]


def follow_each_option(survey):
    given = (survey, "--pipes", "hdpe-sdr11")
    options = re.findall(r": add (--.*)", refusal("design", *given))
    return [design(*given, *shlex.split(option)) for option in options]


@pytest.mark.parametrize("follow", [follow_each_reading, follow_each_option])
class TestEachAnswerWorks:
    def test_a_slope_with_no_unit(self, follow):
        degrees = 300 * sin(radians(5)) + 200 * sin(radians(8))
        percent = 300 * 0.05 / hypot(1, 0.05) + 200 * 0.08 / hypot(1, 0.08)
        falls = [one["fall"] for one in follow(SURVEYS / "slope-with-no-unit.csv")]
        assert falls == pytest.approx([degrees, percent])

    @pytest.mark.parametrize(
        ("name", "lengths"),
        [("chainage-headed-length.csv", [700, 3850]), ("lengths-that-grow.csv", [300, 880])],
    )
    def test_lengths_that_grow(self, follow, name, lengths):
        assert sorted(one["length"] for one in follow(SURVEYS / name)) == pytest.approx(lengths)

    def test_flows_with_no_unit(self, follow):
        found = follow(write("length (m),level (m),demand / ,100, / 300,60,3"))
        flows = [3, 3 / 60, 3 / 3.6, 3 / 86400, 3 / 86.4]
        assert [one["reaches"][0]["flow"] for one in found] == pytest.approx(flows)


def write_lengths(header, cells):
    rows = (f"{cell},{100 - 2 * place}" for place, cell in enumerate(cells.split(",")))
    return write_design(write(" / ".join([f"{header},level (m)", *rows])), FLOW)


@pytest.mark.parametrize(
    ("header", "cells", "length"),
    [
        ("length (m)", ",100,200", 300),
        ("length (m)", ",100,200,203", 503),
        ("length (m)", "0,50,80,60,150,200", 540),
        ("length (m)", ",".join(str(40 * n) for n in range(12)), 440),
        ("reach length (m)", ",50,80,100,150,200,300", 880),
        ("chainage (m)", "0,400,450", 450),
    ],
)
def test_everyday_lengths_are_not_asked_about(header, cells, length):
    assert design(write_lengths(header, cells))["length"] == pytest.approx(length)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("length (m)", "0,100,200,300"),
        ("length (m)", ",100,200,300"),
        ("length (m)", "0,100,200"),
        ("length (m)", "1000,1100,1200"),
        ("length (m)", "0,100,200,300,40,500,600,700"),
        ("distance (m)", ",100,200"),
    ],
)
def test_lengths_that_may_be_a_chainage_are_asked_about(header, cells):
    assert 'lengths = "chainage"' in refusal("design", write_lengths(header, cells))


def test_a_column_in_the_wrong_unit_is_refused():
    assert "Check the unit of 'length'" in refusal("design", write_lengths("length", ",0.3,0.2"))


def test_a_point_named_total_is_kept():
    found = design(write_design(SURVEYS / "point-named-total.csv"))
    assert (found["names"][-1], found["length"]) == ("Total", pytest.approx(650))


POINTS = "point,length (m),level (m),taps,remarks / S,,100,, / A,300,80,1, / B,200,70,2,"


@pytest.mark.parametrize(
    ("rows", "last"),
    [
        ("TOTAL:,500,,3,", "B"),
        (",500,,3,", "B"),
        ("Suma,500,250,3,", "B"),
        ("Total,500,30,,", "B"),
        ("Subtotal,500,,3, / C,100,60,1, / Subtotal,100,,1, / Grand total,600,,4,", "C"),
        ("C,100,60,1,total", "C"),
        ("Total,500,60,1,", "Total"),
    ],
)
def test_a_row_of_totals_is_one_whose_figures_are_the_totals(rows, last):
    names = design(write_design(write(f"{POINTS} / {rows}")))["names"]
    assert names == list(dict.fromkeys(["S", "A", "B", last]))


def test_a_total_that_is_not_the_sum_is_refused():
    assert "Row 5 is called a total" in refusal("design", write(f"{POINTS} / Total,150,,2,"))


@pytest.mark.parametrize(
    ("header", "cell"), [("people", "40 families"), ("people", "1.2K"), ("people (000s)", "2")]
)
def test_a_count_of_something_else_is_not_one_of_people(header, cell):
    survey = write(f"length (m),level (m),{header} / ,100, / 300,80,{cell}")
    assert "not a plain count" in refusal("design", survey)


@pytest.mark.parametrize(("typed", "people"), [("1.200", 1200), ("2.000", 2000), ("412.5", 412.5)])
def test_a_design_files_people_are_a_count(typed, people):
    survey = write("length (m),level (m) / ,100 / 300,80")
    flow = design(write_design(survey, f"people = {typed}"))["reaches"][0]["flow"]
    assert flow == pytest.approx(people * 45 / 86400)


def test_a_lines_length_with_two_readings_is_refused():
    def write_line(length):
        keys = f"{FLOW} / source_level = '98.460 m' / [[sections]] / end_level = '98 m'"
        return write(f"{keys} / length = '{length}'", "line.toml")

    assert "Write 1200 m, or 1.2 m" in refusal("design", write_line("1.200 m"))
    assert run("design", write_line("1.200 km"), "--json").exit_code == 0


def write_gpx(*segments, waypoints=()):
    """Write a GPX file. A fix is its metres north and its height; a waypoint adds a name."""
    marks = "".join(
        f'<wpt lat="{north / DEGREE_M}" lon="30"><ele>{height}</ele><name>{name}</name></wpt>'
        for north, height, name in waypoints
    )
    parts = "".join(
        "<trkseg>"
        + "".join(f'<trkpt lat="{n / DEGREE_M}" lon="30"><ele>{h}</ele></trkpt>' for n, h in one)
        + "</trkseg>"
        for one in segments
    )
    Path("walk.gpx").write_text(f'<gpx version="1.1">{marks}<trk>{parts}</trk></gpx>')
    return "walk.gpx"


def test_a_gap_between_segments_is_asked_about():
    step = hypot(DEGREE_M / 1000, 10)
    gap = hypot(step, 0.02 * DEGREE_M * cos(radians(27)))
    lengths = [one["length"] for one in follow_each_reading(SURVEYS / "two-segments.gpx", FLOW)]
    assert lengths == pytest.approx([4 * step + gap, 2 * step, 2 * step], rel=1e-3)


def test_a_pause_is_no_gap_but_a_jump_is_one():
    first, second = ([(n, 900 - n / 10) for n in range(at, at + 200, 10)] for at in (0, 230))
    found = design(write_design(write_gpx(first, second), FLOW))
    assert found["length"] == pytest.approx(hypot(420, 42))
    jumped = write_gpx(first + [(north + 2000, height) for north, height in second])
    assert "a gap of 2040 m" in refusal("design", write_design(jumped, FLOW))


def test_waypoints_out_of_order_are_asked_about():
    listed, nearest = follow_each_reading(SURVEYS / "waypoints-by-name.gpx", FLOW)
    assert (listed["length"], nearest["length"]) == pytest.approx((1565, 559), abs=1)
    assert nearest["names"] == ["Alto", "Cruce", "Puente", "Barrio", "Tanque", "Escuela"]


def test_waypoints_are_put_in_line_from_any_order():
    marks = [(40 * n + n % 3 * 9, 900 - 3 * n, f"W{n}") for n in range(30)]
    assert design(write_design(write_gpx(waypoints=marks), FLOW))["names"][:2] == ["W0", "W1"]
    for seed in range(3):
        survey = write_gpx(waypoints=Random(seed).sample(marks, len(marks)))
        found = design(write_design(survey, FLOW), "--waypoints", "nearest")
        assert found["names"] == [name for *_, name in marks]


def test_a_wobble_at_the_source_is_designed_through():
    found = design(write_design(SURVEYS / "first-fixes-wobble.gpx", FLOW))
    assert found["fall"] == 50
    assert found["length"] == pytest.approx(0.0045 * DEGREE_M, rel=0.01)
    ridge = write_gpx([(0, 800), (40, 808), (200, 760)])
    assert "8.0 m above" in refusal("design", write_design(ridge, FLOW))


def test_a_track_that_climbs_says_how_to_reverse_it():
    survey = SURVEYS / "walked-uphill.gpx"
    assert "climbs 60.0 m" in refusal("design", write_design(survey, FLOW))
    assert [one["fall"] for one in follow_each_reading(survey, FLOW)] == [60]
    assert design(write_design(survey, f"{FLOW} / [pump]"))["fall"] == -60


def test_a_pumped_track_that_falls_is_asked_about():
    survey = write_gpx([(0, 800), (100, 815), (400, 770)])
    assert [one["fall"] for one in follow_each_reading(survey, f"{FLOW} / [pump]")] == [30, -30]


@pytest.mark.slow
def test_a_dense_track_is_read_whole_with_all_its_names():
    fixes = [(0.8 * n, 900 - 0.01 * n) for n in range(5400)]
    marks = [(28 * n, 0, f"W{n}") for n in range(150)]
    found = design(write_design(write_gpx(fixes, waypoints=marks), FLOW))
    assert found["length"] == pytest.approx(0.8 * 5399, abs=4)
    assert [name for name in found["names"] if name[0] == "W"] == [name for *_, name in marks]


def test_a_decimal_comma_that_shifts_a_row_is_refused():
    survey = write("length (m),level (m),taps / ,520, / 650,5,480,1")
    assert "row 3: it has more cells than the header" in refusal("design", survey)


def test_remarks_under_a_survey_are_no_points():
    survey = write(f"{POINTS} / Total,500,,3, / Surveyed by the water committee / Level: Abney")
    assert design(write_design(survey))["names"] == ["S", "A", "B"]
