"""`StepPainter`, the base class that words and draws one kind of step, and its data types."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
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
ExampleLine = dict[str, Point]
"""A straight line of an example, as its point on each scale that it meets."""
START, END = "(start)", "(end)"
"""Dictionary keys for the ends of an example's line, which lie on no scale and get no marker."""
DOTS = (0.35, 1.15)
"""Dash pattern of a line that only guides the eye."""


@dataclass(frozen=True)
class Part:
    """A scale as it is to be drawn: its line, its text, and which unit is numbered on each side."""

    scale: Scale
    look: Look
    faces: dict[Side, Face]
    shared_with: Side | None = None
    """If two variables share this scale's line, the side on which the other one is numbered."""
    is_named_beside: bool = False
    """Whether the heading stands beside the scale's middle, and not over its end."""
    row_name_side: Side | None = None
    """Whether a horizontal scale's heading is above (`RIGHT`) or below (`LEFT`) its left end."""
    is_settled: bool = False
    """Whether the scale's numbers are fixed on their side, so that no later step may move them."""
    divider_mm: float = 0
    """The least length of the lines between the scale's named ranges. If 0, they may be omitted."""

    @property
    def name(self) -> str:
        return self.scale.variable.name


@dataclass(frozen=True)
class GridCurve:
    """The curve for one value of a variable, in a grid or a network."""

    variable: str
    value: float
    path: tuple[Point, ...]
    is_numbered: bool
    """Whether the curve is a main one, which has a number and is drawn thick."""
    gives_way: bool = False
    """Whether the curve is drawn with gaps where numbers overlap it. The curve must be straight."""
    inked: tuple[tuple[Point, ...], ...] | None = None
    """The visible pieces of the curve's `path`, or None if the whole curve is drawn."""

    @property
    def drawn_paths(self) -> tuple[tuple[Point, ...], ...]:
        return (self.path,) if self.inked is None else self.inked


@dataclass(frozen=True)
class Drafting:
    """A chart's drawn scales and labels, passed to a painter so that it can add a background."""

    parts: Sequence[Part]
    drawn: Sequence[DrawnScale]
    lettering: Lettering
    obstacles: Obstacles

    def get_side(self, name: str) -> DrawnScale:
        return next(side for side in self.drawn if side.variable == name)


@dataclass(frozen=True)
class Background:
    """The curves, guide lines and text drawn behind a step's scales. Lines break around text."""

    curves: Sequence[GridCurve] = ()
    guides: Sequence[Line] = ()
    words: Sequence[Item] = ()


class StepPainter(ABC, Generic[Kind]):
    """Base class that gives one kind of step its instructions, its drawing and its web data."""

    principle: ClassVar[Phrase] = _(
        "Each value has a point, x across and y up. The points were "
        "chosen so that their determinant is 0, and they lie in line, "
        "when the formula holds. The tables at the end give them."
    )
    """Why this kind of step works, printed in a lesson that does not derive the chart in full."""
    example_pen: ClassVar[float] = 0.4
    has_slope_proof: ClassVar[bool] = False
    """Whether a lesson can prove an example by the slopes between points on the scales."""
    web_layout: ClassVar[Mapping[str, bool]] = {}
    """Flags that tell the web page's script how to draw and letter the step's scales."""
    web_words: ClassVar[Mapping[str, Phrase]] = {}
    """Messages that the web page needs for this step, by key. They replace any of the same key
    in `word_controls`, which speak of a ruler."""

    def __init__(self, step: Kind, sideways: bool, has_two_units: bool) -> None:
        self.step, self.sideways, self.has_two_units = step, sideways, has_two_units

    @abstractmethod
    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        """Return the reader's instruction for this step. `name` gives a scale's printed name."""

    def word_working(
        self, move: Move, scales: Mapping[str, Scale], along: Values, name: Callable[[str], Words]
    ) -> Words:
        """Return the arithmetic to print for one step of an example, such as a sum, or ""."""
        return ""

    def pick(self, parts: Sequence[Part]) -> list[Part]:
        """Return the drawn scales (`Part`s) that belong to this step, in the step's order."""
        by_name = {part.name: part for part in parts}
        return [by_name[name] for name in self.step.scales]

    def arrange(self, parts: list[Part], canvas: Canvas) -> list[Part]:
        """Return the chart's scales, with numbers and headings placed as this step needs."""
        return parts

    def trace_curves(self, parts: Sequence[Part], drawn: Sequence[DrawnScale]) -> list[GridCurve]:
        """Return the grid curves that start at the scales' ticks; [] if the step has no grid."""
        return []

    def draw_background(self, drafting: Drafting) -> Background:
        return Background()

    def place_example(
        self, move: Move, points: Mapping[str, Point], parts: Sequence[Part], bounds: Box
    ) -> list[ExampleLine]:
        """Return the dashed lines to draw on the chart for this step of a worked example. Only
        the first line is tagged with the step's number."""
        return [{name: points[name] for name in move.through + move.read}]

    def trace_leads(self, scales: Mapping[str, Scale], along: Values) -> dict[str, Array]:
        """Map each variable of a grid to the example's path from the grid's point to that
        variable's scale. Steps without a grid have none."""
        return {}

    def describe_for_web(self, move: Move) -> dict[str, object]:
        """Return this step, in the direction `move`, as data for the web page's `moves.js`."""
        scales = {"scales": self.step.scales, "through": move.through, "read": move.read}
        return {"kind": self.step.kind, **scales, **self.web_layout}
