"""Checking a whole booklet, or charts on their own."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomograms.field_booklet import BookletOptions, Progress, booklet_pages
from nomograms.inspection import ChartReport, inspected
from nomograms.notices import collected
from nomograms.one_chart import ChartOptions, single_pages, source_of
from nomograms.options import Options
from nomograms.pages.chart_page import Sheeted
from nomopages.audit import page_faults
from nomopages.sheet import PAPERS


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


def checked_booklet(options: BookletOptions, progress: Progress = iter) -> Report:
    with collected() as warnings:
        made = booklet_pages(options, progress)
    reports = tuple(inspected(one, is_bound=_is_bound(one, options)) for one in made.charts)
    faults = [
        f"page {number}: {fault}"
        for number, page in enumerate(made.pages, 1)
        for fault in page_faults(page, made.ts)
    ]
    return Report(reports, len(made.pages), tuple(faults), tuple(warnings))


def checked_charts(names: Sequence[str], options: ChartOptions) -> Report:
    ts, reports, faults, count = options.typesetter(), [], [], 0
    with collected() as warnings:
        for name in names:
            sheeted, pages = single_pages(source_of(name, options), options, ts)
            reports.append(inspected(sheeted, is_bound=_is_bound(sheeted, options)))
            faults += [
                f"{reports[-1].name}: {fault}" for page in pages for fault in page_faults(page, ts)
            ]
            count += len(pages)
    return Report(tuple(reports), count, tuple(faults), tuple(warnings))


def _is_bound(sheeted: Sheeted, options: Options) -> bool:
    """The built-in charts, as the booklet prints them on full-size paper."""
    full_size = options.sheet().size in (PAPERS["a4"], PAPERS["letter"])
    as_usual = options.wanted_form == "auto" or len(sheeted.chart.looks) == 3
    return (
        sheeted.chart.source.built_in
        and full_size
        and as_usual
        and not (options.ranges or options.large_print or sheeted.chart.file.sideways)
    )
