"""When the search for a layout of straight scales is started afresh."""

import pytest

from nomoengine.accuracy import Tolerance
from nomoengine.forms.n_chart import NChart
from nomoengine.forms.problem import Problem
from nomoengine.formula.parser import parse_equation
from nomoengine.layout import straight
from nomoengine.layout.space import Room, Space
from nomoengine.numerics.search import race
from nomoengine.relation.relation import Relation
from nomoengine.relation.variable import Variable

VARIABLES = Variable("a", 1, 10), Variable("b", 1, 10), Variable("y", 1, 100)
RELATION = Relation(VARIABLES, (parse_equation("y = a*b"),), ("y",))


@pytest.mark.parametrize(("length", "is_restarted"), [(210, True), (400, False)])
def test_an_n_chart_is_searched_again_only_if_nearly_long_enough(monkeypatch, length, is_restarted):
    races = []

    def count_race(searches, generations):
        races.append(searches)
        return race(searches, generations)

    monkeypatch.setattr(straight, "race", count_race)
    space = Space(170, 200, dict.fromkeys("aby", Room(length=length)))
    assert list(NChart().propose(Problem(RELATION, space, "n", Tolerance())))
    assert (len(races) > 1) == is_restarted
