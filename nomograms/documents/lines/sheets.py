"""A line's worksheet, profile and table of sections, as blocks."""

from collections.abc import Sequence

from nomograms.documents.context import Context
from nomograms.documents.finding_words import NOT_CHECKED
from nomograms.documents.lines.rows import Row, show_figure
from nomograms.documents.lines.worked_line import WorkedLine
from nomopages.layout.blocks import Block, bullets, heading, paragraph
from nomopages.layout.plot import Curve, plot
from nomopages.layout.table import table
from nomopages.scene import PEN
from nomopages.text.phrase import Joined, Words, _

GRAVITY_TITLE, PUMPED_TITLE = _("Worksheet: a gravity line"), _("Worksheet: a pumped line")


def make_worksheet_table(lines: Sequence[Row], context: Context, *, blank: bool) -> Block:
    rows = [
        [
            f"[{number}]",
            row.label,
            row.how,
            context.cite_page(row.section),
            *(["", row.unit] if blank else [row.value]),
        ]
        for number, row in enumerate(lines, 1)
    ]
    header: list[Words] = [
        "",
        _("What"),
        _("How"),
        _("Page"),
        _("Answer"),
        *([_("Unit")] if blank else []),
    ]
    shares = [10, 52, 70, 12, *([26, 19] if blank else [38])]
    if not context.sections:
        rows = [[*row[:3], *row[4:]] for row in rows]
        header = [*header[:3], *header[4:]]
        shares = [*shares[:3], *shares[4:]]
    if not blank and context.sections and context.is_cramped:
        # The booklet's blank sheet says how.
        header, *rows = ([*row[:2], row[-1]] for row in (header, *rows))
        return table(header, rows, (10, 70, 38), "clr", size=8, padding=0.7)
    if blank:
        return table(header, rows, shares, "cllcll", size=8.5, grid=True, row_height=8, padding=0.8)
    return table(header, rows, shares, "cllcr" if context.sections else "cllr", size=8, padding=0.7)


def make_filled_blocks(
    worked: WorkedLine, rows: Sequence[Row], context: Context, *, is_example: bool = False
) -> list[Block]:
    """The booklet's example has remarks of its own on what it did not check, and on a trip."""
    others = (fault for fault in worked.faults if fault.code != "column-parts")
    faults = worked.word(others) if is_example else worked.warnings
    warnings = [heading(_("Warnings"), before=3), bullets(faults)] if faults else []
    if worked.verdict and not is_example:
        warnings.append(paragraph(worked.verdict, bold=True))
    return [
        *warnings,
        make_worksheet_table(rows, context, blank=False),
        _plot_profile(worked),
    ]


def _plot_profile(worked: WorkedLine) -> Block:
    unit, is_pumped = worked.edition.list_units("m", "ft")[0], bool(worked.design.scheme.pump)
    source = (0.0, worked.design.reaches[0].point.level)
    ground, grade, still = [source], [source], []
    for section in worked.sections:
        reach = section.reach
        ends = reach.distance - reach.point.length, reach.distance
        ground.append((reach.distance, reach.point.level))
        grade += zip(ends, section.run.grades, strict=True)
        if not is_pumped:
            still += [(end, reach.zone.still_level) for end in ends]
    rule = (
        _("Hydraulic gradient: it must stay above the pipe, except on the suction side of a pump")
        if is_pumped
        else _("The level of the flowing water: it must stay above the pipe")
    )
    curves = [
        Curve(name, [(x / unit.factor, y / unit.factor) for x, y in points], width, dash)
        for name, points, width, dash in (
            (_("The ground, and the pipe"), ground, 0.8, ()),
            (rule, grade, 0.35, (2.5, 1.2)),
            (_("Static level, with the valve shut"), still, PEN, ()),
        )
        if points
    ]
    return plot(
        curves,
        Joined((_("Length of pipe"), f"({unit.symbol})")),
        Joined((_("Height"), f"({unit.symbol})")),
        48,
    )


def list_sections(worked: WorkedLine) -> list[list[Words]]:
    """A header, and a row for each section."""
    edition = worked.edition
    header: list[Words] = [
        "", _("Pipe"), _("Length"), _("Speed"), _("Friction"), _("Pressure at its end"),
        _("Greatest pressure"), _("The pipe's class, as head"),
    ]  # fmt: skip
    rows: list[list[Words]] = [
        [
            str(one.number),
            "–" if one.is_makeshift else one.run.stock.name,
            show_figure("head", one.run.length, edition),
            show_figure("speed", one.run.speed, edition),
            *(
                show_figure("head", round(head, 2) + 0.0, edition)
                for head in (one.reach.friction, one.reach.pressure, one.reach.greatest_pressure)
            ),
            show_figure("head", holds, edition) if (holds := one.run.stock.holds) else NOT_CHECKED,
        ]
        for one in worked.sections
    ]
    return [header, *rows]


def make_sections_table(worked: WorkedLine) -> list[Block]:
    header, *rows = list_sections(worked)
    shares = (0.4, 1.6, 1, 1, 1, 1, 1, 1.2)
    return [
        heading(_("Sections"), ruled=False),
        table(header, rows, shares, "clrrrrrr", size=8.5, before=1),
    ]


def make_unchecked_list(worked: WorkedLine) -> list[Block]:
    notes = [heading(_("Notes")), bullets(worked.notes)] if worked.notes else []
    return [*notes, heading(NOT_CHECKED), bullets(worked.unchecked)]
