"""A number with its unit, ready to print."""

from nomoengine.units.unit import Unit
from nomopages.text.phrase import Joined, Number, Words

_NO_BREAK_SPACE = "\u00a0"


def quantity(digits: str, unit: Unit) -> Words:
    if not unit.symbol:
        return Number(digits)
    gap = "" if unit.symbol in ("°", "%") else _NO_BREAK_SPACE
    return Joined((Number(digits), unit.symbol.replace(" ", _NO_BREAK_SPACE)), gap)
