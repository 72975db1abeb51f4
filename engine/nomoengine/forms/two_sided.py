"""Two variables on the two sides of one line."""

from collections.abc import Iterator

import numpy as np

from nomoengine.arrays import Array
from nomoengine.findings import Refusal
from nomoengine.forms.form import Form, Problem
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.ruler import TwoSidedStep
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation


class TwoSided(Form):
    def is_wanted(self, wanted: str) -> bool:
        """Always: two variables have no other form."""
        return True

    def propose(self, problem: Problem) -> Iterator[Nomogram]:
        if len(problem.relation.variables) == 2:
            yield _lay_out(problem.relation, problem.space)


def _lay_out(relation: Relation, space: Space) -> Nomogram:
    known, answer = (relation.by_name[name] for name in (*relation.knowns, *relation.answers))
    answers = relation.solve({known.name: known.value(NODES)}, beyond=True)[answer.name]
    back = relation.solve({answer.name: answer.value(NODES)}, beyond=True)[known.name]
    steps = np.diff(answers)
    if not ((steps > 0).all() or (steps < 0).all()):
        raise Refusal("not-monotonic", field="ranges", answer=answer.name, known=known.name)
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

    scales = {
        known.name: Scale(known, line(heights), NODES),
        answer.name: Scale(answer, line(own), NODES),
    }
    return Nomogram("two-sided", scales, (TwoSidedStep((known.name, answer.name)),))
