"""Named marks on a scale: those of the chart file, and the edition's pipe sizes."""

from nomoengine.findings import Refusal, concerning
from nomoengine.formula.expression import MATHEMATICAL, collect_names, evaluate
from nomoengine.formula.parser import parse_expression
from nomoengine.units.amounts import is_span, parse_amount
from nomoengine.units.unit import Unit
from nomograms.charting.faces import Extent, read_extent
from nomograms.charting.sources.chart_file import MarkEntry, VariableEntry
from nomograms.pipes.schedule import Pipe, Schedule
from nomograms.settings.edition import Edition
from nomopages.chart.look import Lane, NamedMark
from nomopages.text.phrase import Joined, Phrase, Words, _


def read_mark(entry: MarkEntry, unit: Unit, edition: Edition) -> NamedMark:
    with concerning("mark", entry.name):
        if is_span(str(entry.value)):
            return NamedMark(Phrase(entry.name), *read_extent(str(entry.value), unit, edition))
        amount = parse_amount(str(entry.value), edition.gallon, labels=True)
        return NamedMark(Phrase(entry.name), (amount.unit or unit).to(unit, amount.value))


def place_pipes(
    entry: VariableEntry, unit: Unit, schedule: Schedule, edition: Edition
) -> dict[Pipe, float]:
    """Where each size stands on a bore scale, or on one that marks a function of the bore."""
    if entry.bore:
        return {pipe: edition.parse_unit("mm").to(unit, pipe.id_mm) for pipe in schedule.pipes}
    if entry.pipe_marks is None:
        return {}
    expr = parse_expression(entry.pipe_marks.formula)
    if collect_names(expr) - set(MATHEMATICAL) != {"bore"}:
        raise Refusal("pipe-marks-formula")
    return {
        pipe: float(evaluate(expr, {**MATHEMATICAL, "bore": pipe.id_mm / 1000}))
        for pipe in schedule.pipes
    }


def make_lanes(
    entry: VariableEntry, unit: Unit, ends: Extent, edition: Edition
) -> tuple[Lane, ...]:
    def lane(title: Words, marks: list[NamedMark]) -> Lane:
        slack = 1e-9 * (abs(ends[0]) + ends[1] - ends[0])
        shown = (
            mark
            for mark in marks
            if ends[0] - slack <= mark.value and (mark.until or mark.value) <= ends[1] + slack
        )
        return Lane(title, tuple(shown))

    lanes = []
    for schedule in edition.schedules:
        title: Words = Joined((_("Pipe"), schedule.short.replace(" ", "\u00a0")))
        if entry.pipe_marks and len(edition.schedules) == 1:
            title = Phrase(entry.pipe_marks.name)
        values = place_pipes(entry, unit, schedule, edition)
        lanes.append(lane(title, [NamedMark(pipe.name, value) for pipe, value in values.items()]))
    own = lane("", [read_mark(mark, unit, edition) for mark in entry.marks])
    lanes = [lane for lane in lanes if lane.marks]
    if own.marks and len(lanes) == 2:
        return lanes[0], Lane(lanes[1].title, lanes[1].marks + own.marks)
    return (*lanes, own) if own.marks else tuple(lanes)
