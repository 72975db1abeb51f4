"""Algebraic simplification, mainly so that each variable occurs fewer times in a formula."""

from nomoengine.formula.algebra import (
    Weighted,
    build_product,
    build_sum,
    list_addends,
    list_factors,
    split_constant,
)
from nomoengine.formula.expression import (
    ONE,
    ZERO,
    Binary,
    Call,
    Const,
    Equation,
    Expr,
    add,
    evaluate,
    list_names,
    multiply,
)


def merge_like(weighted: Weighted) -> Weighted:
    """Merge the equal parts of a sum or product: x + 2x becomes 3x, and x·x² becomes x³."""
    sizes: dict[Expr, float] = {}
    for part, size in weighted:
        sizes[part] = sizes.get(part, 0) + size
    return [(part, size) for part, size in sizes.items() if abs(size) > 1e-12]


def divide_addends(addends: Weighted, factors: Weighted) -> Expr:
    """Build the sum of `addends`, each divided by the product of `factors`."""
    inverse = [(base, -power) for base, power in factors]
    divided = [(_merge_factors(list_factors(part) + inverse), size) for part, size in addends]
    return build_sum(divided)


def _merge_factors(factors: Weighted) -> Expr:
    scale, varying = split_constant(factors)
    return multiply(Const(scale), build_product(merge_like(varying)))


def find_common_factors(addends: Weighted) -> Weighted:
    """Find the non-constant factors that all addends share, each at its lowest power.
    For u·t + a·t², that is t."""
    products = [dict(merge_like(split_constant(list_factors(part))[1])) for part, _ in addends]
    powers = {base: [product.get(base, 0) for product in products] for base in products[0]}
    return [(base, min(own, key=abs)) for base, own in powers.items() if min(own) * max(own) > 0]


def cancel_equation(equation: Equation) -> Equation:
    return Equation(cancel(equation.left), cancel(equation.right))


def cancel(expr: Expr) -> Expr:
    """Rewrite an expression with as few repeated names as possible: a/(a + b) → 1/(1 + b/a).

    The result may divide by zero where the original does not, as here at a = 0.
    """
    if len(list_names(expr)) == len(expr.names) or len(expr.names) < 2:
        return expr
    if isinstance(expr, Call):
        return Call(expr.function, cancel(expr.argument))
    assert isinstance(expr, Binary)
    ways: list[Expr] = [Binary(expr.operator, cancel(expr.left), cancel(expr.right))]
    if expr.operator in "*/":
        factors = list_factors(expr)
        ways.append(_merge_factors(factors))
        for place, (base, power) in enumerate(factors):
            if len(addends := list_addends(base)) < 2:
                continue
            others = factors[:place] + factors[place + 1 :]
            for addend, _ in addends:
                taken = split_constant(list_factors(addend))[1]
                rest = others + [(part, power * own) for part, own in taken]
                ways.append(_merge_factors([*rest, (divide_addends(addends, taken), power)]))
    return min(ways, key=lambda way: len(list_names(way)))


def fold_constants(expr: Expr) -> Expr:
    """Evaluate an expression's constant parts, and simplify x + 0, x·1, x·0 and the like."""
    if not expr.names:
        return Const(float(evaluate(expr, {})))
    if isinstance(expr, Call):
        expr = Call(expr.function, fold_constants(expr.argument))
    elif isinstance(expr, Binary):
        left, right, operator = fold_constants(expr.left), fold_constants(expr.right), expr.operator
        if (operator in "*/" and left == ZERO) or (operator == "*" and right == ZERO):
            return ZERO
        if operator == "^" and (left == ONE or right == ZERO):
            return ONE
        join = {"+": add, "*": multiply}.get(operator)
        expr = join(left, right) if join else Binary(operator, left, right)
    return expr if expr.names else fold_constants(expr)
