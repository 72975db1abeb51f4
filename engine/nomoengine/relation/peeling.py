"""Isolating the answer on one side of an equation, as far as algebra allows."""

import numpy as np

from nomoengine.arrays import Values
from nomoengine.formula.algebra import (
    build_product,
    build_sum,
    isolate,
    list_addends,
    list_factors,
    undo_operation,
)
from nomoengine.formula.cancelling import divide_addends
from nomoengine.formula.expression import ONE, ZERO, Binary, Equation, Expr, Name, evaluate


def peel(equation: Equation, answer: str, samples: Values) -> tuple[Expr, Expr]:
    """Isolate `answer` as far as possible. Return (the side that holds it, the other side)."""
    side, rest = equation.left, equation.right
    if answer in rest.names:
        side, rest = (equation.difference, ZERO) if answer in side.names else (rest, side)
    while (inner := _undo_step(side, rest, answer)) and _are_equal(*inner, samples):
        side, rest = inner
    # No panel holds so many variables, so it is better to enter some of them twice.
    alone = isolate(equation, answer) if len(side.names) > 3 else None
    if alone and _are_equal(Name(answer), alone, samples):
        return Name(answer), alone
    return _divide_through(side, rest, answer, samples)


def _divide_through(side: Expr, rest: Expr, answer: str, samples: Values) -> tuple[Expr, Expr]:
    """Divide an equation such as a·x² + b·x = c by a, so that three scales can show it.
    Returns the two sides, which are unchanged if no coefficient can be divided out."""
    addends = list_addends(side)
    is_each_scaled = all(part.names - {answer} for part, _ in addends)
    if len(addends) > 1 and is_each_scaled and len(side.names | rest.names) > 3:
        for addend, _ in addends:
            free = [one for one in list_factors(addend) if answer not in one[0].names]
            divisor, others = build_product(free), (part for part, _ in addends if part != addend)
            sizes, names = evaluate(divisor, samples), divisor.names
            is_own = names and not any(names & part.names for part in others)
            if is_own and sizes.min() * sizes.max() > 0:
                return divide_addends(addends, free), Binary("/", rest, divisor)
    return side, rest


def _undo_step(side: Expr, rest: Expr, answer: str) -> tuple[Expr, Expr] | None:
    """Take one step towards isolating `answer` in `side` = `rest`: move outer terms or factors
    across, or invert a function. Returns the two new sides, or None if nothing can move."""
    for split, build, undo in ((list_addends, build_sum, "-"), (list_factors, build_product, "/")):
        parts = split(side)
        # A part stays if all its variables stay in any case.
        held = [part.names for part, _ in parts if answer in part.names]
        kept = [one for one in parts if set() < one[0].names <= set().union(*held)]
        moved = build([one for one in parts if one not in kept])
        if kept and moved not in (ZERO, ONE):
            return build(kept), Binary(undo, rest, moved)
    if not (inner := undo_operation(side, rest, {answer})):
        return None
    is_one_sided = not inner[0].names & inner[1].names
    return inner if is_one_sided or inner[0] == Name(answer) else None


def _are_equal(side: Expr, rest: Expr, samples: Values) -> bool:
    """Whether two expressions are equal at over 99% of the samples, to check a rearrangement."""
    first, second = evaluate(side, samples), evaluate(rest, samples)
    slack = 1e-9 * np.median(np.abs(first))
    return bool(np.isclose(first, second, rtol=1e-6, atol=slack).mean() > 0.99)
