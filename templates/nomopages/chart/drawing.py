"""A nomogram's scales on the page, with their headings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, product

import numpy as np

from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.plane import Box
from nomoengine.geometry.scale import Scale
from nomoengine.scales.labels import Obstacles, break_around
from nomoengine.scales.ticks import Distance
from nomopages.chart.canvas import NECK_MM, Canvas, make_index_look
from nomopages.chart.graduation import DrawnMark, DrawnScale, Graduation, find_normals, to_point
from nomopages.chart.lanes import DrawnLane
from nomopages.chart.lettering import Label
from nomopages.chart.look import LEFT, RIGHT, Face, Look, Side, assign_faces, assign_lanes
from nomopages.chart.steps.painter import GridCurve, Part
from nomopages.chart.steps.registry import make_painter
from nomopages.scene import PEN, Group, Item, Line


@dataclass(frozen=True)
class Drawing:
    """`nomogram` is in page coordinates. `obstacles` grows as more is drawn over it."""

    nomogram: Nomogram
    looks: Mapping[str, Look]
    items: tuple[Item, ...]
    parts: tuple[Part, ...]
    scales: tuple[DrawnScale, ...]
    curves: tuple[GridCurve, ...]
    obstacles: Obstacles


def draw_scales(canvas: Canvas, nomogram: Nomogram) -> Drawing:
    """A nomogram that was laid out for this canvas's space."""
    return _Drafter(canvas, canvas.place(nomogram)).draw()


class _Drafter:
    def __init__(self, canvas: Canvas, nomogram: Nomogram) -> None:
        self.canvas, self.nomogram, self.lettering = canvas, nomogram, canvas.lettering
        self.obstacles = Obstacles(canvas.box)
        self.looks = dict(canvas.looks)
        indexes = [name for name, scale in nomogram.scales.items() if scale.is_index]
        for name in indexes:
            divisions = max(2, round(nomogram.scales[name].length / 10))
            self.looks[name] = make_index_look(name, len(indexes), divisions)
        self.painters = [make_painter(step) for step in nomogram.steps]

    def _arrange(self) -> list[Part]:
        scales = self.nomogram.scales

        across = 1 if self.canvas.sideways else 0
        middle = np.mean([scale.points[:, across].mean() for scale in scales.values()])
        parts = []
        for name, scale in scales.items():
            outer = (
                RIGHT if scale.points[:, across].mean() > middle and not scale.is_index else LEFT
            )
            faces = assign_faces(self.looks[name], self._choose_side(scale, outer))

            parts.append(Part(scale, self.looks[name], faces))
        for painter in self.painters:
            parts = painter.arrange(parts, self.canvas)
        return parts

    def _choose_side(self, scale: Scale, usual: Side) -> Side:
        """The side where numbers keep farther from the other scales."""
        others = np.vstack(
            [other.points[::8] for other in self.nomogram.scales.values() if other is not scale]
        )
        along, box = np.linspace(0, scale.length, 20), self.canvas.box

        def clearance(side: Side) -> float:
            spots = scale.point(along) + 7 * find_normals(scale, along, side)
            if (
                not self.canvas.sideways
                and not box.left + 1 < spots[:, 0].min() <= spots[:, 0].max() < box.right - 1
            ):
                return 0.0
            return float(
                np.minimum(np.linalg.norm(spots[:, None] - others, axis=2).min(axis=1), 14).sum()
            )

        return max((usual, LEFT if usual == RIGHT else RIGHT), key=clearance)

    def draw(self) -> Drawing:
        """What matters most takes its place first: ticks, marks, end numbers, headings."""
        parts, obstacles, ts = self._arrange(), self.obstacles, self.canvas.ts
        sides = [
            [
                Graduation(
                    part.scale, face, _measure_face(part, face), side, ts, plain=part.scale.is_index
                )
                for side, face in part.faces.items()
            ]
            for part in parts
        ]
        graduations = [side for pair in sides for side in pair]
        strokes = [
            item for graduation in graduations for item in graduation.draw_strokes(obstacles)
        ]
        drawn = tuple(graduation.drawn for graduation in graduations)
        curves = [
            curve for painter in self.painters for curve in painter.trace_curves(parts, drawn)
        ]
        for curve in curves:
            if not curve.gives_way:
                obstacles.add_line(curve.path)
        lanes = [
            lane
            for part, own in zip(parts, sides, strict=True)
            for lane in self._draw_lanes(part, own)
        ]
        numbered = [
            side
            for part, pair in zip(parts, sides, strict=True)
            for side in pair
            if part.look.numbered
        ]
        if not self.canvas.sideways:  # The numbers at the top must leave the headings their room.
            box = self.canvas.box
            obstacles.bounds = box._replace(
                top=box.top - self.canvas.heading_height + NECK_MM - 0.5
            )
        for graduation in numbered:
            graduation.number_ends(obstacles)
        obstacles.bounds = self.canvas.box
        for graduation in numbered:
            graduation.number_decades(obstacles)
        words = [
            item
            for part in sorted(parts, key=lambda part: part.scale.is_index)
            for item in self._place_heading(part)
        ]
        for graduation in numbered:
            graduation.number_the_rest(obstacles)
        for lane in lanes:
            lane.add_title(obstacles)
        for lane in lanes:
            words += [*lane.items, *lane.draw_lines(obstacles.labels)]
        words += [number for graduation in graduations for number in graduation.numbers]
        strokes += [line for curve in curves for line in _draw_curve(curve, obstacles.labels)]
        for curve in curves:
            if curve.gives_way:
                obstacles.add_line((curve.path[0], curve.path[-1]))
        items = Group(tuple(strokes), "scales"), Group(tuple(words), "lettering")
        return Drawing(
            self.nomogram, self.looks, items, tuple(parts), drawn, tuple(curves), obstacles
        )

    def _draw_lanes(self, part: Part, graduations: list[Graduation]) -> list[DrawnLane]:
        lanes = assign_lanes(part.look)
        if part.shared_with:
            lanes = dict(zip(part.faces, part.look.lanes, strict=False))
        drawn = []
        for side, lane in lanes.items():
            inner = self.lettering.measure_reach(
                part.faces.get(side) if part.look.numbered else None
            )
            inner = min(inner, 7.5) if self.canvas.sideways else inner
            drawn.append(DrawnLane(part.scale, lane, side, inner, self.lettering, self.obstacles))
            for mark in lane.marks:
                name = self.canvas.ts.translate_first(mark.name)
                for value in filter(lambda end: end is not None, (mark.value, mark.until)):
                    at = to_point(part.scale.at(np.array(value)))
                    for graduation in graduations:
                        own = part.look.unit.to(graduation.face.unit, float(value or 0))
                        graduation.drawn.marks.append(DrawnMark(name, own, at))
        return drawn

    def _place_heading(self, part: Part) -> list[Item]:
        heading = self.lettering.make_heading(part.look, part.faces)
        width, height = heading.width, heading.laid.height
        ends = part.scale.points[[0, -1]]
        if self.canvas.sideways:
            x, y = ends[ends[:, 0].argmax()]
            left, bottom = x + 6, y - height / 2 - (part.shared_with or 0) * (height / 2 + 0.5)
            spots = [(left + out, bottom + up) for out in (0, 3, 6) for up in (0, 3, -3, 6, -6)]
        else:
            (_, (low_x, low_y)), (_, (x, y)) = sorted(zip(ends[:, 1], ends.tolist(), strict=True))
            if part.shared_with:
                y = max(scale.points[:, 1].max() for scale in self.nomogram.scales.values())
            left = x + heading.left - (part.shared_with or 0) * (width / 2 + 1.5)
            near = [(up, out) for up in range(0, 14, 2) for out in (0, 2, -2, 4, -4, 7, -7)]
            far = [(up, out) for up in range(0, 120, 3) for out in (0, 5, -5, 10, -10, 16, -16)]
            if part.is_named_beside:
                return self._place_heading_beside(part, heading)
            above = [
                (left + out, y + NECK_MM - 0.4 + up)
                for up, out in sorted(near, key=lambda move: move[0] + abs(move[1]))
            ]
            below = [(low_x + heading.left + out, low_y - NECK_MM - height) for out in (0, 3, -3)]
            clear = (
                (x, y)
                for row, lift in ((above, 0.0), (below, height))
                for x, y in row
                if self._is_nearest(part, x - heading.left, y + lift)
            )
            higher = ((left + out, y + NECK_MM + up) for up, out in far)
            return self._put_heading(heading, chain(clear, above, below, higher))
        return self._put_heading(heading, spots)

    def _is_nearest(self, part: Part, x: float, y: float) -> bool:
        """Whether a heading at this point would be taken for this scale's, and no other's."""
        gaps = {
            name: np.hypot(*(scale.points[::16] - (x, y)).T).min()
            for name, scale in self.nomogram.scales.items()
        }
        own = gaps.pop(part.scale.variable.name)
        return bool(part.shared_with or own + 4 < min(gaps.values()))

    def _place_heading_beside(self, part: Part, heading: Label) -> list[Item]:
        """Beside the middle of its line, clear of the numbers."""
        (side,) = part.faces
        width, height = heading.width, heading.laid.height
        spots = []
        for reach, share in product(range(0, 27, 3), (0.5, 0.35, 0.65)):
            along = np.array(part.scale.length * share)
            out = find_normals(part.scale, along, side)
            numbers = np.array(
                [self.lettering.measure_reach(part.faces[side]), 7.5 * self.canvas.ts.zoom]
            )
            clear = np.abs(out) @ (numbers + np.array([width, height]) / 2 + 1)
            x, y = part.scale.point(along) + (clear + reach) * out
            spots.append((float(x - width / 2), float(y - height / 2)))
        return self._put_heading(heading, spots)

    def _put_heading(self, heading: Label, spots: Iterable[tuple[float, float]]) -> list[Item]:
        boxes = (Box(x, y, x + heading.width, y + heading.laid.height) for x, y in spots)
        usual = next(boxes)
        box = self.obstacles.find_free(chain([usual], boxes), 0.35) or usual
        self.obstacles.add_label(box)
        return heading.laid.at(box.left - heading.left, box.top)


def _draw_curve(curve: GridCurve, words: list[Box]) -> list[Line]:
    pen = 0.5 if curve.is_numbered else PEN
    if not curve.gives_way:
        return [Line(curve.path, pen)]
    boxes = [box.grow(0.5) for box in words]
    return [Line(piece, pen) for piece in break_around(curve.path[0], curve.path[-1], boxes)]


def _measure_face(part: Part, face: Face) -> Distance:
    if part.scale.is_index:
        ends = part.scale.points[[0, -1]].sum(axis=1)
        rising = ends[1] > ends[0]
        return lambda values: (
            part.scale.length * (values / face.high if rising else 1 - values / face.high)
        )
    return lambda values: part.scale.distance(face.unit.to(part.look.unit, values))
