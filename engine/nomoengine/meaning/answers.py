"""The unit that an answer has when none is stated: the one that follows from the others."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from math import isclose

from nomoengine.formula.algebra import isolate, list_factors
from nomoengine.formula.expression import Binary, Equation, Expr, Name, collect_names, list_names
from nomoengine.meaning.angles import AngleReader
from nomoengine.meaning.balance import BalanceReader
from nomoengine.meaning.coefficients import find_conversion
from nomoengine.meaning.repairs import find_repairs
from nomoengine.meaning.terms import INVERSE, Measured, has_call, is_one, list_signed
from nomoengine.units.everyday import (
    choose_unit,
    compose_unit,
    count_words,
    is_money,
    is_unknown,
    list_everyday_units,
)
from nomoengine.units.reading import parse_unit
from nomoengine.units.unit import NUMBER, Unit

_GREATEST_MULTIPLE = 4
"""A greater number times one quantity is more often a rate, as in a dose of 15*m."""


def find_answer_unit(
    reader: BalanceReader,
    angles: AngleReader,
    equation: Equation,
    answer: str,
    values: Mapping[str, float],
) -> Unit | None:
    """`NUMBER` if the units cancel. None if no unit follows, as in an empirical formula."""
    units = {
        name: reader.units[name]
        for name in list_names(equation.difference)
        if name in reader.units and name != answer
    }
    sides = (equation.left, equation.right)
    if any(isinstance(side, Name) and units.get(side.name) == NUMBER for side in sides):
        return None  # It is solved backwards from a known whose unit is not stated either.
    if (expr := isolate(equation, answer)) is None:
        tries = (
            unit
            for unit in (NUMBER, *units.values())
            if replace(reader, units={**reader.units, answer: unit}).balance(equation)
        )
        return next(tries, None)
    ways = find_repairs(reader, Equation(Name(answer), expr), values, answer)
    beside = list(units.values())
    # A known constant is meant as one wherever that gives a familiar quantity.
    known = [
        way
        for way in ways
        if any(repair.is_clear for repair in way.repairs)
        and way.balance.outcome
        and list_everyday_units(way.balance.outcome.powers, beside)
    ]
    plain = [way for way in ways if not any(repair.number for repair in way.repairs)]
    way = min(
        known or plain,
        key=lambda way: len(way.balance.outer if known else way.repairs),
        default=None,
    )
    if not way or not (outcome := way.balance.outcome):
        return None
    if not outcome.powers:
        return _find_plain_unit(outcome, units, angles.read(expr), angles.bare or angles.usual)
    # Neither C + 273.15 nor 220 − age is in the unit of its one name.
    if any(not collect_names(part) for _, part in list_signed(expr)):
        return None
    unit = _find_measure(outcome, units, is_constant_known=bool(known))
    return unit and _add_words(unit, expr, units)


def _find_measure(
    outcome: Measured, units: Mapping[str, Unit], *, is_constant_known: bool
) -> Unit | None:
    """The unit of a result that has a dimension, unless a coefficient may have one of its own."""
    literals = tuple(number for number in outcome.coefficients if not number.name)
    # 2π times a frequency is no longer in Hz, nor a speed in rad/s over 2π in rad/s.
    has_pi = any(number.is_pi for number in literals)
    beside = [unit for unit in units.values() if not (has_pi and unit.dimension == "time-1")]
    is_single = sum(bool(unit.dimension) for unit in units.values()) == 1 and not is_constant_known
    everyday = list_everyday_units(outcome.powers, beside)
    for usual in everyday:
        written = find_conversion(outcome.scale / usual.factor, outcome.coefficients)
        # A round number times one quantity is as likely a rate, as 1000*V is a mass of water.
        if any(one.has_three_figures or (one.is_odd and not is_single) for one in written):
            return usual
    # Units that make no usual one together must be converted, whatever the numbers hold.
    is_natural = (
        is_single
        or not everyday
        or any(is_one(outcome.scale / one.factor) for one in everyday + beside)
    )
    for number in (number for number in literals if is_natural and not number.is_pure):
        is_share = 0.1 <= number.size < 1 and not is_single
        if (number.is_odd and not is_share) or (
            len(units) == 1 and number.size > _GREATEST_MULTIPLE
        ):
            return None
    unit = choose_unit(outcome.powers, outcome.scale, beside)
    inverse = {base: -power for base, power in outcome.powers.items()}
    if unit or NUMBER in units.values():
        return unit
    under = choose_unit(inverse, 1 / outcome.scale, beside)
    if under and "/" not in under.symbol:
        return parse_unit(f"1/{under.symbol}")
    return compose_unit(outcome.powers)


def _find_plain_unit(
    outcome: Measured, units: Mapping[str, Unit], angle: Measured, usual_angle: float | None
) -> Unit | None:
    """The unit of a result with no dimension: an angle's, a share's, a label's, or none."""
    factors = {
        base.name: power
        for base, power in list_factors(list_signed(outcome.expr)[-1][1])
        if isinstance(base, Name) and base.name in units
    }
    has_bare_factor = any(units[name] == NUMBER for name in factors)
    if angle.powers == {"angle": 1}:
        is_inverse = has_call(outcome.expr, INVERSE)
        if not is_inverse and (has_bare_factor or angle.coefficients):
            return None
        scale = usual_angle or 1 if is_inverse and is_one(angle.scale) else angle.scale
        usual = (*units.values(), parse_unit("deg"), parse_unit("rad"))
        return next((one for one in usual if one.is_angle and isclose(one.angle, scale)), None)
    shares = [name for name in factors if units[name].is_share]
    is_counted = has_bare_factor or any(unit.is_label for unit in units.values())
    if not is_counted and sum(factors[name] for name in shares) == 1:
        return units[shares[0]]
    return _add_words(NUMBER, outcome.expr, units)


def _add_words(unit: Unit, expr: Expr, units: Mapping[str, Unit]) -> Unit | None:
    """`unit` with the labels that do not cancel, as in Rs/km. A count times a measure drops out."""
    powers, spelled = Counter[str](), dict[str, str]()
    for base, power in list_factors(list_signed(expr)[0][1]):
        while isinstance(base, Binary) and base.operator in "+-":
            base = base.left
        for word, own in count_words(units.get(getattr(base, "name", ""), NUMBER)).items():
            stem = {"people": "person"}.get(word, word.removesuffix("s") if len(word) > 2 else word)
            powers[stem] += round(own * power)
            spelled.setdefault(stem, word)
    left = {spelled[stem]: power for stem, power in powers.items() if power}
    above = [word for word, power in left.items() if power == 1]
    money = [word for word in left if is_money(word)]
    if unit != NUMBER and any(map(is_unknown, left)):
        return None
    is_rate = unit == NUMBER or unit.symbol.startswith("1/")
    words = money or (above if is_rate else [])
    if not words:
        return unit
    if len(words) > 1 or words[0] not in above or not is_rate:
        return NUMBER if unit == NUMBER else None
    return parse_unit(words[0] + unit.symbol.removeprefix("1"), labels=True)
