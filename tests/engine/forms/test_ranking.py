"""The choice among forms, on charts whose errors are made by hand."""

from dataclasses import FrozenInstanceError

import numpy as np
import pytest

from nomoengine.accuracy import Accuracy, Tolerance
from nomoengine.forms.form import Fit, Form, is_met
from nomoengine.forms.problem import AUTO, Problem
from nomoengine.forms.ranking import find_best_fit
from nomoengine.formula.parser import parse_equation
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.geometry.steps.ruler import RulerStep
from nomoengine.layout.space import Room, Space
from nomoengine.relation.relation import Relation
from nomoengine.relation.variable import Variable

VARIABLES = Variable("a", 1, 2), Variable("b", 1, 2), Variable("y", 1, 4)
RELATION = Relation(VARIABLES, (parse_equation("y = a*b"),), ("y",))
SPACE = Space(170, 200, dict.fromkeys("aby", Room(length=100)))
PROBLEM = Problem(RELATION, SPACE, AUTO, Tolerance(share=0.01, mm=0.5))


class Made(Form):
    """Proposes one chart. Errors are in per cent, and the worst is at 1 point in 1,000."""

    def __init__(self, intricacy, usual, worst=None, *, chart=0, mm=0.1, **looks):
        self.intricacy, self.was_tried = intricacy, False
        self.last_resort = looks.get("last_resort", False)
        reading, charts = np.full(1000, usual / 100), np.zeros(1000)
        reading[0], charts[0], gaps = (worst or usual) / 100, chart / 100, np.full(1000, mm)
        self.accuracy = Accuracy(
            chart / 100, mm, usual / 100, reading[0], {}, charts, gaps, reading, charts, gaps
        )
        gap, heights = looks.get("gap", 60), looks.get("length", 200) * NODES
        scales = {
            one.name: Scale(one, np.column_stack([0 * NODES + gap * place, heights]), NODES)
            for place, one in enumerate(VARIABLES)
        }
        steps = (RulerStep(tuple(scales)),)
        self.nomogram = Nomogram("made", scales, steps, fitted=looks.get("fitted", False))

    def is_last_resort(self, problem):
        return self.last_resort

    def propose(self, problem):
        self.was_tried = True
        yield Fit(RELATION, self.nomogram, self.accuracy, self)


class Impossible(Form):
    def propose(self, problem):
        raise NoSuchForm


def find_winner(*forms):
    return forms.index(find_best_fit(forms, PROBLEM).proposer)


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        pytest.param(Made(1, 0.9), Made(1.3, 0.2), id="under 1% the simpler wins"),
        pytest.param(Made(1.3, 1.5), Made(1, 2.5), id="reading better repays intricacy"),
        pytest.param(Made(1, 2.5), Made(2, 1.5), id="but only in proportion"),
        pytest.param(Made(2.5, 20), Made(1, 1, chart=1.1, mm=0.6), id="truth comes first"),
        pytest.param(Made(2, 9, chart=2, mm=1), Made(1, 1, chart=3, mm=2), id="the least untrue"),
        pytest.param(Made(1.5, 2), Made(1, 2, chart=0.9, mm=0.45), id="barely true is a risk"),
        pytest.param(Made(2.5, 4.9), Made(1, 5.1), id="past 5% is hard to read"),
        pytest.param(Made(2.5, 2), Made(1, 2, gap=3), id="scales must not touch"),
        pytest.param(Made(1.5, 2), Made(1, 2, length=96), id="nor be short"),
    ],
)
def test_the_better_chart_wins_in_either_order(better, worse):
    assert (find_winner(better, worse), find_winner(worse, better)) == (0, 1)


@pytest.mark.parametrize("fitted", [False, True])
@pytest.mark.parametrize(("worst", "winner"), [(2.9, 0), (3.5, 0), (5, 1), (np.inf, 1)])
def test_a_poor_corner_counts_alike_in_any_form(fitted, worst, winner):
    assert find_winner(Made(2, 0.4, worst, fitted=fitted), Made(2.5, 0.6, 0.9)) == winner


@pytest.mark.parametrize(("worst", "is_enough"), [(2.9, True), (6, True), (12.9, False)])
def test_a_poor_corner_keeps_a_form_looking_for_a_better_chart(worst, is_enough):
    assert is_met(PROBLEM, Made(1, 2.1, worst).propose(PROBLEM), 0.035) == is_enough


def test_an_infinite_corner_does_not_rule_a_chart_out():
    assert find_winner(Made(1, 0.4, np.inf), Made(2.5, 0.6)) == 0


@pytest.mark.parametrize("rounding", [-1e-12, 0, 1e-12])
def test_the_first_of_two_equal_charts_wins(rounding):
    assert find_winner(Made(1, 4), Made(1, 4 + rounding)) == 0
    assert find_winner(Made(1, 4, chart=2, mm=2), Made(1, 4, chart=2 + rounding, mm=2)) == 0


@pytest.mark.parametrize(("worst", "goes_on"), [(2.9, False), (3.1, True)])
def test_the_search_stops_at_a_true_chart_that_reads_within_three_per_cent(worst, goes_on):
    later = Made(1.1, 1)
    find_winner(Made(1, 2, worst, mm=0), later)
    assert later.was_tried == goes_on


@pytest.mark.parametrize(("usual", "is_needed"), [(4.9, False), (5.1, True)])
def test_a_last_resort_is_tried_only_after_a_chart_that_is_hard_to_read(usual, is_needed):
    last = Made(1.5, 1, last_resort=True)
    find_winner(Made(1, usual), last)
    assert last.was_tried == is_needed


def test_a_form_that_the_relation_lacks_is_passed_over():
    assert find_best_fit([Impossible()], PROBLEM) is None
    assert find_winner(Impossible(), Made(1, 2)) == 1


def test_a_problem_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        PROBLEM.shared_line = None
