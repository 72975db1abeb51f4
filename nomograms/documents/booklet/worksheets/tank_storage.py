"""The worksheet for the size of a tank, from its inflow and the day's pattern of use."""

from dataclasses import replace
from math import ceil, pi, sqrt

from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.pages.sketches import show_sketch
from nomograms.documents.booklet.worksheets.form import ADVICE, FormLine, make_form, write_numbers
from nomograms.documents.booklet.worksheets.lookups import tabulate_inflow_shares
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
    hours = [period.hours for period in pattern]
    uses = [round(100 * period.share, 1) for period in pattern]
    inflows = [round(100 * count / 24, 1) for count in hours]
    shortfalls = [use - inflow for use, inflow in zip(uses, inflows, strict=True)]
    drawn = list_drawdowns(shortfalls)
    if drawn[-1] > max(0, sum(shortfalls)) + 1e-9:  # It is more than rounding: go round once more.
        drawn = list_drawdowns(2 * shortfalls)[len(pattern) :]
    share, percent = ceil(round(max(drawn), 1)), [context.edition.parse_unit("%")]
    volume = need * share // 100
    depth, usual_depth = _choose_depth(village)
    diameter = sqrt(4 / pi * volume * volumes[0].factor / village.unit.factor**3 / depth)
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
            write_numbers(uses),
            percent,
        ),
        FormLine(
            _("Share of the day's inflow"),
            _("From the table below, for the hours in which water flows in. 0 while a pump is off"),
            write_numbers(inflows),
            percent,
        ),
        FormLine(
            _("Taken from the tank so far"),
            _(
                "The last answer on this line + the use − the inflow, but never under 0. If the "
                "day does not end at 0, go round it once more"
            ),
            write_numbers(drawn),
            percent,
        ),
    ]
    end = [
        FormLine(
            _("Share to store"),
            _("The most taken from the tank, rounded up. It is usually 33 to 50"),
            write_numbers([share]),
            percent,
        ),
        FormLine(
            _("Need in a day"),
            context.refer("", "water-demand", "gravity-line"),
            write_numbers([need]),
            volumes,
        ),
        FormLine(
            _("Volume of the tank"),
            _("The need × the share to store. Then strike off the last two figures"),
            write_numbers([volume]),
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
            context.refer(_("Join the volume and the depth, and round up"), "tank-size"),
            write_numbers([ceil(10 * diameter) / 10]),
            lengths,
        ),
    ]

    def make_blocks(blanks: int) -> list[Block]:
        return [
            *(
                make_form(part, context, blanks=blanks, says_how=not number)
                for number, part in enumerate([periods] if blanks else _split(periods))
            ),
            make_form(end, context, blanks=min(blanks, 1)),
        ]

    tank = show_sketch("storage", 100)
    shares = tabulate_inflow_shares(context)
    blank = [tank, paragraph(ADVICE), *make_blocks(5), shares]
    filled = [tank, *make_blocks(0), *([] if context.is_cramped else [shares])]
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
