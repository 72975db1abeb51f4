"""Draws a two-variable formula that is not monotonic as a curve, with dotted guide lines."""

from collections.abc import Callable
from dataclasses import replace

from nomoengine.geometry.step import Move
from nomoengine.geometry.steps.ruler import GraphStep
from nomopages.chart.canvas import Canvas
from nomopages.chart.steps.painter import DOTS, Background, Drafting, Part, StepPainter
from nomopages.chart.steps.two_sided import TwoSidedPainter
from nomopages.scene import PEN, Line
from nomopages.text.phrase import Words, _


class GraphPainter(StepPainter[GraphStep]):
    principle = TwoSidedPainter.principle

    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        return _(
            "Find {known}. Go straight across, along the dotted lines, and read {answer}.",
            known=name(move.through[0]),
            answer=name(move.read[0]),
        )

    def arrange(self, parts: list[Part], canvas: Canvas) -> list[Part]:
        curved = self.step.scales[0]
        return [replace(part, is_named_beside=part.name == curved) for part in parts]

    def draw_background(self, drafting: Drafting) -> Background:
        curved, straight = self.pick(drafting.parts)
        axis = 1 if self.sideways else 0
        far = float(curved.scale.points[:, axis].max())
        starts = (tick.at for tick in drafting.get_side(straight.name).ticks if tick.label)
        guides = [Line(((x, y), (x, far) if axis else (far, y)), PEN, DOTS) for x, y in starts]
        return Background(guides=guides)
