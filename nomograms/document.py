"""A finished document, and saving it without ever leaving a half-written file."""

import os
import stat
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from secrets import token_hex

from nomoengine.errors import InputError, unknown
from nomopages.scene import Page
from nomopages.typesetter import Typesetter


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
            from nomopages.render.png import png

            return png(self._pages[0], self._typesetter, self.title)
        from nomopages.render.pdf import pdf

        return pdf(self._pages, self._typesetter, self.title)

    def save(self, *paths: str | os.PathLike[str]) -> None:
        """Each file's ending picks its format. If one cannot be written, none is."""
        write_all(
            {Path(path): self.to_bytes(format_of(Path(path), self.formats)) for path in paths}
        )

    def _repr_svg_(self) -> str:
        from nomopages.render.svg import svg

        return svg(self._pages[0], self._typesetter, self.title).decode()


def format_of(path: Path, formats: Sequence[str]) -> str:
    ending = path.suffix.lower().lstrip(".")
    if ending not in formats:
        raise InputError(f"Cannot write '{path}': its name must end in .{', .'.join(formats)}.")
    return ending


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Every file is written beside its place first, and moved there once all are whole."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            target = path.resolve()
            if target.exists() and not target.is_file():
                raise InputError(f"Cannot write '{path}': it is a folder or a device. Name a file.")
            if target.exists() and not os.access(target, os.W_OK):
                raise PermissionError(0, "it is read-only")
            draft = drafts.setdefault(target, target.with_name(f".nomograms-{token_hex(4)}.part"))
            draft.write_bytes(content)
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        reason = (
            "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        )
        raise InputError(
            f"Cannot write '{path}': {reason}. Choose another place with -o."
        ) from None
    finally:
        for draft in drafts.values():
            if os.path.lexists(draft):
                draft.unlink()
