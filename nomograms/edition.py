"""The choices that make one edition differ from another: units and pipes."""

from dataclasses import dataclass
from typing import Literal

from nomoengine.numerals import rounded
from nomoengine.units import Gallon, Unit, parse_unit
from nomograms.pipes.schedule import Schedule
from nomopages.phrase import Joined, Words
from nomopages.quantities import quantity

System = Literal["metric", "english"]
Units = Literal["metric", "english", "both"]


@dataclass(frozen=True)
class Edition:
    units: Units
    gallon: Gallon
    schedules: tuple[Schedule, ...]
    pipes_chosen: bool = False
    """Whether the user named the pipes. Worked examples then use those sizes."""

    @property
    def systems(self) -> tuple[System, ...]:
        return ("metric", "english") if self.units == "both" else (self.units,)

    def unit(self, text: str) -> Unit:
        return parse_unit(text, self.gallon)

    def amount(self, value: float, metric: str, english: str, figures: int = 3) -> Words:
        """`value`, given in the `metric` unit, as this edition prints it: "6.7 m (22 ft)"."""
        source = self.unit(metric)
        units = [self.unit(metric if system == "metric" else english) for system in self.systems]
        first, *second = (
            quantity(rounded(source.to(unit, value), figures), unit)
            for unit in dict.fromkeys(units)
        )
        return Joined((first, " (", second[0], ")"), "") if second else first
