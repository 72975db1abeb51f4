"""Checking a whole booklet, or charts on their own."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomograms.diagnostics import collect_warnings
from nomograms.documents.booklet.assembly import BookletOptions, Progress, assemble_booklet
from nomograms.documents.chart_document import ChartOptions, find_edited_chart, make_chart_pages
from nomograms.documents.chart_page.page import ChartPage
from nomograms.settings.options import Options
from nomograms.verify.chart_rules import ChartReport, inspect_chart
from nomopages.layout.page_rules import find_page_faults
from nomopages.layout.sheet import PAPERS


@dataclass(frozen=True)
class Report:
    charts: tuple[ChartReport, ...]
    pages: int
    page_faults: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def faults(self) -> tuple[str, ...]:
        own = (f"{chart.name}: {fault}" for chart in self.charts for fault in chart.faults)
        return (*own, *self.page_faults)

    @property
    def ok(self) -> bool:
        return not self.faults


def check_booklet(options: BookletOptions, progress: Progress = iter) -> Report:
    with collect_warnings() as warnings:
        made = assemble_booklet(options, progress)
    reports = tuple(inspect_chart(one, is_bound=_is_bound(one, options)) for one in made.charts)
    faults = [
        f"page {number}: {fault}"
        for number, page in enumerate(made.pages, 1)
        for fault in find_page_faults(page, made.ts)
    ]
    return Report(reports, len(made.pages), tuple(faults), tuple(warnings))


def check_charts(names: Sequence[str], options: ChartOptions) -> Report:
    ts, reports, faults, count = options.typesetter(), [], [], 0
    with collect_warnings() as warnings:
        for name in names:
            sheeted, pages = make_chart_pages(find_edited_chart(name, options), options, ts)
            reports.append(inspect_chart(sheeted, is_bound=_is_bound(sheeted, options)))
            faults += [
                f"{reports[-1].name}: {fault}"
                for page in pages
                for fault in find_page_faults(page, ts)
            ]
            count += len(pages)
    return Report(tuple(reports), count, tuple(faults), tuple(warnings))


def _is_bound(sheeted: ChartPage, options: Options) -> bool:
    """The built-in charts, as the booklet prints them on full-size paper."""
    full_size = options.sheet().size in (PAPERS["a4"], PAPERS["letter"])
    as_usual = options.wanted_form == "auto" or len(sheeted.chart.looks) == 3
    return (
        sheeted.chart.source.built_in
        and full_size
        and as_usual
        and not (options.ranges or options.large_print or sheeted.chart.file.sideways)
    )
