"""Finding the tables in a sheet, among its titles, headers and footnotes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from nomograms.files.numbers import is_number
from nomograms.files.tab import Row, Tab
from nomograms.pipes.dates import find_lost_fraction
from nomograms.pipes.headers import (
    MEASURES,
    SERIES,
    Column,
    find_column_unit,
    find_role,
    find_units,
    read_columns,
    simplify_header,
)
from nomograms.pipes.lists.cells import find_class, is_measure
from nomograms.pipes.lists.headings import unmark_headings
from nomograms.pipes.lists.trade_names import names_a_fitting, names_a_pipe
from nomograms.pipes.materials import find_materials
from nomograms.pipes.size_names import parse_trade_size

_SIZED = (*MEASURES, "diameter", "nominal")
_LONGEST_PREAMBLE, _TALLEST_HEADER = 200, 6
_ROWS_SAMPLED, _MOST_EDGES = 500, 6
_SIZE_ROLES = {"od", "nominal", "diameter", "name", "code"}
_DETAIL_ROLES = {"bore", "wall", "sdr", "price"}
_OTHER_MATERIAL = re.compile(
    r"(?i)\b(?:asbest\w+|amiante|fibrocemento|concret[eo]|hormig[oó]n|b[eé]ton|grp|prfv|bamb[oú]\w*)\b"
)
_PLAIN_HEADING = re.compile(r"[^\W\d]+(?: [^\W\d]+){0,3}")
_CLASS_WORD = re.compile(
    r"(?i)(?<![a-z])(sdr|dr|rde?|pn|sch(?:edule)?|class|clase|classe|series?|c[eé]dula)(?![a-z])|pres"
)


@dataclass
class Table:
    """`section` is the line above it that names its schedule. `remarks` are all the other lines."""

    columns: list[Column]
    section: str
    remarks: list[str]
    rows: list[Row] = field(default_factory=list)
    titles: Sequence[str] = ()
    """Those at the top of the sheet, if it is the first table there."""
    parent: str = ""
    """The headings above its section's, which may name its material."""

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
        """A formula with no value, or one that failed, or a size that became a date, is one."""
        if not self.measured:  # Its header is not understood, so any column may hold them.
            return any(map(is_measure, cells[1:])) and not _names_a_measure(cells, {})
        own = (cells[place] for place in self.measured if place < len(cells))
        return any(
            is_measure(cell) or cell.startswith(("=", "#")) or find_lost_fraction(cell)
            for cell in own
        )

    def clashes(self, cells: list[str]) -> bool:
        """Whether a row has the first measure of an earlier one, but differs in another."""
        own, *earlier = (
            ["".join(row[place : place + 1]) for place in self.measured]
            for row in (cells, *(row for _, row in self.rows[:_ROWS_SAMPLED]))
        )
        return any(other[:1] == own[:1] and other != own for other in earlier)

    def sample(self, column: Column) -> list[str]:
        """Its first cells, which are enough to judge a column by."""
        place = column.place
        return [
            cells[place] if place < len(cells) else "" for _, cells in self.rows[:_ROWS_SAMPLED]
        ]


def find_tables(tab: Tab, chosen: Mapping[str, str]) -> tuple[list[Table], list[int]]:
    """The tables, and the rows after the first that may be pipes but are in none.

    `chosen` gives the role of each header that the user named.
    """
    strips = [_find_in_strip(strip, chosen) for strip in _part_sheet(tab, chosen)]
    tables = [table for found, _ in strips for table in found]
    are_several = any(table.columns is not tables[0].columns for table in tables)
    is_chosen = any(column.is_chosen for table in tables for column in table.columns)
    if not (are_several or is_chosen or any(table.measured for table in tables)):
        return [], []  # One table that is not understood is offered as the whole sheet.
    return tables, [number for _, rows in strips for number in rows]


def _part_sheet(tab: Tab, chosen: Mapping[str, str]) -> list[Tab]:
    """The sheet as strips of columns, from left to right. Tables may stand side by side."""
    top = replace(tab, rows=tab.rows[:_LONGEST_PREAMBLE])
    for place in _list_edges(top)[:_MOST_EDGES]:
        left, right = (_find_in_strip(side, chosen)[0] for side in _cut(top, place))
        if any(_are_apart(one, other) for one in left for other in right):
            first, rest = _cut(tab, place)
            return [first, *_part_sheet(rest, chosen)]
    return [tab]


def _list_edges(tab: Tab) -> list[int]:
    """Where a table may begin: after an empty column, or at a header that is beside figures."""
    used = {place for _, cells in tab.rows for place, cell in enumerate(cells) if cell}
    edges = {place for place in used if place - 1 not in used and place > min(used)}
    for _, cells in tab.rows:
        figures = [place for place, cell in enumerate(cells) if is_number(cell)]
        words = [
            place for place, cell in enumerate(cells) if cell and figures and place > figures[-1]
        ]
        if len(words) > 1 and any(find_role(cells[place]) in MEASURES for place in words):
            edges.add(words[0])
    return sorted(edges)


def _cut(tab: Tab, place: int) -> list[Tab]:
    return [
        replace(
            tab,
            rows=[(number, cells[side]) for number, cells in tab.rows if any(cells[side])],
            hidden_columns=[one - side.start for one in tab.hidden_columns],
        )
        for side in (slice(0, place), slice(place, None))
    ]


def _are_apart(left: Table, right: Table) -> bool:
    """Whether each is a whole table. Columns beyond a gap may only say more of the same pipes."""
    for table in (left, right):
        roles = {column.role for column in table.columns}
        if not (roles & _SIZE_ROLES and roles & _DETAIL_ROLES):
            return False
    begins_alike = left.columns[0].role == right.columns[0].role
    headers, others = (
        [one.header for one in table.columns if one.header] for table in (left, right)
    )
    is_named_twice = begins_alike and left.columns[0].role == "name"
    names_differ = left.sample(left.columns[0]) != right.sample(right.columns[0])
    if is_named_twice and names_differ and headers != others[: len(headers)]:
        return True
    is_titled = find_materials(right.section) or (right.section and begins_alike)
    return bool(is_titled) or [row[0] for row in left.rows[:1]] != [
        row[0] for row in right.rows[:1]
    ]


def _find_in_strip(tab: Tab, chosen: Mapping[str, str]) -> tuple[list[Table], list[int]]:
    tab = replace(tab, rows=list(unmark_headings(tab.rows)))
    finder = _Finder(chosen)
    for number, cells in tab.rows:
        finder.take(number, cells)
    finder.set_aside()
    found = [block for table in finder.tables for block in _split_blocks(table)]
    plain = [] if any(table.measured for table in found) else _make_plain_tables(tab, chosen)
    return (plain, []) if plain else (found, finder.left_out)


def _split_blocks(table: Table) -> list[Table]:
    """A list may go on beside itself, under the same headers."""
    headers = [column.header for column in table.columns]
    width = headers.index(headers[0], 1) if headers[0] and headers[0] in headers[1:] else 0
    named = [header for header in headers[:width] if header]
    if len(named) < 2 or list(filter(None, headers)) != named * headers.count(headers[0]):
        return [table]
    rows = [
        (number, cells[start : start + width])
        for start in range(0, len(headers), width)
        for number, cells in table.rows
        if any(cells[start : start + width])
    ]
    return [replace(table, columns=table.columns[:width], rows=rows)]


class _Finder:
    def __init__(self, chosen: Mapping[str, str]) -> None:
        self.chosen = chosen
        self.tables: list[Table] = []
        self.left_out: list[int] = []
        self._remarks: list[str] = []
        self._waiting: list[Row] = []
        self._is_open = False

    def take(self, number: int, cells: list[str]) -> None:
        table = self.tables[-1] if self._is_open else None
        lines = (
            [line for _, line in self._waiting[-_LONGEST_PREAMBLE:]] if self._has_words() else []
        )
        if labelled := _label_classes(cells, lines[-1:]):
            return self._waiting.append((number, labelled))
        if lines and any(map(is_measure, cells)) and not _names_a_measure(cells[:2], self.chosen):
            new = _start_table(lines, table, self._remarks, self.chosen, cells)
            if new and table and not new.section and new.columns == table.columns:
                self._waiting = []  # The same header again, as at the top of a page.
            elif new and new.has_numbers(cells):
                self.left_out += self._list_passed_over()
                self.tables.append(table := new)
                self._waiting, self._is_open = [], True
            elif table and self._begins_another(table):
                table, self._is_open = None, False
        if not self.tables and self._lacks_header(cells):
            columns = [Column(place, str(place + 1), "") for place in range(len(cells))]
            self.tables.append(table := Table(columns, "", self._remarks, [self._waiting.pop()]))
            self._is_open = True
        if table and (
            table.has_numbers(cells) or (not self._waiting and _is_a_size(cells, self.chosen))
        ):
            self.set_aside(is_inside=True)
            return table.rows.append((number, cells))
        return self._waiting.append((number, cells))

    def _list_passed_over(self) -> list[int]:
        """The waiting rows that may be pipes. Above the first table, most are a letterhead."""
        if self.tables:
            return [
                number
                for number, line in self._waiting
                if any(map(is_number, line)) and not _is_a_class("".join(line))
            ]
        numbers = [number for number, line in self._waiting if _may_be_a_pipe(line)]
        return numbers if len(numbers) > 1 else []

    def _lacks_header(self, cells: list[str]) -> bool:
        """Whether this is the second row of figures, with no header above them."""
        lines = [*(line for _, line in self._waiting[-_TALLEST_HEADER:]), cells]
        are_rows = [line[0] and sum(map(is_number, line[1:])) > 1 for line in lines[-2:]]
        is_headed = any(_names_a_measure(line, self.chosen) for line in lines)
        return len(are_rows) == 2 and all(are_rows) and not is_headed

    def _has_words(self) -> bool:
        """Whether a header may be among the last lines."""
        return any(
            sum(map(is_number, cells)) < len(list(filter(None, cells))) / 2
            or _is_a_class("".join(cells))
            for _, cells in self._waiting[: -_TALLEST_HEADER - 1 : -1]
        )

    def _begins_another(self, table: Table) -> bool:
        """Whether a header of something else has come, after a blank line or a title."""
        last, cells = self._waiting[-1]
        words = [cell for cell in cells if cell]
        is_apart = last > table.rows[-1][0] + 1
        return (
            is_apart
            and len(words) > 1
            and not any(SERIES.search(cell) or is_measure(cell) for cell in words)
        )

    def set_aside(self, *, is_inside: bool = False) -> None:
        for number, cells in self._waiting:
            if len(self._remarks) < _LONGEST_PREAMBLE:
                self._remarks.append(" ".join(cells))
            is_wide = sum(map(bool, cells)) > 1
            if (
                self.tables
                and is_wide
                and (
                    is_inside
                    or number == self.tables[-1].rows[-1][0] + 1
                    or any(map(is_measure, cells))
                )
            ):
                self.left_out.append(number)
        self._waiting = []


def _label_classes(cells: list[str], above: list[list[str]]) -> list[str] | None:
    """A header's row such as "SDR, 11, 17", or ", 11, 17" under "SDR", with each number named."""
    if cells[0][:1].isdigit():
        return None
    first, *others = filter(None, cells)
    caption = (
        first if not is_number(first) else "" if cells[0] or not above else " ".join(above[0][1:])
    )
    numbers = others if caption == first else [first, *others]
    word = _CLASS_WORD.search(caption)
    if not word or len(numbers) < 2 or SERIES.search(caption) or not all(map(is_number, numbers)):
        return None
    if caption != first and any(
        above[0][place : place + 1] not in ([], [""])
        for place in range(cells.index(first) + 1, len(cells))
    ):
        return None
    unit = next((unit for unit in find_units(caption) if unit in ("bar", "psi", "kgf", "mpa")), "")
    if not (unit or word[1]) or (caption == first and re.search(r"\d", first.replace("cm2", ""))):
        return None
    return [
        (f"{cell} {unit}" if unit else f"{word[1]} {cell}") if is_number(cell) else ""
        for cell in cells
    ]


def _make_plain_tables(tab: Tab, chosen: Mapping[str, str]) -> list[Table]:
    """For a sheet where no header names a measure: columns chosen by number, or descriptions."""
    places = [
        int(key) - 1
        for key, role in chosen.items()
        if re.fullmatch("[0-9]{1,3}", key) and role in MEASURES
    ]
    is_narrow = len(tab.rows[-1][1]) == 1
    for start, (_, cells) in enumerate(tab.rows[:_LONGEST_PREAMBLE]):  # noqa: B007
        described = [place for place, cell in enumerate(cells) if names_a_pipe(cell)]
        has_measure = any(is_measure("".join(cells[place : place + 1])) for place in places)
        if has_measure or (described and not places and (is_narrow or not _is_heading(cells))):
            break
    else:
        return []
    above = tab.rows[:start]
    wide = [place for place, (_, line) in enumerate(above) if not _is_heading(line)]
    width = max(len(line) for _, line in tab.rows[start : start + _ROWS_SAMPLED])
    header = [*(above[wide[-1]][1] if wide else []), *[""] * width][:width]
    named = chosen if places else {str(described[0] + 1): "name", **chosen}
    columns = [
        replace(column, header=column.header or str(column.place + 1))
        for column in apply_chosen(read_columns([header]), [header], named)
    ]
    first = wide[-1] + 1 if wide else start
    remarks = [" ".join(line) for _, line in above[:first] if _is_heading(line)]
    titles = list(filter(_is_title, remarks))
    tables = [Table(columns, "", remarks, titles=titles, parent=" ".join(titles))]
    for number, cells in tab.rows[first:]:
        if _is_heading(cells) and not is_narrow and not names_a_pipe(" ".join(cells)):
            last = tables[-1]
            above_it = [] if last.rows else [last.section]
            parent = _find_parent(above_it, last)
            tables.append(Table(columns, "".join(cells), remarks, parent=parent))
        else:
            tables[-1].rows.append((number, cells))
    return [table for table in tables if table.rows]


def _is_heading(cells: list[str]) -> bool:
    return sum(map(bool, cells)) == 1


def _may_be_a_pipe(cells: list[str]) -> bool:
    """Whether a row has a name, and then a figure with a decimal sign or a unit."""
    figures = (cell for cell in cells[1:] if is_measure(cell))
    return bool(cells[0]) and any(re.search(r"\d[.,]\d|mm", cell) for cell in figures)


def _is_a_size(cells: list[str], chosen: Mapping[str, str]) -> bool:
    """A row with no number where one belongs: a size that is not made, or a slip to report."""
    filled = [cell for cell in cells if cell]
    sized = parse_trade_size(filled[0]) is not None or (
        len(filled) > 1 and any(map(is_number, filled))
    )
    return sized and not _names_a_measure(cells, chosen)


def _names_a_measure(cells: list[str], chosen: Mapping[str, str]) -> bool:
    return any(
        (simplify_header(cell) in chosen and not is_number(cell))
        or (
            len(cell) < 60
            and find_role(cell) in _SIZED
            and not any(map(str.isdigit, SERIES.sub("", cell)))
        )
        for cell in cells
        if cell
    )


def _start_table(
    lines: list[list[str]],
    before: Table | None,
    remarks: list[str],
    chosen: Mapping[str, str],
    first_row: list[str],
) -> Table | None:
    """The table that these lines introduce: by a header, or by naming the next schedule.

    In `first_row`, a column with no header may be chosen by number.
    """
    wide = [sum(map(bool, line)) > 1 for line in lines]
    naming = [
        n
        for n, line in enumerate(lines)
        if (wide[n] or n == len(lines) - 1) and _names_a_measure(line, chosen)
    ]
    naming = [n for n in naming if wide[n] or before is None]
    header = [len(lines) - 1] if _is_unknown_header(lines[-1], first_row) else []
    if naming:
        first = naming[-1]
        while first > max(0, naming[-1] - 2) and _is_upper_header(lines[first - 1], lines[first]):
            first -= 1
        header = [
            n for n in range(first, len(lines)) if n <= naming[-1] or wide[n] or not lines[n][0]
        ][:5]
        header = [
            n
            for n in header
            if n <= naming[-1]
            or not (parse_trade_size(lines[n][0]) or _heads_rows(lines[n], lines[naming[-1]]))
        ]
    texts = [" ".join(filter(None, line)) for n, line in enumerate(lines) if n not in header]
    titles = list(filter(_is_title, texts))
    section = titles[-1] if titles else ""
    over = texts[: texts.index(section)] if section else []
    parent = _find_parent(over, before) if before else " ".join(titles[:-1])
    if not header:
        # Under a heading that we do not know, other walls must not take the class of the last.
        if before and not (section or wide[-1]):
            clashes = before.section and before.clashes(first_row)
            section = texts[-1] if clashes or _changes_material(texts[-1], before) else ""
        if not (before and section):
            return None
        return Table(before.columns, section, remarks, parent=parent)
    remarks += texts[: _LONGEST_PREAMBLE - len(remarks)]
    width = max(
        (number for number in range(len(first_row) + 1) if str(number) in chosen), default=0
    )
    rows = [[*lines[n], *[""] * (width - len(lines[n]))] for n in header]
    columns = apply_chosen(read_columns(rows), rows, chosen)
    return Table(columns, section, remarks, titles=() if before else titles, parent=parent)


def _changes_material(line: str, before: Table) -> bool:
    """Whether a line heads other pipes, though it is long or their material is unknown to us."""
    own, last = find_materials(line), find_materials(before.section or before.parent)
    is_other = (own and last and own.isdisjoint(last)) or _OTHER_MATERIAL.search(line)
    return bool(is_other) and line[0] not in "*("


def _find_parent(lines: list[str], before: Table) -> str:
    """The heading over a section: among the `lines` just above it, or else that of the last one."""
    named = [line for line in lines if find_materials(line) and _is_title(line)]
    unknown = [line for line in lines if _PLAIN_HEADING.fullmatch(line) and not _is_note(line)]
    if named or unknown:
        return (named or unknown)[-1]
    return "" if find_materials(before.section) else before.parent


def _is_note(line: str) -> bool:
    return find_role(line) in ("price", "other")


def _is_unknown_header(line: list[str], below: list[str]) -> bool:
    """Whether a line that names no measure still heads a table, as a letterhead's does not."""
    words = [cell for cell in line if cell]
    is_over_each = all(any(line[place : place + 1]) for place, cell in enumerate(below) if cell)
    if len(words) < 2 or not is_over_each or any(map(is_measure, words)):
        return False
    is_telling = any(find_role(cell) == "price" or find_units(cell) for cell in words)
    return sum(map(is_measure, below[1:])) >= (1 if is_telling else 2)


def _is_title(text: str) -> bool:
    is_telling = SERIES.search(text) or find_materials(text) or names_a_fitting(text)
    return len(text) < 80 and text[0] not in "*(" and bool(is_telling or _is_a_class(text))


def _is_a_class(text: str) -> bool:
    """Whether a line is just a pressure, such as "16 bar" or "60 mca"."""
    return is_number(text) and find_class(text) is not None


def _heads_rows(line: list[str], header: list[str]) -> bool:
    """A title alone under the descriptions names the rows below. Under a measure, its column."""
    above = (role for cell, role in zip(line, map(find_role, header), strict=False) if cell)
    return _is_heading(line) and next(above, "") in ("code", "name") and _is_title("".join(line))


def _is_upper_header(line: list[str], below: list[str]) -> bool:
    """Labels over groups of columns, as against a title that happens to hold a comma."""
    labels = [cell for cell in line[1:] if cell]
    is_spread = not all(line[: len(below)]) or not all(below) or len(line) < len(below)
    tells = any(SERIES.search(cell) or find_role(cell) in _SIZED for cell in labels)
    roles = [role for cell in below if (role := find_role(cell)) in MEASURES]
    repeats = len(roles) > len(set(roles))
    starts_well = not line[0] or (find_role(line[0]) in (*_SIZED, "name") and len(line[0]) < 30)
    # A workbook's cell that is merged over both rows stands in each.
    is_merged = any(cell and cell == under for cell, under in zip(line, below, strict=False))
    is_begun = starts_well or repeats or is_merged
    return bool(labels) and is_begun and (tells or (repeats and is_spread))


def apply_chosen(
    columns: list[Column], header: list[list[str]], chosen: Mapping[str, str]
) -> list[Column]:
    """The user's word beats a header's, and no other column keeps a role that the user gave."""
    roles = []
    for column in columns:
        cells = ("".join(line[column.place : column.place + 1]) for line in header)
        keys = (simplify_header(column.header), str(column.place + 1), *map(simplify_header, cells))
        roles.append(next((chosen[key] for key in keys if key in chosen), None))
    applied = []
    for column, role in zip(columns, roles, strict=True):
        if role:
            name = column.header or str(column.place + 1)
            if (role == "pressure") != (column.role == "pressure"):
                column = replace(column, unit=find_column_unit([column.header], role))
            column = replace(column, header=name, role=role, is_chosen=True)
        elif column.role in roles or (column.role == "nominal" and "name" in roles):
            column = replace(column, role="other")
        applied.append(column)
    return applied
