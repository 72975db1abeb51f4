"""A finished document, and saving it without ever leaving a half-written file."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from nomoengine.errors import unknown
from nomograms.diagnostics import warn
from nomograms.files.writing import choose_format, write_all
from nomopages.scene import Page
from nomopages.text.typesetter import Typesetter


@dataclass(frozen=True)
class Document:
    """Pages that can be saved. In a notebook it shows its first page."""

    title: str
    _pages: Sequence[Page] = field(repr=False)
    _typesetter: Typesetter = field(repr=False)
    _other_formats: Mapping[str, Callable[[], bytes]] = field(default_factory=dict, repr=False)
    _has_pictures: bool = field(default=False, repr=False)

    @property
    def page_count(self) -> int:
        return len(self._pages)

    @property
    def formats(self) -> tuple[str, ...]:
        return ("pdf", *(("svg", "png") if self._has_pictures else ()), *self._other_formats)

    def to_bytes(self, format: str = "pdf") -> bytes:
        if format not in self.formats:
            raise unknown("format for this document", format, self.formats)
        if format in self._other_formats:
            return self._other_formats[format]()
        if format == "svg":
            return self._repr_svg_().encode()
        if format == "png":
            from nomopages.render.png import render_png

            return render_png(self._pages[0], self._typesetter, self.title)
        from nomopages.render.pdf import render_pdf

        return render_pdf(self._pages, self._typesetter, self.title)

    def save(self, *paths: str | os.PathLike[str]) -> None:
        """Each file's ending picks its format. If one cannot be written, none is."""
        write_all(
            {Path(path): self.to_bytes(choose_format(Path(path), self.formats)) for path in paths}
        )

    def _repr_svg_(self) -> str:
        from nomopages.render.svg import render_svg

        return render_svg(self._pages[0], self._typesetter, self.title).decode()


def publish(title: str, pages: Sequence[Page], ts: Typesetter, *, fold: bool = False) -> Document:
    for language, texts in ts.untranslated.items():
        warn(
            f"{len(texts)} of {len(ts.used)} entries have no "
            f"{language} translation, and are printed as written."
        )
    if fold:
        from nomopages.press.folding import impose

        pages = impose(pages, rtl=ts.rtl)
    return Document(title, pages, ts)
