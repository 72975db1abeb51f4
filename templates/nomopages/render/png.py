"""A page as PNG: a picture of its PDF, so the two cannot differ."""

from io import BytesIO
from threading import Lock

import pypdfium2

from nomopages.render.pdf import render_pdf
from nomopages.scene import Page
from nomopages.text.typesetter import Typesetter

_DOTS_PER_INCH, _MOST_PIXELS = 200, 7000
_PDFIUM_LOCK = Lock()
"""Lock around PDFium, which two threads may not enter at once, even for different files."""


def render_png(page: Page, ts: Typesetter, title: str) -> bytes:
    dots = min(_DOTS_PER_INCH, _MOST_PIXELS * 25.4 / max(page.size))
    pdf, file = render_pdf([page], ts, title), BytesIO()
    with _PDFIUM_LOCK, pypdfium2.PdfDocument(pdf) as document:
        bitmap = document[0].render(scale=dots / 72, grayscale=True)
        picture = bitmap.to_pil().copy()
        bitmap.close()
    picture.save(file, "PNG", dpi=(dots, dots))
    return file.getvalue()
