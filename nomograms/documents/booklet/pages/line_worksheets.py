"""The worksheets for a gravity line and a pumped line: blank, or filled in."""

from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.context import Context
from nomograms.documents.lines.sheets import make_filled_blocks, make_worksheet_table
from nomograms.network.line_file import LineFile, PumpEntry, SectionEntry
from nomograms.network.line_reader import LineReader
from nomograms.network.sized_line import SizedLine
from nomograms.network.sizing import size_line
from nomograms.settings.edition import Edition
from nomopages.layout.blocks import bullets, paragraph
from nomopages.scene import Page
from nomopages.text.phrase import _


def size_example_line(edition: Edition, *, pumped: bool) -> SizedLine:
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
    return size_line(LineReader(edition, {"": edition.schedules[0]}).read(file))


def _make_both_pages(entry: BookletPage, context: Context, *, pumped: bool) -> list[Page]:
    sized = size_example_line(context.edition, pumped=pumped)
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
    blank = [
        paragraph(advice),
        make_worksheet_table(sized, context, blank=True),
        bullets(checks, 8.5),
    ]
    return entry.with_example(blank, make_filled_blocks(sized, context, is_example=True), context)


def make_gravity_line(entry: BookletPage, context: Context) -> list[Page]:
    return _make_both_pages(entry, context, pumped=False)


def make_pumped_line(entry: BookletPage, context: Context) -> list[Page]:
    return _make_both_pages(entry, context, pumped=True)
