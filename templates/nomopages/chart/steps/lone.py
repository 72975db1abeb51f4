"""Draws a chart that is a single scale, where the answer is the name of the range a value is in."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomoengine.geometry.plane import Box, Point
from nomoengine.geometry.step import Move
from nomoengine.geometry.steps.ruler import LoneStep
from nomopages.chart.canvas import Canvas
from nomopages.chart.graduation import to_point
from nomopages.chart.steps.painter import END, START, ExampleLine, Part, StepPainter
from nomopages.text.phrase import Words, _

_DIVIDER_MM, _REACH_MM = 55.0, 22.0


class LonePainter(StepPainter[LoneStep]):
    principle = _(
        "A lone scale is a table that needs no looking up: a value stands by its meaning."
    )

    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        known = name(self.step.scales[0])
        return _("Find {known} on the line, and read what stands beside it.", known=known)

    def arrange(self, parts: list[Part], canvas: Canvas) -> list[Part]:
        divider = min(_DIVIDER_MM, 0.3 * canvas.box.height)
        return [replace(part, divider_mm=divider) for part in parts]

    def place_example(
        self, move: Move, points: Mapping[str, Point], parts: Sequence[Part], bounds: Box
    ) -> list[ExampleLine]:
        known, across = self.step.scales[0], np.array([0.0, 1.0] if self.sideways else [1.0, 0.0])
        start, end = (to_point(points[known] + way * _REACH_MM * across) for way in (-1, 0.5))
        if not self.sideways:
            start = max(start[0], bounds.left), start[1]
        return [{START: start, known: points[known], END: end}]
