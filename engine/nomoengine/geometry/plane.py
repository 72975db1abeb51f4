"""Points and boxes, in millimetres from the page's bottom left corner."""

from collections.abc import Sequence
from math import cos, radians, sin
from typing import NamedTuple

Point = tuple[float, float]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def enclose(points: Sequence[Point]) -> "Box":
        (left, bottom), (right, top) = points[0], points[0]
        for x, y in points:  # A page calls this for every tick, and `min` and `max` are slower.
            if x < left:
                left = x
            elif x > right:
                right = x
            if y < bottom:
                bottom = y
            elif y > top:
                top = y
        return Box(left, bottom, right, top)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[Point, ...]:
        """The four corners, anticlockwise from the bottom left."""
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    def grow(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def shift(self, dx: float, dy: float) -> "Box":
        return Box(self.left + dx, self.bottom + dy, self.right + dx, self.top + dy)

    def widen(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom, self.right + margin, self.top)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )

    def contains(self, other: "Box") -> bool:
        return (
            self.left <= other.left
            and self.bottom <= other.bottom
            and other.right <= self.right
            and other.top <= self.top
        )

    def find_crossing(self, start: Point, end: Point) -> tuple[float, float] | None:
        """Return where a segment enters and leaves this box, as fractions of its length. None if
        it does not pass through the inside."""
        enter, leave = 0.0, 1.0
        for origin, change, low, high in (
            (start[0], end[0] - start[0], self.left, self.right),
            (start[1], end[1] - start[1], self.bottom, self.top),
        ):
            if change == 0:
                if not low < origin < high:
                    return None
                continue
            first, second = (low - origin) / change, (high - origin) / change
            enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
        return (enter, leave) if enter < leave else None


def interpolate(start: Point, end: Point, fraction: float) -> Point:
    return start[0] + (end[0] - start[0]) * fraction, start[1] + (end[1] - start[1]) * fraction


def turn_point(point: Point, pivot: Point, degrees: float) -> Point:
    """Turn a point anticlockwise about `pivot`."""
    x, y, angle = point[0] - pivot[0], point[1] - pivot[1], radians(degrees)
    return pivot[0] + x * cos(angle) - y * sin(angle), pivot[1] + x * sin(angle) + y * cos(angle)
