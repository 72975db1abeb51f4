"""A nomogram's scales on the page, with their headings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain, product

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.chain import INDEX
from nomoengine.geometry.grid import Grid
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.plane import Box
from nomoengine.geometry.scale import Scale
from nomoengine.layout.space import Room, Space
from nomoengine.scales.labels import Obstacles
from nomoengine.scales.ticks import Distance
from nomoengine.units.unit import NUMBER
from nomopages.chart.graduation import DrawnMark, DrawnScale, Graduation, find_normals, to_point
from nomopages.chart.grid_curves import GridCurve, grid_curves, outer_side
from nomopages.chart.lanes import DrawnLane
from nomopages.chart.lettering import Label, Lettering
from nomopages.chart.look import LEFT, RIGHT, Face, Look, Side, assign_faces, assign_lanes
from nomopages.scene import Group, Item, Line
from nomopages.text.phrase import Joined, _
from nomopages.text.typesetter import Typesetter

_FOOT, _NECK = 2.5, 2.6


@dataclass(frozen=True)
class Drawing:
    """`nomogram` is in page coordinates. A two-sided chart is drawn once at each of `shifts`."""

    nomogram: Nomogram
    looks: Mapping[str, Look]
    items: tuple[Item, ...]
    scales: tuple[DrawnScale, ...]
    obstacles: Obstacles
    shifts: tuple[float, ...] = (0.0,)
    curves: tuple[GridCurve, ...] = ()


@dataclass(frozen=True)
class Canvas:
    """The part of a page that a chart may fill. `sideways` lays its scales across the page."""

    box: Box
    looks: Mapping[str, Look]
    ts: Typesetter
    sideways: bool = False

    @property
    def lettering(self) -> Lettering:
        lines = len(self.looks) + max(0, len(self.looks) - 3) / 2
        return Lettering(
            self.ts, (self.box.width if not self.sideways else 190) / max(3, lines) / self.ts.scale
        )

    @property
    def _headings(self) -> list[Label]:
        looks = list(self.looks.values())
        if len(looks) == 2:
            looks = [replace(look, faces=look.faces[:1]) for look in looks]
        return [self.lettering.heading(look, assign_faces(look, LEFT)) for look in looks]

    @property
    def heading_height(self) -> float:
        return max(heading.laid.height for heading in self._headings) + _NECK

    def space(self, length: float) -> Space:
        """`length` is what each scale should reach, if the page allows."""
        if self.sideways:
            along = self.box.width - max(14, *(heading.width for heading in self._headings)) - 14
            half = max(self.heading_height / 2 + 3, 10 * self.ts.scale)
            rooms = {
                name: Room(half, half + 6 * len(look.lanes), min(length, 0.85 * along))
                for name, look in self.looks.items()
            }
            return Space(self.box.height, along, rooms, Room(half, half, 0.5 * along))
        height = self.box.height - self.heading_height - _FOOT
        length = min(length, 0.93 * height)
        index = self.lettering.heading(_index_look(f"{INDEX}1", 9, 1), {}).width / 2 + 0.8
        for tight in (False, True):
            rooms = {
                name: self.lettering.room(look, length / (4 if look.short else 1), tight=tight)
                for name, look in self.looks.items()
            }
            index_room = (
                Room(7, 2, length * 0.6) if tight else Room(max(index, 7), index, length * 0.6)
            )
            lines = [*rooms.values(), *[index_room] * max(0, len(rooms) - 3)]
            if sum(room.left + room.right for room in lines) < 1.1 * self.box.width:
                break
        return Space(self.box.width, height, rooms, index_room)

    def on_page(self, nomogram: Nomogram) -> Nomogram:
        def placed(points: Array) -> Array:
            if self.sideways:
                return np.asarray(
                    points[..., ::-1] + np.array([self.box.left + 6, self.box.bottom])
                )
            return np.asarray(points + np.array([self.box.left, self.box.bottom + _FOOT]))

        return nomogram.placed(placed)

    def drawn(self, nomogram: Nomogram) -> Drawing:
        return _Painter(self, self.on_page(nomogram)).drawing()


def _index_look(name: str, count: int, divisions: int) -> Look:
    title = _("Index") if count == 1 else Joined((_("Index"), name.removeprefix(INDEX)))
    return Look(title, "", NUMBER, (Face(NUMBER, 0, divisions),))


@dataclass(frozen=True)
class _Part:
    """A scale as it is drawn once: its line, and what stands on each side."""

    scale: Scale
    look: Look
    faces: dict[Side, Face]
    shared_with: Side | None = None
    """On a two-sided line, the side that the other variable takes."""


class _Painter:
    def __init__(self, canvas: Canvas, nomogram: Nomogram) -> None:
        self.canvas, self.nomogram, self.lettering = canvas, nomogram, canvas.lettering
        self.obstacles = Obstacles(canvas.box)
        self.looks = dict(canvas.looks)
        indexes = [name for name, scale in nomogram.scales.items() if scale.is_index]
        for name in indexes:
            divisions = max(2, round(nomogram.scales[name].length / 10))
            self.looks[name] = _index_look(name, len(indexes), divisions)
        self.shifts = [0.0]

    def _parts(self) -> list[_Part]:
        scales = self.nomogram.scales
        if self.nomogram.form == "two-sided":
            return self._two_sided_parts()
        across = 1 if self.canvas.sideways else 0
        middle = np.mean([scale.points[:, across].mean() for scale in scales.values()])
        parts = []
        for name, scale in scales.items():
            outer = (
                RIGHT if scale.points[:, across].mean() > middle and not scale.is_index else LEFT
            )
            faces = assign_faces(self.looks[name], self._clearer_side(scale, outer))
            if isinstance(self.nomogram, Grid) and name in self.nomogram.pair:
                faces = {outer_side(self.nomogram, name): self.looks[name].faces[0]}
            parts.append(_Part(scale, self.looks[name], faces))
        return parts

    def _clearer_side(self, scale: Scale, usual: Side) -> Side:
        """The side where numbers keep farther from the other scales."""
        others = np.vstack(
            [one.points[::8] for one in self.nomogram.scales.values() if one is not scale]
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

    def _two_sided_parts(self) -> list[_Part]:
        """One line for each pair of units, all level with one another."""
        first, second = (self.looks[name] for name in self.nomogram.scales)
        count = max(len(first.faces), len(second.faces))
        box, across = self.canvas.box, 1 if self.canvas.sideways else 0
        pitch = (box.height if across else box.width) / count
        self.shifts = [(place - (count - 1) / 2) * pitch for place in range(count)]
        parts = []
        for place, shift in enumerate(self.shifts):
            for (side, other), scale in zip(
                ((LEFT, RIGHT), (RIGHT, LEFT)), self.nomogram.scales.values(), strict=True
            ):
                look = self.looks[scale.variable.name]
                face = look.faces[place * len(look.faces) // count]
                line = replace(scale, points=scale.points + shift * np.eye(2)[across])
                parts.append(_Part(line, look, {side: face}, other))
        return parts

    def drawing(self) -> Drawing:
        parts, obstacles, ts = self._parts(), self.obstacles, self.canvas.ts
        sides = [
            [
                Graduation(
                    part.scale, face, _distance(part, face), side, ts, plain=part.scale.is_index
                )
                for side, face in part.faces.items()
            ]
            for part in parts
        ]
        graduations = [one for pair in sides for one in pair]
        strokes = [item for one in graduations for item in one.strokes(obstacles)]
        curves = (
            grid_curves(self.nomogram, self.looks, [one.drawn for one in graduations])
            if isinstance(self.nomogram, Grid)
            else []
        )
        for curve in curves:
            obstacles.add_line(curve.path)
            strokes.append(Line(curve.path, 0.3 if curve.is_numbered else 0.15))
        lanes = [
            lane for part, own in zip(parts, sides, strict=True) for lane in self._lanes(part, own)
        ]
        numbered = [
            one
            for part, pair in zip(parts, sides, strict=True)
            for one in pair
            if part.look.numbered
        ]
        for one in numbered:
            one.number_ends(obstacles)
        words = [
            item
            for part in sorted(parts, key=lambda part: part.scale.is_index)
            for item in self._heading(part)
        ]
        for one in numbered:
            one.number_the_rest(obstacles)
        for lane in lanes:
            lane.add_title(obstacles)
        for lane in lanes:
            words += [*lane.items, *lane.lines(obstacles.labels)]
        words += [number for one in graduations for number in one.numbers]
        items = Group(tuple(strokes), "scales"), Group(tuple(words), "lettering")
        drawn = tuple(one.drawn for one in graduations)
        return Drawing(
            self.nomogram, self.looks, items, drawn, obstacles, tuple(self.shifts), tuple(curves)
        )

    def _lanes(self, part: _Part, graduations: list[Graduation]) -> list[DrawnLane]:
        lanes = assign_lanes(part.look)
        if part.shared_with:
            lanes = dict(zip(part.faces, part.look.lanes, strict=False))
        drawn = []
        for side, lane in lanes.items():
            inner = self.lettering.numbers_reach(
                part.faces.get(side) if part.look.numbered else None
            )
            inner = min(inner, 7.5) if self.canvas.sideways else inner
            drawn.append(DrawnLane(part.scale, lane, side, inner, self.lettering, self.obstacles))
            for mark in lane.marks:
                name = self.canvas.ts.first(mark.name)
                for value in filter(lambda end: end is not None, (mark.value, mark.until)):
                    at = to_point(part.scale.at(np.array(value)))
                    for one in graduations:
                        own = part.look.unit.to(one.face.unit, float(value or 0))
                        one.drawn.marks.append(DrawnMark(name, own, at))
        return drawn

    def _heading(self, part: _Part) -> list[Item]:
        heading = self.lettering.heading(part.look, part.faces)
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
            if isinstance(self.nomogram, Grid) and part.scale.variable.name in self.nomogram.pair:
                return self._grid_heading(part, heading)
            above = [
                (left + out, y + _NECK - 0.4 + up)
                for up, out in sorted(near, key=lambda move: move[0] + abs(move[1]))
            ]
            below = [(low_x + heading.left + out, low_y - _NECK - height) for out in (0, 3, -3)]
            clear = (
                (x, y)
                for row, lift in ((above, 0.0), (below, height))
                for x, y in row
                if self._is_nearest(part, x - heading.left, y + lift)
            )
            higher = ((left + out, y + _NECK + up) for up, out in far)
            return self._placed(heading, chain(clear, above, below, higher))
        return self._placed(heading, spots)

    def _is_nearest(self, part: _Part, x: float, y: float) -> bool:
        """Whether a heading at this point would be taken for this scale's, and no other's."""
        gaps = {
            name: np.hypot(*(one.points[::16] - (x, y)).T).min()
            for name, one in self.nomogram.scales.items()
        }
        own = gaps.pop(part.scale.variable.name)
        return bool(part.shared_with or own + 4 < min(gaps.values()))

    def _grid_heading(self, part: _Part, heading: Label) -> list[Item]:
        """Beside the middle of its edge, since the ends of a grid's edges meet."""
        (side,) = part.faces
        width, height = heading.width, heading.laid.height
        spots = []
        for reach, share in product(range(18, 44, 3), (0.5, 0.35, 0.65)):
            along = np.array(part.scale.length * share)
            x, y = part.scale.point(along) + reach * find_normals(part.scale, along, side)
            spots.append((float(x - width / 2), float(y - height / 2)))
        return self._placed(heading, spots)

    def _placed(self, heading: Label, spots: Iterable[tuple[float, float]]) -> list[Item]:
        boxes = (Box(x, y, x + heading.width, y + heading.laid.height) for x, y in spots)
        usual = next(boxes)
        box = self.obstacles.find_free(chain([usual], boxes), 0.35) or usual
        self.obstacles.add_label(box)
        return heading.laid.at(box.left - heading.left, box.top)


def _distance(part: _Part, face: Face) -> Distance:
    if part.scale.is_index:
        ends = part.scale.points[[0, -1]].sum(axis=1)
        rising = ends[1] > ends[0]
        return lambda values: (
            part.scale.length * (values / face.high if rising else 1 - values / face.high)
        )
    return lambda values: part.scale.distance(face.unit.to(part.look.unit, values))
