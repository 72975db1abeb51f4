"""The worksheet that sizes a branched pipeline, or one with a high point, a reach at a time.

Its reader lays a ruler on the drawn profile, turns the pipe wheel, and only adds and subtracts.
"""

from collections.abc import Iterable

import numpy as np

from nomoengine.units.numerals import write_rounded
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.worksheets.form import FormLine, make_form, write_numbers
from nomograms.documents.booklet.worksheets.lookups import (
    find_class_needed,
    tabulate_classes,
    tabulate_tap_flows,
)
from nomograms.documents.booklet.worksheets.reach_example import (
    find_cross_level,
    list_governors,
    show_profile,
    work_reaches_example,
)
from nomograms.documents.booklet.worksheets.rule_words import (
    CLASS_FROM_TABLE,
    PIPE_FROM_WHEEL,
    word_lowered_cross,
    word_wheel_limits,
)
from nomograms.documents.booklet.worksheets.village import Village
from nomograms.documents.context import Context
from nomograms.documents.review import Review
from nomograms.hydraulics.gravity import LEAST_SPARE_HEAD, find_tap_loss
from nomograms.network.scheme.design import Design
from nomograms.settings.quoting import word_rule
from nomopages.layout.blocks import bullets, heading, paragraph, steps
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Number, Words, _

_BLANK_COLUMNS = 4


def make_tank_to_taps(entry: BookletPage, context: Context) -> list[Page]:
    village = Village(context.edition)
    review = Review(work_reaches_example(village), context.edition)
    design = review.design
    lines = [
        *_list_reach_lines(design, village, context),
        *_list_sizing_lines(design, village, context),
        _make_plate_line(review, village, context),
    ]
    blank = [
        steps(_list_first_steps(context), 8.5),
        make_form(lines, context, blanks=_BLANK_COLUMNS),
        tabulate_tap_flows(context),
        tabulate_classes(context),
    ]
    zone = design.reaches[1].zone
    outlet, overflow = write_numbers(_measure((zone.still_level, zone.full_level), village))
    story = _(
        "Tank A feeds taps at C, E and F. Its outlet is at level {outlet}, and its overflow at "
        "{overflow}.",
        outlet=outlet,
        overflow=overflow,
    )
    remarks = *village.word_assumed_class(), *review.word(review.faults)
    filled = [
        paragraph(story, 8.5),
        show_profile(design, village, 76),
        make_form(lines, context, says_how=False),
        *(paragraph(words, 8.5) for words in remarks),
        heading(_("Good to know"), 10.5, before=2.5),
        bullets(_list_further_advice(context), 8.5),
    ]
    return entry.with_example(blank, filled, context)


def _measure(metres: Iterable[float], village: Village) -> list[float]:
    """Convert lengths or levels to the example's unit, rounded as they are printed."""
    return [round(one / village.unit.factor, 1) for one in metres]


def _list_first_steps(context: Context) -> list[Words]:
    edition = context.edition
    least = word_rule(edition, "least_pressure")
    if edition.rules.tap_pressure is not None:
        least = _("{head}; at a tap, {other}", head=least, other=word_rule(edition, "tap_pressure"))
    profile = _("Draw all the branches on one profile, each point at its distance along the pipe.")
    crosses = _(
        "Mark a cross above every point, at the least pressure: {head}. At a tank or box, count "
        "from its inlet. A tank's inlet is about {height} above the ground.",
        head=least,
        height=word_rule(edition, "tank_depth"),
    )
    reaches = _(
        "Work downhill, with a column for each reach. End a reach at each junction, tap, box and "
        "tank, at a high point, and where the class must change."
    )
    return [
        Joined((context.refer(profile, "profile-grid"), crosses)),
        word_lowered_cross(edition),
        Joined((context.refer(_("Place any boxes first."), "valves"), reaches)),
    ]


def _list_reach_lines(design: Design, village: Village, context: Context) -> list[FormLine]:
    """List the worksheet's first rows, which need no pipe to have been chosen: a reach's name,
    length, flow, still head and pressure class."""
    edition, reaches = context.edition, design.links
    heads, flows = edition.list_units("m", "ft"), edition.list_units("L/min", "gal/min")
    flow = _(
        "Count all the taps that it feeds, and use the table below: for 14, add 10 and 4. To a "
        "tank: the flow that it needs"
    )
    still = _(
        "The overflow of the last source, tank or box − the lowest ground in the reach. Over "
        "{head} at a tap or float valve needs a box",
        head=word_rule(edition, "most_tap_head"),
    )
    return [
        FormLine(
            _("From and to"),
            "",
            [f"{design.get_start(one).point.name}–{one.point.name}" for one in reaches],
        ),
        FormLine(
            _("Length"),
            _("Along the ground"),
            write_numbers(_measure((one.point.length for one in reaches), village)),
            heads,
        ),
        FormLine(
            _("Flow"),
            context.refer(flow, "gravity-line"),
            [Number(write_rounded(one.flow.peak / flows[0].factor)) for one in reaches],
            flows,
        ),
        FormLine(
            _("Greatest still head"),
            still,
            write_numbers(_measure((one.greatest_pressure for one in reaches), village)),
            heads,
        ),
        FormLine(
            _("Class needed"),
            context.refer(CLASS_FROM_TABLE, "valves", "pipe-table"),
            write_numbers([find_class_needed(one.greatest_pressure, edition) for one in reaches]),
            heads,
        ),
    ]


def _list_sizing_lines(design: Design, village: Village, context: Context) -> list[FormLine]:
    """List the worksheet's rows that choose a reach's pipe and find the pressure at its end.
    The example's differences are taken between rounded levels, so that its sums come out."""
    reaches, governors = design.links, list_governors(design)
    starts = _measure((one.runs[0].grades[0] for one in reaches), village)
    ends = _measure((one.grade for one in reaches), village)
    grounds = _measure((one.point.level for one in reaches), village)
    crosses = _measure(map(find_cross_level, governors), village)
    lengths = (
        governor.distance - design.get_start(reach).distance
        for reach, governor in zip(reaches, governors, strict=True)
    )

    def line(label: Words, how: Words, values: Iterable[float]) -> FormLine:
        units = context.edition.list_units("m", "ft")
        return FormLine(label, how, write_numbers(list(map(float, values))), units)

    return [
        line(
            _("Water level at its start"),
            _(
                "That of the source, or the outlet of a tank or box. Else the water level at the "
                "end of the reach before"
            ),
            starts,
        ),
        FormLine(
            _("Point that governs"),
            _(
                "On the profile, lay a ruler level from that water level. Swing its far end down "
                "until it touches a cross. Count every cross that this reach feeds, on any branch, "
                "as far as the next tank or box"
            ),
            [one.point.name for one in governors],
        ),
        line(_("Level of its cross"), _("Its ground level + the least pressure"), crosses),
        line(
            _("Fall to it"),
            _("The water level at the start − the level of the cross"),
            np.subtract(starts, crosses),
        ),
        line(
            _("Length to it"),
            _("Along the pipe, from the start of this reach"),
            _measure(lengths, village),
        ),
        FormLine(
            _("Pipe to buy"),
            context.refer(PIPE_FROM_WHEEL, "pipe-wheel"),
            [one.runs[0].stock.name for one in reaches],
        ),
        line(
            _("Head lost"),
            _(
                "Turn that pipe to your flow. Read the fall against this reach's own length, "
                "and round up"
            ),
            np.subtract(starts, ends),
        ),
        line(
            _("Water level at its end"),
            _("The water level at the start − the head lost. Draw that line on the profile"),
            ends,
        ),
        line(_("Ground level at its end"), _("At a tank or box, the level of its inlet"), grounds),
        line(
            _("Pressure at its end"),
            _("The water level − the ground level. Under the least pressure? Take a larger pipe"),
            np.subtract(ends, grounds),
        ),
    ]


def _make_plate_line(review: Review, village: Village, context: Context) -> FormLine:
    """Make the worksheet's row for the hole in the plate that uses up a tap's spare pressure."""
    edition = context.edition
    units = edition.list_units("mm", "in")
    plates = {one.place: one.size for one in review.works if one.item == "orifice" and one.size}
    places = range(1, len(review.design.reaches))
    sizes = [plates[at] / units[0].factor if at in plates else None for at in places]
    how = _(
        "For each tap or inlet, join its flow and its pressure, less {loss} at a tap. Under "
        "{head}, fit none",
        loss=edition.word_amount(find_tap_loss(village.rules.tap_flow), "m", "ft", 2),
        head=edition.word_amount(LEAST_SPARE_HEAD, "m", "ft", 2),
    )
    holes = write_numbers(sizes, int(village.pick(1, 2)))
    return FormLine(_("Hole in a plate"), context.refer(how, "orifice-flow"), holes, units)


def _list_further_advice(context: Context) -> list[Words]:
    edition = context.edition
    boxes = _(
        "To place a box or a stronger class, draw a level line on the profile, as far below the "
        "overflow as the most still head that is allowed. Change before the ground goes under it. "
        "Below a box, start again from the box's level."
    )
    two_sizes = _(
        "Two sizes cost less. Draw the larger pipe's water level from the start of the reach, and "
        "the smaller pipe's back from where the ruler passes its end. Change size where they meet."
    )
    runs = _(
        "Lay no run of one pipe that is shorter than {length}.",
        length=word_rule(edition, "shortest_run"),
    )
    return [
        _(
            "If a cross is above the level ruler, or no pipe gives the flow, take a larger pipe "
            "in the reaches before. If that fails, move the point lower or raise the tank."
        ),
        Joined((word_wheel_limits(edition), _("A smaller or weaker pipe costs less."))),
        context.refer(boxes, "valves"),
        Joined((two_sizes, runs)) if edition.rules.split else runs,
        _(
            "A tap serves {people} people at most, and must give their day's water in {hours} "
            "hours. Else add a tap.",
            people=word_rule(edition, "people_per_tap"),
            hours=word_rule(edition, "hours_of_use"),
        ),
    ]
