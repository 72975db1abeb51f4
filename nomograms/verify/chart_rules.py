"""One drawn chart against the print standard."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import dist

import numpy as np

from nomoengine.scales.ticks import CLOSEST_MM, WIDEST_MM, WIDEST_UNNUMBERED_MM
from nomoengine.units.numerals import write_percent
from nomograms.documents.chart_page.page import ChartPage, shortfalls
from nomograms.verify.straightedge import lay_straightedge
from nomopages.chart.graduation import DrawnScale


@dataclass(frozen=True)
class ChartReport:
    """The chart error is that of a straightedge on the drawn ticks, in the worst pair of units."""

    name: str
    form: str
    chart_error_percent: float
    misalignment_mm: float
    reading_error_percent: float
    worst_reading_error_percent: float
    shortest_scale_mm: float
    faults: tuple[str, ...]


def inspect_chart(sheeted: ChartPage, *, is_bound: bool) -> ChartReport:
    """`is_bound` makes rules of the scale length and reading error, otherwise only aims."""
    chart, design, drawing = sheeted.chart, sheeted.design, sheeted.drawing
    share, gap, is_true = lay_straightedge(sheeted)
    faults = (
        []
        if is_true
        else [
            f"a straightedge on the ticks is wrong by {write_percent(min(share, 99))}% ({gap:.2f} mm)"
        ]
    )
    for scale in drawing.scales:
        if scale.unit is not None and drawing.looks[scale.variable].numbered:
            faults += [
                f"scale {scale.variable} {scale.unit.symbol}: {fault}"
                for fault in _find_scale_faults(scale)
            ]
    if len(sheeted.copy_marks) != 3:
        faults.append("there is no room for the three marks that test a copy")
    faults += shortfalls(chart, design) if is_bound else []
    accuracy = design.accuracy
    lengths = [
        one.length
        for name, one in design.nomogram.scales.items()
        if not (one.is_index or chart.looks[name].short)
    ]
    figures = (
        100 * share,
        gap,
        100 * accuracy.reading_error,
        100 * accuracy.worst_reading_error,
        min(lengths, default=0),
    )
    error, gap, usual, worst, shortest = (round(min(float(figure), 1e6), 3) for figure in figures)
    return ChartReport(
        chart.source.key, design.nomogram.form, error, gap, usual, worst, shortest, tuple(faults)
    )


def _find_scale_faults(scale: DrawnScale) -> Iterator[str]:
    ticks = scale.ticks
    if not (ticks[0].label and ticks[-1].label):
        yield "an end has no number"
    for tick in ticks:
        if tick.label and re.search(r"[eE]|\d{13}", tick.label):
            yield f"the number {tick.label} is not round"
    if scale.has_own_ticks:
        return
    gaps = [dist(first.at, second.at) for first, second in pairwise(ticks)]
    if min(gaps) < CLOSEST_MM:
        yield f"ticks are {min(gaps):.2f} mm apart"
    if max(gaps) > WIDEST_MM:
        yield (
            f"there is a gap of {max(gaps):.1f} mm between "
            f"ticks, after {ticks[int(np.argmax(gaps))].value:g}"
        )
    if len({tick.length for tick in ticks}) < 3:
        yield "ticks have fewer than three lengths"
    numbered = [tick.at for tick in ticks if tick.label]
    if (
        widest := max((dist(*pair) for pair in pairwise(numbered)), default=0)
    ) > WIDEST_UNNUMBERED_MM:
        yield f"there is a gap of {widest:.0f} mm between numbers"
