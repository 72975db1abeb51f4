"""A table of a pipe list, and the user's choices of its columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from nomograms.files.numbers import is_number
from nomograms.files.tab import Row, get_cell_at
from nomograms.pipes.dates import find_lost_fraction
from nomograms.pipes.headers import (
    MEASURES,
    SERIES,
    SIZE_ROLES,
    Column,
    find_column_unit,
    find_role,
    simplify_header,
)
from nomograms.pipes.lists.cells import is_measure

LONGEST_PREAMBLE = 200
ROWS_SAMPLED = 500


@dataclass
class Table:
    """The rows of a sheet that share one header and one section heading."""

    columns: list[Column]
    section: str
    """The heading above the rows, which names their schedule."""
    remarks: list[str]
    """The sheet's lines of text that are neither headers nor rows."""
    rows: list[Row] = field(default_factory=list)
    titles: Sequence[str] = ()
    """The titles at the top of the sheet. Only the sheet's first table has any."""
    parent: str = ""
    """The headings above the section heading, which may name the material."""

    def __post_init__(self) -> None:
        for roles in (MEASURES, SIZE_ROLES):
            self.measured = [
                column.place
                for column in self.columns
                if column.role in roles or (column.series and not column.role)
            ]
            if self.measured:
                break

    def has_numbers(self, cells: list[str]) -> bool:
        """Whether a row has a number in a column of measures.

        An uncalculated or failed formula counts as a number, and so does a size turned into a date.
        """
        if not self.measured:  # Its header is not understood, so any column may hold them.
            return any(map(is_measure, cells[1:])) and not names_a_measure(cells, {})
        for place in self.measured:
            cell = get_cell_at(cells, place)
            if is_measure(cell) or cell.startswith(("=", "#")) or find_lost_fraction(cell):
                return True
        return False

    def clashes(self, cells: list[str]) -> bool:
        """Whether a row has the first measure of an earlier one, but differs in another."""
        own, *earlier = (
            [get_cell_at(row, place) for place in self.measured]
            for row in (cells, *(row for _, row in self.rows[:ROWS_SAMPLED]))
        )
        return any(other[:1] == own[:1] and other != own for other in earlier)

    def sample(self, column: Column) -> list[str]:
        """Return a column's first cells, which are enough to judge it by."""
        return [get_cell_at(cells, column.place) for _, cells in self.rows[:ROWS_SAMPLED]]


def names_a_measure(cells: list[str], chosen: Mapping[str, str]) -> bool:
    """Whether any cell is the header of a size or a measure, or one that the user chose."""
    for cell in filter(None, cells):
        if simplify_header(cell) in chosen and not is_number(cell):
            return True
        is_size = len(cell) < 60 and find_role(cell) in SIZE_ROLES
        if is_size and not any(map(str.isdigit, SERIES.sub("", cell))):
            return True
    return False


def apply_chosen(
    columns: list[Column], header: list[list[str]], chosen: Mapping[str, str]
) -> list[Column]:
    """Give columns the roles that the user chose, and take those roles from any other column."""
    roles = []
    for column in columns:
        cells = (get_cell_at(line, column.place) for line in header)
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
