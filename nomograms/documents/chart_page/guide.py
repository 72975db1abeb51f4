"""The page that faces a chart: a sketch, advice, practice, and room for readings."""

from dataclasses import replace

from nomograms.charting.cases import invent_cases, show_case_value, show_value
from nomograms.documents.chart_page.page import ChartPage
from nomograms.documents.chart_words import name_scale
from nomopages.layout.blocks import Block, Laid, bullets, heading, paragraph, together
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Words, _
from nomopages.text.typesetter import Typesetter

_ROW_MM = 8.5


def make_guide_pages(
    chart_page: ChartPage, sheet: Sheet, ts: Typesetter, *, practice: bool
) -> list[Page]:
    chart = chart_page.drawn.chart
    advice = [chart.word(text) for text in chart.file.guidance]
    middle = chart_page.list_moved_blocks(("steps", "examples", "limits"))
    if advice:
        middle += [heading(_("Good to know"), 10.5), bullets(advice)]
    middle += chart_page.list_moved_blocks(("formula",))
    subtitle = chart.word(chart.file.subtitle)

    def flow_guide(widest_sketch: float, extras: list[Block], type_size: float) -> list[Page]:
        drawn = chart_page.text.make_sketch(widest_sketch) if "sketch" in chart_page.moved else []
        filler = (lambda height, _: _make_readings_table(chart_page, height)) if practice else None
        return flow(
            chart.title,
            [*drawn, *middle, *extras],
            sheet,
            ts.enlarge(type_size),
            subtitle=subtitle,
            filler=filler,
        )

    # What can be spared goes first, to keep to one page.
    extras = _make_practice_table(chart_page) if practice else []
    roomy = [(150, extras, 1.15)] if chart_page.moved == ("sketch",) and not ts.bilingual else []
    for attempt in (*roomy, (130, extras, 1), (110, [], 1), (70, [], 1)):
        pages = flow_guide(*attempt)
        if len(pages) == 1:
            break
    return [replace(page, bookmark="") for page in pages]


def _list_columns(chart_page: ChartPage) -> list[str]:
    knowns = chart_page.drawn.cases[0].knowns
    return [*knowns, *(name for name in chart_page.drawn.relation.by_name if name not in knowns)]


def _make_practice_table(chart_page: ChartPage) -> list[Block]:
    chart, names = chart_page.drawn.chart, _list_columns(chart_page)
    cases = invent_cases(chart, [chart_page.drawn.cases[0].knowns] * 3, seed=3)
    rows = [
        [
            show_case_value(case, chart, name)
            if name in case.names
            else show_value(chart.looks[name], case.values[name])
            for name in names
        ]
        for case in cases
    ]
    return [
        heading(_("Practise"), 10.5),
        paragraph(
            _(
                "Cover the last column, and find it on the chart. "
                "Your reading should be close to it."
            )
        ),
        table(
            [name_scale(chart, name) for name in names], rows, [1] * len(names), "c" * len(names)
        ),
    ]


def _make_readings_table(chart_page: ChartPage, height: float) -> Block:
    chart, names = chart_page.drawn.chart, _list_columns(chart_page)
    header: list[Words] = [_("Place and date")]
    for name in names:
        look = chart.looks[name]
        unit = look.faces[0].unit.symbol if chart.edition.units != "both" else ""
        header.append(Joined((look.symbol, f"({unit})")) if unit else look.symbol)

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        def block(count: int) -> Block:
            rows = [[""] * len(header)] * count
            shares = [1.7, *[1] * len(names)]
            return together(
                heading(_("Your own readings"), 10.5),
                table(header, rows, shares, "l" + "c" * len(names), grid=True, row_height=_ROW_MM),
            )

        empty = block(0)(width, ts)[0]
        count = int((height - empty.height - empty.before) / _ROW_MM)
        return block(count)(width, ts) if count >= 2 else []

    return lay
