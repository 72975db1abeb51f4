"""What the print standard asks of a chart's scales. docs/printing.md states it."""

import numpy as np

from nomoengine.findings import Finding
from nomoengine.forms.form import Fit
from nomoengine.forms.problem import AUTO
from nomoengine.geometry.names import find_variable
from nomograms.charting.chart import Chart
from nomopages.layout.sheet import PAPERS, Sheet
from nomopages.text.typesetter import Typesetter

LEAST_HEIGHT_MM = 142.0
"""The least height of a chart's box in which its scales can meet the standard."""


def measure_usual_error(fit: Fit) -> float:
    return fit.accuracy.reading_error + float(np.median(fit.accuracy.chart_errors))


def find_least_length(scales: int) -> float:
    """Find the least length in millimetres of each scale, on a chart with so many scales."""
    return 130.0 if scales <= 3 else 100.0


def find_most_reading_error(chart: Chart, steps: int, sheet: Sheet, ts: Typesetter) -> float:
    """Return the greatest relative reading error that the print standard allows this chart. It
    is stricter for one step, and for an unmodified chart on a metric, one-language A4 page."""
    is_plain = chart.edition.units == "metric" and not ts.bilingual and is_as_designed(chart)
    one_step, chain = (0.02, 0.025) if is_plain and sheet.size == PAPERS["a4"] else (0.025, 0.04)
    return one_step if steps == 1 else chain


def is_as_designed(chart: Chart) -> bool:
    """Whether a chart's file sets `print_standard`, and the user has not changed its ranges or
    forced its form. Forcing the form is ignored if the chart has three variables."""
    usual_form = chart.overrides.form == AUTO or len(chart.looks) == 3
    return chart.file.print_standard and usual_form and not chart.overrides.ranges


def must_meet_standard(chart: Chart, sheet: Sheet, ts: Typesetter, *, compact: bool) -> bool:
    """Whether the limits on scale length and reading error are binding, and not just aims.

    They bind a chart that `is_as_designed`, upright on A4 or Letter in normal type, unless its page
    is both compact and bilingual.
    """
    is_full_size = sheet.size in (PAPERS["a4"], PAPERS["letter"]) and ts.scale == 1
    is_crowded = chart.file.sideways or (compact and ts.bilingual)
    return is_as_designed(chart) and is_full_size and not is_crowded


def find_shortfalls(chart: Chart, fit: Fit, sheet: Sheet, ts: Typesetter) -> list[Finding]:
    """Find where a chart misses the standard's scale length or reading error."""
    scales = {name: scale for name, scale in fit.nomogram.full_scales.items() if not scale.is_index}
    least = find_least_length(len(scales))
    if fit.nomogram.stages:  # Its panels share the page, and its reading error speaks for them.
        scales = {}
    most = find_most_reading_error(chart, len(fit.nomogram.steps), sheet, ts)
    short = [
        Finding("scale-length", scale=name, length=int(scale.length))
        for name, scale in scales.items()
        if scale.length < least and not chart.looks[find_variable(name)].short
    ]
    found = [Finding("scales-short", least=least, scales=short)] if short else []
    if fit.accuracy.reading_error > most:
        found.append(Finding("reading-error-high", share=fit.accuracy.reading_error, most=most))
    return found
