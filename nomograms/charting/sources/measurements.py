"""The columns of numbers in a table of measurements, and a word on all that is left out."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from math import isfinite
from typing import NamedTuple

from nomoengine.findings import Finding, Refusal
from nomoengine.units.reading import parse_unit
from nomograms.files.cell_text import DATE
from nomograms.files.decimal_sign import NumberColumn, settle_decimal_signs
from nomograms.files.numbers import DecimalSign, is_number, read_number
from nomograms.files.tab import Row, Tab

MOST_MEASUREMENTS, MOST_QUANTITIES = 2000, 5
_WITH_UNIT = re.compile(r"([-+]?[\d.,' ]*\d(?:[eE][-+]?\d+)?) ?([^\d\s.,/].*)")
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|\d{1,2}:\d\d|\d{1,2}[- ][A-Za-z]{3}[- ]\d")
_SUMMARY = re.compile(r"(?i)(?:(?:sub|grand )?totals?|sum|average|mean|promedio|moyenne)\W*")
_COUNTER = re.compile(
    r"(?i)(?:no|nr|n[°ºo]|#|id|s\.? ?no?|run|test|trial|row|reading)\.?(?: no\.?| #)?"
)


class Measurements(NamedTuple):
    header: list[str]
    rows: list[tuple[int, list[float]]]
    findings: list[Finding]


def read_measurements(tabs: Sequence[Tab], decimal: str | None) -> Measurements:
    """From the first visible sheet that has rows of numbers. `decimal` is the option."""
    visible = [tab for tab in tabs if not tab.is_hidden]
    tab = next((tab for tab in visible if any(_is_data(cells) for _, cells in tab.rows)), None)
    if tab is None:
        raise Refusal("table-needs-header")
    findings = [
        Finding("sheet-left-out", sheet=other.name, used=tab.name)
        for other in tabs
        if other is not tab
    ]
    first = next(place for place, (_, cells) in enumerate(tab.rows) if _is_data(cells))
    header = _read_header([cells for _, cells in tab.rows[:first]])
    body, left_out = [], []
    for number, cells in tab.rows[first:]:
        is_summary = _SUMMARY.fullmatch(next(filter(None, cells)))
        if any(map(_holds_number, cells)) and not is_summary:
            body.append((number, cells + [""] * (len(header) - len(cells))))
        else:
            left_out.append(number)
    findings += [Finding("rows-left-out", rows=left_out)] if left_out else []
    columns = _choose_columns(header, body, findings)
    findings += tab.find_hidden(
        (number for number, _ in body), {place: header[place] for place in columns}
    )
    figures = [
        _split_unit(header[place], [(number, cells[place]) for number, cells in body])
        for place in columns
    ]
    values = map(_read_column, figures, settle_decimal_signs(figures, tab.delimiter, decimal))
    rows = [
        (number, list(row))
        for (number, _), row in zip(body, zip(*values, strict=True), strict=True)
    ]
    return Measurements([column.header for column in figures], rows, findings)


def _holds_number(cell: str) -> bool:
    is_date = _DATE.match(cell) or cell.startswith(DATE)
    return not is_date and (is_number(cell) or _WITH_UNIT.fullmatch(cell) is not None)


def _is_data(cells: list[str]) -> bool:
    return sum(map(is_number, cells)) > 1


def _read_header(lines: list[list[str]]) -> list[str]:
    """The last line, or the last two if the lower holds the units."""
    above = [cells for cells in lines if any(cells[1:])][-2:]
    if not above:
        raise Refusal("table-needs-header")
    pairs = list(zip_longest(above[0], above[-1], fillvalue=""))
    if len(above) == 1 or not all(bool(name) >= bool(unit) for name, unit in pairs):
        return above[-1]
    return [
        f"{name} ({unit.strip('()[]')})"
        if unit not in ("", name) and name[-1] not in ")]"
        else name
        for name, unit in pairs
    ]


def _choose_columns(header: list[str], body: list[Row], findings: list[Finding]) -> list[int]:
    columns = []
    for place in range(max(len(cells) for _, cells in body)):
        title = "".join(header[place : place + 1])
        cells = [(number, "".join(row[place : place + 1])) for number, row in body]
        numeric = [number for number, cell in cells if _holds_number(cell)]
        is_counter = _COUNTER.fullmatch(title) and [cell for _, cell in cells] == [
            str(n) for n in range(1, len(body) + 1)
        ]
        if numeric and place >= len(header):
            raise Refusal("table-row-unreadable", row=numeric[0])
        if title and len(numeric) > len(body) / 2 and not is_counter:
            columns.append(place)
        elif title or any(cell for _, cell in cells):
            findings.append(
                Finding(
                    "column-left-out", header=title, number=place + 1, is_counter=bool(is_counter)
                )
            )
    if not 2 <= len(columns) <= MOST_QUANTITIES or len(body) > MOST_MEASUREMENTS:
        raise Refusal(
            "table-size",
            most_columns=MOST_QUANTITIES,
            most_rows=MOST_MEASUREMENTS,
            columns=len(columns),
            rows=len(body),
        )
    return columns


def _split_unit(title: str, cells: list[tuple[int, str]]) -> NumberColumn:
    """A unit that every cell repeats belongs in the title."""
    parted = [_WITH_UNIT.fullmatch(cell) if not _is_plain(cell) else None for _, cell in cells]
    units = {found[2] if found else "" for found in parted}
    stated = re.search(r"[(\[]([^()\[\]]*)[)\]]$", title)
    units -= {""} if stated and stated[1].strip() in units else set()
    if len(units) == 1 and (unit := units.pop()):
        if stated and parse_unit(stated[1], labels=True) != parse_unit(unit, labels=True):
            raise Refusal("table-units-differ", header=title, unit=unit)
        title = title if stated else f"{title.removesuffix(unit * (unit == '%')).strip()} ({unit})"
        cells = [
            (number, type(cell)(found[1]) if found else cell)
            for (number, cell), found in zip(cells, parted, strict=True)
        ]
    return NumberColumn(title, cells, is_fine=True)


def _read_column(column: NumberColumn, sign: DecimalSign) -> list[float]:
    values = []
    for number, cell in column.cells:
        value = read_number(cell, sign)
        if value is None or value[1] or not isfinite(value[0]):
            raise Refusal("table-cell-unreadable", row=number, header=column.header, cell=cell)
        values.append(value[0])
    return values


def _is_plain(cell: str) -> bool:
    number = read_number(cell)
    return number is not None and not number[1]
