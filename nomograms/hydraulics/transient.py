"""The fall in head along a pumped main after its pump stops, by the method of characteristics.

The method is that of Wylie and Streeter, *Fluid Transients in Systems*, 1993, chapter 3. It has
steady friction, no air valves and no cavities. Everything is in SI units.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_CROSSINGS = 4
"""How many times the pressure wave crosses the main in a simulation. Friction damps the rest."""


class Segment(NamedTuple):
    """A length of pipe that a pressure wave crosses in a time step. The nth ends at node n + 1."""

    start: int
    """The node at the segment's upstream end. Node 0 is the pump."""
    impedance: float
    """c / gA: the change in head for each unit of change in flow."""
    flow: float
    end_head: float
    """The steady head at the segment's downstream end."""
    ends_in_tank: bool


def find_lowest_heads(
    pump_head: float, segments: Sequence[Segment], step: float, stopping_time: float
) -> list[float]:
    """The lowest head at each node, if the pump's flow falls evenly to 0 over `stopping_time`.

    A tank keeps its head. Any other outflow falls as the pump's does, once the wave reaches it.

    With no friction, a sudden stop takes off Joukowsky's head, here 1000 × 0.01:

    >>> main = [Segment(0, 1000, 0.01, 50, False), Segment(1, 1000, 0.01, 50, True)]
    >>> [round(head, 6) for head in find_lowest_heads(50, main, 1, 0.1)]
    [40.0, 40.0, 50.0]
    """
    start, impedance, flow, end_head, ends_in_tank = map(np.array, zip(*segments, strict=True))
    steady, count = np.append(pump_head, end_head), len(segments) + 1
    resistance = np.divide(steady[start] - end_head, flow**2, np.zeros(count - 1), where=flow != 0)
    draws = np.append(0.0, flow) - np.bincount(start, flow, count)
    admittance = np.append(0.0, 1 / impedance) + np.bincount(start, 1 / impedance, count)
    is_tank, arrivals = np.append(False, ends_in_tank), np.zeros(count)
    for node, segment in enumerate(segments, 1):
        arrivals[node] = arrivals[segment.start] + step

    heads, lowest, entering, leaving = steady, steady, flow, flow
    for time in np.arange(step, stopping_time + _CROSSINGS * arrivals.max() + step, step):
        forward = heads[start] + entering * (impedance - resistance * np.abs(entering))
        backward = heads[1:] - leaving * (impedance - resistance * np.abs(leaving))
        balance = np.bincount(start, backward / impedance, count)
        balance[1:] += forward / impedance
        balance -= draws * np.clip(1 - (time - arrivals) / stopping_time, 0, 1)
        heads = np.where(is_tank, steady, balance / admittance)
        entering, leaving = (heads[start] - backward) / impedance, (forward - heads[1:]) / impedance
        lowest = np.minimum(lowest, heads)
    return list(map(float, lowest))
