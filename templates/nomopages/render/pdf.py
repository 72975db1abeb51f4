"""Pages as PDF. The same pages always give the same bytes."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Any

from reportlab import rl_config
from reportlab.pdfgen.canvas import Canvas

from nomoengine.geometry.plane import Point
from nomopages.render.pdf_text import PdfText
from nomopages.scene import MM_PER_POINT, Circle, Line, Outline, Page, Text, flatten
from nomopages.text.fonts import list_fonts
from nomopages.text.typesetter import Typesetter

_QUARTER_CIRCLE = 0.5523


def render_pdf(pages: Sequence[Page], ts: Typesetter, title: str) -> bytes:
    # ASCII85 makes the file a quarter larger, and is slow without reportlab's C extension.
    setting, rl_config.useA85 = rl_config.useA85, 0
    try:
        return _Writer(ts).written(pages, title)
    finally:
        rl_config.useA85 = setting


class _Writer:
    def __init__(self, ts: Typesetter) -> None:
        self.ts, self.file = ts, BytesIO()
        self.lettering = PdfText(ts)
        # Without an initial font of ours, reportlab names a Helvetica that it does not embed.
        first = self.lettering.embedded(list_fonts(False, False, ())[0])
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
        self.lettering.add_shapes(canvas)
        canvas.save()
        return self.file.getvalue()

    def _page(self, page: Page) -> Iterable[str]:
        yield "1 j"
        pen = None
        for mark in flatten(page.items):
            if isinstance(mark, Text):
                yield self.lettering.drawn(mark, self.canvas)
            elif isinstance(mark, Outline):
                yield " ".join(f"{_write_path(contour)} h" for contour in mark.contours) + " f"
            else:
                dash = mark.dash if isinstance(mark, Line) else ()
                if mark.width and pen != (mark.width, dash):
                    pen = mark.width, dash
                    lengths = " ".join(f"{length / MM_PER_POINT:.2f}" for length in dash)
                    yield f"{mark.width / MM_PER_POINT + 0.0005:.3f} w [{lengths}] 0 d"
                path = _write_circle(mark) if isinstance(mark, Circle) else _write_path(mark.points)
                closed = isinstance(mark, Circle) or mark.closed
                paint = ("b" if mark.width else "f") if mark.fill else "s" if closed else "S"
                yield f"1 g {path} {paint} 0 g" if mark.fill == "white" else f"{path} {paint}"


def _write_path(points: Sequence[Point]) -> str:
    first, *rest = (f"{x / MM_PER_POINT:.2f} {y / MM_PER_POINT:.2f}" for x, y in points)
    return f"{first} m {' l '.join(rest)} l"


def _write_circle(circle: Circle) -> str:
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
