"""Cells that repeat the one above without saying so: ditto marks, and merged cells saved as CSV."""

from collections.abc import Iterator
from itertools import pairwise
from math import isclose

from nomograms.files.tab import Row
from nomograms.pipes.headers import Column
from nomograms.pipes.lists.columns import Layout, list_sizes
from nomograms.pipes.lists.tables import Table

_MERGED_ROLES = ("name", "od", "schedule", "pressure", "sdr", "material")
_DITTOS = {'"', "”", "〃", "''", "do", "do.", "-do-", "ditto", "idem"}
_SAME_SIZE = 0.03
"""How far the outside diameters of one size's classes may differ."""


def fill_repeats(table: Table, layout: Layout, filled: list[int]) -> Iterator[Row]:
    """`filled` receives each row where a blank was filled, which is a guess."""
    merged = [
        column.place
        for role, column in layout.columns.items()
        if role in _MERGED_ROLES and _looks_merged(table, layout, column)
    ]
    cells_used = (cell.lower() for _, cells in table.rows for cell in cells)
    if not merged and _DITTOS.isdisjoint(cells_used):
        yield from table.rows
        return
    above: list[str] = []
    for number, cells in table.rows:
        cells = cells + [""] * (len(above) - len(cells))
        blank = [place for place in merged if place < len(above) and not cells[place]]
        above = [
            above[place]
            if place in blank or (place < len(above) and cell.lower() in _DITTOS)
            else cell
            for place, cell in enumerate(cells)
        ]
        filled += [number] * bool(blank)
        yield number, above


def _looks_merged(table: Table, layout: Layout, column: Column) -> bool:
    """Many blanks, and never the same value twice running."""
    cells = table.sample(column)
    filled = list(filter(None, cells))
    if column.series or not cells[0] or len(filled) > 2 * len(cells) / 3:
        return False
    if column == layout.columns.get("name") and "od" in layout.columns:
        diameters = pairwise(list_sizes(table, layout.columns["od"]))
        return all(
            name or not od or isclose(od, above, rel_tol=_SAME_SIZE)
            for name, (above, od) in zip(cells[1:], diameters, strict=True)
        )
    return all(first != second for first, second in pairwise(filled))
