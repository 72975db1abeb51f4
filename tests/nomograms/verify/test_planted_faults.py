"""Each check of a drawn chart fails when its fault is planted in a chart that passed."""

from dataclasses import replace

import numpy as np
import pytest
from msgspec import structs

import nomograms
from nomograms.charting.straightedge import lay_straightedge
from nomopages.chart.pointers import POINTER
from nomopages.chart.tags import STEP_NUMBER
from nomopages.layout.page_rules import find_page_faults
from planting import alter_marks, alter_ticks, list_fault_codes, remove_groups, thin_ticks
from support import draw, pages_of, typesetter_of


def draw_faultless(source, **options):
    drawn = draw(source, **options)
    assert list_fault_codes(drawn) == set()
    return drawn


@pytest.fixture(scope="module")
def chain():
    """A chart of two steps, whose example asks for Q."""
    return draw_faultless("stream-flow")


@pytest.fixture(scope="module")
def thermometer():
    """One upright line, with C on one side and F on the other. The example's answer is 96.8."""
    return draw_faultless("F = 1.8*C + 32", ranges={"C": "0..100"}, examples=[{"C": 36}])


def move_answers_arrowhead(drawn, move):
    """`move` takes the corners of the solid arrowhead, tip first, and returns new ones."""

    def change(line):
        if line.fill != "black":
            return line
        return structs.replace(line, points=tuple(map(tuple, move(np.array(line.points)))))

    return replace(drawn, scene=alter_marks(drawn.scene, POINTER, change))


def find_tick(drawn, variable, value):
    ticks = (t for scale in drawn.drawing.scales if scale.variable == variable for t in scale.ticks)
    return next(tick for tick in ticks if tick.value == value)


def test_an_arrowhead_that_stands_far_off(thermometer):
    def draw_back(corners):
        back = corners.mean(axis=0) - corners[0]
        return corners + 2 * back / np.hypot(*back)

    assert "arrow-far" in list_fault_codes(move_answers_arrowhead(thermometer, draw_back))


def test_an_arrowhead_that_points_past_its_value(thermometer):
    raised = move_answers_arrowhead(thermometer, lambda corners: corners + np.array([0, 1]))
    assert "arrow-far" in list_fault_codes(raised)


def test_an_arrowhead_that_leans_to_another_number(thermometer):
    value = np.array(find_tick(thermometer, "C", 36).at)
    hundred = find_tick(thermometer, "F", 100)
    back = np.sign(hundred.box.centre - value) * (0.8, 0.6)
    across = np.array([-back[1], back[0]])
    corners = value + np.array([1.9 * back, 4.9 * back + across, 4.9 * back - across])
    leaning = move_answers_arrowhead(thermometer, lambda _: corners)
    assert "arrow-by-other-number" in list_fault_codes(leaning)


@pytest.mark.parametrize(
    ("spot", "code"),
    [
        (lambda tick: tick.box.centre, "arrow-touches-number"),
        (lambda tick: tick.end, "mark-hides-ticks"),
    ],
    ids=["number", "tick"],
)
def test_an_arrowhead_that_lies_on_a_number_or_a_tick(thermometer, spot, code):
    target = spot(find_tick(thermometer, "F", 100))
    moved = move_answers_arrowhead(
        thermometer, lambda points: points - points.mean(axis=0) + target
    )
    assert code in list_fault_codes(moved)


def test_an_example_whose_two_lines_are_one(chain):
    first, _second = chain.example_lines
    assert list_fault_codes(replace(chain, example_lines=[first, first])) == {"example-one-line"}


def test_an_example_whose_steps_have_no_ringed_numbers(chain):
    bare = replace(chain, scene=remove_groups(chain.scene, STEP_NUMBER))
    assert list_fault_codes(bare) == {"step-unnumbered"}


def test_an_example_that_starts_from_what_the_chart_asks_for(chain, monkeypatch):
    monkeypatch.setattr(type(chain.chart), "asked", "A")
    assert list_fault_codes(chain) == {"example-asks-other"}


@pytest.mark.parametrize(
    ("label", "code"), [(None, "decade-unnumbered"), ("0.000000001", "number-not-round")]
)
def test_a_power_of_ten_with_no_number_or_an_unreadable_one(chain, label, code):
    def relabel(tick):
        return structs.replace(tick, label=label) if tick.value == 1000 else tick

    assert code in list_fault_codes(alter_ticks(chain, "Q", relabel))


def test_ticks_that_are_too_thin():
    chart = nomograms.chart("v-notch")
    page, ts = pages_of(chart)[0], typesetter_of(chart)
    assert not find_page_faults(page, ts)
    assert {fault.code for fault in find_page_faults(thin_ticks(page), ts)} == {"line-too-thin"}


def is_true(drawn):
    return lay_straightedge(drawn)[-1]


def test_curves_that_are_drawn_out_of_place():
    drawn = draw("y = a*b", ranges={"a": "1..10", "b": "1..10"}, form="network")
    curves = tuple(
        replace(curve, path=tuple((x, y + 1) for x, y in curve.path))
        for curve in drawn.drawing.curves
    )
    assert is_true(drawn)
    assert not is_true(replace(drawn, drawing=replace(drawn.drawing, curves=curves)))


def test_ticks_that_are_drawn_out_of_place():
    drawn = draw("y = a*b", ranges={"a": "1..10", "b": "1..10"}, form="points")
    origin = np.array(find_tick(drawn, "a", 1).at)

    def shrink(tick):
        return structs.replace(tick, at=tuple(origin + 0.99 * (tick.at - origin)))

    assert is_true(drawn)
    assert not is_true(alter_ticks(drawn, "a", shrink))
