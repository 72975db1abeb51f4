"""Putting a booklet together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import msgspec

from nomoengine.errors import unknown
from nomograms.charting.library import Source, find_chart
from nomograms.charting.preparation import prepare_chart
from nomograms.documents.booklet.contents import EVERYTHING, PAGES, choose_contents
from nomograms.documents.booklet.front import (
    BOOKLET_TITLE,
    Listing,
    make_contents,
    make_cover,
    make_how_to_read,
    make_sources,
)
from nomograms.documents.booklet.pages.page import Context
from nomograms.documents.chart_page.guide import make_guide_pages
from nomograms.documents.chart_page.page import ChartPage, make_chart_page
from nomograms.documents.edition_words import name_pipes, name_units
from nomograms.documents.exports.web import export_html
from nomograms.documents.publication import Document, publish
from nomograms.settings.options import Options
from nomopages.press.binding import Section, bind
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Words, _
from nomopages.text.typesetter import Typesetter

Progress = Callable[[Sequence[tuple[Words, str]]], Iterable[tuple[Words, str]]]


class BookletOptions(Options, frozen=True):
    """Also the schema of an edition file."""

    format: Literal[1] = 1
    charts: str | tuple[str, ...] = "all"
    organisation: str = ""

    @property
    def names(self) -> list[str]:
        names = self.charts.split(",") if isinstance(self.charts, str) else self.charts
        return [name.strip() for name in names if name.strip()]


@dataclass(frozen=True)
class Booklet:
    title: str
    pages: list[Page]
    charts: list[ChartPage]
    ts: Typesetter = field(repr=False)


def make_booklet_document(options: BookletOptions, progress: Progress = iter) -> Document:
    made = assemble_booklet(options, progress)

    def web() -> bytes:
        return export_html(made.title, made.charts, made.pages, made.ts)

    return replace(
        publish(made.title, made.pages, made.ts, fold=options.fold), _other_formats={"html": web}
    )


def assemble_booklet(options: BookletOptions, progress: Progress = iter) -> Booklet:
    contents = choose_contents(options.names)
    edition, sheet, ts = options.edition(), options.sheet(), options.typesetter()
    bare = msgspec.structs.replace(options, ranges={}, constants={})
    sources = {
        key: find_chart(key, bare, others=EVERYTHING) for _, key in contents if key not in PAGES
    }
    _refuse_unused_settings(options, sources.values())
    context = Context(edition, sheet, ts, frozenset(key for _, key in contents))
    sections: list[Section] = []
    listings: list[Listing] = []
    charts: list[tuple[str, ChartPage]] = []
    for part, key in progress(contents):
        if key in PAGES:
            entry = PAGES[key]
            sections.append(Section(key, entry.make(entry, context), part=part))
            listings.append(Listing(key, part, entry.title, entry.subtitle))
            continue
        for section, sheeted in _make_chart_sections(key, sources[key], options, context):
            chart = sheeted.chart
            sections.append(replace(section, part=part))
            listings.append(
                Listing(section.key, part, chart.title, chart.words(chart.file.subtitle))
            )
            charts.append((section.key, sheeted))
    cited = [(key, sheeted.chart) for key, sheeted in charts]
    sections = [
        Section("cover", [make_cover(edition, options.organisation, sheet, ts)], numbered=False),
        Section("contents", make_contents(listings, sheet, ts)),
        Section("how-to", make_how_to_read(edition, sheet, ts)),
        *sections,
        Section("sources", make_sources(cited, edition, sheet, ts), part=_("Reference")),
    ]
    footer = Joined((name_units(edition), name_pipes(edition), BOOKLET_TITLE), " · ")
    pages = bind(sections, footer, sheet, ts)
    return Booklet(ts.first(BOOKLET_TITLE), pages, [sheeted for _, sheeted in charts], ts)


def _make_chart_sections(
    key: str, source: Source, options: Options, context: Context
) -> Iterator[tuple[Section, ChartPage]]:
    """A chart facing its guide; then the same chart alone for each further value of a constant."""
    own = settings_for(source, options)
    printings = [
        {name: value}
        for name, entry in source.file.constant_entries.items()
        if name not in own.constants
        for value in entry.booklet_values
    ]
    for number, constants in enumerate(printings or [{}]):
        chart = prepare_chart(
            source,
            context.edition,
            msgspec.structs.replace(own, constants={**own.constants, **constants}),
        )
        sheeted = make_chart_page(
            chart, options.wanted_form, context.sheet, context.ts, without=("sketch",)
        )
        guide = []
        if number == 0 or len(sheeted.moved) > 1:
            guide = make_guide_pages(sheeted, context.sheet, context.ts, practice=True)
        yield (
            Section(f"{key} {number}" if number else key, [*guide, sheeted.page], cited=len(guide)),
            sheeted,
        )


def settings_for(source: Source, options: Options) -> Options:
    """Of several charts, each takes the --range and --set that name something of its own."""
    return msgspec.structs.replace(
        options,
        ranges={
            name: text for name, text in options.ranges.items() if name in source.file.variables
        },
        constants={
            name: text for name, text in options.constants.items() if name in source.file.constants
        },
    )


def _refuse_unused_settings(options: Options, sources: Iterable[Source]) -> None:
    files = [source.file for source in sources]
    for kind, given, known in (
        ("variable", options.ranges, {name for file in files for name in file.variables}),
        ("constant", options.constants, {name for file in files for name in file.constants}),
    ):
        for name in given.keys() - known:
            raise unknown(kind, name, sorted(known))
