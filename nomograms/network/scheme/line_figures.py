"""The totals on an unbranched line's worksheet, such as friction and pump power, in SI units."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from nomograms.hydraulics.pumps import find_suction_limit, find_water_power
from nomograms.network.scheme.by_hand import list_stretches
from nomograms.network.scheme.design import Design
from nomograms.network.scheme.offers import is_allowed
from nomograms.network.scheme.scheme import Pump

PumpKind = Literal["flooded", "suction", "jet", "submerged"]
_JET_PUMP_DEPTH = 20.0


class LineFigures(NamedTuple):
    figures: Mapping[str, float]
    """The line's flow, lengths, heads and power, by their names in the JSON and worksheets."""
    pump_kind: PumpKind | None
    makeshift: frozenset[int]
    """The indexes of the sections in which no pipe size works, so an inadequate one is shown."""


def find_line_figures(design: Design) -> LineFigures:
    scheme, (source, *sections) = design.scheme, design.reaches
    flow = source.flow.peak
    length = sum(one.point.length for one in sections)
    fittings = sum(one.point.measure_fittings(one.runs[0].stock.bore) for one in sections)
    friction = sum(one.friction for one in sections)
    if scheme.pump:
        own, kind, makeshift = _find_pumped_figures(design, scheme.pump)
    else:
        own, kind, makeshift = _find_gravity_figures(design, length + fittings)
    free = (place for place, one in enumerate(sections, 1) if not one.point.is_fixed)
    too_small = (n for n in free if not is_allowed(scheme, design.reaches[n].runs[0].stock, flow))
    figures = {
        **own,
        "flow": flow,
        "daily_need": flow * scheme.hours / 24,
        "length": length,
        "fittings_length": fittings,
        "total_length": length + fittings,
        "friction": friction,
        "gradient": friction / (length + fittings),
        "greatest_pressure": max(one.greatest_pressure for one in sections),
    }
    return LineFigures(figures, kind, makeshift.union(too_small))


def _find_gravity_figures(design: Design, total_length: float) -> LineFigures:
    reaches, capacities, bores, makeshift = design.reaches, [], [], set[int]()
    zones = [reach.zone for reach in reaches]
    for stretch in list_stretches(design.scheme, zones, reaches[0].flow.peak):
        stocks = [reaches[place].runs[0].stock for place in stretch.places]
        capacities.append(stretch.find_capacity(stocks))
        if bore := stretch.find_bore(stocks):
            bores.append(bore)
        if stretch.is_hopeless:
            makeshift |= {place for place in stretch.places if not reaches[place].point.is_fixed}
    fall = reaches[0].point.level - reaches[-1].point.level - max(zones[-1].least, 0.0)
    figures = {
        "fall": fall,
        "available_gradient": fall / total_length,
        "capacity": min(capacities),
        "boxes": len(capacities) - 1,
        **({"bore_needed": max(bores)} if bores else {}),
    }
    return LineFigures(figures, None, frozenset(makeshift))


def _find_pumped_figures(design: Design, pump: Pump) -> LineFigures:
    source, *sections = design.reaches
    total = design.pump_head or 0.0
    power = find_water_power(source.flow.peak, total)
    limit = find_suction_limit(pump.altitude, design.scheme.store.celsius)
    suction = max([0.0, *(-one.pressure for one in sections if one.point.is_suction)])
    figures = {
        "lift": max(one.point.level for one in sections) - source.point.level,
        "outlet_head": max(sections[-1].zone.least, 0.0),
        "total_head": total,
        "water_power": power,
        "motor_power": power / pump.efficiency,
        "suction": suction,
        "suction_limit": limit,
    }
    return LineFigures(figures, _choose_pump(suction, limit), frozenset())


def _choose_pump(suction: float, limit: float) -> PumpKind:
    if suction == 0:
        return "flooded"
    if suction <= limit:
        return "suction"
    return "jet" if suction <= _JET_PUMP_DEPTH else "submerged"
