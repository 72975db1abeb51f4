"""The interface of a step's painter: all that paper needs to know of one kind of step."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Generic, TypeVar

from nomoengine.arrays import Array, Values
from nomoengine.geometry.plane import Box, Point
from nomoengine.geometry.scale import Scale
from nomoengine.geometry.step import Move, Step
from nomoengine.scales.labels import Obstacles
from nomopages.chart.canvas import Canvas
from nomopages.chart.graduation import DrawnScale
from nomopages.chart.lettering import Lettering
from nomopages.chart.look import Face, Look, Side
from nomopages.scene import Item, Line
from nomopages.text.phrase import Phrase, Words, _

Kind = TypeVar("Kind", bound=Step)
Stroke = dict[str, Point]
"""A straight line of an example, by the scales that it meets."""
START, END = "(start)", "(end)"
"""Names for the points of a stroke that are on no scale, and have no sign."""
DOTS = (0.35, 1.15)
"""The dashes of a line that only guides the eye."""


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
    row_name_side: Side | None = None
    """For a row, whose heading is one line at the left: over it (right) or under it."""
    is_settled: bool = False
    """Whether its numbers must keep their side."""
    divider_mm: float = 0
    """How far a line runs out from each end of its bands, where the page has room to spare."""

    @property
    def name(self) -> str:
        return self.scale.variable.name


@dataclass(frozen=True)
class GridCurve:
    """The curve of one value of a variable."""

    variable: str
    value: float
    path: tuple[Point, ...]
    is_numbered: bool
    """And so drawn thick, unless that would crowd it."""
    gives_way: bool = False
    """Whether numbers may stand on it, and break it. It is then straight."""
    inked: tuple[tuple[Point, ...], ...] | None = None
    """The parts of its path that are drawn, if not all is."""


@dataclass(frozen=True)
class Drafting:
    """The scales as they have been drawn and lettered."""

    parts: Sequence[Part]
    drawn: Sequence[DrawnScale]
    lettering: Lettering
    obstacles: Obstacles

    def get_side(self, name: str) -> DrawnScale:
        return next(side for side in self.drawn if side.variable == name)


@dataclass(frozen=True)
class Background:
    """What a step draws behind the scales. Its lines are broken wherever words stand."""

    curves: Sequence[GridCurve] = field(default_factory=list)
    guides: Sequence[Line] = field(default_factory=list)
    words: Sequence[Item] = field(default_factory=list)


class StepPainter(ABC, Generic[Kind]):
    principle: ClassVar[Phrase] = _(
        "Each value has a point, x across and y up. The points were "
        "chosen so that their determinant is 0, and they lie in line, "
        "when the formula holds. The tables at the end give them."
    )
    """Why it works, for a lesson that has no chain of terms to show."""
    example_pen: ClassVar[float] = 0.4
    uses_ruler: ClassVar[bool] = True
    has_slope_proof: ClassVar[bool] = False
    """Whether a lesson can prove an example by the slopes between points on its scales."""
    web_layout: ClassVar[Mapping[str, bool]] = {}
    """Flags that tell `web/picture.js` how to letter the step's scales on a screen."""

    def __init__(self, step: Kind, sideways: bool) -> None:
        self.step, self.sideways = step, sideways

    @abstractmethod
    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        """The instruction to the reader. `name` gives what a scale is called."""

    def word_working(
        self, move: Move, scales: Mapping[str, Scale], along: Values, name: Callable[[str], Words]
    ) -> Words:
        """Any numbers that the reader of an example has to note on the way."""
        return ""

    def pick(self, parts: Sequence[Part]) -> list[Part]:
        """Its own parts, in the order of its scales."""
        by_name = {part.name: part for part in parts}
        return [by_name[name] for name in self.step.scales]

    def arrange(self, parts: list[Part], canvas: Canvas) -> list[Part]:
        """All the chart's parts, changed wherever this step is not drawn as plain scales."""
        return parts

    def trace_curves(self, parts: Sequence[Part], drawn: Sequence[DrawnScale]) -> list[GridCurve]:
        """Any lines that it adds to the scales."""
        return []

    def draw_background(self, drafting: Drafting) -> Background:
        return Background()

    def place_example(
        self, move: Move, points: Mapping[str, Point], parts: Sequence[Part], bounds: Box
    ) -> list[Stroke]:
        """Where an example's signs stand. The first stroke carries the step's number."""
        return [{name: points[name] for name in move.through + move.read}]

    def trace_leads(self, scales: Mapping[str, Scale], along: Values) -> dict[str, Array]:
        """For a value that the ruler meets off its scale, the path from there to the scale."""
        return {}

    def describe_for_web(self, move: Move) -> dict[str, object]:
        """The move as `web/moves.js` takes it."""
        step = self.step
        return {
            "kind": step.kind,
            "scales": step.scales,
            "through": move.through,
            "read": move.read,
            **self.web_layout,
        }
