"""From the text of --pipes and the options beside it to the schedules that they mean."""

import re
from collections.abc import Iterable
from dataclasses import replace

from nomoengine.findings import Finding, Refusal, concerning, shorten, unknown
from nomoengine.units.amounts import is_span, parse_span
from nomoengine.units.unit import parse_unit
from nomograms.diagnostics import warn
from nomograms.files.input_file import FileOption, InputFile, Reference, is_on_disk
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES, load_built_in_schedule
from nomograms.pipes.options import ListOptions
from nomograms.pipes.schedule import Schedule, find_pipes

_MOST_WARNINGS = 6


def _names_a_list(name: str) -> bool:
    looks_like_file = re.search(r"\.[a-z]{2,4}$|/", name, re.IGNORECASE) or is_on_disk(name)
    return name.lower() not in BUILT_IN_SCHEDULES and bool(looks_like_file)


PIPES_OPTION = FileOption("pipes", "pipe list", ",", _names_a_list)


def load_schedules(
    references: Iterable[Reference], options: ListOptions, notes: list[Finding] | None = None
) -> tuple[Schedule, ...]:
    """`notes` receives how each file was read."""
    schedules: list[Schedule] = []
    for reference in references:
        if isinstance(reference, InputFile):
            schedules += _load_file(reference, options, [] if notes is None else notes)
        elif reference.lower() in BUILT_IN_SCHEDULES:
            schedules.append(load_built_in_schedule(reference.lower()))
        else:
            raise unknown("pipe schedule", reference, BUILT_IN_SCHEDULES, field="pipes")
    if options.material:
        schedules = [replace(schedule, material=options.material) for schedule in schedules]
    return tuple(_keep_sizes(schedules, options.sizes) if options.sizes else schedules)


def _load_file(file: InputFile, options: ListOptions, notes: list[Finding]) -> list[Schedule]:
    from nomograms.pipes.supplier_list import read_list

    schedules, findings = read_list(file, options)
    notes += dict.fromkeys(findings.notes)
    warnings = list(dict.fromkeys(findings.warnings))
    for message in warnings[:_MOST_WARNINGS]:
        warn("in-list", field="pipes", file=file.name, finding=message)
    if len(warnings) > _MOST_WARNINGS:
        warn("more-in-list", field="pipes", file=file.name, count=len(warnings) - _MOST_WARNINGS)
    if not options.schedule:
        return list(schedules)
    whole = [
        schedule for schedule in schedules if _tokenise(schedule.key) == _tokenise(options.schedule)
    ]
    return whole or [_choose_schedule(schedules, name) for name in options.schedule.split(",")]


def _tokenise(text: str) -> str:
    words = re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+|[<>]", text.lower().replace("schedule", "sch"))
    return f" {' '.join(words)} "


def _choose_schedule(schedules: tuple[Schedule, ...], name: str) -> Schedule:
    """The schedule of that name, or else the pipes whose own names hold it."""
    wanted = _tokenise(name)
    found = [schedule for schedule in schedules if _tokenise(schedule.key) == wanted]
    found = found or [schedule for schedule in schedules if wanted in _tokenise(schedule.key)]
    if not found:
        parts = [
            (schedule, tuple(pipe for pipe in schedule.pipes if wanted in _tokenise(pipe.name)))
            for schedule in schedules
        ]
        found = [
            replace(schedule, key=name, title=name, short=shorten(name, 14), pipes=pipes)
            for schedule, pipes in parts
            if pipes
        ]
    if len(found) > 1:
        raise Refusal(
            "schedule-ambiguous",
            field="schedule",
            name=name,
            schedules=[schedule.key for schedule in schedules],
        )
    if not found:
        raise unknown("schedule", name, [schedule.key for schedule in schedules])
    return found[0]


def _keep_sizes(schedules: list[Schedule], text: str) -> list[Schedule]:
    with concerning("sizes", field="sizes"):
        if is_span(text):
            span, mm = parse_span(text, "us"), parse_unit("mm")
            low, high = ((span.unit or mm).to(mm, end) for end in (span.low, span.high))
            kept = {
                pipe
                for schedule in schedules
                for pipe in schedule.pipes
                if low <= pipe.id_mm <= high
            }
        else:
            kept = set()
            for name in text.split(","):
                named = {pipe for schedule in schedules for pipe in find_pipes(schedule, name)}
                if not named:
                    raise unknown(
                        "size",
                        name,
                        [pipe.name for schedule in schedules for pipe in schedule.pipes[:500]],
                    )
                kept |= named
        if not kept:
            raise Refusal("no-bore-in-range", text=text)
    trimmed = (
        replace(schedule, pipes=tuple(pipe for pipe in schedule.pipes if pipe in kept))
        for schedule in schedules
    )
    return [schedule for schedule in trimmed if schedule.pipes]
