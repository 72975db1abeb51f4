"""A chart on its own, in every format that it can take."""

from dataclasses import replace

from nomograms.charting.drawn import DrawnChart
from nomograms.charting.preparation import prepare_chart
from nomograms.charting.sources.library import edit_chart, find_chart
from nomograms.documents.chart_page.guide import make_guide_pages
from nomograms.documents.chart_page.measurements import make_measurement_pages
from nomograms.documents.chart_page.page import make_chart_page
from nomograms.documents.edition_words import name_edition
from nomograms.documents.exports.chart_toml import export_toml
from nomograms.documents.exports.geometry import describe_geometry, write_json
from nomograms.documents.exports.ruler_table import export_csv
from nomograms.documents.exports.web import export_html
from nomograms.documents.publication import PICTURE_FORMATS, Publication, Writer, publish
from nomograms.files.input_file import Reference
from nomograms.settings.settings import ChartSettings
from nomopages.layout.sheet import Sheet
from nomopages.press.binding import draw_footer
from nomopages.press.poster import tile_poster
from nomopages.scene import Page
from nomopages.text.typesetter import Typesetter


def make_chart_pages(
    reference: Reference, settings: ChartSettings, ts: Typesetter
) -> tuple[DrawnChart, list[Page]]:
    edition, overrides, sheet = settings.edition, settings.overrides, settings.sheet
    source = edit_chart(find_chart(reference, edition.gallon, overrides), settings.edits)
    sheet = Sheet((max(sheet.size), min(sheet.size))) if source.file.sideways else sheet
    chart = prepare_chart(source, edition, overrides)
    chart_page = make_chart_page(chart, sheet, ts)
    pages = [chart_page.page]
    if chart_page.list_moved_blocks(chart_page.moved):
        pages += make_guide_pages(chart_page, sheet, ts, practice=False)
    if source.file.table:
        pages += make_measurement_pages(chart_page.drawn, sheet, ts)
    footer = name_edition(edition, [chart])
    numbers = range(1, len(pages) + 1) if len(pages) > 1 else [0]
    return chart_page.drawn, [
        replace(page, items=(*page.items, *draw_footer(footer, number, sheet, ts)))
        for page, number in zip(pages, numbers, strict=True)
    ]


def publish_chart(reference: Reference, settings: ChartSettings) -> tuple[Publication, DrawnChart]:
    paper = settings.sheet.size
    settings = replace(settings, sheet=Sheet(settings.poster or paper))
    ts = settings.make_typesetter()
    drawn, pages = make_chart_pages(reference, settings, ts)
    title = ts.translate_first(drawn.chart.title)
    if settings.poster:
        tiles = [tile for page in pages for tile in tile_poster(page, paper, ts)]
        return publish(title, tiles, ts), drawn
    formats: dict[str, Writer] = {
        **PICTURE_FORMATS,
        "json": lambda _: write_json(describe_geometry(drawn)),
        "csv": lambda _: export_csv(drawn, ts),
        "toml": lambda _: export_toml(drawn.chart),
        "html": lambda _: export_html(title, [drawn], pages, ts),
    }
    return publish(title, pages, ts, formats=formats), drawn
