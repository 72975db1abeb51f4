"""The choices that make one edition differ from another: units and pipes."""

from dataclasses import dataclass
from typing import Literal

from nomoengine.units.amounts import is_span, parse_amount, parse_span
from nomoengine.units.numerals import write_plain, write_rounded
from nomoengine.units.reading import parse_unit
from nomoengine.units.unit import NUMBER, Gallon, Unit
from nomograms.pipes.schedule import Schedule
from nomopages.text.phrase import Joined, Number, Words
from nomopages.text.quantities import quantity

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

    def parse_unit(self, text: str) -> Unit:
        return parse_unit(text, self.gallon)

    def word_amount(self, value: float, metric: str, english: str, figures: int = 3) -> Words:
        """`value`, given in the `metric` unit, as this edition prints it: "6.7 m (22 ft)"."""
        source = self.parse_unit(metric)
        units = [
            self.parse_unit(metric if system == "metric" else english) for system in self.systems
        ]
        return bracket_others(
            [quantity(write_rounded(source.to(unit, value), figures), unit) for unit in units]
        )

    def word_figure(self, metric: str, english: str) -> Words:
        """A figure that is round in each system: "50 cm (2 ft)". It may be a range."""

        def shown(text: str) -> Words:
            if is_span(text):
                span = parse_span(text, self.gallon, labels=True)
                return Joined(
                    (
                        Number(write_plain(span.low)),
                        quantity(write_plain(span.high), span.unit or NUMBER),
                    ),
                    "–",
                )
            amount = parse_amount(text, "us", labels=True)
            unit = parse_amount(text, self.gallon, labels=True).unit or NUMBER
            # A figure in gallons is written for US ones.
            value = (amount.unit or NUMBER).to(unit, amount.value)
            return quantity(
                write_plain(value) if unit == (amount.unit or NUMBER) else write_rounded(value, 2),
                unit,
            )

        return bracket_others(
            [shown(metric if system == "metric" else english) for system in self.systems]
        )


def bracket_others(amounts: list[Words]) -> Words:
    """The same amount in other units, in brackets after the first."""
    first, *others = dict.fromkeys(amounts)
    return Joined((first, " (", Joined(tuple(others), ", "), ")"), "") if others else first
