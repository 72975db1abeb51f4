"""Pages as PDF. The same pages always give the same bytes."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Any

from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.pdfgen.canvas import Canvas

from nomoengine.errors import InputError
from nomoengine.plane import Point
from nomopages.fonts import Font, family
from nomopages.scene import MM_PER_POINT, Circle, Line, Outline, Page, Text, flattened
from nomopages.shaping import Run
from nomopages.typesetter import Typesetter

_PRIVATE_USE = 0xE000
_QUARTER_CIRCLE = 0.5523


def pdf(pages: Sequence[Page], ts: Typesetter, title: str) -> bytes:
    # ASCII85 makes the file a quarter larger, and is slow without reportlab's C extension.
    setting, rl_config.useA85 = rl_config.useA85, 0
    try:
        return _Writer(ts).written(pages, title)
    finally:
        rl_config.useA85 = setting


class _Writer:
    def __init__(self, ts: Typesetter) -> None:
        self.ts, self.file = ts, BytesIO()
        self.fonts: dict[Font, Any] = {}
        self.glyph_codes: dict[Font, dict[int, int]] = {}
        self.shown: dict[tuple[Run, float], str] = {}
        # Without an initial font of ours, reportlab names a Helvetica that it does not embed.
        first = self._embedded(family(False, False, ())[0])
        self.canvas: Any = Canvas(
            self.file, invariant=1, initialFontName=first.fontName, lang=ts.languages[0].code
        )

    def written(self, pages: Sequence[Page], title: str) -> bytes:
        canvas = self.canvas
        canvas.setTitle(title)
        canvas.setCreator("nomograms")
        canvas.setAuthor("")
        canvas.setSubject("")
        canvas.setViewerPreference("PrintScaling", "None")
        if self.ts.rtl:
            canvas.setViewerPreference("Direction", "R2L")
        part = ""
        for number, page in enumerate(pages):
            canvas.setPageSize([side / MM_PER_POINT for side in page.size])
            canvas.addLiteral("\n".join(self._page(page)))
            if page.bookmark:
                if page.part and page.part != part:
                    canvas.bookmarkPage(f"part{number}")
                    canvas.addOutlineEntry(page.part, f"part{number}")
                part = page.part
                canvas.bookmarkPage(f"page{number}")
                canvas.addOutlineEntry(page.bookmark, f"page{number}", level=int(bool(part)))
            canvas.showPage()
        canvas.save()
        return self.file.getvalue()

    def _page(self, page: Page) -> Iterable[str]:
        yield "1 j"
        pen = None
        for mark in flattened(page.items):
            if isinstance(mark, Text):
                yield self._text(mark)
            elif isinstance(mark, Outline):
                yield " ".join(f"{_path(contour)} h" for contour in mark.contours) + " f"
            else:
                dash = mark.dash if isinstance(mark, Line) else ()
                if mark.width and pen != (mark.width, dash):
                    pen = mark.width, dash
                    lengths = " ".join(f"{length / MM_PER_POINT:.2f}" for length in dash)
                    yield f"{mark.width / MM_PER_POINT + 0.0005:.3f} w [{lengths}] 0 d"
                path = _circle(mark) if isinstance(mark, Circle) else _path(mark.points)
                closed = isinstance(mark, Circle) or mark.closed
                paint = ("b" if mark.width else "f") if mark.fill else "s" if closed else "S"
                yield f"1 g {path} {paint} 0 g" if mark.fill == "white" else f"{path} {paint}"

    def _text(self, text: Text) -> str:
        x, y = self.ts.left_edge(text) / MM_PER_POINT, text.at[1] / MM_PER_POINT
        code = []
        for run in self.ts.runs(text):
            if (run, text.size) not in self.shown:
                self.shown[run, text.size] = self._run(run, text.size)
            code.append(f"BT {x:.2f} {y:.2f} Td {self.shown[run, text.size]} ET")
            x += run.width * text.size
        return "\n".join(code)

    def _run(self, run: Run, size: float) -> str:
        if not run.clusters:
            return self._characters(run.font, run.text, size)
        code, pen_x, pen_y = [], 0.0, 0.0
        for cluster in run.clusters:
            # ActualText lets a search or a copy find the letters behind the shaped glyphs.
            code.append(f"/Span<</ActualText<FEFF{cluster.text.encode('utf-16-be').hex()}>>>BDC")
            for glyph, x, y in cluster.glyphs:
                x, y = round(x * size, 2), round(y * size, 2)
                shown = self._characters(run.font, self._character_of(run.font, glyph), size)
                code.append(f"{x - pen_x:.2f} {y - pen_y:.2f} Td {shown}")
                pen_x, pen_y = x, y
            code.append("EMC")
        return " ".join(code)

    def _characters(self, font: Font, text: str, size: float) -> str:
        embedded, document = self._embedded(font), self.canvas._doc
        return " ".join(
            f"{embedded.getSubsetInternalName(subset, document)} {size:g} Tf <{codes.hex()}> Tj"
            for subset, codes in embedded.splitString(text, document)
        )

    def _character_of(self, font: Font, glyph: int) -> str:
        """reportlab embeds by character, so a glyph that has none is given a private one."""
        face = self._embedded(font).face
        if font not in self.glyph_codes:
            characters = sorted(face.charToGlyph.items(), reverse=True)
            self.glyph_codes[font] = {
                number: code for code, number in characters if 32 <= code < 0xFFFF
            }
        codes = self.glyph_codes[font]
        if glyph not in codes:
            code = next(
                code for code in range(_PRIVATE_USE, 0xFFFF) if code not in face.charToGlyph
            )
            codes[glyph], face.charToGlyph[code] = code, glyph
            face.charWidths[code] = font.shaper.get_glyph_h_advance(glyph) * 1000 / font.face.upem
        return chr(codes[glyph])

    def _embedded(self, font: Font) -> Any:
        if font not in self.fonts:
            try:
                embedded: Any = TTFont(f"nomograms-{font.path.stem}", str(font.path))
            except TTFError as error:
                raise InputError(f"Cannot embed the font '{font.path}': {error}.") from None
            # A font that an earlier document registered would bring that one's private glyphs.
            registry: Any = pdfmetrics
            registry._fonts[embedded.fontName] = embedded
            self.fonts[font] = embedded
        return self.fonts[font]


def _path(points: Sequence[Point]) -> str:
    first, *rest = (f"{x / MM_PER_POINT:.2f} {y / MM_PER_POINT:.2f}" for x, y in points)
    return f"{first} m {' l '.join(rest)} l"


def _circle(circle: Circle) -> str:
    x, y, radius = (length / MM_PER_POINT for length in (*circle.centre, circle.radius))
    code, (across, up) = [f"{x + radius:.2f} {y:.2f} m"], (radius, 0.0)
    for _ in range(4):
        pull_x, pull_y = -up * _QUARTER_CIRCLE, across * _QUARTER_CIRCLE
        code.append(f"{x + across + pull_x:.2f} {y + up + pull_y:.2f}")
        code.append(
            f"{x - up + pull_y:.2f} {y + across - pull_x:.2f} {x - up:.2f} {y + across:.2f} c"
        )
        across, up = -up, across
    return " ".join(code)
