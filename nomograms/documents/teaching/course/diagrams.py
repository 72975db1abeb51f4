"""The course's drawings other than charts: single scales, shaded triangles and blank lines."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from nomoengine.geometry.plane import Box, Point
from nomoengine.geometry.scale import cross
from nomoengine.scales.labels import break_around
from nomoengine.units.unit import NUMBER
from nomograms.documents.illustrations import draw_marked_scale
from nomopages.chart.drawing import Drawing
from nomopages.chart.graduation import to_point
from nomopages.chart.look import Face
from nomopages.layout.blocks import Block, figure
from nomopages.layout.sketch import arrowhead
from nomopages.scene import PEN, Circle, Item, Line, Text
from nomopages.text.typesetter import Typesetter

Extras = Callable[[Drawing, Typesetter], list[Item]]
"""The type of a function that adds decorations, such as arrows or shading, to a drawn chart."""
_DOTS_MM, _CLEAR_MM = 2.0, 2.6


def show_marked_scale(
    low: float, high: float, values: Sequence[float], labels: Sequence[str] = ()
) -> Block:
    def draw(width: float, height: float, ts: Typesetter) -> list[Item]:
        face = Face(NUMBER, low, high)
        return draw_marked_scale(face, (8, width - 8), height - 10, ts, values, labels)

    return figure(draw, 27)


def draw_thin_lines(drawing: Drawing, *segments: tuple[Point, Point]) -> list[Item]:
    boxes = [box.grow(0.4) for box in drawing.obstacles.labels]
    return [
        Line(piece, PEN) for start, end in segments for piece in break_around(start, end, boxes)
    ]


def locate_value(drawing: Drawing, name: str, value: float) -> Point:
    return to_point(drawing.nomogram.scales[name].at(np.array(value, float)))


def shade_triangle(
    drawing: Drawing, corners: Sequence[Point], name: str, ts: Typesetter
) -> list[Item]:
    """Shade a triangle with dots, which photocopy well, and write `name` at its centre."""
    points = np.array(corners)
    x, y = to_point(points.mean(axis=0))
    label = Text(name, (x, y - 1.3), ts.size(11), "centre", bold=True)
    boxes = [box.grow(1) for box in (ts.measure_box(label), *drawing.obstacles.labels)]
    (left, bottom), (right, top) = points.min(0), points.max(0)
    across, up = np.arange(left, right, _DOTS_MM), np.arange(bottom, top, _DOTS_MM)
    dots = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
    edges = np.roll(points, -1, axis=0) - points
    depths = cross(edges, dots[:, None] - points) / np.hypot(*edges.T)
    inside = dots[(depths * np.sign(cross(edges[0], edges[1]))).min(axis=1) > _CLEAR_MM]
    clear = (at for at in map(to_point, inside) if not any(map(Box(*at, *at).overlaps, boxes)))
    return [label, *(Circle(at, 0.22, 0, "black") for at in clear)]


def shade_steps(a: float, b: float, c: float) -> Extras:
    """Return a function that shades the two similar triangles under a ruler laid across three
    parallel scales, at the values `a`, `c` and `b` from left to right."""

    def draw(drawing: Drawing, ts: Typesetter) -> list[Item]:
        points = [locate_value(drawing, *one) for one in (("a", a), ("c", c), ("b", b))]
        items: list[Item] = []
        for name, (start, end) in zip("ST", pairwise(points), strict=True):
            corner = end[0], start[1]
            items += draw_thin_lines(drawing, (start, corner))
            items += shade_triangle(drawing, (start, corner, end), name, ts)
        return items

    return draw


def letter_points(**points: tuple[str, float]) -> Extras:
    """Return a function that draws a lettered arrow at each `letter=(scale, value)` on a chart."""

    def draw(drawing: Drawing, ts: Typesetter) -> list[Item]:
        items: list[Item] = []
        for letter, (name, value) in points.items():
            x, y = locate_value(drawing, name, value)
            side = next(one.side for one in drawing.scales if one.variable == name)
            label = Text(letter, (x - side * 8.5, y - 1.3), ts.size(10), "centre", bold=True)
            drawing.obstacles.add_label(ts.measure_box(label))
            items += [label, arrowhead((x - side * 6, y), (x - side * 0.4, y), 2.4)]
            items.append(Line(((x - side * 6, y), (x - side * 2, y))))
        return items

    return draw


def draw_blank_line(length: float) -> Block:
    """Draw a line `length` mm long for a pupil to mark as a scale, with a 1 at its start."""

    def draw(width: float, height: float, ts: Typesetter) -> list[Item]:
        left, y = (width - length) / 2, height / 2
        return [
            Line(((left, y), (left + length, y)), 0.45),
            Line(((left, y), (left, y + 3)), 0.45),
            Text("1", (left, y + 3 + 1.2 * ts.scale), ts.size(10), "centre"),
        ]

    return figure(draw, 34)


def draw_blank_chart(length: float) -> Block:
    """Draw three vertical lines `length` mm long, marked only with 1, for a pupil to number."""

    def draw(width: float, height: float, ts: Typesetter) -> list[Item]:
        items: list[Item] = []
        for name, side in zip("acb", (-1, 0, 1), strict=True):
            x = width / 2 + side * min(60, width / 2 - 12)
            items += [Line(((x, 3), (x, 3 + length)), 0.45), Line(((x, 3), (x - 3, 3)), 0.45)]
            items.append(Text("1", (x - 4, 1.8), ts.size(10), "right"))
            items.append(Text(name, (x, 6 + length), ts.size(11), "centre", bold=True))
        return items

    return figure(draw, length + 12, before=5)
