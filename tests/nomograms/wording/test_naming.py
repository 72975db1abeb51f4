"""A message names what is at fault as the user gave it, and says what to do."""

from pathlib import Path

import pytest
from openpyxl import Workbook

import nomograms
from nomoengine.findings import Refusal
from nomograms.results.edge import raising_input_errors
from nomograms.server.wording import BrowserWording
from nomograms.settings.checking import check_booklet_settings, check_settings
from nomograms.wording.sentence import COMMAND_LINE, PYTHON
from support import refusal, run

SURVEY = "reach length (m),level (m),taps\n,100,\n300,80,1\n"


@pytest.mark.parametrize(("key", "value"), [("slope_unit", "percent"), ("price_per", "6m")])
def test_an_unused_setting_is_named_as_it_was_given(key, value):
    Path("survey.csv").write_text(SURVEY)
    Path("list.csv").write_text("OD (mm),Wall (mm),PN,Price per m,Material\n32,3,16,1.2,HDPE\n")
    design = f"format = 2\nsurvey = 'survey.csv'\npipes = 'list.csv'\n{key} = '{value}'"
    Path("mine.toml").write_text(design)
    flag = "--" + key.replace("_", "-")
    assert f" {key} is not used" in run("design", "mine.toml", "--json").stderr
    assert f" {flag} is not used" in run("design", "mine.toml", flag, value, "--json").stderr


@pytest.mark.parametrize(
    ("given", "name"), [({}, "pipe_unit"), ({"pipe_unit": "in"}, "pipe_unit=")]
)
def test_an_unused_setting_of_an_edition(given, name):
    with raising_input_errors() as findings:
        check_booklet_settings(b"format = 2\npipe_unit = 'mm'", given)
    assert PYTHON.word_all(findings)[0].startswith(f"{name} is not used")


def test_an_unknown_choice_is_named_as_it_was_given():
    Path("survey.csv").write_text(SURVEY)
    Path("mine.toml").write_text("survey = 'survey.csv'\nslope_unit = 'x'")
    assert "Unknown slope_unit value" in refusal("design", "mine.toml")
    assert "Unknown --slope-unit value" in refusal("design", "survey.csv", "--slope-unit", "x")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"units": one}, "mean 'english'?") for one in ("imperial", "US", "customary")),
        ({"units": "SI"}, "mean 'metric'?"),
        ({"pe_grade": "x"}, "Unknown --pe-grade value"),
        ({"flow_unit": "mm"}, "--flow-unit: 'mm' is no unit"),
        ({"bore_unit": "L/s"}, "--bore-unit: 'L/s' is no unit"),
    ],
)
def test_a_wrong_value_of_an_option(options, message):
    with pytest.raises(Refusal) as caught:
        check_settings(options)
    assert message in COMMAND_LINE.word(caught.value.finding)


def test_the_browser_names_a_field_once():
    with pytest.raises(Refusal) as caught:
        check_settings({"sizes": "big"})
    assert BrowserWording("en").word(caught.value.finding).startswith("“Sizes”: 'big' is not")


def test_a_list_of_tables_needs_double_brackets():
    Path("mine.toml").write_text("people = 400\n[sections]\nlength = '1 km'")
    assert "[[sections]]" in refusal("design", "mine.toml")


@pytest.mark.parametrize(
    ("name", "argument"), [("chart", "source"), ("worksheet", "sources"), ("design", "path")]
)
def test_python_names_its_own_argument(name, argument):
    with pytest.raises(nomograms.InputError, match=f"^{argument}: give a name"):
        getattr(nomograms, name)(None)


@pytest.mark.parametrize(
    ("command", "rows"),
    [
        ("pipes", [("OD (mm)", "Wall (mm)", "Price per m"), (32, 3, "=A2*2")]),
        ("pipes", [("OD (mm)", "Wall (mm)", "Price per m"), (32, 3, 1), (40, 3.7, "=2*A3")]),
        ("design", [("reach length (m)", "taps", "level (m)"), (0, 0, 100), (300, 1, "=C2-20")]),
        ("chart", [("x", "y"), *((x, f"=A{x + 1}*2") for x in range(1, 9))]),
    ],
)
def test_formulas_with_no_saved_value(command, rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save("mine.xlsx")
    told = run(command, "mine.xlsx").stderr
    assert f"The formulas under '{rows[0][-1]}' have no values. Open the file" in told
