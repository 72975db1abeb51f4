"""A straightedge laid on a chart's drawn ticks, which trusts nothing else."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline

from nomoengine.accuracy import measure_chart_errors
from nomoengine.arrays import Array, join_points, select_points
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import NODES, Scale, measure_along
from nomoengine.relation.sampling import sample_edges, sample_evenly
from nomoengine.relation.variable import Variable
from nomograms.charting.drawn import DrawnChart

POINTS = 1000
_EXACT_SHARE, _EXACT_MM = 0.001, 0.05
_SEED = 3


def lay_straightedge(drawn: DrawnChart) -> tuple[float, float, bool]:
    relation, tolerance = drawn.relation, drawn.chart.tolerance
    points = join_points(
        sample_evenly(relation, POINTS, _SEED), sample_edges(relation, POINTS // 4, _SEED)
    )
    worst_share = worst_gap = 0.0
    is_true = True
    for face in range(max(len(look.faces) for look in drawn.chart.looks.values())):
        nomogram = _rebuild_from_ticks(drawn, face)
        on_ticks = [
            scale.variable.covers(points[name])
            for name, scale in nomogram.scales.items()
            if not scale.is_index
        ]
        shares, gaps = measure_chart_errors(
            nomogram, select_points(points, np.all(on_ticks, axis=0)), relation.knowns
        )
        most_share, most_mm = (
            (tolerance.share, tolerance.mm) if nomogram.fitted else (_EXACT_SHARE, _EXACT_MM)
        )
        is_true &= not ((shares > most_share) & (gaps > most_mm)).any()
        worst_share = max(worst_share, shares.max(initial=0))
        worst_gap = max(worst_gap, gaps.max(initial=0))
    return worst_share, worst_gap, is_true


def _rebuild_from_ticks(drawn: DrawnChart, face: int) -> Nomogram:
    """The chart as its ticks give it, with a smooth curve between them."""
    drawing, scales = drawn.drawing, {}
    for name, designed in drawing.nomogram.scales.items():
        sides = [scale for scale in drawing.scales if scale.variable == name]
        side = sides[min(face, len(sides) - 1)]
        if side.unit is None:
            scales[name] = replace(
                designed, points=np.linspace(side.path[0], side.path[-1], len(NODES))
            )
            continue
        values = side.unit.to(
            drawing.looks[name].unit, np.array([tick.value for tick in side.ticks])
        )
        variable = replace(designed.variable, low=values[0], high=values[-1])
        points = np.array([tick.at for tick in side.ticks])
        if side.has_own_ticks:
            # An author's ticks may be too few to read between: hold each to its place instead.
            offsets = points - designed.at(values)
            scales[name] = replace(
                designed, points=designed.points + offsets[np.abs(offsets).sum(axis=1).argmax()]
            )
        else:
            scales[name] = Scale(variable, _interpolate(variable, values, points), NODES)
    return replace(drawing.nomogram, scales=scales)


def _interpolate(variable: Variable, values: Array, points: Array) -> Array:
    """Points at the nodes, by whichever smooth curve best foretells ticks left out."""

    def by_fraction(known: slice, wanted: Array) -> Array:
        return np.asarray(
            CubicSpline(variable.fraction(values[known]), points[known])(variable.fraction(wanted))
        )

    def by_value(known: slice, wanted: Array) -> Array:
        return np.asarray(CubicSpline(values[known], points[known])(wanted))

    def by_distance(known: slice, wanted: Array) -> Array:
        along = measure_along(points)[known]
        fine = np.linspace(0, along[-1], 20_000)
        sizes = np.maximum.accumulate(CubicSpline(along, values[known])(fine))
        return np.asarray(CubicSpline(along, points[known])(np.interp(wanted, sizes, fine)))

    def by_projection(known: slice, wanted: Array) -> Array:
        """Through each three ticks, the kind of graduation that an N chart's diagonal has."""
        along, sizes = measure_along(points)[known], values[known]
        first = np.clip(np.searchsorted(sizes, wanted) - 1, 0, len(sizes) - 3)
        (u, v, w), (a, b, c) = ([row[first + n] for n in range(3)] for row in (sizes, along))
        above, below = (wanted - u) * (v - w) * (b - a), (wanted - w) * (v - u) * (b - c)
        return np.asarray(
            CubicSpline(along, points[known])((a * below - c * above) / (below - above))
        )

    def miss(curve: Callable[[slice, Array], Array]) -> float:
        return float(np.abs(curve(slice(0, None, 2), values[1:-1:2]) - points[1:-1:2]).max())

    best = (
        min((by_fraction, by_value, by_distance, by_projection), key=miss)
        if len(values) > 5
        else by_fraction
    )
    return best(slice(None), variable.value(NODES))
