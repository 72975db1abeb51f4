"""From a table's cells to pipes, with every impossible row named."""

import re
from dataclasses import dataclass, field
from statistics import median

from nomoengine.findings import Finding, Refusal
from nomograms.files.numbers import find_decimal_sign, is_number, read_number
from nomograms.files.workbook import DATE
from nomograms.pipes.headers import (
    LENGTH_UNITS,
    PRESSURE_UNITS,
    Column,
    find_units,
    simplify_header,
)
from nomograms.pipes.list_columns import Layout, list_cells
from nomograms.pipes.list_tables import Table
from nomograms.pipes.schedule import Pipe
from nomograms.pipes.size_names import parse_trade_size

_LENGTHS = ("bore", "od", "wall")
_NOT_MADE = re.compile(
    r"[-–—_.x*/ ]*|n/?[ad]\.?|n\.[ad]\.|none|nil|not made|0+(?:[.,]0*)?(?: ?[a-z\"]+)?",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    r"(?:sub|grand )?total(?:es|s)?\b|(?:sum|suma|somme|average|mean)\W*$", re.IGNORECASE
)
_SMALLEST_MM, _LARGEST_MM, _LONGEST_NAME = 2.0, 5000.0, 60


@dataclass(frozen=True)
class Listed:
    row: int
    pipe: Pipe
    series: str
    material: str
    classes: tuple[str, str]
    """Its SDR and its pressure, either of which may tell two pipes of one name apart."""


@dataclass
class ListFindings:
    """What the reader has to say: how it read the list, and what is wrong with it."""

    notes: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    faults: list[Finding] = field(default_factory=list)


class RowReader:
    def __init__(
        self,
        table: Table,
        layout: Layout,
        unit: str | None,
        split_by_commas: bool,
        findings: ListFindings,
    ) -> None:
        self.table = table
        self.layout = layout
        self.columns = layout.columns
        self.findings = findings
        self.split_by_commas = split_by_commas
        lengths = {role: self.columns[role] for role in _LENGTHS if role in self.columns}
        self.signs = {
            role: find_decimal_sign(list_cells(table, column)[:500])
            for role, column in self.columns.items()
        }
        everywhere = (
            cell for length in lengths.values() for cell in list_cells(table, length)[:500]
        )
        usual_sign = find_decimal_sign(everywhere)
        self.signs = {role: sign or usual_sign for role, sign in self.signs.items()}
        self.units = {
            role: self._choose_unit(column, list(lengths.values()), unit)
            for role, column in lengths.items()
        }
        for role, column in self.columns.items():
            findings.notes.append(
                Finding("column-read-in", role=role, header=column.header, unit=self.units[role])
                if self.units.get(role)
                else Finding("column-read", role=role, header=column.header)
            )
        if "bore" not in self.columns:
            findings.notes.append(
                Finding("bore-from-wall") if "wall" in self.columns else Finding("bore-from-sdr")
            )

    def _choose_unit(self, column: Column, lengths: list[Column], chosen: str | None) -> str:
        """For cells that do not state their own."""
        if column.unit in LENGTH_UNITS:
            return column.unit
        if chosen:
            return chosen
        numbers = [
            number
            for cell in list_cells(self.table, column)[:500]
            if (number := read_number(cell, None)) and number[0]
        ]
        in_cells = {unit for _, text in numbers for unit in find_units(text)}
        if (len(in_cells) == 1 and in_cells <= set(LENGTH_UNITS)) or all(
            text for _, text in numbers
        ):
            return min(in_cells, default="mm") if len(in_cells) < 2 else "its cells' units"
        remarked = {
            unit
            for remark in self.table.remarks
            if re.search(r"dimension|unit|medida|cotes|size|values|all ", remark.lower())
            for unit in find_units(remark)
        }
        stated = {length.unit for length in lengths if length.unit} or remarked & {"mm", "cm", "in"}
        guess = (
            None
            if column.unit or in_cells
            else stated.pop()
            if len(stated) == 1
            else self._guess_unit(lengths[0])
        )
        if guess not in LENGTH_UNITS:
            raise Refusal("unit-in-doubt", field="pipe_unit", header=column.header)
        return guess or ""

    def _guess_unit(self, diameter: Column) -> str | None:
        """The one unit in which the diameters fit the sizes' names, or could be pipes'."""
        values = [read_number(cell, None) for cell in list_cells(self.table, diameter)[:500]]
        names = list_cells(self.table, self.columns["name"]) if "name" in self.columns else []
        nominal = [self._read_nominal_mm(self._complete_name(name)) for name in names[:500]]
        ratios = [
            value[0] / size
            for value, size in zip(values, nominal, strict=False)
            if value and value[0] and size
        ]
        sizes = [value[0] for value in values if value and value[0]]
        if ratios:
            found = next(
                (unit for unit, mm in LENGTH_UNITS.items() if 0.68 < median(ratios) * mm < 1.65),
                None,
            )
        else:
            found = "mm" if sizes and min(sizes) >= 10 and max(sizes) >= 25 else None
        if found:
            self.findings.warnings.append(Finding("unit-guessed", field="pipe_unit", unit=found))
        return found

    @staticmethod
    def _read_nominal_mm(name: str) -> float | None:
        size = parse_trade_size(name)
        return size.value * (25.4 if size.unit == "in" else 1) if size and size.unit else None

    def _complete_name(self, name: str) -> str:
        """A bare number takes the unit that its header gives."""
        column = self.columns["name"]
        if not (name[-1:].isdigit() and is_number(name)):
            return name
        if column.unit in ("mm", "in"):
            return f"{name} {column.unit}"
        return f"DN{name}" if simplify_header(column.header) == "dn" and name.isdigit() else name

    def read_pipes(self) -> list[Listed]:
        found, skipped = [], []
        width = max(column.place for column in self.table.columns if column.header) + 1
        for number, cells in self.table.rows:
            if _SUMMARY.match(next(filter(None, cells))):
                continue
            own = {
                role: cells[column.place] if column.place < len(cells) else None
                for role, column in self.columns.items()
            }
            try:
                if (
                    self.split_by_commas
                    and len(cells) > len(self.table.columns)
                    and any(map(is_number, cells[width:]))
                ):
                    raise Refusal("row-overlong")
                listed = self._read_row(number, own)
            except Refusal as refusal:
                self.findings.faults.append(refusal.finding.locate("row", number))
                continue
            if listed:
                found.append(listed)
            else:
                skipped.append(number)
        if skipped and self.layout.series:
            self.findings.notes.append(
                Finding("not-made-in", series=self.layout.series, rows=skipped)
            )
        elif skipped:
            self.findings.warnings.append(Finding("not-made", rows=skipped))
        return found

    def _read_measure(self, role: str, cell: str | None) -> float | None:
        if cell is None or _NOT_MADE.fullmatch(cell):
            return None
        number = read_number(
            re.sub(r"(?i)^(?:sdr|dr|rde) ?", "", cell) if role == "sdr" else cell,
            self.signs[role] if self.units.get(role) == "mm" else None,
        )
        unit = (
            (
                number[1]
                and (
                    number[1]
                    if number[1] in LENGTH_UNITS
                    else "".join(find_units(number[1])) or "?"
                )
            )
            if number
            else "?"
        )
        factor = 1.0 if role == "sdr" and not unit else LENGTH_UNITS.get(unit or self.units[role])
        if number is None or factor is None or number[0] < 0:
            raise Refusal("cell-not-a-measure", role=role, cell=cell)
        return number[0] * factor

    def _read_row(self, number: int, cells: dict[str, str | None]) -> Listed | None:
        bore, od, wall = (self._read_measure(role, cells.get(role)) for role in _LENGTHS)
        sdr = None
        if bore is None and wall is None and not {"bore", "wall"} & set(self.columns):
            in_series = re.search(r"(?i)sdr ?([\d.,]+)", self.layout.series)
            sdr = (
                self._read_measure("sdr", cells.get("sdr"))
                if "sdr" in cells
                else float(in_series[1].replace(",", "."))
                if in_series
                else None
            )
        elif (
            bore is None
            and wall is None
            and "sdr" in cells
            and not (cells.get("bore") or cells.get("wall"))
        ):
            sdr = self._read_measure("sdr", cells["sdr"])
        if od and sdr:
            wall = od / sdr
        if od and wall and 2 * wall >= od:
            raise Refusal("wall-too-thick", wall=wall, radius=od / 2)
        if bore is None:
            if wall and not od and not cells.get("od"):
                raise Refusal("wall-without-diameter")
            if not (od and wall) or cells.get("bore"):
                return None
            bore = od - 2 * wall
        name = self._complete_name(cells.get("name") or "") if "name" in cells else ""
        self._refuse_impossible(name, bore, od)
        if od and wall and abs((od - 2 * wall) / bore - 1) > 0.12:
            self.findings.warnings.append(Finding("bore-disagrees", row=number))
        if not name:
            unit = self.units.get("od" if od else "bore", "mm")
            name = f"{(od or bore) / 25.4:.4g} in" if unit == "in" else f"{od or bore:.5g} mm"
        od, wall = (round(size, 4) if size else None for size in (od, wall))
        pipe = Pipe(name, round(bore, 4), od, wall, self._read_pressure(cells.get("pressure")))
        label = cells.get("schedule") or ""
        label = f"{self.columns['schedule'].header} {label}" if label[:1].isdigit() else label
        ratio, rating = (
            re.sub(r"(?i)^(?:sdr|pn) ?", "", cells.get(role) or "") for role in ("sdr", "pressure")
        )
        classes = ratio and f"SDR {ratio}", rating and f"PN {rating}"
        return Listed(
            number,
            pipe,
            " ".join(filter(None, (label, self.layout.series))),
            cells.get("material") or "",
            classes,
        )

    def _refuse_impossible(self, name: str, bore: float, od: float | None) -> None:
        if name.startswith(DATE):
            raise Refusal("name-is-date")
        if len(name) > _LONGEST_NAME:
            raise Refusal("name-too-long", limit=_LONGEST_NAME)
        if od and bore >= od:
            raise Refusal("bore-too-large", bore=bore, outside=od)
        nominal = self._read_nominal_mm(name)
        if not _SMALLEST_MM <= bore <= _LARGEST_MM or (nominal and not 0.4 < bore / nominal < 2.4):
            raise Refusal("bore-implausible", bore=bore, name=name)

    def _read_pressure(self, cell: str | None) -> float | None:
        """In bar. A rating in a doubtful unit is left out: a wrong one could burst a pipe."""
        rated = re.search(
            r"(?i)(?<![a-z])pn ?(\d+(?:[.,]\d+)?)", cell or self.layout.series or self.table.section
        )
        if rated:
            return float(rated[1].replace(",", "."))
        number = read_number(cell or "", self.signs.get("pressure"))
        if not number or number[0] <= 0:
            return None
        column = self.columns["pressure"]
        unit = next((unit for unit in find_units(number[1]) if unit in PRESSURE_UNITS), column.unit)
        unit = unit or ("bar" if "pn" in simplify_header(column.header).split() else "")
        if unit not in PRESSURE_UNITS:
            self.findings.warnings.append(Finding("pressure-unit-unstated", header=column.header))
            return None
        return round(number[0] * PRESSURE_UNITS[unit], 3)
