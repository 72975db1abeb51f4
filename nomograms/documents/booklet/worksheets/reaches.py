"""The worksheet for a branched line, or one with a high point, reach by reach."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from nomoengine.units.amounts import parse_amount
from nomoengine.units.numerals import write_rounded
from nomoengine.units.unit import NUMBER
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.pages.sketches import show_sketch
from nomograms.documents.booklet.worksheets.form import ADVICE, FormLine, make_form, write_numbers
from nomograms.documents.booklet.worksheets.village import TANK_LEVEL, Village
from nomograms.documents.context import Context
from nomograms.hydraulics.gravity import LEAST_SPARE_HEAD, find_least_pressure, find_orifice
from nomograms.hydraulics.pipe_flow import find_speed
from nomograms.pipes.schedule import Pipe
from nomopages.layout.blocks import bullets, paragraph
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Number, Words, _


class _Reach(NamedTuple):
    """In metres. `taps` are those at its end."""

    start: str
    end: str
    length: float
    level: float
    taps: int = 0


_TANK = "A"
_REACHES = (
    _Reach(_TANK, "B", 200, 56),
    _Reach("B", "C", 80, 54, 1),
    _Reach("B", "D", 250, 44),
    _Reach("D", "E", 60, 50, 1),
    _Reach("D", "F", 300, 30, 1),
)
_TAP_FLOW = ("9 L/min", "2.4 gal/min")
_TANK_DEPTH_M = 2


@dataclass(frozen=True)
class _Worked:
    """One column, in the example's units and as rounded on the page, but for `flow` in m³/s."""

    name: str
    length: float
    level: float
    flow: float
    start: float
    still: float
    least: float
    allowed: float
    decider: str
    pipe: Pipe
    gradient: float
    greatest: float
    has_tap: bool

    @property
    def end(self) -> float:
        return round(self.start - self.gradient * self.length / 100, 1)

    @property
    def spare(self) -> float | None:
        return self.end - self.level - self.least if self.has_tap else None


def _walk(reach: _Reach, distance: float = 0.0) -> Iterator[tuple[_Reach, float]]:
    """It and every reach beyond, each with the distance to its end."""
    yield reach, distance + reach.length
    for onward in _REACHES:
        if onward.start == reach.end:
            yield from _walk(onward, distance + reach.length)


def _work_example(village: Village, tap_flow: float) -> list[_Worked]:
    level, top = village.measure_level, village.measure_level(TANK_LEVEL - _TANK_DEPTH_M)
    waters, grounds, columns = {_TANK: top}, {_TANK: top}, []

    def find_least(reach: _Reach) -> float:
        return find_least_pressure(top - level(reach.level), village.pick(10, 33))

    for reach in _REACHES:
        start, flow = waters[reach.start], tap_flow * sum(one.taps for one, _far in _walk(reach))
        allowed, decider = min(
            (
                100 * (start - level(one.level) - find_least(one)) / village.measure_length(far),
                one.end,
            )
            for one, far in _walk(reach)
        )
        pipes = village.schedule.pipes
        suited = (
            pipe
            for pipe in pipes
            if village.find_gradient(flow, pipe) <= allowed
            and find_speed(flow, pipe.id_mm / 1000) <= village.edition.rules.most_speed
        )
        pipe, ground = next(suited, pipes[-1]), level(reach.level)
        gradient = float(write_rounded(village.find_gradient(flow, pipe), 2))
        columns.append(
            _Worked(
                f"{reach.start}–{reach.end}", village.measure_length(reach.length), ground, flow,
                start, top - ground, find_least(reach), allowed, decider, pipe, gradient,
                level(TANK_LEVEL) - min(ground, grounds[reach.start]), bool(reach.taps),
            )
        )  # fmt: skip
        waters[reach.end], grounds[reach.end] = columns[-1].end, ground
    return columns


def _find_tap_flow(village: Village) -> float:
    tap = parse_amount(_TAP_FLOW[village.edition.units == "english"], "us")
    return tap.value * (tap.unit or NUMBER).factor


def _list_lines(village: Village, context: Context) -> list[FormLine]:
    edition, refer, figure = context.edition, context.refer, context.edition.word_figure
    heads, flows, slopes, holes = (
        edition.list_units(*pair)
        for pair in (("m", "ft"), ("L/min", "gal/min"), ("m/100 m", "ft/100 ft"), ("mm", "in"))
    )
    head, flow, slope, hole = (
        [unit.symbol for unit in units] for units in (heads, flows, slopes, holes)
    )
    tap_flow = _find_tap_flow(village)
    worked = _work_example(village, tap_flow)

    def show(value: Callable[[_Worked], float | None], decimals: int = 1) -> list[Words]:
        return write_numbers(list(map(value, worked)), decimals)

    def size_hole(one: _Worked) -> float | None:
        spare = (one.spare or 0) * village.unit.factor
        return (
            find_orifice(tap_flow, spare) / holes[0].factor if spare >= LEAST_SPARE_HEAD else None
        )

    return [
        FormLine(
            _("From and to"),
            _(
                "Work downhill. End a reach at each junction, tap, box, tank and high point, and "
                "where the class must change"
            ),
            [one.name for one in worked],
        ),
        FormLine(
            _("Length"),
            _("Along the ground. [7] allows for the fittings"),
            show(lambda one: one.length),
            head,
        ),
        FormLine(
            _("Ground level at its end"),
            _(
                "At a tank or box, the level of its inlet. For a tank, guess the ground + {height}",
                height=figure("2 m", "6.5 ft"),
            ),
            show(lambda one: one.level),
            head,
        ),
        FormLine(
            _("Flow"),
            _(
                "{flow} for each tap beyond, unless your own rules differ. To a tank: the "
                "flow that it needs",
                flow=figure(*_TAP_FLOW),
            ),
            [Number(write_rounded(one.flow / flows[0].factor)) for one in worked],
            flow,
        ),
        FormLine(
            _("Water level at its start"),
            _(
                "The level of the source, or of the outlet of a tank or box. Else [11] of "
                "the reach that feeds it"
            ),
            show(lambda one: one.start),
            head,
        ),
        FormLine(
            _("Still head at its end"),
            _("The level of the last source, or outlet of a tank or box, less [3]"),
            show(lambda one: one.still),
            head,
        ),
        FormLine(
            _("Least pressure"),
            _(
                "{head}, or half of [6] if that is less. It is your margin for error",
                head=figure("10 m", "33 ft"),
            ),
            show(lambda one: one.least),
            head,
        ),
        FormLine(
            _("Gradient that you have"),
            _(
                "100 × ([5] − [3] − [7]) ÷ [2]. Do the same for the end of each reach "
                "beyond, with its own [3] and [7], and its distance from the start of this "
                "reach. Write the smallest, and whose it is"
            ),
            [Joined((*write_numbers([one.allowed], 2), f"({one.decider})")) for one in worked],
            slope,
        ),
        FormLine(
            _("Pipe to buy"),
            refer(
                _(
                    "Join [4] and [8]. Take the dot that the ruler meets, or the next "
                    "larger. With the ruler on it, the speed must be under {speed}",
                    speed=figure("3 m/s", "10 ft/s"),
                ),
                "pipe-friction",
            ),
            [one.pipe.name for one in worked],
        ),
        FormLine(
            _("Gradient in that pipe"),
            _("Join [4] and the pipe's dot"),
            show(lambda one: one.gradient, 4),
            slope,
        ),
        FormLine(
            _("Water level at its end"), "[5] − [10] × [2] ÷ 100", show(lambda one: one.end), head
        ),
        FormLine(
            _("Pressure at its end"),
            _(
                "[11] − [3]. If it is more than {head} under [7], take the next larger pipe",
                head=figure("0.5 m", "1.6 ft"),
            ),
            show(lambda one: one.end - one.level),
            head,
        ),
        FormLine(
            _("Greatest still head"),
            _(
                "From the overflow of the last source, tank or box, down to the lowest ground in "
                "the reach"
            ),
            show(lambda one: one.greatest),
            head,
        ),
        FormLine(
            _("The pipe's class, as head"),
            refer(
                _(
                    "It must be more than [13]. Else use stronger pipe, or a box. A tap may "
                    "need a box too"
                ),
                "pipe-table",
                "valves",
            ),
            show(lambda one: village.find_class(one.pipe)),
            head,
        ),
        FormLine(
            _("Spare head"),
            _(
                "At a tap, [12] − [7]. At a tank or box, all of [12], or the pipe will draw "
                "too much"
            ),
            show(lambda one: one.spare),
            head,
        ),
        FormLine(
            _("Hole in a plate to use it up"),
            refer(
                _(
                    "One for each tap or inlet: join its flow and [15]. If [15] is under "
                    "{head}, fit none",
                    head=figure("2 m", "6.5 ft"),
                ),
                "orifice-flow",
            ),
            show(size_hole, int(village.pick(1, 2))),
            hole,
        ),
    ]


def _word_first_gradient(village: Village) -> Words:
    """The hardest line of the example, written out."""
    first, *others = _work_example(village, _find_tap_flow(village))
    decider = next(one for one in (first, *others) if one.name.endswith(first.decider))
    far = next(far for one, far in _walk(_REACHES[0]) if one.end == first.decider)
    figures = first.start, decider.level, decider.least, village.measure_length(far)
    start, level, least, distance = write_numbers(figures)
    parts = "100 × (", start, " − ", level, " − ", least, ") ÷ ", distance, " = "
    return _(
        "For the first reach, point {point} gives the smallest [8]: {sum}.",
        point=first.decider,
        sum=Joined((*parts, *write_numbers([first.allowed], 2)), ""),
    )


def make_tank_to_taps(entry: BookletPage, context: Context) -> list[Page]:
    village = Village(context.edition)
    lines = _list_lines(village, context)
    advice = [
        ADVICE,
        _(
            "Use a column for each reach, and more sheets if you need them. Fill in [1] to "
            "[4], [6] and [7] for all the reaches first."
        ),
        _(
            "To see where the class must change, draw a level line on the profile as far below "
            "the overflow as each class holds."
        ),
        context.refer(
            _(
                "You may lay a reach in two sizes: its [10] is then the same as [8]. Where "
                "reaches in a row have the same two sizes, add up each size, lay all the "
                "larger pipe first, and check [12] again. Less than {length} of the smaller "
                "pipe in all is not worth it.",
                length=context.edition.word_figure("100 m", "330 ft"),
            ),
            "two-sizes",
        ),
    ]
    plan = show_sketch("reaches", 110)
    outlet, overflow = write_numbers(
        [village.measure_level(TANK_LEVEL - depth) for depth in (_TANK_DEPTH_M, 0)]
    )
    levels = _(
        "The tank's outlet is at level {outlet}, and its overflow at {overflow}.",
        outlet=outlet,
        overflow=overflow,
    )
    remarks = [
        paragraph(words, 8.5)
        for words in (levels, _word_first_gradient(village), *village.word_supposition())
    ]
    blank = [bullets(advice, 8.5), make_form(lines, context, blanks=5)]
    return entry.with_example(
        blank, [plan, make_form(lines, context, says_how=False), *remarks], context
    )
