"""A pipe, a series of pipes, and finding one by the name it is sold under."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from nomoengine.errors import InputError, shortened, unknown
from nomograms.pipes.size_names import plain_spelling, trade_size
from nomopages.phrase import Phrase, Words


@dataclass(frozen=True)
class Pipe:
    name: str
    id_mm: float
    od_mm: float | None = None
    wall_mm: float | None = None
    pressure_bar: float | None = None


@dataclass(frozen=True)
class Material:
    key: str
    name: Phrase
    roughness_mm: float


@dataclass(frozen=True)
class Schedule:
    """One series of pipes, sorted by bore. `short` tells it from another on a scale."""

    key: str
    title: Words
    short: str
    material: Material | None
    pipes: tuple[Pipe, ...]
    source: str


def pipes_named(schedule: Schedule, text: str) -> list[Pipe]:
    """The pipes that answer to `text`: those spelled so, or else those of that size."""
    spelling = plain_spelling(text)
    exact = [pipe for pipe in schedule.pipes if plain_spelling(pipe.name) == spelling]
    asked = trade_size(text)
    if exact or asked is None:
        return exact
    sizes = ((pipe, trade_size(pipe.name)) for pipe in schedule.pipes)
    return [pipe for pipe, size in sizes if size and size.answers_to(asked)]


def find_size(schedules: Sequence[Schedule], text: str) -> tuple[Schedule, Pipe]:
    """The pipe that `text` names, such as "32 mm", '1-1/4" pipe' or "gi-medium 1 in"."""
    found = _matches(schedules, text)
    size = re.sub(r"(?<!\S)pipe(?!\S)", "", plain_spelling(text)).strip()
    found = found or _matches(schedules, size)
    for schedule in schedules:
        for label in (schedule.key, schedule.short):
            rest = _without(size, plain_spelling(label))
            if rest and not found:
                found = _matches([schedule], rest)
    if len(found) == 1:
        return found[0]
    if not found:
        names = dict.fromkeys(pipe.name for schedule in schedules for pipe in schedule.pipes)
        raise unknown("pipe size", size, names)
    choices = " or ".join(f"'{schedule.key} {pipe.name}'" for schedule, pipe in found[:4])
    raise InputError(f"More than one pipe is called '{shortened(size)}'. Write {choices}.")


def _matches(schedules: Sequence[Schedule], text: str) -> list[tuple[Schedule, Pipe]]:
    return [(schedule, pipe) for schedule in schedules for pipe in pipes_named(schedule, text)]


def _without(text: str, label: str) -> str:
    """What is left of `text` if `label` begins or ends it."""
    for gap in " :":
        if text.startswith(label + gap):
            return text.removeprefix(label).strip(" :")
    return text.removesuffix(label).strip() if text.endswith(" " + label) else ""
