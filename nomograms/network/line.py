"""A design file's line, in SI units."""

from dataclasses import dataclass, replace

from nomoengine.errors import InputError, concerning, unknown
from nomoengine.units.amounts import parse_amount
from nomograms.charting.library import load_built_in_chart
from nomograms.diagnostics import warn
from nomograms.hydraulics.friction import Wall, viscosity
from nomograms.hydraulics.water import head_of
from nomograms.network.line_file import LineFile, SectionEntry
from nomograms.pipes.materials import STEEL
from nomograms.pipes.schedule import Pipe, Schedule, find_size, name_pipe
from nomograms.settings.edition import Edition

_DAY, _HOUR = 86400, 3600


@dataclass(frozen=True)
class Stretch:
    """A section of pipe. Its bore is 0 until a size is chosen for it."""

    length: float
    end_level: float
    wall: Wall
    schedule: Schedule
    fitting_bores: float
    extra_length: float
    suction: bool
    break_pressure: bool
    bore: float = 0.0
    name: str = ""
    holds: float | None = None
    """Its pressure class, as head."""

    @property
    def fittings_length(self) -> float:
        return self.fitting_bores * self.bore + self.extra_length

    def loss(self, flow: float) -> float:
        return self.wall.gradient(flow, self.bore) * (self.length + self.fittings_length)

    def make_of(self, pipe: Pipe) -> "Stretch":
        holds = self.holds or (head_of(pipe.pressure_bar) if pipe.pressure_bar else None)
        return replace(
            self, bore=pipe.id_mm / 1000, name=name_pipe(self.schedule, pipe), holds=holds
        )


@dataclass(frozen=True)
class Line:
    file: LineFile
    flow: float
    use: float | None
    source_flow: float | None
    source_level: float
    outlet_head: float
    temperature: float
    altitude: float
    stretches: tuple[Stretch, ...]

    @property
    def daily_need(self) -> float:
        """As a steady flow."""
        return self.flow * self.file.hours / 24


class LineReader:
    def __init__(self, edition: Edition, schedules: dict[str, Schedule]) -> None:
        """`schedules` holds each one that the file names, and under "" the usual one."""
        self.edition, self.schedules = edition, schedules

    def amount(self, key: str, text: str, unit: str, low: float = -1e5, high: float = 1e7) -> float:
        with concerning(key):
            amount = parse_amount(text, self.edition.gallon)
            if amount.unit is None:
                raise InputError(f"Give the unit too, as in '{text} {unit}'.")
            value = amount.unit.to(self.edition.unit(unit), amount.value)
            if not low <= value <= high:
                raise InputError(f"'{text}' is not between {low:g} and {high:g} {unit}. Check it.")
            return value

    def head(self, key: str, text: str) -> float:
        """A pressure, or a height of water."""
        with concerning(key):
            unit = parse_amount(text, self.edition.gallon).unit
        if unit and unit.measures_the_same_as(self.edition.unit("bar")):
            return head_of(self.amount(key, text, "bar", 0))
        return self.amount(key, text, "m", 0)

    def line(self, file: LineFile) -> Line:
        if bool(file.flow) == bool(file.people and file.use):
            raise InputError(
                'Give either flow = "12 L/min", or both people = 400 and use = "45 L/day".'
            )
        use = None
        if file.flow:
            flow = self.amount("flow", file.flow, "m^3/s", 1e-8, 100)
        else:
            daily = file.use if "/" in file.use or "gpd" in file.use else f"{file.use}/day"
            use = self.amount("use", daily, "L/day", 0.1, 1e5) / 1000 / _DAY
            flow = (file.people or 0) * use * file.growth * _DAY / (file.hours * _HOUR)
        temperature = self.amount("temperature", file.temperature, "degC", 0, 99)
        level = self.amount("source_level", file.source_level, "m")
        stretches: list[Stretch] = []
        for number, entry in enumerate(file.sections, 1):
            with concerning(f"section {number}"):
                stretch = self._stretch(entry, temperature)
                self._refuse_misplaced(stretch, stretches, level, file.pump is not None)
            stretches.append(stretch)
        return Line(
            file,
            flow,
            use,
            self.amount("source_flow", file.source_flow, "m^3/s", 0) if file.source_flow else None,
            level,
            self.head("outlet_pressure", file.outlet_pressure),
            temperature,
            self.amount("altitude", file.pump.altitude, "m", -500, 9000) if file.pump else 0.0,
            tuple(stretches),
        )

    @staticmethod
    def _refuse_misplaced(
        stretch: Stretch, before: list[Stretch], source_level: float, pumped: bool
    ) -> None:
        if stretch.suction and not (pumped and all(one.suction for one in before)):
            raise InputError("Suction sections come first, in a file with a [pump] table.")
        if stretch.break_pressure and pumped:
            raise InputError(
                "A pumped line has no break-pressure box. "
                "End it there, and design the rest as a gravity line."
            )
        if (
            abs(stretch.end_level - (before[-1].end_level if before else source_level))
            > stretch.length * 1.001
        ):
            warn(
                f"Section {len(before) + 1} rises or falls "
                "by more than its length. Check its levels."
            )

    def _stretch(self, entry: SectionEntry, temperature: float) -> Stretch:
        schedule = self.schedules[entry.pipes]
        if (entry.size and entry.bore) or (entry.roughness and entry.hazen_williams):
            raise InputError(
                "Give size or bore, and roughness or hazen_williams: not both of a pair."
            )
        roughness = (schedule.material or STEEL).roughness_mm
        if entry.roughness:
            roughness = self.amount("roughness", entry.roughness, "mm", 0, 20)
        elif not (schedule.material or entry.hazen_williams):
            warn(
                f"{schedule.key} names no material, so it is taken as new steel. Give a roughness."
            )
        marks = {
            mark.name.lower(): float(mark.value)
            for mark in load_built_in_chart("fitting-resistance").file.variables["n"].marks
        }
        for name in entry.fittings:
            if name.lower() not in marks:
                raise unknown("fitting", name, marks)
        stretch = Stretch(
            self.amount("length", entry.length, "m", 0.01),
            self.amount("end_level", entry.end_level, "m"),
            Wall(roughness / 1000, entry.hazen_williams, viscosity(temperature)),
            schedule,
            sum(marks[name.lower()] * count for name, count in entry.fittings.items()),
            self.amount("extra_length", entry.extra_length, "m", 0),
            entry.suction,
            entry.break_pressure,
            holds=self.head("pressure_class", entry.pressure_class)
            if entry.pressure_class
            else None,
        )
        if entry.bore:
            return replace(
                stretch, bore=self.amount("bore", entry.bore, "mm", 2, 5000) / 1000, name=entry.bore
            )
        return stretch.make_of(find_size([schedule], entry.size)[1]) if entry.size else stretch
