"""The numbered rows of the worksheet for a gravity line."""

from itertools import pairwise

from nomoengine.units.numerals import write_plain
from nomograms.documents.finding_words import NOT_CHECKED
from nomograms.documents.lines.figures import show_figure, word_flow_sum
from nomograms.documents.lines.rows import LineRows, Row
from nomograms.documents.lines.worked_line import LineSection, WorkedLine
from nomopages.text.phrase import Joined, Number, Words, _


def _make_boxes_row(rows: LineRows) -> Row:
    classes = rows.list_classes()
    rule = _(
        "None if [17] is at least [13]. Else use stronger pipe, or a box that stands "
        "above all the ground beyond it"
    )
    is_gully = any(fault.code == "too-deep-for-box" for fault in rows.checks["class"].faults)
    count = show_figure("boxes", rows.figures["boxes"], rows.edition)
    boxes = NOT_CHECKED if None in classes else count
    if rows.checks["class"].faults:
        boxes = _("See the warnings")
    if rows.figures["boxes"] and boxes != count:
        boxes = Joined((count, boxes), ": ")
    return Row(_("Break-pressure boxes"), "" if is_gully else rule, "valves", boxes)


def _word_deciding_point(rows: LineRows) -> Words:
    """Word a worksheet note naming the section whose end level sets the pipe's size. Return ""
    if that is the last section, and the line has no break-pressure box."""

    def measure_use(section: LineSection) -> float:
        """Return the fraction of the usable fall to a section's end that friction takes, or 0 if
        there is no such fall."""
        reach = section.reach
        fall = reach.zone.still_level - reach.point.level - reach.zone.least
        return (reach.zone.still_level - reach.grade) / fall if fall > 0 else 0

    decider = max(reversed(rows.sections), key=measure_use)
    if decider is rows.sections[-1] and not rows.figures["boxes"]:
        return ""
    number = Number(str(decider.number))
    return _("Set by the level at the end of section {number}, not by [11]", number=number)


def list_gravity_rows(worked: WorkedLine) -> list[Row]:
    rows = LineRows(worked)
    scheme, otherwise = rows.scheme, _word_deciding_point(rows)
    people = rows.sections[-1].reach.point.people
    use = scheme.rules.use if people else None
    growth = Number(write_plain(scheme.rules.growth)) if people else "–"
    return [
        Row(_("People"), "", "", Number(write_plain(people)) if people else "–"),
        rows.measure(
            "daily_need", use, _("Use by each"), _("With a tenth more for leaks"), "water-demand"
        ),
        Row(_("Growth"), _("1 if there is none"), "water-demand", growth),
        rows.make_row("daily_need", _("Need in a day"), "[1] × [2] × [3]"),
        rows.make_row("flow", _("Flow"), word_flow_sum("[4]", scheme.hours, rows.edition)),
        rows.measure(
            "flow",
            scheme.source_flow,
            _("The source's flow in the dry season"),
            _("Must be more than [5]"),
            "bucket-flow",
        ),
        rows.make_row(
            "fall",
            _("Fall from the source to the tank's inlet"),
            _("Less any pressure wanted there"),
            "slope-height",
        ),
        rows.make_row("length", _("Length of pipe"), _("Along the ground")),
        rows.make_row(
            "fittings_length",
            _("Fittings, as length"),
            _("Guess the size, and check it after [15]"),
            "fitting-resistance",
        ),
        rows.make_row("total_length", _("Total length"), "[8] + [9]"),
        rows.make_row("available_gradient", _("Gradient that you have"), "100 × [7] ÷ [10]"),
        *rows.list_still_rows(
            rows.figures["greatest_pressure"], _("From the source down to the lowest point"), 12
        ),
        rows.make_row(
            "bore_needed", _("Bore needed"), otherwise or _("Join [5] and [11]"), "pipe-friction"
        ),
        *rows.list_pipe_rows(_("The next larger dot of a class that holds [13]"), "pipe-friction"),
        rows.make_class_row(""),
        rows.make_gradient_row(_("Join [5] and the pipe's dot")),
        rows.make_row("friction", _("Head lost to friction"), "[18] × [10] ÷ 100"),
        rows.make_row(
            "capacity",
            _("Flow with the valve wide open"),
            otherwise or _("Join [11] and the pipe's dot"),
            "pipe-friction",
        ),
        _make_boxes_row(rows),
    ]


def list_high_point_rows(worked: WorkedLine) -> list[Row]:
    """Make the worksheet rows (22 to 24) that find the pressure at a gravity line's worst high
    point."""
    rows = LineRows(worked)
    crests = [
        one.reach
        for one, onward in pairwise(worked.sections)
        if one.run.levels[0] < one.run.levels[1] > onward.run.levels[1]
    ]
    crest = min(crests, key=lambda reach: reach.pressure)
    how = _("[22] − [18] × [23] ÷ 100. If it is under the least pressure, work reach by reach")
    return [
        rows.measure(
            "head",
            crest.still_pressure,
            _("A high point: its depth below the source"),
            _("Do these three lines for each high point"),
            "profile-grid",
        ),
        rows.measure("head", crest.distance, _("Its distance from the source")),
        rows.measure("head", crest.pressure, _("Pressure there"), how, "tank-to-taps"),
    ]
