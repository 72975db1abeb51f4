"""The adapter to matplotlib's private engine, against its public one."""

from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.textpath import TextPath

from nomoengine.formula.parser import parse_equation
from nomopages.layout.formulas import formulas
from nomopages.text.language import ENGLISH
from nomopages.text.mathtext import DRAWN_SIZE, trace_mathtext
from nomopages.text.typesetter import Typesetter
from random_formulas import FORMULAS


@pytest.mark.parametrize(
    "mathtext", [r"V = \dfrac{4\!\cdot\!Q}{π\!\cdot\!{d}^{2}}", r"\sqrt{\left(\dfrac{a}{b}\right)}"]
)
def test_the_shapes_are_those_that_matplotlib_draws(mathtext):
    with matplotlib.rc_context(matplotlib.rcParamsDefault):
        expected = TextPath((0, 0), f"${mathtext}$", size=DRAWN_SIZE).get_extents()
    points = np.vstack(trace_mathtext(mathtext)[0])
    assert np.ptp(points, axis=0) == pytest.approx(expected.size, rel=0.01)


def test_the_smallest_letter_is_measured():
    assert trace_mathtext("a + b")[1] == 1
    assert trace_mathtext("{a}^{2}")[1] == pytest.approx(0.7)


@settings(max_examples=60)
@given(FORMULAS, st.text("aZ9_éñŁΩβя/", min_size=1, max_size=4), st.sampled_from(".,"))
def test_whatever_our_notation_writes_can_be_typeset(text, symbol, sign):
    block = formulas([parse_equation(f"a = {text}")], {"a": symbol})
    assert block(170, Typesetter([replace(ENGLISH, decimal_sign=sign)]))[0].height > 0
