import io
import json
from dataclasses import replace

import numpy as np
import pdfplumber
import pytest

import nomograms
from nomograms.documents.booklet.contents import EVERYTHING
from nomograms.sources.library import BUILT_IN_CHARTS
from nomograms.verify.brackets import find_false_pairs
from nomopages.chart.canvas import Canvas
from nomopages.scene import Page, Text
from support import list_faults, run, slow_except, text_of

EDITIONS, PAPERS = ("metric", "english", "both"), ("a4", "letter")
MM = 25.4 / 72


def test_every_page_of_the_default_booklet_meets_the_print_standard():
    assert nomograms.check().faults == ()


@pytest.mark.parametrize("form", ["parallel", "n"])
@pytest.mark.parametrize("paper", slow_except(PAPERS, "letter"))
@pytest.mark.parametrize("units", slow_except(EDITIONS, "english"))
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
        assert min(char["size"] for char in page.chars) >= 8.49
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


@pytest.mark.slow
def test_the_contents_point_to_the_right_pages():
    pages = text_of(nomograms.booklet())
    for title in ("What pipe will carry this flow?", "Worksheet: a pumped line", "Pipe table"):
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


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{}, {"units": "english"}, {"units": "both"}, {"lang": "en+sw"}], ids=str
)
def test_on_full_size_paper_a_charts_page_can_be_used_alone(options):
    for key in BUILT_IN_CHARTS:
        page, *guide = text_of(nomograms.chart(key, **options))
        assert all(
            part in page for part in ("What to do", "Example", "When it holds", "Reading error")
        ), key
        if key == "pipe-wheel":  # It has no guide: its source lies under its top disc.
            assert "Source:" in page
        else:
            assert "Formula" in " ".join(guide) and "Source:" not in page, key


def test_metric_on_a4_is_held_to_the_finer_reading_error(monkeypatch):
    monkeypatch.setattr("nomoengine.accuracy.SLIP_MM", 0.3)
    assert "over 2.0%" in list_faults("bucket-flow")
    assert list_faults("bucket-flow", units="both") == ""


@pytest.mark.parametrize(
    ("metric", "english", "is_true"),
    [
        ("2 L/min", "1.3 US gal/min", False),
        ("100 m", "100 ft", False),
        ("2–3 m", "6–10 ft", False),
        ("0,5 m/100 m", "5 ft/100 ft", False),
        ("10 m", "33 ft", True),
        ("20 °C", "68 °F", True),
    ],
)
def test_a_bracket_must_be_a_true_conversion(metric, english, is_true):
    first, second = (text.replace(" ", "\xa0") for text in (metric, english))
    lines = Text(f"At least {first}", (20, 50)), Text(f"({second}) for each", (20, 45))
    assert (not any(find_false_pairs(Page((210, 297), lines)))) == is_true
