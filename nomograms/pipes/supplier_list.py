"""A supplier's list, as it comes, as schedules of pipes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from nomoengine.findings import Finding, Refusal, concerning, shorten, unknown
from nomograms.files.input_file import InputFile
from nomograms.files.spreadsheet import read_tabs
from nomograms.pipes.headers import SERIES, simplify_header
from nomograms.pipes.list_columns import choose_layouts
from nomograms.pipes.list_rows import Listed, ListFindings, RowReader
from nomograms.pipes.list_tables import find_tables, report_no_table
from nomograms.pipes.materials import find_materials
from nomograms.pipes.options import ListOptions
from nomograms.pipes.schedule import Material, Pipe, Schedule


def read_list(file: InputFile, options: ListOptions) -> tuple[tuple[Schedule, ...], ListFindings]:
    chosen = {simplify_header(header): role for role, header in options.columns}
    tabs, findings = read_tabs(file), ListFindings()
    tables = [(tab, table) for tab in tabs for table in find_tables(tab, chosen)]
    if not tables:
        raise report_no_table(file.name, tabs)
    listed: list[tuple[Listed, str]] = []
    refusals = []
    with concerning("file", file.name):
        if unused := set(chosen.values()) - {
            column.role for _, table in tables for column in table.columns
        }:
            header = next(header for role, header in options.columns if role in unused)
            raise unknown(
                "column",
                header,
                [column.header for column in tables[0][1].columns if column.header],
            )
        for tab, table in tables:
            sections = len({other.section for own, other in tables if own is tab}) > 1
            sheets = len({own.name for own, _ in tables}) > 1
            label = " ".join(filter(None, (tab.name * sheets, table.section * sections)))
            context = " ".join(
                (table.section if sections else " ".join(table.remarks[:6]), tab.name)
            )
            try:
                for layout in choose_layouts(table, set(chosen.values())):
                    for row in RowReader(
                        table, layout, options.unit, tab.split_by_commas, findings
                    ).read_pipes():
                        listed.append(
                            (
                                replace(row, series=f"{label} {row.series}".strip())
                                if label
                                else row,
                                context,
                            )
                        )
            except Refusal as refusal:
                if not sheets:
                    raise
                refusals.append(Finding("sheet-unread", sheet=tab.name, reason=refusal.finding))
        findings.warnings += refusals
        schedules = tuple(_group_schedules(listed, file.path, findings))
        if findings.faults:
            raise Refusal("faulty-rows", faults=dict.fromkeys(findings.faults))
        if not schedules:
            raise Refusal(refusals[0]) if refusals else Refusal("no-pipe-rows")
    return schedules, findings


def _group_schedules(
    listed: list[tuple[Listed, str]], path: Path, findings: ListFindings
) -> Iterator[Schedule]:
    mixed = len({row.material for row, _ in listed}) > 1
    groups: defaultdict[str, list[Listed]] = defaultdict(list)
    contexts = {}
    for row, context in listed:
        label = f"{row.material * mixed} {row.series}".strip()
        groups[label].append(row)
        contexts[label] = context
    for label, members in groups.items():
        for own, group in _part_by_class(members).items():
            key = f"{label} {own}".strip() or path.stem
            names = " ".join(row.pipe.name for row in group[:20])
            material = _guess_material(group[0].material, key, names, contexts[label], path.stem)
            series = SERIES.search(key)
            short = key if len(key) <= 12 else series[0] if series else shorten(key, 12)
            yield Schedule(
                key, shorten(key), short, material, _drop_repeats(group, findings), path.name
            )


def _part_by_class(members: list[Listed]) -> dict[str, list[Listed]]:
    """Where names repeat, the SDR or else the pressure class parts the rows into schedules."""
    if len({row.pipe.name for row in members}) < len({row.pipe for row in members}):
        for which in (0, 1):
            if all(row.classes[which] for row in members):
                parted: defaultdict[str, list[Listed]] = defaultdict(list)
                for row in members:
                    parted[row.classes[which]].append(row)
                if len(parted) > 1:
                    return parted
    return {"": members}


def _drop_repeats(group: list[Listed], findings: ListFindings) -> tuple[Pipe, ...]:
    first: dict[str, Listed] = {}
    for row in group:
        other = first.setdefault(row.pipe.name, row)
        if abs(other.pipe.id_mm - row.pipe.id_mm) > 0.005:
            findings.faults.append(
                Finding(
                    "two-bores",
                    first=other.row,
                    second=row.row,
                    name=row.pipe.name,
                    bores=(other.pipe.id_mm, row.pipe.id_mm),
                )
            )
    return tuple(
        sorted((row.pipe for row in first.values()), key=lambda pipe: (pipe.id_mm, pipe.name))
    )


def _guess_material(*clues: str) -> Material | None:
    """The first clue that names any material decides, and only if it names just one."""
    found = next(filter(None, map(find_materials, clues)), set())
    return found.pop() if len(found) == 1 else None
