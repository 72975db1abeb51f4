"""The interface of a step's painter: all that paper needs to know of one kind of step."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from nomoengine.arrays import Array, Values
from nomoengine.findings import Refusal
from nomoengine.geometry.plane import Box, Point
from nomoengine.geometry.scale import Scale
from nomoengine.geometry.step import Move, Step
from nomopages.chart.canvas import Canvas
from nomopages.chart.graduation import DrawnScale
from nomopages.chart.look import Face, Look, Side
from nomopages.text.phrase import Phrase, Words, _

Kind = TypeVar("Kind", bound=Step)


@dataclass(frozen=True)
class Part:
    """A scale as it is drawn once: its line, and what stands on each side."""

    scale: Scale
    look: Look
    faces: dict[Side, Face]
    shared_with: Side | None = None
    """On a line with two variables, the side that the other takes."""
    is_named_beside: bool = False
    """Whether its heading stands beside its middle, and not over its end."""


@dataclass(frozen=True)
class GridCurve:
    """The curve of one value of a variable."""

    variable: str
    value: float
    path: tuple[Point, ...]
    is_numbered: bool
    gives_way: bool = False
    """Whether numbers may stand on it, and break it. It is then straight."""


class StepPainter(ABC, Generic[Kind]):
    principle: ClassVar[Phrase] = _(
        "Each value has a point, x across and y up. The points were "
        "chosen so that their determinant is 0, and they lie in line, "
        "when the formula holds. The tables at the end give them."
    )
    """Why it works, for a lesson that has no chain of terms to show."""
    can_drag: ClassVar[bool] = False
    """Whether `describe_for_web` has a move for it."""
    uses_ruler: ClassVar[bool] = True
    has_slope_proof: ClassVar[bool] = False
    """Whether a lesson can prove an example by the slopes between points on its scales."""

    def __init__(self, step: Kind, sideways: bool) -> None:
        self.step, self.sideways = step, sideways

    @abstractmethod
    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        """The instruction to the reader. `name` gives what a scale is called."""

    def arrange(self, parts: list[Part], canvas: Canvas) -> list[Part]:
        """All the chart's parts, changed wherever this step is not drawn as plain scales."""
        return parts

    def trace_curves(self, parts: Sequence[Part], drawn: Sequence[DrawnScale]) -> list[GridCurve]:
        """Any lines that it adds to the scales."""
        return []

    def place_example(
        self, move: Move, points: Mapping[str, Point], parts: Sequence[Part], bounds: Box
    ) -> dict[str, Point]:
        """Where an example's signs stand. Its dashed line joins the two farthest apart."""
        return {name: points[name] for name in move.through + move.read}

    def trace_leads(self, scales: Mapping[str, Scale], along: Values) -> dict[str, Array]:
        """For a value that the ruler meets off its scale, the path from there to the scale."""
        return {}

    def describe_for_web(self, move: Move) -> dict[str, object]:
        """The move as `web/straightedge.js` takes it."""
        raise Refusal("no-html-for-step", kind=self.step.kind)
