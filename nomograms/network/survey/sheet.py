"""A survey from a spreadsheet: a row for each point, the source first."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan, nan, sin
from typing import cast

from nomoengine.findings import Finding, Refusal, concerning, unknown
from nomograms.diagnostics import note, warn
from nomograms.files.input_file import InputFile
from nomograms.files.numbers import is_number
from nomograms.files.spreadsheet import read_tabs
from nomograms.files.tab import Row, Tab
from nomograms.network.survey.cells import FigureReader, get_cell
from nomograms.network.survey.headers import (
    KINDS,
    LENGTHS,
    Column,
    find_kind,
    read_header,
    simplify_words,
)
from nomograms.network.survey.lengths import is_running_total
from nomograms.network.survey.options import SurveyOptions
from nomograms.network.survey.points import (
    Kind,
    LaidPipe,
    Point,
    Survey,
    make_unique,
    order_points,
    refuse_too_many,
)
from nomograms.network.survey.totals import drop_totals
from nomograms.settings.edition import Edition

_MOST_TITLE_ROWS, _MOST_TOLD = 15, 5
_MOST_WORDS_IN_A_NAME = 3
_STEEPEST = 1.001
"""A rise over its length. A little is allowed for rounding."""


def read_survey_sheet(file: InputFile, edition: Edition, options: SurveyOptions) -> Survey:
    tabs = [tab for tab in read_tabs(file) if not tab.is_hidden]
    with concerning("file", file.name):
        for tab in tabs:
            for place, (_, cells) in enumerate(tab.rows[:_MOST_TITLE_ROWS]):
                roles = {found[0] for cell in cells if (found := read_header(cell))}
                if roles & {*LENGTHS, "station"} and roles & {"level", "angle"}:
                    for other in (other for other in tabs if other is not tab):
                        warn("sheet-left-out", sheet=other.name, used=tab.name)
                    return Survey(_SheetReader(tab, place, edition, options).read())
        raise Refusal("no-survey-header", first_row=tabs[0].rows[0][1] if tabs else [])


class _SheetReader:
    def __init__(
        self, tab: Tab, header_place: int, edition: Edition, options: SurveyOptions
    ) -> None:
        self.options, header = options, tab.rows[header_place][1]
        self.rows = [row for row in tab.rows[header_place + 1 :] if row[1] != header]
        self._drop_footnotes()
        refuse_too_many(len(self.rows) - 2)  # Its units and its totals are no points.
        if tab.delimiter == "," and not options.guess:
            _refuse_overlong(self.rows, len(header))
        self.columns = _find_columns(header)
        self.length_role = next(role for role in LENGTHS if role in self.columns)
        if self.rows:
            self._take_row_of_units()
        self.figures = FigureReader(self.columns, self.rows, tab.delimiter, edition, options)
        self.rows = drop_totals(self.rows, self.figures, is_lenient=options.guess)
        refuse_too_many(len(self.rows))
        headers = {column.place: column.header for column in self.columns.values()}
        for finding in tab.find_hidden((number for number, _ in self.rows), headers):
            warn(finding)

    def _drop_footnotes(self) -> None:
        """Sentences under the last point, such as who made the survey."""
        dropped: list[int] = []
        while self.rows:
            first, *others = filter(None, self.rows[-1][1])
            if others or (len(first.split()) <= _MOST_WORDS_IN_A_NAME and ":" not in first):
                break
            dropped.insert(0, self.rows.pop()[0])
        if dropped:
            note("footnotes-left-out", rows=dropped)

    def _take_row_of_units(self) -> None:
        """Some sheets have their units under the headers."""
        row = self.rows[0]
        if self._get(row, self.length_role).strip("()[]").lower() in ("m", "km", "ft"):
            for role, column in self.columns.items():
                unit = column.unit or self._get(row, role).strip("()[]")
                self.columns[role] = column._replace(unit=unit)
            del self.rows[0]

    def _get(self, row: Row, role: str) -> str:
        return get_cell(row, self.columns.get(role))

    def read(self) -> tuple[Point, ...]:
        if len(self.rows) < 2:
            raise Refusal("too-few-points")
        names = self._read_names()
        points = [
            self._read_point(row, name, parent)
            for row, name, parent in zip(self.rows, names, self._read_parents(names), strict=True)
        ]
        order_points(points)  # A loop is told before any fault that it would cause.
        ordered = list(order_points(self._settle_lengths(points)))
        self._settle_levels(ordered)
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
                self.figures.read_figure(row, role)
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

    def _settle_lengths(self, points: list[Point]) -> list[Point]:
        figures, parents = [one.length for one in points], [one.parent for one in points]
        rises = [one.level - points[one.parent].level for one in points]
        rises = [0.0 if isnan(rise) else rise for rise in rises]
        role = self.length_role
        stated = [self.figures.read_figure(self.rows[0], role), *figures[1:]]
        if not is_running_total(role, self.columns[role], stated, parents, rises, self.options):
            return [replace(points[0], length=0.0), *points[1:]]
        return [
            replace(one, length=round(one.length - figures[max(one.parent, 0)], 9))
            for one in points
        ]

    def _settle_levels(self, points: list[Point]) -> None:
        source_level = self.options.source_level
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
        # One such reach may be a tower's. Most of them are a column in the wrong unit.
        if len(steep) > max(1, (len(points) - 1) / 2):
            header = self.columns[self.length_role].header
            raise Refusal("lengths-too-short", header=header, example=steep[0])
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
        return points[point.parent].level + point.length * sin(self.figures.read_angle(cell))


def _refuse_overlong(rows: Sequence[Row], width: int) -> None:
    """A decimal comma with no quotes round it moves each later cell to the next column."""
    for number, cells in rows:
        if len(cells) > width and any(map(is_number, cells[width:])):
            raise Refusal(Finding("row-overlong").locate("row", number))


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
        columns.setdefault("point" if columns.keys() & set(LENGTHS) else "chainage", station)
    for spare in [role for role in LENGTHS if role in columns][1:]:
        del columns[spare]
    places = {column.place for column in columns.values()}
    if unread := [text for place, text in enumerate(header) if text and place not in places]:
        warn("survey-columns-unread", headers=unread)
    return columns
