"""What the pages and lessons of typed formulas print."""

import re
from math import dist
from pathlib import Path

import pytest

import nomograms
from nomoengine.geometry.plane import Box
from nomograms.documents.chart_document import publish_chart
from nomograms.results.edge import raising_input_errors
from nomograms.settings.checking import check_chart_settings
from nomopages.layout.page_rules import find_page_faults
from nomopages.scene import Line, Outline, Text, flatten
from support import ignoring_warnings, pages_of, text_of

SCORE = """
formula = "s = 0.04*age + 0.06*bmi + smoke"
form = "points"
[variables]
age = { name = "Age", range = "20..90" }
bmi = { name = "Body mass index", range = "18..45" }
smoke = { name = "Smoking", range = "0..1" }
s = {}
"""


def test_a_lesson_on_points_heads_its_rows_and_columns_in_words():
    Path("score.toml").write_text(SCORE)
    with ignoring_warnings():
        chart, *_, tables = text_of(nomograms.lesson("score.toml"))
    assert "Age Body mass index [bmi] Smoking [smoke]" in re.sub(r"( [\d.]+)+", "", chart)
    assert "Total points Points x y" in tables
    assert "Body mass index bmi x y bmi" in tables
    assert not re.search("ipoints|itotal", tables)


def test_a_lesson_takes_no_logarithm_of_an_exponential():
    ranges = {"a": "1..10", "k": "0.1..2", "t": "0.1..1"}
    with ignoring_warnings():
        lesson = nomograms.lesson("y = a*exp(k)*exp(-2*t)", ranges=ranges)
    marks = (mark for page in pages_of(lesson) for mark in flatten(page.items))
    printed = " ".join(mark.text for mark in marks if isinstance(mark, Outline))
    assert "ln(a)" in printed
    assert "ln(exp" not in printed


def test_a_number_that_has_slid_from_its_tick_has_a_leader():
    ranges = {"U": "0.1..1 W/m2K", "d1": "100..400 mm", "k1": "0.2..2 W/(m K)"}
    ranges |= {"d2": "20..300 mm", "k2": "0.02..0.06 W/(m K)"}
    options = {"ranges": ranges, "constants": {"hi": "8 W/m2K", "ho": "25 W/m2K"}, "answer": "d2"}
    with raising_input_errors():
        made, drawn = publish_chart(
            "U = 1/(1/hi + d1/k1 + d2/k2 + 1/ho)", check_chart_settings(options)
        )
    words = list(flatten(drawn.drawing.words))
    leaders = {line.points[0]: line.points[1] for line in words if isinstance(line, Line)}
    (scale,) = (scale for scale in drawn.drawing.scales if scale.variable == "k1")
    for tick in (tick for tick in scale.ticks if tick.label):
        own = (text for text in words if isinstance(text, Text) and text.text == tick.label)
        box = made.ts.measure_box(min(own, key=lambda text: dist(text.at, tick.end)))
        x, y = leaders.get(tick.end, (box.centre[0], tick.end[1]))
        assert box.grow(0.2).contains(Box(x, y, x, y)), tick.label
    assert not find_page_faults(made.pages[0], made.ts)


@pytest.mark.slow
def test_a_page_owns_to_the_error_of_ticks_that_later_steps_magnify():
    formula = "y = x*tan(a) - g*x^2/(2*v^2*cos(a)^2)"
    ranges = {"y": "0..10 m", "x": "10..50 m", "a": "25..60 deg", "v": "9..250 m/s"}
    options = {"ranges": ranges, "constants": {"g": "9.81 m/s2"}, "answer": "v"}
    with ignoring_warnings():
        page = text_of(nomograms.chart(formula, **options))[0]
        (checked,) = nomograms.check(formula, **options).charts
    printed = float(re.search(r"Chart error in v: ([\d.]+)%", page)[1])
    assert printed >= checked.chart_error_percent > 1


def test_a_tall_power_of_ten_is_not_forced_in_beside_an_ends_number():
    def list_forced(span):
        options = {"ranges": {"a": span, "b": "1..10"}, "form": "parallel"}
        with raising_input_errors():
            _made, drawn = publish_chart("y = a*b", check_chart_settings(options))
        return next(scale.decades for scale in drawn.drawing.scales if scale.variable == "a")

    # In both, the last power of ten stands about 5 mm from the end.
    assert max(list_forced("1..1.5e7")) == 1e6
    assert max(list_forced("0.0001..1500")) == 1000
