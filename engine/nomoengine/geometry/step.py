"""The interface of a step: one thing that a reader does. Its painter is in `nomopages.chart`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

from nomoengine.arrays import Array, Values
from nomoengine.geometry.scale import Scale


@dataclass(frozen=True, eq=False)
class Step(ABC):
    """`needs` of its `scales` must be known, and it gives the rest."""

    needs: ClassVar[int]
    kind: ClassVar[str]
    scales: tuple[str, ...]

    @abstractmethod
    def read(self, move: "Move", scales: Mapping[str, Scale], along: Values) -> Values:
        """The distance along each scale that `move` reads, from those known. NaN for a miss."""

    def locate(self, scales: Mapping[str, Scale], along: Values) -> Values:
        """The points at which the reader works, for those of its scales that are known."""
        return {name: scales[name].point(along[name]) for name in self.scales if name in along}

    def transform(self, change: Callable[[Array], Array]) -> Self:
        """The step with any geometry of its own shifted or turned."""
        return self


@dataclass(frozen=True)
class Move:
    """A step taken one way: from the scales it goes `through`, it gives those it `read`s."""

    step: Step
    through: tuple[str, ...]
    read: tuple[str, ...]


def plan_moves(steps: Iterable[Step], knowns: Collection[str]) -> list[Move]:
    """The order of work from these knowns. It stops short where they do not suffice."""
    waiting, have, moves = list(steps), set(knowns), []
    while ready := [step for step in waiting if len(have & set(step.scales)) >= step.needs]:
        step = ready[0]
        waiting.remove(step)
        through = tuple(name for name in step.scales if name in have)[: step.needs]
        moves.append(Move(step, through, tuple(name for name in step.scales if name not in have)))
        have.update(step.scales)
    return moves
