"""The rectangle that a chart may fill, and the room that each scale needs in it."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field

import numpy as np

from nomoengine.arrays import Array


@dataclass(frozen=True)
class Room:
    """What a scale needs, in millimetres: space for its words on each side, and its length."""

    left: float = 12.0
    right: float = 12.0
    length: float = 100.0


@dataclass(frozen=True)
class Space:
    """The rectangle that the scales may fill, from (0, 0), and what each needs within it."""

    width: float
    height: float
    rooms: Mapping[str, Room]
    index_room: Room = field(default_factory=lambda: Room(7.0, 7.0, 60.0))
    reading_error: float = 0.04
    """The most that the usual reading error should be."""
    heading: float = 15.0
    """The height of the tallest heading. There is room for it above the rectangle."""
    example: Mapping[str, float] = field(default_factory=dict)
    """Every variable's value in the worked example, whose lines should stand apart."""

    def get_room(self, scale: str) -> Room:
        return self.rooms.get(scale, self.index_room)

    def list_needs(self, scales: Sequence[str]) -> Array:
        """Rows of left room, right room and length."""
        return np.array([astuple(self.get_room(name)) for name in scales]).T
