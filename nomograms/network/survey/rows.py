"""Tidying a survey's rows: dropping footnotes and headings, and adding a missing source."""

import re
from collections.abc import Sequence

from nomoengine.findings import Refusal
from nomograms.diagnostics import note
from nomograms.files.numbers import is_number
from nomograms.files.tab import Row
from nomograms.network.survey.cells import get_cell
from nomograms.network.survey.headers import LENGTHS, RISES, Column, simplify_words
from nomograms.network.survey.remarks.branches import find_start, split_reaches

_MOST_WORDS_IN_A_NAME = 3


def split_footnotes(rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """Separate a survey's rows from the sentences under them, such as who made it."""
    end = len(rows)
    while end:
        first, *others = filter(None, rows[end - 1][1])
        if others or (len(first.split()) <= _MOST_WORDS_IN_A_NAME and ":" not in first):
            break
        end -= 1
    if rows[end:]:
        note("footnotes-left-out", rows=[number for number, _ in rows[end:]])
    return list(rows[:end]), list(rows[end:])


def drop_headings(
    rows: Sequence[Row], columns: dict[str, Column]
) -> tuple[list[Row], dict[int, str]]:
    """Drop a survey's subheading rows, such as "Branch from J1".

    Return the other rows, and a map from each branch's first row number to its starting point.
    """
    kept: list[Row] = []
    starts, dropped, names = {}, [], {}
    for row, below in zip(rows, [*rows[1:], None], strict=False):
        text, *others = filter(None, row[1])
        # A source that is levelled from has only its name, but a length comes after it.
        if others or is_number(text) or not below or (not kept and _has(below, columns, LENGTHS)):
            kept.append(row)
            name = get_cell(row, columns.get("point"))
            names[simplify_words(name)] = name
            continue
        if kept and not get_cell(below, columns.get("from")):
            start = find_start(simplify_words(text), names)
            # A branch's chainage may count from its own start, or from the source.
            if not start or "chainage" in columns:
                raise Refusal("heading-among-points", row=row[0], text=text)
            starts[below[0]] = start
        dropped.append(row[0])
    if dropped:
        note("footnotes-left-out", rows=dropped)
    return kept, starts


def split_names(rows: list[Row], columns: dict[str, Column]) -> list[Row]:
    """If all point names are like "N1 - N2", keep N2 as the name, and put N1 in a `from` column."""
    point = columns.get("point")
    if not point or "from" in columns or not rows:
        return rows
    if not (reaches := split_reaches([get_cell(row, point) for row in rows])):
        return rows
    width = max(*(len(cells) for _, cells in rows), *(one.place + 1 for one in columns.values()))
    columns["from"] = point._replace(place=width)
    split = []
    for (number, cells), (start, end) in zip(rows, reaches, strict=True):
        own = [*cells, *[""] * (width - len(cells)), start]
        own[point.place] = end
        split.append((number, own))
    return split


def add_source(rows: list[Row], columns: dict[str, Column]) -> list[Row]:
    """Prepend a row for the source, if the survey's rows describe pipe stretches, not points."""
    if not rows or not (_has(rows[0], columns, LENGTHS) and _has(rows[-1], columns, LENGTHS)):
        return rows
    first = rows[0]
    name, level = (get_cell(first, columns.get(role)) for role in ("from", "start level"))
    is_levelled = _has(first, columns, ("angle", *RISES)) and not _has(first, columns, ["level"])
    is_listed = name and any(get_cell(row, columns.get("point")) == name for row in rows)
    if is_listed or not (name or level or is_levelled):
        return rows
    cells = [""] * (max(column.place for column in columns.values()) + 1)
    for role, cell in (("point", name), ("level", level)):
        if role in columns:
            cells[columns[role].place] = cell
    return [(first[0] - 1, cells), *rows]


def _has(row: Row, columns: dict[str, Column], roles: Sequence[str]) -> bool:
    """Whether a row has a nonzero number in a column with one of these `roles`, such as "level"."""
    return any(re.search(r"[^\D0]", get_cell(row, columns.get(role))) for role in roles)
