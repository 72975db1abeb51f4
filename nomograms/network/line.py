"""A design file's line, in SI units."""

from dataclasses import dataclass, replace

from nomograms.hydraulics.friction import find_darcy_gradient, find_hazen_williams_gradient
from nomograms.network.line_file import LineFile
from nomograms.pipes.materials import find_pipe_wave_speed
from nomograms.pipes.schedule import Pipe, Schedule, name_pipe


@dataclass(frozen=True)
class Stretch:
    """A section of pipe. Its bore is 0 until a size is chosen for it."""

    length: float
    end_level: float
    roughness: float
    hazen_williams: float | None
    """If given, it is used in place of the roughness."""
    viscosity: float
    schedule: Schedule
    fitting_bores: float
    extra_length: float
    suction: bool
    break_pressure: bool
    bore: float = 0.0
    name: str = ""
    holds: float | None = None
    """Its pressure class, as head."""
    listed_class: float | None = None
    """That of its schedule, which the design file may have overruled."""
    wave_speed: float | None = None
    """None if its wall is not known."""
    is_makeshift: bool = False
    """Whether no size works, so that its figures are for one that does not."""

    @property
    def fittings_length(self) -> float:
        return self.fitting_bores * self.bore + self.extra_length

    def find_loss(self, flow: float) -> float:
        """The head lost to friction."""
        if self.hazen_williams:
            gradient = find_hazen_williams_gradient(flow, self.bore, self.hazen_williams)
        else:
            gradient = find_darcy_gradient(flow, self.bore, self.roughness, self.viscosity)
        return gradient * (self.length + self.fittings_length)

    def make_of(self, pipe: Pipe) -> "Stretch":
        return replace(
            self,
            bore=pipe.id_mm / 1000,
            name=name_pipe(self.schedule, pipe),
            holds=self.holds or pipe.class_head,
            listed_class=pipe.class_head,
            wave_speed=find_pipe_wave_speed(self.schedule, pipe),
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
