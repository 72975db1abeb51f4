"""Choosing a form: exact before fitted, and simple before intricate."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from nomoengine.accuracy import Accuracy, measure_accuracy
from nomoengine.arrays import Array, Values, join_points
from nomoengine.errors import InputError
from nomoengine.forms.separation import separate_variables
from nomoengine.forms.two_sided import two_sided
from nomoengine.formula.expression import Const, Name
from nomoengine.geometry.chain import Chain, NoSuchForm
from nomoengine.geometry.nomogram import Form, Nomogram
from nomoengine.layout.leverage import find_chain_leverage, find_relation_leverage
from nomoengine.layout.space import Space
from nomoengine.layout.straight import lay_out_straight
from nomoengine.relation.relation import Condition, Relation
from nomoengine.relation.sampling import sample_edges, sample_evenly

Wanted = Literal["auto", "parallel", "n", "curved"]
EXACT_MM = 0.02
_READS_WELL = 0.05
_FIT_SEED, _TEST_SEED = 1, 2


@dataclass(frozen=True)
class Tolerance:
    """A point fails when it is wrong by more than both."""

    share: float = 0.01
    mm: float = 0.5

    def excesses(self, accuracy: Accuracy) -> Array:
        """Over 1 at each point that fails."""
        gaps = accuracy.misalignments / self.mm if self.mm else np.inf
        return np.asarray(np.minimum(accuracy.errors_of_value / self.share, gaps))

    def excess(self, accuracy: Accuracy) -> float:
        return float(self.excesses(accuracy).max())


@dataclass(frozen=True)
class Design:
    relation: Relation
    nomogram: Nomogram
    accuracy: Accuracy


def choose_form(relation: Relation, space: Space, wanted: Wanted, tolerance: Tolerance) -> Design:
    """The best chart found. It may still be past `tolerance`: the caller decides what then."""
    if wanted == "n" and len(relation.answers) == len(relation.knowns) == 2:
        relation = _without(relation, relation.answers[0])
    maker = _Maker(relation, space)
    found: list[tuple[tuple[float, float], Design]] = []
    for make in maker.attempts(wanted):
        try:
            nomogram = make()
        except (NoSuchForm, np.linalg.LinAlgError):
            continue
        if any(scale.doubles_back for scale in nomogram.scales.values()):
            continue
        accuracy = measure_accuracy(nomogram, relation, *maker.test_points)
        if not nomogram.fitted and accuracy.misalignment_mm > 5 * EXACT_MM:
            continue
        shortfall = max(
            max(0.0, 1 - scale.length / space.room(name).length)
            for name, scale in nomogram.scales.items()
        )
        worst = accuracy.worst_reading_error + 3 * accuracy.chart_error
        # A later form is more intricate, and must be clearly better.
        demerit = worst * (1 + 20 * shortfall) * 1.15 ** len(found)
        demerit *= (1.5 + min(5 * accuracy.misalignment_mm, 1)) if nomogram.fitted else 1
        excess = max(1.0, tolerance.excess(accuracy))
        found.append(((excess, demerit), Design(relation, nomogram, accuracy)))
        is_true = accuracy.misalignment_mm < 0.08 or len(nomogram.alignments) > 1
        if excess == 1 and is_true and worst < _READS_WELL and shortfall < 0.03:
            return found[-1][1]
        if excess == 1 and not nomogram.fitted:
            maker.has_exact = True
    if not found:
        raise _no_form(relation, wanted)
    return min(found, key=lambda one: one[0])[1]


def _no_form(relation: Relation, wanted: Wanted) -> InputError:
    if wanted != "auto":
        return InputError(f"This formula cannot be drawn with --form {wanted}. Use --form auto.")
    return InputError(
        f"No alignment chart was found for {relation.answers[-1]} over these ranges: it must rise "
        "or fall steadily with each variable. Narrow the ranges, or hold one variable with --set."
    )


def _without(relation: Relation, name: str) -> Relation:
    """The relation with one variable turned into a helper, whose range still bounds the region."""
    gone = relation.by_name[name]
    bounds = Condition(Const(gone.low), Name(name)), Condition(Name(name), Const(gone.high))
    return Relation(
        tuple(variable for variable in relation.variables if variable != gone),
        relation.equations,
        tuple(answer for answer in relation.answers if answer != name),
        relation.conditions + bounds,
    )


class _Maker:
    def __init__(self, relation: Relation, space: Space) -> None:
        self.relation, self.space = relation, space
        self.has_exact = False

    @cached_property
    def test_points(self) -> tuple[Values, Values]:
        return sample_evenly(self.relation, 500, _TEST_SEED), sample_edges(
            self.relation, 500, _TEST_SEED
        )

    @cached_property
    def few_points(self) -> Values:
        edge = sample_edges(self.relation, 24, _FIT_SEED, halvings=3)
        return join_points(sample_evenly(self.relation, 36, _FIT_SEED), edge)

    @cached_property
    def fit_points(self) -> Values:
        count = 250 if len(self.relation.knowns) == 2 else 1500
        edge = sample_edges(self.relation, count, _FIT_SEED)
        return join_points(sample_evenly(self.relation, count // 3, _FIT_SEED), edge)

    def attempts(self, wanted: Wanted) -> Iterator[Callable[[], Nomogram]]:
        relation = self.relation
        if len(relation.variables) == 2:
            yield partial(two_sided, relation, self.space)
            return
        if wanted != "curved":
            yield from self._exact_straight(wanted)
        one_step = len(relation.knowns) == 2
        if one_step and wanted in ("auto", "curved"):
            from nomoengine.forms.determinant import determinant

            yield partial(determinant, relation, self.space, self.few_points)
        if len(relation.variables) == 4 and not self.has_exact and wanted in ("auto", "curved"):
            from nomoengine.forms.grid import gridded

            yield partial(gridded, relation, self.space)
        if self.has_exact:
            return
        if wanted != "curved" and (wanted != "auto" or len(relation.answers) == 1):
            yield partial(self._fitted, "n" if wanted == "n" else "parallel", 5)
        if one_step and wanted in ("auto", "curved"):
            for strictness in (300.0,) if len(relation.answers) == 2 else (200.0, 60.0, 20.0, 4.0):
                yield partial(self._curved, strictness)

    def _exact_straight(self, wanted: Wanted) -> Iterator[Callable[[], Nomogram]]:
        try:
            chain = separate_variables(self.relation)
        except NoSuchForm:
            return
        forms: list[Form] = ["n" if all(s.kind == "product" for s in chain.steps) else "mixed"]
        if chain.is_additive:
            # A long chain has no width to spare for diagonals, unless they are asked for.
            has_room = not chain.rider and (len(chain.steps) < 3 or wanted == "n")
            forms = ["parallel", "n"] if has_room else ["parallel"]
        if len(chain.steps) <= 1 + chain.is_additive and not chain.rider:
            forms.append("converging")
        for form in forms:
            if wanted in ("auto", form) or (wanted, form) == ("n", "mixed"):
                yield partial(self._straight, chain, form)

    def _straight(self, chain: Chain, form: Form) -> Nomogram:
        for step in chain.steps:
            for term in step.terms:
                changes = np.diff(chain.table(term))
                if changes.min() * changes.max() < 0:
                    raise NoSuchForm
        return lay_out_straight(chain, form, self.space, self.few_points, self.relation.answers[-1])

    def _fitted(self, form: Form, degree: int) -> Nomogram:
        from nomoengine.forms.fitted_straight import fit_chain

        chain = fit_chain(self.relation, self.fit_points, degree)
        return replace(self._straight(chain, form), fitted=True)

    @cached_property
    def _start(self) -> Nomogram:
        return self._fitted("parallel", 2)

    def _curved(self, strictness: float) -> Nomogram:
        from nomoengine.forms.fitted_curves import bent

        start, points, relation = self._start, self.fit_points, self.relation
        if start.chain and start.chain.rider:
            leverage, rounds = find_chain_leverage(start.chain, points, relation.answers[-1]), 30
        else:
            leverage, rounds = find_relation_leverage(relation, points), 70
        return bent(start, relation, self.space, points, leverage, strictness, rounds)
