"""A supplier's list, as it comes, as schedules of pipes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from nomoengine.errors import InputError, concerning, shorten, unknown
from nomograms.files.spreadsheet import read_tabs
from nomograms.pipes.headers import LENGTH_UNITS, ROLES, SERIES, find_units, simplify_header
from nomograms.pipes.list_columns import choose_layouts
from nomograms.pipes.list_rows import Findings, Listed, RowReader
from nomograms.pipes.list_tables import find_tables, no_table
from nomograms.pipes.materials import find_materials
from nomograms.pipes.options import ListOptions
from nomograms.pipes.schedule import Material, Pipe, Schedule

_MOST_FAULTS_SHOWN = 8


def read_list(path: str, options: ListOptions) -> tuple[tuple[Schedule, ...], Findings]:
    chosen, unit = _chosen_columns(options), _chosen_unit(options)
    grids, findings = read_tabs(path), Findings()
    tables = [(grid, table) for grid in grids for table in find_tables(grid, chosen)]
    if not tables:
        raise no_table(path, grids)
    listed: list[tuple[Listed, str]] = []
    refusals = []
    with concerning(f"'{path}'"):
        if unused := set(chosen.values()) - {
            one.role for _, table in tables for one in table.columns
        }:
            header = next(
                text.partition("=")[2]
                for text in options.columns
                if text.partition("=")[0].strip().lower() in unused
            )
            raise unknown(
                "column", header, [one.header for one in tables[0][1].columns if one.header]
            )
        for grid, table in tables:
            sections = len({one.section for own, one in tables if own is grid}) > 1
            sheets = len({own.name for own, _ in tables}) > 1
            label = " ".join(filter(None, (grid.name * sheets, table.section * sections)))
            context = " ".join(
                (table.section if sections else " ".join(table.remarks[:6]), grid.name)
            )
            try:
                for layout in choose_layouts(table, set(chosen.values())):
                    for one in RowReader(
                        table, layout, unit, grid.split_by_commas, findings
                    ).pipes():
                        listed.append(
                            (
                                replace(one, series=f"{label} {one.series}".strip())
                                if label
                                else one,
                                context,
                            )
                        )
            except InputError as refusal:
                if not sheets:
                    raise
                refusals.append(f"Sheet '{grid.name}' was not read. {refusal}")
        findings.warnings += refusals
        schedules = tuple(_group_schedules(listed, Path(path), findings))
        if findings.faults:
            faults = list(dict.fromkeys(findings.faults))
            more = len(faults) - _MOST_FAULTS_SHOWN
            shown = "\n  ".join(
                [*faults[:_MOST_FAULTS_SHOWN], *([f"and {more} more"] if more > 0 else [])]
            )
            raise InputError(f"correct or remove these rows.\n  {shown}")
        if not schedules:
            raise InputError(refusals[0] if refusals else "no row holds a pipe. Check the list.")
    return schedules, findings


def _chosen_columns(options: ListOptions) -> dict[str, str]:
    chosen = {}
    for text in options.columns:
        role, _, header = (part.strip() for part in text.partition("="))
        if not header:
            raise InputError(
                f"Cannot read --pipe-column '{shorten(text)}'. Write it like bore=HEADER."
            )
        if role.lower() not in ROLES:
            raise unknown("--pipe-column role", role, ROLES)
        chosen[simplify_header(header)] = role.lower()
    return chosen


def _chosen_unit(options: ListOptions) -> str | None:
    units = find_units(options.unit or "")
    if options.unit and (len(units) != 1 or units[0] not in LENGTH_UNITS):
        raise unknown("--pipe-unit", options.unit, LENGTH_UNITS)
    return units[0] if units else None


def _group_schedules(
    listed: list[tuple[Listed, str]], path: Path, findings: Findings
) -> Iterator[Schedule]:
    mixed = len({one.material for one, _ in listed}) > 1
    groups: defaultdict[str, list[Listed]] = defaultdict(list)
    contexts = {}
    for one, context in listed:
        label = f"{one.material * mixed} {one.series}".strip()
        groups[label].append(one)
        contexts[label] = context
    for label, members in groups.items():
        for own, group in _part_by_class(members).items():
            key = f"{label} {own}".strip() or path.stem
            names = " ".join(one.pipe.name for one in group[:20])
            material = _guess_material(group[0].material, key, names, contexts[label], path.stem)
            series = SERIES.search(key)
            short = key if len(key) <= 12 else series[0] if series else shorten(key, 12)
            yield Schedule(
                key, shorten(key), short, material, _drop_repeats(group, findings), path.name
            )


def _part_by_class(members: list[Listed]) -> dict[str, list[Listed]]:
    """Where names repeat, the SDR or else the pressure class parts the rows into schedules."""
    if len({one.pipe.name for one in members}) < len({one.pipe for one in members}):
        for which in (0, 1):
            if all(one.classes[which] for one in members):
                parted: defaultdict[str, list[Listed]] = defaultdict(list)
                for one in members:
                    parted[one.classes[which]].append(one)
                if len(parted) > 1:
                    return parted
    return {"": members}


def _drop_repeats(group: list[Listed], findings: Findings) -> tuple[Pipe, ...]:
    first: dict[str, Listed] = {}
    for one in group:
        other = first.setdefault(one.pipe.name, one)
        if abs(other.pipe.id_mm - one.pipe.id_mm) > 0.005:
            findings.faults.append(
                f"row {other.row} and row {one.row}: '{one.pipe.name}' has two bores, "
                f"{other.pipe.id_mm:g} and {one.pipe.id_mm:g} mm"
            )
    return tuple(
        sorted((one.pipe for one in first.values()), key=lambda pipe: (pipe.id_mm, pipe.name))
    )


def _guess_material(*clues: str) -> Material | None:
    """The first clue that names any material decides, and only if it names just one."""
    found = next(filter(None, map(find_materials, clues)), set())
    return found.pop() if len(found) == 1 else None
