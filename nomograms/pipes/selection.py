"""From the text of --pipes and the options beside it to the schedules that they mean."""

import re
from dataclasses import replace
from pathlib import Path

from nomoengine.errors import InputError, concerning, shorten, unknown
from nomoengine.units.amounts import is_span, parse_span
from nomoengine.units.unit import parse_unit
from nomograms.diagnostics import warn
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES, load_built_in_schedule
from nomograms.pipes.materials import parse_material
from nomograms.pipes.options import ListOptions
from nomograms.pipes.schedule import Schedule, find_pipes

_MOST_WARNINGS = 6


def load_schedules(
    spec: str, options: ListOptions, notes: list[str] | None = None
) -> tuple[Schedule, ...]:
    """`notes` receives how each file was read."""
    names = (
        [spec] if _is_file(spec) else list(dict.fromkeys(name.strip() for name in spec.split(",")))
    )
    schedules: list[Schedule] = []
    for name in names:
        if name.lower() in BUILT_IN_SCHEDULES:
            schedules.append(load_built_in_schedule(name.lower()))
        elif _is_file(name) or re.search(r"\.[a-z]{2,4}$|/", name, re.IGNORECASE):
            schedules += _load_file(name, options, [] if notes is None else notes)
        else:
            raise unknown("pipe schedule", name, BUILT_IN_SCHEDULES)
    if options.material:
        schedules = [replace(one, material=parse_material(options.material)) for one in schedules]
    return tuple(_keep_sizes(schedules, options.sizes) if options.sizes else schedules)


def _is_file(name: str) -> bool:
    return len(name) < 250 and "\0" not in name and Path(name).is_file()


def _load_file(path: str, options: ListOptions, notes: list[str]) -> list[Schedule]:
    from nomograms.pipes.supplier_list import read_list

    schedules, findings = read_list(path, options)
    notes += dict.fromkeys(findings.notes)
    warnings = list(dict.fromkeys(findings.warnings))
    for message in warnings[:_MOST_WARNINGS]:
        warn(f"{path}: {message}")
    if len(warnings) > _MOST_WARNINGS:
        warn(f"{path}: {len(warnings) - _MOST_WARNINGS} more warnings like these.")
    if not options.schedule:
        return list(schedules)
    whole = [one for one in schedules if _tokenise(one.key) == _tokenise(options.schedule)]
    return whole or [_choose_schedule(schedules, name) for name in options.schedule.split(",")]


def _tokenise(text: str) -> str:
    words = re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+|[<>]", text.lower().replace("schedule", "sch"))
    return f" {' '.join(words)} "


def _choose_schedule(schedules: tuple[Schedule, ...], name: str) -> Schedule:
    """The schedule of that name, or else the pipes whose own names hold it."""
    wanted = _tokenise(name)
    found = [one for one in schedules if _tokenise(one.key) == wanted]
    found = found or [one for one in schedules if wanted in _tokenise(one.key)]
    if not found:
        parts = [
            (one, tuple(pipe for pipe in one.pipes if wanted in _tokenise(pipe.name)))
            for one in schedules
        ]
        found = [
            replace(one, key=name, title=name, short=shorten(name, 14), pipes=pipes)
            for one, pipes in parts
            if pipes
        ]
    if len(found) > 1:
        keys = shorten(", ".join(one.key for one in schedules), 400)
        raise InputError(
            f"--schedule '{shorten(name)}' fits more than "
            f"one schedule. Say more of its name: {keys}."
        )
    if not found:
        raise unknown("--schedule", name, [one.key for one in schedules])
    return found[0]


def _keep_sizes(schedules: list[Schedule], text: str) -> list[Schedule]:
    with concerning("--sizes"):
        if is_span(text):
            span, mm = parse_span(text, "us"), parse_unit("mm")
            low, high = ((span.unit or mm).to(mm, end) for end in (span.low, span.high))
            kept = {pipe for one in schedules for pipe in one.pipes if low <= pipe.id_mm <= high}
        else:
            kept = set()
            for name in text.split(","):
                named = {pipe for one in schedules for pipe in find_pipes(one, name)}
                if not named:
                    raise unknown(
                        "size", name, [pipe.name for one in schedules for pipe in one.pipes[:500]]
                    )
                kept |= named
        if not kept:
            raise InputError(f"No pipe has a bore in {text}. Widen the range.")
    trimmed = (
        replace(one, pipes=tuple(pipe for pipe in one.pipes if pipe in kept)) for one in schedules
    )
    return [one for one in trimmed if one.pipes]
