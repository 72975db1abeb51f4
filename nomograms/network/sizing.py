"""The sums for a line: its sizes, losses and pressures."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

from nomoengine.numerics.search import find_threshold
from nomograms.hydraulics.pipe_flow import find_bore, find_flow
from nomograms.hydraulics.pumps import find_suction_limit, find_water_power
from nomograms.network.line import Line, Stretch
from nomograms.network.line_file import PumpEntry
from nomograms.network.sized_line import PumpKind, SizedLine, Station

PUMPED_SPEED = 1.2
"""In m/s. A pumped line's pipes are chosen to keep the water under it."""
FASTEST = 3.0
"""In m/s. Faster water may hammer."""
_JET_PUMP_DEPTH = 20.0
_BORES_SEARCHED, _FLOWS_SEARCHED = (0.002, 5.0), (1e-9, 1e3)


def size_line(line: Line) -> SizedLine:
    sized = _size_pumped(line, line.file.pump) if line.file.pump else _size_gravity(line)
    stretches = [station.stretch for station in sized.stations]
    length = sum(stretch.length for stretch in stretches)
    fittings = sum(stretch.fittings_length for stretch in stretches)
    friction = sum(stretch.find_loss(line.flow) for stretch in stretches)
    figures = {
        **sized.figures,
        "flow": line.flow,
        "daily_need": line.daily_need,
        "length": length,
        "fittings_length": fittings,
        "total_length": length + fittings,
        "friction": friction,
        "gradient": friction / (length + fittings),
        "greatest_pressure": max(station.greatest_pressure for station in sized.stations),
    }
    return replace(sized, figures=figures)


def _find_next_station(
    line: Line,
    before: Sequence[Station],
    stretch: Stretch,
    start_grade: float,
    static: float | None,
) -> Station:
    distance = stretch.length + (before[-1].distance if before else 0)
    level = before[-1].stretch.end_level if before else line.source_level
    grade = start_grade - stretch.find_loss(line.flow)
    return Station(stretch, distance, level, start_grade, grade, static, line.source_level)


def _choose_pipes(
    stretches: Sequence[Stretch], suffices: Callable[[list[Stretch]], bool]
) -> tuple[list[Stretch], float | None]:
    """The stretches with a pipe chosen for each unsized one, and the least bore that suffices."""

    def try_bore(bore: float) -> bool:
        return suffices(
            [stretch if stretch.bore else replace(stretch, bore=bore) for stretch in stretches]
        )

    def choose(stretch: Stretch, needed: float) -> Stretch:
        pipes = stretch.schedule.pipes
        return stretch.make_of(
            next((pipe for pipe in pipes if pipe.id_mm >= 1000 * needed), pipes[-1])
        )

    if all(stretch.bore for stretch in stretches):
        return list(stretches), None
    needed = find_threshold(try_bore, *_BORES_SEARCHED)
    chosen = [stretch if stretch.bore else choose(stretch, needed) for stretch in stretches]
    return chosen, needed if try_bore(needed) else None


def _size_gravity(line: Line) -> SizedLine:
    reaches = [list[Stretch]()]
    for stretch in line.stretches:
        reaches[-1].append(stretch)
        if stretch.break_pressure and stretch is not line.stretches[-1]:
            reaches.append([])
    stations: list[Station] = []
    level, capacities, bores = line.source_level, [], []
    for reach in reaches:
        wanted = line.outlet_head if reach is reaches[-1] else 0.0
        carries = partial(_carries, flow=line.flow, top=level, wanted=wanted)
        sized, bore = _choose_pipes(reach, carries)
        capacities.append(_find_capacity(sized, level, wanted))
        if capacities[-1] < line.flow * (1 - 1e-6):
            sized = [
                replace(new, is_makeshift=not old.bore)
                for old, new in zip(reach, sized, strict=True)
            ]
        bores += [bore] if bore else []
        grade = level
        for stretch in sized:
            stations.append(_find_next_station(line, stations, stretch, grade, level))
            grade = stations[-1].grade
        level = reach[-1].end_level
    fall = line.source_level - level - line.outlet_head
    length = sum(station.stretch.length + station.stretch.fittings_length for station in stations)
    figures = {
        "fall": fall,
        "available_gradient": fall / length,
        "capacity": min(capacities),
        "boxes": len(reaches) - 1,
        **({"bore_needed": max(bores)} if bores else {}),
    }
    return SizedLine(line, tuple(stations), figures)


def _carries(stretches: list[Stretch], flow: float, top: float, wanted: float) -> bool:
    """Whether water open to the air at `top` reaches the end with the head that is `wanted`."""
    losses = list(accumulate(stretch.find_loss(flow) for stretch in stretches))
    # A level run from the source loses a little, and is not counted as a high point.
    clear = all(
        top - loss >= stretch.end_level or stretch.end_level == top
        for stretch, loss in zip(stretches, losses, strict=True)
    )
    return clear and top - losses[-1] >= stretches[-1].end_level + wanted


def _find_capacity(stretches: list[Stretch], top: float, wanted: float) -> float:
    most = find_threshold(lambda flow: not _carries(stretches, flow, top, wanted), *_FLOWS_SEARCHED)
    return most if most > 2 * _FLOWS_SEARCHED[0] else 0.0


def _size_pumped(line: Line, pump: PumpEntry) -> SizedLine:
    bore = find_bore(line.flow, PUMPED_SPEED)
    stretches = [
        _choose_pipes([stretch], lambda trial: trial[0].bore >= bore)[0][0]
        for stretch in line.stretches
    ]
    stretches = [
        replace(new, is_makeshift=not old.bore and line.flow > find_flow(FASTEST, new.bore))
        for old, new in zip(line.stretches, stretches, strict=True)
    ]
    lift = max(stretch.end_level for stretch in stretches) - line.source_level
    total = lift + sum(stretch.find_loss(line.flow) for stretch in stretches) + line.outlet_head
    stations: list[Station] = []
    grade, boost = line.source_level, total
    for stretch in stretches:
        if not stretch.suction:
            grade, boost = grade + boost, 0.0
        stations.append(_find_next_station(line, stations, stretch, grade, None))
        grade = stations[-1].grade
    power = find_water_power(line.flow, max(total, 0))
    limit = find_suction_limit(line.altitude, line.temperature)
    suction = max([0.0, *(-station.pressure for station in stations if station.stretch.suction)])
    figures = {
        "lift": lift,
        "outlet_head": line.outlet_head,
        "total_head": total,
        "water_power": power,
        "motor_power": power / pump.efficiency,
        "suction": suction,
        "suction_limit": limit,
    }
    return SizedLine(line, tuple(stations), figures, _choose_pump(suction, limit))


def _choose_pump(suction: float, limit: float) -> PumpKind:
    if suction == 0:
        return "flooded"
    if suction <= limit:
        return "suction"
    return "jet" if suction <= _JET_PUMP_DEPTH else "submerged"
