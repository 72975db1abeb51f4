"""Putting a booklet together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import Literal

import msgspec

from nomoengine.errors import unknown
from nomograms.contents import EVERYTHING, chosen_contents
from nomograms.document import Document
from nomograms.model.chart import prepared
from nomograms.model.library import Source, find
from nomograms.options import Options
from nomograms.pages import front
from nomograms.pages.chart_page import Sheeted, chart_page
from nomograms.pages.context import Context
from nomograms.pages.guide_page import guide_pages
from nomograms.pages.registry import PAGES
from nomograms.printing import finished
from nomopages.binding import Section, bound
from nomopages.phrase import Joined, Words, _
from nomopages.scene import Page
from nomopages.typesetter import Typesetter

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
    charts: list[Sheeted]
    ts: Typesetter = field(repr=False)


def booklet_document(options: BookletOptions, progress: Progress = iter) -> Document:
    made = booklet_pages(options, progress)

    def web() -> bytes:
        page: bytes = import_module("nomograms.exports.web").web_booklet(made)
        return page

    return replace(
        finished(made.title, made.pages, made.ts, fold=options.fold), _other_formats={"html": web}
    )


def booklet_pages(options: BookletOptions, progress: Progress = iter) -> Booklet:
    contents = chosen_contents(options.names)
    edition, sheet, ts = options.edition(), options.sheet(), options.typesetter()
    bare = msgspec.structs.replace(options, ranges={}, constants={})
    sources = {key: find(key, bare, others=EVERYTHING) for _, key in contents if key not in PAGES}
    _refuse_unused_settings(options, sources.values())
    context = Context(edition, sheet, ts, frozenset(key for _, key in contents))
    sections: list[Section] = []
    listings: list[front.Listing] = []
    charts: list[tuple[str, Sheeted]] = []
    for part, key in progress(contents):
        if key in PAGES:
            entry = PAGES[key]
            sections.append(Section(key, entry.pages(context), part=part))
            listings.append(front.Listing(key, part, entry.title, entry.subtitle))
            continue
        for section, sheeted in _chart_sections(key, sources[key], options, context):
            chart = sheeted.chart
            sections.append(replace(section, part=part))
            listings.append(
                front.Listing(section.key, part, chart.title, chart.words(chart.file.subtitle))
            )
            charts.append((section.key, sheeted))
    cited = [(key, sheeted.chart) for key, sheeted in charts]
    sections = [
        Section("cover", [front.cover(edition, options.organisation, sheet, ts)], numbered=False),
        Section("contents", front.contents(listings, sheet, ts)),
        Section("how-to", front.how_to_read(edition, sheet, ts)),
        *sections,
        Section("sources", front.sources(cited, edition, sheet, ts), part=_("Reference")),
    ]
    footer = Joined((front.units_named(edition), front.pipes_named(edition), front.TITLE), " · ")
    pages = bound(sections, footer, sheet, ts)
    return Booklet(ts.first(front.TITLE), pages, [sheeted for _, sheeted in charts], ts)


def _chart_sections(
    key: str, source: Source, options: Options, context: Context
) -> Iterator[tuple[Section, Sheeted]]:
    """A chart facing its guide; then the same chart alone for each further value of a constant."""
    own = settings_for(source, options)
    printings = [
        {name: value}
        for name, entry in source.file.constant_entries.items()
        if name not in own.constants
        for value in entry.booklet_values
    ]
    for number, constants in enumerate(printings or [{}]):
        chart = prepared(
            source,
            context.edition,
            msgspec.structs.replace(own, constants={**own.constants, **constants}),
        )
        sheeted = chart_page(
            chart, options.wanted_form, context.sheet, context.ts, without=("sketch",)
        )
        guide = []
        if number == 0 or len(sheeted.moved) > 1:
            guide = guide_pages(sheeted, context.sheet, context.ts, practice=True)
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
