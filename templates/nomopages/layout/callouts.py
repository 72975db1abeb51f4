"""Labelling a drawing's parts with leader lines, from rows of names above and below it."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from nomoengine.geometry.plane import Point
from nomoengine.scales.labels import break_around, spread_out
from nomopages.layout.blocks import Laid, paragraph
from nomopages.scene import FIGURE, PEN, Circle, Group, Item, Line, Text, flatten
from nomopages.text.phrase import Words
from nomopages.text.typesetter import Typesetter

_SIZE, _GAP_MM, _NECK_MM = 9.0, 3.0, 3.0


class Callout(NamedTuple):
    name: Words
    at: Point
    is_bold: bool = False


def add_callouts(
    drawing: Group, size: Point, above: Sequence[Callout], below: Sequence[Callout], ts: Typesetter
) -> Laid:
    """Label a drawing's parts with names in rows above and below it, joined to them by lines."""
    width, height = size
    items: list[Item] = [drawing]
    leaders: list[tuple[Point, Point]] = []
    top, bottom = height, 0.0
    for callouts, is_above in ((above, True), (below, False)):
        edge = height + _NECK_MM if is_above else -_NECK_MM
        for callout, name, centre, room in _spread_names(callouts, width, ts):
            name_top = edge + name.height if is_above else edge
            items += name.at(centre - room / 2, name_top)
            items.append(Circle(callout.at, 0.55, 0, "black"))
            leaders.append(((centre, edge + (-0.5 if is_above else 0.8)), callout.at))
            top, bottom = max(top, name_top), min(bottom, name_top - name.height)
    words = [ts.measure_box(mark).grow(0.3) for mark in flatten(items) if isinstance(mark, Text)]
    items += [Line(piece, PEN) for ends in leaders for piece in break_around(*ends, words)]
    return Laid(top - bottom, (Group(tuple(items), FIGURE, (0, -top)),), 2.0)


def _spread_names(
    callouts: Sequence[Callout], width: float, ts: Typesetter
) -> list[tuple[Callout, Laid, float, float]]:
    """Lay out a drawing's labels in a row, without overlap. Return each callout with its
    laid-out text, the x of its centre, and the width to which it was wrapped."""
    if not callouts:
        return []
    ordered = sorted(callouts, key=lambda one: one.at[0])
    room = max(width / len(callouts) - _GAP_MM, 5)
    rooms = [max(room, _measure_longest_word(one, width, ts)) for one in ordered]
    names = [
        paragraph(one.name, _SIZE, align="centre", bold=one.is_bold)(own, ts)[0]
        for one, own in zip(ordered, rooms, strict=True)
    ]
    lines = ([mark for mark in flatten(name.items) if isinstance(mark, Text)] for name in names)
    sizes = [_GAP_MM + max(map(ts.measure_width, own)) for own in lines]
    centres = spread_out([one.at[0] for one in ordered], sizes, 0, width)
    return list(zip(ordered, names, centres, rooms, strict=True))


def _measure_longest_word(callout: Callout, width: float, ts: Typesetter) -> float:
    """Return the mm that a label needs so that none of its words is broken, in a drawing `width`
    mm wide."""
    laid = paragraph(callout.name, _SIZE, bold=callout.is_bold)(width, ts)[0]
    texts = (mark for mark in flatten(laid.items) if isinstance(mark, Text))
    words = (replace(text, text=word) for text in texts for word in text.text.split())
    return max(map(ts.measure_width, words), default=0) + 0.01
