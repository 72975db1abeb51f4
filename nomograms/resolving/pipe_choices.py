"""The next larger pipe for a value that was read from a chart."""

from collections.abc import Mapping
from typing import NamedTuple

from nomograms.charting.cases.case import Case
from nomograms.charting.chart import Chart
from nomograms.diagnostics import note
from nomograms.pipes.schedule import Pipe, Schedule, find_pipes
from nomograms.pipes.size_names import parse_trade_size
from nomograms.resolving.classes import list_classes
from nomograms.resolving.pipe_marks import place_pipes
from nomograms.settings.edition import Edition


class PipeChoice(NamedTuple):
    """One series or class of pipes, from which to pick the next size above a value on a chart."""

    variable: str
    schedule: Schedule
    head: float | None
    """The pipes' pressure class in metres of head, or None if they are not divided by class."""
    places: Mapping[Pipe, float]
    """Each pipe's value on the variable's scale, from the narrowest up."""

    def find_next(self, value: float) -> Pipe | None:
        """Return the narrowest pipe whose value on the scale is at least `value`, or None."""
        enough = (pipe for pipe, own in self.places.items() if own >= value * (1 - 1e-9))
        return next(enough, None)


def locate_pipes(chart: Chart, name: str, schedule: Schedule) -> dict[Pipe, float]:
    """Give each pipe of a schedule its value on a variable's scale, in the formula's unit."""
    unit, stated = chart.looks[name].unit, chart.spec.scales[name].sizes.unit
    places = place_pipes(chart.file.variables[name], schedule)
    return {pipe: stated.to(unit, value) if stated else value for pipe, value in places.items()}


def list_pipe_choices(chart: Chart, name: str) -> list[PipeChoice]:
    """List the sets of pipes marked on the scale `name`, from which a reader picks a size: one
    for each schedule, or for each of its pressure classes if the variable is a bore."""
    choices = []
    for schedule in chart.edition.schedules:
        places = locate_pipes(chart, name, schedule)
        classes = list_classes(schedule) if chart.file.variables[name].bore else []
        if len(classes) > 1:
            choices += [
                PipeChoice(name, schedule, head, {pipe: places[pipe] for pipe in pipes})
                for head, pipes in classes
            ]
        elif places:
            choices.append(PipeChoice(name, schedule, None, places))
    return choices


def find_next_pipes(chart: Chart, case: Case) -> list[tuple[PipeChoice, Pipe | None]]:
    """For each bore that a case solves for, and each variable with `pipe_marks`, find the next
    larger pipe in every schedule or class. The pipe is None where none is large enough."""
    return [
        (choice, choice.find_next(case.values[name]))
        for name in chart.looks
        if chart.file.variables[name].pipe_marks or name not in case.knowns
        for choice in list_pipe_choices(chart, name)
    ]


def note_bore(name: str, text: str, edition: Edition) -> None:
    """Add a note when a typed bore, such as "32 mm", also names a pipe whose real bore differs."""
    size = parse_trade_size(text)
    for schedule in edition.schedules if size and size.unit in ("mm", "in") else ():
        for pipe in find_pipes(schedule, text)[:1]:
            note("bore-not-size", name=name, text=text, size=pipe.name, bore=pipe.id_mm)
