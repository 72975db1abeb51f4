"""The worksheets for a gravity line and a pumped line: blank, or filled in."""

from dataclasses import replace

from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.worksheets.form import ADVICE
from nomograms.documents.booklet.worksheets.village import (
    GROWTH,
    PEOPLE,
    ROUTE,
    SOURCE_LEVEL,
    Village,
)
from nomograms.documents.context import Context
from nomograms.documents.lines.rows import Row, list_high_point_rows, list_rows
from nomograms.documents.lines.sheets import make_filled_blocks, make_worksheet_table
from nomograms.documents.lines.worked_line import WorkedLine
from nomograms.network.designer import design_scheme
from nomograms.network.reading.design_file import PumpEntry
from nomograms.network.reading.line import make_line
from nomograms.network.reading.line_file import LineFile, SectionEntry
from nomograms.settings.edition import Edition
from nomograms.settings.rules_file import RulesEntry, apply_rules
from nomopages.layout.blocks import bullets, paragraph
from nomopages.scene import Page
from nomopages.text.phrase import Words, _


def size_example_line(edition: Edition, *, pumped: bool) -> WorkedLine:
    """The booklet's filled example, with figures that are round in the edition's own units."""

    def pick(metric: str, english: str) -> str:
        return english if edition.units == "english" else metric

    village = Village(edition)
    use, unit = f"{village.use} {pick('L', 'gal')}/day", village.unit.symbol
    sections: tuple[SectionEntry, ...]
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
            people=PEOPLE,
            use=use,
            hours=6,
            pump=PumpEntry(altitude=pick("500 m", "1500 ft")),
            sections=sections,
        )
    else:
        supposed = f"{village.supposed_class} {unit}" if village.word_supposition() else ""
        sections = tuple(
            SectionEntry(
                length=f"{village.measure_length(length)} {unit}",
                end_level=f"{village.measure_level(level)} {unit}",
                pressure_class=supposed,
            )
            for length, level in ROUTE
        )
        file = LineFile(
            people=PEOPLE,
            use=use,
            growth=GROWTH,
            source_flow=pick("45 L/min", "12 gal/min"),
            source_level=f"{village.measure_level(SOURCE_LEVEL)} {unit}",
            outlet_pressure=pick("10 m", "33 ft"),
            sections=sections,
        )
    stated = RulesEntry(use=file.use, growth=file.growth)
    own = replace(edition, rules=apply_rules(edition.rules, stated, edition.gallon))
    return WorkedLine(design_scheme(make_line(file, own, {"": edition.schedules[:1]})), own)


def _spell_out(rows: list[Row], edition: Edition) -> list[Row]:
    """The gravity line's rows, for a reader who has no design file to state these choices."""
    hows = {
        2: _("Add a tenth for leaks, unless you know that your figure has it"),
        6: _("Must be more than [5]. If not, serve fewer people or find more water"),
        7: _("The source's level − the inlet's level − the least pressure"),
        9: _(
            "0 on a line over {length} long. Else guess the size, and check it after [13]",
            length=edition.word_figure("300 m", "1000 ft"),
        ),
        17: _("Join [11] and the pipe's dot. Close a valve at the tank until a bucket shows [5]"),
    }
    rows = [replace(row, how=hows.get(number, row.how)) for number, row in enumerate(rows, 1)]
    rows[6] = replace(rows[6], label=_("Fall that you may use"), section="level-book")
    rows[16] = replace(rows[16], label=_("Most that the pipe can carry"))
    return rows


def _make_both_pages(entry: BookletPage, context: Context, *, pumped: bool) -> list[Page]:
    edition = context.edition
    sized = size_example_line(edition, pumped=pumped)
    rows, rules, remarks = list_rows(sized), list[Words](), list[Words]()
    if not pumped:
        rows = [*_spell_out(rows, edition), *list_high_point_rows(sized)]
        remarks = Village(edition).word_supposition()
        rules = [
            context.refer(
                _(
                    "This sheet is for one size of pipe. For two sizes, or a high point near "
                    "the source's level, go on from [6] reach by reach."
                ),
                "tank-to-taps",
            ),
            _(
                "The least pressure is {head}, or half of a point's depth below the source "
                "if that is less. Keep it at the tank's inlet and at each high point. It is "
                "your margin for error.",
                head=edition.word_figure("10 m", "33 ft"),
            ),
            _(
                "A break-pressure box is a new source: "
                "work each stretch between boxes on a sheet of its own."
            ),
        ]
    blank = [
        paragraph(ADVICE, 8.5),
        bullets(rules, 8.5),
        make_worksheet_table(rows, context, blank=True),
    ]
    filled = [bullets(remarks, 8.5), *make_filled_blocks(sized, rows, context, is_example=True)]
    return entry.with_example(blank, filled, context)


def make_gravity_line(entry: BookletPage, context: Context) -> list[Page]:
    return _make_both_pages(entry, context, pumped=False)


def make_pumped_line(entry: BookletPage, context: Context) -> list[Page]:
    return _make_both_pages(entry, context, pumped=True)
