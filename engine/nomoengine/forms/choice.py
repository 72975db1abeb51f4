"""Choosing a form: exact before fitted, and simple before intricate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nomoengine.accuracy import Accuracy, Tolerance, measure_accuracy
from nomoengine.findings import Refusal
from nomoengine.forms.converging import Converging
from nomoengine.forms.determinant import Determinant
from nomoengine.forms.fitted_curves import FittedCurves
from nomoengine.forms.fitted_straight import FittedStraight
from nomoengine.forms.form import AUTO, Form, Problem
from nomoengine.forms.grid import Grid
from nomoengine.forms.n_chart import NChart
from nomoengine.forms.parallel import Parallel
from nomoengine.forms.two_sided import TwoSided
from nomoengine.geometry.chain import INDEX, NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.ruler import RulerStep, TwoSidedStep
from nomoengine.geometry.step import Step
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation

FORMS: tuple[Form, ...] = (
    TwoSided(),
    Parallel(),
    NChart(),
    Converging(),
    Determinant(),
    Grid(),
    FittedStraight(),
    FittedCurves(),
)
"""In the order in which they are tried."""
REQUESTS = (AUTO, *dict.fromkeys(request for form in FORMS for request in form.requests))

_MOST_EXACT_MM = 0.1
"""An exact form that misses by more has met a rounding fault, or the wrong branch of a root."""

# The search stops at a chart that meets all three of these.
_READS_WELL = 0.05
"""Of the worst error. Past 5%, a page has to warn its reader."""
_UNSEEN_MM = 0.08
"""A third of a reader's slip: no later form could look truer."""
_NEARLY_LONG_ENOUGH = 0.03
"""Of a scale's shortfall. Layouts aim about this much past the length that is required."""

# Failing that, the chart with the least demerit is kept: its worst error, times these.
_CHART_ERROR_WEIGHT = 3
"""Care and repetition lessen a reading error, but never a chart error."""
_SHORTFALL_WEIGHT = 20
"""A scale 5% short of the print standard counts as reading twice as badly."""
_LATER_FORM_FACTOR = 1.15
"""A later form is more intricate, and must be clearly better."""
_FITTED_FACTOR, _VISIBLE_MM = 1.5, 0.2
"""A fit cannot be checked by proof, and counts for up to 1 more as its miss becomes visible."""


@dataclass(frozen=True)
class Fit:
    """A relation's nomogram, with its measured errors."""

    relation: Relation
    nomogram: Nomogram
    accuracy: Accuracy


def narrow_relation(relation: Relation, wanted: str) -> Relation:
    """The part of a relation that will have scales."""
    for form in FORMS:
        relation = form.narrow(relation) if wanted in form.requests else relation
    return relation


def choose_form(relation: Relation, space: Space, wanted: str, tolerance: Tolerance) -> Fit:
    """The best chart found. It may still be past `tolerance`: the caller decides what then."""
    problem = Problem(narrow_relation(relation, wanted), space, wanted)
    ranked: list[tuple[float, float, Fit]] = []
    for form in FORMS:
        has_exact = any(excess == 1 and not fit.nomogram.fitted for excess, _, fit in ranked)
        # Curves that are asked for may be fitted, if the exact ones read badly.
        is_passed_over = form.is_last_resort and has_exact and wanted != "curved"
        if not form.is_wanted(wanted) or is_passed_over:
            continue
        for fit in _measure_proposals(form, problem):
            excess = max(1.0, tolerance.measure_excess(fit.accuracy))
            if excess == 1 and _is_good_enough(fit, space):
                return fit
            ranked.append((excess, _find_demerit(fit, space, len(ranked)), fit))
    if ranked:
        return min(ranked, key=lambda entry: entry[:2])[2]
    if wanted != AUTO:
        raise Refusal("form-impossible", field="form", form=wanted)
    raise Refusal("no-form", field="ranges", answer=relation.answers[-1])


def _measure_proposals(form: Form, problem: Problem) -> Iterator[Fit]:
    try:
        for nomogram in form.propose(problem):
            if not any(scale.doubles_back for scale in nomogram.scales.values()):
                accuracy = measure_accuracy(nomogram, problem.relation, *problem.test_points)
                if nomogram.fitted or accuracy.misalignment_mm <= _MOST_EXACT_MM:
                    yield Fit(problem.relation, nomogram, accuracy)
    # A singular matrix is how the algebra says that the relation lacks this form.
    except (NoSuchForm, np.linalg.LinAlgError):
        return


def _is_good_enough(fit: Fit, space: Space) -> bool:
    # No later form improves on a fitted chain.
    is_true = fit.accuracy.misalignment_mm < _UNSEEN_MM or len(fit.nomogram.steps) > 1
    return (
        is_true
        and _weigh_errors(fit.accuracy) < _READS_WELL
        and _find_shortfall(fit.nomogram, space) < _NEARLY_LONG_ENOUGH
    )


def _find_demerit(fit: Fit, space: Space, rivals: int) -> float:
    shortness = 1 + _SHORTFALL_WEIGHT * _find_shortfall(fit.nomogram, space)
    demerit = _weigh_errors(fit.accuracy) * shortness * _LATER_FORM_FACTOR**rivals
    if fit.nomogram.fitted:
        demerit *= _FITTED_FACTOR + min(fit.accuracy.misalignment_mm / _VISIBLE_MM, 1)
    return demerit


def _weigh_errors(accuracy: Accuracy) -> float:
    return accuracy.worst_reading_error + _CHART_ERROR_WEIGHT * accuracy.chart_error


def _find_shortfall(nomogram: Nomogram, space: Space) -> float:
    """The greatest share by which a scale is shorter than it should be."""
    shares = (
        1 - scale.length / space.get_room(name).length for name, scale in nomogram.scales.items()
    )
    return max(0.0, *shares)


def foresee_steps(relation: Relation) -> tuple[Step, ...]:
    """The steps that its chart is likely to have, at no cost. A page keeps room for their words."""
    order = (*relation.knowns, *relation.answers)
    if len(order) == 2:
        return (TwoSidedStep(order),)
    if len(order) == 3 or len(relation.knowns) == 2:
        return (RulerStep(order),)
    inner = relation.answers[:-1] or [f"{INDEX}{n}" for n in range(1, len(order) - 2)]
    carried = [order[0], *inner, order[-1]]
    return tuple(map(RulerStep, zip(carried, relation.knowns[1:], carried[1:], strict=False)))
