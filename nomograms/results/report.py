"""What `check` gives."""

from collections.abc import Iterable
from dataclasses import dataclass

from nomoengine.findings import Finding
from nomograms.verify.chart_rules import ChartMeasures
from nomograms.verify.inspection import Inspection
from nomograms.wording.sentence import word_findings


@dataclass(frozen=True)
class ChartReport(ChartMeasures):
    faults: tuple[str, ...]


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


def make_report(inspection: Inspection, findings: Iterable[Finding]) -> Report:
    charts = (
        ChartReport(**vars(measures), faults=word_findings(faults))
        for measures, faults in inspection.charts
    )
    return Report(
        tuple(charts),
        inspection.pages,
        word_findings(inspection.page_faults),
        word_findings(findings),
    )
