"""The part of a page that a chart may fill, and the room that its scales need there."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.chain import INDEX
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.plane import Box
from nomoengine.layout.space import Room, Space
from nomoengine.units.unit import NUMBER
from nomopages.chart.lettering import Label, Lettering
from nomopages.chart.look import LEFT, Face, Look, assign_faces
from nomopages.text.phrase import Joined, _
from nomopages.text.typesetter import Typesetter

# Under the scales, for their lowest numbers; and between a scale and its heading.
_FOOT_MM, NECK_MM = 2.5, 2.6
_USUAL_HEADING_MM = 20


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
        if len(self.looks) == 2:  # Each pair of units has a line, with two headings.
            lines = 1.4 * max(len(look.faces) for look in self.looks.values())
        share = (self.box.width if not self.sideways else 190) / max(3, lines) / self.ts.zoom
        return Lettering(self.ts, share, self.box.height - _USUAL_HEADING_MM, self.sideways)

    @property
    def _headings(self) -> list[Label]:
        looks = list(self.looks.values())
        if len(looks) == 2:
            looks = [replace(look, faces=look.faces[:1]) for look in looks]
        return [self.lettering.make_heading(look, assign_faces(look, LEFT)) for look in looks]

    @property
    def heading_height(self) -> float:
        return max(heading.laid.height for heading in self._headings) + NECK_MM

    def measure_space(self, length: float) -> Space:
        """`length` is what each scale should reach, if the page allows."""
        if self.sideways:
            along = self.box.width - max(14, *(heading.width for heading in self._headings)) - 14
            half = max(self.heading_height / 2 + 3, 10 * self.ts.scale)
            rooms = {
                name: Room(half, half + 9 * len(look.lanes), min(length, 0.85 * along))
                for name, look in self.looks.items()
            }
            return Space(self.box.height, along, rooms, Room(half, half, 0.5 * along))
        height = self.box.height - self.heading_height - _FOOT_MM
        length = min(length, 0.93 * height)
        index = self.lettering.make_heading(make_index_look(f"{INDEX}1", 9, 1), {}).width / 2 + 0.8
        for tight in (False, True):
            rooms = {
                name: self.lettering.measure_room(
                    look, length / (4 if look.short else 1), tight=tight
                )
                for name, look in self.looks.items()
            }
            index_room = (
                Room(7, 2, length * 0.6) if tight else Room(max(index, 7), index, length * 0.6)
            )
            lines = [*rooms.values(), *[index_room] * max(0, len(rooms) - 3)]
            if sum(room.left + room.right for room in lines) < 1.1 * self.box.width:
                break
        return Space(self.box.width, height, rooms, index_room, heading=self.heading_height)

    def place(self, nomogram: Nomogram) -> Nomogram:
        """From the coordinates of its space to those of the page."""

        def move(points: Array) -> Array:
            if self.sideways:
                return np.asarray(
                    points[..., ::-1] + np.array([self.box.left + 6, self.box.bottom])
                )
            return np.asarray(points + np.array([self.box.left, self.box.bottom + _FOOT_MM]))

        return nomogram.transform(move)


def make_index_look(name: str, count: int, divisions: int) -> Look:
    title = _("Index") if count == 1 else Joined((_("Index"), name.removeprefix(INDEX)))
    return Look(title, "", NUMBER, (Face(NUMBER, 0, divisions),))
