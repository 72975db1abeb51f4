"""A nomogram as lines on paper, and what a reader finds on them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

from nomoengine.arrays import Array, Values
from nomoengine.geometry.chain import Chain
from nomoengine.geometry.scale import Scale
from nomoengine.geometry.step import Step, plan_moves


@dataclass(frozen=True)
class Construction:
    """How straight scales were built, kept so that a lesson can explain them."""

    chain: Chain
    has_diagonals: bool
    in_perspective: bool
    power: float
    """For a sum drawn as an N, each term t stands as exp(power · t). Otherwise 0."""

    @property
    def is_parallel(self) -> bool:
        return not (self.has_diagonals or self.in_perspective)


@dataclass(frozen=True, eq=False)
class Nomogram:
    """`form` is a name to report. How a chart is read and drawn follows from its `steps`."""

    form: str
    scales: Mapping[str, Scale]
    steps: tuple[Step, ...]
    fitted: bool = False
    construction: Construction | None = None

    @property
    def alignments(self) -> tuple[tuple[str, ...], ...]:
        return tuple(step.scales for step in self.steps)

    def transform(self, change: Callable[[Array], Array]) -> Self:
        """The same chart, shifted or turned."""
        scales = {
            name: replace(scale, points=change(scale.points)) for name, scale in self.scales.items()
        }
        return replace(
            self, scales=scales, steps=tuple(step.transform(change) for step in self.steps)
        )

    def locate(self, along: Values) -> Values:
        """The point at which the reader works, for a distance along each scale."""
        points: Values = {}
        for step in self.steps:
            points |= step.locate(self.scales, along)
        return {name: points[name] for name in along}

    def trace(self, given: Values, slips: Mapping[str, float] | None = None) -> Values:
        """How far along each scale the reader comes. `slips` are misplacements, in millimetres."""
        slips = slips or {}
        along = {
            name: self.scales[name].distance(values) + slips.get(name, 0.0)
            for name, values in given.items()
        }
        for move in plan_moves(self.steps, given):
            for name, distances in move.step.read(move, self.scales, along).items():
                along[name] = distances + slips.get(name, 0.0)
        return along

    def read(self, given: Values, slips: Mapping[str, float] | None = None) -> Values:
        """The value on each scale."""
        along = self.trace(given, slips)
        return {name: self.scales[name].value(distances) for name, distances in along.items()}
