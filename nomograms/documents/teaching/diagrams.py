"""What the course draws besides its charts: lone scales, construction lines, squared paper."""

from collections.abc import Callable, Sequence

import numpy as np

from nomoengine.geometry.plane import Point
from nomoengine.relation.variable import Variable
from nomoengine.scales.labels import break_around
from nomoengine.units.numerals import write_plain
from nomoengine.units.unit import NUMBER
from nomograms.documents.illustrations import draw_flat_scale, draw_pointers
from nomopages.chart.drawing import Drawing
from nomopages.chart.graduation import to_point
from nomopages.chart.look import RIGHT, Face
from nomopages.layout.blocks import Block, figure
from nomopages.scene import PEN, Item, Line
from nomopages.text.typesetter import Typesetter

_SQUARE_MM = 5.0


def draw_marked_scale(
    low: float, high: float, values: Sequence[float], labels: Sequence[str] = ()
) -> Block:
    def draw(width: float, height: float, ts: Typesetter) -> list[Item]:
        scale, items = draw_flat_scale(
            Face(NUMBER, low, high),
            NUMBER,
            Variable("x", low, high),
            (8, width - 8),
            height - 10,
            RIGHT,
            ts,
        )
        return [
            *items,
            *draw_pointers(
                scale,
                values,
                labels or [ts.write_number(write_plain(value)) for value in values],
                ts,
            ),
        ]

    return figure(draw, 27)


def draw_thin_lines(drawing: Drawing, *segments: tuple[Point, Point]) -> list[Item]:
    boxes = [box.grow(0.4) for box in drawing.obstacles.labels]
    return [
        Line(piece, PEN) for start, end in segments for piece in break_around(start, end, boxes)
    ]


def locate_value(drawing: Drawing, name: str, value: float) -> Point:
    return to_point(drawing.nomogram.scales[name].at(np.array(value, float)))


def outline_triangles(a: float, b: float, c: float) -> Callable[[Drawing], list[Item]]:
    def draw(drawing: Drawing) -> list[Item]:
        left = locate_value(drawing, "a", a)
        middle = locate_value(drawing, "c", c)
        right = locate_value(drawing, "b", b)
        return draw_thin_lines(
            drawing, (left, (middle[0], left[1])), (middle, (right[0], middle[1]))
        )

    return draw


def draw_squared_paper(width: float, height: float, ts: Typesetter) -> list[Item]:
    columns, rows = min(28, int(width / _SQUARE_MM)), int(height / _SQUARE_MM)
    left, top = (width - columns * _SQUARE_MM) / 2, rows * _SQUARE_MM
    upright = [
        Line(((left + n * _SQUARE_MM, 0), (left + n * _SQUARE_MM, top)), PEN)
        for n in range(columns + 1)
    ]
    return [
        *upright,
        *(
            Line(((left, n * _SQUARE_MM), (width - left, n * _SQUARE_MM)), PEN)
            for n in range(rows + 1)
        ),
    ]
