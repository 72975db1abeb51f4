"""The options that a design file may hold."""

import shutil
from pathlib import Path

import pytest

import nomograms
from support import ignoring_warnings, refusal, run, run_json, slow_except, text_of

LINE = 'flow = "5 gal/min"\nsource_level = "90 ft"\n{}\n[[sections]]\nlength = "900 ft"\n'
LINE += 'end_level = "0 ft"\n'
SCHEME = 'survey = "survey.csv"\npipes = "hdpe-sdr11"\nflow = "5 gal/min"\n{}\n'
OPTIONS = {
    "units": ("english", "metric"),
    "gallon": ("imperial", "us"),
    "flow_unit": ("m3/h", "L/s"),
    "lang": ("fr+sw", "en"),
    "paper": ("a5", "a4"),
}


def make_report(template, keys="", **options):
    Path("survey.csv").write_text("point,length,level\nSpring,,100\nTank,900,60\n")
    Path("design.toml").write_text("format = 2\n" + template.format(keys))
    with ignoring_warnings():
        return nomograms.design("design.toml", **options).to_bytes()


@pytest.mark.parametrize("template", [LINE, SCHEME], ids=["line", "scheme"])
@pytest.mark.parametrize("key", slow_except(OPTIONS, "units"))
def test_a_key_does_what_its_option_does_and_the_option_overrides_it(template, key):
    stored, other = OPTIONS[key]
    expected = {value: make_report(template, **{key: value}) for value in (stored, other)}
    assert expected[stored] != expected[other]
    assert make_report(template, f'{key} = "{stored}"') == expected[stored]
    assert make_report(template, f'{key} = "{stored}"', **{key: other}) == expected[other]


@pytest.mark.slow
def test_a_translation_is_found_beside_the_design_file():
    assert run("translate", "es", "-o", "mine.po").exit_code == 0
    Path("job").mkdir()
    shutil.move("mine.po", "job")
    Path("job/line.toml").write_text(LINE.format('lang = "mine.po"'))
    with ignoring_warnings():
        assert "Caudal" in text_of(nomograms.design("job/line.toml"))[0]


def test_a_key_of_the_wrong_type_is_named():
    Path("line.toml").write_text(LINE.format("paper = 4"))
    assert "'line.toml'" in (message := refusal("design", "line.toml")) and "paper" in message


def test_a_line_file_says_how_its_list_is_read():
    Path("list.csv").write_text("Item,Measure A,Measure B\nSmall,25,2.3\nLarge,50,4.6\n")
    keys = 'pipes = ["list.csv"]\npipe_columns = ["od=2", "wall=3", "name=1"]\nsizes = "Large"'
    keys += '\nmaterial = "plastic"'
    Path("line.toml").write_text("format = 2\n" + LINE.format(keys))
    (section,) = run_json("design", "line.toml")["sections"]
    assert section["bore"]["value"] == pytest.approx(50 - 2 * 4.6)
