"""What is laid over a chart: a worked example's lines, and the marks that test a copy."""

from collections.abc import Mapping
from itertools import product
from math import dist

import numpy as np

from nomoengine.geometry import moves
from nomoengine.labels import broken_around
from nomoengine.plane import Box, Point, between
from nomopages.chart.drawing import Drawing
from nomopages.chart.graduation import as_point
from nomopages.scene import Circle, Group, Item, Line, Text

_DASH = (2.2, 1.3)
_TARGET = 2.0


def known_sign(x: float, y: float) -> list[Item]:
    return [Circle((x, y), 1.4, 0.35)]


def answer_sign(x: float, y: float) -> list[Item]:
    return [Line(((x - 1.9, y), (x, y + 1.9), (x + 1.9, y), (x, y - 1.9)), 0.5, closed=True)]


def index_sign(x: float, y: float) -> list[Item]:
    return [
        Line(
            ((x - 1.1, y - 1.1), (x + 1.1, y - 1.1), (x + 1.1, y + 1.1), (x - 1.1, y + 1.1)),
            0.3,
            closed=True,
        )
    ]


def target_sign(x: float, y: float, half: float = _TARGET) -> list[Item]:
    inner = half * 0.55
    corners = (
        (x - inner, y - inner),
        (x + inner, y - inner),
        (x + inner, y + inner),
        (x - inner, y + inner),
    )
    return [
        Line(((x - half, y), (x + half, y)), 0.2),
        Line(((x, y - half), (x, y + half)), 0.2),
        Line(corners, 0.3, closed=True),
    ]


def example_lines(
    drawing: Drawing, examples: list[tuple[Mapping[str, float], str]], first_step: int = 1
) -> Group:
    """Each example is its known values, and a tag that its lines carry."""
    nomogram, obstacles = drawing.nomogram, drawing.obstacles
    segments: list[tuple[Point, Point]] = []
    items: list[Item] = []
    tags: list[tuple[Point, Point, str]] = []
    for given, tag in examples:
        along = nomogram.distances({name: np.array([value]) for name, value in given.items()})
        points = {name: as_point(point[0]) for name, point in nomogram.points(along).items()}
        if not np.isfinite(list(points.values())).all():
            continue
        if nomogram.form == "two-sided":
            start, end = _level(drawing, points[next(iter(given))])
            segments.append((start, end))
            obstacles.add_line((start, end))
            items += [*known_sign(*start), *answer_sign(*end)]
            tags.append((start, end, tag))
            continue
        for name, point in points.items():
            is_index = nomogram.scales[name].is_index
            items += (known_sign if name in given else index_sign if is_index else answer_sign)(
                *point
            )
        order = moves(nomogram.alignments, given)
        for number, move in enumerate(order, first_step):
            on_line = [points[name] for name in move.through + move.read]
            start, end = max(product(on_line, on_line), key=lambda pair: dist(*pair))
            segments.append((start, end))
            obstacles.add_line((start, end))
            tags.append((start, end, tag or (str(number) if len(order) > 1 else "")))
    for start, end, tag in tags:
        items += _tag(drawing, start, end, tag) if tag else []
    boxes = [box.grown(0.45) for box in obstacles.labels]
    for start, end in segments:
        items += [Line(piece, 0.35, _DASH) for piece in broken_around(start, end, boxes)]
    return Group(tuple(items), "example")


def _level(drawing: Drawing, point: Point) -> tuple[Point, Point]:
    """On a two-sided chart, a line square across all its lines, from the known side."""
    run, rise = np.abs(np.ptp(next(iter(drawing.nomogram.scales.values())).points, axis=0))
    first, last = drawing.shifts[0] - 19, drawing.shifts[-1] + 19
    (x, y), box = point, drawing.obstacles.bounds.grown(-2)
    return (
        ((max(x + first, box.left), y), (min(x + last, box.right), y))
        if rise > run
        else ((x, y + first * 0.6), (x, y + last * 0.6))
    )


def _tag(drawing: Drawing, start: Point, end: Point, tag: str) -> list[Item]:
    half = 1.1 * len(tag) + 0.2
    for share, lift in product((0.3, 0.7, 0.4, 0.6, 0.2, 0.8, 0.5), (3.2, -3.2, 4.5, -4.5)):
        x, y = between(start, end, share)
        box = Box(x - half, y + lift - 1.8, x + half, y + lift + 1.8)
        if drawing.obstacles.is_free(box.grown(0.4)):
            drawing.obstacles.add_label(box)
            return [Text(tag, (x, y + lift - 0.8), 9, "centre", bold=True)]
    return []


def copy_marks(drawing: Drawing) -> list[Point]:
    """Three clear places in line, aslant the chart: any bend of the paper parts them."""
    obstacles, box = drawing.obstacles, drawing.obstacles.bounds.grown(-_TARGET - 1.1)

    def is_clear(point: Point) -> bool:
        return obstacles.is_free(Box(*point, *point).grown(_TARGET + 1))

    def nearest_clear(x: float, y: float) -> list[Point]:
        towards = [(across, up) for across in range(0, 70, 3) for up in range(0, 60, 4)]
        spots = (
            (x + np.sign(box.centre[0] - x) * across, y + np.sign(box.centre[1] - y) * up)
            for across, up in sorted(towards, key=sum)
        )
        return [
            as_point(np.array(spot))
            for spot, _ in zip(filter(is_clear, spots), range(4), strict=False)
        ]

    for first, last in ((box.left, box.right), (box.right, box.left)):
        for start, end in product(nearest_clear(first, box.bottom), nearest_clear(last, box.top)):
            for step in range(21):
                middle = between(start, end, 0.5 + 0.015 * ((step + 1) // 2) * (-1) ** step)
                if is_clear(middle):
                    return [start, middle, end]
    return []
