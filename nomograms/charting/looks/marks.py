"""Named marks on a scale: those of the chart file, and the edition's pipe sizes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import inf

from nomoengine.findings import Refusal, concerning
from nomoengine.formula.expression import MATHEMATICAL, collect_names, evaluate
from nomoengine.formula.parser import parse_expression
from nomoengine.units.amounts import is_span, parse_amount
from nomoengine.units.unit import Unit
from nomograms.charting.looks.classes import list_classes, word_class, write_class
from nomograms.charting.looks.faces import Extent, read_extent
from nomograms.charting.sources.chart_file import MarkEntry, VariableEntry
from nomograms.files.sketches import parse_sketch
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES
from nomograms.pipes.materials import find_fastest_wave, find_materials
from nomograms.pipes.schedule import Pipe, Schedule, name_pipe_briefly
from nomograms.settings.edition import Edition
from nomopages.chart.look import Column, Lane, NamedMark
from nomopages.text.phrase import Joined, Phrase, Words, _


def read_mark(entry: MarkEntry, unit: Unit, edition: Edition) -> NamedMark:
    with concerning("mark", entry.name):
        name, picture = Phrase(entry.name), parse_sketch(entry.sketch)
        if is_span(str(entry.value)):
            low, high = read_extent(str(entry.value), unit, edition)
            return NamedMark(name, low, high, picture=picture, up_to=entry.up_to)
        amount = parse_amount(str(entry.value), edition.gallon, labels=True)
        return NamedMark(name, (amount.unit or unit).to(unit, amount.value), picture=picture)


def place_pipes(
    entry: VariableEntry, unit: Unit, schedule: Schedule, edition: Edition
) -> dict[Pipe, float]:
    """Where each size stands on a bore scale, or on one that marks a function of the bore."""
    if entry.bore:
        return {pipe: edition.parse_unit("mm").to(unit, pipe.id_mm) for pipe in schedule.pipes}
    if entry.pipe_marks is None:
        return {}
    expr = parse_expression(entry.pipe_marks.formula)
    if collect_names(expr) - set(MATHEMATICAL) != {"bore"}:
        raise Refusal("pipe-marks-formula")
    return {
        pipe: float(evaluate(expr, {**MATHEMATICAL, "bore": pipe.id_mm / 1000}))
        for pipe in schedule.pipes
    }


def make_lanes(
    entry: VariableEntry, unit: Unit, ends: Extent, edition: Edition, *, by_class: bool
) -> tuple[Lane, ...]:
    """`by_class` is for a scale from which a pipe is chosen."""

    def lane(title: Words, marks: list[NamedMark]) -> Lane:
        """The marks that are on the scale. A band that runs off it is cut at its end."""
        slack = 1e-9 * (abs(ends[0]) + ends[1] - ends[0])
        shown = []
        for mark in marks:
            low, high = max(mark.ends[0], ends[0]), min(mark.ends[1], ends[1])
            if mark.until is None and low <= high + slack:
                shown.append(mark)
            elif mark.until is not None and low < high - slack:
                shown.append(replace(mark, value=low, until=high))
        return Lane(title, tuple(shown))

    lanes = []
    # A line has two sides, so of three schedules the first two share one.
    groups = edition.schedules[:-1], edition.schedules[-1:]
    series = sum(len(list_classes(one)) for one in edition.schedules)
    if entry.pipe_marks and series > 2:
        groups = edition.schedules[:1], ()  # They are only an aid, and the chart needs the width.
    for group in filter(None, groups):
        title = _title_lane(group, edition)
        if entry.pipe_marks and len(edition.schedules) == 1:
            title = Phrase(entry.pipe_marks.name)
        is_narrow = by_class or bool(entry.pipe_marks and len(edition.schedules) > 1)
        marks = [
            NamedMark(
                pipe.name, value, label=_label_pipe(schedule, pipe, len(group) > 1, is_narrow)
            )
            for schedule in group
            for pipe, value in place_pipes(entry, unit, schedule, edition).items()
        ]
        shown = lane(title, marks)
        lanes.append(_show_classes(shown, group, unit, edition) if by_class else shown)
    named = [read_mark(mark, unit, edition) for mark in entry.marks]
    own = lane("", named + (_mark_wave_speeds(unit, edition) if entry.wave_speed else []))
    lanes = [lane for lane in lanes if lane.marks]
    if own.marks and len(lanes) == 2:
        return lanes[0], replace(lanes[1], marks=lanes[1].marks + own.marks)
    return (*lanes, own) if own.marks else tuple(lanes)


def _title_lane(group: Sequence[Schedule], edition: Edition) -> Words:
    """Among several materials it names its own, which a class such as PN25 does not tell."""
    is_mixed = len({one.material for one in edition.schedules}) > 1
    materials = dict.fromkeys(
        one.material.name
        for one in group
        if is_mixed and one.material and one.key not in BUILT_IN_SCHEDULES
        if not find_materials(one.short)
    )
    if len(group) > 1:
        return Joined(tuple(materials), ", ") if materials else ""
    short = group[0].short.replace(" ", "\u00a0")
    series = Joined(tuple(filter(None, (_("Pipe"), short))))
    return Joined((series, *materials), ", ") if materials else series


def _show_classes(lane: Lane, group: Sequence[Schedule], unit: Unit, edition: Edition) -> Lane:
    """A lane of one class tells it in its title. One of several has a column for each."""
    classes = [one for schedule in group for one in list_classes(schedule)]
    heads = {one.head for one in classes if one.head}
    if len(heads) < 2:
        if not all(one.head for one in classes):
            return lane
        held = _("Class {head}", head=word_class(heads.pop(), edition))
        return replace(lane, title=Joined(tuple(filter(None, (lane.title, held))), ". "))
    units, millimetre = edition.list_units("m", "ft"), edition.parse_unit("mm")
    columns = tuple(
        Column(
            tuple(write_class(one.head, edition) if one.head else "?" * len(units)),
            frozenset(millimetre.to(unit, pipe.id_mm) for pipe in one.pipes),
        )
        for one in sorted(classes, key=lambda one: one.head or inf)
    )
    captions = tuple(Joined((_("Class"), f"({one.symbol})")) for one in units)
    return replace(lane, columns=columns, captions=captions)


def _label_pipe(schedule: Schedule, pipe: Pipe, is_shared: bool, is_narrow: bool) -> Words:
    """Beside a scale in millimetres, "32 mm" alone would pass for a bore."""
    name = name_pipe_briefly(schedule, pipe) if is_shared else pipe.name
    if is_narrow and not is_shared:  # The lane's title names the series.
        name = " ".join(word for word in name.split() if word != schedule.short) or name
    is_bare = re.fullmatch(r"[\d\s.,/¼½¾⅜-]+(mm|cm|in|[\"″])?", name, re.IGNORECASE)
    return _("{size} pipe", size=name) if is_bare else name


def _mark_wave_speeds(unit: Unit, edition: Edition) -> list[NamedMark]:
    return [
        NamedMark(schedule.title, edition.parse_unit("m/s").to(unit, speed))
        for schedule in edition.schedules
        if (speed := find_fastest_wave(schedule))
    ]
