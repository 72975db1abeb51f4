"""Each point's static head and minimum pressure, as set by the source, tank or box above it."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from nomograms.hydraulics.gravity import is_just_below
from nomograms.network.scheme.scheme import Scheme
from nomograms.network.survey.points import Point

LEAST_LOSS = 0.1
"""The friction loss, in metres of head, that is always allowed, even in a pipe with no fall."""
_SLIGHT_LOSS_M, _SLIGHT_GRADIENT = 0.5, 0.001
"""The head that even a generously sized pipe is taken to lose: metres, plus metres per metre of
pipe. A pressure is out of reach if the static head cannot cover both it and this loss."""
_USUAL_GRADIENT = 0.004
"""A typical friction loss per metre (at about 0.3 m/s), to judge if a point has enough fall."""
_BUMP_M = 1.0
"""A point this many metres above the lowest ground upstream still counts as steadily downhill."""


class Zone(NamedTuple):
    """A point's static water level and minimum pressure, set by the source, tank or box above."""

    top: int
    still_level: float
    """The level of the water that feeds this point, with any tank nearly empty (at its outlet)."""
    is_pumped: bool
    least: float
    """The minimum pressure head, in metres, that the point must have at the design flow."""
    depth: float = 0.0
    """The depth of the feeding tank when full, above its outlet level (`still_level`)."""
    needed: float = 0.0
    """The pressure below which the point's minimum (`least`) may never be relaxed: one that the
    user set, or the depth of a tank to be filled."""
    distance: float = 0.0
    """The metres of pipe to the point from the source, tank or box that feeds it."""
    lowest: float = inf
    """The lowest ground level between this point and the source, tank or box that feeds it."""
    is_eased: bool = False
    """Whether the minimum pressure was lowered, because the point is near a source, tank or box,
    or steadily downhill from one."""
    is_below_tank: bool = False
    """Whether a tank is upstream, so that a box or tank here needs a float valve to save water."""

    @property
    def full_level(self) -> float:
        """The water level from which static heads are measured: a tank's overflow."""
        return self.still_level + self.depth

    def is_shut_off_at(self, point: Point) -> bool:
        """Whether a point has a tap or a float valve, which bears the static head when shut."""
        return point.is_tap or (point.is_open and self.is_below_tank)

    def starves(self, point: Point, pressure: float) -> bool:
        """Whether no water would reach a point, given its calculated flowing `pressure`."""
        still = self.still_level - point.level
        return still < 0 or pressure < min(0.0, still - LEAST_LOSS) - 1e-6


def find_zones(scheme: Scheme, points: Sequence[Point]) -> list[Zone]:
    tops, highest = list[int](), dict[int, float]()
    for place, point in enumerate(points):
        parent = point.parent
        top = place if parent < 0 else parent if points[parent].is_open else tops[parent]
        tops.append(top)
        highest.setdefault(top, points[top].surface)
        if scheme.pump and top == 0:  # A stopped pump's main stays full.
            highest[top] = max(highest[top], point.surface)
    first_zone = (point for point, top in zip(points, tops, strict=True) if top == 0)
    fullest = max(point.surface + _find_depth(scheme, point) for point in first_zone)
    has_more, zones = {point.parent for point in points}, list[Zone]()
    for place, (point, top) in enumerate(zip(points, tops, strict=True)):
        if point.parent < 0:
            zones.append(Zone(top, point.surface, False, 0.0))
            continue
        before = zones[point.parent]
        if point.parent == top:
            before = start_zone(scheme, points[top], top, highest[top], before)
            if before.is_pumped:
                before = before._replace(depth=fullest - before.still_level)
        zones.append(extend_zone(scheme, before, point, is_end=place not in has_more))
    return zones


def start_zone(scheme: Scheme, water: Point, place: int, still_level: float, inlet: Zone) -> Zone:
    """Return the `Zone` (water level and pressure limits) that begins at `water`, a source, tank
    or box with index `place`. `inlet` is the zone of the pipe that flows into that point."""
    is_pumped = scheme.pump is not None and place == 0
    is_below_tank = water.kind == "tank" or inlet.is_below_tank
    depth = _find_depth(scheme, water)
    return Zone(place, still_level, is_pumped, 0.0, depth, is_below_tank=is_below_tank)


def extend_zone(scheme: Scheme, before: Zone, point: Point, *, is_end: bool) -> Zone:
    """Find a point's `Zone` (water level and minimum pressure) from that of the point upstream."""
    distance, lowest = before.distance + point.length, min(before.lowest, point.level)
    usual, needed = _find_rule(scheme, point, is_pumped=before.is_pumped, is_end=is_end)
    still = before.still_level - point.level
    is_falling = point.level <= lowest + _BUMP_M and not (point.draws and not point.is_open)
    is_near = not before.is_pumped and is_just_below(distance, still, is_falling=is_falling)
    is_eased = is_near and is_out_of_reach(usual, still, distance)
    if is_eased:
        usual = min(usual, (still + needed) / 2, max(still, 0.0) - LEAST_LOSS)
    least = max(usual, needed) if needed else usual
    return before._replace(
        least=least, needed=needed, distance=distance, lowest=lowest, is_eased=is_eased
    )


def _find_depth(scheme: Scheme, point: Point) -> float:
    return scheme.rules.tank_depth if point.kind == "tank" else 0.0


def _find_rule(
    scheme: Scheme, point: Point, *, is_pumped: bool, is_end: bool
) -> tuple[float, float]:
    """Return two pressure heads for a point: the minimum that the design rules ask for, and the
    floor below which that may never be relaxed (the user's own figure, or a tank's depth)."""
    rules = scheme.rules
    if point.is_suction:
        return -inf, 0.0
    if point.is_added and not point.is_open:
        return 0.0, 0.0
    usual, needed = rules.least_pressure, _find_depth(scheme, point)
    if point.is_tap and rules.tap_pressure is not None:
        usual = needed = rules.tap_pressure
    elif is_pumped and (point.is_open or point.kind == "outlet" or not point.draws):
        usual = rules.pumped_pressure
    if is_end and scheme.outlet_pressure is not None:
        # It takes the place of our own figure, but not of the user's.
        usual = usual if "least_pressure" in rules.stated else 0.0
        needed = max(needed, scheme.outlet_pressure)
    return usual, needed


def is_out_of_reach(pressure: float, still: float, distance: float) -> bool:
    """Whether even a wide pipe, `distance` metres long, would lose too much of the static head
    `still` to deliver the pressure head `pressure`."""
    return still < pressure + _SLIGHT_LOSS_M + _SLIGHT_GRADIENT * distance


def find_shortfall(point: Point, zone: Zone) -> float:
    """Return the extra fall that a point needs for its minimum pressure, at typical friction."""
    wanted = zone.least + _SLIGHT_LOSS_M + _USUAL_GRADIENT * zone.distance
    return wanted - (zone.still_level - point.level)


def choose_pressure(point: Point, zone: Zone, best: float, fair: float) -> float:
    """Choose a point's target pressure for sizing: its minimum, or less if that is out of reach.

    `best` is its pressure with the widest pipes, and `fair` with the widest that are worth laying.
    """
    if fair >= zone.least:
        return zone.least
    still = zone.still_level - point.level
    loss = max(min(still / 2, _USUAL_GRADIENT * zone.distance), LEAST_LOSS)
    lower = min(zone.least, still - loss, fair if fair > 0 else min(best, best / 2))
    return max(lower, zone.needed) if best >= zone.needed else lower
