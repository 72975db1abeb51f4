"""One sheet of a spreadsheet, as rows of text."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from nomoengine.findings import Finding, Refusal

MOST_ROWS, MOST_COLUMNS = 50_000, 200
Row = tuple[int, list[str]]
"""Its number in the file, from 1, and its cells."""


@dataclass(frozen=True)
class Tab:
    """It holds the rows that are not blank. Columns count from 0."""

    name: str
    rows: list[Row]
    delimiter: str = ""
    is_hidden: bool = False
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()

    def find_hidden(self, rows: Iterable[int], columns: Mapping[int, str]) -> list[Finding]:
        """Of the rows and the headed columns that were read, any that the user cannot see."""
        numbers = sorted(number for number in set(rows) if number in self.hidden_rows)
        headers = [header for place, header in columns.items() if place in self.hidden_columns]
        return [
            *([Finding("rows-hidden", rows=numbers)] if numbers else []),
            *([Finding("columns-hidden", headers=headers)] if headers else []),
        ]


def tidy_cell(text: str) -> str:
    return " ".join(text.replace("\u200b", "").replace("\ufeff", "").replace("\xad", "").split())


def refuse_too_large(file: str) -> Refusal:
    return Refusal("sheet-too-large", file=file, rows=MOST_ROWS, columns=MOST_COLUMNS)
