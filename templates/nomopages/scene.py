"""What a page holds. One scene feeds every renderer, so the formats cannot disagree.

Lengths are millimetres from the page's bottom left corner; text sizes are points.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from nomoengine.plane import Point

Anchor = Literal["left", "centre", "right"]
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
class Text:
    """One line of finished text, in logical order. `at` is on the baseline."""

    text: str
    at: Point
    size: float = 9.0
    anchor: Anchor = "left"
    bold: bool = False
    italic: bool = False
    rtl: bool = False
    angle: float = 0.0


@dataclass(frozen=True, slots=True)
class Group:
    """Items that belong together. `role` lets checks and scripts find them."""

    items: tuple["Item", ...]
    role: str = ""


Mark: TypeAlias = Line | Circle | Text
Item: TypeAlias = Mark | Group


@dataclass(frozen=True)
class Page:
    size: Point
    items: tuple[Item, ...]
    bookmark: str = ""
    part: str = ""


def flattened(items: Iterable[Item]) -> Iterator[Mark]:
    for item in items:
        if isinstance(item, Group):
            yield from flattened(item.items)
        else:
            yield item


def moved(item: Item, dx: float, dy: float) -> Item:
    match item:
        case Line():
            points = tuple((x + dx, y + dy) for x, y in item.points)
            return Line(points, item.width, item.dash, item.closed, item.fill)
        case Circle():
            return replace(item, centre=(item.centre[0] + dx, item.centre[1] + dy))
        case Text():
            return replace(item, at=(item.at[0] + dx, item.at[1] + dy))
        case Group():
            return Group(tuple(moved(inner, dx, dy) for inner in item.items), item.role)
