"""Pictures of a wheel as it looks once it is set, cut from the drawing of its own discs."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import degrees, dist, pi

import numpy as np
from msgspec.structs import replace

from nomoengine.arrays import Values
from nomoengine.geometry.names import ARROW
from nomoengine.geometry.plane import Box
from nomoengine.geometry.scale import Scales
from nomoengine.geometry.steps.turn import TurnStep
from nomopages.chart.signs import draw_pointer
from nomopages.chart.wheel.discs import TOP, Disc
from nomopages.layout.blocks import Block, Laid
from nomopages.layout.page_rules import measure_extent
from nomopages.scene import FIGURE, Group, Line, Mark, flatten, turn_mark
from nomopages.text.typesetter import Typesetter

_WIDEST_MM, _ABOVE_MM, _BELOW_MM = 80.0, 8.5, 14.0
"""A close-up's greatest width, how far it reaches outside the rim, and the least inside it."""
_POINTER_MM = 3.4


def show_close_up(
    discs: Sequence[Disc], step: TurnStep, scales: Scales, along: Values, pair: tuple[str, ...]
) -> Block:
    """Make a true-size picture of one pair of scales where they meet at the distances `along`
    them. The place is turned to the top, and has a pointer over it."""
    turn, base = (
        degrees(float(step.find_turn(pair, scales, along).item())),
        min(pair, key=step.is_on_top),
    )
    place = scales[base].length / 2 if base == ARROW else along[base].item()
    upright = degrees(pi / 2 - float(step.find_angle(scales[base], np.array(place))))
    x, y = step.centre[0], step.centre[1] + dist(step.centre, scales[base].points[0])
    marks = [
        turn_mark(mark, step.centre, upright + (turn if disc.name == TOP else 0))
        for disc in discs
        for mark in flatten(ring for name, ring in disc.rings.items() if name in pair)
    ]

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        half = min(width, _WIDEST_MM) / 2
        # A name under the pointer may run far in along its radius.
        names = (
            measure_extent(mark, ts) for mark in marks if getattr(mark, "anchor", "") == "right"
        )
        ends = [
            box.bottom - 1 for box in names if box.left < x < box.right and box.top > step.centre[1]
        ]
        window = Box(
            x - half, min([y - _BELOW_MM * ts.zoom, *ends]), x + half, y + _ABOVE_MM * ts.zoom
        )
        shown = [piece for mark in marks for piece in _clip(mark, window.grow(-0.5), ts)]
        pointer = draw_pointer((x, window.top), (0, 1), is_answer=True)
        items = (*shown, Line(window.corners, closed=True), pointer)
        picture = Group(items, FIGURE, (width / 2 - x, -window.top - _POINTER_MM))
        return [Laid(window.height + _POINTER_MM, (picture,), 1.5)]

    return lay


def _clip(mark: Mark, window: Box, ts: Typesetter) -> Iterator[Mark]:
    """Yield a mark if it lies in the window, or the parts of an arc that do."""
    if window.contains(measure_extent(mark, ts)):
        yield mark
    elif isinstance(mark, Line) and not mark.closed:
        for is_inside, run in groupby(mark.points, lambda at: window.contains(Box(*at, *at))):
            if len(points := tuple(run)) > 1 and is_inside:
                yield replace(mark, points=points)
