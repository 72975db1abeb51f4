"""Finding the tables in a sheet, including those that stand side by side or have no header."""

import re
from collections.abc import Mapping
from dataclasses import replace

from nomograms.files.numbers import is_number
from nomograms.files.tab import Tab, get_cell_at
from nomograms.pipes.headers import MEASURES, apply_chosen, find_role, read_columns
from nomograms.pipes.lists.cells import is_measure
from nomograms.pipes.lists.tables.headings import unmark_headings
from nomograms.pipes.lists.tables.introductions import find_parent, is_heading, is_title
from nomograms.pipes.lists.tables.scanning import TableScanner
from nomograms.pipes.lists.tables.table import LONGEST_PREAMBLE, ROWS_SAMPLED, Table
from nomograms.pipes.lists.trade_names import names_a_pipe
from nomograms.pipes.materials import find_materials

_MOST_EDGES = 6
_NAMING_ROLES = {"od", "nominal", "diameter", "name", "code"}
_DETAIL_ROLES = {"bore", "wall", "sdr", "price"}


def find_tables(tab: Tab, chosen: Mapping[str, str]) -> tuple[list[Table], list[int]]:
    """Find a sheet's tables, and the numbers of rows that may be pipes but are in no table.

    `chosen` gives the role of each header that the user named.
    """
    strips = [_find_in_strip(strip, chosen) for strip in _split_into_strips(tab, chosen)]
    tables = [table for found, _ in strips for table in found]
    are_several = any(table.columns is not tables[0].columns for table in tables)
    is_chosen = any(column.is_chosen for table in tables for column in table.columns)
    if not (are_several or is_chosen or any(table.measured for table in tables)):
        return [], []  # One table that is not understood is offered as the whole sheet.
    return tables, [number for _, rows in strips for number in rows]


def _split_into_strips(tab: Tab, chosen: Mapping[str, str]) -> list[Tab]:
    """Split a sheet into vertical strips, from left to right, where tables stand side by side."""
    top = replace(tab, rows=tab.rows[:LONGEST_PREAMBLE])
    for place in _list_edges(top)[:_MOST_EDGES]:
        left, right = (_find_in_strip(side, chosen)[0] for side in _cut(top, place))
        if any(_are_apart(one, other) for one in left for other in right):
            first, rest = _cut(tab, place)
            return [first, *_split_into_strips(rest, chosen)]
    return [tab]


def _list_edges(tab: Tab) -> list[int]:
    """List the columns where a second table may begin beside the first: after an empty column,
    or where header words follow numbers in one row."""
    used = {place for _, cells in tab.rows for place, cell in enumerate(cells) if cell}
    edges = {place for place in used if place - 1 not in used and place > min(used)}
    for _, cells in tab.rows:
        figures = [place for place, cell in enumerate(cells) if is_number(cell)]
        words = [n for n, cell in enumerate(cells) if cell and figures and n > figures[-1]]
        if len(words) > 1 and any(find_role(cells[place]) in MEASURES for place in words):
            edges.add(words[0])
    return sorted(edges)


def _cut(tab: Tab, place: int) -> list[Tab]:
    halves = []
    for side in (slice(0, place), slice(place, None)):
        rows = [(number, cells[side]) for number, cells in tab.rows if any(cells[side])]
        hidden = [one - side.start for one in tab.hidden_columns]
        halves.append(replace(tab, rows=rows, hidden_columns=hidden))
    return halves


def _are_apart(left: Table, right: Table) -> bool:
    """Whether two blocks are separate tables, and not one table with a gap between its columns."""
    for table in (left, right):
        roles = {column.role for column in table.columns}
        if not (roles & _NAMING_ROLES and roles & _DETAIL_ROLES):
            return False
    begins_alike = left.columns[0].role == right.columns[0].role
    headers, others = ([one.header for one in own.columns if one.header] for own in (left, right))
    is_named_twice = begins_alike and left.columns[0].role == "name"
    names_differ = left.sample(left.columns[0]) != right.sample(right.columns[0])
    if is_named_twice and names_differ and headers != others[: len(headers)]:
        return True
    is_titled = find_materials(right.section) or (right.section and begins_alike)
    first_rows = [[number for number, _ in table.rows[:1]] for table in (left, right)]
    return bool(is_titled) or first_rows[0] != first_rows[1]


def _find_in_strip(tab: Tab, chosen: Mapping[str, str]) -> tuple[list[Table], list[int]]:
    tab = replace(tab, rows=list(unmark_headings(tab.rows)))
    scanner = TableScanner(chosen)
    for number, cells in tab.rows:
        scanner.take(number, cells)
    scanner.set_aside()
    found = list(map(_stack_blocks, scanner.tables))
    plain = [] if any(table.measured for table in found) else _make_plain_tables(tab, chosen)
    return (plain, []) if plain else (found, scanner.left_out)


def _stack_blocks(table: Table) -> Table:
    """If a table's headers repeat across the page, stack those blocks of columns into one."""
    headers = [column.header for column in table.columns]
    width = headers.index(headers[0], 1) if headers[0] and headers[0] in headers[1:] else 0
    named = [header for header in headers[:width] if header]
    if len(named) < 2 or list(filter(None, headers)) != named * headers.count(headers[0]):
        return table
    blocks = [slice(start, start + width) for start in range(0, len(headers), width)]
    stacked = [(number, cells[block]) for block in blocks for number, cells in table.rows]
    rows = [(number, cells) for number, cells in stacked if any(cells)]
    return replace(table, columns=table.columns[:width], rows=rows)


def _make_plain_tables(tab: Tab, chosen: Mapping[str, str]) -> list[Table]:
    """Make tables from a sheet with no recognised header. Data starts at the first row with a
    number in a user-chosen dimension column or, if none was chosen, a name like "HDPE 32 mm"."""
    numbers = (key for key in chosen if re.fullmatch("[0-9]{1,3}", key))
    places = [int(key) - 1 for key in numbers if chosen[key] in MEASURES]
    is_narrow = len(tab.rows[-1][1]) == 1
    for start, (_, cells) in enumerate(tab.rows[:LONGEST_PREAMBLE]):  # noqa: B007
        described = [place for place, cell in enumerate(cells) if names_a_pipe(cell)]
        has_measure = any(is_measure(get_cell_at(cells, place)) for place in places)
        if has_measure or (described and not places and (is_narrow or not is_heading(cells))):
            break
    else:
        return []
    above = tab.rows[:start]
    wide = [place for place, (_, line) in enumerate(above) if not is_heading(line)]
    width = max(len(line) for _, line in tab.rows[start : start + ROWS_SAMPLED])
    header = [*(above[wide[-1]][1] if wide else []), *[""] * width][:width]
    named = chosen if places else {str(described[0] + 1): "name", **chosen}
    columns = [
        replace(column, header=column.header or str(column.place + 1))
        for column in apply_chosen(read_columns([header]), [header], named)
    ]
    first = wide[-1] + 1 if wide else start
    remarks = [" ".join(line) for _, line in above[:first] if is_heading(line)]
    titles = list(filter(is_title, remarks))
    tables = [Table(columns, "", remarks, titles=titles, parent=" ".join(titles))]
    for number, cells in tab.rows[first:]:
        if is_heading(cells) and not is_narrow and not names_a_pipe(" ".join(cells)):
            last = tables[-1]
            parent = find_parent([] if last.rows else [last.section], last)
            tables.append(Table(columns, "".join(cells), remarks, parent=parent))
        else:
            tables[-1].rows.append((number, cells))
    return [table for table in tables if table.rows]
