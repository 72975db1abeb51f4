"""Reading a sample of a column as sizes, to judge what the column holds."""

from nomograms.pipes.headers import LENGTH_UNITS, Column
from nomograms.pipes.lists.cells import read_measure
from nomograms.pipes.lists.tables.table import Table
from nomograms.pipes.size_names import INCHES_OF_DN

_ROUNDED_INCHES_MM = (12, 13, 18, 19, 38, 63, 75)
"""Inch sizes as the trade rounds them to millimetres, besides the standard DN."""


def list_sizes(table: Table, column: Column, usual_unit: str = "") -> list[float]:
    """Read a column's first cells in millimetres, with 0 for any that is not a number."""
    factor = LENGTH_UNITS.get(column.unit) or LENGTH_UNITS.get(usual_unit, 1.0)
    numbers = (read_measure(cell) for cell in table.sample(column))
    return [
        number[0] * LENGTH_UNITS.get(number[1], factor) if number else 0.0 for number in numbers
    ]


def list_shares(table: Table, column: Column, outside: Column) -> list[float]:
    """List a column's first values as shares of the outside diameters beside them."""
    sizes = list_sizes(table, column, outside.unit)
    pairs = zip(sizes, list_sizes(table, outside, column.unit), strict=True)
    return [own / od for own, od in pairs if own > 0 and od > 0]


def holds_nominal_sizes(table: Table, column: Column) -> bool:
    numbers = {number[0] for cell in table.sample(column) if (number := read_measure(cell))}
    return bool(numbers) and numbers <= {*INCHES_OF_DN, *INCHES_OF_DN.values(), *_ROUNDED_INCHES_MM}
