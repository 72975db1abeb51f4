"""The worksheet that sizes a branched pipeline, or one with a high point, a reach at a time."""

from collections.abc import Callable
from math import floor
from typing import NamedTuple

from nomoengine.units.numerals import write_rounded
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.pages.sketches import show_sketch
from nomograms.documents.booklet.worksheets.form import ADVICE, FormLine, make_form, write_numbers
from nomograms.documents.booklet.worksheets.rule_words import word_least_pressure, word_pipe_limits
from nomograms.documents.booklet.worksheets.village import Village
from nomograms.documents.context import Context
from nomograms.documents.review import Review
from nomograms.hydraulics.gravity import LEAST_SPARE_HEAD, find_tap_loss
from nomograms.network.designer import design_scheme
from nomograms.network.scheme.by_hand import find_allowance
from nomograms.network.scheme.design import Design, Reach
from nomograms.network.survey.points import Point
from nomograms.settings.edition import Edition
from nomograms.settings.quoting import word_rule
from nomopages.layout.blocks import bullets, heading, paragraph
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Number, Words, _


class _Place(NamedTuple):
    """A point in the example's pipe network. `spare` is how far its ground lies below the
    highest level that would have the minimum pressure with no water flowing."""

    name: str
    parent: int
    length: float
    spare: float
    taps: int = 0


_PLACES = (
    _Place("B", 0, 200, 6),
    _Place("C", 1, 80, 8, 1),
    _Place("D", 1, 250, 16),
    _Place("E", 3, 60, 10, 1),
    _Place("F", 3, 300, 30, 1),
)
_LEAST_FLATTENING = 0.1
"""The smallest multiplier applied to the example's drops in level, to keep pressure in limits."""


def work_reaches_example(village: Village) -> Design:
    """Design the example's branched scheme, with ground levels chosen to meet the design rules."""
    rules, metre = village.rules, village.unit.factor
    least = max(rules.least_pressure, rules.least_tap_pressure)
    strongest = max(stock.holds or 0 for stock in village.store.on_sale)
    most = min(rules.most_tap_head, strongest * (1 - rules.class_margin))
    room = village.count_level(most - rules.tank_depth - least) / _PLACES[-1].spare
    flattening = max(_LEAST_FLATTENING, min(1.0, floor(10 * room) / 10))
    outlet = round(village.measure_level(village.tank_level) - rules.tank_depth / metre)
    points = [Point("A", outlet, kind="tank")]
    for name, parent, length, spare, taps in _PLACES:
        level = round(outlet - least / metre - village.measure_level(flattening * spare), 1)
        points.append(Point(name, level, parent, village.measure_length(length), taps=taps))
    return design_scheme(village.make_scheme(points, "reach by reach"))


def _word_flow(edition: Edition) -> Words:
    flow = word_rule(edition, "tap_flow")
    if edition.rules.taps_open == 1:
        return _("{flow} for each tap beyond. To a tank: the flow that it needs", flow=flow)
    return _(
        "{flow} × {share} for each tap beyond, but {flow} at least. To a tank: the flow that it "
        "needs",
        flow=flow,
        share=word_rule(edition, "taps_open"),
    )


def _word_least(edition: Edition) -> Words:
    head = word_rule(edition, "least_pressure")
    if edition.rules.tap_pressure is None:
        return head
    return _("{head}; at a tap, {other}", head=head, other=word_rule(edition, "tap_pressure"))


def _list_lines(review: Review, village: Village, context: Context) -> list[FormLine]:
    design, edition, refer = review.design, context.edition, context.refer
    pairs = ("m", "ft"), ("L/min", "gal/min"), ("m/100 m", "ft/100 ft"), ("mm", "in")
    heads, flows, slopes, holes = (edition.list_units(*pair) for pair in pairs)
    reaches, places = design.reaches[1:], range(1, len(design.reaches))
    allowances = [find_allowance(design, place) for place in places]
    plates = {one.place: one.size for one in review.works if one.item == "orifice" and one.size}
    tap_loss, share = find_tap_loss(village.rules.tap_flow), 1 - village.rules.class_margin

    def head_line(label: Words, how: Words, metres: Callable[[Reach], float | None]) -> FormLine:
        values = [None if one is None else one / heads[0].factor for one in map(metres, reaches)]
        return FormLine(label, how, write_numbers(values), heads)

    def round_off(value: float, factor: float) -> Number:
        return Number(write_rounded(value / factor))

    gradients = [
        Joined((round_off(gradient, slopes[0].factor), f"({design.reaches[at].point.name})"))
        for gradient, at in allowances
    ]
    classes = [floor(round((one.runs[0].stock.holds or 0) / heads[0].factor, 6)) for one in reaches]
    hole_sizes = [plates[at] / holes[0].factor if at in plates else None for at in places]
    return [
        FormLine(
            _("From and to"),
            _(
                "Work downhill. End a reach at each junction, tap, box, tank and high point, and "
                "where the class must change"
            ),
            [f"{design.get_start(one).point.name}–{one.point.name}" for one in reaches],
        ),
        head_line(
            _("Length"),
            _("Along the ground. [8] allows for the fittings"),
            lambda one: one.point.length,
        ),
        head_line(
            _("Ground level at its end"),
            _(
                "At a tank or box, the level of its inlet. For a tank, guess the ground + {height}",
                height=word_rule(edition, "tank_depth"),
            ),
            lambda one: one.point.level,
        ),
        FormLine(
            _("Flow"),
            _word_flow(edition),
            [round_off(one.flow.peak, flows[0].factor) for one in reaches],
            flows,
        ),
        head_line(
            _("Greatest still head"),
            _(
                "From the overflow of the last source, tank or box, down to the lowest ground in "
                "the reach"
            ),
            lambda one: one.greatest_pressure,
        ),
        head_line(
            _("Class needed, as head"),
            Joined(("[5] ÷", word_rule(edition, "class_share"))),
            lambda one: one.greatest_pressure / share,
        ),
        head_line(
            _("Water level at its start"),
            _(
                "The level of the source, or of the outlet of a tank or box. Else [13] of "
                "the reach that feeds it"
            ),
            lambda one: one.runs[0].grades[0],
        ),
        head_line(_("Least pressure"), _word_least(edition), lambda one: one.zone.least),
        FormLine(
            _("Gradient that you have"),
            _(
                "100 × ([7] − [3] − [8]) ÷ [2]. Do the same for the end of each reach "
                "beyond, with its own [3] and [8], and its distance from the start of this "
                "reach. Write the smallest, and whose it is"
            ),
            gradients,
            slopes,
        ),
        FormLine(
            _("Pipe to buy"),
            refer(
                _("Join [4] and [9]. Take the next larger dot of a class that holds [6]"),
                "pipe-friction",
            ),
            [one.runs[0].stock.name for one in reaches],
        ),
        FormLine(
            _("The pipe's class, as head"),
            refer(_("If no class holds [6], use a box"), "pipe-table", "valves"),
            write_numbers(classes),
            heads,
        ),
        FormLine(
            _("Gradient in that pipe"),
            _("Join [4] and the pipe's dot"),
            [round_off(one.runs[0].gradient, slopes[0].factor) for one in reaches],
            slopes,
        ),
        head_line(_("Water level at its end"), "[7] − [12] × [2] ÷ 100", lambda one: one.grade),
        head_line(
            _("Pressure at its end"),
            _("[13] − [3]. If it is under [8], take the next larger pipe"),
            lambda one: one.pressure,
        ),
        head_line(
            _("Spare head"),
            _(
                "At a tap, [14] − {head}, which the open tap loses. At a tank or box, all of [14]",
                head=edition.word_amount(tap_loss, "m", "ft", 2),
            ),
            lambda one: one.pressure - tap_loss if one.point.taps else None,
        ),
        FormLine(
            _("Hole in a plate to use it up"),
            refer(
                _(
                    "One for each tap or inlet: join its flow and [15]. If [15] is under "
                    "{head}, fit none",
                    head=edition.word_amount(LEAST_SPARE_HEAD, "m", "ft", 2),
                ),
                "orifice-flow",
            ),
            write_numbers(hole_sizes, int(village.pick(1, 2))),
            holes,
        ),
    ]


def _word_first_gradient(design: Design, village: Village) -> Words:
    """Word the sum for the friction gradient that the example's first reach can afford."""
    gradient, place = find_allowance(design, 1)
    decider = design.reaches[place]
    heads = design.reaches[0].grade, decider.point.level, decider.zone.least, decider.distance
    start, level, least, distance = write_numbers([one / village.unit.factor for one in heads])
    parts = "100 × (", start, " − ", level, " − ", least, ") ÷ ", distance, " = "
    return _(
        "For the first reach, point {point} gives the smallest [9]: {sum}.",
        point=decider.point.name,
        sum=Joined((*parts, Number(write_rounded(100 * gradient))), ""),
    )


def _list_further_advice(context: Context) -> list[Words]:
    edition = context.edition
    advice: list[Words] = [
        _(
            "A tap serves {people} people at most, and must give their day's water in {hours} "
            "hours. Else add a tap.",
            people=word_rule(edition, "people_per_tap"),
            hours=word_rule(edition, "hours_of_use"),
        ),
        _(
            "To see where the class must change, draw a level line on the profile as far below "
            "the overflow as each class × {share}.",
            share=word_rule(edition, "class_share"),
        ),
    ]
    runs = _(
        "Lay no run of one pipe that is shorter than {length}.",
        length=word_rule(edition, "shortest_run"),
    )
    if not edition.rules.split:
        return [*advice, runs]
    two_sizes = _(
        "You may lay a reach in two sizes: its [12] is then the same as [9]. Where "
        "reaches in a row have the same two sizes, add up each size, lay all the "
        "larger pipe first, and check [14] again."
    )
    return [*advice, context.refer(Joined((two_sizes, runs)), "two-sizes")]


def make_tank_to_taps(entry: BookletPage, context: Context) -> list[Page]:
    edition, village = context.edition, Village(context.edition)
    review = Review(work_reaches_example(village), edition)
    lines = _list_lines(review, village, context)
    tap_head = _(
        "A tap or float valve may hold a still head of {head} at most. Else put a box above it.",
        head=word_rule(edition, "most_tap_head"),
    )
    advice = [
        ADVICE,
        _(
            "Use a column for each reach, and more sheets if you need them. Fill in [1] to "
            "[6] and [8] for all the reaches first."
        ),
        word_least_pressure(edition),
        Joined((tap_head, word_pipe_limits(edition))),
    ]
    zone = review.design.reaches[1].zone
    metres = zone.still_level, zone.full_level
    outlet, overflow = write_numbers([level / village.unit.factor for level in metres])
    levels = _(
        "The tank's outlet is at level {outlet}, and its overflow at {overflow}.",
        outlet=outlet,
        overflow=overflow,
    )
    remarks = levels, _word_first_gradient(review.design, village), *village.word_assumed_class()
    filled = [
        show_sketch("reaches", 70 if context.is_cramped else 100),
        make_form(lines, context, says_how=False),
        *(paragraph(words, 8.5) for words in (*remarks, *review.word(review.faults))),
    ]
    blank = [bullets(advice, 8.5), make_form(lines, context, blanks=5)]
    # A cramped blank sheet runs on to a second page, which has room for this.
    further = [heading(_("Good to know"), 10.5), bullets(_list_further_advice(context), 8.5)]
    if context.is_cramped:
        return entry.with_example(blank + further, filled, context)
    return entry.with_example(blank, filled + further, context)
