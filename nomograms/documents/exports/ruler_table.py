"""A chart as a table of millimetres, for redrawing it with a ruler."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import dist

import numpy as np

from nomoengine.geometry.plane import Point
from nomoengine.geometry.polyline import simplify
from nomograms.charting.drawn import DrawnChart
from nomograms.files.spreadsheet import write_csv
from nomopages.chart.graduation import DrawnScale, to_point
from nomopages.text.typesetter import Typesetter

HEADER = ("kind", "variable", "unit", "value", "label", "x_mm", "y_mm", "along_mm")
_BY_HAND_MM = 0.1
"""How far the straight lines between the CSV's points may stray from the true curve."""
Cell = str | float | None


def find_origin(drawn: DrawnChart) -> Point:
    """Find the bottom left corner of a chart's scales and curves: the origin for hand drawing."""
    paths = [scale.path for scale in drawn.drawing.scales]
    paths += [list(curve.path) for curve in drawn.drawing.curves]
    xs, ys = zip(*(point for path in paths for point in path), strict=True)
    return min(xs), min(ys)


def _measure_ticks(scale: DrawnScale) -> list[float]:
    """Measure each tick's distance along its scale from the first tick."""
    gaps = (dist(tick.at, other.at) for tick, other in pairwise(scale.ticks))
    return list(accumulate(gaps, initial=0.0))


def export_csv(drawn: DrawnChart, ts: Typesetter) -> bytes:
    return write_csv([HEADER, *_list_rows(drawn, ts)])


def _list_rows(drawn: DrawnChart, ts: Typesetter) -> Iterator[Sequence[Cell]]:
    left, bottom = find_origin(drawn)

    def place(point: Point) -> list[Cell]:
        return [round(point[0] - left, 2), round(point[1] - bottom, 2)]

    for scale in drawn.drawing.scales:
        start: list[Cell] = [scale.variable, scale.unit.symbol if scale.unit else None]
        title = ts.translate_first(drawn.drawing.looks[scale.variable].name)
        path = scale.path if len(scale.path) == 2 else [*scale.path[:-1:10], scale.path[-1]]
        yield from (["line", *start, None, title, *place(point), None] for point in path)
        for tick, along in zip(scale.ticks, _measure_ticks(scale), strict=True):
            yield ["tick", *start, tick.value, tick.label, *place(tick.at), round(along, 2)]
        yield from (
            ["mark", *start, float(f"{mark.value:.6g}"), mark.name, *place(mark.at), None]
            for mark in scale.marks
        )
    for curve in drawn.drawing.curves:
        unit = drawn.drawing.looks[curve.variable].faces[0].unit.symbol or None
        yield from (
            ["curve", curve.variable, unit, curve.value, None, *place(to_point(point)), None]
            for point in simplify(np.array(curve.path), _BY_HAND_MM)
        )
    for number, step in enumerate(() if drawn.chart.file.is_lone else drawn.nomogram.steps, 1):
        kind = step.list_roles()[0]
        yield from (["step", name, None, number, kind, None, None, None] for name in step.scales)
