"""Physical properties of water, and the pressure of the air."""

from math import exp

DENSITY = 998.2
"""The density of water at 20 °C, in kg/m³."""
GRAVITY = 9.81


def find_head(pressure: float) -> float:
    """The metres of water that exert `pressure`, in pascals: h = p / ρg.

    >>> round(find_head(1e5), 1)
    10.2
    """
    return pressure / (DENSITY * GRAVITY)


def find_viscosity(celsius: float) -> float:
    """Water's kinematic viscosity in m²/s, from Vogel's μ = 2.414e-5 · 10^(247.8/(T − 140)) Pa·s.

    It is divided by the density at 20 °C, which makes it 4% low at the boil.

    >>> f"{find_viscosity(20):.3g}"
    '1e-06'
    """
    return float(2.414e-5 * 10 ** (247.8 / (celsius + 133.15)) / DENSITY)


def find_vapour_pressure(celsius: float) -> float:
    """Water's vapour pressure in pascals, by the Magnus formula: within 1.2% from 0 to 70 °C.

    >>> round(find_vapour_pressure(20), -1)
    2330.0
    """
    return 611.2 * exp(17.62 * celsius / (243.12 + celsius))


def find_air_pressure(altitude: float) -> float:
    """The air pressure in pascals, by the ISO standard atmosphere, up to 11,000 m above the sea.

    >>> round(find_air_pressure(2000), -2)
    79500.0
    """
    return float(101325 * (1 - altitude / 44331) ** 5.2559)
