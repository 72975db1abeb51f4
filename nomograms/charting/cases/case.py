"""A case of a chart: known values, and the answers that follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from nomoengine.geometry.step import Step, can_read
from nomoengine.relation.relation import Relation
from nomograms.charting.chart import Chart
from nomograms.charting.looks.classes import list_classes
from nomograms.charting.looks.marks import place_pipes
from nomograms.pipes.schedule import Pipe, Schedule
from nomopages.chart.examples import Example
from nomopages.text.phrase import Words


@dataclass(frozen=True)
class Case:
    """`values` holds every variable and helper, in the formula's units."""

    knowns: tuple[str, ...]
    values: Mapping[str, float]
    names: Mapping[str, Words] = field(default_factory=dict)
    """For a known that is a fitting or a pipe size, what it is called."""
    is_users: bool = False
    """Whether the user chose its values, which are then never changed."""

    @property
    def given(self) -> dict[str, float]:
        return {name: self.values[name] for name in self.knowns}


def solve_case(chart: Chart, given: Mapping[str, float], names: Mapping[str, Words]) -> Case:
    values = chart.relation.solve(
        {name: np.array([amount]) for name, amount in given.items()}, beyond=True
    )
    return Case(tuple(given), {name: float(column[0]) for name, column in values.items()}, names)


def is_valid(chart: Chart, case: Case) -> bool:
    return bool(
        chart.relation.is_valid({name: np.array(amount) for name, amount in case.values.items()})
    )


class PipeChoice(NamedTuple):
    """The pipes from which a variable's next larger is taken, each with its place on the scale."""

    variable: str
    schedule: Schedule
    head: float | None
    """Their class, if the schedule has several to choose among."""
    places: Mapping[Pipe, float]

    def find_next(self, value: float) -> Pipe | None:
        enough = (pipe for pipe, own in self.places.items() if own >= value * (1 - 1e-9))
        return next(enough, None)


def list_pipe_choices(chart: Chart, name: str) -> list[PipeChoice]:
    """One for each schedule; on a scale of bores, one for each of its classes."""
    entry, choices = chart.file.variables[name], []
    for schedule in chart.edition.schedules:
        places = place_pipes(entry, chart.looks[name].unit, schedule, chart.edition)
        classes = list_classes(schedule) if entry.bore else []
        if len(classes) > 1:
            choices += [
                PipeChoice(name, schedule, head, {pipe: places[pipe] for pipe in pipes})
                for head, pipes in classes
            ]
        elif places:
            choices.append(PipeChoice(name, schedule, None, places))
    return choices


def find_next_pipes(chart: Chart, case: Case) -> list[tuple[PipeChoice, Pipe | None]]:
    """For a bore that was asked for, or a scale that marks pipes: the next larger of each kind."""
    return [
        (choice, choice.find_next(case.values[name]))
        for name in chart.looks
        if chart.file.variables[name].pipe_marks or name not in case.knowns
        for choice in list_pipe_choices(chart, name)
    ]


def find_bands(chart: Chart, case: Case) -> list[Words]:
    """The named stretches that a lone scale's value lies in. Where two meet, only one has it."""
    (name,) = chart.relation.knowns
    value, marks = (
        case.values[name],
        [mark for lane in chart.looks[name].lanes for mark in lane.marks],
    )
    inside = [
        mark for mark in marks if mark.until is not None and mark.value <= value <= mark.until
    ]
    if any(mark.up_to and mark.until == value for mark in inside):
        return [mark.name for mark in inside if mark.value != value]
    return [mark.name for mark in [mark for mark in inside if mark.until != value] or inside]


def list_askable_knowns(relation: Relation, steps: Sequence[Step]) -> list[tuple[str, ...]]:
    """Each choice of knowns from which the straightedge finds all the rest."""
    every = combinations(relation.by_name, len(relation.knowns))
    return [knowns for knowns in every if can_read(steps, knowns)]


def make_example(relation: Relation, case: Case) -> Example:
    """With both answers, if it has two."""
    answer = relation.answers[-1]
    if not relation.is_twofold or answer in case.knowns:
        return Example(case.given)
    given = {name: np.array([value]) for name, value in case.given.items()}
    both = (relation.solve(given, greater=greater) for greater in (False, True))
    own, others = case.values[answer], [one[answer] for one in both if relation.is_valid(one).all()]
    twins = [float(other[0]) for other in others if abs(other[0] - own) > 1e-6 * abs(own)]
    return Example(case.given, {answer: own}, {answer: twins[0]} if twins else {})
