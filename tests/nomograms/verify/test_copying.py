import shutil

import pytest

import nomograms
from copier import COPIERS, Copy
from nomopages.chart.wheel.rim import UNDER_TOP_MM
from nomopages.render.pdf import render_pdf
from nomopages.scene import Text, flatten
from planting import thin_ticks
from support import ignoring_warnings, pages_of, slow_except, text_of, typesetter_of

SAMPLES = {
    "a chart with pipes": ({"charts": "pipe-friction", "pipes": "hdpe-sdr11"}, "Example (dashed"),
    "a chain in both units": ({"charts": "pump-power", "units": "both"}, "Example (dashed"),
    "two languages on A5": ({"charts": "jet-flow", "paper": "a5", "lang": "en+es"}, "Test your"),
    "a worksheet": ({"charts": "tank-to-taps"}, "Tank A feeds"),
}


@pytest.fixture(autouse=True)
def tesseract(request):
    if not shutil.which("tesseract"):
        stop = pytest.fail if request.config.getoption("--need-tesseract") else pytest.skip
        stop("Tesseract is not installed, so no page was put through the copier")


def copy_page(options, words, copier):
    with ignoring_warnings():
        booklet = nomograms.booklet(**options)
    place = max(n for n, text in enumerate(text_of(booklet)) if words in text)
    return Copy(booklet.to_bytes(), place, copier)


@pytest.mark.parametrize("copier", slow_except(COPIERS, "pale"))
@pytest.mark.parametrize("sample", slow_except(SAMPLES, "a chart with pipes"))
def test_a_page_survives_three_copies(sample, copier):
    copy = copy_page(*SAMPLES[sample], copier)
    assert copy.measure_numbers() >= 0.92
    if sample != "a worksheet":
        assert copy.measure_strokes() >= 0.9
        assert copy.measure_gaps() >= 0.95


@pytest.mark.slow
def test_the_copier_destroys_thin_ticks():
    chart = nomograms.chart("pipe-friction")
    content = render_pdf([thin_ticks(pages_of(chart)[0])], typesetter_of(chart), chart.title)
    assert Copy(content, 0, "pale").measure_strokes() < 0.5


@pytest.mark.parametrize("copier", slow_except(COPIERS))
@pytest.mark.parametrize("place", [0, 1], ids=["base", "top disc"])
def test_a_wheel_survives_three_copies(place, copier):
    with ignoring_warnings():
        wheel = nomograms.chart("pipe-wheel", pipes="hdpe-sdr11")
    page, copy = pages_of(wheel)[place], Copy(wheel.to_bytes(), place, copier)
    turned = [one for one in flatten(page.items) if isinstance(one, Text) and one.angle]
    assert copy.measure_turned_numbers(turned, page.size[1]) >= 0.92
    assert copy.measure_strokes() >= 0.9
    assert copy.measure_gaps(0 if place else UNDER_TOP_MM) >= 0.95
