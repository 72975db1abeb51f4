"""A lone scale on paper. Its named stretches are bands, which make it a stepped table."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.plane import Box, Point
from nomoengine.geometry.ruler import LoneStep
from nomoengine.geometry.step import Move
from nomopages.chart.graduation import to_point
from nomopages.chart.lettering import set_label
from nomopages.chart.look import NUMBER_SIZE, assign_lanes
from nomopages.chart.steps.painter import Background, Drafting, Part, StepPainter, Stroke
from nomopages.scene import Line
from nomopages.text.phrase import Words, _
from nomopages.text.quantities import quantity

_BAND_MM, _BAND_PEN, _REACH_MM = 55.0, 0.5, 22.0


class LonePainter(StepPainter[LoneStep]):
    principle = _(
        "A lone scale is a table that needs no looking up: a value stands by its meaning."
    )
    uses_ruler = False

    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        return _(
            "Find {known} on the line, and read what stands beside it.",
            known=name(self.step.scales[0]),
        )

    @property
    def _across(self) -> Array:
        return np.array([0.0, 1.0] if self.sideways else [1.0, 0.0])

    def draw_background(self, drafting: Drafting) -> Background:
        part = self.pick(drafting.parts)[0]
        ends = {
            (side, end): part.scale.at(np.array(end))
            for side, lane in assign_lanes(part.look).items()
            for mark in lane.marks
            if mark.until is not None
            for end in (mark.value, mark.until)
        }
        reach = min(_BAND_MM, 0.3 * drafting.obstacles.bounds.height) * self._across
        guides, words, ts, face = [], [], drafting.lettering.ts, part.look.faces[0]
        for (side, end), at in ends.items():
            guides.append(Line((to_point(at), to_point(at + side * reach)), _BAND_PEN))
            digits = face.write_digits(part.look.unit.to(face.unit, end))
            label = set_label(quantity(digits, face.unit), NUMBER_SIZE, 40, ts, "start")
            half = np.array([label.width, label.laid.height]) / 2
            centre = at + side * (reach + self._across * (half + 1))
            box = Box(*to_point(centre - half), *to_point(centre + half))
            if drafting.obstacles.is_free(box):
                drafting.obstacles.add_label(box)
                words += label.laid.at(box.left, box.top)
        return Background(guides=guides, words=words)

    def place_example(
        self, move: Move, points: Mapping[str, Point], parts: Sequence[Part], bounds: Box
    ) -> list[Stroke]:
        known = self.step.scales[0]
        start, end = (to_point(points[known] + way * _REACH_MM * self._across) for way in (-1, 0.5))
        return [{known: start, "": end}]
