"""How often, and in which units, a booklet prints a chart."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from nomoengine.findings import concerning
from nomoengine.units.amounts import parse_span
from nomograms.charting.constants import split_by_material
from nomograms.charting.faces import read_formula_unit
from nomograms.charting.sources.library import Source
from nomograms.diagnostics import note
from nomograms.settings.edition import Edition, UnitChoice, is_flow
from nomograms.settings.overrides import Overrides


@dataclass(frozen=True)
class Printing:
    key: str
    source: Source
    edition: Edition
    overrides: Overrides
    is_repeat: bool
    """Whether it differs from the one before only in a constant, and can share its guide."""


def list_printings(
    key: str, source: Source, edition: Edition, overrides: Overrides
) -> list[Printing]:
    """One for each material where roughness counts, and for each stated value of a constant."""
    own = overrides.restrict(source.file.variables, source.file.constants)
    free = {
        name: one for name, one in source.file.constant_entries.items() if name not in own.constants
    }
    editions = (
        split_by_material(edition) if any(one.roughness for one in free.values()) else [edition]
    )
    values = [{name: value} for name, one in free.items() for value in one.booklet_values]
    printings: list[Printing] = []
    for narrowed in editions:
        for number, constants in enumerate(values or [{}]):
            name = f"{key} {len(printings)}" if printings else key
            held = replace(own, constants={**own.constants, **constants})
            printings.append(Printing(name, source, narrowed, held, is_repeat=number > 0))
    return printings


def follow_ranges(edition: Edition, overrides: Overrides, sources: Iterable[Source]) -> Edition:
    """A range in L/s puts every flow in L/s, or the worksheets' sums would be 60 times out."""
    for source in sources:
        for name, entry in source.file.variables.items():
            if name not in overrides.ranges:
                continue
            with concerning(*source.place), concerning("range", name, field="ranges"):
                usual = read_formula_unit(entry, edition)
                unit = parse_span(
                    overrides.ranges[name], edition.gallon, labels=usual.is_label
                ).unit
            if unit is None or unit.dimension != usual.dimension:
                continue
            choice = UnitChoice(unit, is_stated=False)
            if entry.bore and not edition.bore and unit not in edition.list_units("mm", "in"):
                edition = replace(edition, bore=choice)
                note("unit-from-range", name=name, unit=unit.symbol, quantity="bore")
            if (
                is_flow(usual)
                and not edition.flow
                and unit not in edition.list_units("L/min", "gal/min")
            ):
                edition = replace(edition, flow=choice)
                note("unit-from-range", name=name, unit=unit.symbol, quantity="flow")
    return edition
