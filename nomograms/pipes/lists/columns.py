"""Choosing which columns of a table to read, and checking them against each other."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from math import isclose
from statistics import median

from nomoengine.findings import Finding, Reading, Refusal, ask
from nomograms.files.numbers import is_number
from nomograms.files.spelling import spell_plainly
from nomograms.pipes.built_in import load_built_in_schedule
from nomograms.pipes.headers import (
    LENGTH_UNITS,
    MEASURES,
    Column,
    find_role,
    find_units,
    simplify_header,
)
from nomograms.pipes.lists.cells import find_class, find_sdr, read_measure
from nomograms.pipes.lists.tables import Table
from nomograms.pipes.lists.trade_names import find_grade, is_plastic_diameter
from nomograms.pipes.materials import is_polyethylene
from nomograms.pipes.size_names import INCHES_OF_DN, NOT_A_SIZE, parse_trade_size

_NAMES = ("name", "nominal", "diameter", "code")
_STATED_SIZE = re.compile(r"(?i)[\d½¼¾] ?(?:mm|in\b|inch|pulg|[\"”″]|'')|\b(?:dn|od|ø) ?\d")
_EXTRAS = ("lining", "pressure", "schedule", "material", "price", "length", "sold by", "made")
_WALL_SHARES = (0.004, 0.34)
"""The thinnest and thickest that a wall can be, as a share of the outside diameter."""
_BORE_SHARES = (0.5, 1.0)
_SIZE_SHARES, _MOST_SPREAD = (0.65, 1.4), 1.25
"""A pipe's diameters as shares of the size that it is sold as, and how far those vary in a list."""
_LINED_BORE_SHARES = (0.8, 0.995)
"""A stated bore that matters, as a share of the outside diameter less two walls."""
_SERIAL = re.compile(r"\b(?:serial|s ?n|s[lr]? no|no|nr|item no|row)$|^serial")
_ITEM = re.compile(r"item|it|art|pos|ref|code|codigo|partida|n|no|")
_ITEM_NUMBER = re.compile(r"(?i)\(?(?:(?:\d{1,2}|[a-z])[.-])*(\d{1,3}|[a-z])[.)]?")
_MOST_ROWS = 0.7
"""The share of rows that shows a rule for a whole column."""


@dataclass(frozen=True)
class Layout:
    """The columns of one schedule, by role. `words` are any others that may describe a pipe."""

    series: str
    columns: dict[str, Column]
    words: tuple[Column, ...]

    @cached_property
    def is_by_name(self) -> bool:
        """Whether the measures must come from a standard."""
        return not {"bore", "od"} & set(self.columns)


def is_consistent(bore: float, od: float, wall: float) -> bool:
    """A true bore may be well under that from the least wall, but hardly over it."""
    slack = 0.02 * bore + 0.3
    return -slack - 0.7 * wall < bore - (od - 2 * wall) < slack


def choose_layouts(table: Table, findings: list[Finding]) -> list[Layout]:
    """The columns of each schedule in a table. `findings` receives any warnings."""
    chosen = {column.role for column in table.columns if column.is_chosen}
    columns = [_find_cells_unit(column, table) for column in table.columns]
    columns = [
        column if column.role in chosen else _reconsider(column, columns, table)
        for column in columns
    ]
    labels = dict.fromkeys(column.series for column in columns if column.role in MEASURES)
    if not any(labels) and not {"bore", "wall"} & {column.role for column in columns}:
        columns = _take_as_prices(columns, table)
        labels = dict.fromkeys(
            column.series for column in columns if column.role in ("price", "made")
        )
    layouts = []
    for label in list(filter(None, labels)) or [""]:
        ranked = {role: _rank(role, label, columns) for role in (*MEASURES, *_EXTRAS)}
        if "bore" not in chosen and "od" in chosen and chosen & {"wall", "sdr"}:
            ranked["bore"] = []
        if ranked["od"]:
            _cross_check(ranked, table, chosen, findings)
        own = {role: _choose_column(role, each, table) for role, each in ranked.items() if each}
        if (
            any(column.role == "unworked" for column in columns)
            and "bore" not in own
            and not {"od", "wall"} <= set(own)
        ):
            raise report_no_bore(columns)
        if "od" in own and not ({"bore", "wall", "sdr"} & set(own) or _states_sdr(table, label)):
            raise report_no_bore(columns)
        if {"od", "wall"} <= set(own) and "bore" not in own and not label:
            _ask_about_unread_bore(table, columns, own["od"], own["wall"])
        name = _choose_name_column(table, columns, label)
        # A diameter beside the name is a true measure, though which is not said.
        has_diameter = any(column.role == "diameter" and column != name for column in columns)
        if has_diameter and "wall" in own and not {"bore", "od"} & set(own):
            raise report_no_bore(columns)
        words = (
            column
            for column in columns
            if column.role in ("", *_NAMES) and column != name
            # A heading that ran into a description's header makes no series of it.
            if not column.series or (column.role == "code" and column.series not in labels)
        )
        layouts.append(Layout(label, own | ({"name": name} if name else {}), tuple(words)))
    return layouts


def _ask_about_unread_bore(table: Table, columns: list[Column], od: Column, wall: Column) -> None:
    """Ask about a column with an unknown header that is always just under the worked-out bore."""
    least, most = _LINED_BORE_SHARES
    pairs = zip(list_sizes(table, od, wall.unit), list_sizes(table, wall, od.unit), strict=True)
    bores = [outside - 2 * thickness for outside, thickness in pairs]
    for column in (one for one in columns if one.header and not (one.role or one.series)):
        own = list_sizes(table, column, od.unit)
        shares = [size / bore for size, bore in zip(own, bores, strict=True) if size and bore > 0]
        if len(shares) > 1 and all(least < share < most for share in shares):
            setting = "options.pipe_columns"
            raise ask(
                Finding("column-may-be-bore", field="pipe_columns", header=column.header),
                Reading(Finding("column-is-other"), setting, f"other={column.header}"),
                Reading(Finding("column-is-bore"), setting, f"bore={column.header}"),
            )


def _take_as_prices(columns: list[Column], table: Table) -> list[Column]:
    """Sizes down and classes across, with no measure: a filled cell shows that a pipe is made."""
    title = " ".join((table.section, *table.remarks[:6]))
    role = "price" if any(find_role(line) == "price" for line in table.remarks[:6]) else "made"
    is_graded = find_grade(title) or (role == "price" and is_polyethylene(title))
    if not any(find_sdr(column.series) or (column.series and is_graded) for column in columns):
        return columns
    return [
        replace(column, role=role)
        if column.series and column.role in ("", "other")
        else replace(column, role="nominal")
        if column.role == "od"
        else column
        for column in columns
    ]


def _states_sdr(table: Table, label: str) -> bool:
    first = " ".join((label, table.section, *table.rows[0][1]))
    return find_sdr(first) is not None and not any(
        column.series and not column.role for column in table.columns
    )


def _rank(role: str, label: str, columns: list[Column]) -> list[Column]:
    matching = [column for column in columns if column.role == role]
    own = [column for column in matching if column.series == label]
    shared = [column for column in matching if not column.series]
    return sorted(
        own or shared, key=lambda one: ("priced" not in one.header.lower(), one.preference)
    )


def _find_cells_unit(column: Column, table: Table) -> Column:
    """A unit that every cell states is as good as one in the header."""
    if column.role not in MEASURES or column.unit:
        return column
    numbers = (read_measure(cell, None) for cell in table.sample(column))
    units = {find_units(number[1]) for number in numbers if number and number[0]}
    stated = units.pop() if len(units) == 1 else ()
    return replace(column, unit=stated[0]) if stated and stated[0] in LENGTH_UNITS else column


def list_sizes(table: Table, column: Column, usual_unit: str = "") -> list[float]:
    """Its first cells in millimetres, with 0 for any that is no number."""
    factor = LENGTH_UNITS.get(column.unit) or LENGTH_UNITS.get(usual_unit, 1.0)
    numbers = (read_measure(cell, None) for cell in table.sample(column))
    return [
        number[0] * LENGTH_UNITS.get(number[1], factor) if number else 0.0 for number in numbers
    ]


def list_shares(table: Table, column: Column, outside: Column) -> list[float]:
    pairs = zip(
        list_sizes(table, column, outside.unit),
        list_sizes(table, outside, column.unit),
        strict=True,
    )
    return [own / od for own, od in pairs if own > 0 and od > 0]


def _holds_nominal_sizes(table: Table, column: Column) -> bool:
    numbers = {number[0] for cell in table.sample(column) if (number := read_measure(cell, None))}
    return bool(numbers) and numbers <= {
        *INCHES_OF_DN,
        *INCHES_OF_DN.values(),
        12,
        13,
        18,
        19,
        38,
        63,
        75,
    }


def _holds_true_bores(table: Table, column: Column) -> bool:
    """Whether a "nominal" bore is a maker's figure, as 1.029, and not the name of a size."""
    header = simplify_header(column.header)
    if _holds_nominal_sizes(table, column):
        return False
    if re.search(r"\bnom\w* (?:avg |average )?i ?d\b", header):
        return True
    sizes = list_sizes(table, replace(column, unit=""))
    # Sizes are named in whole millimetres, or in eighths of an inch.
    return "bore" in header.split() and any(8 * size % 1 for size in sizes)


def _reconsider(column: Column, columns: list[Column], table: Table) -> Column:
    """A header can mislead; the cells under it may settle what it is."""
    if column.role == "nominal" and _holds_true_bores(table, column):
        return replace(column, role="bore")
    if column.role in ("od", "diameter") and (own := _name_pe_sizes(column, columns, table)):
        return replace(column, role=own)
    if column.role not in ("", *MEASURES):
        return column
    cells = [cell for cell in table.sample(column) if cell.strip("-–— ")]
    header = simplify_header(column.header)
    if column.role == "bore" and header == "id":
        counts = [
            int(cell) for cell in cells if cell.isascii() and cell.isdigit() and len(cell) < 12
        ]
        in_a_row = len(counts) == len(cells) > 1 and max(counts) - min(counts) < len(counts)
        if in_a_row or sum(map(is_number, cells)) < len(cells) / 2:
            return replace(column, role="other")
    if column.role == "bore" and "nom" in header and _holds_nominal_sizes(table, column):
        return replace(column, role="nominal")
    if column.role and all(cell.startswith("=") for cell in cells) and not column.series:
        return replace(column, role="unworked" if cells else "other")
    outside = next((other for other in columns if other.role == "od"), None)
    if column.role or not column.series or outside is None:
        return column
    # A column headed "SDR 11" alone may hold walls, bores, weights or prices.
    shares, ratio = list_shares(table, column, outside), find_sdr(column.series)
    told = {find_role(remark) for remark in table.remarks}
    if column.series.lower().startswith("sch") and (
        role := _match_schedule_40(table, columns, outside)
    ):
        return replace(column, role=role)
    if shares and max(shares) / min(shares) < 2.5:
        share = median(shares)
        if share < 0.3 and ("wall" in told or (ratio and abs(min(shares) * ratio - 1) < 0.15)):
            return replace(column, role="wall")
        if 0.5 < share < 1 and (
            "bore" in told or (ratio and abs((1 - max(shares)) * ratio - 2) < 0.3)
        ):
            return replace(column, role="bore")
    return column


def _name_pe_sizes(column: Column, columns: list[Column], table: Table) -> str:
    """The role of a column that holds the sizes of metric polyethylene, which are its outsides."""
    roles = [one.role for one in columns]
    text = " ".join((table.section, *table.titles, *table.rows[0][1]))
    sizes = list(filter(None, list_sizes(table, column)))
    if not (is_polyethylene(text) and sizes and all(map(is_plastic_diameter, sizes))):
        return ""
    if column.role == "diameter":
        return (
            "od" if "wall" in roles and "od" not in roles and roles.count("diameter") == 1 else ""
        )
    # With only a class beside it, the wall must come from the standard.
    has_class = "pressure" in roles or find_class(text)
    is_measured = {"bore", "wall", "sdr"} & set(roles) or find_sdr(text)
    is_alone = all(one.role for one in columns) and not {"nominal", "name"} & set(roles)
    return "nominal" if has_class and is_alone and not is_measured else ""


def _match_schedule_40(table: Table, columns: list[Column], outside: Column) -> str | None:
    """What columns headed only by schedules hold, if that of Schedule 40 is the standard's."""
    forty = next(
        (column for column in columns if re.fullmatch(r"(?i)sch\D*40", column.series)), None
    )
    pipes = load_built_in_schedule("steel-sch40").pipes
    rows = (
        zip(list_sizes(table, outside), list_sizes(table, forty, outside.unit), strict=True)
        if forty
        else ()
    )
    pairs = [
        (own / od, pipe.id_mm / pipe.od_mm)
        for od, own in rows
        for pipe in pipes
        if own
        and pipe.od_mm
        and any(isclose(od * factor, pipe.od_mm, rel_tol=0.01) for factor in (1, 25.4))
    ]
    for role, misses in (
        ("bore", [abs(share / standard - 1) for share, standard in pairs]),
        ("wall", [abs(2 * share / (1 - standard) - 1) for share, standard in pairs]),
    ):
        if misses and median(misses) < 0.02:
            return role
    return None


def _cross_check(
    ranked: dict[str, list[Column]], table: Table, chosen: set[str], findings: list[Finding]
) -> None:
    """Keep the candidates that fit the outside diameter, and each other."""
    outside = ranked["od"][0]
    shares = {wall: list_shares(table, wall, outside) for wall in ranked["wall"]}
    plausible = [
        wall
        for wall, each in shares.items()
        if not each or _WALL_SHARES[0] < median(each) < _WALL_SHARES[1]
    ]
    if shares and not plausible and ranked["bore"]:
        findings.append(Finding("wall-unused", header=ranked["wall"][0].header))
    ranked["wall"] = plausible if plausible or ranked["bore"] else ranked["wall"]
    for bore, wall in product(ranked["bore"], ranked["wall"]):
        sizes = (
            list_sizes(table, column, outside.unit or bore.unit) for column in (bore, outside, wall)
        )
        rows = [is_consistent(*row) for row in zip(*sizes, strict=True) if all(row)]
        if sum(rows) >= _MOST_ROWS * len(rows):
            ranked["bore"], ranked["wall"] = [bore], [wall]
            return
    if ranked["bore"] and ranked["wall"] and "bore" not in chosen:
        bore = ranked["bore"][0]
        is_nominal = _holds_nominal_sizes(table, bore)
        if outside.unit and not bore.unit and not is_nominal:
            ranked["bore"] = _fit_bore_unit(table, bore, outside)
        if is_nominal or not ranked["bore"]:
            findings.append(Finding("bore-unused", header=bore.header))
            ranked["bore"] = []


def _fit_bore_unit(table: Table, bore: Column, outside: Column) -> list[Column]:
    """The column in the unit that makes bores of it, if any does. An "ID" may be a row's."""
    least, most = _BORE_SHARES
    for unit in LENGTH_UNITS:
        shares = list_shares(table, replace(bore, unit=unit), outside)
        if shares and all(least < share < most for share in shares):
            return [replace(bore, unit=unit)]
    return []


def _choose_column(role: str, ranked: list[Column], table: Table) -> Column:
    best = ranked[0]
    for other in ranked[1:] if role in MEASURES else ():
        is_rival = (other.preference, other.unit) == (best.preference, best.unit)
        if is_rival and table.sample(other) != table.sample(best):
            raise Refusal(
                "columns-ambiguous",
                field="pipe_columns",
                first=best.header,
                second=other.header,
                role=role,
                number=best.place + 1,
            )
    return best


def report_no_bore(columns: list[Column]) -> Refusal:
    if unworked := [column for column in columns if column.role == "unworked"]:
        return Refusal("formulas-unworked", header=unworked[0].header)
    return Refusal(
        "no-bore-column",
        field="pipe_columns",
        headers=[column.header for column in columns if column.header],
    )


def _tells_sizes(table: Table, column: Column, columns: list[Column]) -> bool:
    """Whether a column can name pipes. One that counts the rows, or names their group, cannot."""
    if column.is_chosen or column.role in ("nominal", "diameter"):
        return True
    cells = table.sample(column)
    if not column.role and _SERIAL.search(simplify_header(column.header)):
        return False
    if column.header and _ITEM.fullmatch(simplify_header(column.header)) and _run_in_turn(cells):
        return False
    sizes = next(
        (
            one
            for role in ("nominal", "od", "diameter", "bore")
            for one in columns
            if one.role == role
        ),
        None,
    )
    if _counts_rows(cells, list_sizes(table, sizes) if sizes else []):
        return False
    if sizes is None or any(map(parse_trade_size, cells)):
        return True
    # A description such as "HDPE PN10, 100 m roll" has figures, but none is a size.
    plain = spell_plainly(" ".join(cells))
    if re.search(r"\d", plain) and not re.search(r"\d", NOT_A_SIZE.sub("", plain)):
        return False
    named = {pair for pair in zip(cells, table.sample(sizes), strict=True) if all(pair)}
    # One size has a bore in each class, so bores show a group only where its name has no figure.
    if sizes.role == "bore" and (len(named) < 3 or re.search(r"\d", "".join(cells))):
        return True
    return len(named) < 2 * len({name for name, _ in named})


def _run_in_turn(cells: list[str]) -> bool:
    """Whether cells are such as 3, 4 or 2.1, 2.2 or a, b. The count may begin again at 1."""
    ends = [found[1] for cell in cells if (found := _ITEM_NUMBER.fullmatch(cell))]
    counts = [int(end) if end.isdigit() else ord(end.lower()[0]) - ord("a") + 1 for end in ends]
    return len(ends) == len(cells) and all(after in (1, one + 1) for one, after in pairwise(counts))


def _counts_rows(cells: list[str], sizes: list[float]) -> bool:
    """Whether cells are serial numbers: whole, rising, and not the sizes in either unit."""
    if not all(re.fullmatch(r"[0-9]{1,9}\.?", cell) for cell in cells):
        return False
    counts = [int(cell.rstrip(".")) for cell in cells]
    steps = {after - one for one, after in pairwise(counts)}
    least, most = _SIZE_SHARES
    shares = [size / count for count, size in zip(counts, sizes, strict=False) if count] or [0]
    are_sizes = max(shares) < _MOST_SPREAD * min(shares) and any(
        least * mm < median(shares) < most * mm for mm in (1, 25.4)
    )
    # Long numbers that skip are a supplier's codes, by which a pipe may well be ordered.
    return not are_sizes and (steps == {1} or (min(steps, default=1) > 0 and max(counts) < 1000))


def _choose_name_column(table: Table, columns: list[Column], label: str) -> Column | None:
    """The size as it is sold, or a fuller name if only that tells the rows apart."""
    candidates = [
        column
        for column in columns
        if column.role in _NAMES and column.series in ("", label) and any(table.sample(column))
    ]
    candidates = [column for column in candidates if _tells_sizes(table, column, columns)]
    candidates.sort(
        key=lambda column: (
            _NAMES.index(column.role),
            not column.series,
            # Of a stock code and a description, the one that states a size is the name.
            column.role == "code" and not any(map(_STATED_SIZE.search, table.sample(column))),
        )
    )
    if not candidates:
        leading = columns[0]
        texts = table.sample(leading)
        is_text = (
            not leading.role
            and _tells_sizes(table, leading, columns)
            and any(not is_number(cell) or parse_trade_size(cell) for cell in texts)
        )
        return (
            leading
            if is_text and (leading.header in ("", "1") or not all(map(str.isdigit, texts)))
            else None
        )
    first = table.sample(candidates[0])
    if len(set(first)) < len(first):
        for other in candidates[1:]:
            fuller = table.sample(other)
            if len(set(fuller)) == len(fuller) and all(
                short in long for short, long in zip(first, fuller, strict=True)
            ):
                return other
    return candidates[0]
