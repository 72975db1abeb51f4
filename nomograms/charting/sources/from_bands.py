"""A chart file from a stepped table: each row has a stretch of one quantity, and what it means."""

import re
from collections.abc import Sequence
from itertools import pairwise, product
from unicodedata import normalize

from nomoengine.findings import Finding, Refusal, ask, shorten
from nomoengine.units.numerals import write_plain
from nomograms.charting.sources.chart_file import MOST_MARKS, ChartFile, MarkEntry, VariableEntry
from nomograms.charting.sources.measurements import COUNTER, is_count
from nomograms.charting.sources.table_columns import read_as_answer
from nomograms.diagnostics import note, warn
from nomograms.files.decimal_sign import NumberColumn, settle_decimal_signs
from nomograms.files.numbers import is_number, read_digits, read_number
from nomograms.files.tab import Row, Tab
from nomograms.settings.overrides import Overrides

_FROM, _TO = (
    re.compile(
        rf"(?i)(?P<before>.*?)\b(?:{words})\b\.?(?P<after>[^(\[]*)(?:[(\[](?P<unit>.*)[)\]])?"
    )
    for words in (
        "from|at least|desde|min|minimum",
        "to|up to|until|under|below|hasta|max|maximum",
    )
)
_EXTREME = re.compile(r"(?i)\bmin(?:imum)?\b")
"""A least and a greatest value may also be two measurements, such as a day's temperatures."""
_REMARK = re.compile(r"(?i)(?:remarks?|notes?|comments?|source|observaciones|remarques?)\W*")
_UNIT = re.compile(r"[(\[]([^()\[\]]+)[)\]]$")
_LONGEST_MEANING = 200
_MOST_TITLE_ROWS = 10


def make_band_file(tabs: Sequence[Tab], title: str, overrides: Overrides) -> ChartFile | None:
    """None unless the headers are like "Weight from (kg)", "to" and "Dose"."""
    tab = next((tab for tab in tabs if tab.rows and not tab.is_hidden), None)
    rows = enumerate(tab.rows[:_MOST_TITLE_ROWS] if tab else ())
    found = next(
        ((place, own) for place, (_, cells) in rows if (own := _find_columns(cells))), None
    )
    if not (tab and found):
        return None
    place, (start, end, *others) = found
    header, body = tab.rows[place][1], tab.rows[place + 1 :]
    if _EXTREME.search(header[start]) and not _are_steps(body, start, end):
        return None
    columns = [start, end, _choose_meaning(header, body, others, overrides.answer)]
    (name, unit), (_, other_unit) = (
        _split_header(header[n], words) for n, words in zip(columns, (_FROM, _TO), strict=False)
    )
    if unit and other_unit and unit != other_unit:
        raise Refusal("table-units-differ", header=header[columns[0]], unit=other_unit)
    unit = unit or other_unit
    bands = sorted(_read_bands(tab, place + 1, columns, unit, overrides.decimal))
    if not 0 < len(bands) <= MOST_MARKS:
        raise Refusal("band-count", most=MOST_MARKS)
    for (_, high, _, first), (low, _, _, second) in pairwise(bands):
        if low < high:
            raise Refusal("bands-overlap", first=min(first, second), second=max(first, second))
    for other in (other for other in tabs if other is not tab):
        warn("sheet-left-out", sheet=other.name, used=tab.name)
    for extra in (text for n, text in enumerate(header) if text and n not in columns):
        note("band-column-left-out", header=extra)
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
    """From, to and the others. "Distance from well" and "Time to fill" are two quantities."""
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
            return [start, end, *others]
    return None


def _list_cells(body: Sequence[Row], place: int) -> list[str]:
    return ["".join(cells[place : place + 1]) for _, cells in body]


def _are_steps(body: Sequence[Row], start: int, end: int) -> bool:
    """Whether the rows' stretches follow one another, with no two overlapping."""
    pairs = zip(_list_cells(body, start), _list_cells(body, end), strict=True)
    ends = sorted((read_digits(low), read_digits(high)) for low, high in pairs)
    return all(first[1] <= second[0] for first, second in pairwise(ends))


def _choose_meaning(header: list[str], body: Sequence[Row], places: list[int], wanted: str) -> int:
    """The column that says what each stretch means. `wanted` is the option `answer`."""
    for place in places:
        titles = header[place], _UNIT.sub("", header[place]).strip()
        if wanted and wanted.casefold() in map(str.casefold, titles):
            return place
    likely = [
        place
        for place in places
        if not _REMARK.fullmatch(header[place])
        and not (COUNTER.fullmatch(header[place]) and is_count(_list_cells(body, place)))
    ]
    if len(likely) > 1:
        readings = (read_as_answer(header[place], header[place]) for place in likely)
        raise ask(Finding("band-meaning-in-doubt", field="answer"), *readings)
    return (likely or places)[0]


def _read_bands(
    tab: Tab, first: int, columns: list[int], unit: str, decimal: str | None
) -> list[tuple[float, float, str, int]]:
    # The two ends are one quantity, so each shows how to read the other.
    both = [(row, cells[n]) for row, cells in tab.rows[first:] for n in columns[:2] if cells[n:]]
    column = NumberColumn(tab.rows[first - 1][1][columns[0]], both, is_fine=True)
    (sign,), bands = settle_decimal_signs([column], tab.delimiter, decimal), []
    heading = tab.rows[first - 1][1][columns[2]]
    for number, cells in tab.rows[first:]:
        *texts, meaning = ("".join(cells[n : n + 1]) for n in columns)
        ends = [
            found[0]
            for text in texts
            if (found := read_number(text, sign)) and found[1] in ("", unit.lower())
        ]
        if len(ends) < 2 or ends[0] >= ends[1] or not meaning:
            raise Refusal("band-unreadable", row=number)
        # Beside a scale, a bare number would be taken for one of the scale's own.
        if is_number(meaning) and meaning[-1].isdigit():
            stated = _UNIT.search(heading)
            meaning = f"{meaning} {stated[1]}" if stated else f"{heading}: {meaning}"
        bands.append((ends[0], ends[1], shorten(meaning, _LONGEST_MEANING), number))
    return bands
