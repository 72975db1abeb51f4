"""A chart of two scales and a grid of curves, in which one point stands for two values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from nomoengine.arrays import Array, Values
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import cross

MESH = np.linspace(0, 1, 257)
_ROUNDS = 36


@dataclass(frozen=True, eq=False)
class Grid(Nomogram):
    """The last two of the alignment form the grid. Their scales are two of its edges."""

    mesh: Array = field(default_factory=lambda: np.empty(0))
    """The grid's points at `MESH` fractions of each of its variables."""

    @property
    def pair(self) -> tuple[str, ...]:
        return self.alignments[0][2:]

    def placed(self, move: Callable[[Array], Array]) -> Self:
        return replace(super().placed(move), mesh=move(self.mesh))

    def at(self, first: Array, second: Array) -> Array:
        """The point for fractions of the two variables, carried straight on past the edges."""
        last = len(MESH) - 1
        spots = np.broadcast_arrays(np.nan_to_num(first) * last, np.nan_to_num(second) * last)
        row, column = (np.clip(spot, 0, last - 1).astype(int) for spot in spots)
        down, across = (spots[0] - row)[..., None], (spots[1] - column)[..., None]
        near, far = (
            self.mesh[one, column] * (1 - across) + self.mesh[one, column + 1] * across
            for one in (row, row + 1)
        )
        return np.asarray(near * (1 - down) + far * down)

    def _fraction(self, name: str, distances: Array) -> Array:
        scale = self.scales[name]
        return scale.variable.fraction(scale.value(distances))

    def points(self, distances: Values) -> Values:
        points = super().points(distances)
        if set(self.pair) <= set(distances):
            points |= dict.fromkeys(
                self.pair, self.at(*(self._fraction(name, distances[name]) for name in self.pair))
            )
        return points

    def distances(self, given: Values, slips: Mapping[str, float] | None = None) -> Values:
        slips = slips or {}
        along = {
            name: self.scales[name].distance(values) + slips.get(name, 0.0)
            for name, values in given.items()
        }
        (unknown,) = set(self.scales) - set(given)
        points, scale = self.points(along), self.scales[unknown]
        start, end = (
            points[name] for name in [name for name in self.alignments[0] if name in given][:2]
        )
        if unknown not in self.pair:
            return {**along, unknown: scale.crossing(start, end) + slips.get(unknown, 0.0)}
        (other,) = set(self.pair) - {unknown}
        held = self._fraction(other, along[other])

        def side(fractions: Array) -> Array:
            both = (fractions, held) if unknown == self.pair[0] else (held, fractions)
            return cross(end - start, self.at(*both) - start)

        low, high = np.full(len(start), -0.002), np.full(len(start), 1.002)
        at_low = side(low)
        crosses = at_low * side(high) <= 0
        for _ in range(_ROUNDS):
            middle = (low + high) / 2
            same = side(middle) * at_low > 0
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        found = np.where(crosses, scale.distance(scale.variable.value(low)), np.nan)
        return {**along, unknown: found + slips.get(unknown, 0.0)}
