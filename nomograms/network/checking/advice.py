"""What breaks no rule that binds, but should be known before building."""

from collections.abc import Iterator, Sequence

from nomoengine.findings import Finding
from nomograms.hydraulics.friction import TURBULENT, find_reynolds_number
from nomograms.network.building.works import Work
from nomograms.network.checking.check import SLACK_M, name_points
from nomograms.network.scheme.design import Design

_GPS_DOUBT_M = 10.0


def list_advice(design: Design, works: Sequence[Work]) -> Iterator[Finding]:
    if design.scheme.survey.is_from_gps:
        yield Finding("gps-heights", head=_GPS_DOUBT_M)
    if design.pump_head is not None and design.pump_head < SLACK_M:
        yield Finding("needs-no-pump")
    # A line's page follows the friction chart, and has no bill, tanks or valves.
    yield from (
        _advise_on_chart(design) if design.scheme.is_line else _advise_on_works(design, works)
    )


def _advise_on_chart(design: Design) -> Iterator[Finding]:
    if laminar := name_points(
        reach
        for reach in design.reaches
        for run in reach.runs
        if find_reynolds_number(reach.flow.peak, run.stock.bore, run.stock.viscosity) < TURBULENT
    ):
        yield Finding("laminar", pipes=laminar)


def _advise_on_works(design: Design, works: Sequence[Work]) -> Iterator[Finding]:
    scheme, reaches = design.scheme, design.reaches
    rules = scheme.rules
    is_fixed = scheme.survey.is_model or all(one.point.is_fixed for one in design.links)
    if not (scheme.store.is_priced or is_fixed):
        yield Finding("least-weight")
    runs = (run for reach in design.links for run in reach.runs)
    if slow := [run for run in runs if run.length and run.speed < rules.least_speed]:
        yield Finding("slow", length=sum(run.length for run in slow), speed=rules.least_speed)
    throttled = (reaches[work.place] for work in works if (work.head or 0) > rules.most_tap_head)
    if inlets := name_points(one for one in throttled if one.point.is_open and one.runs):
        yield Finding("inlet-head-high", points=inlets, head=rules.most_tap_head)
    unsized = (reaches[work.place] for work in works if work.item == "tank" and not work.size)
    if (tanks := name_points(unsized)) and not scheme.survey.is_model:
        yield Finding("tank-unsized", points=tanks)


def list_notes(design: Design) -> Iterator[Finding]:
    """Where a rule was eased or did not apply, which whoever signs should be able to see."""
    least, most = design.scheme.rules.least_pressure, design.scheme.rules.most_tap_head
    inlets = (one for one in design.reaches if one.point.is_open and not one.zone.is_below_tank)
    if names := name_points(one for one in inlets if one.still_pressure > most):
        yield Finding("inlet-stays-open", points=names, head=most)
    eased = (
        reach
        for reach in design.reaches
        if reach.runs and reach.zone.is_eased and reach.pressure < least - SLACK_M
    )
    if names := name_points(eased):
        yield Finding("pressure-eased", points=names, least=least)
