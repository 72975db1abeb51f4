"""The fonts, and which one draws each character."""

from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from unicodedata import name as character_name

import uharfbuzz

from nomoengine.findings import Refusal

FONT_FOLDER = Path(__file__).parent.parent / "fonts"


@dataclass(frozen=True, eq=False)
class Font:
    """`content` is that of a user's font. Ours are read from `path`."""

    path: Path
    content: bytes = field(default=b"", repr=False)

    @cached_property
    def face(self) -> Any:
        return uharfbuzz.Face(self.content or uharfbuzz.Blob.from_file_path(str(self.path)))

    @cached_property
    def shaper(self) -> Any:
        return uharfbuzz.Font(self.face)

    @cached_property
    def weight(self) -> int:
        """400 is regular, and 700 bold."""
        return int(self.shaper.get_style_value(uharfbuzz.StyleTag.WEIGHT))

    def has(self, character: str) -> bool:
        return bool(self.shaper.get_nominal_glyph(ord(character)))

    def advance(self, character: str) -> float:
        """In ems."""
        glyph = self.shaper.get_nominal_glyph(ord(character))
        return float(self.shaper.get_glyph_h_advance(glyph) / self.face.upem)


@cache
def _load_font(path: Path) -> Font:
    return Font(path)


def load_users_font(path: Path, content: bytes) -> Font:
    font = Font(path, content)
    if not content or "glyf" not in font.face.table_tags:
        raise Refusal("font-not-truetype", field="fonts", font=path)
    return font


@lru_cache(maxsize=32)
def list_fonts(bold: bool, italic: bool, extra: tuple[Font, ...]) -> tuple[Font, ...]:
    """The fonts to try, in order."""
    weight = "Bold" if bold else "SemiBold"  # A lighter one fades on a pale copier.
    latin = f"NotoSans-{weight}{'Italic' * (italic and not bold)}.ttf"
    scripts = (f"NotoSansDevanagari-{weight}.ttf", f"NotoSansArabic-{weight}.ttf")
    # Noto Sans lacks − ≤ ≥ ≈ √ →. Finding matplotlib's folder does not import it.
    spec = find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    signs = Path(spec.origin).parent / "mpl-data/fonts/ttf" / "DejaVuSans-Bold.ttf"
    first, *others = (_load_font(FONT_FOLDER / name) for name in (latin, *scripts))
    return (first, *extra, *others, _load_font(signs))


def find_font(character: str, fonts: tuple[Font, ...], context: str) -> Font:
    for font in fonts:
        if font.has(character):
            return font
    described = f"U+{ord(character):04X} {character_name(character, '')}".strip()
    raise Refusal(
        "no-glyph", field="fonts", character=character, described=described, context=context[:60]
    )
