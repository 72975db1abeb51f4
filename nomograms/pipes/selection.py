"""From the text of --pipes and the options beside it to the schedules that they mean."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from nomoengine.findings import Finding, Refusal, concerning, shorten, unknown
from nomoengine.units.amounts import is_span, parse_span
from nomoengine.units.reading import parse_unit
from nomograms.diagnostics import answer_questions, warn
from nomograms.files.input_file import FileOption, InputFile, Reference, is_on_disk
from nomograms.files.tab import Tab
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES, load_built_in_schedule
from nomograms.pipes.options import ListOptions
from nomograms.pipes.schedule import BadRow, Schedule, find_pipes

if TYPE_CHECKING:
    from nomograms.pipes.lists.rows import ListFindings

_MOST_WARNINGS = 6
_ROUGHLY = 1.2
"""How far the guess at a bad row's bore may be out."""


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
        stated = [one.key for one in schedules if one.material not in (None, options.material)]
        if stated and not all(one.material for one in schedules):
            warn("material-overrides", field="material", schedules=stated)
        schedules = [replace(schedule, material=options.material) for schedule in schedules]
    return tuple(_keep_sizes(schedules, options.sizes) if options.sizes else schedules)


def _load_file(file: InputFile, options: ListOptions, notes: list[Finding]) -> list[Schedule]:
    from nomograms.files.spreadsheet import read_tabs
    from nomograms.pipes.lists.cures import find_cure

    tabs = read_tabs(file)
    try:
        schedules, findings = answer_questions(
            lambda answers: _read_wanted(file, tabs, replace(options, **answers)),
            may_guess=options.guess,
        )
    except Refusal as refusal:
        if refusal.finding.readings:
            raise
        cure = find_cure(tabs, options, refusal.finding, partial(_read_wanted, file))
        raise Refusal(
            "list-refused",
            refusal.finding.field,
            problem=refusal.finding,
            file=file.name,
            given=options,
            cure=cure,
        ) from None
    notes += dict.fromkeys(findings.notes)
    warnings = list(dict.fromkeys(findings.warnings))
    for message in warnings[:_MOST_WARNINGS]:
        warn("in-list", field="pipes", file=file.name, finding=message)
    if len(warnings) > _MOST_WARNINGS:
        warn("more-in-list", field="pipes", file=file.name, count=len(warnings) - _MOST_WARNINGS)
        notes += warnings[_MOST_WARNINGS:]
    return schedules


def _read_wanted(
    file: InputFile, tabs: Sequence[Tab], options: ListOptions
) -> tuple[list[Schedule], "ListFindings"]:
    """The schedules that are asked for, without their bad rows. One that is asked for refuses."""
    from nomograms.pipes.lists.reading import read_list

    every, findings = read_list(tabs, file, options)
    schedules = list(every)
    if options.schedule:
        schedules = [
            schedule for schedule in every if _tokenise(schedule.key) == _tokenise(options.schedule)
        ]
        schedules = schedules or [
            _choose_schedule(every, name) for name in options.schedule.split(",")
        ]
    faults = _list_faults(every, None)
    asked = _list_faults(schedules, options.sizes)
    sound = (
        replace(
            schedule, pipes=tuple(pipe for pipe in schedule.pipes if not isinstance(pipe, BadRow))
        )
        for schedule in schedules
    )
    schedules = [schedule for schedule in sound if schedule.pipes]
    if not schedules or (asked and not options.skip_bad_rows):
        raise Refusal(Finding("faulty-rows", faults=asked or faults).locate("file", file.name))
    if asked:
        findings.warnings.insert(0, Finding("bad-rows-skipped", faults=asked))
    elif others := faults[:_MOST_WARNINGS]:
        findings.notes.append(Finding("bad-rows-unasked", faults=others))
    return schedules, findings


def _list_faults(schedules: Iterable[Schedule], sizes: str | None) -> list[Finding]:
    """Those of the bad rows that may be among `sizes`, in the order of the file."""
    faults = []
    for schedule in schedules:
        bad = replace(
            schedule, pipes=tuple(pipe for pipe in schedule.pipes if isinstance(pipe, BadRow))
        )
        wanted = set(bad.pipes)
        if sizes and is_span(sizes):
            low, high = _read_bores(sizes)
            wanted = {
                pipe
                for pipe in wanted
                if not pipe.id_mm or low / _ROUGHLY < pipe.id_mm < high * _ROUGHLY
            }
        elif sizes:
            wanted = {pipe for name in sizes.split(",") for pipe in find_pipes(bad, name)}
        faults += [
            (pipe.row, pipe.fault)
            for pipe in bad.pipes
            if pipe in wanted and isinstance(pipe, BadRow) and pipe.fault
        ]
    return list(dict.fromkeys(fault for _, fault in sorted(faults, key=lambda entry: entry[0])))


def _read_bores(text: str) -> tuple[float, float]:
    with concerning("sizes", field="sizes"):
        span, mm = parse_span(text, "us"), parse_unit("mm")
        return (span.unit or mm).to(mm, span.low), (span.unit or mm).to(mm, span.high)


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
            schedules=[schedule.key for schedule in found],
        )
    if not found:
        raise unknown("schedule", name, [schedule.key for schedule in schedules])
    return found[0]


def _keep_sizes(schedules: list[Schedule], text: str) -> list[Schedule]:
    low, high = _read_bores(text) if is_span(text) else (0, 0)
    with concerning("sizes", field="sizes"):
        if high:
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
