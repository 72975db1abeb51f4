"""Faults in a formula that would make its chart wrong, and a range that was left to work out."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from nomoengine.arrays import Array, Values, count_points, select_points
from nomoengine.findings import Refusal
from nomoengine.formula.algebra import list_factors
from nomoengine.formula.expression import (
    Binary,
    Call,
    Expr,
    Name,
    collect_names,
    evaluate,
    list_parts,
)
from nomoengine.relation.relation import Relation
from nomoengine.relation.roots import find_sign_changes
from nomoengine.relation.variable import Variable

_POINTS = 2000
_FAR = 1e14


def _locate(values: Values, which: int, among: Iterable[str]) -> list[tuple[str, float]]:
    return [(name, float(values[name][which])) for name in sorted(among)]


def _sample_knowns(relation: Relation, count: int = _POINTS) -> Values:
    """Points over the knowns' ranges and at their corners, where the stated conditions hold."""
    random = np.random.default_rng(1)
    values = {
        name: relation.by_name[name].value(np.clip(random.uniform(-0.25, 1.25, count), 0, 1))
        for name in relation.knowns
    }
    for condition in relation.conditions:
        if collect_names(condition.smaller) | collect_names(condition.larger) <= set(values):
            values = select_points(
                values, np.broadcast_to(condition.holds(values), count_points(values))
            )
    if not count_points(values):
        raise Refusal("conditions-unmet", field="valid")
    return values


def refuse_undefined(relation: Relation) -> None:
    """A pole, or a root or logarithm of a negative number, inside the knowns' ranges."""
    values = _sample_knowns(relation)
    for equation in relation.reduced:
        for part in list_parts(equation.difference):
            used = collect_names(part)
            if not used <= set(values):
                continue
            sizes = np.broadcast_to(evaluate(part, values), count_points(values))
            for divisor in _list_divisors(part):
                below = np.broadcast_to(evaluate(divisor, values), count_points(values))
                if collect_names(divisor) and below.min() * below.max() <= 0:
                    raise Refusal(
                        "pole",
                        field="ranges",
                        near=_locate(values, int(np.abs(below).argmin()), collect_names(divisor)),
                    )
            if np.isfinite(sizes).all():
                continue
            if not used:
                raise Refusal("number-undefined")
            raise Refusal(
                "undefined",
                field="ranges",
                at=_locate(values, int(np.isfinite(sizes).argmin()), used),
            )


def _list_divisors(part: Expr) -> list[Expr]:
    if isinstance(part, Call) and part.function == "tan":
        return [Call("cos", part.argument)]
    if isinstance(part, Binary) and part.operator in "/^":
        found = [base for base, power in list_factors(part) if power < 0]
        return [
            divisor.argument if isinstance(divisor, Call) and divisor.function == "abs" else divisor
            for divisor in found
        ]
    return []


def refuse_idle_variables(relation: Relation) -> None:
    random = np.random.default_rng(2)
    values = {other.name: other.value(random.random(60)) for other in relation.variables}
    for variable in relation.variables:
        moved = {**values, variable.name: values[variable.name][::-1]}
        changes = []
        for equation in relation.reduced:
            size = np.abs(evaluate(equation.left, values)) + np.abs(
                evaluate(equation.right, values)
            )
            with np.errstate(all="ignore"):
                change = evaluate(equation.difference, moved) - evaluate(
                    equation.difference, values
                )
            changes.append((np.abs(change) > 1e-13 * size).any() or not np.isfinite(change).any())
        if not any(changes):
            raise Refusal("idle-variable", name=variable.name)


def refuse_two_answers(relation: Relation) -> None:
    if len(relation.reduced) != 1:
        return
    answer, values = relation.by_name[relation.answers[0]], _sample_knowns(relation, 200)
    changes = find_sign_changes(relation.reduced[0], answer, values, np.linspace(0, 1, 241))
    if (changes.sum(axis=0) > 1).any():
        raise _report_two_answers(relation, values, int(changes.sum(axis=0).argmax()))


def _report_two_answers(relation: Relation, values: Values, which: int) -> Refusal:
    return Refusal(
        "two-answers",
        field="ranges",
        answer=relation.answers[-1],
        at=_locate(values, which, relation.knowns),
    )


def find_reach(relation: Relation, name: str) -> tuple[float, float, bool]:
    """The least and greatest answer, and whether a negative twin of each was left out."""
    values = _sample_knowns(relation)
    equation = relation.reduced[0]
    explicit = (
        Name(name) in (equation.left, equation.right)
        and len(collect_names(equation.left) & collect_names(equation.right) & {name}) == 0
    )
    positive, negative = (
        _solve_within(relation, Variable(name, low, high), values)
        for low, high in ((1 / _FAR, _FAR), (-1.0, -0.5))
    )
    twins = False
    if not explicit and len(relation.reduced) == 1:
        few, grid = select_points(values, slice(200)), np.linspace(0, 1, 700)
        mirrored = equation.substitute({name: Call("neg", Name(name))})
        above, below = (
            find_sign_changes(version, Variable(name, 1 / _FAR, _FAR), few, grid)
            for version in (equation, mirrored)
        )
        twins = bool(above.any() and (above == below).all())
        counts = above.sum(axis=0) + (0 if twins else below.sum(axis=0))
        if (counts > 1).mean() > 0.02:
            raise _report_two_answers(relation, few, int(counts.argmax()))
    answers = np.where(np.isnan(positive), negative, positive)
    if not np.isfinite(answers).any():
        raise Refusal("no-answer", field="ranges", name=name)
    low, high = float(np.nanmin(answers)), float(np.nanmax(answers))
    return (0.0 if abs(low) < 1e-13 * high and low <= 0 else low), high, twins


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
