"""A walk over a formula that carries each part's unit, and stops wherever two parts must agree."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from math import radians

from nomoengine.formula.expression import (
    Binary,
    Call,
    Const,
    Expr,
    Name,
    collect_names,
    evaluate,
    list_parts,
)
from nomoengine.meaning.coefficients import Coefficients, Conversion, list_coefficients, raise_each

CIRCULAR, INVERSE = ("sin", "cos", "tan"), ("asin", "acos", "atan", "atan2")
DEGREE = radians(1)
_POWERS = {"neg": 1.0, "abs": 1.0, "sqrt": 1 / 2, "cbrt": 1 / 3}


@dataclass(frozen=True)
class Measured:
    """`expr` times `scale` is its value in base units, whose `powers` it has."""

    expr: Expr
    powers: Mapping[str, float] = field(default_factory=dict)
    scale: float = 1.0
    coefficients: Coefficients = ()

    @property
    def names(self) -> set[str]:
        return collect_names(self.expr)

    def raise_to(self, power: float, expr: Expr) -> "Measured":
        powers = {base: round(own * power, 9) for base, own in self.powers.items() if power}
        scale = float(evaluate(Binary("^", Const(self.scale), Const(float(power))), {}))
        return Measured(expr, powers, scale, raise_each(self.coefficients, power))

    def multiply(self, other: "Measured", expr: Expr) -> "Measured":
        powers = {
            base: total
            for base in {*self.powers, *other.powers}
            if abs(total := self.powers.get(base, 0) + other.powers.get(base, 0)) > 1e-6
        }
        return Measured(
            expr, powers, self.scale * other.scale, self.coefficients + other.coefficients
        )

    def has_powers_of(self, other: "Measured") -> bool:
        """To three figures, since 0.333 is written for a third."""
        bases = {*self.powers, *other.powers}
        return all(
            abs(self.powers.get(base, 0) - other.powers.get(base, 0)) < 0.005 for base in bases
        )

    def rescale(self, scale: float) -> "Measured":
        """The same value in another unit."""
        factor = self.scale / scale
        expr = self.expr if is_one(factor) else Binary("*", Conversion(factor), self.expr)
        return replace(self, expr=expr, scale=scale)


def is_one(factor: float) -> bool:
    return abs(factor - 1) < 1e-9


def list_signed(expr: Expr, sign: str = "+") -> list[tuple[str, Expr]]:
    """The parts of a sum, each with its sign."""
    if not (isinstance(expr, Binary) and expr.operator in "+-" and collect_names(expr)):
        return [(sign, expr)]
    return [
        *list_signed(expr.left, sign),
        *list_signed(expr.right, "+" if sign == expr.operator else "-"),
    ]


class TermReader(ABC):
    """Gives the formula again, with a factor wherever a subclass changes a part's unit."""

    @abstractmethod
    def read_name(self, name: str) -> Measured: ...

    @abstractmethod
    def agree(self, terms: list[Measured]) -> list[Measured]:
        """Terms that are added or compared, all in one unit. The first speaks for their sum."""

    @abstractmethod
    def read_number(self, expr: Expr) -> Expr:
        """`expr` as a plain number, for a logarithm or a power."""

    def read_function(self, call: Call) -> Measured:
        return Measured(Call(call.function, self.read_number(call.argument)))

    def finish_product(self, term: Measured) -> Measured:
        return term

    def read(self, expr: Expr) -> Measured:
        if isinstance(expr, Name):
            return self.read_name(expr.name)
        if isinstance(expr, Const) or not (
            collect_names(expr) or has_call(expr, CIRCULAR + INVERSE)
        ):
            return Measured(expr, coefficients=list_coefficients(expr))
        if isinstance(expr, Call):
            if expr.function not in _POWERS:
                return self.read_function(expr)
            inner = self.read(expr.argument)
            return inner.raise_to(_POWERS[expr.function], Call(expr.function, inner.expr))
        if expr.operator in "*/":
            return self.finish_product(self._read_product(expr))
        if expr.operator == "^":
            return self._read_power(expr)
        if expr.operator in "+-" and collect_names(expr):
            return self.read_sum(expr, self.agree)
        return self.read_pair(expr)

    def read_pair(self, expr: Binary) -> Measured:
        """A function of two values."""
        if expr.operator == "tinv":
            return Measured(Binary("tinv", *map(self.read_number, (expr.left, expr.right))))
        left, right = self.agree([self.read(expr.left), self.read(expr.right)])
        both = Binary(expr.operator, left.expr, right.expr)
        return Measured(both) if expr.operator == "atan2" else replace(left, expr=both)

    def read_sum(self, expr: Expr, agree: Callable[[list[Measured]], list[Measured]]) -> Measured:
        signs, parts = zip(*list_signed(expr), strict=True)
        terms = agree(list(map(self.read, parts)))
        if tuple(term.expr for term in terms) != parts:
            expr = terms[0].expr
            for sign, term in zip(signs[1:], terms[1:], strict=True):
                expr = Binary(sign, expr, term.expr)
        return replace(terms[0], expr=expr)

    def _read_product(self, expr: Expr) -> Measured:
        if not (isinstance(expr, Binary) and expr.operator in "*/"):
            return self.read(expr)
        left, right = self._read_product(expr.left), self._read_product(expr.right)
        right = right if expr.operator == "*" else right.raise_to(-1, right.expr)
        return left.multiply(right, Binary(expr.operator, left.expr, right.expr))

    def _read_power(self, expr: Binary) -> Measured:
        if (power := self.evaluate_constant(expr.right)) is None:
            return Measured(Binary("^", self.read_number(expr.left), self.read_number(expr.right)))
        base = self.read(expr.left)
        return base.raise_to(power, Binary("^", base.expr, expr.right))

    def evaluate_constant(self, expr: Expr) -> float | None:
        return None if collect_names(expr) else float(evaluate(expr, {}))


def has_call(expr: Expr, functions: tuple[str, ...]) -> bool:
    return any(
        (part.function if isinstance(part, Call) else part.operator) in functions
        for part in list_parts(expr)
        if isinstance(part, Call | Binary)
    )


def has_power(expr: Expr) -> bool:
    return has_call(expr, ("^", "sqrt", "cbrt"))
