"""Suiting a worked example to its layout, so that each step shows as a line of its own."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import floor, log10

import numpy as np

from nomoengine.arrays import Array
from nomoengine.findings import Refusal
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.step import plan_moves
from nomoengine.layout.steps import LEAST_TURN_DEGREES
from nomograms.charting.cases import Case, invent_cases, is_valid, solve_case
from nomograms.charting.chart import Chart
from nomograms.diagnostics import warn

_ROUND_LEADS = (1, 1.5, 2, 3, 4, 5, 6, 8)
_SPARE_DEGREES = 3.0
_MADE_UP = 60


def measure_turns(nomogram: Nomogram, cases: Sequence[Case]) -> Array:
    """For each case, the least angle in degrees between one step's line and the next."""
    given = {name: np.array([case.values[name] for case in cases]) for name in cases[0].knowns}
    points = nomogram.locate(nomogram.trace(given))
    runs = [
        points[move.through[0]] - points[move.through[-1]]
        for move in plan_moves(nomogram.steps, given)
    ]
    turns = np.abs(np.diff([np.degrees(np.arctan2(*run.T)) for run in runs], axis=0)) % 180
    return np.asarray(np.nan_to_num(np.minimum(turns, 180 - turns)).min(axis=0, initial=90))


def part_lines(chart: Chart, nomogram: Nomogram, case: Case) -> Case:
    """The case, or if its lines nearly coincide, the most like it whose lines do not."""
    if len(nomogram.steps) < 2 or not set(case.knowns) <= set(nomogram.scales):
        return case
    (turn,) = measure_turns(nomogram, [case])
    if turn >= LEAST_TURN_DEGREES + 0.1:
        return case
    if case.is_users:
        warn("example-lines-close", field="examples", chart=chart.source.key, degrees=turn)
        return case
    others = [case, *_vary(chart, case)]
    turns = measure_turns(nomogram, others)
    if turns.max() < LEAST_TURN_DEGREES + _SPARE_DEGREES:
        others += _make_up(chart, case)
        turns = measure_turns(nomogram, others)
    return others[int(np.minimum(turns, LEAST_TURN_DEGREES + _SPARE_DEGREES).argmax())]


def _vary(chart: Chart, case: Case) -> Iterator[Case]:
    """With one known moved to another round value, the nearest first."""
    moves = []
    for name in case.knowns:
        look, variable = chart.looks[name], chart.relation.by_name[name]
        face = look.faces[0]
        if look.short or name in case.names or face.high <= 0:
            continue
        top, here = floor(log10(face.high)), variable.fraction(np.array(case.values[name]))
        for lead, power in product(_ROUND_LEADS, range(top - 4, top + 1)):
            if face.low < lead * 10.0**power < face.high:
                value = face.unit.to(look.unit, lead * 10.0**power)
                moves.append((abs(float(variable.fraction(np.array(value)) - here)), name, value))
    for _distance, name, value in sorted(moves)[:40]:
        if is_valid(chart, other := solve_case(chart, case.given | {name: value}, case.names)):
            yield other


def _make_up(chart: Chart, case: Case) -> list[Case]:
    try:
        return invent_cases(chart, [case.knowns] * _MADE_UP, seed=2)
    except Refusal:  # The ranges hold few round cases. `check` reports the one that is kept.
        return []
