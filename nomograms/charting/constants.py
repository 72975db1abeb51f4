"""A chart's constants, with the values that this edition gives them."""

from collections import defaultdict
from dataclasses import dataclass, replace

from nomoengine.findings import Refusal
from nomoengine.units.amounts import Amount, parse_amount
from nomoengine.units.numerals import shorten_digits, write_rounded
from nomoengine.units.reading import parse_unit
from nomoengine.units.unit import NUMBER, Unit
from nomograms.charting.looks.faces import match_unit
from nomograms.charting.sources.chart_file import ConstantEntry
from nomograms.diagnostics import warn
from nomograms.pipes.schedule import Schedule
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


def read_constant(
    key: str, entry: ConstantEntry, edition: Edition, setting: str | float | None
) -> Constant:
    usual = parse_amount(str(entry.value), edition.gallon, labels=True)
    own_unit = usual.unit or NUMBER
    unit = own_unit if entry.unit is None else parse_unit(entry.unit, edition.gallon, labels=True)
    text = entry.english if edition.units == "english" and entry.english else entry.value
    remark = None
    if setting is not None:
        text = setting
    elif entry.roughness:
        text, remark = _choose_roughness(edition, text)
    amount = parse_amount(str(text), edition.gallon, labels=own_unit.is_label)
    if amount.unit is None and usual.unit is None and unit.dimension:
        amount = Amount(amount.value, unit)
    if amount.unit is None and usual.unit is not None:
        raise Refusal("constant-needs-unit", field="constants", name=key, usual=entry.value)
    value = (match_unit(amount.unit, unit) if amount.unit else NUMBER).to(unit, amount.value)
    if (
        setting is not None
        and usual.value > 0
        and entry.name
        and value <= 0
        and not (entry.roughness and value == 0)
    ):
        raise Refusal("constant-not-positive", field="constants", name=key, usual=entry.value)
    shown = quantity(shorten_digits(write_rounded(amount.value, 6)), amount.unit or NUMBER)
    return Constant(
        Phrase(entry.name) if entry.name else "",
        entry.symbol or to_symbol(key),
        value,
        unit,
        Joined((shown, " (", remark, ")"), "") if remark else shown,
    )


def split_by_material(edition: Edition) -> list[Edition]:
    """One edition for each roughness among its pipes, with those pipes alone."""
    groups: defaultdict[float | None, list[Schedule]] = defaultdict(list)
    for schedule in edition.schedules:
        groups[schedule.material.roughness_mm if schedule.material else None].append(schedule)
    return [replace(edition, schedules=tuple(group)) for group in groups.values()]


def _choose_roughness(edition: Edition, usual: str | float) -> tuple[str | float, Words | None]:
    """Of two materials the rougher, so that no pipe is chosen too small."""
    materials = {schedule.material for schedule in edition.schedules}
    known = [material for material in materials if material]
    if None in materials:
        warn("material-unstated", field="material", roughness=usual)
    if not known:
        return usual, None
    roughest = max(known, key=lambda material: (material.roughness_mm, material.key))
    if len({material.roughness_mm for material in known}) > 1:
        warn("materials-differ", field="pipes", rougher=roughest.name.text)
    return f"{roughest.roughness_mm} mm", roughest.name
