"""From a table's rows to pipes. A row that cannot be one is kept, with its fault."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf

from nomoengine.findings import Finding, Reading, Refusal, ask
from nomograms.files.cell_text import DATE
from nomograms.files.decimal_sign import NumberColumn, count_outside
from nomograms.files.numbers import DecimalSign, is_number
from nomograms.files.tab import Tab
from nomograms.pipes.dates import find_lost_fraction
from nomograms.pipes.headers import (
    LENGTH_UNITS,
    MEASURES,
    PRESSURE_UNITS,
    SERIES,
    Column,
    find_units,
)
from nomograms.pipes.lists.cells import (
    NOT_MADE,
    NumberedClass,
    find_class,
    find_numbered_class,
    find_sdr,
    join_cells,
    read_measure,
)
from nomograms.pipes.lists.columns import Layout, list_sizes
from nomograms.pipes.lists.plausibility import (
    find_doubt,
    find_out_of_step,
    has_a_wrong_diameter,
    look_like_names,
    refuse_impossible,
)
from nomograms.pipes.lists.repeats import fill_repeats
from nomograms.pipes.lists.tables import Table
from nomograms.pipes.lists.terms import TermsReader
from nomograms.pipes.lists.trade_names import assume_pipe, names_a_fitting, names_a_pipe
from nomograms.pipes.lists.units import choose_units, complete_name
from nomograms.pipes.options import GRADES, ListOptions
from nomograms.pipes.prices import (
    LONGEST_PIPE_M,
    are_priced_whole,
    count_price_falls,
    find_price_digits,
)
from nomograms.pipes.schedule import BadRow, Pipe
from nomograms.pipes.size_names import find_nominal_mm, parse_trade_size

_LENGTHS = ("bore", "od", "wall")
_SUMMARY = re.compile(
    r"(?:sub|grand )?total(?:es|s)?\b|(?:sum|suma|somme|average|mean)\W*$", re.IGNORECASE
)
_ERROR = re.compile(r"#(?:N/[AD]|[¡¿]?[A-ZÉ/0]{3,9}[!?]|NV|#+)|Err:\d+|=[A-Z(].*")
"""Such as #N/A, #¡REF! and #DIV/0!, or a formula that was never worked out."""
_CLASS_WORD = re.compile(r"(?i)^(?:sdr|rde?|pn) ?")
_CODE = re.compile(r"(?i)c[oó]d|ref|[ií]tem|sku|art|part|clave")
_BORE_OF_OUTSIDE = 0.85
_MOST_COMPARED = 300
_DIAMETERS_MM, _CLASSES_BAR = (3, 2999), (0.5, 499)
"""Each spans under a thousand times, so only one reading of a figure such as 1.200 lies within."""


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
    numbered_class: NumberedClass | None
    """What it means depends on the material, which is settled later."""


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
        options: ListOptions,
        findings: ListFindings,
    ) -> None:
        self.tab, self.table, self.layout, self.findings = tab, table, layout, findings
        self.columns, self.options = layout.columns, options
        self.signs: dict[str, DecimalSign] = {}
        """The decimal sign of each of `list_number_columns`. The whole file settles them."""
        self.units = choose_units(table, layout, options.unit, findings.warnings)
        self.headings = " ".join((layout.series, table.section, *table.remarks[:6], tab.name))
        self.terms = TermsReader(table, layout, tab.name, self.signs, findings.warnings)
        self.marked: defaultdict[str, list[int]] = defaultdict(list)
        """Rows of which something must be said, by what it is."""
        self.errors: defaultdict[str, list[int]] = defaultdict(list)
        """Rows with a cell that cannot be read, and is left out, by that cell's header."""
        self.doubts: dict[int, str] = {}
        """What each row that may be wrong contradicts."""
        self.beside: dict[int, tuple[float, bool]] = {}
        """By row, a length that its price may be for, and whether that is the likely reading."""

    def list_number_columns(self) -> dict[str, NumberColumn]:
        """The columns that hold numbers, by role, each with the values that it may have."""
        found = {}
        for role in (role for role in (*MEASURES, "pressure", "price") if role in self.columns):
            column = self.columns[role]
            cells = [(n, row[column.place]) for n, row in self.table.rows if row[column.place :]]
            if role == "price":
                found[role] = self._describe_prices(column)
                continue
            if role == "pressure" and column.unit in PRESSURE_UNITS:
                low, high = (bar / PRESSURE_UNITS[column.unit] for bar in _CLASSES_BAR)
            elif role in ("bore", "od") and self.units[role] == "mm":
                low, high = _DIAMETERS_MM
            else:
                low, high = 0, 999
            found[role] = NumberColumn(column.header, cells, count_outside(low, high))
        return found

    def _describe_prices(self, column: Column) -> NumberColumn:
        cells = [
            (number, find_price_digits(row[column.place]) if row[column.place :] else "")
            for number, row in self.table.rows
        ]
        sized = next(
            (self.columns[one] for one in ("od", "bore", "name") if one in self.columns), None
        )
        sizes = list_sizes(self.table, sized) if sized else []
        # With no sizes to go by, a list runs from small to large.
        order = sizes if any(sizes) else range(1, len(cells) + 1)
        return NumberColumn(column.header, cells, partial(count_price_falls, order), is_coarse=True)

    def read_pipes(self) -> list[Listed]:
        found = []
        width = max(column.place for column in self.table.columns if column.header) + 1
        for number, cells in fill_repeats(self.table, self.layout, self.marked["filled"]):
            first = next(filter(None, cells))
            if _SUMMARY.match(first) and not names_a_pipe(first):
                self.marked["summary"].append(number)
                continue
            row = {
                role: cells[column.place] if column.place < len(cells) else ""
                for role, column in self.columns.items()
            }
            self._blank_errors(number, row)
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
                self._refuse_date(row)
                pipe = self._read_row(number, row, name, join_cells(*words))
            except Refusal as refusal:
                if refusal.finding.readings:
                    raise
                pipe = self._make_bad_row(number, row, name, refusal.finding)
            if pipe:
                found.append(self._describe(number, pipe, row, words))
        if not found:
            return []
        self._report(found)
        return self._treat_doubts(self._settle_priced_lengths(found))

    def _settle_priced_lengths(self, found: list[Listed]) -> list[Listed]:
        """The rows, where a price that only stands beside a length is for that, or for a metre."""
        is_whole = are_priced_whole(
            [
                replace(row.pipe, sold_length_m=self.beside[row.row][0])
                for row in found
                if row.row in self.beside
            ]
        )
        all_likely = all(is_likely for _, is_likely in self.beside.values())

        def settle(row: Listed) -> Listed:
            if row.row not in self.beside or (is_whole is None and not all_likely):
                return row
            length = 1.0 if is_whole is False else self.beside[row.row][0]
            sold = None if row.pipe.sold_length_m == length else row.pipe.sold_length_m
            return replace(row, pipe=replace(row.pipe, priced_length_m=length, sold_length_m=sold))

        return list(map(settle, found))

    def _blank_errors(self, number: int, row: dict[str, str]) -> None:
        """Empty each cell that holds a spreadsheet's error. In a measure, that is a row's fault."""
        for role, cell in row.items():
            if role not in MEASURES and _ERROR.fullmatch(cell):
                row[role] = ""
                self.errors[self.columns[role].header].append(number)

    def _refuse_date(self, row: dict[str, str]) -> None:
        is_size = "name" in row and self.columns["name"].role == "nominal"
        for role in ("name", *_LENGTHS):
            cell = row.get(role, "")
            fraction = find_lost_fraction(cell, may_be_serial=is_size and role == "name")
            if fraction is not None:
                shown = cell.removeprefix(DATE).strip()
                raise Refusal("size-is-date", cell=shown, fraction=fraction)

    def _treat_doubts(self, found: list[Listed]) -> list[Listed]:
        """Rows that contradict the list are bad rows, unless the user trusts it. Then they warn."""
        compared = found[:_MOST_COMPARED]
        for series in dict.fromkeys((row.series, *row.classes[:3]) for row in compared):
            alike = [row for row in compared if (row.series, *row.classes[:3]) == series]
            for place in find_out_of_step([row.pipe for row in alike]):
                self.doubts.setdefault(alike[place].row, "step")
        pipes = [row.pipe for row in found]
        if not self.layout.is_by_name and look_like_names(pipes):
            header = self.columns.get("bore", self.table.columns[0]).header
            is_named_so = all(
                f"{pipe.id_mm:g}" in pipe.name or pipe.id_mm == find_nominal_mm(pipe.name)
                for pipe in pipes
            )
            if is_named_so and not (self.options.trust_list or self.options.guess):
                raise ask(
                    Finding("bores-are-names", field="pipe_columns", header=header),
                    Reading(Finding("list-trusted"), "options.trust_list", True),
                )
            self.findings.warnings.append(Finding("bores-look-nominal", header=header))
        if not self.options.trust_list:
            return [
                _make_doubtful(row, self.doubts[row.row]) if row.row in self.doubts else row
                for row in found
            ]
        for doubt in dict.fromkeys(self.doubts.values()):
            rows = sorted(number for number, own in self.doubts.items() if own == doubt)
            self.findings.warnings.append(Finding("rows-doubtful", rows=rows, doubt=doubt))
        return found

    def _read_measure(self, role: str, cell: str) -> float | None:
        if not cell or NOT_MADE.fullmatch(cell):
            return None
        if role == "sdr" and (stated := find_sdr(cell)):
            return stated
        number = read_measure(cell, self.signs[role])
        unit = (
            "?" if number is None else number[1] and ("".join(find_units(number[1])) or number[1])
        )
        factor = 1.0 if role == "sdr" and not unit else LENGTH_UNITS.get(unit or self.units[role])
        if number is None or factor is None or not 0 <= number[0] < inf:
            raise Refusal("cell-not-a-measure", role=role, cell=cell)
        return number[0] * factor

    def _read_row(self, number: int, row: dict[str, str], name: str, words: str) -> Pipe | None:
        # Beside measures, "socket" in another column tells how a pipe is joined.
        if names_a_fitting(name) or (
            names_a_fitting(words) and not re.search("(?i)socket|flange", words)
        ):
            self.marked["fitting"].append(number)
            return None
        if self.layout.is_by_name and any(
            self.columns[role].series and NOT_MADE.fullmatch(row[role])
            for role in ("wall", "made", "price")
            if role in row
        ):
            self.marked["not made"].append(number)
            return None
        bore, od, wall = (self._read_measure(role, row.get(role, "")) for role in _LENGTHS)
        text = join_cells(name, words, self._name_schedule(row), row.get("material", ""))
        if self.layout.is_by_name:
            pipe = self._assume(number, row, name, text, wall)
        else:
            pipe = self._measure(number, row, name, text, bore, od, wall)
        if pipe is None:
            return None
        price = self.terms.read_price(row)
        if price is None and re.search("[1-9]", row.get("price", "")):
            self.marked["price"].append(number)
        priced = price and (
            self.terms.read_priced_length(row, text) or self.options.priced_length_m
        )
        if price and not priced and self.terms.is_priced_by_the_piece(row):
            self.marked["piece"].append(number)
            price = None
        if price and not priced and (length := self.terms.read_length_beside(row, text)):
            is_likely = length <= LONGEST_PIPE_M or self.terms.is_of_item(
                row, text, self.options.guess
            )
            self.beside[number] = length, is_likely
        sold, cell = self.terms.read_sold_length(row), row.get("pressure", "")
        is_class = find_class(cell) or find_numbered_class([cell], self.terms.wording)
        if not (NOT_MADE.fullmatch(cell) or is_number(cell) or is_class):
            self.errors[self.columns["pressure"].header].append(number)
        return Pipe(
            pipe.name,
            round(pipe.id_mm, 4),
            pipe.od_mm and round(pipe.od_mm, 4),
            pipe.wall_mm and round(pipe.wall_mm, 4),
            self.terms.read_class(row, text) or pipe.pressure_bar,
            price,
            priced,
            None if sold == priced else sold,
        )

    def _assume(
        self, number: int, row: dict[str, str], name: str, text: str, wall: float | None
    ) -> Pipe | None:
        ratio = f"SDR {row['sdr']}" if is_number(row.get("sdr", "")) else row.get("sdr", "")
        rating = (
            f"PN {self.terms.read_class(row, text):g}"
            if row.get("pressure") and self.terms.read_class(row, text)
            else ""
        )
        # A bare 1 or 2 is in inches.
        size = f"{name} in" if re.fullmatch("[1-8]", name) else ""
        own = f"{size} {text} {ratio} {rating} {self.layout.series}"
        assumed = assume_pipe(own, self.headings, wall, self.options.pe_grade)
        # Format 1 left such a row out, and a guess would add it.
        if assumed is None and not (self.options.pe_grade or self.options.guess):
            self._ask_for_grade(number, name, own, wall)
        if assumed is None or ("wall" in row and not wall):
            self.marked["unnamed"].append(number)
            return None
        self.findings.warnings.append(Finding("standard-assumed", standard=assumed.standard))
        return replace(assumed.pipe, name=name if parse_trade_size(name) else assumed.pipe.name)

    def _ask_for_grade(self, number: int, name: str, own: str, wall: float | None) -> None:
        """Ask, if a row lacks only its polyethylene's grade, which sets the wall of a class."""
        readings = [
            Reading(
                Finding("grade-reading", grade=f"PE{grade}", bore=assumed.pipe.id_mm),
                "options.pe_grade",
                f"PE{grade}",
            )
            for grade in GRADES
            if (assumed := assume_pipe(own, self.headings, wall, grade))
        ]
        if readings:
            question = Finding("grade-in-doubt", field="pe_grade", name=name)
            raise ask(question.locate("row", number), *readings)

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
        if bore == od and not wall:  # A wall of 0, with a bore that was worked out from it.
            self.marked["not made"].append(number)
            return None
        if not name:
            in_inches = self.units.get("od" if od else "bore") == "in"
            name = f"{(od or bore) / 25.4:.4g} in" if in_inches else f"{od or bore:.5g} mm"
        pipe = Pipe(name, bore, od, wall)
        stated = find_sdr(
            f"SDR {row['sdr']}" if is_number(row.get("sdr", "")) else f"{text} {self.layout.series}"
        )
        # Beside diameters in inches, a bare size is in inches too.
        is_bare_inch = (
            self.units.get("od") == "in"
            and "name" in row
            and self.columns["name"].role == "nominal"
            and re.fullmatch(r"[1-5](?:\.\d+)?|0?\.\d+", name)
        )
        doubt = find_doubt(replace(pipe, name=f"{name} in") if is_bare_inch else pipe, stated)
        if doubt and has_a_wrong_diameter(pipe):
            pipe, doubt = replace(pipe, od_mm=None), None
            self.marked["outside"].append(number)
        refuse_impossible(pipe, is_from_wall=is_from_wall)
        if doubt:
            self.doubts[number] = doubt
        lining = read_measure(row.get("lining", ""), None) if is_from_wall else None
        if lining and self.columns["lining"].unit == "mm" and 0 < lining[0] < bore / 10:
            return replace(pipe, id_mm=bore - 2 * lining[0])
        return pipe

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
            row.get(role, "") and _CLASS_WORD.sub("", row[role]) for role in ("sdr", "pressure")
        )
        is_pn = rating and self.columns["pressure"].unit in ("", "bar") and not find_units(rating)
        described = join_cells(row.get("name", ""), *words)
        classes = (
            ratio and f"SDR {ratio}",
            rating
            and (f"PN {rating}" if is_pn else f"{rating} {self.columns['pressure'].unit}".strip()),
            " ".join(found[0] for found in SERIES.finditer(described)),
            *words,
        )
        series = f"{self._name_schedule(row)} {self.layout.series}".strip()
        columns = (self.columns.get("name"), *self.layout.words)
        # A product's code may look like a class, as C-10 does.
        uncoded = (
            cell
            for column, cell in zip(columns, (row.get("name", ""), *words), strict=False)
            if column and (" " in cell or not _CODE.match(column.header))
        )
        numbered = self.terms.read_numbered_class(row, join_cells(series, *uncoded))
        return Listed(number, pipe, series, row.get("material", ""), described, classes, numbered)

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
            "fitting": Finding("rows-of-fittings", rows=marked["fitting"]).as_note(),
            "unnamed": Finding("rows-unnamed", rows=marked["unnamed"]),
            "filled": Finding("blanks-filled", rows=marked["filled"]),
            "price": Finding("prices-unread", rows=marked["price"]),
            "piece": Finding("prices-of-pieces", rows=marked["piece"]),
            "outside": Finding("outside-unused", rows=marked["outside"]),
        }
        for kind, finding in said.items():
            if marked[kind]:
                (notes if finding.is_note else warnings).append(finding)
        for header, rows in self.errors.items():
            warnings.append(Finding("cells-unread", header=header, rows=rows))


def _make_doubtful(row: Listed, doubt: str) -> Listed:
    fault = Finding("rows-doubtful", rows=[row.row], doubt=doubt)
    return replace(row, pipe=BadRow(**vars(row.pipe), row=row.row, fault=fault))
