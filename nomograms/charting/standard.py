"""What the print standard asks of a chart's scales. docs/printing.md states it."""

from nomoengine.findings import Finding
from nomoengine.forms.choice import Fit
from nomoengine.forms.form import AUTO
from nomograms.charting.chart import Chart

LEAST_HEIGHT_MM = 142.0
"""The height in which scales can meet the standard."""


def find_least_length(scales: int) -> float:
    """In millimetres, for each of so many scales."""
    return 130.0 if scales <= 3 else 100.0


def find_most_reading_error(steps: int) -> float:
    return 0.025 if steps == 1 else 0.04


def is_as_designed(chart: Chart) -> bool:
    """Whether it is a built-in chart, with its own ranges and a form that it was made for."""
    usual_form = chart.overrides.form == AUTO or len(chart.looks) == 3
    return chart.source.built_in and usual_form and not chart.overrides.ranges


def find_shortfalls(chart: Chart, fit: Fit) -> list[Finding]:
    """Where the chart misses the standard's scale length or reading error."""
    scales = {name: scale for name, scale in fit.nomogram.scales.items() if not scale.is_index}
    least, most = find_least_length(len(scales)), find_most_reading_error(len(fit.nomogram.steps))
    short = [
        Finding("scale-length", scale=name, length=scale.length)
        for name, scale in scales.items()
        if scale.length < least and not chart.looks[name].short
    ]
    found = [Finding("scales-short", least=least, scales=short)] if short else []
    if fit.accuracy.reading_error > most:
        found.append(Finding("reading-error-high", share=fit.accuracy.reading_error, most=most))
    return found
