"""The steps that are read along one straight line."""

from collections.abc import Mapping

import numpy as np

from nomoengine.arrays import Values
from nomoengine.geometry.scale import Scale
from nomoengine.geometry.step import Move, Step


class RulerStep(Step):
    """A straightedge through two scales, which crosses one or two more: an isopleth."""

    kind, needs = "ruler", 2

    def read(self, move: Move, scales: Mapping[str, Scale], along: Values) -> Values:
        ends = [scales[name].point(along[name]) for name in move.through]
        return {name: scales[name].find_crossing(*ends) for name in move.read}


class TwoSidedStep(Step):
    """Square across a line, from the scale on one side to that on the other."""

    kind, needs = "two-sided", 1

    def read(self, move: Move, scales: Mapping[str, Scale], along: Values) -> Values:
        (known,) = move.through
        start = scales[known].point(along[known])
        run, rise = scales[known].points[-1] - scales[known].points[0]
        end = start + np.array([rise, -run])
        return {name: scales[name].find_crossing(start, end) for name in move.read}
