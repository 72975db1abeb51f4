from math import pi, sqrt

import pytest

import nomograms
from nomoengine.formula.expression import evaluate
from nomoengine.formula.parser import parse_expression

# The special functions' values are those of Abramowitz and Stegun's tables.
VALUES = {
    "erf(0.5)": 0.5204998778, "erfc(2.5)": 4.069520174e-4, "gamma(0.5)": sqrt(pi), "gamma(5)": 24,
    "normcdf(-1)": 0.1586552539, "norminv(0.975)": 1.959963985, "tinv(0.975, 10)": 2.228138852,
    "tinv(0.05, 1)": -6.313751515, "ellipk(0.5)": 1.854074677, "ellipe(0.5)": 1.350643881,
    "atan2(1, -1)": 0.75 * pi, "floor(-1.5)": -2, "ceil((0.1 + 0.2) * 10)": 3, "round(2.5)": 3,
    "round(-2.5)": -3,
}  # fmt: skip


@pytest.mark.parametrize("text", VALUES)
def test_a_function_has_its_published_value(text):
    assert evaluate(parse_expression(text), {}) == pytest.approx(VALUES[text], rel=1e-8)


def test_atan2_takes_unlike_units_and_gives_the_answers_angle():
    found = nomograms.solve("a = atan2(y, x)", {"y": "100 cm", "x": "-1 m"}, ranges={"a": "deg"})
    assert found.values["a"].value == pytest.approx(135)
