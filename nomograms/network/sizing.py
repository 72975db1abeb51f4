"""The sums for a line: sizes, losses, pressures, and what is wrong with it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from nomograms.charting.cases import solve_case
from nomograms.charting.library import load_built_in_chart
from nomograms.charting.preparation import prepare_chart
from nomograms.hydraulics.friction import TURBULENT, threshold
from nomograms.hydraulics.water import DENSITY, GRAVITY, flow_at
from nomograms.network.line import Line, Stretch
from nomograms.settings.edition import Edition
from nomograms.settings.options import Options
from nomopages.text.phrase import Words, _

PUMPED_SPEED, FASTEST = 1.2, 3.0
_JET_PUMP_DEPTH = 20.0


@dataclass(frozen=True)
class Station:
    """The end of a stretch. `grade` and `static` are levels of the water, flowing and still."""

    stretch: Stretch
    distance: float
    start_level: float
    start_grade: float
    grade: float
    static: float | None

    @property
    def pressure(self) -> float:
        return self.grade - self.stretch.end_level

    @property
    def greatest_pressure(self) -> float:
        if self.static is None:
            return max(self.pressure, self.start_grade - self.start_level)
        return self.static - min(self.start_level, self.stretch.end_level)


@dataclass
class Working:
    """`figures` are in SI units, under the names that the JSON and the worksheets use."""

    line: Line
    stations: list[Station] = field(default_factory=list)
    figures: dict[str, float] = field(default_factory=dict)
    warnings: list[Words] = field(default_factory=list)
    pump_kind: Words = ""

    def add_station(self, stretch: Stretch, start_grade: float, static: float | None) -> float:
        last = self.stations[-1] if self.stations else None
        distance = stretch.length + (last.distance if last else 0)
        level = last.stretch.end_level if last else self.line.source_level
        grade = start_grade - stretch.loss(self.line.flow)
        self.stations.append(Station(stretch, distance, level, start_grade, grade, static))
        return grade


def size_line(line: Line, edition: Edition) -> Working:
    working = Working(line)
    (_pumped if line.file.pump else _gravity)(working, edition)
    stretches = [station.stretch for station in working.stations]
    length = sum(one.length for one in stretches)
    fittings = sum(one.fittings_length for one in stretches)
    friction = sum(one.loss(line.flow) for one in stretches)
    working.figures |= {
        "flow": line.flow,
        "daily_need": line.daily_need,
        "length": length,
        "fittings_length": fittings,
        "total_length": length + fittings,
        "friction": friction,
        "gradient": friction / (length + fittings),
        "greatest_pressure": max(station.greatest_pressure for station in working.stations),
    }
    _check(working, edition)
    return working


def _sized(
    stretches: Sequence[Stretch], suffices: Callable[[list[Stretch]], bool]
) -> tuple[list[Stretch], float | None]:
    """The stretches with a pipe chosen for each unsized one, and the least bore that suffices."""

    def trial(bore: float) -> bool:
        return suffices([one if one.bore else replace(one, bore=bore) for one in stretches])

    if all(one.bore for one in stretches):
        return list(stretches), None
    needed = threshold(trial, 0.002, 5.0)
    chosen = [
        one
        if one.bore
        else one.make_of(
            next(
                (pipe for pipe in one.schedule.pipes if pipe.id_mm >= 1000 * needed),
                one.schedule.pipes[-1],
            )
        )
        for one in stretches
    ]
    return chosen, needed if trial(needed) else None


def _gravity(working: Working, edition: Edition) -> None:
    line, reaches = working.line, [list[Stretch]()]
    for stretch in line.stretches:
        reaches[-1].append(stretch)
        if stretch.break_pressure and stretch is not line.stretches[-1]:
            reaches.append([])
    level, capacities, bores = line.source_level, [], []
    for reach in reaches:
        wanted = line.outlet_head if reach is reaches[-1] else 0.0

        def carries(
            stretches: list[Stretch], flow: float, top: float = level, wanted: float = wanted
        ) -> bool:
            losses = list(accumulate(one.loss(flow) for one in stretches))
            # No size mends a point that stands above the source; that gets its own warning.
            clear = all(
                top - loss >= one.end_level
                for one, loss in zip(stretches, losses, strict=True)
                if one.end_level < top
            )
            return clear and top - losses[-1] >= stretches[-1].end_level + wanted

        sized, bore = _sized(reach, lambda stretches: carries(stretches, line.flow))
        too_much = threshold(lambda flow, sized=sized: not carries(sized, flow), 1e-9, 1e3)  # type: ignore[misc]
        capacities.append(too_much if too_much > 2e-9 else 0.0)
        bores += [bore] if bore else []
        grade = level
        for stretch in sized:
            grade = working.add_station(stretch, grade, level)
        level = reach[-1].end_level
    fall = line.source_level - level - line.outlet_head
    length = sum(one.stretch.length + one.stretch.fittings_length for one in working.stations)
    working.figures |= {
        "fall": fall,
        "available_gradient": fall / length,
        "capacity": min(capacities),
    }
    working.figures |= {"boxes": len(reaches) - 1, **({"bore_needed": max(bores)} if bores else {})}
    if min(capacities) < line.flow * (1 - 1e-6):
        most = edition.amount(min(capacities) * 60_000, "L/min", "gal/min")
        working.warnings.append(
            _("The line carries only {flow}. It needs a larger pipe or more fall.", flow=most)
        )


def _pumped(working: Working, edition: Edition) -> None:
    line = working.line
    assert line.file.pump is not None
    bore = (line.flow / flow_at(PUMPED_SPEED, 1)) ** 0.5
    stretches = [_sized([one], lambda trial: trial[0].bore >= bore)[0][0] for one in line.stretches]
    lift = max(one.end_level for one in stretches) - line.source_level
    total = lift + sum(one.loss(line.flow) for one in stretches) + line.outlet_head
    grade, boost = line.source_level, total
    for stretch in stretches:
        if not stretch.suction:
            grade, boost = grade + boost, 0.0
        grade = working.add_station(stretch, grade, None)
    power = DENSITY * GRAVITY * line.flow * total
    chart = prepare_chart(load_built_in_chart("suction-lift"), edition, Options(), drawn=False)
    limit = solve_case(chart, {"z": line.altitude, "T": line.temperature}, {}).values["H"]
    suction = max([0.0, *(-one.pressure for one in working.stations if one.stretch.suction)])
    working.figures |= {
        "lift": lift,
        "outlet_head": line.outlet_head,
        "total_head": total,
        "water_power": power,
        "motor_power": power / line.file.pump.efficiency,
        "suction": suction,
        "suction_limit": limit,
    }
    if suction == 0:
        working.pump_kind = _("Pump at or below the water")
    elif suction <= limit:
        working.pump_kind = _("Suction pump")
    else:
        working.pump_kind = _("Jet pump") if suction <= _JET_PUMP_DEPTH else _("Pump down the well")
        needed, most = (edition.amount(head, "m", "ft") for head in (suction, max(limit, 0)))
        working.warnings.append(
            _(
                "The suction lift is too high: {lift}, where a suction pump "
                "lifts {limit} at most. Lower the pump, or choose another kind.",
                lift=needed,
                limit=most,
            )
        )
    if total <= 0:
        working.warnings.append(_("The water reaches the outlet by gravity, and needs no pump."))


def _check(working: Working, edition: Edition) -> None:
    line, warnings = working.line, working.warnings
    if line.source_flow is not None and line.source_flow < (
        line.daily_need if line.file.pump else line.flow
    ):
        warnings.append(_("The source gives less than the need."))
    for place, station in enumerate(working.stations, 1):
        stretch, number = station.stretch, str(place)
        if station.pressure < -0.005 and not stretch.suction:
            head = edition.amount(-station.pressure, "m", "ft")
            warnings.append(
                _(
                    "Negative pressure at the end of section {number}: "
                    "the pipe is {head} above the hydraulic gradient.",
                    number=number,
                    head=head,
                )
            )
        if stretch.holds and station.greatest_pressure > stretch.holds:
            head, most = (
                edition.amount(one, "m", "ft") for one in (station.greatest_pressure, stretch.holds)
            )
            warnings.append(
                _(
                    "Too much pressure in section {number}: {head}, in pipe that holds {limit}. "
                    "Use stronger pipe, or a break-pressure box on a gravity line.",
                    number=number,
                    head=head,
                    limit=most,
                )
            )
        if stretch.wall.reynolds(line.flow, stretch.bore) < TURBULENT:
            warnings.append(
                _(
                    "The flow in section {number} is laminar or "
                    "nearly so, and the friction chart does not hold.",
                    number=number,
                )
            )
        if line.flow > flow_at(FASTEST, stretch.bore):
            warnings.append(
                _(
                    "The water in section {number} is faster than {speed}, and may hammer.",
                    number=number,
                    speed=edition.amount(FASTEST, "m/s", "ft/s", 2),
                )
            )
