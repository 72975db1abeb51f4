"""The fall in pressure along a pumped main when its pump trips."""

from collections.abc import Iterator
from typing import NamedTuple

from nomograms.hydraulics.surge import PARTING_HEAD, STOPPING_TIME, find_surge
from nomograms.network.scheme.design import Design, Reach


class Trip(NamedTuple):
    """The spot that comes off worst. It is in the reach to the point at `place`."""

    place: int
    pressure: float
    slow_pressure: float
    """The least anywhere, if even the pump is spared by taking a moment to stop."""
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


class _Spot(NamedTuple):
    place: int
    level: float
    pressure: float
    left: float
    """The length of main beyond it."""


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
    Joukowsky's figure all along the main, but for the stretch at its far end that the returning
    wave relieves while the pump is still stopping. There it tapers to nothing, as Michaud's does.
    A main that is shorter than that stretch is given the whole fall at its pump all the same.
    """
    main = list_main(design)
    runs = [run for reach in main.values() for run in reach.runs]
    if not runs or not all(run.stock.wave_speed for run in runs):
        return None
    length = sum(run.length for run in runs)
    speed = sum(run.length * run.speed for run in runs) / length
    wave_speed = length / sum(run.length / (run.stock.wave_speed or 1) for run in runs)
    drop, relieved = find_surge(speed, wave_speed), wave_speed * STOPPING_TIME / 2
    spots = list(_list_spots(design, main, relieved))
    taper = min(relieved, max(spot.left for spot in spots))

    def find_pressure(spot: _Spot, stretch: float = taper) -> float:
        return spot.pressure - drop * min(1.0, spot.left / stretch)

    worst, still = min(spots, key=find_pressure), next(iter(main.values())).zone.still_level
    # A slower main has less friction too, so only the still head is counted on.
    shares = (
        (still - spot.level - PARTING_HEAD) / (spot.pressure - find_pressure(spot))
        for spot in spots
        if spot.pressure > find_pressure(spot)
    )
    slow = min(find_pressure(spot, relieved) for spot in spots)
    return Trip(worst.place, find_pressure(worst), slow, speed * min(shares, default=1.0), drop)


def _list_spots(design: Design, main: dict[int, Reach], relieved: float) -> Iterator[_Spot]:
    """The pump, each point, and the place where the stretch that is `relieved` begins."""
    beyond = dict.fromkeys(main, 0.0)
    for place, reach in reversed(main.items()):
        parent, length = reach.point.parent, reach.point.length
        beyond[parent] = max(beyond.get(parent, 0.0), beyond[place] + length)
    for place, reach in main.items():
        point, start = reach.point, design.get_start(reach).point
        at_start = reach.runs[0].grades[0] - start.level
        if point.parent not in main:
            yield _Spot(place, start.level, at_start, beyond[point.parent])
        if 0 < (share := (relieved - beyond[place]) / point.length) < 1:
            level = point.level + share * (start.level - point.level)
            yield _Spot(
                place, level, reach.pressure + share * (at_start - reach.pressure), relieved
            )
        yield _Spot(place, point.level, reach.pressure, beyond[place])
