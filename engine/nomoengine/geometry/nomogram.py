"""A nomogram as lines on paper, and what a straightedge reads on them."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, Self

import numpy as np

from nomoengine.arrays import Array, Values
from nomoengine.geometry.scale import Scale

if TYPE_CHECKING:
    from nomoengine.geometry.chain import Chain

Form = Literal["two-sided", "parallel", "n", "converging", "mixed", "curved", "grid"]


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
        for move in plan_moves(self.alignments, given):
            ends = [self.scales[name].point(along[name]) for name in move.through]
            if len(ends) == 1:
                ends.append(ends[0] + _across(self.scales[move.through[0]]))
            for name in move.read:
                along[name] = self.scales[name].crossing(*ends) + slips.get(name, 0.0)
        return along

    def read(self, given: Values, slips: Mapping[str, float] | None = None) -> Values:
        along = self.distances(given, slips)
        return {name: self.scales[name].value(distances) for name, distances in along.items()}


def plan_moves(alignments: Iterable[tuple[str, ...]], knowns: Collection[str]) -> list[Move]:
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


def _across(scale: Scale) -> Array:
    run_x, run_y = scale.points[-1] - scale.points[0]
    return np.array([run_y, -run_x])
