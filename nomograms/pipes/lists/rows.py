"""From a table's rows to pipes. A row that cannot be one is kept, with its fault."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import inf

from nomoengine.findings import Finding, Refusal
from nomograms.files.numbers import DecimalSign, find_decimal_sign, is_number, read_number
from nomograms.files.tab import Row, Tab
from nomograms.pipes.headers import (
    LENGTH_UNITS,
    PRESSURE_UNITS,
    SERIES,
    Column,
    find_units,
    simplify_header,
)
from nomograms.pipes.lists.cells import (
    NOT_MADE,
    find_class,
    find_length_sold,
    find_sdr,
    read_measure,
    read_price,
)
from nomograms.pipes.lists.columns import Layout
from nomograms.pipes.lists.plausibility import (
    find_doubt,
    has_a_wrong_diameter,
    look_like_names,
    refuse_impossible,
)
from nomograms.pipes.lists.tables import Table
from nomograms.pipes.lists.trade_names import assume_pipe
from nomograms.pipes.lists.units import choose_units, complete_name
from nomograms.pipes.schedule import BadRow, Pipe
from nomograms.pipes.size_names import find_nominal_mm, parse_trade_size

_LENGTHS = ("bore", "od", "wall")
_SUMMARY = re.compile(
    r"(?:sub|grand )?total(?:es|s)?\b|(?:sum|suma|somme|average|mean)\W*$", re.IGNORECASE
)
_BORE_OF_OUTSIDE = 0.85


@dataclass(frozen=True)
class Listed:
    row: int
    pipe: Pipe
    series: str
    material: str
    words: str
    """Its name and description."""
    classes: tuple[str, ...]
    """Its SDR, its pressure and its other words, any of which may tell two of one name apart."""


@dataclass
class ListFindings:
    """What the reader has to say: how it read the list, and what is doubtful in it."""

    notes: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)


class RowReader:
    def __init__(
        self,
        tab: Tab,
        table: Table,
        layout: Layout,
        unit: str | None,
        sign: DecimalSign | None,
        findings: ListFindings,
    ) -> None:
        """`unit` is the user's, and `sign` the whole file's."""
        self.tab, self.table, self.layout, self.findings = tab, table, layout, findings
        self.columns = layout.columns
        self.signs = {
            role: sign or find_decimal_sign(table.sample(column))
            for role, column in self.columns.items()
        }
        self.units = choose_units(table, layout, unit, findings.warnings)
        self.headings = " ".join((layout.series, table.section, *table.remarks[:6], tab.name))
        measured = " ".join(self.columns[role].header for role in _LENGTHS if role in self.columns)
        self.usual_class = next(
            filter(None, map(find_class, (measured, layout.series, table.section, tab.name))), None
        )
        self.marked: defaultdict[str, list[int]] = defaultdict(list)
        """Rows of which something must be said, by what it is."""

    def read_pipes(self) -> list[Listed]:
        found = []
        width = max(column.place for column in self.table.columns if column.header) + 1
        for number, cells in self._list_rows():
            row = {
                role: cells[column.place] if column.place < len(cells) else ""
                for role, column in self.columns.items()
            }
            name = complete_name(row["name"], self.columns["name"]) if "name" in row else ""
            words = [
                cells[column.place] for column in self.layout.words if column.place < len(cells)
            ]
            try:
                if (
                    self.tab.delimiter == ","
                    and len(cells) > len(self.table.columns)
                    and any(map(is_number, cells[width:]))
                ):
                    raise Refusal("row-overlong")
                pipe = self._read_row(number, row, name, " ".join(words))
            except Refusal as refusal:
                pipe = self._make_bad_row(number, row, name, refusal.finding)
            if pipe:
                found.append(self._describe(number, pipe, row, words))
        if found:
            self._report(found)
        return found

    def _list_rows(self) -> Iterator[Row]:
        """Saved as CSV, merged cells leave blanks under their first. Those are filled again."""
        merged = [
            column.place
            for role, column in self.columns.items()
            if role in ("name", "od", "schedule", "pressure", "sdr", "material")
            and self._looks_merged(role, column)
        ]
        above: list[str] = []
        for number, cells in self.table.rows:
            if _SUMMARY.match(next(filter(None, cells))):
                self.marked["summary"].append(number)
                continue
            if merged:
                cells = cells + [""] * (max(merged) + 1 - len(cells))
                blank = [place for place in merged if above and not cells[place]]
                cells = above = [
                    above[place] if place in blank else cell for place, cell in enumerate(cells)
                ]
                self.marked["filled"] += [number] * bool(blank)
            yield number, cells

    def _looks_merged(self, role: str, column: Column) -> bool:
        """Many blanks, and never the same value twice running."""
        cells = self.table.sample(column)
        filled = list(filter(None, cells))
        if column.series or not cells[0] or len(filled) > 2 * len(cells) / 3:
            return False
        if role == "name" and "od" in self.columns:
            diameters = self.table.sample(self.columns["od"])
            return all(
                name or od in ("", above)
                for name, (above, od) in zip(cells[1:], pairwise(diameters), strict=True)
            )
        return all(first != second for first, second in pairwise(filled))

    def _read_measure(self, role: str, cell: str) -> float | None:
        if not cell or NOT_MADE.fullmatch(cell):
            return None
        if role == "sdr" and (stated := find_sdr(cell)):
            return stated
        # Only millimetres run to thousands.
        number = read_measure(cell, self.signs[role] if self.units.get(role) == "mm" else None)
        unit = "?" if number is None else "".join(find_units(number[1])) or number[1]
        factor = 1.0 if role == "sdr" and not unit else LENGTH_UNITS.get(unit or self.units[role])
        if number is None or factor is None or not 0 <= number[0] < inf:
            raise Refusal("cell-not-a-measure", role=role, cell=cell)
        return number[0] * factor

    def _read_row(self, number: int, row: dict[str, str], name: str, words: str) -> Pipe | None:
        bore, od, wall = (self._read_measure(role, row.get(role, "")) for role in _LENGTHS)
        text = " ".join((name, words, self._name_schedule(row), row.get("material", "")))
        if self.layout.is_by_name:
            pipe = self._assume(number, row, name, text, wall)
        else:
            pipe = self._measure(number, row, name, text, bore, od, wall)
        if pipe is None:
            return None
        price = read_price(row["price"], self.signs["price"]) if row.get("price") else None
        if price is None and re.search("[1-9]", row.get("price", "")):
            self.marked["price"].append(number)
        return Pipe(
            pipe.name,
            round(pipe.id_mm, 4),
            pipe.od_mm and round(pipe.od_mm, 4),
            pipe.wall_mm and round(pipe.wall_mm, 4),
            self._read_class(row, text) or pipe.pressure_bar,
            price,
            price and self._read_length_sold(row, text),
        )

    def _assume(
        self, number: int, row: dict[str, str], name: str, text: str, wall: float | None
    ) -> Pipe | None:
        ratio = f"SDR {row['sdr']}" if is_number(row.get("sdr", "")) else row.get("sdr", "")
        rating = (
            f"PN {self._read_class(row, text):g}"
            if row.get("pressure") and self._read_class(row, text)
            else ""
        )
        assumed = assume_pipe(f"{text} {ratio} {rating}", self.headings, wall)
        if assumed is None or ("wall" in row and not wall):
            self.marked["unnamed"].append(number)
            return None
        self.findings.warnings.append(Finding("standard-assumed", standard=assumed.standard))
        return replace(assumed.pipe, name=name if parse_trade_size(name) else assumed.pipe.name)

    def _measure(
        self,
        number: int,
        row: dict[str, str],
        name: str,
        text: str,
        bore: float | None,
        od: float | None,
        wall: float | None,
    ) -> Pipe | None:
        is_from_wall, is_blank = bore is None, not (row.get("bore") or row.get("wall"))
        sdr = self._read_measure("sdr", row["sdr"]) if is_blank and row.get("sdr") else None
        if is_blank and not {"bore", "wall", "sdr"} & set(row):
            sdr = find_sdr(text) or find_sdr(f"{self.layout.series} {self.table.section}")
        wall = od / sdr if od and sdr else wall
        if bore is None:
            if wall and not od and not row.get("od"):
                raise Refusal("wall-without-diameter")
            if not (od and wall) or row.get("bore"):
                self.marked["not made"].append(number)
                return None
            bore = od - 2 * wall
        if not name:
            in_inches = self.units.get("od" if od else "bore") == "in"
            name = f"{(od or bore) / 25.4:.4g} in" if in_inches else f"{od or bore:.5g} mm"
        pipe = Pipe(name, bore, od, wall)
        stated = find_sdr(
            f"SDR {row['sdr']}" if is_number(row.get("sdr", "")) else f"{text} {self.layout.series}"
        )
        if doubt := find_doubt(pipe, stated):
            pipe = replace(pipe, od_mm=None) if has_a_wrong_diameter(pipe) else pipe
        refuse_impossible(pipe, is_from_wall=is_from_wall)
        self.marked[doubt or ""] += [number] * bool(doubt)
        return pipe

    def _read_class(self, row: dict[str, str], text: str) -> float | None:
        """In bar. A class in a doubtful unit is left out: a wrong one could burst a pipe."""
        cell = row.get("pressure", "")
        number = read_number(cell, self.signs.get("pressure")) if cell else None
        if not number or not 0 < number[0] < inf:
            return (
                None
                if cell and NOT_MADE.fullmatch(cell)
                else find_class(cell) or find_class(text) or self.usual_class
            )
        column = self.columns["pressure"]
        unit = next((unit for unit in find_units(number[1]) if unit in PRESSURE_UNITS), column.unit)
        unit = unit or ("bar" if "pn" in simplify_header(column.header).split() else "")
        if unit not in PRESSURE_UNITS:
            self.findings.warnings.append(Finding("pressure-unit-unstated", header=column.header))
            return None
        return round(number[0] * PRESSURE_UNITS[unit], 3)

    def _read_length_sold(self, row: dict[str, str], text: str) -> float | None:
        stated = find_length_sold(self.columns["price"].header) or find_length_sold(
            row.get("sold by", "")
        )
        if stated or not row.get("length"):
            return stated or find_length_sold(text)
        return find_length_sold(f"{row['length']} {self.columns['length'].unit}")

    def _name_schedule(self, row: dict[str, str]) -> str:
        label = row.get("schedule", "")
        if not is_number(label) or SERIES.search(label):
            return label
        header = self.columns["schedule"].header
        unit = next(
            (unit for unit in find_units(header) if unit in ("bar", "psi", "kgf", "mpa")), ""
        )
        return f"{label} {unit}" if unit else f"{header} {label}"

    def _make_bad_row(self, number: int, row: dict[str, str], name: str, fault: Finding) -> BadRow:
        od = read_measure(row.get("od", ""), None)
        outside = od[0] * LENGTH_UNITS.get(self.units["od"], 0) if od else 0
        return BadRow(
            name or row.get("od", ""),
            _BORE_OF_OUTSIDE * (find_nominal_mm(name) or outside),
            row=number,
            fault=fault.locate("row", number),
        )

    def _describe(self, number: int, pipe: Pipe, row: dict[str, str], words: list[str]) -> Listed:
        ratio, rating = (
            re.sub(r"(?i)^(?:sdr|rde?|pn) ?", "", row.get(role, "")) for role in ("sdr", "pressure")
        )
        is_pn = rating and self.columns["pressure"].unit in ("", "bar") and not find_units(rating)
        described = " ".join((row.get("name", ""), *words))
        classes = (
            ratio and f"SDR {ratio}",
            rating
            and (f"PN {rating}" if is_pn else f"{rating} {self.columns['pressure'].unit}".strip()),
            " ".join(found[0] for found in SERIES.finditer(described)),
            *words,
        )
        series = f"{self._name_schedule(row)} {self.layout.series}".strip()
        return Listed(number, pipe, series, row.get("material", ""), described, classes)

    def _report(self, found: list[Listed]) -> None:
        notes, warnings, marked = self.findings.notes, self.findings.warnings, self.marked
        for role, column in self.columns.items():
            notes.append(
                Finding("column-read-in", role=role, header=column.header, unit=self.units[role])
                if self.units.get(role)
                else Finding("column-read", role=role, header=column.header)
            )
        if "od" in self.columns and "bore" not in self.columns:
            notes.append(
                Finding("bore-from-wall") if "wall" in self.columns else Finding("bore-from-sdr")
            )
        read = {column.place: column.header for column in self.columns.values()}
        warnings += self.tab.find_hidden((row.row for row in found), read)
        said = {
            "summary": Finding("rows-summing", rows=marked["summary"]).as_note(),
            "not made": Finding(
                "not-made-in", series=self.layout.series, rows=marked["not made"]
            ).as_note()
            if self.layout.series
            else Finding("not-made", rows=marked["not made"]),
            "unnamed": Finding("rows-unnamed", rows=marked["unnamed"]),
            "filled": Finding("blanks-filled", rows=marked["filled"]),
            "price": Finding("prices-unread", rows=marked["price"]),
            **{
                doubt: Finding("rows-doubtful", rows=marked[doubt], doubt=doubt)
                for doubt in ("bore", "name", "sdr")
            },
        }
        for kind, finding in said.items():
            (notes if finding.is_note else warnings).extend([finding] * bool(marked[kind]))
        if not self.layout.is_by_name and look_like_names([row.pipe for row in found]):
            warnings.append(
                Finding(
                    "bores-look-nominal",
                    header=self.columns.get("bore", self.table.columns[0]).header,
                )
            )
