from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomoengine.relation.table.formulas import write_formulas
from nomoengine.relation.table.regression import fit_polynomial


def fit_formulas(names, rows):
    return write_formulas(fit_polynomial(rows), names)


def predict(formulas, **knowns):
    values = dict(knowns)
    for text in reversed(formulas):
        name, _, right = text.partition(" = ")
        values[name] = eval(right.replace("^", "**"), {"ln": np.log, "exp": np.exp}, values)
    return values["y"]


@given(st.floats(0.1, 50), st.floats(0.3, 3), st.floats(-2, -0.3))
def test_a_power_law_is_recovered(size, first, second):
    a, b = np.array(list(product((1, 2, 5, 9), (3, 4, 10))), float).T
    formulas = fit_formulas("aby", np.column_stack([a, b, size * a**first * b**second]))
    assert predict(formulas, a=3.3, b=7) == pytest.approx(size * 3.3**first * 7**second, rel=1e-4)


def test_noise_is_not_followed():
    x = np.linspace(1, 10, 12)
    noisy = (5 + 2 * x) * (1 + 0.01 * (-1) ** np.arange(12))
    between = np.linspace(1, 10, 100)
    fitted = predict(fit_formulas("xy", np.column_stack([x, noisy])), x=between)
    np.testing.assert_allclose(fitted, 5 + 2 * between, rtol=0.006)
