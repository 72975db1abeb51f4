"""A saved chart file keeps its roughness, and says which options it does not hold."""

from pathlib import Path

import pytest

import nomograms
from support import ignoring_warnings, refusal, run, text_of


def save(*options, chart="pipe-friction"):
    result = run("chart", chart, *options, "-o", "saved.toml")
    assert result.exit_code == 0
    return " ".join(result.stderr.split())


def find_bore(source, **options):
    with ignoring_warnings():
        return nomograms.solve(source, {"Q": "60 L/min", "J": "3 %"}, **options).values["d"].value


@pytest.mark.parametrize("pipes", ["pvc-sch40", "gi-medium"])
def test_a_saved_chart_keeps_its_material_until_other_pipes_are_chosen(pipes):
    save("--pipes", pipes)
    assert find_bore("saved.toml") == pytest.approx(find_bore("pipe-friction", pipes=pipes))
    assert find_bore("saved.toml") != pytest.approx(find_bore("pipe-friction"), rel=0.01)
    assert find_bore("saved.toml", pipes="steel-sch40") == pytest.approx(find_bore("pipe-friction"))


def test_a_chart_for_plastic_has_no_steel_pipes_on_it():
    save("--pipes", "pvc-sch40")
    with ignoring_warnings():
        text = " ".join(text_of(nomograms.chart("saved.toml")))
    assert "0.0015" in text and "plastic" in text and "Sch" not in text


def test_the_options_that_a_file_does_not_hold_are_named():
    flags = '--pipes "hdpe-sdr11" --units english --paper letter --lang es'
    assert f"when you open it: {flags}" in save(*flags.replace('"', "").split())
    assert "does not hold" not in save()
    assert "does not hold" not in save("--pipes", "hdpe-sdr11", chart="tank-size")


def test_an_unknown_material_is_refused():
    save("--pipes", "pvc-sch40")
    saved = Path("saved.toml")
    saved.write_text(saved.read_text("utf-8").replace('"plastic"', '"straw"'), "utf-8")
    assert "straw" in refusal("chart", saved)
