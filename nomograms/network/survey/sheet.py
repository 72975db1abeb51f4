"""A survey from a spreadsheet: a row for each point, the source first."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import atan, isnan, nan, radians, sin
from typing import cast

from nomoengine.findings import Finding, Refusal, concerning, unknown
from nomoengine.units.unit import Unit
from nomograms.diagnostics import note, warn
from nomograms.files.decimal_sign import NumberColumn, Values, count_outside, settle_decimal_signs
from nomograms.files.input_file import InputFile
from nomograms.files.numbers import read_number
from nomograms.files.spelling import spell_plainly
from nomograms.files.spreadsheet import read_tabs
from nomograms.files.tab import Row, Tab
from nomograms.network.survey.headers import KINDS, Column, find_kind, read_header, simplify_words
from nomograms.network.survey.lengths import is_running_total
from nomograms.network.survey.points import (
    Kind,
    LaidPipe,
    Point,
    Survey,
    make_unique,
    order_points,
    refuse_too_many,
)
from nomograms.settings.edition import Edition

_LENGTHS = ("reach", "chainage", "length", "distance")
"""The plainest first."""
_MOST_TITLE_ROWS, _MOST_TOLD = 15, 5
_BOUNDS = {
    "level": (-1e4, 3e4), "flow": (0, 100), "bore": (0.002, 5), "taps": (0, 1e4),
    "people": (0, 1e7), **dict.fromkeys(_LENGTHS, (0, 1e6)),
}  # fmt: skip
"""In SI."""
_LIKELY = {
    "level": (0, 6000), "flow": (1e-6, 0.5), "bore": (0.005, 2), "taps": (0, 500),
    "people": (0, 1e5), "angle": (0, 200), **dict.fromkeys(_LENGTHS, (0, 1e5)),
}  # fmt: skip
"""What a village's survey seldom passes, in SI. It tells 98.460 m from 98 km."""
_SLIPS = {"lps": "L/s", "l/s": "L/s", "lpm": "L/min", "masl": "m", "m asl": "m", "msnm": "m"}
_STATION = re.compile(r"(\d{1,4}) ?\+ ?(\d{2,3})([.,]\d+)?")
_DEGREES = re.compile(r"([-+]?) ?(\d{1,2})(?: ?[°ºod:] ?| )(\d{1,2})['′]?")
_STEEPEST = 1.001
"""A rise over its length. A little is allowed for rounding."""


def read_survey_sheet(
    file: InputFile, edition: Edition, source_level: float | None, decimal: str | None
) -> Survey:
    tabs = [tab for tab in read_tabs(file) if not tab.is_hidden]
    with concerning("file", file.name):
        for tab in tabs:
            for place, (_, cells) in enumerate(tab.rows[:_MOST_TITLE_ROWS]):
                roles = {found[0] for cell in cells if (found := read_header(cell))}
                if roles & {*_LENGTHS, "station"} and roles & {"level", "angle"}:
                    for other in (other for other in tabs if other is not tab):
                        warn("sheet-left-out", sheet=other.name, used=tab.name)
                    return Survey(_SheetReader(tab, place, edition).read(source_level, decimal))
        raise Refusal("no-survey-header", first_row=tabs[0].rows[0][1] if tabs else [])


class _SheetReader:
    def __init__(self, tab: Tab, header_place: int, edition: Edition) -> None:
        self.edition, header = edition, tab.rows[header_place][1]
        self.rows = [row for row in tab.rows[header_place + 1 :] if row[1] != header]
        refuse_too_many(len(self.rows) - 1)
        self.delimiter, self.columns = tab.delimiter, _find_columns(header)
        self.length_role = next(role for role in _LENGTHS if role in self.columns)
        self.units: dict[str, Unit] = {}
        if self.rows:
            self._take_row_of_units()
        if self.rows and self._is_total(self.rows[-1]):
            note("total-row-left-out", row=self.rows.pop()[0])
        refuse_too_many(len(self.rows))
        headers = {column.place: column.header for column in self.columns.values()}
        for finding in tab.find_hidden((number for number, _ in self.rows), headers):
            warn(finding)

    def _is_total(self, row: Row) -> bool:
        return any(simplify_words(cell) in ("total", "sum", "totals") for cell in row[1])

    def _take_row_of_units(self) -> None:
        """Some sheets have their units under the headers."""
        row = self.rows[0]
        if self._get(row, self.length_role).strip("()[]").lower() in ("m", "km", "ft"):
            for role, column in self.columns.items():
                unit = column.unit or self._get(row, role).strip("()[]")
                self.columns[role] = column._replace(unit=unit)
            del self.rows[0]

    def _get(self, row: Row, role: str) -> str:
        column = self.columns.get(role)
        cell = row[1][column.place] if column and column.place < len(row[1]) else ""
        return "" if cell in ("-", "–", "—") else cell

    def read(self, source_level: float | None, decimal: str | None) -> tuple[Point, ...]:
        if len(self.rows) < 2:
            raise Refusal("too-few-points")
        roles = [role for role in (*_BOUNDS, "angle") if role in self.columns]
        signs = settle_decimal_signs(list(map(self._describe, roles)), self.delimiter, decimal)
        self.signs = dict(zip(roles, signs, strict=True))
        names = self._read_names()
        points = [
            self._read_point(row, name, parent)
            for row, name, parent in zip(self.rows, names, self._read_parents(names), strict=True)
        ]
        order_points(points)  # A loop is told before any fault that it would cause.
        ordered = list(order_points(self._settle_lengths(points)))
        self._settle_levels(ordered, source_level)
        return tuple(ordered)

    def _read_names(self) -> list[str]:
        rows: dict[str, int] = {}
        for row in self.rows:
            name = self._get(row, "point")
            if name and rows.setdefault(name, row[0]) != row[0]:
                raise Refusal("point-repeated", row=row[0], name=name, first=rows[name])
        taken = set(rows)
        return [
            str(self._get(row, "point") or make_unique(f"P{place}", taken))
            for place, row in enumerate(self.rows)
        ]

    def _read_parents(self, names: Sequence[str]) -> list[int]:
        places = {name: place for place, name in enumerate(names)}
        loosely = {name.casefold(): place for name, place in places.items()}
        if self._get(self.rows[0], "from"):
            raise Refusal("source-not-first", row=self.rows[0][0], name=names[0])
        parents = [-1]
        for place, row in enumerate(self.rows[1:], 1):
            start = self._get(row, "from")
            parent = places.get(start) if start else place - 1
            if parent is None and len(loosely) == len(places):
                parent = loosely.get(start.casefold())
            if parent is None:
                problem = unknown("point", start, names).finding
                raise Refusal("no-way-to-source", row=row[0], name=names[place], problem=problem)
            parents.append(parent)
        return parents

    def _read_point(self, row: Row, name: str, parent: int) -> Point:
        """Its length is as it stands in the column, and its level is NaN if that is empty."""
        with concerning("row", row[0]):
            text = self._get(row, "kind")
            if (kind := find_kind(text)) is None:
                raise unknown("kind", text, KINDS)
            if kind == "source" and parent >= 0:
                raise Refusal("second-source", name=name)
            level, length, flow, taps, people, bore = (
                self._read_figure(row, role)
                for role in ("level", self.length_role, "flow", "taps", "people", "bore")
            )
            if length is None and parent >= 0:
                raise Refusal("cell-lacking", name=name, what="length")
            if taps and taps % 1:
                raise Refusal("taps-not-whole", taps=taps)
            if parent < 0 and (flow or taps or people):
                warn("source-draws", name=name)
                flow = taps = people = None
        return Point(
            name,
            nan if level is None else level,
            parent,
            length or 0.0,
            "source" if parent < 0 else cast(Kind, kind),
            flow,
            int(taps or (kind == "tap" and not flow)),
            people or 0.0,
            str(self._get(row, "size")) if parent >= 0 else "",
            LaidPipe(bore) if bore and parent >= 0 else None,
            row=row[0],
        )

    def _describe(self, role: str) -> NumberColumn:
        header = self.columns[role].header
        cells = [(row[0], self._get(row, role)) for row in self.rows]
        if role in ("taps", "people"):
            outside = count_outside(*_LIKELY[role])

            def count_misfits(values: Values) -> int:
                return outside(values) + sum(value % 1 > 0 for value in values if value)

            return NumberColumn(header, cells, count_misfits, is_coarse=True)
        is_bare = any(found and not found[1] for found in (read_number(cell) for _, cell in cells))
        factor = self._find_unit(role).factor if role != "angle" and is_bare else 1
        low, high = _LIKELY[role]
        has_whole = any(cell.isdigit() and cell.strip("0") for _, cell in cells)
        return NumberColumn(
            header,
            cells,
            count_outside(low / factor, high / factor) if is_bare else None,
            is_coarse=has_whole,
        )

    def _read_number(self, cell: str, role: str) -> tuple[float, str]:
        if (found := read_number(cell, self.signs[role])) is None:
            raise Refusal("cell-not-number", cell=cell, header=self.columns[role].header)
        return found

    def _read_figure(self, row: Row, role: str) -> float | None:
        if not (cell := self._get(row, role)):
            return None
        header = self.columns[role].header
        if role in _LENGTHS and (station := _STATION.fullmatch(cell)):
            cell = station[1] + station[2] + (station[3] or "")
        value, written = self._read_number(cell, role)
        if role in ("taps", "people"):
            size = value
        else:
            size = (
                value
                * (self._parse_unit(written, role) if written else self._find_unit(role)).factor
            )
        if not _BOUNDS[role][0] <= size <= _BOUNDS[role][1]:
            raise Refusal("cell-out-of-bounds", cell=cell, header=header)
        return size

    def _parse_unit(self, text: str, role: str) -> Unit:
        wanted = self.edition.parse_unit("m^3/s" if role == "flow" else "m")
        with concerning("column", f"'{self.columns[role].header}'"):
            plain = text.lower() if role != "flow" else text
            unit = self.edition.parse_unit(_SLIPS.get(text.lower(), plain))
            unit.to(wanted, 0.0)
        return unit

    def _find_unit(self, role: str) -> Unit:
        """The column's. If it names none, the guess is told."""
        if role not in self.units:
            column, is_english = self.columns[role], self.edition.units == "english"
            stated = (self.columns[own].unit for own in (*_LENGTHS, "level") if own in self.columns)
            usual = {
                "flow": "gal/min" if is_english else "L/s",
                "bore": "in" if is_english else "mm",
            }.get(role) or next(
                (one for one in stated if one.lower() in ("m", "ft")), "ft" if is_english else "m"
            )
            self.units[role] = self._parse_unit(column.unit or usual, role)
            if not column.unit:
                guess = Finding("column-unit-guessed", header=column.header, unit=usual)
                warn(guess if role == "flow" else guess.as_note())
        return self.units[role]

    def _settle_lengths(self, points: list[Point]) -> list[Point]:
        figures, parents = [one.length for one in points], [one.parent for one in points]
        rises = [one.level - points[one.parent].level for one in points]
        rises = [0.0 if isnan(rise) else rise for rise in rises]
        header = self.columns[self.length_role].header
        if not is_running_total(self.length_role, header, figures, parents, rises):
            return [replace(points[0], length=0.0), *points[1:]]
        return [
            replace(one, length=round(one.length - figures[max(one.parent, 0)], 9))
            for one in points
        ]

    def _settle_levels(self, points: list[Point], source_level: float | None) -> None:
        rows, steep = {row[0]: row for row in self.rows}, []
        for place, point in enumerate(points):
            with concerning("row", point.row):
                if point.parent >= 0 and point.length <= 0:
                    raise Refusal(
                        "length-not-positive", name=point.name, start=points[point.parent].name
                    )
                if isnan(point.level):
                    level = self._find_level(rows[point.row], point, points, source_level)
                    points[place] = point = replace(point, level=level)
                elif not place and source_level is not None and source_level != point.level:
                    warn("source-level-twice", level=point.level)
            rise = abs(point.level - points[max(point.parent, 0)].level)
            # A pipe down a water tower is often given by its run alone, so this is no refusal.
            if rise > _STEEPEST * point.length:
                steep.append(
                    Finding(
                        "shorter-than-rise",
                        row=point.row,
                        name=point.name,
                        length=point.length,
                        rise=rise,
                    )
                )
        for finding in steep[:_MOST_TOLD]:
            warn(finding)
        if steep[_MOST_TOLD:]:
            warn("more-too-steep", rows=[one.values["row"] for one in steep[_MOST_TOLD:]])

    def _find_level(
        self, row: Row, point: Point, points: Sequence[Point], source_level: float | None
    ) -> float:
        """For a point whose cell is empty: by an Abney level's angle, which is positive uphill."""
        if point.parent < 0 and (source_level is not None or "angle" in self.columns):
            if source_level is None:
                note("source-level-guessed")
            return source_level or 0.0
        if not (cell := self._get(row, "angle")):
            raise Refusal("cell-lacking", name=point.name, what="level")
        column = self.columns["angle"]
        if found := _DEGREES.fullmatch(spell_plainly(cell)):
            value, unit = (int(found[2]) + int(found[3]) / 60) * (-1 if found[1] == "-" else 1), "°"
        else:
            value, unit = self._read_number(cell, "angle")
        unit = (unit or column.unit or "°").lower()
        if unit != "%" and not (
            re.fullmatch("°|º|o|deg.*|grados|degr.s", unit) and abs(value) <= 90
        ):
            raise Refusal("angle-unreadable", cell=cell, header=column.header)
        angle = atan(value / 100) if unit == "%" else radians(value)
        return points[point.parent].level + point.length * sin(angle)


def _find_columns(header: Sequence[str]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for place, text in enumerate(header):
        if found := read_header(text):
            role, column = found[0], Column(place, text, found[1])
            if role in columns and role != "point":
                raise Refusal("columns-alike", first=columns[role].header, second=text)
            # Of "No" and "Name", the name is the one that `from` uses.
            if role not in columns or simplify_words(columns[role].header) in ("no", "id"):
                columns[role] = column
    # A station is a point's name to some surveyors, and its chainage to others.
    if station := columns.pop("station", None):
        columns.setdefault("point" if columns.keys() & set(_LENGTHS) else "chainage", station)
    for spare in [role for role in _LENGTHS if role in columns][1:]:
        del columns[spare]
    places = {column.place for column in columns.values()}
    if unread := [text for place, text in enumerate(header) if text and place not in places]:
        warn("survey-columns-unread", headers=unread)
    return columns
