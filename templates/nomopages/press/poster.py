"""A large page tiled over ordinary sheets, with overlaps and marks to join them by."""

from itertools import product
from math import ceil

from nomoengine.findings import Refusal
from nomoengine.geometry.plane import Box, Point
from nomopages.layout.blocks import paragraph
from nomopages.layout.sheet import MARGIN
from nomopages.scene import Circle, Group, Item, Line, Mark, Page, Text, flatten
from nomopages.text.phrase import _
from nomopages.text.typesetter import Typesetter

OVERLAP = 14.0
_CAPTION, _MOST_SHEETS = 9.0, 100


def tile_poster(page: Page, paper: Point, ts: Typesetter) -> list[Page]:
    """Row by row from the top left."""
    window = Box(
        MARGIN, MARGIN + _CAPTION * len(ts.languages), paper[0] - MARGIN, paper[1] - MARGIN
    )
    printed = Box(0, 0, *page.size).grow(1 - MARGIN)
    step_x, step_y = window.width - OVERLAP, window.height - OVERLAP
    columns = ceil((printed.width - OVERLAP) / step_x)
    rows = ceil((printed.height - OVERLAP) / step_y)
    if columns * rows > _MOST_SHEETS:
        raise Refusal("poster-too-large", field="poster", limit=_MOST_SHEETS)
    marks = list(flatten(page.items))
    # The same crosses fall on both sheets of each overlap.
    seams_x = [printed.left + n * step_x + OVERLAP / 2 for n in range(1, columns)]
    seams_y = [printed.top - n * step_y - OVERLAP / 2 for n in range(1, rows)]
    joins = [
        *product(
            seams_x,
            (printed.top - (n + share) * step_y for n in range(rows) for share in (0.15, 0.9)),
        )
    ]
    joins += product(
        (printed.left + (n + share) * step_x for n in range(columns) for share in (0.15, 0.9)),
        seams_y,
    )
    words = [ts.measure_box(mark).grow(3.5) for mark in marks if isinstance(mark, Text)]
    marks += [
        mark
        for x, y in joins
        if not any(box.contains(Box(x, y, x, y)) for box in words)
        for mark in _draw_cross(x, y)
    ]
    sheets = []
    for row, column in product(range(rows), range(columns)):
        offset = (
            window.left - printed.left - column * step_x,
            window.top - printed.top + row * step_y,
        )
        seen = Box(
            window.left - offset[0],
            window.bottom - offset[1],
            window.right - offset[0],
            window.top - offset[1],
        )
        shown = tuple(
            mark
            for mark in marks
            if not isinstance(mark, Text) or ts.measure_box(mark).overlaps(seen)
        )
        caption = _(
            "Row {row}, column {column}. Cut along the top and left lines. "
            "Lay it over its neighbours so that the crosses meet.",
            row=str(row + 1),
            column=str(column + 1),
        )
        (laid,) = paragraph(caption, 7 / ts.scale)(window.width, ts)
        items = (
            Group(shown, offset=offset),
            *_draw_mask(window, paper),
            *laid.at(window.left, window.bottom - 1.5),
        )
        sheets.append(Page(paper, items))
    return sheets


def _draw_cross(x: float, y: float) -> list[Mark]:
    return [
        Line(((x - 3, y - 3), (x + 3, y + 3)), 0.2),
        Line(((x - 3, y + 3), (x + 3, y - 3)), 0.2),
        Circle((x, y), 1.6, 0.2),
    ]


def _draw_mask(window: Box, paper: Point) -> list[Item]:
    """White over all that lies outside the window, then the lines to cut along."""
    width, height = paper
    strips = (
        Box(0, 0, window.left, height),
        Box(window.right, 0, width, height),
        Box(0, 0, width, window.bottom),
        Box(0, window.top, width, height),
    )
    covers = [Line(((a, b), (c, b), (c, d), (a, d)), 0, (), True, "white") for a, b, c, d in strips]
    return [
        *covers,
        Line(
            ((window.left, window.bottom), (window.left, window.top), (window.right, window.top)),
            0.15,
            (2, 2),
        ),
    ]
