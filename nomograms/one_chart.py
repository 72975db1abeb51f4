"""A chart on its own, in every format that it can take."""

from dataclasses import replace
from importlib import import_module

import msgspec

from nomoengine.errors import InputError, unknown
from nomograms.document import Document
from nomograms.exports.geometry import as_json, geometry
from nomograms.model.chart import prepared
from nomograms.model.chart_file import ChartFile, ExampleEntry
from nomograms.model.library import Source, find
from nomograms.options import Options
from nomograms.pages.chart_page import Sheeted, chart_page
from nomograms.pages.front import edition_line
from nomograms.pages.guide_page import guide_pages
from nomograms.printing import finished
from nomograms.tables.toml_file import converted
from nomopages.binding import footer_of
from nomopages.scene import Page
from nomopages.sheet import Sheet
from nomopages.typesetter import Typesetter


class ChartOptions(Options, frozen=True):
    title: str | None = None
    names: dict[str, str] = {}
    notes: tuple[str, ...] = ()
    valid: tuple[str, ...] = ()
    examples: tuple[dict[str, str | float], ...] = ()
    also: dict[str, str] = {}
    sideways: bool = False
    poster: str | None = None


def source_of(name: str, options: ChartOptions) -> Source:
    """The chart, with what the command line adds to its file."""
    source = find(name, options)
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
    return replace(source, file=converted(msgspec.to_builtins(changed), ChartFile, "The options"))


def sheet_for(source: Source, options: ChartOptions) -> Sheet:
    if options.fold:
        raise InputError(
            "One chart cannot be folded. Use --paper a5, or make a booklet with --charts."
        )
    sheet = options.sheet()
    return Sheet((max(sheet.size), min(sheet.size))) if source.file.sideways else sheet


def single_pages(
    source: Source, options: ChartOptions, ts: Typesetter
) -> tuple[Sheeted, list[Page]]:
    sheet = sheet_for(source, options)
    chart = prepared(source, options.edition(), options)
    sheeted = chart_page(chart, options.wanted_form, sheet, ts)
    pages = [sheeted.page]
    if any(getattr(sheeted.text, part)() for part in sheeted.moved):
        pages += guide_pages(sheeted, sheet, ts, practice=False)
    if source.file.table:
        from nomograms.pages.fit_report import fit_report

        pages += fit_report(sheeted, sheet, ts)
    footer = edition_line(chart.edition, [chart])
    numbers = range(1, len(pages) + 1) if len(pages) > 1 else [0]
    return sheeted, [
        replace(page, items=(*page.items, *footer_of(footer, number, sheet, ts)))
        for page, number in zip(pages, numbers, strict=True)
    ]


def chart_document(name: str, options: ChartOptions) -> tuple[Document, Sheeted]:
    source, paper = source_of(name, options), options.paper_size
    if options.poster:
        options = msgspec.structs.replace(options, paper=options.poster)
    ts = options.typesetter()
    sheeted, pages = single_pages(source, options, ts)
    title = ts.first(sheeted.chart.title)
    if options.poster:
        from nomopages.poster import tiled

        return finished(
            title, [tile for page in pages for tile in tiled(page, paper, ts)], ts
        ), sheeted

    # The modules behind the rarer formats are loaded only when one is asked for.
    formats = {
        "json": lambda: as_json(geometry(sheeted)),
        "csv": lambda: import_module("nomograms.exports.ruler_table").ruler_csv(sheeted),
        "toml": lambda: import_module("nomograms.exports.chart_toml").chart_toml(sheeted, options),
        "html": lambda: import_module("nomograms.exports.web").web_page(
            title, [sheeted], pages, ts
        ),
    }
    return replace(finished(title, pages, ts), _other_formats=formats, _has_pictures=True), sheeted
