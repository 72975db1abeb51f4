"""How far an answer goes, for a range that was left to work out."""

from dataclasses import replace

import numpy as np

from nomoengine.arrays import Array, Values, count_points, select_points
from nomoengine.findings import Refusal
from nomoengine.formula.expression import (
    Call,
    Name,
    collect_names,
)
from nomoengine.relation.relation import Relation
from nomoengine.relation.roots import find_sign_changes
from nomoengine.relation.soundness import report_many_answers, sample_knowns
from nomoengine.relation.variable import Variable

_FAR = 1e14
_CLIMBS, _MOST_GAIN = (0.04, 0.015, 0.005), 3
"""How far each round of a climb looks, as a share of each range; and how much it may find."""
_STRAY_SHARE = 0.02
"""Of the points. At so few, a further change of sign is a rounding fault."""


def find_reach(relation: Relation, name: str) -> tuple[float, float, bool]:
    """The least and greatest answer, and whether a negative twin of each was left out."""
    values = sample_knowns(relation)
    equation = relation.reduced[0]
    explicit = (
        Name(name) in (equation.left, equation.right)
        and len(collect_names(equation.left) & collect_names(equation.right) & {name}) == 0
    )
    positive, negative = (
        _solve_within(relation, Variable(name, low, high), values)
        for low, high in ((1 / _FAR, _FAR), (-1.0, -0.5))
    )
    twins, answers = False, np.where(np.isnan(positive), negative, positive)
    if not explicit and len(relation.reduced) == 1:
        few, grid = select_points(values, slice(200)), np.linspace(0, 1, 700)
        mirrored = equation.substitute({name: Call("neg", Name(name))})
        above, below = (
            find_sign_changes(version, Variable(name, 1 / _FAR, _FAR), few, grid)
            for version in (equation, mirrored)
        )
        twins = bool(above.any() and (above == below).all())
        counts = above.sum(axis=0) + (0 if twins else below.sum(axis=0))
        if (counts > 2).mean() > _STRAY_SHARE:
            raise report_many_answers(relation, few, int(counts.argmax()))
        if (counts > 1).mean() > _STRAY_SHARE:
            sizes = Variable(name, 1 / _FAR, _FAR).value(grid)
            signed = ((1, above), *[(-1, below)] * (not twins))
            cells = [(sign, np.flatnonzero(changes.any(axis=1))) for sign, changes in signed]
            ends = [sign * sizes[own + edge] for sign, own in cells for edge in (0, 1)]
            answers = np.concatenate([answers, *ends])
    if not np.isfinite(answers).any():
        raise Refusal("no-answer", field="ranges", name=name)
    if explicit:
        answers = np.append(answers, _climb(relation, name, values, answers))
    low, high = float(np.nanmin(answers)), float(np.nanmax(answers))
    return (0.0 if abs(low) < 1e-13 * high and low <= 0 else low), high, twins


def _climb(relation: Relation, name: str, values: Values, answers: Array) -> list[float]:
    """The answers at a peak and a trough, which samples may have fallen either side of."""
    found: list[float] = []
    random, trial = np.random.default_rng(3), Variable(name, 1 / _FAR, _FAR)
    knowns = [relation.by_name[known] for known in values]
    for way in (1, -1):
        points, sizes = values, answers
        for reach in _CLIMBS:
            best = int(np.nanargmax(way * sizes))
            moves = reach * random.uniform(-1, 1, (len(knowns), 60)) * (np.arange(60) > 0)
            spots = np.clip(
                [one.fraction(points[one.name][[best]]) for one in knowns] + moves, 0, 1
            )
            points = {one.name: one.value(row) for one, row in zip(knowns, spots, strict=True)}
            sizes = _solve_within(relation, trial, points)
            if np.isnan(sizes).all():
                return found
        # A gain without bound is a pole, or the edge of where the formula has a value.
        peak, sampled = way * np.nanmax(way * sizes), way * np.nanmax(way * answers)
        found += [float(peak)] if 1 / _MOST_GAIN < peak / (sampled or np.inf) < _MOST_GAIN else []
    return found


def _solve_within(relation: Relation, trial: Variable, values: Values) -> Array:
    variables = tuple(trial if other.name == trial.name else other for other in relation.variables)
    widened = replace(relation, variables=variables)
    solved = widened.solve(values, beyond=True)
    holds = np.all(
        [
            np.isfinite(solved[trial.name]),
            *(
                np.broadcast_to(condition.holds(solved), count_points(solved))
                for condition in relation.conditions
            ),
        ],
        axis=0,
    )
    return np.where(holds, solved[trial.name], np.nan)
