"""The made-up village of the filled examples, with figures that are round in either system."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import floor

from nomoengine.units.unit import Unit
from nomograms.hydraulics.water import find_head
from nomograms.network.scheme.scheme import Method, Scheme
from nomograms.network.scheme.stock import Store
from nomograms.network.survey.points import Point, Survey
from nomograms.settings.edition import Edition
from nomograms.settings.quoting import get_rule, round_rules
from nomograms.settings.rules import Rules
from nomopages.text.phrase import Words, _

PEOPLE, SOURCE_LEVEL = 600, 100
_GROWTH = 1.5
"""For the examples, if the rules set none."""
_ROUTE = ((150, 92), (200, 70), (150, 78), (200, 68), (200, 65), (150, 68), (150, 72))
"""From the spring to the tank: the length of each stretch, and the level at its end."""
_FIRST_LOSS = 4
"""More than friction takes in the first stretch, at the gradient of the whole line."""
_CELSIUS = 20
"""That of the friction chart."""


@dataclass(frozen=True)
class Village:
    """Its lengths and levels are those above in metres, or round multiples of them in feet."""

    whole_edition: Edition

    @cached_property
    def edition(self) -> Edition:
        """A sum keeps to one system, so an edition in both gives its examples in metric."""
        return self.whole_edition.narrow(self.whole_edition.systems[0])

    @cached_property
    def rules(self) -> Rules:
        rules = round_rules(self.edition)
        return replace(rules, growth=get_rule(rules, "growth") or _GROWTH)

    def pick(self, metric: float, english: float) -> float:
        return english if self.edition.units == "english" else metric

    @property
    def unit(self) -> Unit:
        return self.edition.list_units("m", "ft")[0]

    def measure_length(self, metres: float) -> float:
        return metres * self.pick(1, 4)

    def measure_level(self, metres: float) -> float:
        return metres * self.pick(1, 2.5)

    def count_level(self, head: float) -> float:
        """A true head in metres, in the measure of the levels above."""
        return head / self.unit.factor / self.measure_level(1)

    @cached_property
    def route(self) -> list[tuple[int, int]]:
        """The village lies lower where the rules ask for more pressure."""
        more = self.rules.least_pressure - Rules().least_pressure
        drop = max(0, round(self.count_level(more)))
        (length, level), *others = ((length, level - drop) for length, level in _ROUTE)
        # The first stretch must not set the pipe, as it would with only just its pressure.
        if (least := self.count_level(self.rules.least_pressure)) < SOURCE_LEVEL - level:
            level = min(level, floor(SOURCE_LEVEL - least - _FIRST_LOSS))
        return [(length, level), *others]

    @property
    def tank_level(self) -> float:
        """That of its inlet and its overflow."""
        return self.route[-1][1]

    @property
    def has_classes(self) -> bool:
        return any(pipe.class_head for one in self.edition.schedules for pipe in one.pipes)

    @cached_property
    def store(self) -> Store:
        """If its list gives no class, one is made up, so that examples can make their checks."""
        schedules = self.edition.schedules
        if not self.has_classes:
            bar = self.pick(250, 800) * self.unit.factor / find_head(1e5)
            schedules = tuple(
                replace(one, pipes=tuple(replace(pipe, pressure_bar=bar) for pipe in one.pipes))
                for one in schedules
            )
        return Store(schedules, _CELSIUS, self.rules.hazen_williams)

    def word_supposition(self) -> list[Words]:
        if self.has_classes:
            return []
        return [
            _(
                "The list gives no class for this pipe, so the example makes one up. Ask "
                "your supplier for the true one."
            )
        ]

    def make_scheme(self, points: Sequence[Point], method: Method) -> Scheme:
        """The points' levels and lengths are in the village's own unit."""
        metre = self.unit.factor
        own = (replace(one, level=one.level * metre, length=one.length * metre) for one in points)
        return Scheme(Survey(tuple(own)), self.store, self.rules, method)
