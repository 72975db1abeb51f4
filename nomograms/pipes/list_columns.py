"""Choosing which columns of a table to read. Where there is real doubt, it refuses."""

from dataclasses import dataclass, replace
from statistics import median

from nomoengine.findings import Refusal
from nomograms.files.numbers import is_number, read_number
from nomograms.pipes.headers import MEASURES, Column, find_role, simplify_header
from nomograms.pipes.list_tables import Table
from nomograms.pipes.size_names import parse_trade_size

_NAMES = ("name", "nominal", "diameter", "code")


@dataclass(frozen=True)
class Layout:
    """The columns of one schedule, by role."""

    series: str
    columns: dict[str, Column]


def list_cells(table: Table, column: Column) -> list[str]:
    return [cells[column.place] if column.place < len(cells) else "" for _, cells in table.rows]


def choose_layouts(table: Table, chosen: set[str]) -> list[Layout]:
    """`chosen` are the roles whose columns the user named."""
    columns = [
        column if column.role in chosen else _reconsider(column, table) for column in table.columns
    ]
    labels = list(
        dict.fromkeys(
            column.series for column in columns if column.series and column.role in MEASURES
        )
    )
    found = []
    for label in labels or [""]:
        own: dict[str, Column] = {}
        for role in (*MEASURES, "pressure", "schedule", "material"):
            matching = [column for column in columns if column.role == role]
            matching = [column for column in matching if column.series == label] or [
                column for column in matching if not column.series
            ]
            if matching:
                own[role] = _choose_column(role, matching)
        if "bore" not in chosen and chosen >= {"od"} and chosen & {"wall", "sdr"}:
            own.pop("bore", None)
        if "bore" not in own and not (
            "od" in own and ({"wall", "sdr"} & set(own) or "sdr" in label.lower())
        ):
            raise _report_no_bore(columns)
        name = _choose_name_column(table, columns, label)
        found.append(Layout(label, {**own, "name": name} if name else own))
    return found


def _reconsider(column: Column, table: Table) -> Column:
    """A header can mislead; the cells under it may settle what it is."""
    if column.role not in ("", *MEASURES):
        return column
    cells = [cell for cell in list_cells(table, column)[:500] if cell.strip("-–— ")]
    if column.role == "bore" and simplify_header(column.header) == "id":
        counts = [
            int(cell) for cell in cells if cell.isascii() and cell.isdigit() and len(cell) < 12
        ]
        in_a_row = len(counts) == len(cells) > 1 and max(counts) - min(counts) < len(counts)
        if in_a_row or sum(map(is_number, cells)) < len(cells) / 2:
            return replace(column, role="other")
    if column.role and all(cell.startswith("=") for cell in cells) and not column.series:
        return replace(column, role="unworked" if cells else "other")
    outside = next((other for other in table.columns if other.role == "od"), None)
    if column.role or not column.series or outside is None:
        return column
    # A column headed "SDR 11" alone may hold walls, bores, weights or prices.
    pairs = zip(list_cells(table, outside), list_cells(table, column), strict=True)
    numbers = [(read_number(od, None), read_number(own, None)) for od, own in pairs]
    shares = [own[0] / od[0] for od, own in numbers if od and own and od[0] > 0 and own[0] > 0]
    ratio = read_number(
        simplify_header(column.series).partition("dr")[2].split(" pn")[0].strip().replace(" ", "."),
        None,
    )
    told = {find_role(remark) for remark in table.remarks}
    if shares and max(shares) / min(shares) < 2.5:
        if median(shares) < 0.3 and (
            "wall" in told or (ratio and abs(median(shares) * ratio[0] - 1) < 0.15)
        ):
            return replace(column, role="wall")
        if 0.5 < median(shares) < 1 and (
            "bore" in told or (ratio and abs((1 - median(shares)) * ratio[0] - 2) < 0.3)
        ):
            return replace(column, role="bore")
    return column


def _choose_column(role: str, matching: list[Column]) -> Column:
    best, *others = sorted(matching, key=lambda column: column.preference)
    if (
        role in MEASURES
        and others
        and others[0].preference == best.preference
        and others[0].unit == best.unit
    ):
        raise Refusal(
            "columns-ambiguous",
            field="pipe_columns",
            first=best.header,
            second=others[0].header,
            role=role,
            number=best.place + 1,
        )
    return best


def _report_no_bore(columns: list[Column]) -> Refusal:
    if unworked := [column for column in columns if column.role == "unworked"]:
        return Refusal("formulas-unworked", header=unworked[0].header)

    return Refusal(
        "no-bore-column",
        field="pipe_columns",
        headers=[column.header for column in columns if column.header],
    )


def _choose_name_column(table: Table, columns: list[Column], label: str) -> Column | None:
    """The size as it is sold, or a fuller name if only that tells the rows apart."""
    candidates = [
        column
        for column in columns
        if column.role in _NAMES and column.series in ("", label) and any(list_cells(table, column))
    ]
    candidates.sort(key=lambda column: (_NAMES.index(column.role), not column.series))
    if not candidates:
        leading = columns[0]
        texts = list_cells(table, leading)
        is_text = not leading.role and any(
            not is_number(cell) or parse_trade_size(cell) for cell in texts
        )
        return (
            leading
            if is_text and (leading.header == "" or not all(map(str.isdigit, texts)))
            else None
        )
    first = list_cells(table, candidates[0])
    if len(set(first)) == 1 < len(first) and len(candidates) > 1:
        candidates.pop(0)
        first = list_cells(table, candidates[0])
    if len(set(first)) < len(first):
        for other in candidates[1:]:
            fuller = list_cells(table, other)
            if len(set(fuller)) == len(fuller) and all(
                short in long for short, long in zip(first, fuller, strict=True)
            ):
                return other
    return candidates[0]
