"""The form for two variables: their scales stand back to back, on the two sides of one line."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nomoengine.arrays import Array
from nomoengine.forms.form import Fit, Form
from nomoengine.forms.problem import Problem
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.names import name_twin
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.geometry.steps.ruler import GraphStep, LoneStep, TwoSidedStep
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation
from nomoengine.relation.variable import Variable

_WIDE_RATIO = 8
"""The ratio high/low above which a chart of one variable gets a logarithmic scale."""
_GRAPH_MARGIN_MM = 8.0
"""The margin above and below a curved scale, for the numbers at its peaks and troughs."""


class TwoSided(Form):
    def is_wanted(self, wanted: str) -> bool:
        """Return True for any requested form, since no other form can draw two variables."""
        return True

    def propose(self, problem: Problem) -> Iterator[Fit]:
        if len(problem.relation.variables) == 2:
            yield from self.measure(_lay_out(problem.relation, problem.space), problem)


def _lay_out(relation: Relation, space: Space) -> Nomogram:
    known, answer = (relation.by_name[name] for name in (*relation.knowns, *relation.answers))
    if answer.name == name_twin(known.name):
        return _lay_out_lone(known, space)
    answers = relation.solve({known.name: known.value(NODES)}, beyond=True)[answer.name]
    back = relation.solve({answer.name: answer.value(NODES)}, beyond=True)[known.name]
    steps = np.diff(answers)
    if relation.is_twofold:
        return _lay_out_graph(answer, known, back, space)
    if not ((steps > 0).all() or (steps < 0).all()):
        return _lay_out_graph(known, answer, answers, space)
    # Even in the answer's own coordinate, which makes its reading error the same everywhere.
    heights = answer.fraction(answers)
    if not np.isfinite(heights).all():
        heights = (answers - answer.low) / (answer.high - answer.low)
        own = (answer.value(NODES) - answer.low) / (answer.high - answer.low)
    elif not answer.is_positive and known.is_positive and np.isfinite(known.fraction(back)).all():
        heights, own = NODES, known.fraction(back)
    else:
        own = NODES
    low, high = min(heights.min(), own.min()), max(heights.max(), own.max())

    def line(levels: Array) -> Array:
        y = (levels - low) / (high - low) * space.height
        return np.column_stack([np.full_like(y, space.width / 2), y])

    sides = Scale(known, line(heights), NODES), Scale(answer, line(own), NODES)
    scales = {side.variable.name: side for side in sides}
    return Nomogram("two-sided", scales, (TwoSidedStep(tuple(scales)),))


def _lay_out_lone(variable: Variable, space: Space) -> Nomogram:
    is_wide = variable.is_positive and variable.high > _WIDE_RATIO * variable.low
    even = (variable.value(NODES) - variable.low) / (variable.high - variable.low)
    heights = space.height * (NODES if is_wide else even)
    points = np.column_stack([np.full_like(NODES, space.width / 2), heights])
    twin = Scale(replace(variable, name=name_twin(variable.name)), points, NODES, is_drawn=False)
    scales = {variable.name: Scale(variable, points, NODES), twin.variable.name: twin}
    return Nomogram("lone", scales, (LoneStep(tuple(scales)),))


def _lay_out_graph(curved: Variable, straight: Variable, values: Array, space: Space) -> Nomogram:
    """Lay out a non-monotonic relation as a curved scale, read horizontally from a straight one."""
    heights = straight.fraction(values)
    if not np.isfinite(heights).all():
        raise NoSuchForm
    low, high = min(0, heights.min()), max(1, heights.max())
    bottom, height = _GRAPH_MARGIN_MM, space.height - 2 * _GRAPH_MARGIN_MM
    line, room = space.get_room(straight.name).left, space.get_room(curved.name)
    left, right = line + 2 * room.left, space.width - room.right
    across = left + NODES * (right - left), np.full_like(NODES, line)
    scales = {}
    for variable, x, y in zip((curved, straight), across, (heights, NODES), strict=True):
        points = np.column_stack([x, bottom + (y - low) / (high - low) * height])
        scales[variable.name] = Scale(variable, points, NODES)
    return Nomogram("graph", scales, (GraphStep(tuple(scales)),))
