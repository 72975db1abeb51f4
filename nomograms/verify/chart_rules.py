"""One drawn chart against the print standard."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import dist

import numpy as np

from nomoengine.findings import Finding
from nomoengine.scales.ticks import CLOSEST_MM, WIDEST_MM, WIDEST_UNNUMBERED_MM
from nomograms.charting.drawn import DrawnChart
from nomograms.charting.standard import find_shortfalls
from nomograms.verify.straightedge import lay_straightedge
from nomopages.chart.graduation import DrawnScale


@dataclass(frozen=True)
class ChartMeasures:
    """The chart error is that of a straightedge on the drawn ticks, in the worst pair of units."""

    name: str
    form: str
    chart_error_percent: float
    misalignment_mm: float
    reading_error_percent: float
    worst_reading_error_percent: float
    shortest_scale_mm: float


def inspect_chart(drawn: DrawnChart, *, is_bound: bool) -> tuple[ChartMeasures, list[Finding]]:
    """`is_bound` makes rules of the scale length and reading error, otherwise only aims."""
    chart, drawing, accuracy = drawn.chart, drawn.drawing, drawn.accuracy
    share, gap, is_true = lay_straightedge(drawn)
    faults = [] if is_true else [Finding("straightedge-wrong", share=share, mm=gap)]
    for scale in drawing.scales:
        if scale.unit is not None and drawing.looks[scale.variable].numbered:
            name = f"{scale.variable} {scale.unit.symbol}"
            faults += [fault.locate("scale", name) for fault in _find_scale_faults(scale)]
    if len(drawn.copy_marks) != 3:
        faults.append(Finding("no-copy-marks"))
    faults += find_shortfalls(chart, drawn) if is_bound else []
    lengths = [
        scale.length
        for name, scale in drawn.nomogram.scales.items()
        if not (scale.is_index or chart.looks[name].short)
    ]
    figures = (
        100 * share,
        gap,
        100 * accuracy.reading_error,
        100 * accuracy.worst_reading_error,
        min(lengths, default=0),
    )
    rounded = (round(float(figure), 3) for figure in figures)
    return ChartMeasures(chart.source.key, drawn.nomogram.form, *rounded), faults


def _find_scale_faults(scale: DrawnScale) -> Iterator[Finding]:
    ticks = scale.ticks
    if not (ticks[0].label and ticks[-1].label):
        yield Finding("end-unnumbered")
    for tick in ticks:
        if tick.label and re.search(r"[eE]|\d{13}", tick.label):
            yield Finding("number-not-round", label=tick.label)
    if scale.has_own_ticks:
        return
    gaps = [dist(first.at, second.at) for first, second in pairwise(ticks)]
    if min(gaps) < CLOSEST_MM:
        yield Finding("ticks-close", mm=min(gaps))
    if max(gaps) > WIDEST_MM:
        yield Finding("ticks-far", mm=max(gaps), value=ticks[int(np.argmax(gaps))].value)
    if len({tick.length for tick in ticks}) < 3:
        yield Finding("ticks-alike")
    numbered = [tick.at for tick in ticks if tick.label]
    widest = max((dist(*pair) for pair in pairwise(numbered)), default=0)
    if widest > WIDEST_UNNUMBERED_MM:
        yield Finding("numbers-far", mm=widest)
