"""What a user may say about a pipe list."""

from dataclasses import dataclass

from nomoengine.findings import Refusal, unknown
from nomograms.pipes.schedule import Material

UNUSED = "other"
"""The role of a column that is not to be read."""


@dataclass(frozen=True)
class ListOptions:
    """`schedule` and `sizes` are as typed, since their meaning depends on the list."""

    schedule: str | None = None
    columns: tuple[tuple[str, str], ...] = ()
    """Each role, with the header of its column."""
    unit: str | None = None
    material: Material | None = None
    sizes: str | None = None
    skip_bad_rows: bool = False
    decimal: str | None = None
    guess: bool = False
    """Whether a question gets its first reading, with a warning."""


def parse_column(text: str) -> tuple[str, str]:
    """From "bore=Inside diameter", the role and the header."""
    from nomograms.pipes.headers import ROLES

    role, _, header = (part.strip() for part in text.partition("="))
    if not header:
        raise Refusal("pipe-column-unreadable", field="pipe_columns", text=text)
    if role.lower() not in (*ROLES, UNUSED):
        raise unknown("column role", role, (*ROLES, UNUSED), field="pipe_columns")
    return role.lower(), header


def parse_list_unit(text: str) -> str:
    from nomograms.pipes.headers import LENGTH_UNITS, find_units

    units = find_units(text)
    if len(units) != 1 or units[0] not in LENGTH_UNITS:
        raise unknown("pipe unit", text, LENGTH_UNITS, field="pipe_unit")
    return units[0]
