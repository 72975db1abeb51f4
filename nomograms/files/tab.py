"""One sheet of a spreadsheet, as rows of text."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from unicodedata import normalize

from nomoengine.findings import Finding, Refusal

MOST_ROWS, MOST_COLUMNS = 50_000, 200
Row = tuple[int, list[str]]
"""A row of a sheet: its number in the file, from 1, and its cells."""
_UNSEEN = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\ufeff]")
"""Invisible characters: control codes, soft hyphens, and Arabic sheets' marks of direction."""


@dataclass(frozen=True)
class Tab:
    """One sheet of a spreadsheet, without its blank rows. Columns count from 0."""

    name: str
    rows: list[Row]
    delimiter: str = ""
    is_hidden: bool = False
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()

    def find_hidden(self, rows: Iterable[int], columns: Mapping[int, str]) -> list[Finding]:
        """Return warnings for any of these row numbers and columns that the sheet hides."""
        numbers = sorted(number for number in set(rows) if number in self.hidden_rows)
        headers = [header for place, header in columns.items() if place in self.hidden_columns]
        findings = [Finding("rows-hidden", rows=numbers)] if numbers else []
        return [*findings, Finding("columns-hidden", headers=headers)] if headers else findings


def get_cell_at(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def tidy_cell(text: str) -> str:
    """Normalise a cell's spaces and accents, and remove its invisible characters."""
    if not (text.isascii() and text.isprintable()):
        text = normalize("NFC", _UNSEEN.sub("", text))
    return " ".join(text.split())


def refuse_too_large(file: str) -> Refusal:
    return Refusal("sheet-too-large", file=file, rows=MOST_ROWS, columns=MOST_COLUMNS)
