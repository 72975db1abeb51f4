"""The page that faces a chart: a sketch, advice, the formula and practice."""

from dataclasses import dataclass, replace

from nomograms.charting.cases import invent_unlike_cases, show_case_value
from nomograms.documents.chart_page.page import ChartPage
from nomograms.documents.chart_words import name_scale
from nomopages.layout.blocks import Block, bullets, heading, paragraph, together
from nomopages.layout.gallery import gallery
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import _
from nomopages.text.typesetter import Typesetter

_SKETCH_WIDTHS_MM = (150, 110, 90)


@dataclass(frozen=True)
class Guide:
    """The first of its pages has all that the chart cannot be used without."""

    pages: list[Page]
    unabridged: list[Page]
    """The same with nothing left out to save a page."""


def make_guide(chart_page: ChartPage, sheet: Sheet, ts: Typesetter, *, practice: bool) -> Guide:
    chart = chart_page.drawn.chart
    needed = chart_page.list_moved_blocks(
        ("steps", "limits", "correction", "examples", "accuracy", "test")
    )
    advice = [chart.word(text) for text in chart.file.guidance]
    background = [heading(_("Good to know"), 10.5), bullets(advice)] if advice else []
    background += chart_page.list_moved_blocks(("formula",))
    extras = [*_make_gallery(chart_page), *(_make_practice_table(chart_page) if practice else [])]

    def flow_guide(widest: float, extras: list[Block], *, is_split: bool = False) -> list[Page]:
        has_sketch = "sketch" in chart_page.share.moved
        drawn = chart_page.text.make_sketch(widest) if has_sketch else []
        blocks = [*needed, *drawn] if is_split else [*drawn, *needed]
        subtitle = chart.word(chart.file.subtitle)
        blocks += [*background, *extras]
        pages = flow(chart.title, blocks, sheet, ts, subtitle=subtitle, spread=is_split)
        return [replace(page, bookmark="") for page in pages]

    attempts = (
        flow_guide(*one) for one in zip(_SKETCH_WIDTHS_MM, (extras, extras, []), strict=True)
    )
    short = next((pages for pages in attempts if len(pages) == 1), None)
    # Only where pages overflow can a booklet need a side filled by a longer guide.
    if short and not (ts.bilingual or ts.scale != 1):
        return Guide(short, short)
    unabridged = flow_guide(_SKETCH_WIDTHS_MM[0], extras, is_split=True)
    return Guide(short or flow_guide(_SKETCH_WIDTHS_MM[2], extras, is_split=True), unabridged)


def _make_gallery(chart_page: ChartPage) -> list[Block]:
    """The marks that have pictures, larger than their scale has room for."""
    blocks = []
    for look in chart_page.drawn.chart.looks.values():
        marks = (mark for lane in look.lanes for mark in lane.marks)
        if pictures := [(mark.picture, mark.name) for mark in marks if mark.picture]:
            blocks += [heading(look.name or look.symbol, 10.5), gallery(pictures)]
    return blocks


def _make_practice_table(chart_page: ChartPage) -> list[Block]:
    drawn = chart_page.drawn
    chart, knowns = drawn.chart, drawn.cases[0].knowns
    found = [name for name in drawn.relation.by_name if name not in knowns]
    names = [*knowns, chart.asked if chart.asked in found else found[-1]]
    cases = invent_unlike_cases(chart, knowns, 3)
    rows = [[show_case_value(case, chart, name) for name in names] for case in cases]
    advice = _(
        "Cover the last column, and find it on the chart. Your reading should be close to it."
    )
    header = [name_scale(chart, name) for name in names]
    listing = table(header, rows, [1] * len(names), "c" * len(names))
    return [together(heading(_("Practise"), 10.5), paragraph(advice), listing)]
