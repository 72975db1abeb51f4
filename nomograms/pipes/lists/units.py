"""The unit of a column of lengths whose header and cells state none."""

import re
from collections.abc import Mapping
from dataclasses import replace
from math import isclose
from statistics import median

from nomoengine.findings import Finding, Refusal
from nomograms.files.numbers import is_number
from nomograms.pipes.built_in import load_built_in_schedule
from nomograms.pipes.headers import LENGTH_UNITS, MEASURES, Column, find_units, simplify_header
from nomograms.pipes.lists.cells import read_measure
from nomograms.pipes.lists.columns import Layout, list_shares, list_sizes
from nomograms.pipes.lists.tables import Table
from nomograms.pipes.size_names import INCHES_OF_DN, find_nominal_mm

_SHARES_GUESSED = {"wall": (0.01, 0.34), "bore": (0.45, 1.1)}
"""A measure outside these shares of the diameter is in some other unit."""


def choose_units(
    table: Table, layout: Layout, chosen: str | None, findings: list[Finding]
) -> dict[str, str]:
    """For each length. `findings` receives a warning of any guess."""
    lengths: dict[str, Column] = {
        role: layout.columns[role] for role in ("od", "bore", "wall") if role in layout.columns
    }
    units = {
        role: column.unit if column.unit in LENGTH_UNITS else chosen or ""
        for role, column in lengths.items()
    }
    for role, column in lengths.items():
        numbers = [
            number
            for cell in table.sample(column)
            if (number := read_measure(cell, None)) and number[0]
        ]
        if units[role] or all(unit for _, unit in numbers):
            continue
        in_cells = {unit for _, text in numbers for unit in find_units(text)}
        guesses = (
            []
            if column.unit or len(in_cells) > 1
            else [*in_cells] or [_guess_unit(table, layout, lengths, findings) or ""]
        )
        if role != "od" and units.get("od") and (role == "bore" or "bore" not in lengths):
            outside, (least, most) = replace(lengths["od"], unit=units["od"]), _SHARES_GUESSED[role]
            guesses += [other.unit for other in table.columns if guesses and other.role in MEASURES]
            guesses = [
                unit
                for unit in filter(None, guesses)
                if least
                < median(list_shares(table, replace(column, unit=unit), outside) or [0])
                < most
            ]
        if not guesses or guesses[0] not in LENGTH_UNITS:
            raise Refusal("unit-in-doubt", field="pipe_unit", header=column.header)
        units[role] = guesses[0]
    return units


def _guess_unit(
    table: Table, layout: Layout, lengths: Mapping[str, Column], findings: list[Finding]
) -> str | None:
    """That of the other lengths, or of a remark, or the one in which the sizes fit their names."""
    remarked = {
        unit
        for remark in table.remarks
        if re.search(r"dimension|unit|medida|cotes|size|values|all ", remark.lower())
        for unit in find_units(remark)
    }
    stated = {column.unit for column in lengths.values() if column.unit} or remarked & {
        "mm",
        "cm",
        "in",
    }
    if len(stated) == 1:
        return stated.pop()
    found = fit_unit_to_names(table, next(iter(lengths.values())), layout.columns.get("name"))
    findings += [Finding("unit-guessed", field="pipe_unit", unit=found)] if found else []
    return found


def fit_unit_to_names(table: Table, diameter: Column, names: Column | None) -> str | None:
    """The one unit in which the diameters fit the sizes' names, or could be pipes'."""
    sizes = list_sizes(table, replace(diameter, unit=""))
    nominal = (
        [find_nominal_mm(complete_name(name, names)) for name in table.sample(names)]
        if names
        else []
    )
    if names and not any(nominal) and _are_bare_inches(table, names, sizes):
        nominal = [25.4 * size for size in list_sizes(table, names)]
    if ratios := [
        size / named for size, named in zip(sizes, nominal, strict=False) if size and named
    ]:
        return next(
            (unit for unit, mm in LENGTH_UNITS.items() if 0.68 < median(ratios) * mm < 1.65), None
        )
    sizes = list(filter(None, sizes))
    if diameter.role == "od" and _are_iron_pipe_inches(sizes):
        return "in"
    return "mm" if sizes and min(sizes) >= 10 and max(sizes) >= 25 else None


def _are_bare_inches(table: Table, names: Column, diameters: list[float]) -> bool:
    """Whether sizes with no unit are the trade's inches. Metric pipe is named by its outside."""
    sizes = list_sizes(table, names)
    is_standard = set(sizes) <= set(INCHES_OF_DN.values()) and min(sizes) < min(INCHES_OF_DN)
    return names.role == "nominal" and is_standard and sizes != diameters


def _are_iron_pipe_inches(diameters: list[float]) -> bool:
    """Whether outside diameters are those of iron pipe sizes, as 1.315 and 2.375 are."""
    standard = [(pipe.od_mm or 0) / 25.4 for pipe in load_built_in_schedule("steel-sch40").pipes]
    return len(set(diameters)) > 1 and all(
        any(isclose(own, one, rel_tol=0.002) for one in standard) for own in diameters
    )


def complete_name(name: str, column: Column) -> str:
    """A bare number takes the unit that its header gives."""
    if not (name[-1:].isdigit() and is_number(name)):
        return str(name)
    if column.unit in ("mm", "in"):
        return f"{name} {column.unit}"
    return f"DN{name}" if simplify_header(column.header) == "dn" and name.isdigit() else str(name)
