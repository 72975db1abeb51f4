"""The made-up village of the filled examples, with figures that are round in either system."""

from dataclasses import dataclass
from functools import cached_property

from nomoengine.units.unit import Unit
from nomograms.hydraulics.friction import find_darcy_gradient
from nomograms.hydraulics.water import find_viscosity
from nomograms.pipes.materials import STEEL
from nomograms.pipes.schedule import Pipe, Schedule
from nomograms.settings.edition import Edition
from nomopages.text.phrase import Words, _

PEOPLE, GROWTH, SOURCE_LEVEL = 600, 1.5, 100
ROUTE = ((150, 92), (200, 70), (150, 78), (200, 68), (200, 62), (150, 66), (150, 72))
"""From the spring to the tank: the length of each stretch, and the level at its end."""
TANK_LEVEL = ROUTE[-1][1]


@dataclass(frozen=True)
class Village:
    """Its lengths and levels are those above in metres, or round multiples of them in feet."""

    whole_edition: Edition

    @cached_property
    def edition(self) -> Edition:
        """A sum keeps to one system, so an edition in both gives its examples in metric."""
        return self.whole_edition.narrow(self.whole_edition.systems[0])

    def pick(self, metric: float, english: float) -> float:
        return english if self.edition.units == "english" else metric

    @property
    def unit(self) -> Unit:
        return self.edition.list_units("m", "ft")[0]

    def measure_length(self, metres: float) -> float:
        return metres * self.pick(1, 4)

    def measure_level(self, metres: float) -> float:
        return metres * self.pick(1, 2.5)

    @property
    def use(self) -> float:
        """By each person, in litres or gallons a day."""
        return self.pick(44, 12)

    @property
    def schedule(self) -> Schedule:
        return self.edition.schedules[0]

    @property
    def supposed_class(self) -> float:
        """For a pipe whose list gives none, so that the example can make its check."""
        return self.pick(250, 800)

    def find_class(self, pipe: Pipe) -> float:
        return int(pipe.class_head / self.unit.factor) if pipe.class_head else self.supposed_class

    def word_supposition(self) -> list[Words]:
        if all(pipe.class_head for pipe in self.schedule.pipes):
            return []
        return [
            _(
                "The list gives no class for this pipe, so the example makes one up. Ask "
                "your supplier for the true one."
            )
        ]

    def find_gradient(self, flow: float, pipe: Pipe) -> float:
        """In each 100 of length, for a flow in m³/s."""
        roughness = (self.schedule.material or STEEL).roughness_mm / 1000
        return 100 * find_darcy_gradient(flow, pipe.id_mm / 1000, roughness, find_viscosity(20))
