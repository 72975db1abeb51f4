"""A built-in chart is only a file: a copy of it prints the same, and is checked like any other."""

from pathlib import Path

import pytest

import nomograms
from nomograms.sources.library import BUILT_IN_CHARTS
from support import ROOT, ignoring_warnings, refusal, run_json, slow_except, text_of

EDITIONS = [
    {"units": "english", "pipes": "hdpe-sdr11,gi-medium", "paper": "a5"},
    {"lang": "es+en", "rules": {"use": "60 L/day", "hazen_williams": 140}},
]


def copy_chart(key, old="", new=""):
    text = (ROOT / "nomograms" / "charts" / f"{key}.toml").read_text("utf-8")
    assert old in text
    Path("copy.toml").write_text(text.replace(old, new), "utf-8")
    return "copy.toml"


def assert_copy_prints_the_same(key, **options):
    with ignoring_warnings():
        ours, copy = (nomograms.chart(one, **options) for one in (key, copy_chart(key)))
    assert ours.to_bytes() == copy.to_bytes()


@pytest.mark.parametrize(
    "key", slow_except(BUILT_IN_CHARTS, "pipe-friction", "pump-power", "v-notch")
)
def test_a_copy_of_a_built_in_charts_file_prints_the_same_pdf(key):
    assert_copy_prints_the_same(key)


@pytest.mark.slow
@pytest.mark.parametrize("options", EDITIONS, ids=["pipes", "rules"])
@pytest.mark.parametrize("key", ["pipe-friction", "water-demand", "surge-head", "pump-power"])
def test_it_does_so_in_other_editions(key, options):
    assert_copy_prints_the_same(key, **options)


def test_a_copy_with_another_unit_is_converted():
    copy = copy_chart("pipe-velocity", 'unit = "m^3/s"', 'unit = "L/min"')
    bore = run_json("solve", copy, "Q=60 L/min", "V=1 m/s")["values"]["d"]["value"]
    assert bore == pytest.approx(35.68, abs=0.01)  # √(4 × 0.001 / π) metres.


def test_a_copy_with_an_idle_variable_is_refused():
    copy = copy_chart("bucket-flow", "vol / t", "vol / t * t / t^0")
    assert "t" in refusal("chart", copy, "-o", "a.pdf").split()


def test_an_option_on_formulas_does_not_convert_an_empirical_built_in_chart():
    # 5 cm at a depth of 0.3 gives 17.1 L/min, by hydraulics in those units only.
    found = run_json("solve", "partial-pipe", "d=5 cm", "K=0.3", "--convert")
    assert found["values"]["Q"]["value"] == pytest.approx(17.1, abs=0.05)


def test_a_name_that_the_user_gives_keeps_its_capital_in_a_sentence():
    page = text_of(nomograms.chart("bucket-flow", names={"vol": "Jerrycan"}))[0]
    assert "through Jerrycan vol and time t" in page


def test_a_name_with_a_combining_accent_is_the_same_name():
    name = "e\N{COMBINING ACUTE ACCENT}"
    ranges = "".join(f'[variables."{one}"]\nrange = "1..10"\n' for one in (name, "b"))
    Path("a.toml").write_text(f'formula = "y = {name} * b"\n{ranges}[variables.y]', "utf-8")
    assert "\N{LATIN SMALL LETTER E WITH ACUTE} = " in text_of(nomograms.chart("a.toml"))[0]
