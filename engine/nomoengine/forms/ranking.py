"""Ranking charts: the one that reads best wins, and of those that read alike, the simplest."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

import numpy as np

from nomoengine.accuracy import SLIP_MM, Accuracy
from nomoengine.forms.form import Fit, Form, weigh_corner
from nomoengine.forms.problem import Problem
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.layout.leverage import find_own_leverage
from nomoengine.layout.space import Space
from nomoengine.numerics.ties import TIE

# The search stops at a chart that meets both of these, and reads well enough for its form.
_UNSEEN_MM = 0.08
"""The ruler misalignment, in mm, under which a chart counts as exact, so that the search for a
form may stop. It is a third of a reader's own error, `SLIP_MM`."""
_NEARLY_LONG_ENOUGH = 0.03
"""The fraction by which a scale may fall short of its target length and still end the search for
a form. Targets are about this much longer than the print standard requires."""

# Failing that, the chart with the least demerit is kept: its error, times factors for its faults.
_CHART_ERROR_WEIGHT = 2
"""Weight of a chart error against a reading error, which care and repetition can lessen."""
_WORST_CHART_WEIGHT = 0.3
"""Weight, in ranking charts, of the worst error with a perfect ruler, which the page prints."""
_BAD_QUANTILE, _BAD_WEIGHT = 0.98, 0.35
"""Charts are ranked on a blend of their median error and this quantile, which has this weight.

The maximum is not used: it may be infinite in any form, where few people read.
"""
_UNNOTICED = 0.01
"""A floor on a chart's error in ranking: below 1%, a reader cannot see any difference."""
_HARD_TO_READ, _HARD_FACTOR = 0.05, 3
"""Above this median reading error, a chart's ranking score is worsened by this factor."""
UNFIT_ERROR = 0.25
"""The typical relative error above which a chart is useless. Ranking compares the median reading
error with it; the check of a finished page counts chart error too."""
_WILD_ERROR, _WILD_FACTOR = 1.0, 4
"""If a chart's 98th-percentile relative error is over the first number, its demerit is
multiplied by the second."""
_TOUCHING_FACTOR = 6
"""The factor by which a chart's ranking score worsens if two scales' numbers overlap."""
_SAFE_EXCESS, _RISKY_FACTOR = 0.75, 2
"""A chart that uses over the first number's fraction of its tolerance may exceed it between the
tested points, so its ranking score is worsened by the second number, as a factor."""
_WORDS_SHARE = 0.02
"""The share of a chart's height lost to the instructions for each step after the first."""
_SHORTFALL_WEIGHT, _MOST_SHORTNESS = 20, 1.6
"""A chart's ranking score (lower is better) is multiplied by 1 + the first number × the fraction
by which a scale is too short. The second is a soft cap on that factor, reached at 3% short."""
_LEAST_SLIPS = 1.2
"""The least reading error of any chart, as a multiple of that from one slip of `SLIP_MM` on a
scale as tall as the chart."""


class _Rank(NamedTuple):
    """A chart's sort key: first how far it exceeds the tolerance, then how badly it reads."""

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
    """Whether a form can be skipped, given an accurate `best` chart: either the form is a last
    resort and `best` is easy to read, or even the form's ideal chart would rank no better."""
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
    """Combine a chart's typical and worst errors, of reading and of the chart, into one score."""
    errors = accuracy.reading_errors + _CHART_ERROR_WEIGHT * accuracy.chart_errors
    median, bad = np.quantile(errors, [0.5, _BAD_QUANTILE], method="lower").tolist()
    error = float(median ** (1 - _BAD_WEIGHT) * bad**_BAD_WEIGHT)
    error = max(error + _WORST_CHART_WEIGHT * accuracy.chart_error, _UNNOTICED)
    error *= weigh_corner(accuracy)
    if bad > _WILD_ERROR:
        error *= _WILD_FACTOR
    return error


def _find_shortfall(nomogram: Nomogram, space: Space) -> float:
    """Return the greatest share by which a scale is shorter than it should be."""
    lengths = nomogram.full_scales.items()
    return max(0.0, *(1 - scale.length / space.get_room(name).length for name, scale in lengths))
