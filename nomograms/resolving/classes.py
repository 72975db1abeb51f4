"""Sorting a schedule's pipes by the head that they hold, so that class can come before size."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from nomograms.pipes.schedule import Pipe, Schedule
from nomograms.settings.edition import Edition, bracket_others
from nomopages.text.phrase import Words
from nomopages.text.quantities import quantity

_MOST_CLASSES = 5
"""A chart has no room for more columns. The rarer classes are then bought as the next weaker."""
_TWICE_USUAL_STRESS_BAR = 160
"""Barlow's formula gives a wall from its class. This is for PE100, and serves only to rank."""


class PipeClass(NamedTuple):
    """The pipes to choose from for one class, by bore. `head` is None unless they share one."""

    head: float | None
    pipes: tuple[Pipe, ...]


def list_classes(schedule: Schedule) -> list[PipeClass]:
    """From the weakest up. In each, the next larger pipe is the cheapest that holds its head.

    A class borrows the sizes that are sold only in a stronger one.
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
    """Those that cost no more than any wider one. With no prices, the wall's area stands in."""
    is_priced = all(pipe.price for pipe in pipes)
    costs = [
        (pipe.price or 0) / (pipe.priced_length_m or 1) if is_priced else _measure_wall(pipe)
        for pipe in pipes
    ]
    return tuple(pipe for place, pipe in enumerate(pipes) if costs[place] <= min(costs[place:]))


def _measure_wall(pipe: Pipe) -> float:
    """In proportion to its area. A wall that is not listed goes with the bore and the class."""
    wall = pipe.wall_mm or ((pipe.od_mm or pipe.id_mm) - pipe.id_mm) / 2
    wall = wall or pipe.id_mm * (pipe.pressure_bar or 0) / _TWICE_USUAL_STRESS_BAR
    return (pipe.id_mm + wall) * wall


def write_class(head: float, edition: Edition) -> list[str]:
    """Its digits in each system, rounded down as in the pipe table."""
    return [str(int(head / unit.factor)) for unit in edition.list_units("m", "ft")]


def word_class(head: float, edition: Edition) -> Words:
    units = edition.list_units("m", "ft")
    return bracket_others(list(map(quantity, write_class(head, edition), units)))
