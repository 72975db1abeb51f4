"""Physical constants that people type into formulas without their units."""

from typing import NamedTuple

from nomoengine.units.common import COMMON
from nomoengine.units.unit import Unit

_FOOT, _POUND, _GALLON = (COMMON[symbol][2] for symbol in ("ft", "lb", "US gal"))
_ACCELERATION, _DENSITY, _WEIGHT = "length1 time-2", "length-3 mass1", "length-2 mass1 time-2"
_SPEED, _SPECIFIC_HEAT = "length1 time-1", "length2 temperature-1 time-2"
_GAS, _WEIR = "length2 mass1 substance-1 temperature-1 time-2", "length0.5 time-1"
_ROOT_OF_STRESS, _PSI = "length-0.5 mass0.5 time-1", _POUND * 9.80665 / (_FOOT / 12) ** 2
_NO_CONSTANTS = (1.5, 2, 3, 1440, 1728, 3131, 3600, 5280)
"""Common numbers that are never taken for physical constants, even where their size fits one. 3131
is from Mosteller's formula for body area, in inches and pounds."""
_ROUNDING = 0.005
"""The relative error allowed in a typed physical constant, as in 9.8 for 9.81."""


class KnownNumber(NamedTuple):
    """A physical constant's `unit`, and the range of typed numbers that may stand for it."""

    low: float
    high: float
    unit: Unit
    is_distinctive: bool
    """Whether a number in this range nearly always means this constant: true of 9.81, not 1000."""
    is_weir: bool = False


def _near(
    values: tuple[float, ...], symbol: str, dimension: str, factor: float = 1
) -> list[KnownNumber]:
    unit = Unit("", symbol, dimension, factor)
    return [KnownNumber(one * (1 - _ROUNDING), one * (1 + _ROUNDING), unit, True) for one in values]


def _between(
    low: float, high: float, symbol: str, dimension: str, factor: float = 1, is_weir: bool = False
) -> KnownNumber:
    return KnownNumber(low, high, Unit("", symbol, dimension, factor), False, is_weir)


_KNOWN_NUMBERS = (
    # Gravity, with its double and its half; the weight of water.
    # The half is rounded up, to keep clear of 4.882, which turns lb/ft² into kg/m².
    *_near((9.81, 19.62, 4.91), "m/s²", _ACCELERATION),
    *_near((32.17, 64.35, 16.09), "ft/s²", _ACCELERATION, _FOOT),
    *_near((981,), "cm/s²", _ACCELERATION, 0.01),
    *_near((9.81,), "kN/m³", _WEIGHT, 1000),
    *_near((9810,), "N/m³", _WEIGHT),
    *_near((62.4,), "lbf/ft³", _WEIGHT, _POUND * 9.80665 / _FOOT**3),
    *_near((62.4,), "lb/ft³", _DENSITY, _POUND / _FOOT**3),
    *_near((8.34,), "lb/US gal", _DENSITY, _POUND / _GALLON),
    *_near((1.225,), "kg/m³", _DENSITY),
    # The gas constant; that of air; the specific heat of water.
    *_near((8.314,), "J/(mol·K)", _GAS),
    *_near((0.08206,), "L·atm/(mol·K)", _GAS, 101.325),
    *_near((287, 4186), "J/(kg·K)", _SPECIFIC_HEAT),
    *_near((4.186,), "kJ/(kg·K)", _SPECIFIC_HEAT, 1000),
    # Stefan-Boltzmann, gravitation, light, sound, Planck, Boltzmann, Coulomb, ε₀, Faraday.
    *_near((5.67e-8,), "W/(m²·K⁴)", "mass1 temperature-4 time-3"),
    *_near((6.674e-11,), "N·m²/kg²", "length3 mass-1 time-2"),
    *_near((2.998e8, 343), "m/s", _SPEED),
    *_near((6.626e-34,), "J·s", "length2 mass1 time-1"),
    *_near((1.381e-23,), "J/K", "length2 mass1 temperature-1 time-2"),
    *_near((8.988e9,), "N·m²/C²", "current-2 length3 mass1 time-4"),
    *_near((8.854e-12,), "F/m", "current2 length-3 mass-1 time4"),
    *_near((96485,), "C/mol", "current1 substance-1 time1"),
    # These count only where they make a formula balance against an answer's stated unit.
    _between(10, 10, "m/s²", _ACCELERATION),
    _between(32, 32, "ft/s²", _ACCELERATION, _FOOT),
    _between(330, 350, "m/s", _SPEED),  # Sound in air.
    _between(273, 300, "K", "temperature1"),  # Standard and room temperatures.
    _between(1.1, 1.3, "kg/m³", _DENSITY),  # Air.
    _between(600, 20_000, "kg/m³", _DENSITY),  # From timber, through water, to gold.
    _between(1.3, 2.1, "√m/s", _WEIR, is_weir=True),  # Notches and weirs.
    _between(4.4, 4.45, "√m/s", _WEIR),  # The root of 2g.
    _between(2.4, 3.8, "√ft/s", _WEIR, _FOOT**0.5, is_weir=True),
    _between(0.009, 0.15, "s/∛m", "length-0.333 time1"),  # Manning's n.
    _between(0.278, 0.279, "m^0.37/s", "length0.37 time-1"),  # Hazen-Williams, in its three forms.
    _between(0.849, 0.85, "m^0.37/s", "length0.37 time-1"),
    _between(10.6, 10.7, "s^1.85/m^0.68", "length-0.683 time1.851"),
    _between(57_000, 57_000, "√psi", _ROOT_OF_STRESS, _PSI**0.5),  # Concrete's modulus, by ACI.
    _between(4700, 4700, "√MPa", _ROOT_OF_STRESS, 1000),
)


def list_known_numbers(value: float) -> list[KnownNumber]:
    """List the physical constants that a unitless number may stand for, as 9.81 for gravity."""
    if value in _NO_CONSTANTS:
        return []
    return [known for known in _KNOWN_NUMBERS if known.low <= value <= known.high]
