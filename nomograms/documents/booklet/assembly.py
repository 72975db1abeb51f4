"""Putting a booklet together."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from nomoengine.findings import unknown
from nomograms.charting.drawn import DrawnChart
from nomograms.charting.preparation import prepare_chart
from nomograms.charting.sources.library import Source, find_chart
from nomograms.documents.booklet.contents import EVERYTHING, PAGES, choose_contents
from nomograms.documents.booklet.front import (
    BOOKLET_TITLE,
    Listing,
    make_contents,
    make_cover,
    make_how_to_read,
    make_sources,
)
from nomograms.documents.chart_page.guide import make_guide_pages
from nomograms.documents.chart_page.page import make_chart_page
from nomograms.documents.context import Context
from nomograms.documents.edition_words import name_pipes, name_units
from nomograms.documents.exports.web import export_html
from nomograms.documents.publication import Publication, publish
from nomograms.settings.overrides import Overrides
from nomograms.settings.settings import BookletSettings
from nomograms.workers import Progress, map_in_workers
from nomopages.press.binding import Section, bind
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Words, _
from nomopages.text.typesetter import Typesetter


@dataclass(frozen=True)
class Booklet:
    title: str
    pages: list[Page]
    charts: list[DrawnChart]
    ts: Typesetter = field(repr=False)


@dataclass(frozen=True)
class _Entry:
    """A section, with its line in the contents and its chart if it has them."""

    section: Section
    listing: Listing | None = None
    drawn: DrawnChart | None = None


_Maker = Callable[[Context], list[_Entry]]


def publish_booklet(settings: BookletSettings, progress: Progress = iter) -> Publication:
    made = assemble_booklet(settings, progress)
    formats = {"html": lambda _: export_html(made.title, made.charts, made.pages, made.ts)}
    return publish(made.title, made.pages, made.ts, fold=settings.fold, formats=formats)


def assemble_booklet(settings: BookletSettings, progress: Progress = iter) -> Booklet:
    edition, sheet, ts = settings.edition, settings.sheet, settings.make_typesetter()
    cover, how_to, *body = _make_entries(settings, ts, progress)
    listings = [entry.listing for entry in body if entry.listing]
    charts = [(entry.section.key, entry.drawn) for entry in body if entry.drawn]
    cited = [(key, drawn.chart) for key, drawn in charts]
    sections = [
        cover.section,
        Section("contents", make_contents(listings, sheet, ts)),
        how_to.section,
        *(entry.section for entry in body),
        Section("sources", make_sources(cited, edition, sheet, ts), part=_("Reference")),
    ]
    footer = Joined((name_units(edition), name_pipes(edition), BOOKLET_TITLE), " · ")
    pages = bind(sections, footer, sheet, ts)
    return Booklet(ts.translate_first(BOOKLET_TITLE), pages, [drawn for _key, drawn in charts], ts)


def _make_entries(settings: BookletSettings, ts: Typesetter, progress: Progress) -> list[_Entry]:
    """The cover, how to read a chart, and then the body. None depends on another."""
    contents, overrides = choose_contents(settings.charts), settings.overrides
    keys = {name: name if isinstance(name, str) else name.name for _part, name in contents}
    bare = overrides.restrict((), ())
    sources = {
        name: find_chart(name, settings.edition.gallon, bare, others=EVERYTHING)
        for name in keys
        if name not in PAGES
    }
    _refuse_unused_overrides(overrides, sources.values())
    makers: list[_Maker] = [partial(_make_cover_entry, settings.organisation), _make_how_to_entry]
    makers += [
        partial(_make_chart_entries, keys[name], part, sources[name], overrides)
        if name in sources
        else partial(_make_page_entry, keys[name], part)
        for part, name in contents
    ]

    def make(maker: _Maker) -> tuple[list[_Entry], set[str], Mapping[str, set[str]]]:
        own = settings.make_typesetter()
        entries = maker(Context(settings.edition, settings.sheet, own, frozenset(keys.values())))
        return entries, own.used, own.untranslated

    entries: list[_Entry] = []
    for made, used, untranslated in map_in_workers(make, makers, settings.workers, progress):
        entries += made
        ts.absorb(used, untranslated)
    return entries


def _make_cover_entry(organisation: str, context: Context) -> list[_Entry]:
    cover = make_cover(context.edition, organisation, context.sheet, context.ts)
    return [_Entry(Section("cover", [cover], numbered=False))]


def _make_how_to_entry(context: Context) -> list[_Entry]:
    return [_Entry(Section("how-to", make_how_to_read(context.edition, context.sheet, context.ts)))]


def _make_page_entry(key: str, part: Words, context: Context) -> list[_Entry]:
    page = PAGES[key]
    section = Section(key, page.make(page, context), part=part)
    return [_Entry(section, Listing(key, part, page.title, page.subtitle))]


def _make_chart_entries(
    key: str, part: Words, source: Source, overrides: Overrides, context: Context
) -> list[_Entry]:
    """A chart facing its guide; then the same chart alone for each further value of a constant."""
    own, entries = overrides.restrict(source.file.variables, source.file.constants), []
    printings = [
        {name: value}
        for name, constant in source.file.constant_entries.items()
        if name not in own.constants
        for value in constant.booklet_values
    ]
    for number, constants in enumerate(printings or [{}]):
        chart = prepare_chart(
            source, context.edition, replace(own, constants={**own.constants, **constants})
        )
        chart_page, guide = (
            make_chart_page(chart, context.sheet, context.ts, without=("sketch",)),
            [],
        )
        if number == 0 or len(chart_page.moved) > 1:
            guide = make_guide_pages(chart_page, context.sheet, context.ts, practice=True)
        name = f"{key} {number}" if number else key
        section = Section(name, [*guide, chart_page.page], cited=len(guide), part=part)
        listing = Listing(name, part, chart.title, chart.word(chart.file.subtitle))
        entries.append(_Entry(section, listing, chart_page.drawn))
    return entries


def _refuse_unused_overrides(overrides: Overrides, sources: Iterable[Source]) -> None:
    files = [source.file for source in sources]
    for kind, given, known in (
        ("variable", overrides.ranges, {name for file in files for name in file.variables}),
        ("constant", overrides.constants, {name for file in files for name in file.constants}),
    ):
        if unused := [name for name in given if name not in known]:
            raise unknown(kind, unused[0], sorted(known))
