"""Printing tables, JSON and progress, and saving a command's document."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import typer

from nomograms.files.writing import find_free_path, write_all

if TYPE_CHECKING:
    from nomograms.documents.publication import Publication

Entry = TypeVar("Entry")


def print_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=1, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows in aligned columns. Rich is not used: it would read users' names as markup."""
    cells = [list(map(_blank_control_characters, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    typer.echo("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells))


def _blank_control_characters(text: str) -> str:
    if text.isprintable():  # Nearly always, and a long list has many cells.
        return text
    return "".join(sign if sign.isprintable() else " " for sign in text)


def write_count(count: int, noun: str) -> str:
    """Write a count with its English noun: "1 page", "2 pages"."""
    return f"{count} {noun}s" if count > 1 else f"{count} {noun}"


def show_progress(entries: Sequence[Entry]) -> Iterable[Entry]:
    """Iterate over `entries`, with a progress bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        return entries
    from rich.console import Console
    from rich.progress import track

    return track(entries, "Drawing", console=Console(stderr=True), transient=True)


def save(
    publication: "Publication", paths: Sequence[Path] | None, usual_name: str, remark: str = ""
) -> None:
    """Save a document and print where. With no `paths`, save a PDF under an unused name."""
    if paths:
        publication.save(paths)
    else:
        content = publication.render("pdf")
        paths = [find_free_path(Path(f"{usual_name}.pdf"), content)]
        write_all({paths[0]: content})
    has_pages = any(path.suffix.lower() == ".pdf" for path in paths)
    count = len(publication.pages) if has_pages else 0
    pages = f": {write_count(count, 'page')}" if count else ""
    typer.echo(f"Wrote {', '.join(map(str, paths))}{pages}{remark}.")
