"""The rise in head when moving water is stopped at once. In m, m/s and Pa."""

from math import sqrt

from nomograms.hydraulics.water import DENSITY, GRAVITY

BULK_MODULUS = 2.19e9
"""Of water at 20 °C."""
POLYETHYLENE, PVC, METAL = 1e9, 3e9, 207e9
"""Young's moduli. They are usual figures, not seen in a source. Steel's is the highest of the
metals', and so gives the largest surge."""
PARTING_HEAD = -8.0
"""Below about this, the water column parts (Bergant, Simpson and Tijsseling, 2006)."""
STOPPING_TIME = 2.0
"""In seconds: how long a small pump takes to stop. It is a rule of thumb."""


def find_wave_speed(bore: float, wall: float, modulus: float) -> float:
    """Korteweg's c = √(K/ρ) / √(1 + K d / E e), for a thin, elastic wall.

    >>> round(find_wave_speed(0.090, 0.010, POLYETHYLENE))
    325
    """
    return sqrt(BULK_MODULUS / DENSITY / (1 + BULK_MODULUS * bore / (modulus * wall)))


def find_surge(speed: float, wave_speed: float) -> float:
    """Joukowsky's ΔH = c ΔV / g. It is an upper bound: a slower stop gives less.

    >>> round(find_surge(1, 1000))
    102
    """
    return wave_speed * speed / GRAVITY
