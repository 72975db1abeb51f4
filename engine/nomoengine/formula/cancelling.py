"""Writing a formula so that its variables stand in it less often."""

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
    collect_names,
    evaluate,
    list_names,
    multiply,
)


def merge_like(weighted: Weighted) -> Weighted:
    """x·x² becomes x³, and x + 2x becomes 3x."""
    sizes: dict[Expr, float] = {}
    for part, size in weighted:
        sizes[part] = sizes.get(part, 0) + size
    return [(part, size) for part, size in sizes.items() if abs(size) > 1e-12]


def divide_addends(addends: Weighted, factors: Weighted) -> Expr:
    inverse = [(base, -power) for base, power in factors]
    return build_sum(
        [(_multiply_out(list_factors(part) + inverse), size) for part, size in addends]
    )


def _multiply_out(factors: Weighted) -> Expr:
    scale, varying = split_constant(factors)
    return multiply(Const(scale), build_product(merge_like(varying)))


def find_common_factors(addends: Weighted) -> Weighted:
    """Each to the least power that the addends have: of u·t and a·t², t."""
    products = [dict(merge_like(split_constant(list_factors(part))[1])) for part, _ in addends]
    powers = {base: [product.get(base, 0) for product in products] for base in products[0]}
    return [(base, min(own, key=abs)) for base, own in powers.items() if min(own) * max(own) > 0]


def cancel_equation(equation: Equation) -> Equation:
    return Equation(cancel(equation.left), cancel(equation.right))


def cancel(expr: Expr) -> Expr:
    """As a/(a + b) becomes 1/(1 + b/a). It may have no value where `expr` is just 0."""
    if len(list_names(expr)) == len(collect_names(expr)) or len(collect_names(expr)) < 2:
        return expr
    if isinstance(expr, Call):
        return Call(expr.function, cancel(expr.argument))
    assert isinstance(expr, Binary)
    ways: list[Expr] = [Binary(expr.operator, cancel(expr.left), cancel(expr.right))]
    if expr.operator in "*/":
        factors = list_factors(expr)
        ways.append(_multiply_out(factors))
        for place, (base, power) in enumerate(factors):
            addends = list_addends(base)
            for addend, _ in addends if len(addends) > 1 else ():
                taken = split_constant(list_factors(addend))[1]
                rest = [
                    *factors[:place],
                    *factors[place + 1 :],
                    *((part, power * own) for part, own in taken),
                ]
                ways.append(_multiply_out([*rest, (divide_addends(addends, taken), power)]))
    return min(ways, key=lambda way: len(list_names(way)))


def fold_constants(expr: Expr) -> Expr:
    """Without the parts that a 0 or a 1 makes idle."""
    if not collect_names(expr):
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
    return expr if collect_names(expr) else fold_constants(expr)
