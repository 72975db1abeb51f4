"""The numbers in a formula, and whether a conversion between units is among them."""

from collections.abc import Mapping
from itertools import combinations
from math import isclose, pi, prod, tau
from typing import NamedTuple, TypeAlias

from nomoengine.formula.expression import Binary, Call, Const, Expr, evaluate
from nomoengine.units.unit import NUMBER, Unit

Coefficients: TypeAlias = tuple["Coefficient", ...]

_GREATEST_SMALL = 16
_FROM_PHYSICS = (32, 48, 64, 128, 384)
"""Larger whole numbers that beams and pipes bring, and that join no two usual units."""
_LUMPED = (
    1 / 2,
    2,
    *(
        pi**power * size**sign
        for power in (1, -1)
        for size in (1, 2, 3, 4, 6, 8, 4 / 3)
        for sign in (1, -1)
    ),
)
"""What people multiply into a conversion to leave one number, as 4/π is in 0.21221."""
_ROUNDING, _FINE_ROUNDING = 0.01, 0.003
"""How far a rounded conversion may be out: 3.3 ft to a metre, or one of three figures."""
_PURE = (pi, tau, pi / 4, pi / 6, 4 * pi / 3, 1 / 3, 2 / 3, 4 / 3, 2**0.5, 3**0.5)
_MOST_COMBINED = 10
_PER_RADIAN = 360 / tau


class Conversion(Const, frozen=True):
    """A factor that we put in, which is therefore none of the user's coefficients."""


class Coefficient(NamedTuple):
    """A factor of a product, to its power. It has a `name` if it is a constant with no unit."""

    value: float
    power: float = 1.0
    name: str = ""

    @property
    def size(self) -> float:
        return float(self.value**self.power)

    @property
    def is_pi(self) -> bool:
        return any(isclose(self.value, value, rel_tol=0.001) for value in (pi, tau))

    @property
    def is_small(self) -> bool:
        """A small whole number, half or quarter. Ten is not: it is too often part of a prefix."""
        is_whole = self.value.is_integer() or (self.value < 2 and (4 * self.value).is_integer())
        return (
            is_whole
            and self.value != 10
            and (self.value <= _GREATEST_SMALL or self.value in _FROM_PHYSICS)
        )

    @property
    def is_odd(self) -> bool:
        """Whether it may hold a conversion, whatever the units."""
        return not (self.name or self.is_pi or self.is_small)

    @property
    def is_pure(self) -> bool:
        """Whether it is a number from geometry, which holds no unit: 2, π, π/4 or √3."""
        return self.value in (0.5, 1, 2) or any(
            isclose(self.value, one, rel_tol=0.002) for one in _PURE
        )

    @property
    def has_three_figures(self) -> bool:
        return not self.is_pi and float(f"{self.value:.2g}") != self.value

    @property
    def degrees(self) -> int:
        """1 if it divides by the degrees in a turn or a radian, and −1 if it multiplies by them."""
        for size, sign in ((180, -1), (360, -1), (_PER_RADIAN, -1), (1 / _PER_RADIAN, 1)):
            if isclose(self.value, size, rel_tol=0 if size in (180, 360) else 2 * _FINE_ROUNDING):
                return sign if self.power > 0 else -sign
        return 0


def list_coefficients(expr: Expr) -> Coefficients:
    """The factors of an expression that has no names."""
    if isinstance(expr, Call) and expr.function in ("neg", "sqrt"):
        return raise_each(list_coefficients(expr.argument), 1 if expr.function == "neg" else 0.5)
    if isinstance(expr, Binary) and expr.operator in "*/":
        sign = 1 if expr.operator == "*" else -1
        return list_coefficients(expr.left) + raise_each(list_coefficients(expr.right), sign)
    if isinstance(expr, Binary) and expr.operator == "^" and expr.left == Const(pi):
        return raise_each((Coefficient(pi),), float(evaluate(expr.right, {})))
    if isinstance(expr, Conversion):
        return ()
    value = abs(float(evaluate(expr, {})))
    return (Coefficient(value),) if 1e-30 < value < 1e30 and value != 1 else ()


def name_coefficient(name: str, unit: Unit, constants: Mapping[str, float]) -> Coefficients:
    """A constant with no unit is a coefficient too."""
    value = abs(constants.get(name, 0)) if unit == NUMBER else 0
    return (Coefficient(value, 1, name),) if 1e-30 < value < 1e30 else ()


def is_multiple(factor: float, coefficients: Coefficients) -> bool:
    """Whether together they are `factor` times a simple number, as π/90 is twice π/180."""
    is_precise = any(number.is_pi or number.has_three_figures for number in coefficients)
    left = prod(number.size for number in coefficients[:_MOST_COMBINED]) / factor
    sizes = (size**sign for size in (1, 2, 3, 4) for sign in (1, -1))
    return is_precise and any(isclose(left, size, rel_tol=_FINE_ROUNDING) for size in sizes)


def raise_each(coefficients: Coefficients, power: float) -> Coefficients:
    # Past this, no power of a number is a conversion, and the sums would overflow.
    power = max(-4.0, min(4.0, power))
    return tuple(number._replace(power=number.power * power) for number in coefficients)


def has_odd(coefficients: Coefficients) -> bool:
    return any(number.is_odd for number in coefficients)


def find_conversion(factor: float, coefficients: Coefficients) -> Coefficients:
    """The fewest coefficients that make up `factor`, or none."""
    candidates = [number for number in coefficients if abs(number.power) <= 4][:_MOST_COMBINED]
    for count in range(1, len(candidates) + 1):
        for chosen in combinations(candidates, count):
            left = prod(number.size for number in chosen) / factor
            is_exact = all(number.is_small or number.is_pi for number in chosen)
            if isclose(left, 1, rel_tol=1e-9 if is_exact else _ROUNDING):
                return chosen
            is_lumped = any(number.has_three_figures for number in chosen)
            if is_lumped and any(isclose(left, size, rel_tol=_FINE_ROUNDING) for size in _LUMPED):
                return chosen
    return ()
