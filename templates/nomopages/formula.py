"""Formulas, typeset by matplotlib's mathtext from our own tree, never from users' raw text."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from nomoengine.expression import Call, Const, Equation, Expr, Name
from nomoengine.plane import Point
from nomopages.blocks import Block, Laid, paragraph
from nomopages.scene import MM_PER_POINT, Group, Outline
from nomopages.typesetter import SMALLEST_SIZE, Typesetter

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_GREEK = {"pi": "π", "eta": "η", "nu": "ν", "rho": "ρ", "mu": "μ", "theta": "θ", "alpha": "α"}
_GREEK |= {"beta": "β", "gamma": "γ", "delta": "δ", "lambda": "λ", "sigma": "σ", "phi": "φ"}
_GREEK |= {"omega": "ω", "tau": "τ", "epsilon": "ε"}
_DRAWN_SIZE = 48.0
_GAP_MM, _LARGEST_FOR_POWERS = 7.0, 15.0
_SAFE_NAME = re.compile("[A-Za-z0-9_À-ÖØ-öø-ſΑ-Ωα-ωА-я/]+")


def symbol_of(name: str) -> str:
    return _GREEK.get(name, name)


class Notation:
    """Writes a tree as mathtext, or with `plain` as one line of ordinary text."""

    def __init__(
        self, symbols: Mapping[str, str], decimal_sign: str, *, plain: bool = False
    ) -> None:
        self.symbols, self.decimal_sign, self.plain = symbols, decimal_sign, plain

    def equation(self, equation: Equation) -> str:
        return f"{self.written(equation.left)} = {self.written(equation.right)}"

    def written(self, expr: Expr, least: int = _SUM, *, small: bool = False) -> str:
        text, binding = self._written(expr, small or self.plain)
        if binding >= least:
            return text
        return rf"\left({text}\right)" if r"\dfrac" in text else f"({text})"

    def _written(self, expr: Expr, small: bool) -> tuple[str, int]:
        if isinstance(expr, Const):
            return self._number(expr.value)
        if isinstance(expr, Name):
            symbol = self.symbols.get(expr.name, symbol_of(expr.name))
            return self._name(symbol), _PRODUCT if "/" in symbol else _ATOM
        if isinstance(expr, Call):
            return self._call(expr, small)
        left, right, operator = expr.left, expr.right, expr.operator

        def part(inner: Expr, least: int) -> str:
            return self.written(inner, least, small=small)

        if operator in "+-":
            after = part(right, _SUM if operator == "+" else _PRODUCT)
            joint = " " if operator == "+" and after.startswith(("-", "−")) else f" {operator} "
            return self._minus(part(left, _SUM) + joint + after), _SUM
        if operator == "*":
            dot = " · " if self.plain else r"\!\cdot\!"
            negative = isinstance(left, Const) or (
                isinstance(left, Call) and left.function == "neg"
            )
            first = part(left, _SUM if negative else _PRODUCT)
            return first + dot + part(right, _PRODUCT), _SUM if first[0] in "-−" else _PRODUCT
        if operator == "/":
            if small:
                return f"{part(left, _PRODUCT)}/{part(right, _POWER)}", _PRODUCT
            return rf"\dfrac{{{part(left, _SUM)}}}{{{part(right, _SUM)}}}", _PRODUCT
        if operator == "^":
            if self.plain:
                return f"{part(left, _ATOM)}^{part(right, _ATOM)}", _POWER
            return f"{{{part(left, _ATOM)}}}^{{{self.written(right, small=True)}}}", _POWER
        name = operator if self.plain else "\\" + operator
        return f"{name}({part(left, _SUM)}; {part(right, _SUM)})", _ATOM

    def _minus(self, text: str) -> str:
        return text.replace("-", "−") if self.plain else text

    def _call(self, call: Call, small: bool) -> tuple[str, int]:
        if call.function == "neg":
            return self._minus("-" + self.written(call.argument, _PRODUCT, small=small)), _SUM
        inside = self.written(call.argument, small=small)
        if self.plain:
            return f"{call.function}({inside})", _ATOM
        if call.function == "sqrt":
            return rf"\sqrt{{{inside}}}", _POWER
        if call.function == "abs":
            return f"|{inside}|", _ATOM
        name = {"log10": r"\log_{10}", "log2": r"\log_2"}.get(
            call.function, rf"\mathrm{{{call.function}}}"
        )
        return name + r"\," + self.written(call.argument, _ATOM + 1, small=small), _POWER

    def _number(self, value: float) -> tuple[str, int]:
        digits, _, power = f"{value:.6g}".partition("e")
        sign = "{,}" if self.decimal_sign == "," and not self.plain else self.decimal_sign
        digits = self._minus(digits.replace(".", sign))
        if power:
            ten = f" × 10^({int(power)})" if self.plain else rf"\times 10^{{{int(power)}}}"
            return digits + ten, _SUM if value < 0 else _PRODUCT
        return digits, _SUM if value < 0 else _ATOM

    def _name(self, symbol: str) -> str:
        if self.plain:
            return symbol
        if not _SAFE_NAME.fullmatch(symbol):
            raise _CannotTypeset
        base, _, below = symbol.partition("_")
        return base + (rf"_\mathrm{{{below.replace('_', ',')}}}" if below else "")


class _Typeset(NamedTuple):
    outline: Outline
    width: float
    above: float
    below: float


class _CannotTypeset(Exception):
    pass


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
    except (_CannotTypeset, RecursionError, ValueError):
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
        raise _CannotTypeset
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
