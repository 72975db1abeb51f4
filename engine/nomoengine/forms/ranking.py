"""Ranking forms: the chart that reads best wins, and of those that read alike, the simplest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from nomoengine.accuracy import SLIP_MM, Accuracy, measure_accuracy, sum_up_errors
from nomoengine.forms.form import Form, Problem
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.step import can_read
from nomoengine.layout.leverage import find_own_leverage
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation

_MOST_EXACT_MM = 0.1
"""An exact form that misses by more has met a rounding fault, or the wrong branch of a root."""
_GLANCING_SHARE = 0.01
"""Of the points. Where a ruler lies nearly along a scale, the least rounding is magnified."""

# A form's proposals stop at one that meets both of these, and reads well enough for that form.
_UNSEEN_MM = 0.08
"""A third of a reader's slip: no later form could look truer."""
_NEARLY_LONG_ENOUGH = 0.03
"""Of a scale's shortfall. Layouts aim about this much past the length that is required."""

# Failing that, the chart with the least demerit is kept: its error, times its form's intricacy.
_CHART_ERROR_WEIGHT = 2
"""Care and repetition lessen a reading error, but never a chart error."""
_WORST_CHART_WEIGHT = 0.3
"""For the worst chart error too, since it heads the page's line on how far to trust it."""
_BAD_QUANTILE = 0.98
"""Stands for the worst reading error, which may be infinite at one corner in any form."""
_BAD_WEIGHT = 0.35
"""Less than the usual error's, since few people read in that corner, and the page warns them."""
_UNNOTICED = 0.01
"""Errors under this are a tie. A third figure cannot be judged between ticks anyway."""
_HARD_TO_READ, _HARD_FACTOR = 0.05, 3
"""A usual error past which a chart loses even to a far more intricate one."""
UNFIT_ERROR = 0.25
"""A usual error, of chart and reading together, past which a chart is of no use."""
_WILD_ERROR, _WILD_FACTOR = 1.0, 4
"""A chart whose bad corner magnifies a slip so much is seldom true between its ticks there."""
_POOR_CORNER, _POOR_CORNER_FACTOR = 0.03, 1.5
"""A fit of three scales that is so poor at its worst loses to a network that is good everywhere."""
_TOUCHING_FACTOR = 6
"""For two lines so close that their numbers mix."""
_SAFE_EXCESS, _RISKY_FACTOR = 0.75, 2
"""A chart that is barely within tolerance may be past it at a point that was not tried."""
_WORDS_SHARE = 0.02
"""Of a chart's height, what the words for each further step will take from it."""
_SHORTFALL_WEIGHT, _MOST_SHORTNESS = 20, 1.6
"""A scale 3% short of the print standard counts as reading 1.6 times as badly."""
_LEAST_SLIPS = 1.2
"""No chart's error is less than this many slips on an answer's scale that fills the page."""


@dataclass(frozen=True)
class Fit:
    """A relation's nomogram, with its measured errors, and the form that proposed it."""

    relation: Relation
    nomogram: Nomogram
    accuracy: Accuracy
    proposer: Form


def find_best_fit(forms: Sequence[Form], problem: Problem) -> Fit | None:
    """It may still be past the problem's tolerance."""
    best, least = None, (inf, inf)
    for form in forms:
        if best and least <= (1, form.intricacy * _find_least_error(problem)):
            continue
        is_served = best and least[0] == 1 and best.accuracy.reading_error <= _HARD_TO_READ
        if is_served and form.is_last_resort(problem):
            continue
        problem.excesses, problem.errors = [], []
        for fit in _measure_proposals(form, problem):
            used = problem.tolerance.measure_excess(fit.accuracy)
            excess = max(1.0, used)
            problem.excesses.append(excess)
            problem.errors.append(
                max(fit.accuracy.reading_error, sum_up_errors(fit.accuracy.reading_errors))
            )
            if excess == 1 and _is_good_enough(fit, problem.space):
                return fit
            risk = _RISKY_FACTOR if used > _SAFE_EXCESS else 1
            rank = (excess, risk * _find_demerit(fit, problem.space))
            if not best or (round(rank[0], 9), round(rank[1], 9)) < (
                round(least[0], 9),
                round(least[1], 9),
            ):
                best, least = fit, rank
    return best


def _measure_proposals(form: Form, problem: Problem) -> Iterator[Fit]:
    try:
        for nomogram in form.propose(problem):
            is_sound = not any(scale.doubles_back for scale in nomogram.scales.values())
            if is_sound and (not problem.given or can_read(nomogram.steps, problem.given)):
                accuracy = measure_accuracy(nomogram, problem.relation, *problem.test_points)
                misses = (accuracy.design_gaps > _MOST_EXACT_MM).mean()
                if not nomogram.is_exact or misses <= _GLANCING_SHARE:
                    yield Fit(problem.relation, nomogram, accuracy, form)
    # A singular matrix is how the algebra says that the relation lacks this form.
    except (NoSuchForm, np.linalg.LinAlgError):
        return


def _is_good_enough(fit: Fit, space: Space) -> bool:
    # No later form improves on a fitted chain.
    is_true = fit.accuracy.misalignment_mm < _UNSEEN_MM or len(fit.nomogram.steps) > 1
    return (
        is_true
        and not fit.nomogram.find_touching()
        and fit.proposer.reads_well(fit.nomogram, fit.accuracy)
        and _find_shortfall(fit.nomogram, space) < _NEARLY_LONG_ENOUGH
    )


def _find_least_error(problem: Problem) -> float:
    answer = problem.relation.by_name[problem.relation.answers[-1]]
    leverage = np.median(find_own_leverage(answer, problem.layout_points[answer.name]))
    return max(_UNNOTICED, _LEAST_SLIPS * SLIP_MM * float(leverage) / problem.space.height)


def _find_demerit(fit: Fit, space: Space) -> float:
    accuracy = fit.accuracy
    errors = accuracy.reading_errors + _CHART_ERROR_WEIGHT * accuracy.chart_errors
    median, bad = np.quantile(errors, [0.5, _BAD_QUANTILE], method="lower").tolist()
    error = (
        float(median ** (1 - _BAD_WEIGHT) * bad**_BAD_WEIGHT)
        + _WORST_CHART_WEIGHT * accuracy.chart_error
    )
    shortfall = _find_shortfall(fit.nomogram, space)
    shortness = min(1 + _SHORTFALL_WEIGHT * shortfall, _MOST_SHORTNESS + shortfall / 2)
    usual = accuracy.reading_error * (1 + _WORDS_SHARE * (len(fit.nomogram.steps) - 1))
    hardness: float = _HARD_FACTOR ** ((usual > _HARD_TO_READ) + (usual > UNFIT_ERROR))
    hardness *= _WILD_FACTOR if bad > _WILD_ERROR else 1
    if fit.nomogram.fitted and len(fit.relation.variables) == 3:
        worst = accuracy.worst_reading_error + accuracy.chart_error
        hardness *= _POOR_CORNER_FACTOR if worst > _POOR_CORNER else 1
    hardness *= _TOUCHING_FACTOR if fit.nomogram.find_touching() else 1
    return max(error, _UNNOTICED) * shortness * hardness * fit.proposer.weigh(fit.nomogram)


def _find_shortfall(nomogram: Nomogram, space: Space) -> float:
    """The greatest share by which a scale is shorter than it should be."""
    lengths = nomogram.full_scales.items()
    return max(0.0, *(1 - scale.length / space.get_room(name).length for name, scale in lengths))
