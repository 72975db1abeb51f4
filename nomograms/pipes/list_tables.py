"""Finding the tables in a sheet, among its titles, headers and footnotes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from nomoengine.findings import Refusal
from nomograms.files.numbers import is_number
from nomograms.files.spreadsheet import Tab
from nomograms.pipes.headers import (
    MEASURES,
    SERIES,
    Column,
    find_role,
    read_columns,
    simplify_header,
)
from nomograms.pipes.materials import find_materials
from nomograms.pipes.size_names import parse_trade_size

Row = tuple[int, list[str]]
_SIZED = (*MEASURES, "diameter", "nominal")
_LONGEST_PREAMBLE = 200


@dataclass
class Table:
    """`section` is the line above it that names its schedule. `remarks` are all the other lines."""

    columns: list[Column]
    section: str
    remarks: list[str]
    rows: list[Row] = field(default_factory=list)

    def __post_init__(self) -> None:
        for roles in (MEASURES, _SIZED):
            self.measured = [
                column.place
                for column in self.columns
                if column.role in roles or (column.series and not column.role)
            ]
            if self.measured:
                break

    def has_numbers(self, cells: list[str]) -> bool:
        return any(place < len(cells) and is_number(cells[place]) for place in self.measured)


def find_tables(grid: Tab, chosen: Mapping[str, str]) -> list[Table]:
    """`chosen` gives the role of each header that the user named."""
    tables: list[Table] = []
    remarks: list[str] = []
    waiting: list[list[str]] = []
    for number, cells in grid.rows:
        if waiting and any(map(is_number, cells)) and not _names_a_measure(cells[:2], chosen):
            table = _start_table(waiting, tables[-1] if tables else None, remarks, chosen)
            if table and table.has_numbers(cells):
                tables.append(table)
                waiting = []
        if tables and (
            tables[-1].has_numbers(cells) or (not waiting and _is_a_size(cells, chosen))
        ):
            remarks += [" ".join(row) for row in waiting]
            waiting = []
            tables[-1].rows.append((number, cells))
        elif len(waiting) < _LONGEST_PREAMBLE:
            waiting.append(cells)
        else:
            break
    remarks += [" ".join(row) for row in waiting]
    return tables


def _is_a_size(cells: list[str], chosen: Mapping[str, str]) -> bool:
    """A row with no number where one belongs: a size that is not made, or a slip to report."""
    filled = [cell for cell in cells if cell]
    sized = parse_trade_size(filled[0]) is not None or (
        len(filled) > 1 and any(map(is_number, filled))
    )
    return sized and not _names_a_measure(cells, chosen)


def _names_a_measure(cells: list[str], chosen: Mapping[str, str]) -> bool:
    return any(
        simplify_header(cell) in chosen
        or (
            len(cell) < 60
            and find_role(cell) in _SIZED
            and not any(map(str.isdigit, SERIES.sub("", cell)))
        )
        for cell in cells
        if cell
    )


def _start_table(
    lines: list[list[str]], before: Table | None, remarks: list[str], chosen: Mapping[str, str]
) -> Table | None:
    """The table that these lines introduce: by a header, or by naming the next schedule."""
    wide = [sum(map(bool, line)) > 1 for line in lines]
    naming = [
        n
        for n, line in enumerate(lines)
        if (wide[n] or n == len(lines) - 1) and _names_a_measure(line, chosen)
    ]
    naming = [n for n in naming if wide[n] or before is None]
    header: list[int] = []
    if naming:
        first = naming[-1]
        while first > max(0, naming[-1] - 2) and _is_upper_header(lines[first - 1], lines[first]):
            first -= 1
        header = [
            n for n in range(first, len(lines)) if n <= naming[-1] or wide[n] or not lines[n][0]
        ][:5]
        header = [n for n in header if n <= naming[-1] or parse_trade_size(lines[n][0]) is None]
    texts = [" ".join(filter(None, line)) for n, line in enumerate(lines) if n not in header]
    titles = [
        text
        for text in texts
        if len(text) < 80 and text[0] not in "*(" and (SERIES.search(text) or find_materials(text))
    ]
    section = titles[-1] if titles else ""
    if not header:
        return (before and section and Table(before.columns, section, remarks)) or None
    remarks += texts
    columns = read_columns([lines[n] for n in header])
    named = set(chosen.values())
    for place, column in enumerate(columns):
        own = chosen.get(simplify_header(column.header)) or chosen.get(str(place + 1))
        own = own or next(
            (
                chosen[key]
                for n in header
                if (key := simplify_header("".join(lines[n][place : place + 1]))) in chosen
            ),
            None,
        )
        if own:
            columns[place] = replace(column, role=own)
        elif column.role in named or (column.role in ("nominal", "code") and "name" in named):
            columns[place] = replace(column, role="other")
    return Table(columns, section, remarks)


def _is_upper_header(line: list[str], below: list[str]) -> bool:
    """Labels over groups of columns, as against a title that happens to hold a comma."""
    labels = [cell for cell in line[1:] if cell]
    is_spread = not all(line[: len(below)]) or not all(below) or len(line) < len(below)
    tells = any(SERIES.search(cell) or find_role(cell) in _SIZED for cell in labels)
    roles = [role for cell in below if (role := find_role(cell)) in MEASURES]
    repeats = len(roles) > len(set(roles))
    starts_well = not line[0] or (find_role(line[0]) in (*_SIZED, "name") and len(line[0]) < 30)
    return bool(labels) and (starts_well or repeats) and (tells or (repeats and is_spread))


def report_no_table(name: str, grids: list[Tab]) -> Refusal:
    first = next((cells for grid in grids for _, cells in grid.rows), None)
    if first is None:
        return Refusal("list-empty", file=name)
    return Refusal("no-pipe-table", field="pipe_columns", file=name, first_row=first)
