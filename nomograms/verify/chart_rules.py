"""One drawn chart against the print standard."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import atan2, degrees, dist

import numpy as np

from nomoengine.findings import Finding
from nomoengine.layout.steps import LEAST_TURN_DEGREES
from nomoengine.scales.ticks import CLOSEST_MM, WIDEST_MM, WIDEST_UNNUMBERED_MM
from nomograms.charting.drawn import DrawnChart
from nomograms.charting.standard import find_shortfalls, is_bound
from nomograms.verify.straightedge import lay_straightedge
from nomopages.chart.examples import POINTER, STEP_NUMBER, hides_ticks, list_tick_points
from nomopages.chart.graduation import DrawnScale
from nomopages.layout.sheet import Sheet
from nomopages.scene import Line, find_groups, flatten
from nomopages.text.typesetter import Typesetter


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


def inspect_chart(
    drawn: DrawnChart, sheet: Sheet, ts: Typesetter, *, compact: bool
) -> tuple[ChartMeasures, list[Finding]]:
    chart, drawing, accuracy = drawn.chart, drawn.drawing, drawn.accuracy
    share, gap, is_true = lay_straightedge(drawn)
    faults = [] if is_true else [Finding("straightedge-wrong", share=share, mm=gap)]
    for scale in drawing.scales:
        if scale.unit is not None and drawing.looks[scale.variable].numbered:
            name = f"{scale.variable} {scale.unit.symbol}"
            faults += [fault.locate("scale", name) for fault in _find_scale_faults(scale)]
    if len(drawn.copy_marks) != 3:
        faults.append(Finding("no-copy-marks"))
    faults += _find_example_faults(drawn)
    if is_bound(chart, sheet, ts, compact=compact):
        faults += find_shortfalls(chart, drawn, sheet, ts)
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


def _find_example_faults(drawn: DrawnChart) -> Iterator[Finding]:
    lines, items = drawn.example_lines, drawn.scene.items
    slants = [degrees(atan2(end[1] - start[1], end[0] - start[0])) for start, end in lines]
    for first, second in pairwise(slants):
        if (turn := 90 - abs((first - second) % 180 - 90)) < LEAST_TURN_DEGREES:
            yield Finding("example-one-line", degrees=turn)
    if len(lines) > 1 and len(list(find_groups(items, [STEP_NUMBER]))) < len(lines):
        yield Finding("step-unnumbered")
    ticks = list_tick_points(drawn.drawing.scales)
    for pointer in flatten(find_groups(items, [POINTER])):
        if isinstance(pointer, Line) and hides_ticks(pointer, ticks):
            yield Finding("mark-hides-ticks", at=pointer.points[0])
    chart = drawn.chart
    if drawn.cases and not drawn.cases[0].is_users and chart.asked in drawn.cases[0].knowns:
        yield Finding("example-asks-other", name=chart.asked)


def _find_scale_faults(scale: DrawnScale) -> Iterator[Finding]:
    ticks = scale.ticks
    if not (ticks[0].label and ticks[-1].label):
        yield Finding("end-unnumbered")
    for tick in ticks:
        if tick.label and re.search(r"[eE]|\d{13}|^−?0[.,]0{8}", tick.label):
            yield Finding("number-not-round", label=tick.label)
        if tick.value in scale.decades and not tick.label:
            yield Finding("decade-unnumbered", value=tick.value)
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
