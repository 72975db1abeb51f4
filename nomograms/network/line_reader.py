"""From a design file to its line, in SI units."""

from dataclasses import replace

from nomoengine.findings import Refusal, concerning, unknown
from nomograms.diagnostics import warn
from nomograms.files.input_file import InputFile
from nomograms.files.toml_file import apply_schema
from nomograms.hydraulics.fittings import FITTING_BORES
from nomograms.hydraulics.water import find_viscosity
from nomograms.migration.reading import read_design_table
from nomograms.network.design_file import merge_list_options
from nomograms.network.line import Line, Stretch
from nomograms.network.line_file import LineFile, SectionEntry
from nomograms.pipes.gaps import require_materials
from nomograms.pipes.materials import STEEL
from nomograms.pipes.schedule import Schedule, find_size
from nomograms.pipes.selection import PIPES_OPTION, load_schedules
from nomograms.settings.amounts import AmountReader, question_length
from nomograms.settings.edition import Edition
from nomograms.settings.rules import DAY
from nomograms.settings.settings import Settings

_HOUR = 3600


def read_line(file: InputFile, settings: Settings) -> Line:
    stored = apply_schema(read_design_table(file), LineFile, file.name)
    with concerning("file", file.name):
        schedules, list_options = {}, merge_list_options(stored, settings.list_options)
        for key in dict.fromkeys(["", *(section.pipes for section in stored.sections)]):
            name = key or ("" if settings.edition.pipes_chosen else stored.pipes)
            found = settings.edition.schedules
            if name:
                found = load_schedules(PIPES_OPTION.read_all(name, file), list_options)
            if len(found) > 1:
                raise Refusal("section-needs-one-schedule", field="schedule")
            own = [section for section in stored.sections if section.pipes == key]
            is_rough_by_material = not all(one.roughness or one.hazen_williams for one in own)
            schedules[key] = (
                require_materials(found, list_options) if is_rough_by_material else found
            )[0]
        return LineReader(settings.edition, schedules).read(stored)


class LineReader(AmountReader):
    def __init__(self, edition: Edition, schedules: dict[str, Schedule]) -> None:
        """`schedules` holds each one that the file names, and under "" the usual one."""
        super().__init__(edition.gallon)
        self.schedules = schedules

    def read(self, file: LineFile) -> Line:
        if bool(file.flow) == bool(file.people and file.use):
            raise Refusal("flow-or-people")
        use = None
        if file.flow:
            flow = self.read_amount("flow", file.flow, "m^3/s", 1e-8, 100)
        else:
            use = self.read_use(file.use)
            flow = (file.people or 0) * use * file.growth * DAY / (file.hours * _HOUR)
        temperature = self.read_amount("temperature", file.temperature, "degC", 0, 99)
        level = self.read_amount("source_level", file.source_level, "m")
        question_length("source_level", file.source_level, may_guess=file.guess)
        stretches: list[Stretch] = []
        for number, entry in enumerate(file.sections, 1):
            with concerning("section", number):
                question_length("length", entry.length, may_guess=file.guess)
                question_length("end_level", entry.end_level, may_guess=file.guess)
                stretch = self._read_stretch(entry, temperature)
                self._refuse_misplaced(stretch, stretches, level, file.pump is not None)
            stretches.append(stretch)
        return Line(
            file,
            flow,
            use,
            self.read_amount("source_flow", file.source_flow, "m^3/s", 0)
            if file.source_flow
            else None,
            level,
            self.read_head("outlet_pressure", file.outlet_pressure),
            temperature,
            self.read_amount("altitude", file.pump.altitude, "m", -500, 9000) if file.pump else 0.0,
            tuple(stretches),
        )

    @staticmethod
    def _refuse_misplaced(
        stretch: Stretch, before: list[Stretch], source_level: float, pumped: bool
    ) -> None:
        if stretch.suction and not (pumped and all(earlier.suction for earlier in before)):
            raise Refusal("suction-misplaced")
        if stretch.break_pressure and pumped:
            raise Refusal("box-on-pumped-line")
        if (
            abs(stretch.end_level - (before[-1].end_level if before else source_level))
            > stretch.length * 1.001
        ):
            warn("section-too-steep", section=len(before) + 1)

    def _read_stretch(self, entry: SectionEntry, temperature: float) -> Stretch:
        schedule = self.schedules[entry.pipes]
        if (entry.size and entry.bore) or (entry.roughness and entry.hazen_williams):
            raise Refusal("section-overspecified")
        roughness = (schedule.material or STEEL).roughness_mm
        if entry.roughness:
            roughness = self.read_amount("roughness", entry.roughness, "mm", 0, 20)
        for name in entry.fittings:
            if name.lower() not in FITTING_BORES:
                raise unknown("fitting", name, FITTING_BORES)
        stretch = Stretch(
            self.read_amount("length", entry.length, "m", 0.01),
            self.read_amount("end_level", entry.end_level, "m"),
            roughness / 1000,
            entry.hazen_williams,
            find_viscosity(temperature),
            schedule,
            sum(FITTING_BORES[name.lower()] * count for name, count in entry.fittings.items()),
            self.read_amount("extra_length", entry.extra_length, "m", 0),
            entry.suction,
            entry.break_pressure,
            holds=self.read_head("pressure_class", entry.pressure_class)
            if entry.pressure_class
            else None,
        )
        if entry.bore:
            return replace(
                stretch,
                bore=self.read_amount("bore", entry.bore, "mm", 2, 5000) / 1000,
                name=entry.bore,
            )
        return stretch.make_of(find_size([schedule], entry.size)[1]) if entry.size else stretch
