"""A chart file from a stepped table: each row has a stretch of one quantity, and what it means."""

import re
from collections.abc import Sequence
from itertools import pairwise, product
from unicodedata import normalize

from nomoengine.findings import Refusal, shorten
from nomoengine.units.numerals import write_plain
from nomograms.charting.sources.chart_file import MOST_MARKS, ChartFile, MarkEntry, VariableEntry
from nomograms.diagnostics import warn
from nomograms.files.decimal_sign import NumberColumn, settle_decimal_signs
from nomograms.files.numbers import read_number
from nomograms.files.tab import Tab

_FROM, _TO = (
    re.compile(
        rf"(?i)(?P<before>.*?)\b(?:{words})\b\.?(?P<after>[^(\[]*)(?:[(\[](?P<unit>.*)[)\]])?"
    )
    for words in ("from|at least", "to|up to|until|under|below")
)
_MOST_TITLE_ROWS = 10


def make_band_file(tabs: Sequence[Tab], title: str, decimal: str | None) -> ChartFile | None:
    """None unless the headers are like "Weight from (kg)", "to" and "Dose"."""
    tab = next((tab for tab in tabs if tab.rows and not tab.is_hidden), None)
    rows = enumerate(tab.rows[:_MOST_TITLE_ROWS] if tab else ())
    found = next(
        ((place, own) for place, (_, cells) in rows if (own := _find_columns(cells))), None
    )
    if not (tab and found):
        return None
    place, columns = found
    header = tab.rows[place][1]
    (name, unit), (_, other_unit) = (
        _split_header(header[n], words) for n, words in zip(columns, (_FROM, _TO), strict=False)
    )
    if unit and other_unit and unit != other_unit:
        raise Refusal("table-units-differ", header=header[columns[0]], unit=other_unit)
    unit = unit or other_unit
    bands = sorted(_read_bands(tab, place + 1, columns, unit, decimal))
    if not 0 < len(bands) <= MOST_MARKS:
        raise Refusal("band-count", most=MOST_MARKS)
    for (_, high, _, first), (low, _, _, second) in pairwise(bands):
        if low < high:
            raise Refusal("bands-overlap", first=min(first, second), second=max(first, second))
    for other in (other for other in tabs if other is not tab):
        warn("sheet-left-out", sheet=other.name, used=tab.name)
    for extra in (text for n, text in enumerate(header) if text and n not in columns):
        warn("band-column-left-out", header=extra)
    for finding in tab.find_hidden((row for *_, row in bands), {n: header[n] for n in columns}):
        warn(finding)

    def write(low: float, high: float) -> str:
        return f"{write_plain(low)}..{write_plain(high)} {unit}".strip()

    gaps = [
        f"{write(high, low)} (rows {first} and {second})"
        for (_, high, _, first), (low, _, _, second) in pairwise(bands)
        if low > high
    ]
    if gaps:
        warn("bands-apart", gaps=gaps)
    marks = tuple(
        MarkEntry(name=meaning, value=write(low, high)) for low, high, meaning, _ in bands
    )
    # The table names its quantity, and has no use for a symbol.
    name, span = shorten(name), write(bands[0][0], bands[-1][1])
    scale = VariableEntry(name=name, symbol=name, range=span, marks=marks)
    return ChartFile(
        title=shorten(title), subtitle=shorten(header[columns[2]]), variables={"x": scale}
    )


def _split_header(text: str, words: re.Pattern[str]) -> tuple[str, str]:
    """The quantity that it names, and its unit."""
    found = words.fullmatch(normalize("NFKC", text))
    assert found
    name = " ".join(f"{found['before']} {found['after']}".split()).strip(" ,:")
    return name, (found["unit"] or "").strip()


def _find_columns(header: list[str]) -> list[int] | None:
    """From, to and meaning. "Distance from well" and "Time to fill" are two quantities, not one."""
    starts, ends = (
        {
            n: _split_header(text, words)[0].lower()
            for n, text in enumerate(header)
            if words.fullmatch(normalize("NFKC", text))
        }
        for words in (_FROM, _TO)
    )
    for start, end in product(starts, ends):
        others = [n for n, text in enumerate(header) if text and n not in (start, end)]
        if start != end and others and ends[end] in ("", starts[start]):
            return [start, end, others[0]]
    return None


def _read_bands(
    tab: Tab, first: int, columns: list[int], unit: str, decimal: str | None
) -> list[tuple[float, float, str, int]]:
    # The two ends are one quantity, so each shows how to read the other.
    both = [(row, cells[n]) for row, cells in tab.rows[first:] for n in columns[:2] if cells[n:]]
    column = NumberColumn(tab.rows[first - 1][1][columns[0]], both, is_fine=True)
    (sign,), bands = settle_decimal_signs([column], tab.delimiter, decimal), []
    for number, cells in tab.rows[first:]:
        *texts, meaning = ("".join(cells[n : n + 1]) for n in columns)
        ends = [
            found[0]
            for text in texts
            if (found := read_number(text, sign)) and found[1] in ("", unit.lower())
        ]
        if len(ends) < 2 or ends[0] >= ends[1] or not meaning:
            raise Refusal("band-unreadable", row=number)
        bands.append((ends[0], ends[1], shorten(meaning), number))
    return bands
