"""The fall in pressure along a pumped main when its pump trips."""

from math import inf
from typing import NamedTuple

from nomograms.hydraulics.surge import PARTING_HEAD, find_slow_surge, find_surge
from nomograms.network.scheme.design import Design, Reach


class Trip(NamedTuple):
    """The point that comes off worst. `place` is where the pump stands, or a point beyond it."""

    place: int
    pressure: float
    """If the pump stops at once."""
    slow_pressure: float
    """If it takes a moment to stop, which helps only a short main."""
    safe_speed: float
    """The speed in the main at which the water column would hold everywhere."""
    drop: float
    """How far the head falls at the pump."""

    @property
    def may_part(self) -> bool:
        return self.pressure < PARTING_HEAD

    @property
    def parts(self) -> bool:
        return self.slow_pressure < PARTING_HEAD


def list_main(design: Design) -> dict[int, Reach]:
    """The reaches that a pump pushes water through, by place."""
    return {
        place: reach
        for place, reach in enumerate(design.reaches)
        if reach.zone.is_pumped and not reach.point.is_suction
    }


def find_trip(design: Design) -> Trip | None:
    """None if there is no main, or a wall in it is not known.

    Unlike pipes count as one, with their mean speed and the same time of travel. The head falls by
    Joukowsky's figure at the pump, and by evenly less from there to the far end.
    """
    main = list_main(design)
    runs = [run for reach in main.values() for run in reach.runs]
    if not runs or not all(run.stock.wave_speed for run in runs):
        return None
    length = sum(run.length for run in runs)
    speed = sum(run.length * run.speed for run in runs) / length
    drop = find_surge(speed, length / sum(run.length / (run.stock.wave_speed or 1) for run in runs))
    farthest = {place: reach.distance for place, reach in main.items()}
    for place, reach in reversed(main.items()):
        farthest[reach.point.parent] = max(farthest.get(reach.point.parent, 0.0), farthest[place])
    first = next(iter(main.values()))
    pump, start = first.point.parent, design.get_start(first)
    slow_drop = min(drop, find_slow_surge(speed, farthest[pump] - start.distance))
    pressures = {pump: first.runs[0].grades[0] - start.point.level}
    pressures |= {place: reach.pressure for place, reach in main.items()}
    shares = {
        place: (farthest[place] - design.reaches[place].distance)
        / (farthest[place] - start.distance)
        for place in pressures
    }
    worst = min(pressures, key=lambda place: pressures[place] - shares[place] * drop)
    slow = min(pressures[place] - shares[place] * slow_drop for place in pressures)
    # A slower main has less friction too, so only the still head is counted on.
    safe = min(
        (first.zone.still_level - design.reaches[place].point.level - PARTING_HEAD) / (share * drop)
        if share * drop
        else inf
        for place, share in shares.items()
    )
    return Trip(worst, pressures[worst] - shares[worst] * drop, slow, safe * speed, drop)
