"""A pipe, a series of pipes, and finding one by the name it is sold under."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from nomoengine.findings import Finding, Refusal, unknown
from nomograms.files.spelling import spell_plainly
from nomograms.hydraulics.water import find_head
from nomograms.pipes.size_names import parse_trade_size
from nomopages.text.phrase import Phrase, Words


@dataclass(frozen=True)
class Pipe:
    name: str
    id_mm: float
    od_mm: float | None = None
    wall_mm: float | None = None
    pressure_bar: float | None = None
    price: float | None = None
    priced_length_m: float | None = None
    """The length that the price buys, if the list says."""
    sold_length_m: float | None = None
    """That of a roll or a pipe, if the list gives one that its price is not for."""
    kind: str = field(default="", compare=False)
    """What an order must say after a bare size: its material and class, in its list's words."""

    @property
    def class_head(self) -> float | None:
        """The metres of water that it may hold."""
        return find_head(self.pressure_bar * 1e5) if self.pressure_bar else None


@dataclass(frozen=True)
class BadRow(Pipe):
    """A row that cannot be read. It stops a run only if it is among the pipes that are asked for.

    Its `id_mm` is a rough guess for --sizes to go by, or 0.
    """

    row: int = 0
    fault: Finding | None = None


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
    is_polyethylene: bool = False
    """Which is softer than other plastics, and weaker when warm."""
    parts: tuple["Schedule", ...] = ()
    """The series of one class each that it joins. Their names for its pipes still serve."""


def find_pipes(schedule: Schedule, text: str) -> list[Pipe]:
    """The pipes that answer to `text`: those spelled so, or else those of that size."""
    spelling = spell_plainly(text)
    exact = [pipe for pipe in schedule.pipes if spell_plainly(pipe.name) == spelling]
    exact = exact or [
        pipe
        for pipe in schedule.pipes
        if pipe.kind and spell_plainly(name_pipe(schedule, pipe)) == spelling
    ]
    exact = exact or [pipe for one in schedule.parts for pipe in _find_in(schedule, one, text)]
    asked = parse_trade_size(text)
    if exact or asked is None:
        return exact
    sizes = ((pipe, parse_trade_size(pipe.name)) for pipe in schedule.pipes)
    return [pipe for pipe, size in sizes if size and size.answers_to(asked)]


def _find_in(schedule: Schedule, part: Schedule, text: str) -> list[Pipe]:
    """The pipes of `schedule` that answer to `text` in one of its parts, or in itself."""
    names = {name_pipe(part, pipe) for pipe in find_pipes(part, text)}
    return [pipe for pipe in schedule.pipes if name_pipe(schedule, pipe) in names]


def find_size(schedules: Sequence[Schedule], text: str) -> tuple[Schedule, Pipe]:
    """The pipe that `text` names, such as "32 mm", '1-1/4" pipe' or "gi-medium 1 in"."""
    found = _match(schedules, text)
    size = re.sub(r"(?<!\S)pipe(?!\S)", "", spell_plainly(text)).strip()
    found = found or _match(schedules, size)
    for schedule in schedules:
        for part in (schedule, *schedule.parts):
            for label in (part.key, part.short):
                rest = _remove_label(size, spell_plainly(label))
                if rest and not found:
                    found = [(schedule, pipe) for pipe in _find_in(schedule, part, rest)]
    if len(found) == 1:
        return found[0]
    if not found:
        names = dict.fromkeys(pipe.name for schedule in schedules for pipe in schedule.pipes)
        raise unknown("pipe size", size, names)

    raise Refusal(
        "size-ambiguous",
        size=size,
        choices=[f"{schedule.key} {pipe.name}" for schedule, pipe in found[:4]],
    )


def _match(schedules: Sequence[Schedule], text: str) -> list[tuple[Schedule, Pipe]]:
    return [(schedule, pipe) for schedule in schedules for pipe in find_pipes(schedule, text)]


def _remove_label(text: str, label: str) -> str:
    """What is left of `text` if `label` begins or ends it."""
    for gap in " :":
        if text.startswith(label + gap):
            return text.removeprefix(label).strip(" :")
    return text.removesuffix(label).strip() if text.endswith(" " + label) else ""


def name_pipe(schedule: Schedule, pipe: Pipe) -> str:
    """Well enough to order it."""
    if pipe.kind and parse_trade_size(pipe.name):
        return f"{pipe.name} {pipe.kind}"
    return name_pipe_briefly(schedule, pipe)


def name_pipe_briefly(schedule: Schedule, pipe: Pipe) -> str:
    """Well enough to tell it from another schedule's."""
    return pipe.name if schedule.short in pipe.name else f"{pipe.name} {schedule.short}"
