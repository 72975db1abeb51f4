"""A chart's constants, with the values that this edition gives them."""

from collections import defaultdict
from dataclasses import dataclass, replace

from nomoengine.findings import concerning
from nomoengine.units.amounts import parse_amount, parse_range_unit
from nomoengine.units.numerals import shorten_digits, write_plain, write_rounded
from nomoengine.units.reading import parse_unit
from nomoengine.units.unit import NUMBER, Unit
from nomograms.charting.formulas.bare_numbers import spell_out_bounds
from nomograms.charting.formulas.bounds import refuse_impossible
from nomograms.charting.looks.faces import match_unit, read_formula_unit
from nomograms.charting.sources.chart_file import ChartFile, ConstantEntry, VariableEntry
from nomograms.diagnostics import note, warn
from nomograms.pipes.materials import STEEL, parse_material
from nomograms.pipes.schedule import Material, Schedule
from nomograms.settings.edition import Edition
from nomopages.text.notation import to_symbol
from nomopages.text.phrase import Joined, Phrase, Words
from nomopages.text.quantities import quantity


@dataclass(frozen=True)
class Constant:
    """`value` is in `unit`, the formula's. `shown` is as the page prints it."""

    name: Words
    symbol: str
    value: float
    unit: Unit
    shown: Words
    typed: str
    """Its value and unit, as a chart file would hold them."""


def hold_variable(entry: VariableEntry, edition: Edition) -> ConstantEntry:
    """A variable as a constant that awaits its value, in the unit that its scale would print."""
    text = entry.english if edition.units == "english" and entry.english else entry.range
    usual = parse_range_unit(text, edition.gallon)
    unit = read_formula_unit(entry, edition)
    printed = edition.choose_unit(unit if usual == NUMBER else usual, is_bore=entry.bore)
    return ConstantEntry(
        value=f"1 {printed.symbol}",
        name=entry.name,
        symbol=entry.symbol,
        unit=unit.symbol,
        bounds=entry.bounds,
    )


def read_constant(
    key: str, entry: ConstantEntry, edition: Edition, setting: str | float | None
) -> Constant:
    usual = parse_amount(str(entry.value), edition.gallon, labels=True)
    own_unit = usual.unit or NUMBER
    unit = own_unit if entry.unit is None else parse_unit(entry.unit, edition.gallon, labels=True)
    text = entry.english if edition.units == "english" and entry.english else entry.value
    # A bare number is in the unit that the page prints for this constant.
    printed = parse_amount(str(text), edition.gallon, labels=True).unit or own_unit
    printed = unit if printed == NUMBER and unit.dimension else printed
    remark = None
    if setting is not None:
        text = setting
    elif entry.roughness:
        text, remark = _choose_roughness(edition, text, entry)
    amount = parse_amount(str(text), edition.gallon, labels=own_unit.is_label)
    given = match_unit(amount.unit, unit, key) if amount.unit else printed
    value = given.to(unit, amount.value)
    if setting is not None and amount.unit is None and printed.dimension:
        note("bare-constant", field="constants", name=key, unit=printed.symbol)
    with concerning(field="constants"):
        bounds = spell_out_bounds(entry.bounds, own_unit.symbol)
        refuse_impossible(key, value, bounds, unit, edition.gallon, shown=given)
    shown = quantity(shorten_digits(write_rounded(amount.value, 6)), given)
    return Constant(
        Phrase(entry.name) if entry.name else "",
        entry.symbol or to_symbol(key),
        value,
        unit,
        Joined((shown, " (", remark, ")"), "") if remark else shown,
        f"{shorten_digits(write_plain(amount.value))} {given.symbol}".strip(),
    )


def split_by_material(edition: Edition) -> list[Edition]:
    """One edition for each roughness among its pipes, with those pipes alone."""
    groups: defaultdict[float | None, list[Schedule]] = defaultdict(list)
    for schedule in edition.schedules:
        groups[schedule.material.roughness_mm if schedule.material else None].append(schedule)
    return [replace(edition, schedules=tuple(group)) for group in groups.values()]


def drop_unsuited_pipes(file: ChartFile, edition: Edition) -> Edition:
    """The edition without the default pipes, if the file is for another material than theirs."""
    if edition.pipes_chosen or find_roughest(edition) != STEEL:
        return edition
    for entry in file.constant_entries.values():
        if (material := _read_material(entry)) and material != STEEL:
            note("pipes-unmarked", field="pipes", material=material.name)
            return replace(edition, schedules=())
    return edition


def find_roughest(edition: Edition) -> Material | None:
    """The roughest material among an edition's pipes, so that no pipe is chosen too small."""
    known = (schedule.material for schedule in edition.schedules if schedule.material)
    return max(known, key=lambda material: (material.roughness_mm, material.key), default=None)


def _read_material(entry: ConstantEntry) -> Material | None:
    is_named = entry.roughness and isinstance(entry.roughness, str)
    return parse_material(str(entry.roughness)) if is_named else None


def _choose_roughness(
    edition: Edition, usual: str | float, entry: ConstantEntry
) -> tuple[str | float, Words | None]:
    materials = {schedule.material for schedule in edition.schedules}
    known = [material for material in materials if material]
    if None in materials:
        warn("material-unstated", field="material", roughness=usual)
    roughest = find_roughest(edition) if materials else _read_material(entry)
    if roughest is None:
        return usual, None
    if len({material.roughness_mm for material in known}) > 1:
        warn("materials-differ", field="pipes", rougher=roughest.name.text)
    return f"{roughest.roughness_mm} mm", roughest.name
