"""Formulas, typeset by matplotlib's mathtext from our own tree, never from users' raw text."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from nomoengine.formula.expression import Equation
from nomoengine.geometry.plane import Point
from nomopages.layout.blocks import Block, Laid, paragraph
from nomopages.scene import MM_PER_POINT, Group, Outline
from nomopages.text.notation import CannotTypeset, Notation
from nomopages.text.typesetter import SMALLEST_SIZE, Typesetter

_DRAWN_SIZE = 48.0
_GAP_MM, _LARGEST_FOR_POWERS = 7.0, 15.0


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
) -> Block:
    """As many to a line as fit. One too wide, or with too small powers, is set as text."""

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        sign, points = ts.languages[0].decimal_sign, ts.size(size)
        pieces: list[Laid] = []
        row: list[tuple[float, _Typeset]] = []

        def finish_row() -> None:
            if row:
                above, below = max(one.above for _, one in row), max(one.below for _, one in row)
                start = width - row[-1][0] - row[-1][1].width if ts.rtl else 0
                items = (Group((one.outline,), offset=(start + x, -above - 0.3)) for x, one in row)
                pieces.append(Laid(above + below + 0.8, tuple(items), before))
                row.clear()

        for equation in equations:
            as_text = Notation(symbols, sign, plain=True).equation(equation)
            shape = _typeset(equation, Notation(symbols, sign), points, as_text, width)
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
        contours, smallest = _contours(notation.equation(equation))
    except (CannotTypeset, RecursionError, ValueError):
        return None
    least = SMALLEST_SIZE / smallest
    left, *_, right = sorted(x for contour in contours for x, _ in contour)
    fitting = width / MM_PER_POINT * _DRAWN_SIZE / (right - left)
    if least > min(fitting, max(size, _LARGEST_FOR_POWERS)):
        return None
    size = min(max(size, least), fitting)
    factor = size * MM_PER_POINT / _DRAWN_SIZE
    scaled = tuple(tuple(((x - left) * factor, y * factor) for x, y in one) for one in contours)
    xs, ys = zip(*(point for contour in scaled for point in contour), strict=True)
    return _Typeset(Outline(scaled, as_text, size * smallest), max(xs), max(ys), -min(*ys, 0))


@cache
def _mathtext() -> Callable[[str], Any]:
    """What MathTextParser does, without its import of a whole drawing backend (0.2 s)."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.ft2font import LoadFlags

    engine = import_module("matplotlib._mathtext")
    style = FontProperties(family=["DejaVu Sans"], size=_DRAWN_SIZE)
    parser, fonts = engine.Parser(), engine.DejaVuSansFonts(style, LoadFlags.NO_HINTING)
    return lambda text: engine.ship(parser.parse(text, fonts, _DRAWN_SIZE, 72)).to_vector()


@cache
def _contours(mathtext: str) -> tuple[list[list[Point]], float]:
    """The shapes at `_DRAWN_SIZE`, and the size of the smallest letter as a share of that."""
    if len(mathtext) > 400:
        raise CannotTypeset
    parsed = _mathtext()(f"${mathtext}$")
    contours: list[list[Point]] = []
    smallest = 1.0
    for font, size, code, glyph, left, base in parsed.glyphs:
        share = size / _DRAWN_SIZE
        smallest = min(smallest, share) if chr(code).isalnum() else smallest
        contours += [
            [(left + x * share, base + y * share) for x, y in one] for one in _glyph(font, glyph)
        ]
    for left, base, width, height in parsed.rects:
        top = base + height
        contours.append([(left, base), (left, top), (left + width, top), (left + width, base)])
    return contours, smallest


@cache
def _glyph(font: Any, glyph: Any) -> list[list[Point]]:
    from matplotlib.ft2font import LoadFlags
    from matplotlib.path import Path

    font.set_size(_DRAWN_SIZE, 72)
    font.load_glyph(glyph, flags=LoadFlags.NO_HINTING)
    vertices, codes = font.get_path()
    polygons: list[Any] = Path(vertices, codes).to_polygons() if len(vertices) else []
    return [[(x, y) for x, y in polygon.tolist()] for polygon in polygons]
