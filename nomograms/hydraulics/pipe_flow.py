"""Flow in a full, round pipe, by continuity: Q = V · π d² / 4. In m³/s, m/s and m.

The examples are that of VITA's Village Technology Handbook (1970): 50 L/min at 1.8 m/s.
"""

from math import pi


def find_flow(speed: float, bore: float) -> float:
    """The flow at a mean speed.

    >>> round(60_000 * find_flow(1.8, 0.0243))
    50
    """
    return speed * pi * bore**2 / 4


def find_speed(flow: float, bore: float) -> float:
    """The mean speed of a flow.

    >>> round(find_speed(50 / 60_000, 0.0243), 1)
    1.8
    """
    return flow / find_flow(1, bore)


def find_bore(flow: float, speed: float) -> float:
    """The bore that carries a flow at this speed.

    >>> round(find_bore(50 / 60_000, 1.8), 4)
    0.0243
    """
    return float((flow / find_flow(speed, 1)) ** 0.5)
