"""How often, and in which units, a booklet prints a chart."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from nomoengine.findings import concerning
from nomoengine.scales.ticks import round_outwards
from nomoengine.units.amounts import Span, parse_range_unit, parse_span
from nomoengine.units.unit import Unit
from nomograms.charting.looks.faces import read_formula_unit, write_range
from nomograms.diagnostics import note
from nomograms.resolving.citations import follow_rules
from nomograms.resolving.classes import list_classes
from nomograms.resolving.roughness import split_by_material
from nomograms.settings.edition import Edition, is_flow
from nomograms.settings.overrides import Overrides
from nomograms.sources.library import Source
from nomopages.chart.look import Face
from nomopages.layout.sheet import Sheet
from nomopages.text.phrase import Joined, Words


@dataclass(frozen=True)
class Printing:
    key: str
    source: Source
    edition: Edition
    overrides: Overrides
    is_repeat: bool
    """Whether it differs from the one before only in a constant, and can share its guide."""
    material: Words = ""
    """That of its pipes, if other printings are for other materials."""


def list_printings(
    key: str, source: Source, edition: Edition, overrides: Overrides, sheet: Sheet
) -> list[Printing]:
    """One for each stated value of a constant, and for each material that needs its own page."""
    source = replace(source, file=follow_rules(source.file, edition, overrides))
    own = overrides.restrict(source.file.variables, source.file.constants)
    free = {
        name: one for name, one in source.file.constant_entries.items() if name not in own.constants
    }
    is_split = any(one.roughness for one in free.values()) or _is_too_wide(source, edition, sheet)
    editions = split_by_material(edition) if is_split else [edition]
    values = [{name: value} for name, one in free.items() for value in one.booklet_values]
    printings: list[Printing] = []
    for narrowed in editions:
        for number, constants in enumerate(values or [{}]):
            name = f"{key} {len(printings)}" if printings else key
            held = replace(own, constants={**own.constants, **constants})
            material = _name_materials(narrowed) if len(editions) > 1 else ""
            printings.append(Printing(name, source, narrowed, held, number > 0, material))
    return printings


def _is_too_wide(source: Source, edition: Edition, sheet: Sheet) -> bool:
    """Whether columns of classes would leave no room for another material's pipes."""
    answer = source.file.variables.get(str(source.file.answer))
    has_columns = any(len(list_classes(schedule)) > 1 for schedule in edition.schedules)
    is_narrow = sheet.is_small or edition.units == "both"
    return bool(answer and answer.bore) and has_columns and is_narrow


def _name_materials(edition: Edition) -> Words:
    names = (one.material.name if one.material else one.title for one in edition.schedules)
    return Joined(tuple(dict.fromkeys(names)), ", ")


def follow_ranges(edition: Edition, overrides: Overrides, sources: Iterable[Source]) -> Edition:
    """A range in L/s puts every flow in L/s, or the worksheets' sums would be 60 times out."""
    for source in sources:
        own = overrides.select_chart(source.key)
        for name, usual, _span, unit in _list_ranges(source, edition, own):
            is_bore = source.file.variables[name].bore
            if is_bore and not edition.bore and unit not in edition.list_units("mm", "in"):
                edition = replace(edition, bore=unit)
                note("unit-from-range", name=name, unit=unit.symbol, quantity="bore")
            flows = edition.list_units("L/min", "gal/min")
            if is_flow(usual) and not edition.flow and unit not in flows:
                edition = replace(edition, flow=unit)
                note("unit-from-range", name=name, unit=unit.symbol, quantity="flow")
    return edition


def keep_usual_units(source: Source, edition: Edition, overrides: Overrides) -> Overrides:
    """Worksheets give their answers in a built-in scale's own unit, so its range is converted."""
    ranges = dict(overrides.ranges)
    for name, usual, span, unit in _list_ranges(source, edition, overrides):
        entry = source.file.variables[name]
        if entry.bore or is_flow(usual):
            continue
        texts = (
            entry.english or entry.range if one == "english" else entry.range
            for one in edition.systems
        )
        printed = [parse_range_unit(text, edition.gallon) for text in texts]
        if not any(map(unit.has_the_size_of, printed)):
            low, high = round_outwards(
                unit.to(printed[0], span.low), unit.to(printed[0], span.high)
            )
            ranges[name] = write_range(Face(printed[0], low, high))
            note("range-converted", name=name, range=ranges[name])
    return replace(overrides, ranges=ranges)


def _list_ranges(
    source: Source, edition: Edition, overrides: Overrides
) -> Iterator[tuple[str, Unit, Span, Unit]]:
    """Each --range that has a unit of the right kind, after its name and the formula's unit."""
    for name, entry in source.file.variables.items():
        if name in overrides.ranges:
            with concerning(*source.place), concerning("range", name, field="ranges"):
                usual = read_formula_unit(entry, edition)
                span = parse_span(overrides.ranges[name], edition.gallon, labels=usual.is_label)
            if span.unit and span.unit.dimension == usual.dimension:
                yield name, usual, span, span.unit
