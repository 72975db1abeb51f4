"""A worked example's lines, laid over a chart."""

from collections.abc import Mapping
from itertools import product
from math import dist

import numpy as np

from nomoengine.geometry.plane import Box, Point, interpolate
from nomoengine.geometry.step import plan_moves
from nomoengine.scales.labels import break_around
from nomopages.chart.drawing import Drawing
from nomopages.chart.graduation import to_point
from nomopages.chart.signs import draw_answer_sign, draw_index_sign, draw_known_sign
from nomopages.chart.steps.registry import make_painter
from nomopages.scene import Group, Item, Line, Text

_DASH = (2.2, 1.3)


def draw_examples(
    drawing: Drawing, examples: list[tuple[Mapping[str, float], str]], first_step: int = 1
) -> Group:
    """Each example is its known values, and a tag that its lines carry."""
    nomogram, obstacles = drawing.nomogram, drawing.obstacles
    segments: list[tuple[Point, Point]] = []
    items: list[Item] = []
    tags: list[tuple[Point, Point, str]] = []
    for given, tag in examples:
        along = nomogram.trace({name: np.array([value]) for name, value in given.items()})
        points = {name: to_point(point[0]) for name, point in nomogram.locate(along).items()}
        if not np.isfinite(list(points.values())).all():
            continue
        moves = plan_moves(nomogram.steps, given)
        isopleths = [
            make_painter(move.step).place_example(move, points, drawing.parts, obstacles.bounds)
            for move in moves
        ]
        for isopleth in isopleths:
            points |= isopleth
        for name, point in points.items():
            is_index = nomogram.scales[name].is_index
            items += (
                draw_known_sign
                if name in given
                else draw_index_sign
                if is_index
                else draw_answer_sign
            )(*point)
        for number, isopleth in enumerate(isopleths, first_step):
            start, end = max(product(isopleth.values(), repeat=2), key=lambda pair: dist(*pair))
            segments.append((start, end))
            obstacles.add_line((start, end))
            tags.append((start, end, tag or (str(number) if len(moves) > 1 else "")))
    for start, end, tag in tags:
        items += _place_tag(drawing, start, end, tag) if tag else []
    boxes = [box.grow(0.45) for box in obstacles.labels]
    for start, end in segments:
        items += [Line(piece, 0.35, _DASH) for piece in break_around(start, end, boxes)]
    return Group(tuple(items), "example")


def _place_tag(drawing: Drawing, start: Point, end: Point, tag: str) -> list[Item]:
    half = 1.1 * len(tag) + 0.2
    for share, lift in product((0.3, 0.7, 0.4, 0.6, 0.2, 0.8, 0.5), (3.2, -3.2, 4.5, -4.5)):
        x, y = interpolate(start, end, share)
        box = Box(x - half, y + lift - 1.8, x + half, y + lift + 1.8)
        if drawing.obstacles.is_free(box.grow(0.4)):
            drawing.obstacles.add_label(box)
            return [Text(tag, (x, y + lift - 0.8), 9, "centre", bold=True)]
    return []
