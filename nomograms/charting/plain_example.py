"""Making up the example that is easiest to follow on a chart as it has been laid out."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from nomoengine.accuracy import measure_reading_errors
from nomoengine.arrays import Array, Values, select_points
from nomoengine.geometry.names import list_entries
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import cross
from nomoengine.layout.steps import LEAST_TURN_DEGREES
from nomoengine.numerics.ties import find_least
from nomoengine.scales.ticks import choose_ticks
from nomoengine.units.numerals import count_figures
from nomograms.charting.cases.case import Case
from nomograms.charting.cases.inventing import round_points
from nomograms.charting.examples import SPARE_DEGREES, measure_turns
from nomograms.charting.fitting import FittedChart

_TRIES = 250
_ONE_LINE_WEIGHT = 10
"""The penalty for an example whose two ruler lines look like one: high, since that misleads."""
_FIGURE_WEIGHT = 0.15
"""The penalty per significant figure of an example's input. Round values are likelier labelled."""
_END_SHARE, _END_WEIGHT = 0.2, 1.0
"""An example's value is penalised within this fraction of either end of its scale, where values
are unrealistic and crowded; and the penalty's weight."""
_SQUARE_SINE, _GLANCING_WEIGHT = 0.8, 2.0
"""An example is penalised if its ruler meets a scale at an angle with a sine under this, and so
covers the numbers; and the penalty's weight."""
_APART_MM, _APART_POINTS = 18.0, 4.0
"""An example is penalised if its ruler crosses two scales fewer than this many mm apart, or if
two rows of a points chart score fewer than this many points apart."""
_SLANT_SINE, _LEVEL_WEIGHT = 0.15, 0.7
"""An example is penalised if the sine of its ruler's angle from horizontal or vertical is under
this, as readers may think that it must be held so; and the penalty's weight."""


def choose_plain_example(fit: FittedChart, case: Case) -> Case:
    """Replace a made-up example by the easiest to follow: labelled values and clear ruler lines.
    Keep it if it was supplied, has only one known, or its chart can have two answers."""
    chart, relation = fit.chart, fit.relation
    if case.is_users or chart.file.examples or relation.is_twofold or len(case.knowns) < 2:
        return case
    stops = {name: _list_numbered(fit, name) for name in case.knowns}
    points = select_points(fit.accuracy.points, slice(_TRIES))
    if not (cases := round_points(chart, points, case.knowns, stops)):
        return case
    values = {name: np.array([one.values[name] for one in cases]) for name in relation.by_name}
    flaws = sum(_measure_flaws(fit, cases, values))
    return cases[find_least(flaws)] if np.isfinite(flaws).any() else case


def _list_numbered(fit: FittedChart, name: str) -> Array:
    """List the values that will be labelled on a variable's curves, or inside its scale's ends."""
    look, nomogram = fit.chart.looks[name], fit.nomogram
    face, lines = look.faces[0], list_entries(nomogram.scales, [name])
    for step in nomogram.steps:
        for line, values in step.list_numbered_curves().items():
            if line in lines:
                return values
    scale = nomogram.scales[next(iter(lines))]
    ticks = choose_ticks(
        face.low,
        face.high,
        lambda values: scale.distance(face.unit.to(look.unit, values)),
        halves=face.halves,
        pitch=9,
    )
    numbered = face.own_ticks or [tick.value for tick in ticks if tick.rank < 2]
    return face.unit.to(look.unit, np.array(numbered[1:-1]))


def _measure_flaws(fit: FittedChart, cases: Sequence[Case], values: Values) -> Iterator[Array]:
    """Yield an array of penalties, one per candidate example, for each thing that makes it hard
    to follow, such as many digits or crowded points. Missing a scale costs infinity."""
    nomogram, knowns = fit.nomogram, cases[0].knowns
    along = nomogram.trace({name: values[name] for name in knowns})
    errors = measure_reading_errors(nomogram, values, knowns, fit.chart.asked)
    yield np.log(np.maximum(errors / np.median(fit.accuracy.reading_errors), 1))
    turns = measure_turns(nomogram, cases)
    yield _ONE_LINE_WEIGHT * _fall_short(turns, LEAST_TURN_DEGREES + SPARE_DEGREES)
    for name in knowns:
        look = fit.chart.looks[name]
        printed = look.unit.to(look.faces[0].unit, values[name]).tolist()
        yield _FIGURE_WEIGHT * np.array([count_figures(one) if one else 9 for one in printed])
    for name, distances in along.items():
        from_end = 0.5 - np.abs(distances / nomogram.scales[name].length - 0.5)
        yield _END_WEIGHT * _fall_short(from_end, _END_SHARE)
    yield from _measure_ruler_flaws(nomogram, along)
    for step in nomogram.steps:
        counts = np.sort(step.count_points(nomogram.scales, along), axis=0)
        yield from _fall_short(np.diff(counts, axis=0), _APART_POINTS)


def _measure_ruler_flaws(nomogram: Nomogram, along: Values) -> Iterator[Array]:
    points = nomogram.locate(along)
    for names in (names for names in nomogram.alignments if len(names) > 2):
        ruler = _find_direction(points[names[0]], points[names[1]])
        yield _LEVEL_WEIGHT * _fall_short(np.abs(ruler).min(axis=1), _SLANT_SINE)
        for first, second in combinations(names[:3], 2):
            yield _fall_short(np.hypot(*(points[first] - points[second]).T), _APART_MM)
        for name in names:
            ends = (nomogram.scales[name].point(along[name] + step) for step in (-0.5, 0.5))
            sines = np.abs(cross(ruler, _find_direction(*ends)))
            yield _GLANCING_WEIGHT * _fall_short(sines, _SQUARE_SINE)


def _find_direction(starts: Array, ends: Array) -> Array:
    runs = ends - starts
    return np.asarray(runs / (np.linalg.norm(runs, axis=1, keepdims=True) + 1e-12))


def _fall_short(sizes: Array, enough: float) -> Array:
    return np.asarray(np.nan_to_num(np.maximum(0, 1 - sizes / enough), nan=np.inf, posinf=np.inf))
