"""The worksheets for a gravity line and a pumped line: blank, or filled in."""

from dataclasses import dataclass

from nomoengine.numerals import plain
from nomograms.edition import Edition
from nomograms.lines.line import LineReader
from nomograms.lines.line_file import LineFile, PumpEntry, SectionEntry
from nomograms.lines.working import PUMPED_SPEED, Working, worked
from nomograms.pages.context import Context
from nomograms.pages.registry import Entry
from nomograms.water import flow_at
from nomopages.blocks import Block, bullets, heading, paragraph
from nomopages.phrase import Joined, Number, Words, _
from nomopages.plot import Curve, plot
from nomopages.scene import Page
from nomopages.table import table

_FLOW, _SLOPE, _POWER = (
    ("m^3/s", "L/min", "gal/min"),
    ("", "m/100 m", "ft/100 ft"),
    ("W", "kW", "HP"),
)
KINDS = {
    "head": ("m", "m", "ft"),
    "bore_needed": ("m", "mm", "in"),
    "speed": ("m/s", "m/s", "ft/s"),
    "daily_need": ("m^3/s", "L/day", "gal/day"),
    "boxes": ("", "", ""),
    "flow": _FLOW,
    "capacity": _FLOW,
    "gradient": _SLOPE,
    "available_gradient": _SLOPE,
    "water_power": _POWER,
    "motor_power": _POWER,
}
"""Each figure's SI, metric and English unit. Any other is a head or a length."""


@dataclass(frozen=True)
class Row:
    label: Words
    how: Words
    section: str
    value: Words
    unit: Words = ""


def amount_of(kind: str, value: float | None, edition: Edition) -> Words:
    si, metric, english = KINDS.get(kind, KINDS["head"])
    return (
        "–"
        if value is None
        else edition.amount(edition.unit(si).to(edition.unit(metric), value), metric, english)
    )


def unit_of(kind: str, edition: Edition) -> str:
    _si, metric, english = KINDS.get(kind, KINDS["head"])
    return ", ".join(
        dict.fromkeys(
            edition.unit(metric if one == "metric" else english).symbol for one in edition.systems
        )
    )


class _Rows:
    def __init__(self, working: Working, edition: Edition) -> None:
        self.working, self.edition, self.file = working, edition, working.line.file
        self.stretches = [station.stretch for station in working.stations]

    def figure(
        self,
        name: str,
        label: Words,
        how: Words = "",
        section: str = "",
        value: float | None = None,
    ) -> Row:
        value = self.working.figures.get(name) if value is None else value
        return Row(
            label, how, section, amount_of(name, value, self.edition), unit_of(name, self.edition)
        )

    def measure(
        self, kind: str, value: float | None, label: Words, how: Words = "", section: str = ""
    ) -> Row:
        return Row(
            label, how, section, amount_of(kind, value, self.edition), unit_of(kind, self.edition)
        )

    def pipe(self, how: Words, section: str) -> list[Row]:
        names = Joined(tuple(dict.fromkeys(one.name for one in self.stretches)), ", ")
        bores = Joined(
            tuple(
                dict.fromkeys(
                    amount_of("bore_needed", one.bore, self.edition) for one in self.stretches
                )
            ),
            ", ",
        )
        return [
            Row(_("Pipe to buy"), how, section, names),
            Row(_("Its bore"), "", "pipe-table", bores, unit_of("bore_needed", self.edition)),
        ]

    def gravity(self) -> list[Row]:
        file, line = self.file, self.working.line
        classes = [one.holds for one in self.stretches if one.holds]
        return [
            Row(_("People"), "", "", Number(plain(file.people)) if file.people else "–"),
            self.measure("daily_need", line.use, _("Use by each"), "", "water-demand"),
            Row(
                _("Growth"),
                _("1 if there is none"),
                "water-demand",
                Number(plain(file.growth)) if file.people else "–",
            ),
            self.figure("daily_need", _("Need in a day"), "[1] × [2] × [3]"),
            self.figure("flow", _("Flow"), f"[4] ÷ {plain(60 * file.hours)}"),
            self.measure(
                "flow",
                line.source_flow,
                _("The source's flow in the dry season"),
                _("Must be more than [5]"),
                "bucket-flow",
            ),
            self.figure(
                "fall",
                _("Fall from the source to the tank's inlet"),
                _("Less any pressure wanted there"),
                "slope-height",
            ),
            self.figure("length", _("Length of pipe"), _("Along the ground")),
            self.figure(
                "fittings_length",
                _("Fittings, as length"),
                _("Guess the size, and check it after [13]"),
                "fitting-resistance",
            ),
            self.figure("total_length", _("Total length"), "[8] + [9]"),
            self.figure("available_gradient", _("Gradient that you have"), "100 × [7] ÷ [10]"),
            self.figure("bore_needed", _("Bore needed"), _("Join [5] and [11]"), "pipe-friction"),
            *self.pipe(_("The next larger dot"), "pipe-friction"),
            self.figure(
                "gradient",
                _("Gradient in that pipe"),
                _("Join [5] and the pipe's dot"),
                "pipe-friction",
            ),
            self.figure("friction", _("Head lost to friction"), "[15] × [10] ÷ 100"),
            self.figure(
                "capacity",
                _("Flow with the valve wide open"),
                _("Join [11] and the pipe's dot"),
                "pipe-friction",
            ),
            self.figure(
                "greatest_pressure",
                _("Greatest still head"),
                _("From the source down to the lowest point"),
                "pressure-head",
            ),
            self.measure(
                "head", min(classes, default=None), _("The pipe's class, as head"), "", "pipe-table"
            ),
            self.figure(
                "boxes",
                _("Break-pressure boxes"),
                _("None if [18] is less than [19]. Else one before each fall of [19]"),
            ),
        ]

    def pumped(self) -> list[Row]:
        assert self.file.pump is not None
        speed = self.edition.amount(
            PUMPED_SPEED, "m/s", "ft/s", 1 if self.edition.units == "english" else 2
        )
        return [
            self.figure("daily_need", _("Need in a day"), "", "water-demand"),
            Row(_("Hours of pumping in a day"), "", "", Number(plain(self.file.hours))),
            self.figure("flow", _("Flow"), "[1] ÷ [2] ÷ 60"),
            *self.pipe(
                _("Join [3] and {speed}. Take the next larger dot", speed=speed), "pipe-velocity"
            ),
            self.figure("length", _("Length of pipe"), _("Suction and delivery")),
            self.figure("fittings_length", _("Fittings, as length"), "", "fitting-resistance"),
            self.figure(
                "gradient",
                _("Gradient in that pipe"),
                _("Join [3] and the pipe's dot"),
                "pipe-friction",
            ),
            self.figure("friction", _("Head lost to friction"), "[8] × ([6] + [7]) ÷ 100"),
            self.figure(
                "lift",
                _("Lift"),
                _("From the lowest water level to the highest point"),
                "slope-height",
            ),
            self.figure(
                "outlet_head",
                _("Pressure wanted at the outlet, as head"),
                _("0 for an open tank"),
                "pressure-head",
            ),
            self.figure("total_head", _("Total head"), "[9] + [10] + [11]"),
            self.figure(
                "suction",
                _("Suction lift"),
                _("The pump's height above the water, plus the suction pipe's friction"),
            ),
            self.figure("suction_limit", _("Greatest lift"), "", "suction-lift"),
            Row(
                _("Kind of pump"),
                _("A suction pump if [13] is less than [14]"),
                "pump-kinds",
                self.working.pump_kind,
            ),
            Row(_("Efficiency"), "", "pump-power", Number(plain(self.file.pump.efficiency))),
            self.figure(
                "motor_power",
                _("Motor power"),
                _("From [3], [12] and [16]. Buy the next larger"),
                "pump-power",
            ),
        ]


def entries_of(working: Working, edition: Edition) -> list[Row]:
    rows = _Rows(working, edition)
    return rows.pumped() if working.line.file.pump else rows.gravity()


def _worksheet(working: Working, context: Context, *, blank: bool) -> Block:
    rows = [
        [
            f"[{number}]",
            row.label,
            row.how,
            context.page_of(row.section),
            *(["", row.unit] if blank else [row.value]),
        ]
        for number, row in enumerate(entries_of(working, context.edition), 1)
    ]
    header: list[Words] = [
        "",
        _("What"),
        _("How"),
        _("Page"),
        _("Answer"),
        *([_("Unit")] if blank else []),
    ]
    shares = [11, 48, 62, 14, *([30, 24] if blank else [44])]
    if not context.sections:
        rows, header, shares = (
            [[*row[:3], *row[4:]] for row in rows],
            [*header[:3], *header[4:]],
            [*shares[:3], *shares[4:]],
        )
    if blank:
        return table(header, rows, shares, "cllcll", size=8.5, grid=True, row_height=9.2)
    return table(header, rows, shares, "cllcr" if context.sections else "cllr", size=8, padding=0.7)


def filled_blocks(working: Working, context: Context) -> list[Block]:
    warnings = (
        [heading(_("Warnings"), before=3), bullets(working.warnings)] if working.warnings else []
    )
    return [
        *warnings,
        _worksheet(working, context, blank=False),
        _profile(working, context.edition),
    ]


def _profile(working: Working, edition: Edition) -> Block:
    unit = edition.unit("ft" if edition.units == "english" else "m")
    ground, grade, still = (
        [(0.0, working.line.source_level)],
        [(0.0, working.line.source_level)],
        [],
    )
    for station in working.stations:
        start = station.distance - station.stretch.length
        ground.append((station.distance, station.stretch.end_level))
        grade += [(start, station.start_grade), (station.distance, station.grade)]
        still += (
            []
            if station.static is None
            else [(start, station.static), (station.distance, station.static)]
        )
    curves = [
        Curve(name, [(x / unit.factor, y / unit.factor) for x, y in points], width, dash)
        for name, points, width, dash in (
            (_("The ground, and the pipe"), ground, 0.8, ()),
            (
                _(
                    "Hydraulic gradient: it must stay above the "
                    "pipe, except on the suction side of a pump"
                ),
                grade,
                0.35,
                (2.5, 1.2),
            ),
            (_("Static level, with the valve shut"), still, 0.2, ()),
        )
        if points
    ]
    return plot(
        curves,
        Joined((_("Length of pipe"), f"({unit.symbol})")),
        Joined((_("Height"), f"({unit.symbol})")),
        48,
    )


def sections_table(working: Working, edition: Edition) -> list[Block]:
    rate = working.line.flow
    header: list[Words] = [
        "",
        _("Pipe"),
        _("Length"),
        _("Speed"),
        _("Friction"),
        _("Pressure at its end"),
        _("Greatest pressure"),
    ]
    rows = [
        [
            str(number),
            one.stretch.name,
            amount_of("head", one.stretch.length, edition),
            amount_of("speed", rate / flow_at(1, one.stretch.bore), edition),
            *(
                amount_of("head", round(head, 2), edition)
                for head in (one.stretch.loss(rate), one.pressure, one.greatest_pressure)
            ),
        ]
        for number, one in enumerate(working.stations, 1)
    ]
    return [
        heading(_("Sections")),
        table(header, rows, (0.4, 1.4, 1, 1, 1, 1, 1), "clrrrrr", size=8.5, before=1),
    ]


def example(edition: Edition, *, pumped: bool) -> Working:
    """The booklet's filled example, with figures that are round in the edition's own units."""

    def pick(metric: str, english: str) -> str:
        return english if edition.units == "english" else metric

    use = pick("50 L/day", "12 gal/day")
    if pumped:
        sections = (
            SectionEntry(
                length=pick("6 m", "20 ft"),
                end_level=pick("4 m", "12 ft"),
                suction=True,
                fittings={"Foot valve, hinged": 1, "Standard elbow": 1},
            ),
            SectionEntry(
                length=pick("240 m", "800 ft"),
                end_level=pick("22 m", "70 ft"),
                fittings={"Swing check valve": 1, "Standard elbow": 2},
            ),
        )
        file = LineFile(
            people=600,
            use=use,
            hours=6,
            pump=PumpEntry(altitude=pick("500 m", "1500 ft")),
            sections=sections,
        )
    else:
        sections = (
            SectionEntry(
                length=pick("700 m", "2400 ft"),
                end_level=pick("-6 m", "-20 ft"),
                fittings={"Ordinary entrance": 1, "Standard elbow": 2},
            ),
            SectionEntry(
                length=pick("500 m", "1600 ft"),
                end_level="0 m",
                fittings={"Gate valve, open": 1, "Standard elbow": 2},
            ),
        )
        file = LineFile(
            people=600,
            use=use,
            growth=1.5,
            source_flow=pick("45 L/min", "12 gal/min"),
            source_level=pick("28 m", "90 ft"),
            sections=sections,
        )
    return worked(LineReader(edition, {"": edition.schedules[0]}).line(file), edition)


def _both_pages(entry: Entry, context: Context, *, pumped: bool) -> list[Page]:
    working = example(context.edition, pumped=pumped)
    advice = _(
        "Work down the lines. A number in brackets stands for "
        "your answer on that line. Keep to one system of units."
    )
    checks = (
        []
        if pumped
        else [
            _(
                "No point of the pipe may stand above the straight line from the source "
                "to the tank. If one does, work the stretch up to it on a sheet of its own."
            ),
            _(
                "A break-pressure box is a new source: "
                "work each stretch between boxes on a sheet of its own."
            ),
        ]
    )
    blank = [paragraph(advice), _worksheet(working, context, blank=True), bullets(checks, 8.5)]
    return entry.with_example(blank, filled_blocks(working, context), context)


def gravity_line(entry: Entry, context: Context) -> list[Page]:
    return _both_pages(entry, context, pumped=False)


def pumped_line(entry: Entry, context: Context) -> list[Page]:
    return _both_pages(entry, context, pumped=True)
