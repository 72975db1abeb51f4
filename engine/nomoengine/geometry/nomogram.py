"""A nomogram as lines on paper, and what a reader finds on them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

from nomoengine.arrays import Array, Values
from nomoengine.formula.expression import Equation, Name
from nomoengine.geometry.chain import Chain
from nomoengine.geometry.names import find_variable, list_entries
from nomoengine.geometry.scale import Scale, Scales
from nomoengine.geometry.step import Step, plan_moves


@dataclass(frozen=True)
class Construction:
    """How a chart's straight scales were built, kept so that a lesson can explain them."""

    chain: Chain
    has_diagonals: bool
    in_perspective: bool
    power: float
    """The p in exp(p·term), if a sum was made a product to draw it as an N-shaped chart; else 0."""

    @property
    def is_parallel(self) -> bool:
        return not (self.has_diagonals or self.in_perspective)


@dataclass(frozen=True, eq=False)
class Nomogram:
    """A chart's scales, and the `steps` by which it is read. `form` is only a name to report."""

    form: str
    scales: Scales
    steps: tuple[Step, ...]
    fitted: bool = False
    construction: Construction | None = None
    stages: tuple[Equation, ...] = ()
    """For a chart of several panels, each panel's equation, with scale names as its variables."""

    @property
    def alignments(self) -> tuple[tuple[str, ...], ...]:
        return tuple(step.scales for step in self.steps if step.is_alignment)

    @property
    def is_exact(self) -> bool:
        return not (self.fitted or any(step.is_interpolated for step in self.steps))

    @property
    def lines(self) -> dict[str, Scale]:
        """The scales that are drawn."""
        return {name: scale for name, scale in self.scales.items() if scale.is_drawn}

    @property
    def full_scales(self) -> dict[str, Scale]:
        """The printed scales to which the print standard's minimum length applies."""
        short = {name for step in self.steps for name in step.short_scales}
        return {name: scale for name, scale in self.lines.items() if name not in short}

    def find_touching(self) -> tuple[str, str] | None:
        """Return two scales of one step that are so close that their numbers mix, or None."""
        return next(filter(None, (step.find_touching(self.scales) for step in self.steps)), None)

    def rename(self, names: Mapping[str, str]) -> Self:
        """Return the chart with its scales renamed. `names` maps every old name to a new one."""
        scales = {
            names[name]: replace(scale, variable=replace(scale.variable, name=names[name]))
            for name, scale in self.scales.items()
        }
        steps = (replace(step, scales=tuple(names[n] for n in step.scales)) for step in self.steps)
        written = {old: Name(new) for old, new in names.items()}
        stages = tuple(stage.substitute(written) for stage in self.stages)
        return replace(self, scales=scales, steps=tuple(steps), construction=None, stages=stages)

    def transform(self, change: Callable[[Array], Array]) -> Self:
        """Return the chart with all its points mapped by `change`, such as a shift or a turn."""
        scales = {n: replace(one, points=change(one.points)) for n, one in self.scales.items()}
        steps = tuple(step.transform(change) for step in self.steps)
        return replace(self, scales=scales, steps=steps)

    def locate(self, along: Values) -> Values:
        """Convert the distance `along` each scale to the (x, y) point that a reader uses on
        paper. For a variable drawn as a family of curves, that point lies among the curves."""
        points: Values = {}
        for step in self.steps:
            points |= step.locate(self.scales, along)
        return {name: points[name] for name in along}

    def trace(
        self, given: Values, slips: Mapping[str, float] | None = None, near: Values | None = None
    ) -> Values:
        """Simulate reading the chart from the `given` values. Return the mm along each scale.

        `slips` adds an error in mm on each scale named. Of two solutions, `near` picks the closer.
        """
        slips = slips or {}
        own = {name for step in self.steps for name in step.own_slips}
        shifts = {name: slip for name, slip in slips.items() if name not in own}
        aims = {name: self.scales[name].distance(values) for name, values in (near or {}).items()}
        along = {
            name: self.scales[name].distance(given[find_variable(name)]) + shifts.get(name, 0.0)
            for name in list_entries(self.scales, given)
        }
        for move in plan_moves(self.steps, given):
            found = move.step.read(replace(move, near=aims, slips=slips), self.scales, along)
            along |= {name: distances + shifts.get(name, 0.0) for name, distances in found.items()}
        return along

    def read(
        self, given: Values, slips: Mapping[str, float] | None = None, near: Values | None = None
    ) -> Values:
        """Simulate reading the chart from the `given` values, and return the value on each scale.

        `slips` adds an error in mm on each scale named. Of two solutions, `near` picks the closer.
        """
        along = self.trace(given, slips, near)
        return {name: self.scales[name].value(distances) for name, distances in along.items()}
