"""The adapter to reportlab, read back by another library."""

import pypdfium2
import pytest

from nomopages.render.pdf import render_pdf
from nomopages.render.pdf_file import PdfFile
from nomopages.scene import Page, Text
from nomopages.text.typesetter import Typesetter


def test_pages_shapes_and_bookmarks_are_written():
    file = PdfFile("Agua (1)", "es")
    file.add_bookmark("first", "Primera", 0)
    file.add_page((100, 100), file.write_shape("square"), ["square"])
    file.add_page((200, 100), "", [])
    file.add_shape("square", 100, "0 0 50 50 re f")
    with pypdfium2.PdfDocument(file.finish()) as pdf:
        assert pdf.get_metadata_dict()["Title"] == "Agua (1)"
        assert [page.get_size() for page in pdf] == [(100, 100), (200, 100)]
        assert [mark.get_title() for mark in pdf.get_toc()] == ["Primera"]
        assert (pdf[0].render().to_numpy() == 0).mean() == pytest.approx(0.25, abs=0.01)


@pytest.mark.parametrize("words", ["office (a\\b) 25 °C", "पानी"])
def test_embedded_text_is_copied_as_it_was_written(words):
    page = Page((100, 50), (Text(words, (5, 20), 12),))
    with pypdfium2.PdfDocument(render_pdf([page], Typesetter(), "")) as pdf:
        assert pdf[0].get_textpage().get_text_range() == words
