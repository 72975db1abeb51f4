"""The worksheets for a gravity line and a pumped line: blank, or filled in."""

from nomograms.edition import Edition
from nomograms.lines.line import LineReader
from nomograms.lines.line_file import LineFile, PumpEntry, SectionEntry
from nomograms.lines.rows import amount_of, rows_of
from nomograms.lines.working import Working, worked
from nomograms.pages.context import Context
from nomograms.pages.registry import Entry
from nomograms.water import flow_at
from nomopages.blocks import Block, bullets, heading, paragraph
from nomopages.phrase import Joined, Words, _
from nomopages.plot import Curve, plot
from nomopages.scene import Page
from nomopages.table import table


def _worksheet(working: Working, context: Context, *, blank: bool) -> Block:
    rows = [
        [
            f"[{number}]",
            row.label,
            row.how,
            context.page_of(row.section),
            *(["", row.unit] if blank else [row.value]),
        ]
        for number, row in enumerate(rows_of(working, context.edition), 1)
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
