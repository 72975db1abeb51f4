"""Which of a formula's temperatures are differences, and which count from absolute zero."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from nomoengine.formula.expression import (
    Binary,
    Call,
    Equation,
    collect_names,
    evaluate,
    list_parts,
)
from nomoengine.units.unit import TEMPERATURE, Unit

_NAMED_DIFFERENCE = re.compile(
    r"(?i)(?:d|Δ|delta)_?(?:t|temp|theta|θ)(?![a-z]{2})|.*(?:delta|diff|rise|drop|Δ)"
)
_PRESSURE = "length-1 mass1 time-2"


@dataclass(frozen=True)
class Temperatures:
    differences: frozenset[str]
    absolute: frozenset[str]
    """Those that must be moved to absolute zero."""
    guessed: frozenset[str]


def sort_temperatures(equations: Sequence[Equation], units: Mapping[str, Unit]) -> Temperatures:
    """Readings are those that can all move together and change nothing, as T2 − T1 can."""
    names = [name for name, unit in units.items() if unit.dimension == TEMPERATURE]
    named = {name for name in names if units[name].is_difference or _NAMED_DIFFERENCE.match(name)}
    open_names = [name for name in names if name not in named][:6]
    groups = (
        group
        for count in range(len(open_names), 1, -1)
        for group in combinations(open_names, count)
    )
    readings = set(next((group for group in groups if _can_move(equations, group)), ()))
    rest = {name for name in open_names if name not in readings}
    is_absolute = not readings and (
        len(rest) > 1
        or any(
            unit.dimension == _PRESSURE or "substance" in unit.dimension for unit in units.values()
        )
        or any(_is_bent(equation, rest) for equation in equations)
    )
    moved = readings if len({units[name].offset for name in readings}) > 1 else set()
    return Temperatures(
        frozenset(named | (set() if is_absolute else rest)),
        frozenset(name for name in moved | (rest if is_absolute else set()) if units[name].offset),
        frozenset(name for name in rest if units[name].offset and not readings),
    )


def _can_move(equations: Sequence[Equation], group: Collection[str]) -> bool:
    random = np.random.default_rng(1)
    for equation in equations:
        values = {
            name: random.uniform(1, 2, 20) for name in sorted(collect_names(equation.difference))
        }
        moved = {name: value + (name in group) for name, value in values.items()}
        before, after = (evaluate(equation.difference, point) for point in (values, moved))
        if not np.allclose(before, after, equal_nan=True):
            return False
    return True


def _is_bent(equation: Equation, names: set[str]) -> bool:
    """Whether one of them is under a power or a function, as in T⁴."""
    return any(
        collect_names(part) & names
        for part in list_parts(equation.difference)
        if (isinstance(part, Binary) and part.operator == "^")
        or (isinstance(part, Call) and part.function != "neg")
    )
