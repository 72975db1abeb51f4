"""Grouping a series of pipes by pressure class, so that a reader picks a class and then a size."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from nomograms.pipes.schedule import Pipe, Schedule
from nomograms.settings.edition import Edition, bracket_others
from nomopages.text.phrase import Words
from nomopages.text.quantities import quantity

_MOST_CLASSES = 5
"""The most pressure classes shown on a chart. Pipes of a rarer class count as the next weaker."""
_TWICE_USUAL_STRESS_BAR = 160
"""Twice PE100's design stress, to estimate a wall by Barlow's formula when ranking pipes."""


class PipeClass(NamedTuple):
    """The pipes, narrowest first, worth buying for a pressure class of `head` metres. `head` is
    None if the pipes have mixed or unknown classes."""

    head: float | None
    pipes: tuple[Pipe, ...]


def list_classes(schedule: Schedule) -> list[PipeClass]:
    """Group a schedule's pipes by pressure class, weakest first.

    Each group has the pipes of that class or stronger, less any that costs more than a wider one. A
    schedule with one class, or with no pipe dearer than a wider one, is a single group.
    """
    pipes = schedule.pipes
    counts = Counter(pipe.class_head for pipe in pipes if pipe.class_head)
    rated = [pipe for pipe in pipes if pipe.class_head]
    if len(counts) < 2 or len(_keep_cheapest(rated)) == len(rated):
        is_one = len(counts) == 1 and len(rated) == len(pipes)
        return [PipeClass(pipes[0].class_head if is_one else None, pipes)]
    return [
        PipeClass(head, _keep_cheapest([one for one in rated if (one.class_head or 0) >= head]))
        for head in sorted(head for head, _count in counts.most_common(_MOST_CLASSES))
    ]


def _keep_cheapest(pipes: Sequence[Pipe]) -> tuple[Pipe, ...]:
    """Keep the pipes that cost no more than any wider one. `pipes` are in order of bore. If any
    lacks a price, compare the cross-sections of their walls instead."""
    is_priced = all(pipe.price for pipe in pipes)
    costs = [
        (pipe.price or 0) / (pipe.priced_length_m or 1) if is_priced else _measure_wall(pipe)
        for pipe in pipes
    ]
    return tuple(pipe for place, pipe in enumerate(pipes) if costs[place] <= min(costs[place:]))


def _measure_wall(pipe: Pipe) -> float:
    """Return a figure proportional to the cross-section of a pipe's wall, as a stand-in for its
    cost. An unknown wall thickness is estimated from the bore and the pressure class."""
    wall = pipe.wall_mm or ((pipe.od_mm or pipe.id_mm) - pipe.id_mm) / 2
    wall = wall or pipe.id_mm * (pipe.pressure_bar or 0) / _TWICE_USUAL_STRESS_BAR
    return (pipe.id_mm + wall) * wall


def write_class(head: float, edition: Edition) -> list[str]:
    """Write a pressure class as bare numbers, rounded down: metres of head, feet, or both."""
    return [str(int(head / unit.factor)) for unit in edition.list_units("m", "ft")]


def word_class(head: float, edition: Edition) -> Words:
    units = edition.list_units("m", "ft")
    return bracket_others(list(map(quantity, write_class(head, edition), units)))
