"""What is wrong with a line. A finding's values are in SI units, and sections count from 1."""

from collections.abc import Iterator

from nomoengine.findings import Finding
from nomograms.hydraulics.friction import TURBULENT, find_reynolds_number
from nomograms.hydraulics.pipe_flow import find_flow
from nomograms.network.sized_line import SizedLine, Station

FASTEST = 3.0
"""In m/s. Faster water may hammer."""
_HEAD_SLACK = 0.005
"""In metres: half of the last figure that is printed."""


def find_line_faults(sized: SizedLine) -> list[Finding]:
    line = sized.line
    faults = list(_check_pump(sized) if sized.pump_kind else _check_capacity(sized))
    need = line.daily_need if sized.pump_kind else line.flow
    if line.source_flow is not None and line.source_flow < need:
        faults.append(Finding("source-too-small"))
    for section, station in enumerate(sized.stations, 1):
        faults += _check_station(section, station, line.flow)
    return faults


def _check_capacity(sized: SizedLine) -> Iterator[Finding]:
    if sized.figures["capacity"] < sized.line.flow * (1 - 1e-6):
        yield Finding("carries-too-little", flow=sized.figures["capacity"])


def _check_pump(sized: SizedLine) -> Iterator[Finding]:
    figures = sized.figures
    if sized.pump_kind in ("jet", "submerged"):
        yield Finding(
            "suction-too-high", lift=figures["suction"], limit=max(figures["suction_limit"], 0)
        )
    if figures["total_head"] <= 0:
        yield Finding("needs-no-pump")


def _check_station(section: int, station: Station, flow: float) -> Iterator[Finding]:
    stretch = station.stretch
    if station.pressure < -_HEAD_SLACK and not stretch.suction:
        yield Finding("negative-pressure", section=section, head=-station.pressure)
    if stretch.holds and station.greatest_pressure > stretch.holds:
        yield Finding(
            "too-much-pressure",
            section=section,
            head=station.greatest_pressure,
            limit=stretch.holds,
        )
    if find_reynolds_number(flow, stretch.bore, stretch.viscosity) < TURBULENT:
        yield Finding("laminar", section=section)
    if flow > find_flow(FASTEST, stretch.bore):
        yield Finding("too-fast", section=section, speed=FASTEST)
