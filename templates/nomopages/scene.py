"""What a page holds. One scene feeds every renderer, so the formats cannot disagree.

Lengths are millimetres from the page's bottom left corner; text sizes are points.
Marks are msgspec structs, which are several times quicker to make than frozen dataclasses.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from nomoengine.geometry.plane import Point

Anchor = Literal["left", "centre", "right"]
MM_PER_POINT = 25.4 / 72
Fill = Literal["black", "white"] | None


class Line(Struct, frozen=True):
    """A polyline, or with `closed` a polygon. A width of 0 draws the fill alone."""

    points: tuple[Point, ...]
    width: float = 0.25
    dash: tuple[float, ...] = ()
    closed: bool = False
    fill: Fill = None


class Circle(Struct, frozen=True):
    centre: Point
    radius: float
    width: float = 0.25
    fill: Fill = None


class Outline(Struct, frozen=True):
    """Filled shapes with holes: the glyphs of a typeset formula, whose source is `text`."""

    contours: tuple[tuple[Point, ...], ...]
    text: str
    smallest_size: float


class Text(Struct, frozen=True):
    """One line of finished text, in logical order. `at` is on the baseline."""

    text: str
    at: Point
    size: float = 9.0
    anchor: Anchor = "left"
    bold: bool = False
    italic: bool = False
    rtl: bool = False


class Group(Struct, frozen=True):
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


def walk(
    items: Iterable[Item], dx: float = 0.0, dy: float = 0.0
) -> Iterator[tuple[Mark, float, float]]:
    """Every mark, with how far its groups move it."""
    for item in items:
        if isinstance(item, Group):
            yield from walk(item.items, dx + item.offset[0], dy + item.offset[1])
        else:
            yield item, dx, dy


def flatten(items: Iterable[Item]) -> Iterator[Mark]:
    """Every mark, at its place on the page."""
    return (_move(mark, dx, dy) if dx or dy else mark for mark, dx, dy in walk(items))


def change_text(item: Item, change: Callable[[str], str]) -> Item:
    if isinstance(item, Group):
        inner = [part if type(part) is Line else change_text(part, change) for part in item.items]
        return Group(tuple(inner), item.role, item.offset)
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
            contours = tuple(
                tuple((x + dx, y + dy) for x, y in contour) for contour in item.contours
            )
            return replace(item, contours=contours)
        case Text():
            at = item.at[0] + dx, item.at[1] + dy
            return Text(item.text, at, item.size, item.anchor, item.bold, item.italic, item.rtl)
