"""A large page tiled over ordinary sheets, with overlaps and marks to join them by."""

from itertools import pairwise, product
from math import ceil
from typing import NamedTuple

from nomoengine.findings import Refusal
from nomoengine.geometry.plane import Box, Point
from nomopages.layout.blocks import paragraph
from nomopages.layout.page_rules import measure_extent
from nomopages.layout.sheet import MARGIN
from nomopages.scene import PEN, Circle, Group, Item, Line, Mark, Page, Text, flatten, magnify
from nomopages.text.phrase import _
from nomopages.text.typesetter import SMALLEST_SIZE, Typesetter

OVERLAP = 14.0
_CAPTION, _MOST_SHEETS = 9.0, 100
_MOST_SHRINKING = 0.87
"""A poster may be this much smaller than was asked for, if that saves sheets."""


class Tiling(NamedTuple):
    """`paper` may be turned on its side. `share` is of the size that was asked for."""

    paper: Point
    columns: int
    rows: int
    share: float


def _find_window(paper: Point, ts: Typesetter) -> Box:
    return Box(MARGIN, MARGIN + _CAPTION * len(ts.languages), paper[0] - MARGIN, paper[1] - MARGIN)


def plan_tiles(printed: Point, paper: Point, ts: Typesetter) -> Tiling:
    """The fewest sheets for ink of this size, and of those the largest poster."""
    tilings = []
    for turned in (paper, (paper[1], paper[0])):
        window = _find_window(turned, ts)
        steps = window.width - OVERLAP, window.height - OVERLAP
        counts = [
            max(1, ceil((size * _MOST_SHRINKING - OVERLAP) / step))
            for size, step in zip(printed, steps, strict=True)
        ]
        shares = [
            (count * step + OVERLAP) / size
            for count, step, size in zip(counts, steps, printed, strict=True)
        ]
        tilings.append(Tiling(turned, counts[0], counts[1], min(1.0, *shares)))
    best = min(tilings, key=lambda one: (one.columns * one.rows, -one.share))
    if best.columns * best.rows > _MOST_SHEETS:
        raise Refusal("poster-too-large", field="poster", limit=_MOST_SHEETS)
    return best


def tile_poster(page: Page, paper: Point, ts: Typesetter) -> tuple[list[Page], Tiling]:
    """Row by row from the top left. A sheet that would hold nothing is left out."""
    ink = _enclose_ink(page, ts)
    tiling = paper, columns, rows, share = plan_tiles((ink.width, ink.height), paper, ts)
    page, window = magnify(page, share), _find_window(paper, ts)
    printed = Box(*(edge * share for edge in ink))
    step_x, step_y = window.width - OVERLAP, window.height - OVERLAP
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
    crosses = [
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
        shown = [mark for mark in marks if _shows_in(mark, seen, ts)]
        if not shown:
            continue
        caption = _(
            "Row {row}, column {column}. Cut along the top and left lines. "
            "Lay it over its neighbours so that the crosses meet.",
            row=str(row + 1),
            column=str(column + 1),
        )
        (laid,) = paragraph(caption, SMALLEST_SIZE / ts.scale)(window.width, ts)
        items = (
            Group(
                (*shown, *(mark for mark in crosses if _shows_in(mark, seen, ts))), offset=offset
            ),
            *_draw_mask(window, paper),
            *laid.at(window.left, window.bottom - 1.5),
        )
        sheets.append(Page(paper, items))
    return sheets, tiling


def _enclose_ink(page: Page, ts: Typesetter) -> Box:
    boxes = [measure_extent(mark, ts) for mark in flatten(page.items)]
    return Box.enclose(
        [corner for box in boxes for corner in ((box.left, box.bottom), (box.right, box.top))]
    ).grow(2)


def _shows_in(mark: Mark, seen: Box, ts: Typesetter) -> bool:
    if isinstance(mark, Line) and not mark.closed:
        return any(seen.grow(mark.width).find_crossing(*ends) for ends in pairwise(mark.points))
    return measure_extent(mark, ts).overlaps(seen)


def _draw_cross(x: float, y: float) -> list[Mark]:
    return [
        Line(((x - 3, y - 3), (x + 3, y + 3))),
        Line(((x - 3, y + 3), (x + 3, y - 3))),
        Circle((x, y), 1.6),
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
            PEN,
            (2, 2),
        ),
    ]
