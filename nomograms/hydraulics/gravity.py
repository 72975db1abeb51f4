"""Rules for a gravity scheme. In m, m/s and m³/s."""

from collections.abc import Iterable
from math import pi, sqrt
from typing import NamedTuple

from nomograms.hydraulics.water import GRAVITY

USUAL_PRESSURE = 10.0
SLOWEST = 0.7
"""Slower water drops its silt. Both are from Jordan's Handbook of Gravity-Flow Water Systems."""
MOST_TAP_HEAD = 60.0
"""A rule of thumb, not seen in a source. Under more still head, a tap soon leaks."""
LEAST_TAP_HEAD = 5.0
"""A rule of thumb. With less, a tap and its fittings do not pass their usual flow."""
LEAST_SPARE_HEAD = 2.0
"""Less is not worth an orifice plate."""
DAY_OF_USE = ((6, 9, 35), (9, 16, 30), (16, 19, 35), (19, 6, 0))
"""A made-up day: each period's first and last hour, and its per cent of the use."""
_SHARP_EDGE = 0.61


class Period(NamedTuple):
    """Part of a day, from its first hour to its last, with its share of the day's use."""

    first: int
    last: int
    share: float

    @property
    def hours(self) -> int:
        return (self.last - self.first) % 24 or 24


def find_least_pressure(still_head: float, usual: float = USUAL_PRESSURE) -> float:
    """Near the source, the usual pressure cannot be had, and half of the still head must do.

    >>> find_least_pressure(13), find_least_pressure(80)
    (6.5, 10.0)
    """
    return min(usual, still_head / 2)


def find_clearing_flow(bore: float) -> float:
    """The flow that sweeps air from a high point: Q = 0.50 √(g d⁵). Corcos, Air in Water Pipes.

    >>> round(1000 * find_clearing_flow(0.026), 2)
    0.17
    """
    return 0.5 * sqrt(GRAVITY * bore**5)


def find_orifice(flow: float, head: float) -> float:
    """The diameter of a sharp-edged hole that uses up this head: Q = 0.61 A √(2gh).

    >>> round(1000 * find_orifice(36 / 60_000, 0.5))
    20
    """
    return sqrt(4 * flow / (pi * _SHARP_EDGE * sqrt(2 * GRAVITY * head)))


def list_drawdowns(shortfalls: Iterable[float]) -> list[float]:
    """How much a full tank has given after each period, from each one's use less its inflow.

    >>> list_drawdowns([5, -2, 4, -9])
    [5.0, 3.0, 7.0, 0.0]
    """
    drawn = [0.0]
    for shortfall in shortfalls:
        drawn.append(max(0.0, drawn[-1] + shortfall))
    return drawn[1:]


def find_storage(inflow: float, hours: float) -> float:
    """The share of a day's use that a tank must hold, over `DAY_OF_USE`.

    `inflow` is a multiple of the average use. It runs for so many `hours`, centred on noon.

    >>> round(find_storage(1, 24), 3)  # All the use, less 13 hours of inflow.
    0.458
    """
    uses = [0.0] * 24
    for first, last, per_cent in DAY_OF_USE:
        for hour in range(first, last):
            uses[hour] = per_cent / 100 / (last - first)
    start, end = 12 - hours / 2, 12 + hours / 2
    running = (max(0.0, min(hour + 1, end) - max(hour, start)) for hour in range(24))
    shortfalls = [use - inflow * share / 24 for use, share in zip(uses, running, strict=True)]
    return max(list_drawdowns(2 * shortfalls))
