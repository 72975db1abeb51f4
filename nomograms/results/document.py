"""What `chart`, `booklet`, `lesson`, `worksheet` and `design` give."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from nomograms.documents.publication import Publication, render_first_svg
from nomograms.results.edge import issue_warnings, raising_input_errors


@dataclass(frozen=True)
class Document:
    """Pages that can be saved. In a notebook it shows its first page."""

    title: str
    _publication: Publication = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    """What was assumed about the input."""

    @property
    def page_count(self) -> int:
        with raising_input_errors():
            return len(self._publication.pages)

    @property
    def formats(self) -> tuple[str, ...]:
        return tuple(self._publication.formats)

    def to_bytes(self, format: str = "pdf") -> bytes:
        with raising_input_errors() as findings:
            content = self._publication.render(format)
        issue_warnings(findings)
        return content

    def save(self, *paths: str | os.PathLike[str]) -> None:
        """Each file's ending picks its format. If one cannot be written, none is."""
        with raising_input_errors(self._publication.inputs) as findings:
            self._publication.save(map(Path, paths))
        issue_warnings(findings)

    def _repr_svg_(self) -> str:
        with raising_input_errors():
            return render_first_svg(self._publication).decode()
