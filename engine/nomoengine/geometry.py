"""A nomogram as lines on paper, and what a straightedge reads on them."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, Self

import numpy as np

from nomoengine.expression import Array, Values
from nomoengine.variable import Variable

if TYPE_CHECKING:
    from nomoengine.chain import Chain

Form = Literal["two-sided", "parallel", "n", "converging", "mixed", "curved", "grid"]

NODES = (1 - np.cos(np.linspace(0, np.pi, 513))) / 2
"""Where a scale is tabulated. Close at the ends, where a root's slope may be infinite."""

# A fitted chart may put an answer at the very end of its scale a little past that end.
_OVERHANG_MM = 25.0


@dataclass(frozen=True, eq=False)
class Scale:
    """`points` are the places, in millimetres, of the variable's values at `fractions`."""

    variable: Variable
    points: Array
    fractions: Array
    is_index: bool = False

    @cached_property
    def _table(self) -> tuple[Array, Array, Array]:
        """Fractions, distances and points, carried straight on past both ends."""
        distances = travelled(self.points)
        table = np.column_stack([self.fractions, distances, self.points])
        # A scale may all but stop at an end, so its direction there is taken over a short way.
        inside = np.searchsorted(distances, [0.3, distances[-1] - 0.3]) - [0, 1]
        near_first, near_last = table[np.clip(inside, 1, len(table) - 2)]
        first, last = (
            end + (end - inner) * _OVERHANG_MM / max(abs(end[1] - inner[1]), 1e-12)
            for end, inner in ((table[0], near_first), (table[-1], near_last))
        )
        table = np.vstack([first, table, last])
        return table[:, 0], table[:, 1], table[:, 2:]

    @property
    def length(self) -> float:
        return float(self._table[1][-2])

    @property
    def doubles_back(self) -> bool:
        steps = np.diff(self.points, axis=0)
        return bool(((steps[:-1] * steps[1:]).sum(axis=1) < -1e-12).any())

    def distance(self, values: Array) -> Array:
        """Millimetres along the scale from its low end."""
        return np.asarray(np.interp(self.variable.fraction(values), *self._table[:2]))

    def value(self, distances: Array) -> Array:
        return self.variable.value(np.interp(distances, self._table[1], self._table[0]))

    def point(self, distances: Array) -> Array:
        _, along, points = self._table
        return np.stack([np.interp(distances, along, column) for column in points.T], axis=-1)

    def at(self, values: Array) -> Array:
        return self.point(self.distance(values))

    def crossing(self, first: Array, second: Array) -> Array:
        """The distance at which the line through two points crosses, or NaN."""
        _, along, points = self._table
        run = second - first

        def side(nodes: Array) -> Array:
            return cross(run, points[nodes] - first)

        # Start from the scale's true ends where they straddle the line: an overhang may curl back.
        low, high = np.full(len(run), 1), np.full(len(run), len(along) - 2)
        missed = side(low) * side(high) > 0
        nearer_low = np.abs(side(low)) < np.abs(side(high))
        low, high = low - (missed & nearer_low), high + (missed & ~nearer_low)
        at_low = side(low)
        crosses = at_low * side(high) <= 0
        for _ in range(len(along).bit_length()):
            middle = (low + high) // 2
            same = side(middle) * at_low > 0
            low, high = (
                np.where(same, middle, low),
                np.where(same, high, np.maximum(middle, low + 1)),
            )
        with np.errstate(all="ignore"):
            share = side(low) / (side(low) - side(high))
            return np.where(crosses, along[low] + share * (along[high] - along[low]), np.nan)


@dataclass(frozen=True)
class Move:
    """One position of the straightedge: laid on `through`, it gives `read`."""

    through: tuple[str, ...]
    read: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Nomogram:
    form: Form
    scales: Mapping[str, Scale]
    alignments: tuple[tuple[str, ...], ...]
    fitted: bool = False
    chain: "Chain | None" = None
    """The steps that straight scales were built from, for explaining them."""
    power: float = 0.0
    """For a sum drawn in N form: each term t stands as exp(power · t)."""

    def placed(self, move: Callable[[Array], Array]) -> Self:
        """The same chart, shifted or turned."""
        return replace(
            self,
            scales={
                name: replace(one, points=move(one.points)) for name, one in self.scales.items()
            },
        )

    def points(self, distances: Values) -> Values:
        return {name: self.scales[name].point(along) for name, along in distances.items()}

    def distances(self, given: Values, slips: Mapping[str, float] | None = None) -> Values:
        """Where the straightedge meets each scale. `slips` are misplacements, in millimetres."""
        slips = slips or {}
        along = {
            name: self.scales[name].distance(values) + slips.get(name, 0.0)
            for name, values in given.items()
        }
        for move in moves(self.alignments, given):
            ends = [self.scales[name].point(along[name]) for name in move.through]
            if len(ends) == 1:
                ends.append(ends[0] + _across(self.scales[move.through[0]]))
            for name in move.read:
                along[name] = self.scales[name].crossing(*ends) + slips.get(name, 0.0)
        return along

    def read(self, given: Values, slips: Mapping[str, float] | None = None) -> Values:
        along = self.distances(given, slips)
        return {name: self.scales[name].value(distances) for name, distances in along.items()}


def moves(alignments: Iterable[tuple[str, ...]], knowns: Collection[str]) -> list[Move]:
    """The order of work from these knowns. It stops short where they do not suffice."""
    waiting, have, found = list(alignments), list(knowns), []
    while ready := [
        line for line in waiting if sum(name in have for name in line) >= min(2, len(line) - 1)
    ]:
        waiting.remove(ready[0])
        read = tuple(name for name in ready[0] if name not in have)
        found.append(Move(tuple(name for name in ready[0] if name in have)[:2], read))
        have += read
    return found


def travelled(points: Array) -> Array:
    """The distance along a polyline to each of its points."""
    return np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])


def cross(first: Array, second: Array) -> Array:
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def _across(scale: Scale) -> Array:
    run_x, run_y = scale.points[-1] - scale.points[0]
    return np.array([run_y, -run_x])
