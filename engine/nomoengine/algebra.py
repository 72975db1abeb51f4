"""Rearranging formulas: undoing an operation, and flattening sums and products."""

from collections import Counter
from functools import reduce

from nomoengine.expression import (
    ONE,
    ZERO,
    Binary,
    Call,
    Const,
    Equation,
    Expr,
    Name,
    evaluate,
    mentions,
    names,
    plus,
    raised,
    times,
)

Weighted = list[tuple[Expr, float]]
"""The parts of a sum with their coefficients, or of a product with their powers."""

_INVERSES = {"neg": "neg", "exp": "ln", "ln": "exp", "asin": "sin", "acos": "cos", "atan": "tan"}
_INVERSES |= {"sinh": "asinh", "asinh": "sinh", "tanh": "atanh", "atanh": "tanh", "acosh": "cosh"}
_PRINCIPAL_VALUES = {"sin": "asin", "cos": "acos", "tan": "atan", "cosh": "acosh"}
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}
_BASES = {"log10": Const(10.0), "log2": Const(2.0)}


def undone(expr: Expr, result: Expr, wanted: set[str]) -> tuple[Expr, Expr] | None:
    """From `expr` = `result`, the part of `expr` that holds `wanted`, and what it equals.

    Roots and arcs take their principal value, so the caller must check the outcome.
    """
    if isinstance(expr, Call):
        if expr.function in _ROOTS:
            return expr.argument, raised(result, 1 / _ROOTS[expr.function])
        if expr.function in _BASES:
            return expr.argument, Binary("^", _BASES[expr.function], result)
        inverse = (_INVERSES | _PRINCIPAL_VALUES).get(expr.function)
        return (expr.argument, Call(inverse, result)) if inverse else None
    if not isinstance(expr, Binary) or expr.operator in ("min", "max"):
        return None
    left, right = expr.left, expr.right
    if names(left) & wanted and names(right) & wanted:
        return None
    if names(left) & wanted:
        if expr.operator == "^":
            return left, Binary("^", result, Binary("/", ONE, right))
        return left, Binary({"+": "-", "-": "+", "*": "/", "/": "*"}[expr.operator], result, right)
    return right, {
        "+": Binary("-", result, left),
        "-": Binary("-", left, result),
        "*": Binary("/", result, left),
        "/": Binary("/", left, result),
        "^": Binary("/", Call("ln", result), Call("ln", left)),
    }[expr.operator]


def isolated(equation: Equation, name: str) -> Expr | None:
    """What `name` equals, if it is written once and every step towards it can be undone."""
    if mentions(equation.difference).count(name) != 1:
        return None
    side, result = equation.left, equation.right
    if name not in names(side):
        side, result = result, side
    while side != Name(name):
        step = undone(side, result, {name})
        if step is None:
            return None
        side, result = step
    return result


def _number(expr: Expr) -> float | None:
    return None if mentions(expr) else float(evaluate(expr, {}))


def addends(expr: Expr, weight: float = 1.0) -> Weighted:
    """`expr` as a flat sum. A constant is a multiple of `ONE`."""
    if (number := _number(expr)) is not None:
        return [(ONE, weight * number)]
    if isinstance(expr, Binary) and expr.operator in "+-":
        sign = 1 if expr.operator == "+" else -1
        return addends(expr.left, weight) + addends(expr.right, sign * weight)
    if isinstance(expr, Call) and expr.function in ("ln", *_BASES):
        inside, power = factors(expr.argument), expr.argument
        if isinstance(power, Binary) and power.operator == "^" and names(power.right):
            return [(times(power.right, Call(expr.function, power.left)), weight)]
        if len(names(expr)) > 1 and len(inside) > 1:
            logs = ((Call(expr.function, base), own) for base, own in inside)
            return [part for log, own in logs for part in addends(log, weight * own)]
    number, varying = constant_and_rest(factors(expr))
    if len(varying) == 1 and varying[0][1] == 1 and varying[0][0] != expr:
        return addends(varying[0][0], weight * number)
    return [(expr, weight)]


def factors(expr: Expr, power: float = 1.0) -> Weighted:
    """`expr` as a flat product."""
    if (number := _number(expr)) is not None:
        return [(Const(number), power)]
    if isinstance(expr, Call):
        if expr.function == "neg":
            return [(Const(-1.0), power), *factors(expr.argument, power)]
        if expr.function == "sqrt":
            return factors(expr.argument, power / 2)
        if expr.function == "cbrt" and len(names(expr)) > 1:
            inside = factors(expr.argument)
            return [(Call("cbrt", base), power * own) for base, own in inside]
        if expr.function == "exp" and len(names(expr)) > 1:
            return [(Call("exp", part), power * size) for part, size in addends(expr.argument)]
    if isinstance(expr, Binary):
        if expr.operator in "*/":
            sign = 1 if expr.operator == "*" else -1
            return factors(expr.left, power) + factors(expr.right, sign * power)
        if expr.operator == "^" and (number := _number(expr.right)) is not None:
            return factors(expr.left, power * number)
        if expr.operator == "^" and not names(expr.left) and len(names(expr)) > 1:
            return [(Binary("^", expr.left, part), power * n) for part, n in addends(expr.right)]
    return [(expr, power)]


def constant_and_rest(product: Weighted) -> tuple[float, Weighted]:
    fixed = [(base, power) for base, power in product if not names(base)]
    number = float(evaluate(product_of(fixed), {}))
    return number, [(base, power) for base, power in product if names(base)]


def sum_of(weighted: Weighted) -> Expr:
    terms = (times(Const(weight), part) for part, weight in weighted if weight)
    return reduce(plus, terms, ZERO)


def product_of(weighted: Weighted) -> Expr:
    above = reduce(times, (raised(base, power) for base, power in weighted if power > 0), ONE)
    below = reduce(times, (raised(base, -power) for base, power in weighted if power < 0), ONE)
    return above if below == ONE else Binary("/", above, below)


def with_common_factor(weighted: Weighted) -> Expr:
    """The sum, with the factors that all its parts share taken out: a·b + a·c → a·(b + c)."""
    products = [Counter(factors(part)) for part, _ in weighted]
    common = reduce(lambda first, second: first & second, products)
    rests = [product_of(list((product - common).elements())) for product in products]
    inner = sum_of([(rest, weight) for rest, (_, weight) in zip(rests, weighted, strict=True)])
    return times(product_of(list(common.elements())), inner)


def cleared(equation: Equation) -> Expr:
    """Something that is zero where the equation holds, without outer roots or denominators."""
    single, other = sorted((equation.left, equation.right), key=lambda side: len(names(side)))
    while (
        isinstance(other, Call)
        and len(names(single)) < 2
        and (inner := undone(other, single, names(other)))
    ):
        other, single = inner
    return as_fraction(Binary("-", single, other))[0]


def as_fraction(expr: Expr) -> tuple[Expr, Expr]:
    """`expr` over one denominator."""
    if isinstance(expr, Call) and expr.function == "neg":
        above, below = as_fraction(expr.argument)
        return Call("neg", above), below
    if not isinstance(expr, Binary) or len(names(expr)) < 2 or expr.operator not in "+-*/":
        return expr, ONE
    (a, b), (c, d) = as_fraction(expr.left), as_fraction(expr.right)
    if expr.operator in "+-":
        return Binary(expr.operator, times(a, d), times(c, b)), times(b, d)
    return (times(a, c), times(b, d)) if expr.operator == "*" else (times(a, d), times(b, c))
