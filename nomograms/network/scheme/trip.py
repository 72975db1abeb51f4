"""The rise and the fall in pressure along a pumped main when its pump trips (stops suddenly)."""

from collections.abc import Mapping
from functools import lru_cache
from math import pi
from typing import NamedTuple

from nomograms.hydraulics.surge import PARTING_HEAD, STOPPING_TIME, find_surge
from nomograms.hydraulics.transient import Segment, find_lowest_heads
from nomograms.hydraulics.water import GRAVITY
from nomograms.network.scheme.design import Design, Reach, Run
from nomograms.network.scheme.offers import find_limit

_SHORTEST_STEP = STOPPING_TIME / 40
"""The simulation's shortest time step, in seconds. Near a tank, the simulated fall in head then
differs by 5% from one node to the next."""
_MOST_STEPS_ALONG = 400
"""The most segments in a simulated main. It is capped since the work grows as its square."""


class Trip(NamedTuple):
    """The effect of a pump's trip on its main, with the spot that has the lowest pressure."""

    place: int
    """The index of the point whose reach has the lowest pressure."""
    pressure: float
    lowest: Mapping[int, float]
    """The lowest pressure in the reach to each point, if the pump takes a moment to stop."""
    safe_speed: float
    """The flow speed at which a pump trip would not separate the water column anywhere."""
    drop: float
    """The surge head of a sudden stop (Joukowsky), treating the main as one equivalent pipe."""
    at_pump: float
    """The worksheets' lowest pressure at the pump: its head, less friction and a sudden surge."""

    @property
    def may_part(self) -> bool:
        return self.pressure < PARTING_HEAD

    @property
    def parts(self) -> bool:
        return min(self.lowest.values()) < PARTING_HEAD


class Harm(NamedTuple):
    """Flags for the damage from a pump trip, gravest first, so that safer designs sort first."""

    bursts: bool
    parts: bool
    may_part: bool


class _Spot(NamedTuple):
    """A place on the main, with its steady head and the nearest node of the simulation."""

    place: int
    node: int
    level: float
    head: float


def list_main(design: Design) -> dict[int, Reach]:
    """Return the reaches that a pump pushes water through, by index."""
    reaches = enumerate(design.reaches)
    return {place: one for place, one in reaches if one.zone.is_pumped and not one.point.is_suction}


def find_lowest_outlet(design: Design) -> float:
    """Return the level of a pumped main's lowest outlet, to which it drains when the pump stops."""
    main = list_main(design).items()
    ends = (one for place, one in main if one.point.is_open or not design.children[place])
    return min(end.point.surface for end in ends)


def find_peak(run: Run) -> float:
    """Return the greatest pressure in a run of pumped pipe, plus the surge of a sudden stop."""
    return run.greatest_pressure + find_surge(run.speed, run.stock.wave_speed or 0)


def find_trip(design: Design) -> Trip | None:
    """Simulate a sudden stop of the pump. None if nothing is pumped, or a wave speed is unknown."""
    main = list_main(design)
    runs = [run for reach in main.values() for run in reach.runs]
    if not runs or not all(run.stock.wave_speed for run in runs):
        return None
    length, travel = sum(run.length for run in runs), sum(map(_time_wave, runs))
    speed = sum(run.length * run.speed for run in runs) / length
    drop = find_surge(speed, length / travel)

    step = max(_SHORTEST_STEP, travel / _MOST_STEPS_ALONG)
    segments, spots = _cut_main(design, main, step)
    falls = _find_falls(spots[0].head, segments, step)
    lowest: dict[int, float] = {}
    for spot in spots:
        pressure = spot.head - falls[spot.node] - spot.level
        lowest[spot.place] = min(pressure, lowest.get(spot.place, pressure))

    pump, still = spots[0], next(iter(main.values())).zone.still_level
    suction = sum(reach.friction for reach in design.reaches if reach.point.is_suction)
    at_pump = min(spot.head for spot in spots) - suction - drop - pump.level
    pressure, place = min((at_pump, pump.place), *((low, place) for place, low in lowest.items()))
    # A slower main has less friction too, so only the still head is counted on.
    losses = [(pump.level, drop), *((spot.level, falls[spot.node]) for spot in spots)]
    share = min((still - level - PARTING_HEAD) / fall for level, fall in losses if fall > 0)
    return Trip(place, pressure, lowest, speed * share, drop, at_pump)


def rank_harm(design: Design) -> Harm:
    runs = (run for reach in list_main(design).values() for run in reach.runs)
    bursts = any(find_peak(run) > find_limit(design.scheme, run.stock) for run in runs)
    trip = find_trip(design)
    return Harm(bursts, bool(trip and trip.parts), bool(trip and trip.may_part))


def _time_wave(run: Run) -> float:
    return run.length / (run.stock.wave_speed or 1)


@lru_cache(maxsize=32)
def _find_falls(pump_head: float, segments: tuple[Segment, ...], step: float) -> list[float]:
    """Simulate how far the head at each node falls below its steady value when the pump stops."""
    steady = [pump_head, *(segment.end_head for segment in segments)]
    lowest = find_lowest_heads(pump_head, segments, step, STOPPING_TIME)
    return [head - low for head, low in zip(steady, lowest, strict=True)]


def _cut_main(
    design: Design, main: Mapping[int, Reach], step: float
) -> tuple[tuple[Segment, ...], list[_Spot]]:
    """Cut a pumped main into segments that a pressure wave crosses in `step` seconds.

    Also return the spots at which to check pressure. A very short run shares the node before it.
    """
    # A line, or a survey that marks no tank, ends at one.
    tanks = {place for place, reach in main.items() if reach.point.is_open} or {max(main)}
    segments: list[Segment] = []
    spots: list[_Spot] = []
    reached: dict[int, tuple[int, float]] = {}  # By place: its node, and the wave's steps to it.
    for place, reach in main.items():
        node, steps = reached.get(reach.point.parent, (0, 0.0))
        is_tank = place in tanks
        if reach.point.parent not in main:
            spots.append(_Spot(place, 0, reach.runs[0].levels[0], reach.runs[0].grades[0]))
        for run in reach.runs:
            before, steps = steps, steps + _time_wave(run) / step
            is_last = run is reach.runs[-1]
            is_end = is_last and (is_tank or not design.children[place])
            count = max(round(steps) - round(before), 1 if is_end else 0)
            impedance = (run.stock.wave_speed or 0) / (GRAVITY * pi / 4 * run.stock.bore**2)
            for done in range(1, count + 1):
                level, head = (a + (b - a) * done / count for a, b in (run.levels, run.grades))
                ends_in_tank = is_tank and is_last and done == count
                segments.append(Segment(node, impedance, reach.flow.peak, head, ends_in_tank))
                node = len(segments)
                spots.append(_Spot(place, node, level, head))
            spots.append(_Spot(place, node, run.levels[1], run.grades[1]))
        reached[place] = node, steps
    return tuple(segments), spots
