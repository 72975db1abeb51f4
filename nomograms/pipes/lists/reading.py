"""A supplier's list, as it comes, as schedules of pipes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from nomoengine.findings import Finding, Refusal, concerning, unknown
from nomograms.files.decimal_sign import settle_decimal_signs
from nomograms.files.input_file import InputFile
from nomograms.files.tab import Tab
from nomograms.pipes.headers import simplify_header
from nomograms.pipes.lists.columns import choose_layouts, report_no_bore
from nomograms.pipes.lists.grouping import group_schedules
from nomograms.pipes.lists.rows import Listed, ListFindings, RowReader
from nomograms.pipes.lists.tables import Table, find_tables, make_plain_tables
from nomograms.pipes.lists.trade_names import names_a_fitting
from nomograms.pipes.options import ListOptions
from nomograms.pipes.schedule import BadRow, Schedule


def read_list(
    tabs: Sequence[Tab], file: InputFile, options: ListOptions
) -> tuple[tuple[Schedule, ...], ListFindings]:
    """Its bad rows are among the pipes."""
    findings = ListFindings()
    tables = list_tables(tabs, options, findings)
    if not tables:
        first = next((tab.rows[0][1] for tab in tabs if not tab.is_hidden), None)
        raise (
            Refusal("no-pipe-table", field="pipe_columns", file=file.name, first_row=first)
            if first
            else Refusal("list-empty", file=file.name)
        )
    listed: list[tuple[Listed, str]] = []
    refusals = []
    has_sheets = len({tab.name for tab, _ in tables}) > 1
    with concerning("file", file.name):
        _refuse_unknown_columns([table for _, table in tables], options)
        prepared = []
        for tab, table in tables:
            try:
                prepared.append((tab, table, _make_readers(tab, table, options, findings)))
            except Refusal as refusal:
                refusals.append((tab, table, refusal.finding))
        _settle_signs([one for *_, readers in prepared for one in readers], tabs[0], options)
        for tab, table, readers in prepared:
            has_sections = len({other.section for own, other in tables if own is tab}) > 1
            label = " ".join(filter(None, (tab.name * has_sheets, table.section * has_sections)))
            context = f"{table.section if has_sections else ' '.join(table.remarks[:6])} {tab.name}"
            try:
                rows = _read_table(table, readers, findings)
            except Refusal as refusal:
                refusals.append((tab, table, refusal.finding))
                continue
            listed += [
                (replace(row, series=f"{label} {row.series}".strip()) if label else row, context)
                for row in rows
            ]
        if not listed:
            raise Refusal(refusals[0][2]) if refusals else Refusal("no-pipe-rows")
    findings.warnings += [
        Finding("table-unread", sheet=tab.name * has_sheets, row=table.rows[0][0], reason=reason)
        for tab, table, reason in refusals
    ]
    return tuple(group_schedules(listed, file.path, findings.notes)), findings


def list_tables(
    tabs: Sequence[Tab], options: ListOptions, findings: ListFindings
) -> list[tuple[Tab, Table]]:
    chosen = {simplify_header(header): role for role, header in options.columns}
    tables: list[tuple[Tab, Table]] = []
    for tab in tabs:
        if tab.is_hidden:
            findings.warnings.append(Finding("sheet-hidden", sheet=tab.name))
            continue
        found, left_out = find_tables(tab, chosen)
        found = found or make_plain_tables(tab, chosen)
        # The reaches of a network have diameters too.
        kept = [
            table for table in found if all(column.role != "link" for column in table.columns)
        ] or found
        kept = [table for table in kept if not _is_of_fittings(table, tab)]
        left_out += [
            number
            for table in found
            if all(table is not other for other in kept)
            for number, _ in table.rows
        ]
        if left_out:
            findings.warnings.append(Finding("rows-outside-table", rows=sorted(left_out)))
        if not found:
            findings.notes.append(Finding("sheet-without-pipes", sheet=tab.name))
        tables += [(tab, table) for table in kept]
    return tables


def _is_of_fittings(table: Table, tab: Tab) -> bool:
    title = table.section or tab.name
    return names_a_fitting(title) and not re.search(r"(?i)pipes?\b(?! fit)|tub[eo]|tuyau", title)


def _refuse_unknown_columns(tables: Sequence[Table], options: ListOptions) -> None:
    roles = {column.role for table in tables for column in table.columns}
    for role, header in options.columns:
        if role not in roles:
            raise unknown(
                "column", header, [column.header for column in tables[0].columns if column.header]
            )


def _make_readers(
    tab: Tab, table: Table, options: ListOptions, findings: ListFindings
) -> list[RowReader]:
    """A reader for each of the schedules that stand side by side in a table."""
    layouts = choose_layouts(table, {role for role, _ in options.columns}, findings.warnings)
    return [RowReader(tab, table, layout, options.unit, findings) for layout in layouts]


def _settle_signs(readers: Sequence[RowReader], tab: Tab, options: ListOptions) -> None:
    columns = [
        (reader, role, column)
        for reader in readers
        for role, column in reader.list_number_columns().items()
    ]
    signs = settle_decimal_signs([column for *_, column in columns], tab.delimiter, options.decimal)
    for (reader, role, _), sign in zip(columns, signs, strict=True):
        reader.signs[role] = sign


def _read_table(table: Table, readers: Sequence[RowReader], findings: ListFindings) -> list[Listed]:
    layouts = [reader.layout for reader in readers]
    rows = [row for reader in readers for row in reader.read_pipes()]
    if any(layout.is_by_name for layout in layouts) and all(
        isinstance(row.pipe, BadRow) for row in rows
    ):
        raise report_no_bore(table.columns)
    read = {column.place for layout in layouts for column in layout.columns.values()}
    if unread := [
        column.header for column in table.columns if column.header and column.place not in read
    ]:
        findings.notes.append(Finding("columns-unread", headers=unread))
    return rows
