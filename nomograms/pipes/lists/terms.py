"""The terms on which a row's pipe is sold: its class, its price, and the length that that buys."""

import re
from collections.abc import Mapping
from math import inf
from typing import TypeAlias

from nomoengine.findings import Finding
from nomograms.files.numbers import DecimalSign, read_number
from nomograms.pipes.headers import PRESSURE_UNITS, find_role, find_units, simplify_header
from nomograms.pipes.lists.cells import NOT_MADE, find_class, find_length_sold
from nomograms.pipes.lists.columns import Layout
from nomograms.pipes.lists.prices import read_price
from nomograms.pipes.lists.tables import Table

Cells: TypeAlias = Mapping[str, str]
"""A row's cells, by role."""
_LONGEST_PIPE_M = 13
"""What a lorry carries straight."""
_ROLL = re.compile(r"(?i)roll|coil|rouleau|couronne")
_PIECES = (
    r"roll|rollo|coil|bobina|rouleau|couronne|length|piece|pi[eè]ce|pieza|pza|pc|pipe|stick|"
    r"tub[eo]|barr[ae]|tira|lance|each|ea|no"
)
_PER_PIECE = re.compile(
    rf"(?i)(?:/ ?|\b(?:per|por|par|le|la|du|del) )(?:{_PIECES})\b"
    r"|\beach\b|\b(?:roll|coil) (?:price|rate|cost)"
)


class TermsReader:
    def __init__(
        self,
        table: Table,
        layout: Layout,
        sheet: str,
        signs: Mapping[str, DecimalSign],
        warnings: list[Finding],
    ) -> None:
        self.columns, self.signs, self.warnings = layout.columns, signs, warnings
        headers = (
            column.header
            for role, column in self.columns.items()
            if role in ("bore", "od", "wall") or column.series
        )
        headings = (" ".join(headers), layout.series, table.section, sheet)
        self.usual_class = next(filter(None, map(find_class, headings)), None)
        notices = [line for line in table.remarks if find_role(line) == "price"]
        headings_of_price = (
            [self.columns["price"].header, *notices] if "price" in self.columns else []
        )
        self.price_headings = " ".join(headings_of_price)
        pressure = self.columns.get("pressure")
        is_pn = pressure and "pn" in simplify_header(pressure.header).split()
        self.usual_unit = (pressure and pressure.unit) or ("bar" if is_pn else "")
        self.usual_length = next(filter(None, map(find_length_sold, headings_of_price)), None)

    def read_class(self, row: Cells, text: str) -> float | None:
        """In bar. A class in a doubtful unit is left out: a wrong one could burst a pipe."""
        cell = row.get("pressure", "")
        if cell and NOT_MADE.fullmatch(cell):
            return None
        number = read_number(cell, self.signs["pressure"]) if cell else None
        if not number or not 0 < number[0] < inf:
            return find_class(cell) or find_class(text) or self.usual_class
        unit = next(
            (unit for unit in find_units(number[1]) if unit in PRESSURE_UNITS), self.usual_unit
        )
        if unit not in PRESSURE_UNITS:
            header = self.columns["pressure"].header
            self.warnings.append(Finding("pressure-unit-unstated", header=header))
            return None
        return round(number[0] * PRESSURE_UNITS[unit], 3)

    def read_price(self, row: Cells) -> float | None:
        if not row.get("price"):
            return None
        return read_price(row["price"], self.price_headings, self.signs["price"])

    def read_priced_length(self, row: Cells, text: str) -> float | None:
        in_cell = find_length_sold(row["price"].lstrip("0123456789., "))
        stated = in_cell or find_length_sold(row.get("sold by", "")) or self.usual_length
        if stated or not row.get("length"):
            return stated or find_length_sold(text)
        return self._read_length(row)

    def is_priced_by_the_piece(self, row: Cells) -> bool:
        """Whether the price is said to be a roll's or a pipe's, and so is not a metre's."""
        return bool(
            _PER_PIECE.search(f"{self.price_headings} | {row['price']}")
            or re.fullmatch(rf"(?i)(?:{_PIECES})s?\.?", row.get("sold by", ""))
        )

    def read_sold_length(self, row: Cells) -> float | None:
        """A long length that is not said to be a roll's may be the quantity of a quotation."""
        length = self._read_length(row)
        is_piece = length and (
            length <= _LONGEST_PIPE_M or _ROLL.search(self.columns["length"].header)
        )
        return length if is_piece else None

    def _read_length(self, row: Cells) -> float | None:
        column = self.columns.get("length")
        return find_length_sold(f"{row['length']} {column.unit}") if column else None
