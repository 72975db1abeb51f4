"""Designing a scheme or a line: its boxes, its flows, its pipes, and then its heads."""

from collections.abc import Sequence

from nomoengine.findings import Refusal
from nomograms.diagnostics import note
from nomograms.network.model.design import follow_model
from nomograms.network.model.tree import ModelSurvey
from nomograms.network.scheme.by_hand import lay_one_size, lay_reach_by_reach
from nomograms.network.scheme.design import Design, follow_water
from nomograms.network.scheme.flows import Flow, find_flows, warn_of_idle_reaches
from nomograms.network.scheme.offers import PUMPED_SPEED, Market
from nomograms.network.scheme.scheme import Scheme
from nomograms.network.scheme.trip import find_trip
from nomograms.network.scheme.zones import find_zones
from nomograms.network.survey.points import Point

PUMPED_SPEEDS = (PUMPED_SPEED, 1.0, 0.85, 0.7, 0.6, 0.5, 0.4, 0.3)
"""In m/s: the limits that are tried in turn. Under the last, an air vessel is the better cure."""


def design_scheme(scheme: Scheme) -> Design:
    if isinstance(scheme.survey, ModelSurvey):
        return follow_model(scheme, scheme.survey)
    if scheme.method == "cheapest":
        return _design_cheapest(scheme)
    points = scheme.survey.points
    zones, flows = find_zones(scheme, points), find_flows(scheme, points)
    lay = lay_one_size if scheme.is_line else lay_reach_by_reach
    return follow_water(scheme, points, zones, flows, lay(scheme, zones, flows))


def _design_cheapest(scheme: Scheme) -> Design:
    # These load a solver, which a line and the booklet do not need.
    from nomograms.network.scheme.boxes import place_boxes
    from nomograms.network.scheme.sizing import lay_without_scraps

    points = place_boxes(Market(scheme), scheme.survey.points)
    flows = find_flows(scheme, points)
    warn_of_idle_reaches(points, flows)
    speed = _choose_pumped_speed(scheme, points, flows) if scheme.pump else PUMPED_SPEED
    if speed < PUMPED_SPEED:
        note("main-slowed", speed=speed)
    layings = lay_without_scraps(Market(scheme, pumped_speed=speed), points, flows)
    return follow_water(scheme, points, find_zones(scheme, points), flows, layings)


def _choose_pumped_speed(scheme: Scheme, points: Sequence[Point], flows: Sequence[Flow]) -> float:
    """The highest limit at which a trip does not part the water column, if any does that."""
    from nomograms.network.scheme.sizing import Sizer

    likely = None
    for speed in PUMPED_SPEEDS:
        sizer = Sizer(Market(scheme, pumped_speed=speed), points, flows)
        try:
            layings = sizer.lay_pumped_main()
        except Refusal:  # No pipe bears this surge, though one may bear a slower main's.
            continue
        trip = find_trip(follow_water(scheme, points, sizer.zones, flows, layings))
        if not (trip and trip.may_part):
            return speed
        if not (likely or trip.parts):
            likely = speed
    return likely or PUMPED_SPEED
