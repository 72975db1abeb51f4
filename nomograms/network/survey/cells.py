"""A survey's cells as figures in SI units."""

import re
from collections.abc import Sequence
from math import atan, radians

from nomoengine.findings import Finding, Refusal, ask, concerning
from nomoengine.units.unit import Unit
from nomograms.diagnostics import note
from nomograms.files.decimal_sign import NumberColumn, Values, count_outside, settle_decimal_signs
from nomograms.files.numbers import read_number
from nomograms.files.spelling import spell_plainly
from nomograms.files.tab import Row
from nomograms.network.survey.headers import LENGTHS, Column, read_header, simplify_words
from nomograms.network.survey.options import SurveyOptions
from nomograms.settings.edition import Edition

_COUNTS = ("taps", "people")
_BOUNDS = {
    "level": (-1e4, 3e4), "flow": (0, 100), "bore": (0.002, 5), "taps": (0, 1e4),
    "people": (0, 1e7), **dict.fromkeys(LENGTHS, (0, 1e6)),
}  # fmt: skip
"""What a figure can be, in SI."""
_LIKELY = {
    "level": (0, 6000), "flow": (1e-6, 0.5), "bore": (0.005, 2), "taps": (0, 500),
    "people": (0, 1e5), "angle": (0, 200), **dict.fromkeys(LENGTHS, (0, 1e5)),
}  # fmt: skip
"""What a village's survey seldom passes, in SI. It tells 98.460 m from 98 km."""
_SLIPS = {"lps": "L/s", "l/s": "L/s", "lpm": "L/min", "masl": "m", "m asl": "m", "msnm": "m"}
_STATION = re.compile(r"(\d{1,4}) ?\+ ?(\d{2,3})([.,]\d+)?")
_DEGREES = re.compile(r"([-+]?) ?(\d{1,2})(?: ?[°ºod:] ?| )(\d{1,2})['′]?")
_SLOPE_UNITS = {
    "degrees": r"°|º|o|deg.*|grados|degr.s",
    "percent": r"%|per ?cent|pct|m/100 ?m",
    "ratio": r"m/m|ft/ft|ratio",
}
_COUNTED = re.compile(r"|nos?|pax|pers|hab|ppl|person|tap")
"""What may follow a count in its cell, besides the words that head its column."""
_NOT_ONE_EACH = re.compile(
    r"(?i)hh|house|famil|hogar|casas|vivienda|m[eé]nage|foyer|"
    r"thousand|miles|millier|\b000|1[ ,.]?000|^k$"
)
_FLOW_UNITS = {
    "metric": ("L/s", "L/min", "m3/h", "L/day", "m3/day"),
    "english": ("gal/min", "gal/day", "L/s"),
}


def get_cell(row: Row, column: Column | None) -> str:
    """A dash is an empty cell."""
    cell = row[1][column.place] if column and column.place < len(row[1]) else ""
    return "" if cell in ("-", "–", "—") else cell


class FigureReader:
    """Reads the figures of a survey's rows, once their units and decimal signs are settled."""

    def __init__(
        self,
        columns: dict[str, Column],
        rows: Sequence[Row],
        delimiter: str,
        edition: Edition,
        options: SurveyOptions,
    ) -> None:
        self.columns, self.rows, self.edition, self.options = columns, rows, edition, options
        self._units: dict[str, Unit] = {}
        roles = [role for role in _LIKELY if role in columns]
        signs = settle_decimal_signs(list(map(self._describe, roles)), delimiter, options.decimal)
        self._signs = dict(zip(roles, signs, strict=True))

    def _describe(self, role: str) -> NumberColumn:
        column = self.columns[role]
        cells = [(row[0], get_cell(row, column)) for row in self.rows]
        low, high = _LIKELY[role]
        if role in _COUNTS:

            def count_misfits(values: Values) -> int:
                parts = sum(value % 1 > 0 for value in values if value)
                return parts + count_outside(low, high)(values)

            return NumberColumn(column.header, cells, count_misfits, is_coarse=True)
        numbers = [number for _, cell in cells if (number := read_number(cell))]
        written = {unit for _, unit in numbers}
        # A column with whole metres in it was not measured to the millimetre.
        has_whole = any(cell.isdigit() and cell.strip("0") for _, cell in cells)
        if role == "angle":
            factor = 1.0
        elif len(written) == 1 and any(value for value, _ in numbers):
            factor = self._find_unit(role, written.pop()).factor
        else:
            return NumberColumn(column.header, cells, is_coarse=has_whole)
        misfits = count_outside(low / factor, high / factor)
        return NumberColumn(column.header, cells, misfits, is_coarse=has_whole)

    def read_number(self, cell: str, role: str) -> tuple[float, str]:
        """A cell's number as it stands, and any unit after it."""
        sign = self._signs[role]
        if role in LENGTHS and (station := _STATION.fullmatch(cell)):
            cell = station[1] + station[2] + (station[3] or "")
            sign = "," if "," in cell else "."
        if (found := read_number(cell, sign)) is None:
            raise Refusal("cell-not-number", cell=cell, header=self.columns[role].header)
        return found

    def read_figure(self, row: Row, role: str) -> float | None:
        """In SI, or None for an empty cell."""
        if not (cell := get_cell(row, self.columns.get(role))):
            return None
        column = self.columns[role]
        value, written = self.read_number(cell, role)
        if role in _COUNTS:
            is_counted = _COUNTED.fullmatch(written) or read_header(written) == (role, "")
            if not is_counted or _NOT_ONE_EACH.search(column.unit):
                raise Refusal("count-in-other-unit", cell=cell, header=column.header)
        elif value:
            value *= self._find_unit(role, written).factor
        if not _BOUNDS[role][0] <= value <= _BOUNDS[role][1]:
            raise Refusal("cell-out-of-bounds", cell=cell, header=column.header)
        return value

    def _find_unit(self, role: str, written: str) -> Unit:
        """The unit that is `written` in a cell, or else its column's."""
        key = f"{role} {written}"
        if key not in self._units:
            column = self.columns[role]
            text = written or column.unit or self._choose_unit(role)
            wanted = self.edition.parse_unit("m^3/s" if role == "flow" else "m")
            with concerning("column", f"'{column.header}'"):
                plain = text.lower() if role != "flow" else text
                self._units[key] = self.edition.parse_unit(_SLIPS.get(text.lower(), plain))
                self._units[key].to(wanted, 0.0)
        return self._units[key]

    def _choose_unit(self, role: str) -> str:
        """For a column that names none. A length has one likely unit, but a flow has several."""
        header, is_english = self.columns[role].header, self.edition.units == "english"
        if role == "flow":
            if self.options.draw_unit:
                return self.options.draw_unit
            raise ask(
                Finding("draw-unit-in-doubt", field="draw_unit", header=header),
                *(
                    self.options.offer(Finding("unit-reading", unit=unit), "draw_unit", unit)
                    for unit in _FLOW_UNITS["english" if is_english else "metric"]
                ),
            )
        if role == "bore":
            unit = "in" if is_english else "mm"
        else:
            stated = (self.columns[own].unit for own in (*LENGTHS, "level") if own in self.columns)
            usual = "ft" if is_english else "m"
            unit = next((one for one in stated if one.lower() in ("m", "ft")), usual)
        note("column-unit-guessed", header=header, unit=unit)
        return unit

    def read_angle(self, cell: str) -> float:
        """In radians, from an Abney level's reading."""
        column = self.columns["angle"]
        value, written = self._split_angle(cell)
        if not value:
            return 0.0
        unit = (
            _name_slope_unit(written or column.unit)
            if written or column.unit
            else self._choose_slope_unit(cell)
        )
        if not unit or (unit == "degrees" and abs(value) > 90):
            raise Refusal("angle-unreadable", cell=cell, header=column.header)
        if unit == "degrees":
            return radians(value)
        return atan(value / 100 if unit == "percent" else value)

    def _split_angle(self, cell: str) -> tuple[float, str]:
        if found := _DEGREES.fullmatch(spell_plainly(cell)):
            return (int(found[2]) + int(found[3]) / 60) * (-1 if found[1] == "-" else 1), "°"
        return self.read_number(cell, "angle")

    def _choose_slope_unit(self, cell: str) -> str:
        """For bare numbers. An angle is in degrees, but a slope is as often in per cent."""
        column = self.columns["angle"]
        if self.options.slope_unit:
            return self.options.slope_unit
        if re.search("angle|angulo", simplify_words(column.header)):
            return "degrees"
        numbers = (read_number(get_cell(row, column)) for row in self.rows)
        are_small = all(abs(number[0]) < 1 for number in numbers if number)
        meanings = {
            "degrees": Finding("unit-reading", unit="°"),
            "percent": Finding("unit-reading", unit="%"),
        }
        if are_small:
            meanings["ratio"] = Finding("unit-reading", unit="m/m")
        raise ask(
            Finding(
                "slope-unit-in-doubt", field="slope_unit", cell=str(cell), header=column.header
            ),
            *(self.options.offer(one, "slope_unit", unit) for unit, one in meanings.items()),
        )


def _name_slope_unit(text: str) -> str:
    units = (unit for unit, words in _SLOPE_UNITS.items() if re.fullmatch(words, text.lower()))
    return next(units, "")
