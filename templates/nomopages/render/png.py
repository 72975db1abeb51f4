"""A page as PNG: a picture of its PDF, so the two cannot differ."""

from io import BytesIO

import pypdfium2

from nomopages.render.pdf import render_pdf
from nomopages.scene import Page
from nomopages.text.typesetter import Typesetter

_DOTS_PER_INCH, _MOST_PIXELS = 200, 7000


def render_png(page: Page, ts: Typesetter, title: str) -> bytes:
    dots = min(_DOTS_PER_INCH, _MOST_PIXELS * 25.4 / max(page.size))
    document = pypdfium2.PdfDocument(render_pdf([page], ts, title))
    try:
        file = BytesIO()
        picture = document[0].render(scale=dots / 72, grayscale=True).to_pil()
        picture.save(file, "PNG", dpi=(dots, dots))
        return file.getvalue()
    finally:
        document.close()
