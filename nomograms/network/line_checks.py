"""A line's checks. A finding's values are in SI units, and sections count from 1."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal

from nomoengine.findings import Finding
from nomograms.hydraulics.friction import TURBULENT, find_reynolds_number
from nomograms.hydraulics.pipe_flow import find_flow, find_speed
from nomograms.hydraulics.surge import find_surge
from nomograms.network.sized_line import SizedLine, Station
from nomograms.network.sizing import FASTEST
from nomograms.pipes.materials import PLASTIC

Status = Literal["passed", "failed", "not checked"]
_HEAD_SLACK = 0.005
"""In metres: half of the last figure that is printed."""
_HEAD_OVER_HIGH_GROUND = 10.0
"""What a box must leave, in metres, to drive the water over a later high point."""
_ROUNDED_CLASS = 1.05
"""A class that is typed as a round head may be a little over the schedule's."""
_WARM_CELSIUS = 25
"""Plastic holds its full class up to here (AS/NZS 4130)."""


@dataclass(frozen=True)
class Check:
    """`faults` are what it found, and `gaps` what it could not look at."""

    name: str
    faults: Sequence[Finding] = ()
    gaps: Sequence[Finding] = ()

    @property
    def status(self) -> Status:
        return "failed" if self.faults else "not checked" if self.gaps else "passed"


def check_line(sized: SizedLine) -> dict[str, Check]:
    """By name, in the order in which they are told."""
    checks = [
        Check("suction", list(_check_pump(sized)))
        if sized.pump_kind
        else Check("capacity", list(_check_capacity(sized))),
        _check_yield(sized),
        Check("least pressure", list(_check_least_pressure(sized))),
        _check_class(sized),
        Check("speed", list(_check_speed(sized))),
        _check_surge(sized),
        Check("air locks", gaps=[Finding("air-unchecked")]),
    ]
    return {check.name: check for check in checks}


def _number(sized: SizedLine) -> Iterator[tuple[int, Station]]:
    return enumerate(sized.stations, 1)


def _check_capacity(sized: SizedLine) -> Iterator[Finding]:
    if sized.figures["capacity"] < sized.line.flow * (1 - 1e-6):
        yield Finding("carries-too-little", flow=sized.figures["capacity"])
    if high := _find_sections(
        sized, lambda station: station.stretch.end_level > (station.static or 0)
    ):
        yield Finding("ground-too-high", section=high)
    else:
        yield from _check_sizes(sized)


def _find_sections(sized: SizedLine, test: Callable[[Station], bool]) -> list[int]:
    return [number for number, station in _number(sized) if test(station)]


def _check_sizes(sized: SizedLine) -> Iterator[Finding]:
    if sections := _find_sections(sized, lambda station: station.stretch.is_makeshift):
        yield Finding("no-size-works", section=sections)


def _check_pump(sized: SizedLine) -> Iterator[Finding]:
    figures = sized.figures
    if sized.pump_kind in ("jet", "submerged"):
        yield Finding(
            "suction-too-high", lift=figures["suction"], limit=max(figures["suction_limit"], 0)
        )
    if figures["total_head"] <= 0:
        yield Finding("needs-no-pump")


def _check_yield(sized: SizedLine) -> Check:
    line, given = sized.line, sized.line.source_flow
    if given is None:
        return Check("yield", gaps=[Finding("yield-unchecked")])
    faults = []
    if given < line.daily_need * (1 - 1e-9):
        faults.append(Finding("source-too-small"))
    elif not sized.pump_kind and given < line.flow * (1 - 1e-9):
        faults.append(Finding("hours-too-few"))
    if sized.pump_kind and 0 < given < line.flow * (1 - 1e-9):
        faults.append(Finding("pump-overdraws", times=line.flow / given))
    return Check("yield", faults)


def _check_least_pressure(sized: SizedLine) -> Iterator[Finding]:
    for number, station in _number(sized):
        if station.pressure < -_HEAD_SLACK and not station.stretch.suction:
            yield Finding("negative-pressure", section=number, head=-station.pressure)


def _check_class(sized: SizedLine) -> Check:
    faults, unrated = [], {}
    for number, station in _number(sized):
        head, limit = station.greatest_pressure, station.stretch.holds
        if limit and limit > _ROUNDED_CLASS * (listed := station.stretch.listed_class or inf):
            faults.append(Finding("class-overruled", section=number, head=limit, limit=listed))
        if station.stretch.is_makeshift:
            continue
        if limit is None and head > _HEAD_SLACK:
            unrated[number] = head
        elif station.is_too_weak and sized.pump_kind:
            faults.append(Finding("pipe-too-weak", section=number, head=head, limit=limit))
        elif station.is_too_weak and _has_room_for_box(sized, number):
            faults.append(Finding("too-much-pressure", section=number, head=head, limit=limit))
        elif station.is_too_weak:
            faults.append(Finding("too-deep-for-box", section=number, head=head, limit=limit))
    gaps = (
        [Finding("class-unchecked", section=list(unrated), head=max(unrated.values()))]
        if unrated
        else []
    )
    gaps += [*_check_warmth(sized), *_check_sizes(sized)]
    return Check("class", faults, gaps)


def _check_warmth(sized: SizedLine) -> Iterator[Finding]:
    is_plastic = any(station.stretch.schedule.material == PLASTIC for station in sized.stations)
    if is_plastic and sized.line.temperature > _WARM_CELSIUS:
        yield Finding("warmth-unchecked")


def _has_room_for_box(sized: SizedLine, number: int) -> bool:
    """Whether a box that is low enough to spare this section is above all that it must feed."""
    station = sized.stations[number - 1]
    lowest, fed = min(station.start_level, station.stretch.end_level), []
    for later in sized.stations[number - 1 :]:
        is_last = later is sized.stations[-1]
        fed.append(later.stretch.end_level + sized.line.outlet_head * is_last)
        if later.stretch.break_pressure:
            break
    needed = max(fed) + _HEAD_OVER_HIGH_GROUND * (max(fed) > lowest)
    return needed < lowest + (station.stretch.holds or 0)


def _check_speed(sized: SizedLine) -> Iterator[Finding]:
    flow = sized.line.flow

    def is_laminar(station: Station) -> bool:
        stretch = station.stretch
        reynolds = find_reynolds_number(flow, stretch.bore, stretch.viscosity)
        return reynolds < TURBULENT and not stretch.is_makeshift

    if slow := _find_sections(sized, is_laminar):
        yield Finding("laminar", section=slow)
    if fast := _find_sections(
        sized, lambda station: flow > find_flow(FASTEST, station.stretch.bore)
    ):
        yield Finding("too-fast", section=fast, speed=FASTEST)
    if sized.pump_kind:
        yield from _check_sizes(sized)


def _check_surge(sized: SizedLine) -> Check:
    """When a pump trips, the surge comes on top of the working pressure."""
    if not sized.pump_kind:
        return Check("surge", gaps=[Finding("valve-surge-unchecked")])
    faults, unknown = [], []
    for number, station in _number(sized):
        stretch = station.stretch
        if stretch.suction:
            continue
        if stretch.holds is None or stretch.wave_speed is None:
            unknown.append(number)
            continue
        surge = find_surge(find_speed(sized.line.flow, stretch.bore), stretch.wave_speed)
        if (peak := station.greatest_pressure + surge) > stretch.holds:
            faults.append(
                Finding("surge-past-class", section=number, head=peak, limit=stretch.holds)
            )
    gaps = [Finding("surge-unchecked", section=unknown)] if unknown else []
    return Check("surge", faults, [*gaps, *_check_warmth(sized)])
