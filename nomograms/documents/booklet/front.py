"""A booklet's cover, contents, page on how to read a chart, and page of sources."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from nomoengine.geometry.plane import Box
from nomograms._version import __version__
from nomograms.charting.chart import Chart
from nomograms.documents.chart_page.text import beside_sign
from nomograms.documents.context import Context
from nomograms.documents.edition_words import name_pipes, name_units, word_whose_rules
from nomograms.documents.illustrations import (
    LINE_STEPS,
    Method,
    draw_example_chart,
    draw_magnified_scale,
    word_example_chart,
)
from nomograms.documents.letterhead import letterhead
from nomograms.files.sketches import parse_sketch
from nomograms.settings.edition import Edition
from nomograms.settings.rules import Rules
from nomopages.chart import signs
from nomopages.layout.blocks import (
    BODY,
    Block,
    Laid,
    beside_mark,
    bullets,
    draw_ringed,
    figure,
    heading,
    lay_out,
    paragraph,
    pile_up,
    side_by_side,
    steps,
)
from nomopages.layout.sheet import Sheet, flow, report_overflow
from nomopages.layout.sketch import sketch
from nomopages.layout.table import table
from nomopages.scene import PEN, Circle, Item, Line, Page
from nomopages.text.phrase import Joined, PageNumber, Phrase, Words, _
from nomopages.text.typesetter import Typesetter

BOOKLET_TITLE = _("Water supply charts")
_VILLAGE = """
ground 0,40 8,38 20,30 34,25 50,24 62,13 72,9 100,8
box 5,38.6 11,42; thick 11,39 20,30.8 34,25.8 36.2,25.7 36.2,33.6 40,33.6
line 38,35 38,24.8; line 48,35 48,24.3
line 37,35 43,38 49,35 37,35; water 38,32.5 48,32.5
thick 48,25.2 50.4,24.7 62.4,13.7 72.2,9.8 76,9.7 76,17 78.5,17 78.5,15.6
line 77,12.6 77.5,9 80.5,9 81,12.6; person 84,8.6 10
shape 89,8.4 89,14 93.5,18.5 98,14 98,8.2; box 92.2,8.4 94.8,12.8
circle 86,41 3.5; dashed 12,42 30,42; dashed 28,33.6 35,33.6; measure 29,33.6 29,42
"""


_RULE_BOOKS = (
    "Jordan, Handbook of Gravity-Flow Water Systems; Corcos, Air in Water Pipes; Agua Para La Vida"
)
_GLOSSARY = (
    _("Head: pressure, told as a height of water. The still head is that with every tap shut."),
    _(
        "Friction: what the pipe's wall takes from the head of moving water. The gradient is "
        "the head lost in each 100 of length."
    ),
    _("Reach: a stretch of pipe between two named points."),
    _(
        "Bore: a pipe's inside diameter. Class: the greatest head that it may hold. A lower "
        "SDR is a thicker, stronger wall."
    ),
    _("Flow: the water that passes in a given time. 1 L/s is 60 L/min."),
)


@dataclass(frozen=True)
class Listing:
    """One line of the table of contents."""

    key: str
    part: Words
    title: Words
    subtitle: Words = ""


def make_cover(
    method: Method, edition: Edition, owner: Rules, sheet: Sheet, ts: Typesetter
) -> Page:
    """Make the booklet's cover. `owner` supplies the organisation's name and logo."""
    frame = sheet.frame.grow(-6)
    languages = " + ".join(language.name for language in ts.languages)
    motto = {
        "ruler": _("Lay a ruler across two numbers that you know, and read the answer."),
        "line": _("Find the number that you know, and read the answer beside it."),
        "wheel": _("Turn the wheel to the numbers that you know, and read the answer."),
    }[method]
    titles = [
        paragraph(BOOKLET_TITLE, 24 if sheet.is_small else 38, bold=True),
        paragraph(motto, 11 if sheet.is_small else 14, before=3),
    ]
    top = pile_up(lay_out(titles, frame.width, ts))
    facts = [name_units(edition), name_pipes(edition), languages]
    blocks = [letterhead(owner, 15, 16 if sheet.is_small else 24)]
    blocks += [paragraph(fact, 9.5 if sheet.is_small else 12, before=1.2) for fact in facts]
    blocks.append(paragraph(_("Copy this booklet freely."), 9, before=3))
    foot = pile_up(lay_out(blocks, frame.width, ts))
    above, below = frame.top - 10 - top.height - 6, frame.bottom + foot.height + 6
    if above < below:
        raise report_overflow(BOOKLET_TITLE, ts)
    village = Laid(0, ())
    if above - below >= 40:  # A logo and two languages on small paper may leave it no room.
        width = min(frame.width, (above - below) * 0.95)
        village = sketch(parse_sketch(_VILLAGE), {}, width)(frame.width, ts)[0]
    middle = below + village.height
    items: list[Item] = [
        Line(((frame.left, frame.top - 3), (frame.right, frame.top - 3)), 3.0),
        *top.at(frame.left, frame.top - 10),
        *village.at(frame.left, middle),
        Line(((frame.left, below - 2), (frame.right, below - 2)), 0.7),
        *foot.at(frame.left, frame.bottom + foot.height),
    ]
    if above - middle > 60 and method != "wheel":
        box = Box(frame.left + 12, middle + 2, frame.right - 12, above)
        items += draw_example_chart(box, edition, ts, method)
    return Page(sheet.size, tuple(items), ts.translate_first(BOOKLET_TITLE), is_bare=True)


def make_contents(
    listings: Sequence[Listing], sheet: Sheet, ts: Typesetter, *, with_glossary: bool
) -> list[Page]:
    size = 8.5 if len(listings) > 12 else 10.0
    # Two languages on small paper keep a subtitle only where it tells two printings apart.
    is_cramped, titles = sheet.is_small and ts.bilingual, Counter(one.title for one in listings)
    widths, align = ((170, 14), "lr") if is_cramped else ((66, 104, 10), "llr")

    def make_row(one: Listing) -> list[Words]:
        if not is_cramped:
            return [one.title, one.subtitle, PageNumber(one.key)]
        title = Joined((one.title, one.subtitle)) if titles[one.title] > 1 else one.title
        return [title, PageNumber(one.key)]

    blocks: list[Block] = []
    for part, group in groupby(listings, lambda listing: listing.part):
        rows = list(map(make_row, group))
        blocks += [
            heading(part, size + 1.5, before=2.4),
            table((), rows, widths, align, size=size, before=0, padding=0.4 if size < 9 else 3),
        ]
    blocks += [heading(_("Words"), size + 1.5), bullets(_GLOSSARY, size)] if with_glossary else []
    subtitle = _("Find your question. Work from the top to plan a whole supply.")
    return flow(_("Which chart do I need?"), blocks, sheet, ts, subtitle=subtitle)


def make_how_to_read(method: Method, context: Context, *, with_glossary: bool) -> list[Page]:
    edition, sheet = context.edition, context.sheet

    def pipe_dot(x: float, y: float) -> list[Item]:
        return [Circle((x - 1, y), 0.55, PEN, "black"), Line(((x - 1, y), (x + 2, y)))]

    def drawn(width: float, height: float, ts: Typesetter) -> list[Item]:
        return draw_example_chart(Box(0, 0, width, height), edition, ts, method)

    with_ruler = [
        _("Find the two numbers that you know, each on its own scale. Check the unit at the top."),
        _("Lay a ruler or a tight thread through both."),
        _("Read the answer where it crosses the third scale. Any two scales give the third."),
    ]
    care = [
        _("First do the page's example, and see that you get its answer."),
        _("Use a bore, not a pipe's name. A pipe is never quite the size that it is called."),
        _("Lay the page flat. Do not draw on it, so that it lasts."),
    ]
    with_wheel = [
        _("Cut out the top disc, and pin it on the base. Test it as its page says."),
        _("Turn the top disc as the wheel's steps say, and read the answer."),
    ]
    if edition.units == "both" and method == "ruler":
        care.append(
            _(
                "Metric numbers stand on the left of a line, "
                "and English ones on the right. You may mix them."
            )
        )
    advice = [
        heading(_("Three steps") if method == "ruler" else _("What to do"), before=2),
        steps({"ruler": with_ruler, "line": LINE_STEPS, "wheel": with_wheel}[method]),
    ]
    advice += [heading(_("Take care")), bullets(care)]
    caption = paragraph(word_example_chart(edition), 8.5, align="centre")
    step_number = _("The number of a step, beside its line. It belongs to no scale.")
    index = _(
        "A point on the Index line. Some charts take two steps: "
        "hold this point with a pencil or note its number, then turn the ruler about it."
    )
    dot = _("A pipe size or a named value. Follow its thin line to the dot, and use the dot.")
    target = _(
        "Three of these lie in a straight line. If a ruler does not join them, the copy is bent: "
        "make a new one. A copy that is only larger or smaller still reads true."
    )
    example = [figure(drawn, 62 if sheet.is_small else 78), caption]
    ruler_signs = [
        beside_sign(signs.draw_index_sign, index, BODY),
        beside_mark(partial(draw_ringed, "2"), paragraph(step_number, before=0.7), 5.8, BODY),
    ]
    line_signs = [
        beside_sign(pipe_dot, dot, BODY),
        beside_sign(signs.draw_target_sign, target, BODY),
    ]
    blocks = [
        *(advice if method == "wheel" else [side_by_side(advice, example)]),
        heading(_("Reading between the numbers")),
        paragraph(
            _(
                "The steps change along a scale. Find the numbers on each side of your "
                "point, count the spaces between them, and work out what one space is worth."
            )
        ),
        figure(draw_magnified_scale, 26),
        heading(_("The signs on a chart")),
        beside_sign(signs.draw_known_sign, _("A number that is known in the example."), BODY),
        beside_sign(signs.draw_answer_sign, _("The example's answer."), BODY),
        *(ruler_signs if method == "ruler" else []),
        *([] if method == "wheel" else line_signs),
        *([heading(_("Words"), before=3.5), bullets(_GLOSSARY, 8.5)] if with_glossary else []),
        heading(_("How far to trust it"), before=3.5),
        paragraph(
            _(
                "Each page gives two errors. The chart error is how far a "
                "perfect reading differs from the formula. The reading error "
                "is what a slip of a quarter of a millimetre does to the answer. "
                "Your own measurements usually matter more than both."
            )
        ),
    ]
    return flow(_("How to read a chart"), blocks, sheet, context.ts)


def _word_rule_sources(rules: Rules) -> Words:
    if rules == Rules():
        return _("The rules for a gravity scheme are from {books}.", books=_RULE_BOOKS)
    others = _("Any that they leave unset are from {books}.", books=_RULE_BOOKS)
    return Joined((word_whose_rules(rules), others), ". ")


def make_sources(
    charts: Sequence[tuple[str, Chart]], edition: Edition, sheet: Sheet, ts: Typesetter
) -> list[Page]:
    books: list[Words] = [
        "VITA, Village Technology Handbook, 1970: “Water Lifting and Transport”",
        "GTZ, Training Modules for Waterworks Personnel, 0.4: "
        "“Basic principles of water transport”",
        _("An undated US farm extension bulletin on pumps and water systems"),
    ]
    printings: defaultdict[tuple[Words, Words], list[Words]] = defaultdict(list)
    for key, chart in charts:
        if chart.file.source:
            printings[chart.plain_title, Phrase(chart.file.source)].append(PageNumber(key))
    rows = [[*about, Joined(tuple(pages), ", ")] for about, pages in printings.items()]
    header = _("Chart"), _("Source"), _("Page")
    blocks = [
        paragraph(
            _(
                "The charts are drawn afresh from the formulas, "
                "following three old field manuals. Where a manual "
                "and the physics disagree, they follow the physics."
            )
        ),
        bullets(books),
        paragraph(_word_rule_sources(edition.rules)),
        *([table(header, rows, (62, 104, 18), "llr", size=8.5, before=4)] if rows else []),
        heading(_("Pipe sizes")),
        bullets([Joined((one.title, one.source), ": ") for one in edition.schedules]),
        heading(_("About this booklet")),
        paragraph(
            _(
                "Made with the free program {program}, which can "
                "draw it again for other pipes, units and languages.",
                program=f"nomograms {__version__}",
            )
        ),
    ]
    if any(language.machine_translated for language in ts.languages):
        warning = _(
            "This booklet is machine-translated. If a word is wrong, please send "
            "a correction to whoever gave it to you, or to the program's makers."
        )
        blocks.append(paragraph(warning, bold=True))
    return flow(_("Sources"), blocks, sheet, ts)
