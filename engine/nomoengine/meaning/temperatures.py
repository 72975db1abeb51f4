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
    Name,
    collect_names,
    evaluate,
    list_parts,
)
from nomoengine.units.unit import TEMPERATURE, Unit

_NAMED_DIFFERENCE = re.compile(
    r"(?i)(?:d|Δ|delta)_?(?:t|temp|theta|θ)(?![a-z]{2})|d\d*$|.*(?:delta|diff|rise|drop|Δ)"
)
_NAMED_READING = ("T", "t", "θ")
_MOST_SORTED = 6
_PRESSURE = "length-1 mass1 time-2"


@dataclass(frozen=True)
class Temperatures:
    differences: frozenset[str]
    absolute: frozenset[str]
    """Those that must be moved to absolute zero."""
    guessed: frozenset[str]
    """Those in °C or °F that nothing shows to be either."""
    likely: frozenset[str] = frozenset()
    """Of those, the ones that stand in a gas law, or under a power, where no difference does."""


def sort_temperatures(equations: Sequence[Equation], units: Mapping[str, Unit]) -> Temperatures:
    """Readings are those that can all move together and change nothing, as T2 − T1 can."""
    names = [name for name, unit in units.items() if unit.dimension == TEMPERATURE]
    named = {name for name in names if units[name].is_difference or _NAMED_DIFFERENCE.match(name)}
    open_names = [name for name in names if name not in named][:_MOST_SORTED]
    if any(is_shifted(equation, open_names) for equation in equations):
        return Temperatures(frozenset(named), frozenset(), frozenset())
    readings, is_tie = _find_readings(equations, open_names)
    rest = set(open_names) - readings
    is_absolute = not readings and (
        len(rest) > 1
        or any(
            unit.dimension == _PRESSURE or "substance" in unit.dimension for unit in units.values()
        )
        or any(_is_bent(equation, rest) for equation in equations)
    )
    moved = readings if len({units[name].offset for name in readings}) > 1 else set()
    is_guess = is_tie or not (readings or (named and not is_absolute))
    # A coefficient of expansion makes a stress of a difference.
    has_expansion = any(unit.dimension == "temperature-1" for unit in units.values())
    return Temperatures(
        frozenset(named | (set() if is_absolute else rest)),
        frozenset(name for name in moved | (rest if is_absolute else set()) if units[name].offset),
        frozenset(name for name in rest if units[name].offset and is_guess),
        frozenset(rest if is_absolute and not has_expansion else ()),
    )


def is_shifted(equation: Equation, names: Collection[str]) -> bool:
    """Whether the formula adds a number to one of them, and so has its own zero."""
    return any(
        isinstance(part, Binary)
        and part.operator in "+-"
        and any(isinstance(side, Name) and side.name in names for side in (part.left, part.right))
        and len(collect_names(part)) == 1
        for side in (equation.left, equation.right)
        for part in list_parts(side)
    )


def _find_readings(equations: Sequence[Equation], names: Sequence[str]) -> tuple[set[str], bool]:
    """The most that can move, and whether only a guess tells them from as many others.

    In x = T2 − T1, either x or T1 could be the difference. Names decide, and then the answer is.
    """
    alone = {equation.left.name for equation in equations if isinstance(equation.left, Name)}
    ranked = sorted(
        (
            -count,
            -sum(name.startswith(_NAMED_READING) for name in group),
            bool(alone & set(group)),
            group,
        )
        for count in range(2, len(names) + 1)
        for group in combinations(names, count)
        if _can_move(equations, group)
    )
    if not ranked:
        return set(), False
    return set(ranked[0][3]), len(ranked) > 1 and ranked[0][:2] == ranked[1][:2]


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
