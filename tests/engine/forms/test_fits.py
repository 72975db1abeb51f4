"""Each fitted form alone, read against a sum that the test makes for itself."""

import numpy as np
import pytest

from nomoengine.accuracy import Tolerance
from nomoengine.forms.fitted.curves import FittedCurves
from nomoengine.forms.fitted.straight import FittedStraight
from nomoengine.forms.problem import Problem
from nomoengine.formula.parser import parse_equation
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation
from nomoengine.relation.variable import Variable

SPACE = Space(170, 200, {})


def fit(form, formula, **ranges):
    variables = tuple(Variable(name, *ends) for name, ends in ranges.items())
    relation = Relation(variables, (parse_equation(formula),), ("y",))
    return next(form.propose(Problem(relation, SPACE, "curved", Tolerance()))).nomogram


def spread(*ranges):
    random = np.random.default_rng(5)
    return [np.exp(random.uniform(*np.log(ends), 300)) for ends in ranges]


def test_fitted_straight_scales_find_a_hidden_power_law():
    nomogram = fit(FittedStraight(), "y = a*b + 2*b*a", a=(1, 10), b=(2, 9), y=(6, 270))
    a, b = spread((1, 10), (2, 9))
    np.testing.assert_allclose(nomogram.read({"a": a, "b": b})["y"], 3 * a * b, rtol=1e-5)


@pytest.mark.parametrize(("form", "bound"), [(FittedStraight(), 0.01), (FittedCurves(), 0.002)])
def test_a_fit_follows_the_annuity_formula(form, bound):
    nomogram = fit(form, "y = ((1 + r)^n - 1) / r", r=(0.01, 0.06), n=(5, 20), y=(5, 37))
    r, n = spread((0.01, 0.06), (5, 20))
    assert nomogram.fitted
    np.testing.assert_allclose(nomogram.read({"r": r, "n": n})["y"], ((1 + r) ** n - 1) / r, bound)
