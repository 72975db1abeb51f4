"""Named marks on a scale: those of the chart file, and the edition's pipe sizes."""

from nomoengine.amounts import is_span, parse_amount
from nomoengine.errors import InputError, concerning
from nomoengine.expression import evaluate, names
from nomoengine.parser import parse_expression
from nomoengine.units import Unit
from nomograms.edition import Edition
from nomograms.model.chart_file import MarkEntry, VariableEntry
from nomograms.model.constants import MATHEMATICAL
from nomograms.model.faces import Extent, extent_of
from nomograms.pipes.schedule import Pipe, Schedule
from nomopages.chart.look import Lane, NamedMark
from nomopages.phrase import Joined, Phrase, Words, _


def named_mark(entry: MarkEntry, unit: Unit, edition: Edition) -> NamedMark:
    with concerning(f"mark '{entry.name}'"):
        if is_span(str(entry.value)):
            return NamedMark(Phrase(entry.name), *extent_of(str(entry.value), unit, edition))
        amount = parse_amount(str(entry.value), edition.gallon, labels=True)
        return NamedMark(Phrase(entry.name), (amount.unit or unit).to(unit, amount.value))


def pipe_values(
    entry: VariableEntry, unit: Unit, schedule: Schedule, edition: Edition
) -> dict[Pipe, float]:
    """Where each size stands on a bore scale, or on one that marks a function of the bore."""
    if entry.bore:
        return {pipe: edition.unit("mm").to(unit, pipe.id_mm) for pipe in schedule.pipes}
    if entry.pipe_marks is None:
        return {}
    expr = parse_expression(entry.pipe_marks.formula)
    if names(expr) - set(MATHEMATICAL) != {"bore"}:
        raise InputError("The formula of pipe_marks must be in 'bore' alone, in metres.")
    return {
        pipe: float(evaluate(expr, {**MATHEMATICAL, "bore": pipe.id_mm / 1000}))
        for pipe in schedule.pipes
    }


def lanes_of(entry: VariableEntry, unit: Unit, ends: Extent, edition: Edition) -> tuple[Lane, ...]:
    def lane(title: Words, marks: list[NamedMark]) -> Lane:
        slack = 1e-9 * (abs(ends[0]) + ends[1] - ends[0])
        shown = (
            one
            for one in marks
            if ends[0] - slack <= one.value and (one.until or one.value) <= ends[1] + slack
        )
        return Lane(title, tuple(shown))

    lanes = []
    for schedule in edition.schedules:
        title: Words = Joined((_("Pipe"), schedule.short.replace(" ", "\u00a0")))
        if entry.pipe_marks and len(edition.schedules) == 1:
            title = Phrase(entry.pipe_marks.name)
        values = pipe_values(entry, unit, schedule, edition)
        lanes.append(lane(title, [NamedMark(pipe.name, value) for pipe, value in values.items()]))
    own = lane("", [named_mark(mark, unit, edition) for mark in entry.marks])
    lanes = [one for one in lanes if one.marks]
    if own.marks and len(lanes) == 2:
        return lanes[0], Lane(lanes[1].title, lanes[1].marks + own.marks)
    return (*lanes, own) if own.marks else tuple(lanes)
