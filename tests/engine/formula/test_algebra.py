from math import isfinite, pi

import pytest
from hypothesis import given

from nomoengine.formula.algebra import (
    build_product,
    build_sum,
    clear_fractions,
    factor_sum,
    isolate,
    list_addends,
    list_factors,
)
from nomoengine.formula.expression import evaluate
from nomoengine.formula.parser import parse_equation, parse_expression
from random_formulas import FORMULAS, POINT, assert_mostly_accepted, calculate


def value_of(expr, **more):
    return float(evaluate(expr, POINT | more))


def keeps_its_value(text):
    expected, expr = calculate(text), parse_expression(text)
    addends = list_addends(expr)
    for rebuilt in (build_sum(addends), factor_sum(addends), build_product(list_factors(expr))):
        # Parts of a root or a logarithm may be negative where their product is not.
        if not isfinite(value_of(rebuilt)):
            return False
        assert abs(value_of(rebuilt)) == pytest.approx(abs(expected))
    return True


def test_a_flattened_sum_or_product_keeps_its_value():
    assert_mostly_accepted(keeps_its_value, FORMULAS, count=100, least=0.9)


@given(FORMULAS)
def test_an_equation_without_its_fractions_still_holds(text):
    expected = calculate(text)
    cleared = clear_fractions(parse_equation(f"y = {text}"))
    assert abs(value_of(cleared, y=expected)) < 1e-6 * abs(value_of(cleared, y=expected * 1.1))


@pytest.mark.parametrize(
    ("formula", "y", "x"),
    [
        ("y = 2*x + 1", 7, 3), ("y = 10 - x", 7, 3), ("y = 12 / x", 4, 3), ("x^2 / 3 = y", 3, 3),
        ("y = 2^x", 8, 3), ("y = log10(x)", 3, 1000), ("y = cbrt(-x)", 2, -8),
        ("y = sin(x)", 0.5, pi / 6), ("y = 1 / (1 + sqrt(x))", 0.25, 9),
    ],
)  # fmt: skip
def test_a_name_written_once_is_isolated(formula, y, x):
    assert value_of(isolate(parse_equation(formula), "x"), y=y) == pytest.approx(x)


@pytest.mark.parametrize("formula", ["y = x + sin(x)", "y = abs(x)", "y = min(x, 2)", "y = z"])
def test_what_cannot_be_undone_is_not_isolated(formula):
    assert isolate(parse_equation(formula), "x") is None


def test_a_logarithm_of_a_product_is_a_sum():
    addends = list_addends(parse_expression("ln(a^2 / b)"))
    assert addends == [(parse_expression("ln(a)"), 2), (parse_expression("ln(b)"), -1)]
