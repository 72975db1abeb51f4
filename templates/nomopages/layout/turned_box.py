"""The rectangle around a text that may be turned, for finding what touches it."""

from typing import NamedTuple

from msgspec.structs import replace

from nomoengine.geometry.plane import Box, Point, turn_point
from nomopages.scene import Text
from nomopages.text.typesetter import Typesetter


class TurnedBox(NamedTuple):
    """An upright `box` that is then turned anticlockwise about `pivot`, by `angle` degrees."""

    box: Box
    pivot: Point = (0.0, 0.0)
    angle: float = 0.0

    @staticmethod
    def around(text: Text, ts: Typesetter) -> "TurnedBox":
        upright = replace(text, angle=0.0) if text.angle else text
        return TurnedBox(ts.measure_box(upright), text.at, text.angle)

    @property
    def corners(self) -> list[Point]:
        return [turn_point(corner, self.pivot, self.angle) for corner in self.box.corners]

    def grow(self, margin: float) -> "TurnedBox":
        return self._replace(box=self.box.grow(margin))

    def straighten(self, point: Point) -> Point:
        """Undo the box's rotation on a point, so that it can be compared with the upright `box`."""
        return turn_point(point, self.pivot, -self.angle) if self.angle else point

    def overlaps(self, other: "TurnedBox") -> bool:
        if not (self.angle or other.angle):
            return self.box.overlaps(other.box)
        # Two rectangles are apart only if a side of one of them separates them.
        return all(
            first.box.overlaps(Box.enclose(list(map(first.straighten, second.corners))))
            for first, second in ((self, other), (other, self))
        )

    def find_crossing(self, start: Point, end: Point) -> tuple[float, float] | None:
        """Return where a segment enters and leaves the box, as fractions of its length, or None."""
        return self.box.find_crossing(self.straighten(start), self.straighten(end))
