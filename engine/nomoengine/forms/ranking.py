"""Ranking charts: the one that reads best wins, and of those that read alike, the simplest."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from nomoengine.accuracy import SLIP_MM, Accuracy
from nomoengine.forms.form import Fit, Form
from nomoengine.forms.problem import Problem
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.layout.leverage import find_own_leverage
from nomoengine.layout.space import Space
from nomoengine.numerics.ties import TIE

# The search stops at a chart that meets both of these, and reads well enough for its form.
_UNSEEN_MM = 0.08
"""A misalignment that no later form could visibly better: a third of a reader's slip."""
_NEARLY_LONG_ENOUGH = 0.03
"""The share by which a scale may be short. Layouts aim about this far past the required length."""

# Failing that, the chart with the least demerit is kept: its error, times factors for its faults.
_CHART_ERROR_WEIGHT = 2
"""Weight of a chart error against a reading error, which care and repetition can lessen."""
_WORST_CHART_WEIGHT = 0.3
"""Weight of the worst chart error, which heads the page's line on how far to trust the chart."""
_BAD_QUANTILE, _BAD_WEIGHT = 0.98, 0.35
"""The quantile that stands for a chart's bad errors, and its weight against the median.

The very worst may be infinite in any form. Few people read there, and the page warns them.
"""
_UNNOTICED = 0.01
"""The error under which charts read alike, as a third figure cannot be judged between ticks."""
_HARD_TO_READ, _HARD_FACTOR = 0.05, 3
"""The usual error past which a chart loses even to a far more intricate one, and the factor."""
UNFIT_ERROR = 0.25
"""The usual error past which a chart is of no use. Its page counts the chart error in too."""
_POOR_CORNER, _MOST_CORNER_FACTOR = 0.03, 2
"""The worst error past which a chart's demerit grows as its root, and the most that it grows.

A poor corner then loses to a form that is a little more intricate and good everywhere.
"""
_WILD_ERROR, _WILD_FACTOR = 1.0, 4
"""The bad error past which a chart is seldom true between its ticks, and the factor."""
_TOUCHING_FACTOR = 6
"""Factor for a chart with two lines so close that their numbers mix."""
_SAFE_EXCESS, _RISKY_FACTOR = 0.75, 2
"""The share of the tolerance past which a chart may fail at an untried point, and the factor."""
_WORDS_SHARE = 0.02
"""The share of a chart's height that the instructions for each further step will take."""
_SHORTFALL_WEIGHT, _MOST_SHORTNESS = 20, 1.6
"""Short scales count as 1.6 times the error at 3% under the standard, and little more past it."""
_LEAST_SLIPS = 1.2
"""The least error of any chart, in slips on an answer's scale that fills the page."""


class _Rank(NamedTuple):
    """A chart's standing: first by its miss of the tolerance, and then by its demerit."""

    excess: float
    """The worst error as a multiple of the tolerance, or 1 for any chart within it."""
    demerit: float

    def beats(self, other: "_Rank") -> bool:
        if self.excess == other.excess or abs(self.excess - other.excess) <= TIE:
            return self.demerit < other.demerit - TIE
        return self.excess < other.excess


def find_best_fit(forms: Sequence[Form], problem: Problem) -> Fit | None:
    """Return the best chart that the forms propose, which may still be past the tolerance.

    Forms are tried in order, until one is good enough. Of charts that tie, the first wins.
    """
    best, best_rank = None, _Rank(inf, inf)
    for form in forms:
        if best and best_rank.excess == 1 and _is_needless(form, best, best_rank, problem):
            continue
        for fit in _list_proposals(form, problem):
            excess = problem.tolerance.measure_excess(fit.accuracy)
            if excess <= 1 and _is_good_enough(fit, problem.space):
                return fit
            risk = _RISKY_FACTOR if excess > _SAFE_EXCESS else 1
            rank = _Rank(max(1.0, excess), risk * _find_demerit(fit, problem.space))
            if best is None or rank.beats(best_rank):
                best, best_rank = fit, rank
    return best


def _list_proposals(form: Form, problem: Problem) -> Iterator[Fit]:
    # A singular matrix is how the algebra says that the relation lacks this form.
    with suppress(NoSuchForm, np.linalg.LinAlgError):
        yield from form.propose(problem)


def _is_needless(form: Form, best: Fit, rank: _Rank, problem: Problem) -> bool:
    """Whether a form can be skipped, given the best chart so far, which is within tolerance."""
    if best.accuracy.reading_error <= _HARD_TO_READ and form.is_last_resort(problem):
        return True
    # Even if the answer's scale filled the page, the form's intricacy would make it lose.
    answer = problem.relation.by_name[problem.relation.answers[-1]]
    leverage = float(np.median(find_own_leverage(answer, problem.layout_points[answer.name])))
    least_error = max(_UNNOTICED, _LEAST_SLIPS * SLIP_MM * leverage / problem.space.height)
    return rank.demerit <= form.intricacy * least_error + TIE


def _is_good_enough(fit: Fit, space: Space) -> bool:
    # The later forms fit single steps more closely, and cannot improve on a chart of several.
    is_true = fit.accuracy.misalignment_mm < _UNSEEN_MM or len(fit.nomogram.steps) > 1
    return (
        is_true
        and not fit.nomogram.find_touching()
        and fit.proposer.reads_well(fit.nomogram, fit.accuracy)
        and _find_shortfall(fit.nomogram, space) < _NEARLY_LONG_ENOUGH
    )


def _find_demerit(fit: Fit, space: Space) -> float:
    shortfall = _find_shortfall(fit.nomogram, space)
    demerit = _weigh_errors(fit.accuracy) * fit.proposer.weigh(fit.nomogram)
    demerit *= min(1 + _SHORTFALL_WEIGHT * shortfall, _MOST_SHORTNESS + shortfall / 2)
    usual = fit.accuracy.reading_error * (1 + _WORDS_SHARE * (len(fit.nomogram.steps) - 1))
    for limit in (_HARD_TO_READ, UNFIT_ERROR):
        if usual > limit:
            demerit *= _HARD_FACTOR
    if fit.nomogram.find_touching():
        demerit *= _TOUCHING_FACTOR
    return demerit


def _weigh_errors(accuracy: Accuracy) -> float:
    """Return one figure for a chart's usual errors and its worst corner, whatever its form."""
    errors = accuracy.reading_errors + _CHART_ERROR_WEIGHT * accuracy.chart_errors
    median, bad = np.quantile(errors, [0.5, _BAD_QUANTILE], method="lower").tolist()
    error = float(median ** (1 - _BAD_WEIGHT) * bad**_BAD_WEIGHT)
    error = max(error + _WORST_CHART_WEIGHT * accuracy.chart_error, _UNNOTICED)
    corner = accuracy.worst_reading_error + accuracy.chart_error
    error *= min(sqrt(max(corner / _POOR_CORNER, 1)), _MOST_CORNER_FACTOR)
    if bad > _WILD_ERROR:
        error *= _WILD_FACTOR
    return error


def _find_shortfall(nomogram: Nomogram, space: Space) -> float:
    """Return the greatest share by which a scale is shorter than it should be."""
    lengths = nomogram.full_scales.items()
    return max(0.0, *(1 - scale.length / space.get_room(name).length for name, scale in lengths))
