"""Where an example's arrowhead stands: close to its value, and clear of other numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import cos, dist, radians, sin

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.plane import Box, Point
from nomoengine.geometry.polyline import space_out
from nomoengine.geometry.scale import cross
from nomopages.chart.drawing import Drawing
from nomopages.chart.graduation import DrawnScale, DrawnTick, to_point
from nomopages.chart.signs import draw_pointer
from nomopages.scene import Line, flatten

POINTER = "pointer"
"""A role, by which checks find these."""
FARTHEST_TIP_MM = 2.0
"""From an arrowhead's tip to its value, by the print standard."""
_STAND_OFFS_MM = (0.45, 0.9, 1.4, 1.9)
"""The first just clears the scale's line, and the last clears all but the numbered ticks."""
_TILTS = (20, -20, 35, -35, 45, -45)
"""Degrees from square to the scale. At more, an arrowhead would lie along the line."""
_LEAST_SQUARENESS = 0.7
"""The cosine of the steepest tilt."""
_NEIGHBOURHOOD_MM = 12.0
"""Nothing farther from the value can touch its arrowhead, or be read with it."""
_SAME_PLACE_MM, _OWN_TICK_MM = 0.3, 1.7
"""A tick this near the value is its own. An arrowhead may cap it, if so much of it still shows."""
_BESIDE_MM = 2.0
"""A number this near an arrowhead is read as the one that it marks."""
_TOUCHING_MM = 0.6
"""From an arrowhead's outline to a number. Any nearer, and a dark copy joins them."""
_CLEAR_MM, _PUSHES_MM = 0.9, (0.5, 1.0, 1.5, 2.0, 2.5)
"""The gap that is sought there; and how far out a number may move to leave it."""

# What makes one place worse than another. A millimetre of stand-off costs 1.
_OFF_LINE_COST, _TILT_COST, _TICKED_SIDE_COST = 0.6, 5.0, 1.0
_PUSH_COST, _INK_COST, _NEAR_NUMBER_COST, _CLOSE_COST = 1.0, 1.5, 3.0, 4.0
_ASIDE_COST = 4.0
"""For each millimetre that a tilted arrowhead's tip, among ticks, is from level with its value."""
_FAULT_COST = 100.0
"""For each breach of the print standard. The least bad place is used, and `check` reports it."""


@dataclass(frozen=True)
class _Stance:
    """A place for an arrowhead. `pushes` move numbers outwards along their ticks, to make room."""

    cost: float
    pointer: Line
    pushes: Sequence[tuple[DrawnTick, float]]


def hides_ticks(pointer: Line, value: Point, scales: Sequence[DrawnScale]) -> bool:
    """Whether an arrowhead for the value at this point covers a part of a tick that is read."""
    return _covers(pointer, _list_tick_points(scales, value))


def touches_number(pointer: Line, scales: Sequence[DrawnScale]) -> bool:
    outline, ticks = _trace_outline(pointer), _list_ticks_near(scales, pointer.points[0])
    return any(tick.box and _measure_gap(outline, tick.box) < _TOUCHING_MM for _, tick in ticks)


def find_other_number(
    pointer: Line, name: str, value: Point, scales: Sequence[DrawnScale]
) -> str | None:
    """A number beside an arrowhead that could be taken for the value of `name` at this point.

    That is another scale's number, or one that the arrowhead is more level with than its value.
    """
    outline, middle = _trace_outline(pointer), np.mean(pointer.points, axis=0)
    for scale, tick in _list_ticks_near(scales, value):
        if tick.box is None or _measure_gap(outline, tick.box) > _BESIDE_MM:
            continue
        to_value, to_number = np.abs(cross(middle - [value, tick.at], tick.outwards))
        is_own = dist(tick.at, value) < _SAME_PLACE_MM or to_value < to_number
        if scale.variable != name or not is_own:
            return tick.label
    return None


def find_square(drawing: Drawing, name: str, point: Point) -> Array:
    """A unit vector square to the scale of `name` at a point on it, towards either side."""
    paths = [np.array(scale.path) for scale in drawing.scales if scale.variable == name]
    starts = np.vstack([path[:-1] for path in paths])
    runs = np.vstack([np.diff(path, axis=0) for path in paths])
    shares = ((point - starts) * runs).sum(axis=1) / ((runs**2).sum(axis=1) + 1e-12)
    feet = starts + np.clip(shares, 0, 1)[:, None] * runs
    run, rise = runs[np.hypot(*(feet - point).T).argmin()]
    return np.asarray(np.array([rise, -run]) / np.hypot(run, rise))


def list_graduated(drawing: Drawing, point: Point, side: Array) -> set[str]:
    """The variables that have ticks on one side of the line through a point."""
    return {
        scale.variable
        for scale, tick in _list_ticks_near(drawing.scales, point)
        if tick.outwards @ side > _LEAST_SQUARENESS
        and abs(np.subtract(tick.at, point) @ side) < _SAME_PLACE_MM
    }


class PointerPlacer:
    """Places the arrowheads of a drawing's examples, each clear of those before it."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.pointers: list[Line] = []
        leaders = [item.points for item in flatten(drawing.words) if isinstance(item, Line)]
        paths = [*leaders, *(scale.path for scale in drawing.scales)]
        self._ink = space_out([np.array(path) for path in paths], pitch=0.5)

    def place(self, name: str, value: Point, line: Array, *, is_answer: bool) -> Line:
        """Adds an arrowhead for the value of `name`. `line` is the example's direction there."""
        ticks, best = _list_tick_points(self.drawing.scales, value), None
        for cost, tip, back in sorted(self._list_places(name, value, line), key=lambda one: one[0]):
            if best and best.cost <= cost:
                break
            pointer = draw_pointer(tip, back, is_answer=is_answer)
            hiding = _FAULT_COST if _covers(pointer, ticks) else 0.0
            stance = self._judge(pointer, name, value, cost + hiding)
            if best is None or stance.cost < best.cost:
                best = stance
        assert best
        for tick, distance in best.pushes:
            self.drawing.push_number(tick, distance)
        self.pointers.append(best.pointer)
        self.drawing.obstacles.add_line((*best.pointer.points, best.pointer.points[0]))
        return best.pointer

    def _list_places(
        self, name: str, value: Point, line: Array
    ) -> Iterator[tuple[float, Point, Point]]:
        """Each with its cost where nothing is in the way, its tip, and the way to its base."""
        square = find_square(self.drawing, name, value)
        for side in (square, -square):
            graduated = list_graduated(self.drawing, value, side)
            if graduated and name not in graduated:  # The line is shared, and that is the other's.
                continue
            ways = [(_OFF_LINE_COST + _TILT_COST * abs(sin(radians(tilt))), _turn(side, tilt))
                    for tilt in (0, *_TILTS)]  # fmt: skip
            if abs(line @ side) > _LEAST_SQUARENESS:
                # Among numbers, a slanting arrowhead is no longer level with its value.
                slant = _TILT_COST * abs(float(cross(line, side))) if graduated else 0.0
                ways.append((slant, line * np.sign(line @ side)))
            for cost, back in ways:
                for stand_off in _STAND_OFFS_MM:
                    total = cost + stand_off + (_TICKED_SIDE_COST if graduated else 0)
                    if graduated:
                        total += _ASIDE_COST * stand_off * abs(float(cross(back, side)))
                    yield total, to_point(value + stand_off * back), to_point(back)

    def _judge(self, pointer: Line, name: str, value: Point, cost: float) -> _Stance:
        drawing, outline = self.drawing, _trace_outline(pointer)
        near = Box.enclose(pointer.points).grow(_CLEAR_MM)
        ticks = _list_ticks_near(drawing.scales, value)
        numbers = {tick.box: tick for scale, tick in ticks if scale.variable == name and tick.box}
        pushes = []
        for box in filter(near.overlaps, drawing.obstacles.labels):
            if (gap := _measure_gap(outline, box)) >= _CLEAR_MM:
                continue
            if box in numbers and (distance := self._find_push(numbers[box], outline)):
                pushes.append((numbers[box], distance))
                cost += _PUSH_COST
            else:
                # The box of a heading or a name is looser than a number's.
                least = (
                    _TOUCHING_MM if any(box == one.box for _, one in ticks) else _TOUCHING_MM / 2
                )
                cost += _FAULT_COST if gap < least else _CLOSE_COST
        if not drawing.obstacles.bounds.contains(Box.enclose(pointer.points)):
            cost += _FAULT_COST
        if find_other_number(pointer, name, value, drawing.scales):
            cost += _FAULT_COST
        elif any(
            dist(tick.at, value) > _SAME_PLACE_MM and _measure_gap(outline, box) < _BESIDE_MM / 2
            for box, tick in numbers.items()
        ):
            cost += _NEAR_NUMBER_COST
        if any(_covers(other, outline) for other in self.pointers):
            cost += _FAULT_COST / 2
        if _covers(pointer, self._ink):
            cost += _INK_COST
        return _Stance(cost, pointer, pushes)

    def _find_push(self, tick: DrawnTick, outline: Array) -> float | None:
        """The least distance that takes a number clear of an arrowhead, or at least off it."""
        assert tick.box
        for gap, distance in product((_CLEAR_MM, _TOUCHING_MM), _PUSHES_MM):
            moved = tick.box.shift(*(distance * tick.outwards))
            is_clear = _measure_gap(outline, moved) >= gap
            if is_clear and self.drawing.obstacles.is_free(moved, but=tick.box):
                return distance
        return None


def _turn(vector: Array, degrees: float) -> Array:
    along, across = cos(radians(degrees)), sin(radians(degrees))
    return np.asarray(np.array([[along, -across], [across, along]]) @ vector)


def _list_ticks_near(
    scales: Sequence[DrawnScale], point: Point
) -> list[tuple[DrawnScale, DrawnTick]]:
    return [
        (scale, tick)
        for scale in scales
        for tick in scale.ticks
        if dist(tick.box.centre if tick.box else tick.at, point) < _NEIGHBOURHOOD_MM
    ]


def _list_tick_points(scales: Sequence[DrawnScale], value: Point) -> Array:
    """Points along the part of each nearby tick that is read, which leaves out its foot."""
    points = [np.empty((0, 2))]
    for _scale, tick in _list_ticks_near(scales, value):
        is_own = dist(tick.at, value) < _SAME_PLACE_MM
        length = min(tick.length, _OWN_TICK_MM) if is_own else tick.length
        points.append(tick.at + np.outer([0.4, 0.7, 1.0], length * tick.outwards))
    return np.vstack(points)


def _covers(pointer: Line, points: Array) -> bool:
    corners = np.array(pointer.points)
    edges = np.roll(corners, -1, axis=0) - corners
    near = points[np.hypot(*(points - corners.mean(axis=0)).T) < np.ptp(corners, axis=0).max()]
    inwards = cross(edges, near[:, None] - corners) / np.hypot(*edges.T)
    inwards *= np.sign(cross(edges[0], edges[1]))
    is_inside = (inwards > -pointer.width / 2).all(axis=1)
    # The three edges' margins meet far beyond the sharp tip, where there is no ink.
    ahead = (near - corners[0]) @ (corners[0] - corners.mean(axis=0))
    return bool((is_inside & (ahead < pointer.width)).any())


def _trace_outline(pointer: Line) -> Array:
    corners = np.array(pointer.points)
    return np.asarray(np.linspace(corners, np.roll(corners, -1, axis=0), 12).reshape(-1, 2))


def _measure_gap(outline: Array, box: Box) -> float:
    outside = np.maximum(np.abs(outline - box.centre) - (box.width / 2, box.height / 2), 0)
    return float(np.hypot(*outside.T).min())
