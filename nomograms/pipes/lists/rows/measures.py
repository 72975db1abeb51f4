"""Working out a pipe's diameters and wall from its row, or from the standard that it names."""

import re
from collections import defaultdict
from dataclasses import replace
from math import inf

from nomoengine.findings import Finding, Reading, Refusal, ask
from nomograms.files.numbers import is_number
from nomograms.files.tab import Tab
from nomograms.pipes.headers import LENGTH_UNITS, find_units
from nomograms.pipes.lists.cells import NOT_MADE, find_sdr, read_measure
from nomograms.pipes.lists.columns.layout import Layout
from nomograms.pipes.lists.columns.units import choose_units
from nomograms.pipes.lists.listed import ListFindings
from nomograms.pipes.lists.rows.plausibility import find_doubt, has_a_wrong_od, refuse_impossible
from nomograms.pipes.lists.rows.terms import Cells, Signs, TermsReader
from nomograms.pipes.lists.tables.table import Table
from nomograms.pipes.lists.trade_names import assume_pipe
from nomograms.pipes.options import GRADES, ListOptions
from nomograms.pipes.schedule import Pipe
from nomograms.pipes.size_names import parse_trade_size

LENGTHS = ("bore", "od", "wall")
_INCH_SIZE = re.compile(r"[1-5](?:\.\d+)?|0?\.\d+")


class PipeMeasurer:
    """Works out the diameters and wall of a row's pipe, from its cells or from a standard."""

    def __init__(
        self, tab: Tab, table: Table, layout: Layout, options: ListOptions, findings: ListFindings
    ) -> None:
        self.table, self.layout, self.findings = table, layout, findings
        self.columns, self.options = layout.columns, options
        self.signs: Signs = {}
        self.units = choose_units(table, layout, options.unit, findings.warnings)
        self.headings = " ".join((layout.series, table.section, *table.remarks[:6], tab.name))
        self.terms = TermsReader(table, layout, tab.name, self.signs, findings.warnings)
        self.marked: defaultdict[str, list[int]] = defaultdict(list)
        """Maps a message code to the numbers of the rows that were skipped or altered for that
        reason. For example, "not-made" lists the sizes that the supplier does not make."""
        self.doubts: dict[int, str] = {}
        """Maps the number of each row with inconsistent dimensions to the failed check's name."""

    def read_pipe(self, number: int, row: Cells, name: str, text: str) -> Pipe | None:
        """Make a `Pipe` from a row's dimensions or trade name, or None if they give no bore."""
        bore, od, wall = [self._read_measure(role, row.get(role, "")) for role in LENGTHS]
        if self.layout.is_by_name:
            return self._assume(number, row, name, text, wall)
        return self._measure(number, row, name, text, (bore, od, wall))

    def _assume(
        self, number: int, row: Cells, name: str, text: str, wall: float | None
    ) -> Pipe | None:
        ratio = f"SDR {row['sdr']}" if is_number(row.get("sdr", "")) else row.get("sdr", "")
        bar = self.terms.read_class(row, text) if row.get("pressure") else None
        rating = f"PN {bar:g}" if bar else ""
        # A bare 1 or 2 is in inches.
        size = f"{name} in" if re.fullmatch("[1-8]", name) else ""
        own = f"{size} {text} {ratio} {rating} {self.layout.series}"
        assumed = assume_pipe(own, self.headings, wall, self.options.pe_grade)
        # Format 1 left such a row out, and a guess would add it.
        if assumed is None and not (self.options.pe_grade or self.options.guess):
            self._ask_for_grade(number, name, own, wall)
        if assumed is None or ("wall" in row and not wall):
            self.marked["rows-unnamed"].append(number)
            return None
        self.findings.warnings.append(Finding("standard-assumed", standard=assumed.standard))
        return replace(assumed.pipe, name=name if parse_trade_size(name) else assumed.pipe.name)

    def _ask_for_grade(self, number: int, name: str, own: str, wall: float | None) -> None:
        """Ask whether a polyethylene pipe is PE100 or PE80, if knowing that would give its wall."""
        readings = []
        for grade in GRADES:
            if assumed := assume_pipe(own, self.headings, wall, grade):
                meaning = Finding("grade-reading", grade=f"PE{grade}", bore=assumed.pipe.id_mm)
                readings.append(Reading(meaning, "options.pe_grade", f"PE{grade}"))
        if readings:
            question = Finding("grade-in-doubt", field="pe_grade", name=name)
            raise ask(question.locate("row", number), *readings)

    def _measure(
        self, number: int, row: Cells, name: str, text: str, lengths: tuple[float | None, ...]
    ) -> Pipe | None:
        bore, od, wall = lengths
        is_from_wall, is_blank = bore is None, not (row.get("bore") or row.get("wall"))
        sdr = self._read_measure("sdr", row["sdr"]) if is_blank and row.get("sdr") else None
        if is_blank and not {"bore", "wall", "sdr"} & set(row):
            sdr = find_sdr(text) or find_sdr(f"{self.layout.series} {self.table.section}")
        wall = od / sdr if od and sdr else wall
        if bore is None and wall and not od and not row.get("od"):
            raise Refusal("wall-without-diameter")
        if bore is None and od and wall and not row.get("bore"):
            bore = od - 2 * wall
        # A bore that equals the diameter was worked out by a spreadsheet from a wall of 0.
        if bore is None or (bore == od and not wall):
            self.marked["not-made"].append(number)
            return None
        if not name:
            in_inches = self.units.get("od" if od else "bore") == "in"
            name = f"{(od or bore) / 25.4:.4g} in" if in_inches else f"{od or bore:.5g} mm"
        pipe = Pipe(name, bore, od, wall)
        ratio = row.get("sdr", "")
        stated = find_sdr(f"SDR {ratio}" if is_number(ratio) else f"{text} {self.layout.series}")
        # Beside diameters in inches, a bare size is in inches too.
        is_size = "name" in row and self.columns["name"].role == "nominal"
        is_bare_inch = is_size and self.units.get("od") == "in" and _INCH_SIZE.fullmatch(name)
        doubt = find_doubt(replace(pipe, name=f"{name} in") if is_bare_inch else pipe, stated)
        if doubt and has_a_wrong_od(pipe):
            pipe, doubt = replace(pipe, od_mm=None), None
            self.marked["outside-unused"].append(number)
        refuse_impossible(pipe, is_from_wall=is_from_wall)
        if doubt:
            self.doubts[number] = doubt
        lining = read_measure(row["lining"]) if is_from_wall and "lining" in row else None
        if lining and self.columns["lining"].unit == "mm" and 0 < lining[0] < bore / 10:
            return replace(pipe, id_mm=bore - 2 * lining[0])
        return pipe

    def _read_measure(self, role: str, cell: str) -> float | None:
        if not cell or NOT_MADE.fullmatch(cell):
            return None
        if role == "sdr" and (stated := find_sdr(cell)):
            return stated
        number = read_measure(cell, self.signs[role])
        unit = number[1] if number else ""
        if unit:
            unit = "".join(find_units(unit)) or unit
        factor = 1.0 if role == "sdr" and not unit else LENGTH_UNITS.get(unit or self.units[role])
        if number is None or factor is None or not 0 <= number[0] < inf:
            raise Refusal("cell-not-a-measure", role=role, cell=cell)
        return number[0] * factor
