"""The worksheet for a borehole: its yield and drawdown, the pump, and the class of its pipe."""

from nomoengine.units.numerals import write_rounded
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.pages.sketches import show_sketch
from nomograms.documents.booklet.worksheets.form import ADVICE, FormLine, make_form, write_numbers
from nomograms.documents.booklet.worksheets.village import Village
from nomograms.documents.context import Context
from nomograms.documents.finding_words import NOT_CHECKED
from nomograms.documents.lines.rows import list_figure_units, word_flow_sum
from nomograms.hydraulics.pipe_flow import find_bore, find_speed
from nomograms.hydraulics.pumps import find_water_power
from nomograms.hydraulics.surge import find_surge
from nomograms.network.scheme.offers import PUMPED_SPEED
from nomograms.pipes.materials import find_fastest_wave
from nomopages.layout.blocks import paragraph
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Number, Words, _

_HOURS, _EFFICIENCY = 8, 0.5
_TEST_SHARE = 1.6
"""How many times the example's flow the borehole was tested at."""


def make_borehole(entry: BookletPage, context: Context) -> list[Page]:
    village = Village(context.edition)
    lines = _list_lines(village, context)
    remarks = [paragraph(words, 8.5) for words in village.word_supposition()]
    filled = [show_sketch("borehole", 100), make_form(lines, context), *remarks]
    blank = [paragraph(ADVICE), make_form(lines, context, blanks=1)]
    return entry.with_example(blank, filled, context)


def _list_lines(village: Village, context: Context) -> list[FormLine]:
    edition, refer, pick, metre = context.edition, context.refer, village.pick, village.unit.factor
    need, test_drawdown, resting = pick(12_000, 3000), pick(12, 40), pick(28, 90)
    inlet, run = pick(14, 45), pick(160, 500)
    flow = need * list_figure_units("daily_need", edition)[0].factor * 24 / _HOURS
    drawdown = test_drawdown / _TEST_SHARE
    depth = resting + drawdown + pick(3, 10)
    pipes = village.schedule.pipes
    pipe = next(
        (one for one in pipes if one.id_mm >= 1000 * find_bore(flow, PUMPED_SPEED)), pipes[-1]
    )
    speed, gradient = (
        find_speed(flow, pipe.id_mm / 1000),
        float(write_rounded(village.find_gradient(flow, pipe), 2)),
    )
    friction = round(gradient * (depth + run) / 100, 1)
    total = drawdown + resting + inlet + friction
    wave_speed = find_fastest_wave(village.schedule)
    surge = round(find_surge(speed, wave_speed) / metre) if wave_speed else None
    greatest = None if surge is None else depth + inlet + friction + surge
    (holds,) = write_numbers([village.find_class(pipe)])
    if greatest is None or greatest > village.find_class(pipe):
        holds = Joined((holds, NOT_CHECKED if greatest is None else _("Too weak")), ": ")

    def list_symbols(kind: str) -> list[str]:
        return [unit.symbol for unit in list_figure_units(kind, edition)]

    def measure(label: Words, how: Words, kind: str, value: float) -> FormLine:
        own = value / list_figure_units(kind, edition)[0].factor
        return FormLine(label, how, [Number(write_rounded(own))], list_symbols(kind))

    def head(label: Words, how: Words, value: float | None) -> FormLine:
        return FormLine(label, how, write_numbers([value]), list_symbols("head"))

    return [
        FormLine(
            _("Need in a day"),
            refer("", "water-demand"),
            write_numbers([need]),
            list_symbols("daily_need"),
        ),
        FormLine(_("Hours of pumping in a day"), "", write_numbers([_HOURS])),
        measure(_("Flow"), word_flow_sum("[1] ÷ [2]", 1, edition), "flow", flow),
        measure(
            _("Flow in the pumping test"),
            _("Pump in the dry season until the level stops falling. It must be more than [3]"),
            "flow",
            _TEST_SHARE * flow,
        ),
        head(_("Drawdown in the test"), _("How far the level fell"), test_drawdown),
        head(_("Drawdown at your flow"), "[5] × [3] ÷ [4]", drawdown),
        head(_("Depth of the resting level"), _("Below the ground, in the dry season"), resting),
        head(
            _("Depth of the pump"),
            _(
                "[6] + [7] + {margin}, so that it stays under water",
                margin=edition.word_figure("3 m", "10 ft"),
            ),
            depth,
        ),
        head(_("Height of the tank's inlet"), _("Above the ground at the borehole"), inlet),
        head(
            _("Length of pipe"),
            _("[8], plus the length from the borehole to the tank"),
            depth + run,
        ),
        FormLine(
            _("Pipe to buy"),
            refer(
                _(
                    "Join [3] and {speed}. Take the next larger dot",
                    speed=edition.word_figure("1.2 m/s", "4 ft/s"),
                ),
                "pipe-velocity",
            ),
            [pipe.name],
        ),
        measure(
            _("Gradient in that pipe"),
            refer(_("Join [3] and the pipe's dot"), "pipe-friction"),
            "gradient",
            gradient / 100,
        ),
        measure(_("Speed"), _("From the same line"), "speed", speed),
        head(_("Head lost to friction"), "[12] × [10] ÷ 100", friction),
        head(_("Total head"), "[6] + [7] + [9] + [14]", total),
        head(_("Surge"), refer(_("Join [13] and the pipe's dot"), "surge-head"), surge),
        head(_("Greatest pressure"), "[8] + [9] + [14] + [16]", greatest),
        FormLine(
            _("The pipe's class, as head"),
            refer(_("It must be more than [17]. Else use stronger or wider pipe"), "pipe-table"),
            [holds],
            list_symbols("head"),
        ),
        measure(
            _("Motor power"),
            refer(
                _("From [3], [15] and an efficiency of 0.5. Buy the next larger"),
                "pump-power",
                "solar-array",
            ),
            "motor_power",
            find_water_power(flow, total * metre) / _EFFICIENCY,
        ),
    ]
