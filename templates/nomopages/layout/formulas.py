"""Formulas, typeset from our own expression tree and never from a user's raw text."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from nomoengine.formula.expression import Equation
from nomoengine.geometry.plane import Box
from nomopages.layout.blocks import Block, Laid, paragraph
from nomopages.scene import MM_PER_POINT, Group, Outline
from nomopages.text.mathtext import DRAWN_SIZE, trace_mathtext
from nomopages.text.notation import CannotTypeset, Notation
from nomopages.text.typesetter import SMALLEST_POWER_SIZE, Typesetter

_GAP_MM, _LARGEST_FOR_POWERS = 7.0, 15.0
_LONGEST_MATHTEXT, _DEEPEST_MATHTEXT = 400, 16
"""A formula with more characters or more nested brackets than this is set as plain text."""


class _Typeset(NamedTuple):
    outline: Outline
    width: float
    above: float
    below: float


def formulas(
    equations: Sequence[Equation],
    symbols: Mapping[str, str],
    size: float = 10.0,
    before: float = 1.6,
    *,
    is_low: bool = False,
) -> Block:
    """Make a block of typeset equations, as many to a line as fit. An equation that cannot be
    typeset legibly in the width is written as plain text."""

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        sign, points = ts.languages[0].decimal_sign, ts.size(size)
        notation = Notation(symbols, sign, is_low=is_low)
        pieces: list[Laid] = []
        row: list[tuple[float, _Typeset]] = []

        def finish_row() -> None:
            if row:
                above = max(formula.above for _, formula in row)
                below = max(formula.below for _, formula in row)
                start = width - row[-1][0] - row[-1][1].width if ts.rtl else 0
                items = (Group((one.outline,), offset=(start + x, -above - 0.3)) for x, one in row)
                pieces.append(Laid(above + below + 0.8, tuple(items), before))
                row.clear()

        for equation in equations:
            as_text = Notation(symbols, sign, plain=True).write_equation(equation)
            shape = _typeset(equation, notation, points, as_text, width)
            x = row[-1][0] + row[-1][1].width + _GAP_MM if row else 0.0
            if shape is None or x + shape.width > width:
                finish_row()
                x = 0.0
            if shape is None:
                pieces += paragraph(as_text, size - 1.5, before=before)(width, ts)
            else:
                row.append((x, shape))
        finish_row()
        return pieces

    return lay


def _typeset(
    equation: Equation, notation: Notation, size: float, as_text: str, width: float
) -> _Typeset | None:
    try:
        mathtext = notation.write_equation(equation)
    except CannotTypeset:
        return None
    if len(mathtext) > _LONGEST_MATHTEXT or _measure_nesting(mathtext) > _DEEPEST_MATHTEXT:
        return None
    return _scale_to_fit(mathtext, as_text, size, width)


@lru_cache(maxsize=64)
def _scale_to_fit(mathtext: str, as_text: str, size: float, width: float) -> _Typeset | None:
    """Typeset a formula at `size` points: larger if its exponents would be illegible, or smaller
    to fit `width`. Return None if no size both fits and keeps the exponents legible."""
    contours, smallest = trace_mathtext(mathtext)
    ink = Box.enclose([point for contour in contours for point in contour])
    least = SMALLEST_POWER_SIZE / smallest
    fitting = width / MM_PER_POINT * DRAWN_SIZE / ink.width
    if least > min(fitting, max(size, _LARGEST_FOR_POWERS)):
        return None
    size = min(max(size, least), fitting)
    factor, left = size * MM_PER_POINT / DRAWN_SIZE, ink.left
    scaled = tuple(
        tuple([((x - left) * factor, y * factor) for x, y in contour]) for contour in contours
    )
    outline = Outline(scaled, as_text, size * smallest)
    return _Typeset(outline, ink.width * factor, ink.top * factor, max(-ink.bottom, 0) * factor)


def _measure_nesting(mathtext: str) -> int:
    signs = re.findall(r"[{}]|\\left|\\right", mathtext)
    return max(accumulate(1 if sign in ("{", r"\left") else -1 for sign in signs), default=0)
