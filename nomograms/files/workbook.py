"""The sheets of an xlsx workbook, as text."""

import re
import warnings
from collections.abc import Iterator
from datetime import date
from io import BytesIO
from itertools import islice
from threading import Lock
from typing import Any
from zipfile import ZipFile

from nomoengine.findings import Refusal

LARGEST_UNPACKED = 20_000_000
_MOST_ROWS = 200_001
_FILTER_LOCK = Lock()
"""Python has one list of warning filters, which two threads would restore wrongly."""
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>|</c>)")
DATE = "(a date)"
"""Begins a cell that the spreadsheet turned into a date, as it does with 1/2."""


def read_workbook(content: bytes, name: str, columns: int) -> list[tuple[str, list[list[str]]]]:
    try:
        with ZipFile(BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise Refusal("workbook-too-large", file=name, limit=LARGEST_UNPACKED)
            sheets = (
                archive.read(member) for member in archive.namelist() if "worksheets/" in member
            )
            unworked = any(_FORMULA_WITHOUT_VALUE.search(sheet) for sheet in sheets)
        found = list(_read_sheets(content, columns, values=True))
        if unworked:
            # A formula that was never calculated must not pass for an empty cell.
            for (_, rows), (_, typed) in zip(
                found, _read_sheets(content, columns, values=False), strict=True
            ):
                for row, as_typed in zip(rows, typed, strict=True):
                    row[:] = [value or text for value, text in zip(row, as_typed, strict=True)]
    except Refusal:
        raise
    # A damaged file fails in zipfile, in the XML parser, or anywhere in openpyxl.
    except Exception:
        raise Refusal("workbook-unreadable", file=name) from None
    return found


def _read_sheets(
    content: bytes, columns: int, *, values: bool
) -> Iterator[tuple[str, list[list[str]]]]:
    from openpyxl import load_workbook

    with _FILTER_LOCK, warnings.catch_warnings():
        # They are about styles and extensions, which are not read.
        warnings.filterwarnings("ignore", module="openpyxl")
        book: Any = load_workbook(
            BytesIO(content), read_only=True, data_only=values, keep_links=False
        )
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()
                rows = islice(sheet.iter_rows(values_only=True), _MOST_ROWS)
                yield (
                    sheet.title,
                    [[_write_cell(cell) for cell in row[: columns + 1]] for row in rows],
                )
        book.close()


def _write_cell(cell: object) -> str:
    if isinstance(cell, date):
        return f"{DATE} {cell:%Y-%m-%d}"
    return "" if cell is None else f"{cell:.12g}" if isinstance(cell, float) else str(cell)
