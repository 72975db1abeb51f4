"""What a page holds. One scene feeds every renderer, so the formats cannot disagree.

Lengths are millimetres from the page's bottom left corner; text sizes are points.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from nomoengine.geometry.plane import Point

Anchor = Literal["left", "centre", "right"]
MM_PER_POINT = 25.4 / 72
Fill = Literal["black", "white"] | None


@dataclass(frozen=True, slots=True)
class Line:
    """A polyline, or with `closed` a polygon. A width of 0 draws the fill alone."""

    points: tuple[Point, ...]
    width: float = 0.25
    dash: tuple[float, ...] = ()
    closed: bool = False
    fill: Fill = None


@dataclass(frozen=True, slots=True)
class Circle:
    centre: Point
    radius: float
    width: float = 0.25
    fill: Fill = None


@dataclass(frozen=True, slots=True)
class Outline:
    """Filled shapes with holes: the glyphs of a typeset formula, whose source is `text`."""

    contours: tuple[tuple[Point, ...], ...]
    text: str
    smallest_size: float


@dataclass(frozen=True, slots=True)
class Text:
    """One line of finished text, in logical order. `at` is on the baseline."""

    text: str
    at: Point
    size: float = 9.0
    anchor: Anchor = "left"
    bold: bool = False
    italic: bool = False
    rtl: bool = False


@dataclass(frozen=True, slots=True)
class Group:
    """Items that belong together. `role` lets checks and scripts find them."""

    items: tuple["Item", ...]
    role: str = ""
    offset: Point = (0.0, 0.0)


Mark: TypeAlias = Line | Circle | Outline | Text
Item: TypeAlias = Mark | Group


@dataclass(frozen=True)
class Page:
    size: Point
    items: tuple[Item, ...]
    bookmark: str = ""
    part: str = ""


def flatten(items: Iterable[Item], dx: float = 0.0, dy: float = 0.0) -> Iterator[Mark]:
    """Every mark, at its place on the page."""
    for item in items:
        if isinstance(item, Group):
            yield from flatten(item.items, dx + item.offset[0], dy + item.offset[1])
        else:
            yield _move(item, dx, dy) if dx or dy else item


def change_text(item: Item, change: Callable[[str], str]) -> Item:
    if isinstance(item, Group):
        return Group(tuple(change_text(one, change) for one in item.items), item.role, item.offset)
    if isinstance(item, Text) and (changed := change(item.text)) != item.text:
        return replace(item, text=changed)
    return item


def _move(item: Mark, dx: float, dy: float) -> Mark:
    match item:
        case Line():
            points = tuple((x + dx, y + dy) for x, y in item.points)
            return Line(points, item.width, item.dash, item.closed, item.fill)
        case Circle():
            return replace(item, centre=(item.centre[0] + dx, item.centre[1] + dy))
        case Outline():
            contours = tuple(tuple((x + dx, y + dy) for x, y in one) for one in item.contours)
            return replace(item, contours=contours)
        case Text():
            at = item.at[0] + dx, item.at[1] + dy
            return Text(item.text, at, item.size, item.anchor, item.bold, item.italic, item.rtl)
