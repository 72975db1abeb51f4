"""The worksheet for the size of a tank, from its inflow and the day's pattern of use."""

from dataclasses import replace
from math import ceil, pi, sqrt

from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.pages.sketches import show_sketch
from nomograms.documents.booklet.worksheets.form import ADVICE, FormLine, make_form, write_numbers
from nomograms.documents.booklet.worksheets.village import PEOPLE, Village
from nomograms.documents.context import Context
from nomograms.hydraulics.gravity import list_drawdowns
from nomograms.settings.quoting import word_rule
from nomograms.settings.rules import DAY, Rules
from nomopages.layout.blocks import Block, paragraph
from nomopages.scene import Page
from nomopages.text.phrase import Words, _

_PERIODS_IN_A_TABLE = 6


def make_tank_storage(entry: BookletPage, context: Context) -> list[Page]:
    village = Village(context.edition)
    volumes, lengths = (context.edition.list_units(*pair) for pair in (("L", "gal"), ("m", "ft")))
    rules, pattern = village.rules, village.rules.daily_pattern
    need = round(PEOPLE * rules.use * rules.growth * DAY / volumes[0].factor)
    inflow, hours = round(need / 24), [period.hours for period in pattern]
    uses = [round(need * period.share) for period in pattern]
    shortfalls = [use - inflow * count for use, count in zip(uses, hours, strict=True)]
    drawn = list_drawdowns(shortfalls)
    if drawn[-1] > max(0, sum(shortfalls)):  # It is more than rounding, so go round once more.
        drawn = list_drawdowns(2 * shortfalls)[len(pattern) :]
    depth, usual_depth = _choose_depth(village)
    diameter = sqrt(4 / pi * max(drawn) * volumes[0].factor / village.unit.factor**3 / depth)
    start = [
        FormLine(
            _("Need in a day"),
            context.refer("", "water-demand", "gravity-line"),
            write_numbers([need]),
            volumes,
        ),
        FormLine(
            _("Inflow in an hour"),
            _("[1] ÷ 24 if it flows day and night. Else [1] ÷ the hours of pumping"),
            write_numbers([inflow]),
            volumes,
        ),
    ]
    periods = [
        FormLine(
            _("Time of day"),
            _("Start when the taps open. Cover all 24 hours"),
            [f"{period.first}–{period.last}" for period in pattern],
        ),
        FormLine(_("Hours"), "", write_numbers(hours)),
        FormLine(
            _("Share of the day's use"),
            _("Ask the village. If no one knows, copy the example"),
            write_numbers([100 * period.share for period in pattern], 2),
            [context.edition.parse_unit("%")],
        ),
        FormLine(_("Use"), "[1] × [5] ÷ 100", write_numbers(uses), volumes),
        FormLine(
            _("Inflow"),
            _("[2] × [4], or 0 while a pump is off"),
            write_numbers([inflow * count for count in hours]),
            volumes,
        ),
        FormLine(
            _("Taken from the tank so far"),
            _(
                "The last [8], plus [6], less [7]; but never under 0. If the day does not "
                "end at 0, go round it once more"
            ),
            write_numbers(drawn),
            volumes,
        ),
    ]
    end = [
        FormLine(
            _("Volume of the tank"),
            _("The largest [8]. It is usually a third to a half of [1]"),
            write_numbers([max(drawn)]),
            volumes,
        ),
        FormLine(
            _("Depth of water"),
            _("Choose it, such as {depth}. A deep tank needs stronger walls", depth=usual_depth),
            write_numbers([depth], 2),
            lengths,
        ),
        FormLine(
            _("Diameter"),
            context.refer(_("Join [9] and [10], and round up"), "tank-size"),
            write_numbers([ceil(10 * diameter) / 10]),
            lengths,
        ),
    ]

    def make_blocks(blanks: int) -> list[Block]:
        return [
            make_form(start, context, blanks=min(blanks, 1)),
            *(
                make_form(part, context, blanks=blanks, first=3, says_how=not number)
                for number, part in enumerate([periods] if blanks else _split(periods))
            ),
            make_form(end, context, blanks=min(blanks, 1), first=9),
        ]

    tank = show_sketch("storage", 100)
    blank, filled = [tank, paragraph(ADVICE), *make_blocks(5)], [tank, *make_blocks(0)]
    return entry.with_example(blank, filled, context)


def _choose_depth(village: Village) -> tuple[float, Words]:
    """Return the example tank's water depth, as a number in m or ft and as words. It is the
    `tank_depth` design rule, or that rule's default if it is set to 0."""
    edition = village.whole_edition
    if not edition.rules.tank_depth:
        return _choose_depth(Village(replace(edition, rules=Rules())))
    return village.rules.tank_depth / village.unit.factor, word_rule(edition, "tank_depth")


def _split(lines: list[FormLine]) -> list[list[FormLine]]:
    """Split a worksheet with many columns, one per period of the day, into narrower tables."""
    count = len(lines[0].answers)
    width = ceil(count / ceil(count / _PERIODS_IN_A_TABLE))
    return [
        [line._replace(answers=line.answers[start : start + width]) for line in lines]
        for start in range(0, count, width)
    ]
