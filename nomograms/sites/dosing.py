"""The sheets for chlorine: a tankful at a time, a steady drip, and the test that follows either."""

from itertools import pairwise
from math import floor, sqrt

from nomoengine.units.numerals import write_rounded
from nomograms.charting.spec.chart_file import ChartFile, MarkEntry, WallEntry
from nomograms.diagnostics import warn
from nomograms.sites.chlorine import HIGH_RESIDUAL, LEAST_RESIDUAL, MOST_CHLORINE
from nomograms.sites.pictures import draw_dosing, draw_drip, draw_spoons, draw_test
from nomograms.sites.site import Chlorine, Site, Tank, Vessel
from nomograms.sites.tank import (
    MOST_BANDS,
    choose_depth_example,
    make_depth_scale,
    name_place,
    write_volume,
)
from nomograms.sites.writing import FAR, make_band, make_variable, make_wall_chart, write_figure
from nomopages.text.phrase import Phrase, _

_SAFETY = [
    _("Chlorine burns. Wear gloves and goggles. Mix it outdoors, and only with water."),
    _("If it splashes you, rinse with much water. Lock it away from children."),
]
_SPOON_STEPS = (0.5, 1, 2, 3, 4, 5, 10, 20, 25, 50, 100, 200, 500, 1000)
_FEWEST_SPOONS, _MOST_SPOONS = 1.0, 60
"""For a full tank: the fewest spoons that can be measured out, and the most that are easy to
count."""
_MOST_EXCESS = 4 / 3
"""The most by which rounding to whole or half spoons may multiply the dose."""
_CATCHES_ML = tuple(
    lead * 10.0**power for power in range(-3, 7) for lead in (1, 1.5, 2, 3, 4, 6, 8)
)
_LEAST_CATCH_ML = 5
_CATCH_NAMES = {
    1: _("{count} mL in 1 min"),
    10: _("{count} mL in 10 min"),
    60: _("{count} mL in 60 min"),
}
"""The names of the drip's bands, by the minutes for which it is caught."""
_DRIP_SPAN = 3
"""The drip's sheet covers inflows from this many times under the usual to twice as much."""


def _count_full_spoons(chlorine: Chlorine, vessel: Vessel) -> float:
    return chlorine.dose * vessel.capacity / chlorine.strength / chlorine.spoon


def _choose_spoon_step(full: float) -> float:
    """Return the spoons between one band and the next, for a tank that takes `full` spoons."""
    return next((step for step in _SPOON_STEPS if full / step < MOST_BANDS + 0.5), _SPOON_STEPS[-1])


def _name_units(chlorine: Chlorine) -> tuple[str, str]:
    """Return the metric and the English unit in which a product is measured."""
    return ("mL", "fl oz") if chlorine.is_liquid else ("g", "oz")


def _describe_product(chlorine: Chlorine) -> dict[str, tuple[str, str]]:
    return {
        "strength": write_figure(100 * chlorine.strength, "%"),
        "dose": write_figure(1000 * chlorine.dose, "mg/L"),
        "spoon": write_figure(1000 * chlorine.spoon, *_name_units(chlorine)),
    }


_PRODUCT = _("Only for chlorine of {strength}, and a level spoon of {spoon}. The dose is {dose}.")


def make_batch_chart(site: Site, tank: Tank, vessel: Vessel, chlorine: Chlorine) -> ChartFile:
    full, spoon, units = (
        _count_full_spoons(chlorine, vessel),
        1000 * chlorine.spoon,
        _name_units(chlorine),
    )
    if not _FEWEST_SPOONS <= full <= _MOST_SPOONS:
        suited = f"{write_rounded(full * spoon / MOST_BANDS, 1)} {units[0]}"
        warn("site-spoon-unsuited", spoons=full, is_large=full < _FEWEST_SPOONS, suited=suited)
    bands, step = _list_spoon_bands(chlorine, full), _choose_spoon_step(full)
    helpers, volume = write_volume(vessel, "h")
    share = max(1, floor(0.75 * full / step)) * step / full if full >= _FEWEST_SPOONS else 0.75
    return make_wall_chart(
        _("Chlorine for a tankful"),
        WallEntry(place=name_place(site, tank)),
        choose_depth_example(vessel, share * vessel.capacity),
        formula=[*helpers, f"m = {chlorine.dose / chlorine.strength:.9g} * {volume}"],
        answer="m",
        variables={
            "h": make_depth_scale(site, vessel),
            "m": make_variable(
                _("Chlorine"),
                (0, full * spoon),
                units,
                site.edition,
                bands,
                is_capped=vessel.shape == "lying",
            ),
        },
        steps=[
            _("Dip the stick before filling. That is the old depth."),
            _("Fill the tank. Shut its inlet and outlet. Dip again, for your number."),
        ],
        last_steps=[
            _("If the old water had chlorine, put back the amount for the old depth."),
            _("Stir the chlorine into a bucket of water. Stir that into the tank."),
            _("Wait 30 minutes. Test the water before you open the outlet."),
        ],
        limits=[*_SAFETY, _("Do not use this sheet and a drip together.")],
        notes=[_PRODUCT],
        sketch=draw_dosing(),
        figures=_describe_product(chlorine),
    )


def _list_spoon_bands(chlorine: Chlorine, full: float) -> list[MarkEntry]:
    """List the bands of product, each named by its nearest count of spoons. A band starts later
    where rounding up would add over a third to the dose, or take it past WHO's guideline value."""
    spoon, unit = 1000 * chlorine.spoon, _name_units(chlorine)[0]
    if full < _FEWEST_SPOONS:
        advice = _("The spoon is too big for this tank. Measure out the amount beside the line.")
        return [make_band(_("Use no spoon"), (0, FAR), unit, "care", advice)]
    step = _choose_spoon_step(full)
    excess = min(_MOST_EXCESS, MOST_CHLORINE / (1000 * chlorine.dose))
    counts = (step * place for place in range(1, floor(full / step) + 2))
    starts = {count: max(count - step / 2, count / excess) for count in counts}
    starts = {count: start for count, start in starts.items() if start < full - step / 10}
    ends = [spoon * start for start in starts.values()]
    bands = [make_band(_("Wait for more water"), (0, ends[0]), unit)]
    for count, span in zip(starts, pairwise([*ends, FAR]), strict=True):
        drawing = draw_spoons(count) if max(starts) <= MOST_BANDS else ""
        bands.append(make_band(_("Spoons: {count}"), span, unit, count=count, sketch=drawing))
    return bands


def make_drip_chart(site: Site, tank: Tank, chlorine: Chlorine) -> ChartFile:
    needed = tank.need * 24 / site.hours
    usual = (
        site.source_flow
        if site.source_flow and sum(not one.fed_by for one in site.tanks) == 1
        else needed
    )
    flows = max(min(needed, usual), usual / 2) / _DRIP_SPAN, 2 * usual
    product = 60_000 * site.bucket * chlorine.dose / chlorine.stock  # Of seconds and mL/min.
    slowest, fastest = (product * flow / site.bucket for flow in flows)
    minutes = next((one for one in _CATCH_NAMES if one * slowest >= _LEAST_CATCH_ML), 60)
    spans = _list_catches(slowest * minutes, fastest * minutes, chlorine)
    bands = [
        make_band(_CATCH_NAMES[minutes], (low / minutes, high / minutes), "mL/min", count=catch)
        for catch, low, high in spans
    ]
    drips, middle = (spans[0][1] / minutes, spans[-1][2] / minutes), spans[len(spans) // 2]
    times = product / drips[1], product / drips[0]
    can = site.jerrycan or min(site.bucket, 0.02)
    mixing, figures = _word_mixing(chlorine, can)
    return make_wall_chart(
        _("Chlorine by drip"),
        WallEntry(place=name_place(site, tank)),
        {
            "t": write_figure(
                float(write_rounded(product * minutes / sqrt(middle[1] * middle[2]), 2)), "s"
            )
        },
        formula=f"drip = {product:.9g} / t",
        answer="drip",
        variables={
            "t": make_variable(_("Time"), times, ("s",), site.edition),
            "drip": make_variable(_("Drip"), drips, ("mL/min",), site.edition, bands),
        },
        steps=[mixing, _("At the tank's inlet, count the seconds to fill a bucket of {bucket}.")],
        last_steps=[
            _("Catch the drip in a measuring cup. Turn it up or down until it gives that much."),
            _("Let it drip where the water comes in. Check it and test the water every day."),
        ],
        limits=[
            _(
                "Stop the drip whenever the water stops coming in. If your number is off the "
                "line, get help."
            ),
            *_SAFETY,
        ],
        notes=[_PRODUCT],
        sketch=draw_drip(),
        figures={
            **_describe_product(chlorine),
            **figures,
            "can": write_figure(1000 * can, "L", "gal"),
            "bucket": write_figure(1000 * site.bucket, "L", "gal"),
        },
    )


def _list_catches(
    least: float, most: float, chlorine: Chlorine
) -> list[tuple[float, float, float]]:
    """List the round amounts of solution, in mL, that cover a range of exact ones. Each comes with
    the least and greatest exact amount for which it stands. It never takes the dose past WHO's
    guideline value."""
    least_share = 1000 * chlorine.dose / MOST_CHLORINE
    starts = [max(sqrt(low * high), high * least_share) for low, high in pairwise(_CATCHES_ML)]
    spans = zip(_CATCHES_ML[1:], starts, starts[1:], strict=False)
    return [(catch, low, high) for catch, low, high in spans if low < most and least < high]


def _word_mixing(chlorine: Chlorine, can: float) -> tuple[Phrase, dict[str, tuple[str, str]]]:
    """Word how to mix `can` m³ of the drip's solution, with the figures that the sentence needs."""
    amount = 1000 * can * chlorine.stock / chlorine.strength
    if chlorine.is_liquid:
        mixing = _("Mix {amount} of bleach with water, to make {can} of solution. Keep it shaded.")
        return mixing, {"amount": write_figure(amount, "L", "fl oz")}
    mixing = _(
        "Stir {spoons} level spoons of chlorine into {can} of water. That is {amount}. Let it "
        "settle. Use only the clear solution."
    )
    spoons = amount / chlorine.spoon
    count = write_rounded(round(2 * spoons) / 2 if spoons > 5 else spoons, 4 if spoons > 5 else 2)
    return mixing, {"amount": write_figure(1000 * amount, "g", "oz"), "spoons": (count, count)}


def make_test_chart(site: Site, tank: Tank, chlorine: Chlorine) -> ChartFile:
    full = _count_full_spoons(chlorine, tank.vessel) if tank.vessel else 0
    low, extra = _("Add a little more, or turn the drip up. Wait 30 minutes. Test again."), None
    if full >= 2 * _FEWEST_SPOONS:  # About a quarter of a full tank's dose.
        step = _choose_spoon_step(full)
        extra = max(1, floor(full / 4 / step + 0.25)) * step
        low = _("Add more spoons: {count}. Or turn the drip up. Wait 30 minutes. Test again.")
    high = _("Use less next time, or turn the drip down.")
    stop = _("Stop any drip. Drain some water, and let in fresh. Test again.")
    bands = [
        make_band(
            _("Too low: do not drink yet"), (-1, LEAST_RESIDUAL), "mg/L", "danger", low, extra
        ),
        make_band(
            _("Good"), (LEAST_RESIDUAL, HIGH_RESIDUAL), "mg/L", "good", _("Open the outlet.")
        ),
        make_band(_("Strong, but safe"), (HIGH_RESIDUAL, MOST_CHLORINE), "mg/L", "care", high),
        make_band(_("Too high: do not drink"), (MOST_CHLORINE, FAR), "mg/L", "danger", stop),
    ]
    return make_wall_chart(
        _("Test the chlorine"),
        WallEntry(place=name_place(site, tank)),
        {"c": write_figure(1, "mg/L")},
        variables={
            "c": make_variable(_("Free chlorine"), (0.1, 8), ("mg/L",), site.edition, bands)
        },
        steps=[
            _(
                "Wait 30 minutes after adding chlorine. Fill the test tube with water from the "
                "tank."
            ),
            _("Add a DPD 1 test tablet. Match the colour on the card, and read its number."),
        ],
        last_steps=[
            _("Test the farthest tap too. If it has under {tap}, use a little more next time.")
        ],
        limits=[
            _(
                "Still too low after two tries? The chlorine may be old. Boil drinking water, and "
                "get help."
            ),
            _(
                "No colour but a strong smell? There may be far too much. Add no more, and get "
                "help."
            ),
            _("Chlorine fails in muddy water. Let it settle first, or boil it."),
        ],
        source=_("WHO, for the limits"),
        sketch=draw_test(),
        figures={"tap": write_figure(0.2, "mg/L")},
    )
