"""The sheet for a steady drip of chlorine solution into the water that enters a tank."""

from dataclasses import dataclass
from itertools import pairwise
from math import sqrt

from nomoengine.units.numerals import write_rounded
from nomograms.charting.spec.chart_file import ChartFile
from nomograms.diagnostics import warn
from nomograms.sites.dosing.product import (
    SPOON_ERROR,
    find_most_excess,
    make_dosing_wall,
    word_product,
    write_product_figures,
)
from nomograms.sites.pictures import draw_drip
from nomograms.sites.site import Chlorine, Site, Tank
from nomograms.sites.writing import make_band, make_variable, make_wall_chart, write_figure
from nomopages.text.phrase import Phrase, _

_STOCKS = (0.01, 0.005, 0.0025, 0.002, 0.001, 0.0005, 0.0002)
"""The strengths of solution that are tried, in kg of chlorine to the litre, the usual one first."""
_CATCHES_ML = tuple(lead * 10.0**power for power in range(7) for lead in (1, 1.5, 2, 3, 4, 6, 8))
_LEAST_CATCH_ML, _LEAST_USUAL_ML_MIN = 5, 1.0
"""The least that a small measuring cup shows, and the slowest usual drip that can be set."""
_MOST_DAYS = 8
"""The longest that a can of solution should last, since it weakens."""
_CATCH_NAMES = {1: _("{count} mL in 1 min"), 10: _("{count} mL in 10 min")}
"""The names of the drip's bands, by the minutes for which it is caught."""
_DRIP_SPAN = 3
"""The drip's sheet covers inflows from this many times under the usual to twice as much."""


@dataclass(frozen=True)
class Mix:
    """A drip's solution: `litres` of it, with `stock` kg of chlorine in each."""

    chlorine: Chlorine
    litres: float
    stock: float

    @property
    def amount(self) -> float:
        """The kg of powder, or litres of bleach, that go into the solution."""
        return self.litres * self.stock / self.chlorine.strength

    @property
    def spoons(self) -> int:
        """The nearest whole number of spoons of the product, to two figures, and at least one."""
        return max(1, round(float(write_rounded(self.amount / self.chlorine.spoon, 2))))

    def find_drip(self, inflow: float) -> float:
        """Return the mL a minute that dose an inflow in m³/s."""
        return 60_000 * inflow * self.chlorine.dose / self.stock


def choose_mix(site: Site, tank: Tank, chlorine: Chlorine) -> Mix | None:
    """Choose the strongest solution that drips fast enough to set, and is used up in about a week.
    A strength that the file states is the only one tried. If none will do, warn and return None."""
    litres, usual = 1000 * (site.jerrycan or min(site.bucket, 0.02)), site.find_inflows(tank)[1]
    for stock in [chlorine.stock] if chlorine.stock else _STOCKS:
        mix = Mix(chlorine, litres, stock)
        ratio = mix.spoons * chlorine.spoon / mix.amount
        if not chlorine.is_liquid and abs(ratio - 1) > SPOON_ERROR:
            mix = Mix(chlorine, litres, stock * ratio)
        drip = mix.find_drip(usual)
        days = 1000 * litres / (60 * site.hours * drip)
        if drip >= _LEAST_USUAL_ML_MIN and (chlorine.stock or days <= _MOST_DAYS):
            return mix
    warn("site-drip-slow", has_stock=bool(chlorine.stock))
    return None


def make_drip_chart(site: Site, tank: Tank, mix: Mix, *, has_rival: bool) -> ChartFile:
    """Make the chart from the seconds in which the inflow fills a bucket to the drip. `has_rival`
    is whether dosing by the tankful has a sheet too."""
    needed, usual = site.find_inflows(tank)
    slowest = mix.find_drip(max(min(needed, usual), usual / 2) / _DRIP_SPAN)
    minutes = 1 if slowest >= _LEAST_CATCH_ML else 10
    spans = _list_catches(slowest * minutes, mix.find_drip(2 * usual) * minutes, mix.chlorine)
    bands = [
        make_band(_CATCH_NAMES[minutes], (low / minutes, high / minutes), "mL/min", count=catch)
        for catch, low, high in spans
    ]
    product = mix.find_drip(site.bucket)  # Of seconds and mL/min.
    drips, (_catch, low, high) = (
        (spans[0][1] / minutes, spans[-1][2] / minutes),
        spans[len(spans) // 2],
    )
    example = float(write_rounded(product * minutes / sqrt(low * high), 2))
    mixing, figures = _word_mixing(mix)
    times = product / drips[1], product / drips[0]
    stopping = [_("No water coming in? Stop the drip until it comes again.")]
    pumping = [_("Start the drip when the pump starts. Stop it when the pump stops.")]
    return make_wall_chart(
        _("Chlorine by drip"),
        make_dosing_wall(site, tank, has_rival=has_rival, helper=True),
        {"t": write_figure(example, "s")},
        formula=f"drip = {product:.9g} / t",
        answer="drip",
        variables={
            "t": make_variable(_("Time"), times, ("s",), site.edition),
            "drip": make_variable(_("Drip"), drips, ("mL/min",), site.edition, bands),
        },
        steps=[mixing, _("At the tank's inlet, count the seconds to fill a bucket of {bucket}.")],
        last_steps=[
            _(
                "Catch the drip in a measuring cup for {minutes}, by the watch. Turn it up or "
                "down until you catch what the box says."
            ),
            _("Let it drip where the water comes in. Check it and test the water every day."),
            *(pumping if site.is_pumped else []),
            _("Mix afresh before it runs out, and at least every week."),
        ],
        limits=[
            *([] if site.is_pumped else stopping),
            _("Did the test move you a box? Keep to the new one. No such box? Get help."),
        ],
        notes=[word_product(mix.chlorine, has_spoon=not mix.chlorine.is_liquid)],
        sketch=draw_drip(),
        figures={
            **write_product_figures(mix.chlorine),
            **figures,
            "minutes": write_figure(minutes, "min"),
            "can": write_figure(mix.litres, "L", "gal"),
            "bucket": write_figure(1000 * site.bucket, "L", "gal"),
        },
    )


def _list_catches(
    least: float, most: float, chlorine: Chlorine
) -> list[tuple[float, float, float]]:
    """List the round amounts of solution, in mL, that cover a range of exact ones, without any too
    small to measure. Each comes with the least and greatest exact amount for which it stands."""
    excess = find_most_excess(chlorine)
    starts = [max(sqrt(low * high), high / excess) for low, high in pairwise(_CATCHES_ML)]
    spans = zip(_CATCHES_ML[1:], starts, starts[1:], strict=False)
    least = max(least, _LEAST_CATCH_ML - 1)
    return [(catch, low, high) for catch, low, high in spans if low < most and least < high]


def _word_mixing(mix: Mix) -> tuple[Phrase, dict[str, tuple[str, str]]]:
    """Word how to make a drip's solution, with the figures that the sentence needs."""
    if mix.chlorine.is_liquid:
        mixing = _("Mix {amount} of bleach with water, to make {can} of solution. Keep it shaded.")
        amount = (mix.amount, "L") if mix.amount >= 1 else (1000 * mix.amount, "mL")
        return mixing, {"amount": write_figure(*amount, "fl oz", 2)}
    mixing = _(
        "Level spoons of chlorine: {spoons}. That is {amount}. Stir it into {can} of water. Let it "
        "settle. Use only the clear solution."
    )
    grams = write_figure(1000 * mix.amount, "g", "oz", 2)
    return mixing, {"amount": grams, "spoons": (str(mix.spoons),) * 2}
