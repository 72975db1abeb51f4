"""A chart on its own, in every format that it can take."""

from dataclasses import replace

import msgspec

from nomoengine.errors import InputError, unknown
from nomograms.charting.chart_file import ChartFile, ExampleEntry
from nomograms.charting.library import Source, find_chart
from nomograms.charting.preparation import prepare_chart
from nomograms.documents.chart_page.guide import make_guide_pages
from nomograms.documents.chart_page.page import ChartPage, make_chart_page
from nomograms.documents.edition_words import name_edition
from nomograms.documents.exports.chart_toml import export_toml
from nomograms.documents.exports.geometry import describe_geometry, write_json
from nomograms.documents.exports.ruler_table import export_csv
from nomograms.documents.exports.web import export_html
from nomograms.documents.publication import Document, publish
from nomograms.files.toml_file import apply_schema
from nomograms.settings.options import Options
from nomopages.layout.sheet import Sheet
from nomopages.press.binding import draw_footer
from nomopages.scene import Page
from nomopages.text.typesetter import Typesetter


class ChartOptions(Options, frozen=True):
    title: str | None = None
    names: dict[str, str] = {}
    notes: tuple[str, ...] = ()
    valid: tuple[str, ...] = ()
    examples: tuple[dict[str, str | float], ...] = ()
    also: dict[str, str] = {}
    sideways: bool = False
    poster: str | None = None


def find_edited_chart(name: str, options: ChartOptions) -> Source:
    """The chart, with what the command line adds to its file."""
    source = find_chart(name, options)
    file, variables = source.file, dict(source.file.variables)
    for key in (*options.names, *options.also):
        if key not in variables:
            raise unknown("variable", key, variables)
    for key, title in options.names.items():
        variables[key] = msgspec.structs.replace(variables[key], name=title)
    for key, unit in options.also.items():
        variables[key] = msgspec.structs.replace(
            variables[key], also=(unit,), english_also=(unit,) * bool(variables[key].english)
        )
    changed = msgspec.structs.replace(
        file,
        title=options.title or file.title,
        variables=variables,
        notes=file.notes + options.notes,
        valid=file.valid + options.valid,
        examples=tuple(ExampleEntry(metric=one) for one in options.examples) or file.examples,
        sideways=options.sideways or file.sideways,
    )
    if changed == file:
        return source
    return replace(
        source, file=apply_schema(msgspec.to_builtins(changed), ChartFile, "The options")
    )


def _choose_sheet(source: Source, options: ChartOptions) -> Sheet:
    if options.fold:
        raise InputError(
            "One chart cannot be folded. Use --paper a5, or make a booklet with --charts."
        )
    sheet = options.sheet()
    return Sheet((max(sheet.size), min(sheet.size))) if source.file.sideways else sheet


def make_chart_pages(
    source: Source, options: ChartOptions, ts: Typesetter
) -> tuple[ChartPage, list[Page]]:
    sheet = _choose_sheet(source, options)
    chart = prepare_chart(source, options.edition(), options)
    sheeted = make_chart_page(chart, options.wanted_form, sheet, ts)
    pages = [sheeted.page]
    if any(getattr(sheeted.text, part)() for part in sheeted.moved):
        pages += make_guide_pages(sheeted, sheet, ts, practice=False)
    if source.file.table:
        from nomograms.documents.chart_page.measurements import make_measurement_pages

        pages += make_measurement_pages(sheeted, sheet, ts)
    footer = name_edition(chart.edition, [chart])
    numbers = range(1, len(pages) + 1) if len(pages) > 1 else [0]
    return sheeted, [
        replace(page, items=(*page.items, *draw_footer(footer, number, sheet, ts)))
        for page, number in zip(pages, numbers, strict=True)
    ]


def make_chart_document(name: str, options: ChartOptions) -> tuple[Document, ChartPage]:
    source, paper = find_edited_chart(name, options), options.paper_size
    if options.poster:
        options = msgspec.structs.replace(options, paper=options.poster)
    ts = options.typesetter()
    sheeted, pages = make_chart_pages(source, options, ts)
    title = ts.first(sheeted.chart.title)
    if options.poster:
        from nomopages.press.poster import tile_poster

        return publish(
            title, [tile for page in pages for tile in tile_poster(page, paper, ts)], ts
        ), sheeted

    formats = {
        "json": lambda: write_json(describe_geometry(sheeted)),
        "csv": lambda: export_csv(sheeted),
        "toml": lambda: export_toml(sheeted, options),
        "html": lambda: export_html(title, [sheeted], pages, ts),
    }
    return replace(publish(title, pages, ts), _other_formats=formats, _has_pictures=True), sheeted
