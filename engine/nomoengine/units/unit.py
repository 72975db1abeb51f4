"""Units of measure.

pint defines every unit. It takes a third of a second to load, so the units of everyday work
are listed in `common`, where a test holds each one to pint's definition.
"""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from threading import Lock
from tokenize import TokenError
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from nomoengine.findings import Refusal, unknown
from nomoengine.units.common import COMMON, SPELLINGS

if TYPE_CHECKING:
    import pint
    from numpy import float64
    from numpy.typing import NDArray

Gallon = Literal["us", "imperial"]
Magnitude = TypeVar("Magnitude", float, "NDArray[float64]")

_LONGEST_UNIT = 60
_PINT_LOCK = Lock()
"""Its registry defines prefixed units as it meets them."""
# One small power a name at most: pint would try to work out m**9**9**9.
_NAME = r"(?:[^\W\d²³]|[°%])(?:[^\W²³]|°)*(?:[²³]|(?:\^|\*\*)-?\d(?:\.\d{1,3})?)?"
_PRODUCT = rf"(?:{_NAME}|1)(?:(?: ?[*/] ?| ){_NAME})*"
_SAFE_FOR_PINT = re.compile(rf"{_PRODUCT}(?: ?/ ?\({_PRODUCT}\))?")


@dataclass(frozen=True)
class Unit:
    """`name` is pint's spelling. A label such as "people" is its own dimension."""

    name: str
    symbol: str
    dimension: str
    factor: float = 1.0
    offset: float = 0.0

    @property
    def is_label(self) -> bool:
        return self.dimension.startswith("label ")

    def measures_the_same_as(self, other: "Unit") -> bool:
        return self.dimension == other.dimension or {self.name, other.name} == {""}

    def to(self, other: "Unit", value: Magnitude) -> Magnitude:
        if self == other:
            return value
        if not self.measures_the_same_as(other):
            raise Refusal(
                "units-differ", given=self.symbol, wanted=other.symbol, alike=_list_alike(other)
            )
        return (value * self.factor + self.offset - other.offset) / other.factor


NUMBER = Unit("", "", "")


def parse_unit(text: str, gallon: Gallon = "us", *, labels: bool = False) -> Unit:
    """With `labels`, a word that pint does not know is kept as a label."""
    text = " ".join(text.split())
    if not text:
        return NUMBER
    if len(text) > _LONGEST_UNIT:
        raise Refusal("unit-too-long", text=text, limit=_LONGEST_UNIT)
    key = SPELLINGS.get(text, text)
    if key.startswith("gal"):
        key = {"us": "US ", "imperial": "imp "}[gallon] + key
    if key in COMMON:
        return Unit(COMMON[key][0], key, *COMMON[key][1:])
    found = _ask_pint(text, gallon)
    if found:
        return found
    if labels:
        return Unit("", text, f"label {text}")
    raise unknown("unit", text, [*COMMON, *SPELLINGS])


def _list_alike(unit: Unit) -> list[str]:
    return [symbol for symbol, row in COMMON.items() if row[1] == unit.dimension]


@cache
def _load_registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1000)
def _ask_pint(text: str, gallon: Gallon) -> Unit | None:
    spelled = re.sub(r"(?<=[a-z])([23])\b", r"^\1", text.replace("·", "*"))
    if not _SAFE_FOR_PINT.fullmatch(spelled):
        return None
    plain_gallon = r"\bgal(?:lons?)?\b"
    symbol = re.sub(r"(?:\^|\*\*)([23])(?![\d.])", lambda m: "²³"[int(m[1]) - 2], spelled)
    if not re.search(r"\b(?:US|imp) gal", spelled):
        symbol = re.sub(plain_gallon, "US gal" if gallon == "us" else "imp gal", symbol)
    spelled = re.sub(r"\bUS gal\b", "US_liquid_gallon", spelled)
    spelled = spelled.replace("imp gal", "imperial_gallon")
    if gallon == "imperial":
        spelled = re.sub(plain_gallon, "imperial_gallon", spelled)
    from pint import PintError

    try:
        with _PINT_LOCK:
            registry = _load_registry()
            unit = registry.parse_units(spelled)
            zero, one, two = (
                registry.Quantity(n, unit).to_base_units().magnitude for n in (0, 1, 2)
            )
    # It says "no such unit" in several ways: "m/0" divides by zero, and "nan" is a number.
    except (PintError, ArithmeticError, ValueError, TypeError, KeyError, TokenError):
        return None
    if abs(two - 2 * one + zero) > 1e-9 * abs(one):  # A logarithmic unit, such as dB.
        return None
    powers = sorted(unit.dimensionality.items())
    dimension = " ".join(f"{name.strip('[]')}{power:g}" for name, power in powers)
    return Unit(format(unit, "C"), symbol, dimension, float(one - zero), float(zero))
