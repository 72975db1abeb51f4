"""Choosing which columns of a table to read. Where there is real doubt, it refuses."""

from dataclasses import dataclass, replace
from statistics import median

from nomoengine.errors import InputError, shortened
from nomograms.pipes.headers import MEASURES, Column, role_of, words_of
from nomograms.pipes.list_tables import Table
from nomograms.pipes.size_names import trade_size
from nomograms.tables.numbers import is_number, number_in

_NAMES = ("name", "nominal", "diameter", "code")


@dataclass(frozen=True)
class Layout:
    """The columns of one schedule, by role."""

    series: str
    columns: dict[str, Column]


def cells_of(table: Table, column: Column) -> list[str]:
    return [cells[column.place] if column.place < len(cells) else "" for _, cells in table.rows]


def layouts(table: Table, chosen: set[str]) -> list[Layout]:
    """`chosen` are the roles whose columns the user named."""
    columns = [one if one.role in chosen else _second_look(one, table) for one in table.columns]
    labels = list(
        dict.fromkeys(one.series for one in columns if one.series and one.role in MEASURES)
    )
    found = []
    for label in labels or [""]:
        own: dict[str, Column] = {}
        for role in (*MEASURES, "pressure", "schedule", "material"):
            matching = [one for one in columns if one.role == role]
            matching = [one for one in matching if one.series == label] or [
                one for one in matching if not one.series
            ]
            if matching:
                own[role] = _one_of(role, matching)
        if "bore" not in chosen and chosen >= {"od"} and chosen & {"wall", "sdr"}:
            own.pop("bore", None)
        if "bore" not in own and not (
            "od" in own and ({"wall", "sdr"} & set(own) or "sdr" in label.lower())
        ):
            raise _no_bore(columns)
        name = _name_column(table, columns, label)
        found.append(Layout(label, {**own, "name": name} if name else own))
    return found


def _second_look(column: Column, table: Table) -> Column:
    """A header can mislead; the cells under it may settle what it is."""
    if column.role not in ("", *MEASURES):
        return column
    cells = [cell for cell in cells_of(table, column)[:500] if cell.strip("-–— ")]
    if column.role == "bore" and words_of(column.header) == "id":
        counts = [
            int(cell) for cell in cells if cell.isascii() and cell.isdigit() and len(cell) < 12
        ]
        in_a_row = len(counts) == len(cells) > 1 and max(counts) - min(counts) < len(counts)
        if in_a_row or sum(map(is_number, cells)) < len(cells) / 2:
            return replace(column, role="other")
    if column.role and all(cell.startswith("=") for cell in cells) and not column.series:
        return replace(column, role="unworked" if cells else "other")
    outside = next((one for one in table.columns if one.role == "od"), None)
    if column.role or not column.series or outside is None:
        return column
    # A column headed "SDR 11" alone may hold walls, bores, weights or prices.
    pairs = zip(cells_of(table, outside), cells_of(table, column), strict=True)
    numbers = [(number_in(od, None), number_in(own, None)) for od, own in pairs]
    shares = [own[0] / od[0] for od, own in numbers if od and own and od[0] > 0 and own[0] > 0]
    ratio = number_in(
        words_of(column.series).partition("dr")[2].split(" pn")[0].strip().replace(" ", "."), None
    )
    told = {role_of(remark) for remark in table.remarks}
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


def _one_of(role: str, matching: list[Column]) -> Column:
    best, *others = sorted(matching, key=lambda column: column.preference)
    if (
        role in MEASURES
        and others
        and others[0].preference == best.preference
        and others[0].unit == best.unit
    ):
        raise InputError(
            f"Both '{best.header}' and '{others[0].header}' could be the {role}. Choose by header "
            f'or by number: --pipe-column "{role}={best.header}", or {role}={best.place + 1}.'
        )
    return best


def _no_bore(columns: list[Column]) -> InputError:
    if unworked := [one for one in columns if one.role == "unworked"]:
        return InputError(
            f"The formulas under '{unworked[0].header}' have no values. "
            "Open the file in a spreadsheet and save it."
        )
    headers = shortened(", ".join(f"'{one.header}'" for one in columns if one.header), 200)
    return InputError(
        "No column is plainly the bore, or the outside "
        f"diameter with its wall or SDR: there are {headers}. "
        "A nominal size is not a bore. If a column holds a true measure, name it with "
        '--pipe-column "bore=HEADER", "od=HEADER" or "wall=HEADER".'
    )


def _name_column(table: Table, columns: list[Column], label: str) -> Column | None:
    """The size as it is sold, or a fuller name if only that tells the rows apart."""
    candidates = [
        one
        for one in columns
        if one.role in _NAMES and one.series in ("", label) and any(cells_of(table, one))
    ]
    candidates.sort(key=lambda one: (_NAMES.index(one.role), not one.series))
    if not candidates:
        leading = columns[0]
        texts = cells_of(table, leading)
        is_text = not leading.role and any(
            not is_number(cell) or trade_size(cell) for cell in texts
        )
        return (
            leading
            if is_text and (leading.header == "" or not all(map(str.isdigit, texts)))
            else None
        )
    first = cells_of(table, candidates[0])
    if len(set(first)) == 1 < len(first) and len(candidates) > 1:
        candidates.pop(0)
        first = cells_of(table, candidates[0])
    if len(set(first)) < len(first):
        for other in candidates[1:]:
            fuller = cells_of(table, other)
            if len(set(fuller)) == len(fuller) and all(
                short in long for short, long in zip(first, fuller, strict=True)
            ):
                return other
    return candidates[0]
