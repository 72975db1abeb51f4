"""Plain facts about water at 20 °C, in SI units."""

from math import pi

DENSITY, GRAVITY = 998.2, 9.81


def head_of(pressure_bar: float) -> float:
    return pressure_bar * 1e5 / (DENSITY * GRAVITY)


def flow_at(speed: float, bore: float) -> float:
    return speed * pi * bore**2 / 4
