"""Designs a scheme or a line: places break-pressure boxes, then finds flows, pipes and heads."""

from collections.abc import Callable
from dataclasses import replace

from nomoengine.findings import Refusal
from nomograms.network.checking.surge import rank_harm
from nomograms.network.model.design import ModelDesigner
from nomograms.network.model.tree import ModelSurvey
from nomograms.network.scheme.by_hand import lay_one_size, lay_pumped_line, lay_reach_by_reach
from nomograms.network.scheme.design import Design, follow_water
from nomograms.network.scheme.flows import find_flows, warn_of_idle_reaches
from nomograms.network.scheme.offers import PUMPED_SPEED, Market
from nomograms.network.scheme.scheme import Scheme
from nomograms.network.scheme.zones import find_zones
from nomograms.network.trip.main import list_main

PUMPED_SPEEDS = (PUMPED_SPEED, 1.0, 0.85, 0.7, 0.6, 0.5, 0.4, 0.3)
"""Limits on water speed to try when sizing a pumped main, in m/s. If the slowest still surges
too much, an air vessel is a better cure than wider pipe."""


def design_scheme(scheme: Scheme) -> Design:
    if isinstance(scheme.survey, ModelSurvey):
        return ModelDesigner(scheme, scheme.survey).design()
    if scheme.method == "cheapest":
        return _design_cheapest(scheme)
    points = scheme.survey.points
    zones, flows = find_zones(scheme, points), find_flows(scheme, points)

    def lay_main(scheme: Scheme, speed: float) -> Design:
        layings = lay_pumped_line(scheme, zones, flows[0].peak, speed)
        return replace(follow_water(scheme, points, zones, flows, layings), pumped_speed=speed)

    if scheme.pump:
        return lay_main(*_choose_main(scheme, lay_main))
    lay = lay_one_size if scheme.is_line else lay_reach_by_reach
    return follow_water(scheme, points, zones, flows, lay(scheme, zones, flows))


def _design_cheapest(scheme: Scheme) -> Design:
    # These load a solver, which a line and the booklet do not need.
    from nomograms.network.scheme.boxes import place_boxes
    from nomograms.network.scheme.sizing import Sizer, lay_without_scraps

    points = place_boxes(Market(scheme), scheme.survey.points)
    zones, flows = find_zones(scheme, points), find_flows(scheme, points)
    warn_of_idle_reaches(points, flows)

    def lay_main(scheme: Scheme, speed: float) -> Design:
        layings = Sizer(Market(scheme, pumped_speed=speed), points, flows).lay_pumped_main()
        return follow_water(scheme, points, zones, flows, layings)

    scheme, speed = _choose_main(scheme, lay_main)
    layings = lay_without_scraps(Market(scheme, pumped_speed=speed), points, flows)
    return replace(follow_water(scheme, points, zones, flows, layings), pumped_speed=speed)


def _choose_main(
    scheme: Scheme, lay_main: Callable[[Scheme, float], Design]
) -> tuple[Scheme, float]:
    """Choose which of `PUMPED_SPEEDS` to size a pumped main by, and return (scheme, speed limit).

    The least surge damage wins, then the fewest taps under too much pressure, then the highest
    speed. The scheme that is returned has `needs_stiff_main` set if the winner needs pipe that
    bears a vacuum.
    """
    if not scheme.pump:
        return scheme, PUMPED_SPEED
    stiff = replace(scheme, pump=replace(scheme.pump, needs_stiff_main=True))
    trials = []
    for speed in PUMPED_SPEEDS:
        for terms in (scheme, stiff):
            try:
                design = lay_main(terms, speed)
            except Refusal:  # No pipe bears this surge, though one may bear a slower main's.
                break
            taps = (one for one in list_main(design).values() if one.point.is_tap)
            overloaded = sum(one.pressure > scheme.rules.most_tap_head for one in taps)
            harm = rank_harm(design)
            if not (any(harm) or overloaded):
                return terms, speed
            trials.append(((harm, overloaded), (terms, speed)))
            if not harm.flattens:
                break
    return min(trials, key=lambda trial: trial[0])[1] if trials else (scheme, PUMPED_SPEED)
