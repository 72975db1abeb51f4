import math

import numpy as np
import pytest

from nomoengine.formula.parser import parse_equation
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.separation import separate_variables
from nomoengine.relation.relation import Relation
from nomoengine.relation.variable import Variable


def separate(formula, span=(1, 2)):
    equation = parse_equation(formula)
    knowns = sorted(equation.names - {"y"})
    variables = (*(Variable(name, *span) for name in knowns), Variable("y", 0.01, 100))
    return separate_variables(Relation(variables, (equation,), ("y",)))


@pytest.mark.parametrize(
    ("formula", "y"),
    [
        ("y = a + 2*b", 4.4), ("y = a * b^2 / 4", 0.768), ("1/y = 1/a + 1/b", 1.92 / 2.8),
        ("y = sqrt(a^2 + b^2)", 2), ("y = a^b", 1.2**1.6),
        ("y = exp(a - b) + 1", math.exp(-0.4) + 1),
    ],
)  # fmt: skip
def test_a_link_balances_at_the_answer_and_nowhere_else(formula, y):
    (link,) = separate(formula).links
    at = {"a": np.array([1.2]), "b": np.array([1.6])}
    assert link.find_imbalance(at | {"y": np.array([y])}) == pytest.approx(0, abs=1e-9)
    assert abs(link.find_imbalance(at | {"y": np.array([1.1 * y])})) > 1e-3


@pytest.mark.parametrize(
    ("formula", "kinds"),
    [
        ("y = a * b / c", ["sum", "sum"]),
        ("y = a + b - c + d", ["sum", "sum", "sum"]),
        ("y = (a + b) * c", ["product", "sum"]),
        ("y = a*c + b*c", ["product", "sum"]),
    ],
)
def test_each_further_variable_is_one_more_link(formula, kinds):
    assert sorted(link.kind for link in separate(formula).links) == kinds


def test_a_product_that_reaches_zero_takes_no_logarithms():
    assert [link.kind for link in separate("y = a * b", (0, 2)).links] == ["product"]


@pytest.mark.parametrize("formula", ["y^2 + a*y + b = 0", "y = sin(a*b) + a"])
def test_entangled_variables_do_not_separate(formula):
    with pytest.raises(NoSuchForm):
        separate(formula)
