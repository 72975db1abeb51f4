"""The one user of matplotlib: its private mathtext engine, kept from the user's settings.

MathTextParser, the public way in, imports a whole backend, finds fonts by the settings of the
user's matplotlibrc, and shares them with the user's own plots.
"""

from functools import cache, lru_cache
from io import BytesIO
from itertools import product
from pathlib import Path
from threading import Lock
from typing import Any, ClassVar

from matplotlib import _mathtext, get_data_path
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path as GlyphPath

from nomoengine.geometry.plane import Point
from nomopages.text.fonts import FONT_FOLDER

DRAWN_SIZE = 48.0
_DOTS_PER_INCH = 72
_LOCK = Lock()
"""The parser keeps its state on itself, and a font its size and its last glyph."""

_BRACKET_FILES = {
    str(number): f"STIXSiz{word}SymReg"
    for number, word in enumerate(("One", "Two", "Three", "Four", "Five"), 1)
}
_UPRIGHT, _ITALIC = "NotoSans-SemiBold", "NotoSans-SemiBoldItalic"
_USUAL_FILES = {"default": _UPRIGHT, "regular": _UPRIGHT, **_BRACKET_FILES}
_RULE_SHARE, _THICKENING = 0.085, 1.0
"""A fraction's bar as a share of the size; how far matplotlib's own thin signs are spread."""


class _OwnFiles:
    """Takes the place of mathtext's search for fonts: each of its names has a file."""

    files: ClassVar[dict[str, str]]

    def __init__(self) -> None:
        self.load_glyph_flags = LoadFlags.NO_HINTING
        self._get_info: Any = cache(self._get_info)

    def _get_font(self, name: str) -> FT2Font | None:
        return _open_font(self.files[name]) if name in self.files else None


class _FallbackFonts(_OwnFiles, _mathtext.StixSansFonts):  # type: ignore[misc]
    files = _USUAL_FILES | {
        "rm": "STIXGeneral", "it": "STIXGeneralItalic", "0": "STIXGeneral",
        "nonunirm": "STIXNonUni", "nonuniit": "STIXNonUniIta",
    }  # fmt: skip


class _Fonts(_OwnFiles, _mathtext.DejaVuSansFonts):  # type: ignore[misc]
    files = _USUAL_FILES | {
        "rm": _UPRIGHT, "it": _ITALIC, "0": _UPRIGHT, "ex": "DejaVuSansDisplay",
    }  # fmt: skip
    _fallback_font = _FallbackFonts()

    def get_underline_thickness(self, font: str, fontsize: float, dpi: float) -> float:
        return _RULE_SHARE * fontsize * dpi / _DOTS_PER_INCH

    def get_kern(self, name: str, kind: str, symbol: str, size: float, *second: Any) -> float:
        # Else the kerning is for whatever size the font last drew at.
        self._get_info(name, kind, symbol, size, _DOTS_PER_INCH).font.set_size(size, _DOTS_PER_INCH)
        return float(super().get_kern(name, kind, symbol, size, *second))


class _Parser(_mathtext.Parser):
    def non_math(self, toks: Any) -> Any:
        parsed = super().non_math(toks)
        self.get_state().font = "normal"  # In place of the setting mathtext.default.
        return parsed


@lru_cache(maxsize=500)
def trace_mathtext(mathtext: str) -> tuple[list[list[Point]], float]:
    """The shapes at `DRAWN_SIZE`, and the size of the smallest letter as a share of that."""
    contours: list[list[Point]] = []
    smallest = 1.0
    with _LOCK:
        parser, fonts = _make_engine()
        tree = parser.parse(f"${mathtext}$", fonts, DRAWN_SIZE, _DOTS_PER_INCH)
        placed = _mathtext.ship(tree).to_vector()
        for font, size, code, glyph, left, base in placed.glyphs:
            share = size / DRAWN_SIZE
            smallest = min(smallest, share) if chr(code).isalnum() else smallest
            for contour in _trace_glyph(font, glyph):
                contours.append([(left + x * share, base + y * share) for x, y in contour])
    for left, base, width, height in placed.rects:
        top = base + height
        contours.append([(left, base), (left, top), (left + width, top), (left + width, base)])
    return contours, smallest


@cache
def _make_engine() -> tuple[_Parser, _Fonts]:
    return _Parser(), _Fonts()


@cache
def _open_font(name: str) -> FT2Font:
    folder = FONT_FOLDER if name in (_UPRIGHT, _ITALIC) else Path(get_data_path(), "fonts", "ttf")
    # Given a path, FreeType keeps the file open and seeks in it for each glyph. Forked workers
    # would share that position, and read each other's outlines.
    return FT2Font(BytesIO((folder / f"{name}.ttf").read_bytes()))


@cache
def _trace_glyph(font: FT2Font, glyph: Any) -> list[list[Point]]:
    font.set_size(DRAWN_SIZE, _DOTS_PER_INCH)
    font.load_glyph(glyph, flags=LoadFlags.NO_HINTING)
    vertices, codes = font.get_path()
    if not len(vertices):
        return []
    path = GlyphPath(vertices, codes)
    path.should_simplify = False
    polygons: list[Any] = path.to_polygons()
    # Copies of a thin sign, a little apart, fill as one shape.
    spread = 0.0 if font.family_name.startswith("Noto") else _THICKENING
    shifts = dict.fromkeys(product((-spread, spread), repeat=2))
    return [
        [(x + across, y + up) for x, y in polygon.tolist()]
        for across, up in shifts
        for polygon in polygons
    ]
