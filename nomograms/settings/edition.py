"""The choices that make one edition differ from another: units, pipes and rules."""

import re
from dataclasses import dataclass, field, replace
from math import isclose
from typing import Literal

from nomoengine.units.amounts import is_span, parse_amount, parse_span
from nomoengine.units.everyday import is_english
from nomoengine.units.numerals import write_plain, write_rounded
from nomoengine.units.reading import parse_unit
from nomoengine.units.unit import NUMBER, Gallon, Unit
from nomograms.pipes.schedule import Schedule
from nomograms.settings.rules import Rules
from nomopages.text.phrase import Joined, Number, Words
from nomopages.text.quantities import quantity

System = Literal["metric", "english"]
Units = Literal["metric", "english", "both"]
MOST_BRACKET_ERROR = 0.02
"""How far a rounded figure in brackets may be from the one before it."""


@dataclass(frozen=True)
class Edition:
    units: Units
    gallon: Gallon
    schedules: tuple[Schedule, ...]
    pipes_chosen: bool = False
    """Whether the user named the pipes. Worked examples then use those sizes."""
    flow: Unit | None = None
    """The unit of every flow, if one was chosen. `bore` is that of every bore."""
    bore: Unit | None = None
    rules: Rules = field(default_factory=Rules)

    @property
    def systems(self) -> tuple[System, ...]:
        return ("metric", "english") if self.units == "both" else (self.units,)

    def parse_unit(self, text: str) -> Unit:
        return parse_unit(text, self.gallon)

    def narrow(self, system: System) -> "Edition":
        """For a table that keeps to one system."""
        flow, bore = (
            choice
            if choice and (self.units != "both" or is_english(choice) == (system == "english"))
            else None
            for choice in (self.flow, self.bore)
        )
        return replace(self, units=system, flow=flow, bore=bore)

    def choose_unit(self, usual: Unit, *, is_bore: bool = False) -> Unit:
        """What takes the place of a usual unit. In both systems, each keeps to its own side."""
        choice = self.bore if is_bore else self.flow if is_flow(usual) else None
        if choice is None or (self.units == "both" and is_english(choice) != is_english(usual)):
            return usual
        return choice

    def list_units(self, metric: str, english: str, *, is_bore: bool = False) -> list[Unit]:
        """The unit that each of this edition's systems prints, for these usual ones."""
        usual = (metric if system == "metric" else english for system in self.systems)
        return [self.choose_unit(self.parse_unit(text), is_bore=is_bore) for text in usual]

    def word_amount(
        self, value: float, metric: str, english: str, figures: int = 3, *, is_bore: bool = False
    ) -> Words:
        """`value`, given in the `metric` unit, as this edition prints it: "6.7 m (22 ft)"."""
        first, *others = self.list_units(metric, english, is_bore=is_bore)
        own = self.parse_unit(metric).to(first, value)
        digits = _round_closely(own, figures) if others else write_rounded(own, figures)
        converted = (
            quantity(_round_closely(first.to(unit, own), figures), unit) for unit in others
        )
        return bracket_others([quantity(digits, first), *converted])

    def word_figure(self, metric: str, english: str, *, is_bore: bool = False) -> Words:
        """A figure or range that is round in each system. In brackets, it is a true conversion."""
        # An English figure in gallons is written for US ones.
        figures = [_read_figure(metric if one == "metric" else english) for one in self.systems]
        units = [
            self.choose_unit(
                _read_figure(metric if one == "metric" else english, self.gallon)[1],
                is_bore=is_bore,
            )
            for one in self.systems
        ]
        amounts: list[Words] = []
        for (ends, stated), unit in zip(figures, units, strict=True):
            values = [stated.to(unit, end) for end in ends]
            true_ends, source = figures[0]
            is_round = unit == stated
            if amounts and source.measures_the_same_as(unit):
                true = [source.to(unit, end) for end in true_ends]
                if len(true) != len(values) or not all(map(_is_close, values, true)):
                    values, is_round = true, False
            *low, high = (
                write_plain(one) if is_round else _round_closely(one, 2) for one in values
            )
            amounts.append(Joined((*map(Number, low), quantity(high, unit)), "–"))
        return bracket_others(amounts)


def is_flow(unit: Unit) -> bool:
    """A day's use has the same dimensions, but is an amount."""
    return unit.powers == {"length": 3, "time": -1} and not re.search("day|year", unit.name)


def _read_figure(text: str, gallon: Gallon = "us") -> tuple[list[float], Unit]:
    if is_span(text):
        span = parse_span(text, gallon, labels=True)
        return [span.low, span.high], span.unit or NUMBER
    amount = parse_amount(text, gallon, labels=True)
    return [amount.value], amount.unit or NUMBER


def _is_close(rounded: float, true: float, share: float = MOST_BRACKET_ERROR) -> bool:
    return isclose(rounded, true, rel_tol=share)


def _round_closely(value: float, figures: int) -> str:
    """To so many figures, or to more if two such roundings could differ by a bracket's bound."""
    while not _is_close(float(write_rounded(value, figures)), value, MOST_BRACKET_ERROR / 2.1):
        figures += 1
    return write_rounded(value, figures)


def bracket_others(amounts: list[Words]) -> Words:
    """The same amount in other units, in brackets after the first."""
    first, *others = dict.fromkeys(amounts)
    return Joined((first, " (", Joined(tuple(others), ", "), ")"), "") if others else first
