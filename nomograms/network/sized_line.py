"""A line once it is worked out. Everything is in SI units."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import Literal

from nomograms.network.line import Line, Stretch

PumpKind = Literal["flooded", "suction", "jet", "submerged"]


@dataclass(frozen=True)
class Station:
    """The end of a stretch. `grade` and `static` are levels of the water, flowing and still."""

    stretch: Stretch
    distance: float
    start_level: float
    start_grade: float
    grade: float
    static: float | None
    source_level: float

    @property
    def pressure(self) -> float:
        return self.grade - self.stretch.end_level

    @property
    def greatest_pressure(self) -> float:
        lowest = min(self.start_level, self.stretch.end_level)
        if self.static is None:
            return max(
                self.pressure, self.start_grade - self.start_level, self.source_level - lowest
            )
        return self.static - lowest

    @property
    def is_too_weak(self) -> bool:
        return self.greatest_pressure > (self.stretch.holds or inf)


@dataclass(frozen=True)
class SizedLine:
    """`figures` are under the names that the JSON and the worksheets use."""

    line: Line
    stations: tuple[Station, ...]
    figures: Mapping[str, float]
    pump_kind: PumpKind | None = None
