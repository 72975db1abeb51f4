"""The data for a village's wall sheets, in SI units: its people, source, tanks and chlorine."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from nomograms.hydraulics.tanks import find_lying_volume
from nomograms.settings.edition import Edition

Shape = Literal["round", "square", "lying", "table"]
HOUR = 3600


@dataclass(frozen=True)
class Vessel:
    """The inside of a tank, up to its overflow."""

    shape: Shape
    depth: float
    floor: float = 0.0
    """The area of an upright tank's floor."""
    diameter: float = 0.0
    length: float = 0.0
    dips: tuple[tuple[float, float], ...] = ()
    """For a tank known from a table, rising pairs of depth and volume that start from zero."""

    @property
    def is_upright(self) -> bool:
        """Whether the walls are vertical, so that each centimetre of depth holds the same."""
        return self.shape in ("round", "square")

    @property
    def capacity(self) -> float:
        return self.find_volume(self.depth)

    def find_volume(self, depth: float) -> float:
        if self.shape == "lying":
            return find_lying_volume(depth, self.diameter, self.length)
        if self.dips:
            return float(np.interp(depth, *np.transpose(self.dips)))
        return self.floor * depth

    def find_depth(self, volume: float) -> float:
        depths = np.linspace(0, self.depth, 2001)
        return float(np.interp(volume, list(map(self.find_volume, depths)), depths))


@dataclass(frozen=True)
class Tank:
    name: str
    vessel: Vessel | None
    """The tank's shape and size, or None if the site file does not give them."""
    need: float
    """The average flow, in m³/s, used by all the people downstream of the tank."""
    fed_by: str = ""
    """The name of the tank that fills this one, or "" if the source does."""


@dataclass(frozen=True)
class Chlorine:
    """A chlorine product and its use. Amounts of it are in kg, or in litres if it is a liquid."""

    strength: float
    """The kg of chlorine in a kg, or a litre, of the product."""
    dose: float
    """The chlorine to add to the water, in kg/m³."""
    spoon: float
    is_liquid: bool
    stock: float | None
    """The kg of chlorine in a litre of the solution that is mixed for a drip, or None to let the
    program choose."""
    methods: tuple[str, ...]
    """The ways of dosing that get a sheet: "batch" (a tankful at a time), "drip", or both."""


@dataclass(frozen=True)
class Site:
    title: str
    people: float
    bucket: float
    jerrycan: float | None
    """The vessel in which people carry water home, if it is not the bucket that is timed."""
    hours: float
    """The hours in a day for which the source flows or is pumped."""
    is_pumped: bool
    source_flow: float | None
    night: float
    """The seconds for which a tank stands shut in a test for leaks."""
    tanks: tuple[Tank, ...]
    chlorine: Chlorine | None
    edition: Edition

    @property
    def use(self) -> float:
        """One person's use of water, as a steady flow."""
        return self.edition.rules.use

    def find_inflows(self, tank: Tank) -> tuple[float, float]:
        """Return the flow into a tank that its people need, and the flow that is usual, in m³/s."""
        needed = tank.need * 24 / self.hours
        is_alone = sum(not one.fed_by for one in self.tanks) == 1
        return needed, self.source_flow if self.source_flow and is_alone else needed
