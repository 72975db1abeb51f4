"""Checking one drawn chart: a straightedge on its ticks, and the rules for its scales."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import dist

import numpy as np
from scipy.interpolate import CubicSpline

from nomoengine.accuracy import chart_errors
from nomoengine.expression import Array
from nomoengine.geometry import NODES, Nomogram, Scale, travelled
from nomoengine.sampling import chosen, edges, joined, spread
from nomoengine.ticks import CLOSEST_MM, WIDEST_MM, WIDEST_UNNUMBERED_MM
from nomoengine.variable import Variable
from nomograms.model.honesty import percent
from nomograms.pages.chart_page import Sheeted, shortfalls
from nomopages.chart.graduation import DrawnScale

POINTS = 1000
_EXACT_SHARE, _EXACT_MM = 0.001, 0.05
_SEED = 3


@dataclass(frozen=True)
class ChartReport:
    """The chart error is that of a straightedge on the drawn ticks, in the worst pair of units."""

    name: str
    form: str
    chart_error_percent: float
    misalignment_mm: float
    reading_error_percent: float
    worst_reading_error_percent: float
    shortest_scale_mm: float
    faults: tuple[str, ...]


def inspected(sheeted: Sheeted, *, is_bound: bool) -> ChartReport:
    """`is_bound` makes rules of the scale length and reading error, otherwise only aims."""
    chart, design, drawing = sheeted.chart, sheeted.design, sheeted.drawing
    share, gap, is_true = _straightedge(sheeted)
    faults = (
        []
        if is_true
        else [f"a straightedge on the ticks is wrong by {percent(min(share, 99))}% ({gap:.2f} mm)"]
    )
    for scale in drawing.scales:
        if scale.unit is not None and drawing.looks[scale.variable].numbered:
            faults += [
                f"scale {scale.variable} {scale.unit.symbol}: {fault}"
                for fault in _scale_faults(scale)
            ]
    if len(sheeted.copy_marks) != 3:
        faults.append("there is no room for the three marks that test a copy")
    faults += shortfalls(chart, design) if is_bound else []
    accuracy = design.accuracy
    lengths = [
        one.length
        for name, one in design.nomogram.scales.items()
        if not (one.is_index or chart.looks[name].short)
    ]
    figures = (
        100 * share,
        gap,
        100 * accuracy.reading_error,
        100 * accuracy.worst_reading_error,
        min(lengths, default=0),
    )
    error, gap, usual, worst, shortest = (round(min(float(figure), 1e6), 3) for figure in figures)
    return ChartReport(
        chart.source.key, design.nomogram.form, error, gap, usual, worst, shortest, tuple(faults)
    )


def _straightedge(sheeted: Sheeted) -> tuple[float, float, bool]:
    relation, tolerance = sheeted.design.relation, sheeted.chart.tolerance
    points = joined(spread(relation, POINTS, _SEED), edges(relation, POINTS // 4, _SEED))
    worst_share = worst_gap = 0.0
    is_true = True
    for face in range(max(len(look.faces) for look in sheeted.chart.looks.values())):
        nomogram = _from_ticks(sheeted, face)
        on_ticks = [
            one.variable.covers(points[name])
            for name, one in nomogram.scales.items()
            if not one.is_index
        ]
        shares, gaps = chart_errors(
            nomogram, chosen(points, np.all(on_ticks, axis=0)), relation.knowns
        )
        most_share, most_mm = (
            (tolerance.share, tolerance.mm) if nomogram.fitted else (_EXACT_SHARE, _EXACT_MM)
        )
        is_true &= not ((shares > most_share) & (gaps > most_mm)).any()
        worst_share, worst_gap = (
            max(worst_share, shares.max(initial=0)),
            max(worst_gap, gaps.max(initial=0)),
        )
    return worst_share, worst_gap, is_true


def _from_ticks(sheeted: Sheeted, face: int) -> Nomogram:
    """The chart as its ticks give it, with a smooth curve between them."""
    drawing, scales = sheeted.drawing, {}
    for name, designed in drawing.nomogram.scales.items():
        sides = [scale for scale in drawing.scales if scale.variable == name]
        drawn = sides[min(face, len(sides) - 1)]
        if drawn.unit is None:
            scales[name] = replace(
                designed, points=np.linspace(drawn.path[0], drawn.path[-1], len(NODES))
            )
            continue
        values = drawn.unit.to(
            drawing.looks[name].unit, np.array([tick.value for tick in drawn.ticks])
        )
        variable = replace(designed.variable, low=values[0], high=values[-1])
        points = np.array([tick.at for tick in drawn.ticks])
        if drawn.has_own_ticks:
            # An author's ticks may be too few to read between: hold each to its place instead.
            offsets = points - designed.at(values)
            scales[name] = replace(
                designed, points=designed.points + offsets[np.abs(offsets).sum(axis=1).argmax()]
            )
        else:
            scales[name] = Scale(variable, _between(variable, values, points), NODES)
    return replace(drawing.nomogram, scales=scales)


def _between(variable: Variable, values: Array, points: Array) -> Array:
    """Points at the nodes, by whichever smooth curve best foretells ticks left out."""

    def by_fraction(known: slice, wanted: Array) -> Array:
        return np.asarray(
            CubicSpline(variable.fraction(values[known]), points[known])(variable.fraction(wanted))
        )

    def by_value(known: slice, wanted: Array) -> Array:
        return np.asarray(CubicSpline(values[known], points[known])(wanted))

    def by_distance(known: slice, wanted: Array) -> Array:
        along = travelled(points)[known]
        fine = np.linspace(0, along[-1], 20_000)
        sizes = np.maximum.accumulate(CubicSpline(along, values[known])(fine))
        return np.asarray(CubicSpline(along, points[known])(np.interp(wanted, sizes, fine)))

    def by_projection(known: slice, wanted: Array) -> Array:
        """Through each three ticks, the kind of graduation that an N chart's diagonal has."""
        along, sizes = travelled(points)[known], values[known]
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


def _scale_faults(scale: DrawnScale) -> Iterator[str]:
    ticks = scale.ticks
    if not (ticks[0].label and ticks[-1].label):
        yield "an end has no number"
    for tick in ticks:
        if tick.label and re.search(r"[eE]|\d{13}", tick.label):
            yield f"the number {tick.label} is not round"
    if scale.has_own_ticks:
        return
    gaps = [dist(first.at, second.at) for first, second in pairwise(ticks)]
    if min(gaps) < CLOSEST_MM:
        yield f"ticks are {min(gaps):.2f} mm apart"
    if max(gaps) > WIDEST_MM:
        yield (
            f"there is a gap of {max(gaps):.1f} mm between "
            f"ticks, after {ticks[int(np.argmax(gaps))].value:g}"
        )
    if len({tick.length for tick in ticks}) < 3:
        yield "ticks have fewer than three lengths"
    numbered = [tick.at for tick in ticks if tick.label]
    if (
        widest := max((dist(*pair) for pair in pairwise(numbered)), default=0)
    ) > WIDEST_UNNUMBERED_MM:
        yield f"there is a gap of {widest:.0f} mm between numbers"
