import io
import json
from dataclasses import replace

import numpy as np
import pdfplumber
import pytest

import nomograms
from nomograms.charting.preparation import prepare_chart
from nomograms.charting.sources.library import BUILT_IN_CHARTS, CORE, load_built_in_chart
from nomograms.diagnostics import collect_warnings
from nomograms.documents.booklet.contents import EVERYTHING
from nomograms.documents.chart_page.page import make_chart_page
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES
from nomograms.settings.checking import check_settings
from nomopages.chart.canvas import Canvas
from nomopages.text.typesetter import Typesetter
from support import run, text_of

EDITIONS, PAPERS = ("metric", "english", "both"), ("a4", "letter")
LANGUAGES = ("es", "fr", "sw", "hi", "ar")
MM = 25.4 / 72


def swept(**options):
    return pytest.param(options, marks=pytest.mark.sweep)


BOOKLETS = [
    *({"units": units, "paper": paper} for units in EDITIONS for paper in PAPERS),
    {"lang": "ar+en"},
    {"fold": True},
    *(swept(pipes=key, units=units) for key in BUILT_IN_SCHEDULES for units in EDITIONS),
    *(
        swept(lang=lang, paper=paper)
        for code in LANGUAGES
        for lang in (code, f"en+{code}")
        for paper in PAPERS
    ),
    *(swept(lang=f"{code}+en", units="both") for code in LANGUAGES),
    *(swept(units="english", gallon="imperial"), swept(pipes="gi-medium,hdpe-sdr11")),
    *(swept(paper="a5"), swept(paper="a3"), swept(large_print=True)),
]


@pytest.mark.parametrize(
    "options", BOOKLETS, ids=lambda options: " ".join(map(str, options.values()))
)
def test_every_page_of_the_booklet_meets_the_print_standard(options):
    assert nomograms.check(**options).faults == ()


@pytest.mark.parametrize("form", ["parallel", "n"])
@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("units", EDITIONS)
def test_the_three_variable_charts_meet_it_in_both_forms(units, paper, form):
    keys = ("partial-pipe", "jet-flow", "pipe-velocity", "fitting-resistance")
    report = nomograms.check(*keys, units=units, paper=paper, form=form)
    assert report.faults == ()
    assert min(chart.shortest_scale_mm for chart in report.charts) >= 130


def test_check_fails_on_a_displaced_scale(monkeypatch):
    assert run("check", "pipe-velocity").exit_code == 0
    place = Canvas.place

    def displaced(canvas, nomogram):
        placed = place(canvas, nomogram)
        moved = replace(placed.scales["V"], points=placed.scales["V"].points + np.array([0, 0.3]))
        return replace(placed, scales={**placed.scales, "V": moved})

    monkeypatch.setattr(Canvas, "place", displaced)
    result = run("check", "pipe-velocity")
    assert result.exit_code == 1
    assert "straightedge" in result.stdout


@pytest.mark.parametrize(
    "key", ["pipe-velocity", "fitting-resistance", "reservoir-flow", "pipe-friction"]
)
def test_the_jsons_ticks_are_the_pdfs_ink(key):
    document = nomograms.chart(key, units="both")
    chart = json.loads(document.to_bytes("json"))
    with pdfplumber.open(io.BytesIO(document.to_bytes())) as pdf:
        page = pdf.pages[0]
        starts = (
            np.array([(line["pts"][0][0], page.height - line["pts"][0][1]) for line in page.lines])
            * MM
        )
        assert min(char["size"] for char in page.chars) >= 6.99
        assert all("Noto" in char["fontname"] for char in page.chars)
    ticks = np.array([tick["at"] for scale in chart["scales"] for tick in scale["ticks"]])
    assert len(ticks) > 300
    assert np.linalg.norm(ticks[:, None] - starts, axis=2).min(axis=1).max() < 0.01


def test_the_printed_reading_error_is_the_textbook_one():
    chart = json.loads(nomograms.chart("pipe-velocity").to_bytes("json"))
    per_mm = {}
    for scale in chart["scales"]:
        first, last = scale["ticks"][0], scale["ticks"][-1]
        per_mm[scale["variable"]] = np.log(last["value"] / first["value"]) / abs(
            last["at"][1] - first["at"][1]
        )
    expected = 100 * 0.25 * np.linalg.norm([per_mm["d"], per_mm["Q"] / 2, per_mm["V"] / 2])
    assert chart["accuracy"]["reading_error_percent"] == pytest.approx(expected, rel=0.01)


def test_the_same_input_gives_the_same_bytes():
    first, _, second = (
        nomograms.chart("reservoir-flow", lang=lang).to_bytes() for lang in ("hi", "ar", "hi")
    )
    assert first == second
    assert b"Helvetica" not in first and b"/Lang (hi)" in first


def test_the_contents_point_to_the_right_pages():
    pages = text_of(nomograms.booklet())
    for title in ("How much head does a pipe lose?", "Worksheet: a pumped line", "Pipe table"):
        number = int(next(word for word in pages[1].partition(title)[2].split() if word.isdigit()))
        assert pages[number - 1].startswith(title)
    assert len(pages) > len(EVERYTHING)


def test_charts_picks_pages_as_well_as_charts():
    pages = text_of(
        nomograms.booklet(charts="v-notch,gravity-line", units="english", gallon="imperial")
    )
    assert "imperial gallons" in pages[0] and "Schedule 40" in pages[0]
    assert any(page.startswith("Worksheet: a gravity line") for page in pages)
    assert not any("bamboo" in page for page in pages)


@pytest.mark.parametrize("units", EDITIONS)
def test_in_the_usual_editions_only_the_sketch_leaves_a_charts_page(units):
    settings = check_settings({"units": units})
    for key in BUILT_IN_CHARTS:
        with collect_warnings():
            chart = prepare_chart(load_built_in_chart(key), settings.edition)
            page = make_chart_page(chart, settings.sheet, Typesetter(), without=["sketch"])
        assert page.moved == ("sketch",), key
    assert {nomograms.chart(key, units=units).page_count for key in CORE} == {1}
