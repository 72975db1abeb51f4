"""Simulates a pump's trip along its main, and places the air valves that limit the vacuum."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from math import inf, nan, pi
from typing import NamedTuple

from nomograms.hydraulics.surge import (
    PARTING_HEAD,
    SUDDEN_STOP,
    VAPOUR_HEAD,
    find_short_surge,
    find_surge,
)
from nomograms.hydraulics.transient import Segment, find_extreme_heads
from nomograms.hydraulics.water import GRAVITY
from nomograms.network.scheme.design import Design, Reach, Run
from nomograms.network.trip.main import (
    SLIGHT_VACUUM_M,
    find_draining_points,
    list_brows,
    list_main,
    list_tanks,
)

_STEPS_IN_STOP = 40
"""The most time steps in a pump's stop. Near a tank, the simulated fall in head then differs by
5% of the surge from one node to the next."""
_MOST_STEPS_ALONG = 200
"""The most segments in a simulated main. It is capped since the work grows as its square."""
_MOST_BROW_VALVES = 3
"""The most air valves to add where a main bends downward. If it needs more, wider pipe is
better."""

_find_extreme_heads = lru_cache(maxsize=64)(find_extreme_heads)


class Swing(NamedTuple):
    """The lowest and the highest pressure after a pump's trip, at one spot in a run of pipe."""

    place: int
    """The index of the point that the spot's reach leads to."""
    run: Run
    distance: float
    """The length of pipe from the source to the spot."""
    level: float
    lowest: float
    highest: float


class Trip(NamedTuple):
    """The effect of a pump's trip on its main."""

    swings: list[Swing]
    """The simulated pressures along the main, from the pump on, if it takes a moment to stop."""
    sudden: list[Swing]
    """The same if the pump stops at once, with the cavities that form wherever the water boils."""
    air_valves: set[int]
    """The indexes of the points at which the simulation lets air in."""
    safe_speed: float
    """The flow speed at which a pump trip would not separate the water column anywhere."""
    drop: float
    """The surge head of a sudden stop (Joukowsky), treating the main as one equivalent pipe."""
    at_pump: float
    """The worksheet's estimate of the least pressure at the pump: head − friction − sudden
    surge."""

    @property
    def deepest(self) -> Swing:
        """The spot with the lowest pressure after a trip, in the simulation or the estimate
        `at_pump`."""
        at_pump = self.swings[0]._replace(lowest=self.at_pump)
        return min(at_pump, *self.swings, key=lambda swing: swing.lowest)

    @property
    def parts(self) -> bool:
        """Whether the simulated pressure falls low enough for the water column to separate."""
        return any(swing.lowest < PARTING_HEAD for swing in self.swings)


class _Spot(NamedTuple):
    """A place on the main, with its steady head and the nearest node of the simulation."""

    place: int
    run: Run
    distance: float
    node: int
    level: float
    head: float


def find_trip(design: Design) -> Trip | None:
    """Simulate a sudden stop of the pump. None if nothing is pumped, or a wave speed is unknown.

    Air is let in where the main drains. Then a valve is added at the brow with the deepest vacuum,
    and the stop is simulated again, until no brow has a vacuum.
    """
    main = list_main(design)
    runs = [run for reach in main.values() for run in reach.runs]
    if not (runs and design.scheme.pump) or not all(run.stock.wave_speed for run in runs):
        return None
    length, travel = sum(run.length for run in runs), sum(map(_time_wave, runs))
    speed = sum(run.length * run.speed for run in runs) / length
    drop = find_surge(speed, length / travel)

    stopping_time = design.scheme.pump.stopping_time
    segments, spots, step = _cut_main(design, main, travel, stopping_time)
    ends = _find_points(main, spots)
    air_valves, brows = find_draining_points(design), list_brows(design)
    for added in range(_MOST_BROW_VALVES + 1):
        floors = [(spots[ends[place]], 0.0) for place in air_valves]
        swings = _simulate(segments, spots, step, stopping_time, floors)
        lowest, brow = min(((swings[ends[place]].lowest, place) for place in brows), default=(0, 0))
        if lowest >= -SLIGHT_VACUUM_M or added == _MOST_BROW_VALVES:
            break
        air_valves.add(brow)

    pump, first = spots[0], main[spots[0].place]
    suction = sum(reach.friction for reach in design.reaches if reach.point.is_suction)
    at_pump = min(spot.head for spot in spots) - suction - drop - pump.level
    falls = [
        (one.level, one.head - one.level - own.lowest)
        for one, own in zip(spots, swings, strict=True)
    ]
    # A slower main has less friction too, so only the still head is counted on.
    share = min(
        (first.zone.still_level - level - PARTING_HEAD) / fall
        for level, fall in [(pump.level, drop), *falls]
        if fall > 0
    )
    sudden = _simulate_sudden_stop(design, travel, air_valves)
    return Trip(swings, sudden, air_valves, speed * share, drop, at_pump)


def find_air_inlets(design: Design) -> set[int]:
    """Find the indexes of the points of a pumped main whose air valve must let air in."""
    if design.pump_head is None or not list_main(design):
        return set()
    trip = find_trip(design)
    return trip.air_valves if trip else find_draining_points(design)


def list_peaks(design: Design) -> list[tuple[Reach, Run, float]]:
    """List each run of a pumped main, with its reach and its greatest pressure after a trip: the
    simulated one, or its working pressure plus the surge of a sudden stop if that is more."""
    trip, simulated = find_trip(design), dict[Run, float]()
    for swing in (*trip.swings, *trip.sudden) if trip else ():
        simulated[swing.run] = max(swing.highest, simulated.get(swing.run, 0.0))
    peaks = []
    for reach in list_main(design).values():
        for run in reach.runs:
            wave_speed, whole = run.stock.wave_speed or 0, trip.drop if trip else inf
            bound = run.greatest_pressure + find_short_surge(
                run.speed, wave_speed, run.length, whole
            )
            peaks.append((reach, run, max(bound, simulated.get(run, 0.0))))
    return peaks


def _time_wave(run: Run) -> float:
    return run.length / (run.stock.wave_speed or 1)


def _simulate_sudden_stop(design: Design, travel: float, air_valves: set[int]) -> list[Swing]:
    """Simulate the quickest stop that a pump may make, in which the water may boil anywhere."""
    main = list_main(design)
    segments, spots, step = _cut_main(design, main, travel, SUDDEN_STOP)
    ends = _find_points(main, spots)
    floors = [(spot, VAPOUR_HEAD) for spot in spots] + [(spots[ends[n]], 0.0) for n in air_valves]
    return _simulate(segments, spots, step, SUDDEN_STOP, floors)


def _find_points(main: Mapping[int, Reach], spots: Sequence[_Spot]) -> dict[int, int]:
    """Map the index of the pump's point, and of each point of its main, to that of its spot."""
    pump = main[spots[0].place].point.parent
    return {pump: 0} | {spot.place: index for index, spot in enumerate(spots)}


def _simulate(
    segments: tuple[Segment, ...],
    spots: Sequence[_Spot],
    step: float,
    stopping_time: float,
    floors: Iterable[tuple[_Spot, float]],
) -> list[Swing]:
    """Find the swing in pressure at each spot, which rises and falls as much as its node does.

    `floors` pairs a spot with the pressure at which air or vapour opens a cavity there.
    """
    steady = [spots[0].head, *(segment.end_head for segment in segments)]
    heads = sorted((one.node, steady[one.node] - one.head + one.level + low) for one, low in floors)
    extremes = _find_extreme_heads(steady[0], segments, step, stopping_time, tuple(heads))
    swings = []
    for place, run, distance, node, level, head in spots:
        lowest, highest = (own[node] - steady[node] + head - level for own in extremes)
        swings.append(Swing(place, run, distance, level, lowest, highest))
    return swings


def _cut_main(
    design: Design, main: Mapping[int, Reach], travel: float, stopping_time: float
) -> tuple[tuple[Segment, ...], list[_Spot], float]:
    """Cut a pumped main into segments that a pressure wave crosses in one time step.

    `travel` is the wave's time along all the pipe. Return the segments, the spots at which to check
    pressure, and the step. A very short run gets no segment, and shares the node before it.
    """
    step = max(stopping_time / _STEPS_IN_STOP, travel / _MOST_STEPS_ALONG)
    tanks = set(list_tanks(design))
    segments: list[Segment] = []
    spots: list[_Spot] = []
    reached: dict[int, tuple[int, float]] = {}  # By place: its node, and the wave's steps to it.
    for place, reach in main.items():
        node, steps = reached.get(reach.point.parent, (0, 0.0))
        distance = reach.distance - reach.point.length
        for run in reach.runs:
            before, steps = steps, steps + _time_wave(run) / step
            is_end = run is reach.runs[-1] and (place in tanks or not design.children[place])
            count = max(round(steps) - round(before), 1 if is_end else 0)
            impedance = (run.stock.wave_speed or 0) / (GRAVITY * pi / 4 * run.stock.bore**2)
            spots.append(_Spot(place, run, distance, node, run.levels[0], run.grades[0]))
            for done in range(1, count + 1):
                along = (distance, distance + run.length), run.levels, run.grades
                here, level, head = (a + (b - a) * done / count for a, b in along)
                is_inlet = place in tanks and is_end and done == count
                outlet = min(head, level + reach.zone.needed) if is_inlet else nan
                segments.append(Segment(node, impedance, reach.flow.peak, head, outlet))
                node = len(segments)
                spots.append(_Spot(place, run, here, node, level, head))
            distance += run.length
            spots.append(_Spot(place, run, distance, node, run.levels[1], run.grades[1]))
        reached[place] = node, steps
    return tuple(segments), spots, step
