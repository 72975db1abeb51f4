"""Checking a whole booklet, or charts on their own."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomoengine.findings import Finding
from nomograms.charting.chart import Chart
from nomograms.charting.sources.library import expand_names
from nomograms.charting.standard import is_as_designed
from nomograms.documents.booklet.assembly import assemble_booklet
from nomograms.documents.chart_document import make_chart_pages
from nomograms.files.input_file import Reference
from nomograms.settings.checking import Given, check_booklet_settings, check_chart_settings
from nomograms.settings.settings import BookletSettings, ChartSettings, Settings
from nomograms.verify.chart_rules import ChartMeasures, inspect_chart
from nomograms.workers import Progress
from nomopages.layout.page_rules import find_page_faults
from nomopages.layout.sheet import PAPERS


@dataclass(frozen=True)
class Inspection:
    charts: Sequence[tuple[ChartMeasures, list[Finding]]]
    pages: int
    page_faults: Sequence[Finding]


def inspect(references: Sequence[Reference], given: Given, progress: Progress = iter) -> Inspection:
    """With no charts named, or on folded paper, it is a booklet that is checked."""
    names = expand_names(references)
    if names and not given.get("fold"):
        options = {key: value for key, value in given.items() if key != "workers"}
        return _inspect_charts(names, check_chart_settings(options))
    settings = check_booklet_settings(None, {**given, "charts": names} if names else given)
    return _inspect_booklet(settings, progress)


def _inspect_booklet(settings: BookletSettings, progress: Progress) -> Inspection:
    made = assemble_booklet(settings, progress)
    charts = [
        inspect_chart(drawn, is_bound=_is_bound(drawn.chart, settings)) for drawn in made.charts
    ]
    faults = [
        fault.locate("page", number)
        for number, page in enumerate(made.pages, 1)
        for fault in find_page_faults(page, made.ts)
    ]
    return Inspection(charts, len(made.pages), faults)


def _inspect_charts(references: Sequence[Reference], settings: ChartSettings) -> Inspection:
    ts, charts, faults, count = settings.make_typesetter(), [], [], 0
    for reference in references:
        drawn, pages = make_chart_pages(reference, settings, ts)
        charts.append(inspect_chart(drawn, is_bound=_is_bound(drawn.chart, settings)))
        faults += [
            fault.locate("chart", drawn.chart.source.key)
            for page in pages
            for fault in find_page_faults(page, ts)
        ]
        count += len(pages)
    return Inspection(charts, count, faults)


def _is_bound(chart: Chart, settings: Settings) -> bool:
    """The built-in charts, as the booklet prints them on full-size paper."""
    is_full_size = settings.sheet.size in (PAPERS["a4"], PAPERS["letter"])
    is_changed = settings.overrides.ranges or settings.large_print or chart.file.sideways
    return is_as_designed(chart) and is_full_size and not is_changed
