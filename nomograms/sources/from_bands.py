"""Making a chart file from a lookup table, whose rows each give an interval and its meaning."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from nomoengine.findings import Finding, Refusal, ask, shorten
from nomoengine.units.numerals import write_plain
from nomoengine.units.reading import parse_unit
from nomograms.charting.spec.chart_file import MOST_MARKS, ChartFile, MarkEntry, VariableEntry
from nomograms.diagnostics import note, warn
from nomograms.files.numbers import is_number
from nomograms.files.tab import Row, Tab
from nomograms.settings.overrides import Overrides
from nomograms.sources.measurements import join_header, list_cells, numbers_the_rows
from nomograms.sources.stretches import find_stretches, read_bands
from nomograms.sources.table_columns import read_as_answer
from nomograms.sources.table_headers import read_heading, split_header

_REMARK = re.compile(r"(?i)(?:remarks?|notes?|comments?|source|observaciones|remarques?)\W*")
_LIMIT = re.compile(r"(?:[^\d(\[]{0,12}[ <>≤≥=])?-?\d[^()]*")
_LONGEST_MEANING = 170
_MOST_TITLE_ROWS = 10


def make_band_file(
    tabs: Sequence[Tab], titles: Mapping[str, str], overrides: Overrides
) -> ChartFile | None:
    """Make a one-scale chart file from a lookup table of intervals, such as "0-50: good".

    Return None unless the headers, the cells or the option `steps` show that the table has
    intervals. `titles` maps each sheet's name to its title.
    """
    tab = next((tab for tab in tabs if tab.rows and not tab.is_hidden), None)
    if tab is None or overrides.steps == "none":
        return None
    first = next((n for n, (_, cells) in enumerate(tab.rows) if _is_step(cells)), 0)
    above = [cells for _, cells in tab.rows[:first] if any(cells[1:])]
    if not above or first > _MOST_TITLE_ROWS:
        return None
    header, body = join_header(above), [row for row in tab.rows[first:] if not _is_remark(row[1])]
    if not (found := find_stretches(header, body, overrides)):
        return None
    others = [n for n, text in enumerate(header) if text and n not in found.places]
    column = _choose_meaning(header, body, others, overrides.answer)
    meanings = [_word_meaning(cell, header[column]) for cell in list_cells(body, column)]
    bands = read_bands(found, body, meanings, tab.delimiter, overrides.decimal)
    if len(bands) > MOST_MARKS:
        raise Refusal("band-count", most=MOST_MARKS)
    for other in (other for other in tabs if other is not tab):
        warn("sheet-left-out", sheet=other.name, used=tab.name)
    if remarks := [number for number, cells in tab.rows[first:] if _is_remark(cells)]:
        warn("rows-left-out", rows=remarks)
    for extra in (header[n] for n in others if n != column):
        note("band-column-left-out", header=extra)
    read = {n: header[n] for n in (*found.places, column)}
    for finding in tab.find_hidden((number for number, _ in body), read):
        warn(finding)

    def write(low: float, high: float) -> str:
        return f"{write_plain(low)}..{write_plain(high)} {found.unit}".strip()

    gaps = [
        f"{write(lower.high, higher.low)} (rows {lower.row} and {higher.row})"
        for lower, higher in pairwise(bands)
        if higher.low > lower.high
    ]
    if gaps:
        warn("bands-apart", gaps=gaps)
    marks = tuple(
        MarkEntry(name=band.meaning, value=write(band.low, band.high), up_to=band.is_up_to)
        for band in bands
    )
    heading = read_heading(found.title)
    name = "x" if len(found.places) == 2 else heading.name
    symbol = heading.symbol or heading.name
    span = write(bands[0].low, bands[-1].high)
    scale = VariableEntry(name=heading.called, symbol=symbol, range=span, marks=marks)
    subtitle = shorten(header[column])
    return ChartFile(title=titles[tab.name], subtitle=subtitle, variables={name: scale})


def _is_step(cells: list[str]) -> bool:
    """Whether a row looks like data: several filled cells, one a limit such as "40" or "<5"."""
    return sum(map(bool, cells)) > 1 and any(map(_LIMIT.fullmatch, cells))


def _is_remark(cells: list[str]) -> bool:
    return sum(map(bool, cells)) == 1 and not any(map(is_number, cells))


def _choose_meaning(header: list[str], body: Sequence[Row], places: list[int], wanted: str) -> int:
    """Choose the column that names a lookup table's intervals: the one called `wanted`, or else
    the only one that is not row numbers or remarks. If there are several, raise a question."""
    for place in places:
        heading = read_heading(header[place])
        titles = header[place], heading.title, heading.name
        if wanted and wanted.casefold() in map(str.casefold, titles):
            return place
    unnumbered = (place for place in places if not numbers_the_rows(header, body, place))
    likely = [place for place in unnumbered if not _REMARK.fullmatch(header[place])]
    if len(likely) > 1:
        readings = (read_as_answer(header[place], header[place]) for place in likely)
        raise ask(Finding("band-meaning-in-doubt", field="answer"), *readings)
    return (likely or places)[0]


def _word_meaning(cell: str, header: str) -> str:
    """Make an interval's label from a table cell. A bare number gains its unit or header."""
    if is_number(cell) and cell[-1].isdigit():
        unit = parse_unit(split_header(header)[1], labels=True).symbol
        cell = f"{cell} {unit}" if unit else f"{header}: {cell}"
    return shorten(cell, _LONGEST_MEANING)
