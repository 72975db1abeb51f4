"""The two errors of a chart, measured on points that no fit has seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from nomoengine.arrays import Array, Values, count_points, join_points
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.relation.relation import Relation

SLIP_MM = 0.25
"""How far a careful reader misplaces a point."""


@dataclass(frozen=True)
class Accuracy:
    """Errors are shares of the answer, or of its range where that reaches zero."""

    chart_error: float
    misalignment_mm: float
    reading_error: float
    worst_reading_error: float
    points: Values
    chart_errors: Array
    misalignments: Array
    reading_errors: Array
    errors_of_value: Array
    """The chart errors as shares of the answer itself, however near zero that is."""


def measure_accuracy(
    nomogram: Nomogram, relation: Relation, even: Values, edge: Values
) -> Accuracy:
    """The median is over the `even` points; the worst cases take in the `edge` points too."""
    points = join_points(even, edge)
    errors, gaps = measure_chart_errors(nomogram, points, relation.knowns)
    if nomogram.fitted and len(nomogram.alignments[0]) > 3:
        # Any two scales under one straightedge may be the known ones.
        pairs = combinations(nomogram.alignments[0], 2)
        errors = np.max([measure_chart_errors(nomogram, points, pair)[0] for pair in pairs], axis=0)
    reading = measure_reading_errors(nomogram, points, relation.knowns, relation.answers[-1])
    answer = relation.by_name[relation.answers[-1]]
    sizes = np.abs(points[answer.name])
    return Accuracy(
        float(errors.max()),
        float(gaps.max()),
        float(np.median(reading[: count_points(even)])),
        float(reading.max()),
        points,
        errors,
        gaps,
        reading,
        errors
        * answer.yardstick(sizes)
        / np.maximum(sizes, 1e-9 * (answer.high - answer.low) * (answer.low <= 0)),
    )


def measure_chart_errors(
    nomogram: Nomogram, points: Values, knowns: Sequence[str]
) -> tuple[Array, Array]:
    """At each point, a perfect straightedge's error as a share, and in millimetres."""
    along = nomogram.trace({name: points[name] for name in knowns})
    shares, gaps = [], []
    for name, scale in nomogram.scales.items():
        if name not in knowns and not scale.is_index:
            true = points[name]
            shares.append(np.abs(scale.value(along[name]) - true) / scale.variable.yardstick(true))
            gaps.append(np.abs(along[name] - scale.distance(true)))
    return _take_worst(shares), _take_worst(gaps)


def measure_reading_errors(
    nomogram: Nomogram, points: Values, knowns: Sequence[str], answer: str
) -> Array:
    """The change in the answer when each point slips along its scale, root-sum-square."""
    given = {name: points[name] for name in knowns}
    steady = nomogram.read(given)[answer]
    # A small slip, scaled up, cannot fall off the end of a scale.
    shrink = 0.01
    changes = [
        nomogram.read(given, {name: SLIP_MM * shrink})[answer] - steady for name in nomogram.scales
    ]
    yardstick = nomogram.scales[answer].variable.yardstick(points[answer])
    with np.errstate(over="ignore"):
        return _take_worst([np.linalg.norm(changes, axis=0) / shrink / yardstick])


def _take_worst(rows: list[Array]) -> Array:
    """A straightedge that misses its scale is infinitely wrong."""
    return np.asarray(np.nan_to_num(np.max(rows, axis=0), nan=np.inf, posinf=np.inf))


@dataclass(frozen=True)
class Tolerance:
    """A point fails when it is wrong by more than both. A bound of 0 forgives nothing."""

    share: float = 0.01
    mm: float = 0.5

    def measure_excesses(self, accuracy: Accuracy) -> Array:
        """Over 1 at each point that fails."""
        gaps = accuracy.misalignments / self.mm if self.mm else np.inf
        excesses = np.minimum(accuracy.errors_of_value / (self.share or 1e-9), gaps)
        # No closeness in millimetres makes up for a way of reading that misses its scale.
        return np.where(np.isinf(accuracy.chart_errors), np.inf, excesses)

    def measure_excess(self, accuracy: Accuracy) -> float:
        return float(self.measure_excesses(accuracy).max())
