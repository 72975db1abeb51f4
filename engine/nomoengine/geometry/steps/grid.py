"""The step across two scales and a grid of curves, in which one point stands for two values."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from nomoengine.arrays import Array, Values
from nomoengine.geometry.scale import Scale, Scales, cross
from nomoengine.geometry.step import Move, Roles, Step

MESH = np.linspace(0, 1, 257)
_HALVINGS = 36
_OVERHANG = 0.002
"""The share of a variable's range by which a reading may fall past the grid's edge."""
_SLIVER_MM = 10.0
"""A grid of curves narrower than this, in mm, is too thin for its curves to be told apart."""
LEAST_GAP_MM = 24
"""The gap wanted between a grid and a straight scale, for the numbers of both."""


@dataclass(frozen=True, eq=False)
class GridStep(Step):
    """The step that lays a ruler across two scales and a point in a grid of two variables'
    curves. `scales` names the two scales, then the grid's two variables."""

    kind, needs = "grid", 3
    mesh: Array
    """The grid's (x, y) in mm, tabulated at the fractions `MESH` of both variables' ranges."""

    @property
    def pair(self) -> tuple[str, ...]:
        return self.scales[2:]

    def transform(self, change: Callable[[Array], Array]) -> Self:
        return replace(self, mesh=change(self.mesh))

    def list_roles(self) -> tuple[str, Roles]:
        return self.kind, {"scales": self.scales[:2], "curves": self.pair}

    def find_touching(self, scales: Scales) -> tuple[str, str] | None:
        cells = cross(np.diff(self.mesh, axis=0)[:, 1:], np.diff(self.mesh, axis=1)[1:])
        breadth = np.abs(cells).sum() / np.hypot(*np.ptp(self.mesh, axis=(0, 1)))
        return (self.pair[0], self.pair[1]) if breadth < _SLIVER_MM else None

    def is_cramped(self, scales: Scales) -> bool:
        if min(scales[name].length for name in self.pair) < LEAST_GAP_MM:
            return True
        is_square = min(np.ptp(self.mesh[..., 1], axis=axis).max() for axis in (0, 1)) < 1e-6
        gap = min(np.abs(self.mesh[..., 0] - scales[n].points[0, 0]).min() for n in self.scales[:2])
        return bool(not is_square and gap < LEAST_GAP_MM / 3)

    def at(self, first: Array, second: Array) -> Array:
        """Return the grid's (x, y) point for two values, each given as a fraction of its range."""
        last = len(MESH) - 1
        spots = np.broadcast_arrays(np.nan_to_num(first) * last, np.nan_to_num(second) * last)
        row, column = (np.clip(spot, 0, last - 1).astype(int) for spot in spots)
        down, across = (spots[0] - row)[..., None], (spots[1] - column)[..., None]
        near, far = (
            self.mesh[edge, column] * (1 - across) + self.mesh[edge, column + 1] * across
            for edge in (row, row + 1)
        )
        return np.asarray(near * (1 - down) + far * down)

    def locate(self, scales: Scales, along: Values) -> Values:
        points = super().locate(scales, along)
        if set(self.pair) <= set(along):
            fractions = (_find_fraction(scales[name], along[name]) for name in self.pair)
            points |= dict.fromkeys(self.pair, self.at(*fractions))
        return points

    def read(self, move: Move, scales: Scales, along: Values) -> Values:
        (wanted,) = move.read
        points, scale = self.locate(scales, along), scales[wanted]
        start, end = (points[name] for name in move.through[:2])
        if wanted not in self.pair:
            return {wanted: scale.find_crossing(start, end)}
        (other,) = set(self.pair) - {wanted}
        held = _find_fraction(scales[other], along[other])

        def find_side(fractions: Array) -> Array:
            both = (fractions, held) if wanted == self.pair[0] else (held, fractions)
            return cross(end - start, self.at(*both) - start)

        low, high = np.full(len(start), -_OVERHANG), np.full(len(start), 1 + _OVERHANG)
        at_low = find_side(low)
        crosses = at_low * find_side(high) <= 0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            same = find_side(middle) * at_low > 0
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        return {wanted: np.where(crosses, scale.distance(scale.variable.value(low)), np.nan)}


def _find_fraction(scale: Scale, distances: Array) -> Array:
    return scale.variable.fraction(scale.value(distances))
