"""Designs and lists of format 1 give what the last release gave. The figures are that release's."""

from pathlib import Path

import pytest

from nomograms.results.edge import raising_input_errors
from nomograms.settings.checking import check_booklet_settings
from schemes import strip_units
from support import CASES, SAVED, refusal, run, run_json

HDPE = "pipes = 'hdpe-sdr11'"
FLOW = f"{HDPE} / flow = '0.3 L/s'"
PLAIN = SAVED / "survey.csv"
FILES = {
    "bare.csv": "name,bore (mm),PN,price / A,21,10,40 / B,27,10,70 / C,41,10,160",
    "odd.csv": "name,material,OD (mm),wall (mm) / 32 mm,PE,50,4.6",
    "demand.csv": "length (m),level (m),demand / ,100, / 300,60,0.4",
    "dots.csv": "length (m),level (m),taps / ,100, / 1.250,99,1",
    "stale.csv": "point,length (m),level (m),taps / S,,100, / A,300,80,1 / Total,450,,1",
}
# A design's survey and other keys; then its length of pipe and the pressure at its last point.
DESIGNS = [
    ("slope-with-no-unit.csv", HDPE, 500, 27.68),
    ("chainage-headed-length.csv", HDPE, 3850, 10.01),
    ("two-segments.gpx", FLOW, 2433.89, 10.02),
    ("waypoints-by-name.gpx", FLOW, 1564.75, 10.05),
    ("demand.csv", HDPE, 300, 10.01),
    ("dots.csv", HDPE, 1.25, 0.93),
    ("stale.csv", HDPE, 300, 10.01),
    ("survey.csv", "pipes = 'bare.csv'", 1460, 10.83),
    ("survey.csv", "pipes = 'odd.csv'", 1460, 38.52),
    ("survey.csv", "pipes = 'odd.csv' / skip_bad_rows = true", 1460, 38.52),
    ("survey.csv", f"{HDPE} / sizes = '25..50mm'", 1460, 27.39),
    ("survey.csv", "pipes = 'steel-sch40' / material = 'galvanised'", 1460, 10.01),
]


def write(name, text):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    return name


def write_design(survey, keys):
    for name, text in FILES.items():
        write(name, text)
    path = (
        PLAIN if survey == PLAIN.name else survey if survey in FILES else CASES / "surveys" / survey
    )
    return write("design.toml", f"{keys} / survey = '{path}'")


def design_by_old_rules(path):
    """Design a stored file under its release's rules, stated as the changelog says."""
    rules = "shortest_run = '0 m' / class_margin = 0 / tank_depth = '0 m'"
    return run_json("design", path, "--rules", write("old.toml", rules))


def summarise(found):
    found = strip_units(found)
    length = sum(pipe["length"] for reach in found["reaches"] for pipe in reach["pipes"])
    return length, found["points"][-1]["pressure"]


@pytest.mark.parametrize(("survey", "keys", "length", "pressure"), DESIGNS)
def test_a_design_keeps_the_choices_that_it_made(survey, keys, length, pressure):
    found = design_by_old_rules(write_design(survey, f"format = 1 / {keys}"))
    assert summarise(found) == pytest.approx((length, pressure), abs=0.006)


def test_lengths_that_grow_stay_a_running_total_and_the_least_pressure_now_binds():
    found = design_by_old_rules(write_design("lengths-that-grow.csv", f"format = 1 / {HDPE}"))
    assert summarise(found)[0] == 300
    # The release left C with 9.73 m, since half of its still head was enough.
    assert strip_units(found)["points"][3]["pressure"] >= 10


def test_a_choice_that_is_kept_is_told_and_can_be_changed():
    told = run("design", write_design("slope-with-no-unit.csv", f"format = 1 / {HDPE}"), "--json")
    assert "Warning" in told.stderr and 'put slope_unit = "percent"' in told.stderr
    changed = write_design(
        "slope-with-no-unit.csv", f"format = 1 / slope_unit = 'percent' / {HDPE}"
    )
    assert "slope" not in run("design", changed, "--json").stderr


@pytest.mark.parametrize("format_key", ["", "format = 2"])
def test_any_other_design_is_asked(format_key):
    design = write_design("slope-with-no-unit.csv", f"{format_key} / {HDPE}")
    assert "slope_unit" in refusal("design", design)


def test_a_plain_misreading_is_not_kept():
    design = write_design("people-dot-thousands.csv", f"format = 1 / {HDPE}")
    flow = strip_units(run_json("design", design))["reaches"][0]["flow"]
    assert flow == pytest.approx(1200 * 45 / 1440)


def test_the_scheme_and_the_line_that_the_release_saved():
    scheme = design_by_old_rules(SAVED / "scheme.toml")
    assert summarise(scheme) == pytest.approx((1460, 16.32), abs=0.006)
    (section,) = strip_units(run_json("design", SAVED / "line.toml"))["sections"]
    assert section["pipe"] == "40 mm SDR 11"


def read_edition(keys):
    with raising_input_errors():
        return check_booklet_settings(write("edition.toml", keys), {}).edition.schedules


@pytest.mark.parametrize(
    ("format_key", "ends"),
    [
        ("format = 1", ("25 mm", "125 mm")),
        ("", ("25 mm", "125 mm")),
        ("format = 2", ("20 mm", "110 mm")),
    ],
)
def test_an_edition_keeps_its_sizes(format_key, ends):
    (schedule,) = read_edition(f"{format_key} / {HDPE} / sizes = '20..110mm'")
    assert (schedule.pipes[0].name, schedule.pipes[-1].name) == ends


def test_an_editions_column_is_that_of_the_table_it_suits():
    keys = (
        f"format = 1 / pipes = '{CASES / 'lists' / 'two-tables.csv'}' / pipe_columns = ['bore=3']"
    )
    bores = [[pipe.id_mm for pipe in schedule.pipes] for schedule in read_edition(keys)]
    assert bores == [[15.4, 20.4, 26, 32.6], [16.1, 21.7, 27.3]]


def test_an_editions_table_opens_with_no_question():
    write("t.csv", "x;y / 1;1,000 / 2;2,000 / 3;3,000 / 4;4,000")
    done = run("booklet", write("edition.toml", "format = 1 / charts = 't.csv'"), "-o", "a.html")
    assert done.exit_code == 0 and "It is 1: add --decimal comma" in done.stderr
