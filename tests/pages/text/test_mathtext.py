"""Typesetting formulas."""

from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

from nomoengine.formula.parser import parse_equation
from nomopages.layout.formulas import formulas
from nomopages.scene import flatten
from nomopages.text.fonts import FONT_FOLDER
from nomopages.text.language import ENGLISH
from nomopages.text.mathtext import DRAWN_SIZE, trace_mathtext
from nomopages.text.typesetter import Typesetter
from random_formulas import FORMULAS


@pytest.mark.parametrize(("letter", "face"), [("Q", "SemiBoldItalic"), ("7", "SemiBold")])
def test_a_formulas_letters_are_those_of_the_text(letter, face):
    font = TTFont(FONT_FOLDER / f"NotoSans-{face}.ttf")
    glyph = font["glyf"][font.getBestCmap()[ord(letter)]]
    expected = np.array([glyph.xMax - glyph.xMin, glyph.yMax - glyph.yMin]) * DRAWN_SIZE / 1000
    assert np.ptp(np.vstack(trace_mathtext(letter)[0]), axis=0) == pytest.approx(expected, rel=0.01)


def test_a_fractions_bar_is_as_sturdy_as_a_tick():
    (laid,) = formulas([parse_equation("a = b / c")], {}, 11.2)(100, Typesetter())
    (outline,) = flatten(laid.items)
    assert np.ptp(outline.contours[-1], axis=0)[1] >= 0.3


def test_the_smallest_letter_is_measured():
    assert trace_mathtext("a + b")[1] == 1
    assert trace_mathtext("{a}^{2}")[1] == pytest.approx(0.7)


@pytest.mark.parametrize(
    "mathtext",
    [
        r"Q = 1.38\,{\cdot}\,{h}^{2.5}",
        r"y = \dfrac{a + b}{2{,}5\times 10^{7}}",
        r"V = \sqrt{2\,{\cdot}\,g\,{\cdot}\,h_\mathrm{f}}",
        r"y = -\mathrm{min}(a, b) - \mathrm{log}_{10}\,(x)",
    ],
)
def test_a_formula_is_about_as_large_as_matplotlib_sets_it(mathtext):
    """Matplotlib uses its own font, which is a little wider and lighter than ours."""
    with matplotlib.rc_context(matplotlib.rcParamsDefault):
        font = FontProperties(math_fontfamily="dejavusans")
        theirs = TextPath((0, 0), f"${mathtext}$", DRAWN_SIZE, font).get_extents().size
    ours = np.ptp(np.vstack(trace_mathtext(mathtext)[0]), axis=0)
    assert ours == pytest.approx(theirs, rel=0.15)


@settings(max_examples=60)
@given(FORMULAS, st.text("aZ9_éñŁΩβя/", min_size=1, max_size=4), st.sampled_from(".,"))
def test_whatever_our_notation_writes_can_be_typeset(text, symbol, sign):
    block = formulas([parse_equation(f"a = {text}")], {"a": symbol})
    assert block(170, Typesetter([replace(ENGLISH, decimal_sign=sign)]))[0].height > 0
