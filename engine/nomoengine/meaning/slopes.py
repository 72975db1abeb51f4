"""A per cent that stands where an angle is wanted is a slope: the rise over the level distance."""

from collections.abc import Iterable, Mapping
from math import isclose

from nomoengine.formula.algebra import list_factors, split_constant
from nomoengine.formula.expression import Binary, Call, Equation, Expr, Name, list_parts
from nomoengine.meaning.coefficients import Conversion
from nomoengine.meaning.terms import CIRCULAR, INVERSE, list_signed
from nomoengine.units.unit import NUMBER, Unit


def find_slopes(equations: Iterable[Equation], units: Mapping[str, Unit]) -> set[str]:
    """Those inside a sine, or added or equal to an angle."""
    sums: list[Expr] = []
    for equation in equations:
        parts = list_parts(equation.difference)
        sums += [
            part.argument for part in parts if isinstance(part, Call) and part.function in CIRCULAR
        ]
        if any(_is_angle(core, units) for core in _list_cores(equation.difference)):
            sums.append(equation.difference)
    cores = (core for expr in sums for core in _list_cores(expr))
    return {
        core.name
        for core in cores
        if isinstance(core, Name) and units.get(core.name, NUMBER).is_share
    }


def write_as_angle(name: str, unit: Unit) -> Expr:
    return Call("atan", Binary("*", Conversion(unit.factor), Name(name)))


def _list_cores(expr: Expr) -> list[Expr]:
    """Each part of a sum that is one thing times a small number, without that number."""
    cores = []
    for _, part in list_signed(expr):
        number, varying = split_constant(list_factors(part))
        is_small = 1 / 16 <= abs(number) <= 16 and isclose(12 * number, round(12 * number))
        if len(varying) == 1 and varying[0][1] == 1 and is_small:
            cores.append(varying[0][0])
    return cores


def _is_angle(core: Expr, units: Mapping[str, Unit]) -> bool:
    if isinstance(core, Name):
        return units.get(core.name, NUMBER).is_angle
    return isinstance(core, Call) and core.function in INVERSE
