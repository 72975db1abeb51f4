"""A unit of measure, and converting between two."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import tau
from typing import TYPE_CHECKING, Literal, Protocol, TypeVar

from nomoengine.findings import Refusal
from nomoengine.units.common import COMMON

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

Gallon = Literal["us", "imperial"]
Magnitude = TypeVar("Magnitude", float, "NDArray[float64]")
TEMPERATURE = "temperature1"


@dataclass(frozen=True)
class Unit:
    """`name` is pint's spelling, and is empty for a label such as "people" or "Rs/m"."""

    name: str
    symbol: str
    dimension: str
    """As in "length1 time-1". That of a label leaves its words out."""
    factor: float = 1.0
    offset: float = 0.0
    angle: float = 0.0
    """The radians in its angle, if it has one, as ° and rad/s do. `factor` includes them."""
    turns: int = 0
    """1 for rpm and Hz. A turn counts as 1, or as 2π beside a unit that has an `angle`."""
    is_difference: bool = False
    """Of a temperature. Such a unit converts to and from any other without their zeros."""
    doubt: str = field(default="", compare=False)
    """The word in it that has several usual meanings."""
    meanings: tuple[str, ...] = field(default=(), compare=False)
    """The whole unit in each of those meanings, spelled so that it has no other."""
    otherwise: "Unit | None" = field(default=None, compare=False)
    """What it means where its first meaning would measure the wrong thing."""

    derivation: "Derivation | None" = None
    """For a unit that is a function of another, and not a multiple."""

    @property
    def is_label(self) -> bool:
        return bool(self.symbol and not self.name)

    @property
    def is_angle(self) -> bool:
        return bool(self.angle and not self.dimension)

    @property
    def is_share(self) -> bool:
        """Such as % or m/km. Beside an angle it is a slope: the rise over the level distance."""
        return not (self.dimension or self.angle or self.turns) and (
            bool(self.name) or self.factor != 1
        )

    @property
    def powers(self) -> dict[str, float]:
        return {name: float(power) for name, power in re.findall(r"([a-z_]+)(\S+)", self.dimension)}

    def measures_the_same_as(self, other: "Unit") -> bool:
        """A label and a plain number stand for each other. Neither is any other unit."""
        if NUMBER in (self, other) and not (self.name or other.name):
            return True
        is_count = [
            unit.is_label and not unit.dimension and unit.factor == 1 for unit in (self, other)
        ]
        return self.dimension == other.dimension and not (
            any(is_count) and (self.name or other.name)
        )

    def is_linear_in(self, other: "Unit") -> bool:
        if self.derivation or other.derivation:
            return self == other
        return not ((self.is_share and other.is_angle) or (self.is_angle and other.is_share))

    def has_the_size_of(self, other: "Unit") -> bool:
        """Whether one graduation serves both, as for m/100 m and ft/100 ft."""
        return all(abs(self.to(other, value) - value) < 1e-12 for value in (0.0, 1.0))

    def to(self, other: "Unit", value: Magnitude) -> Magnitude:
        if self == other:
            return value
        if own := self.derivation:
            return own.base.to(other, own.find_sizes(value))
        if own := other.derivation:
            return own.find_values(self.to(own.base, value))
        if not self.measures_the_same_as(other):
            if self.otherwise and self.otherwise.measures_the_same_as(other):
                return self.otherwise.to(other, value)
            raise Refusal(
                "units-differ", given=self.symbol, wanted=other.symbol, alike=_list_alike(other)
            )
        if self.dimension != other.dimension:
            return value
        size = value * self.factor
        if not self.is_linear_in(other):
            size = _convert_slope(size, to_angle=other.is_angle)
        if self.angle or other.angle:
            size = size * tau ** (self.turns - other.turns)
        if not (self.is_difference or other.is_difference):
            size = size + self.offset - other.offset
        return size / other.factor


NUMBER = Unit("", "", "")


class Derivation(Protocol):
    """How a unit's values follow from sizes in its `base`, and back."""

    @property
    def base(self) -> Unit: ...

    def find_values(self, sizes: Magnitude) -> Magnitude: ...

    def find_sizes(self, values: Magnitude) -> Magnitude: ...


def write_dimension(powers: Mapping[str, float]) -> str:
    """The `dimension` of a unit that has these powers of the base dimensions."""
    return " ".join(f"{base}{round(power, 3):g}" for base, power in sorted(powers.items()))


def _convert_slope(size: Magnitude, *, to_angle: bool) -> Magnitude:
    import numpy as np

    if not to_angle and np.any(np.abs(size) >= tau / 4):
        raise Refusal("slope-too-steep")
    converted = np.arctan(size) if to_angle else np.tan(size)
    return float(converted) if isinstance(size, float | int) else np.asarray(converted)


def _list_alike(unit: Unit) -> list[str]:
    return [symbol for symbol, row in COMMON.items() if row[1] == unit.dimension]
