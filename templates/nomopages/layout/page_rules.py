"""Measuring a page against the print standard: type size, ink, margins and collisions."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import hypot

from nomoengine.geometry.plane import Box, Point
from nomopages.scene import Circle, Line, Mark, Outline, Page, Text, flatten
from nomopages.text.typesetter import SMALLEST_SIZE, Typesetter

THINNEST_LINE, NARROWEST_MARGIN = 0.15, 10.0
_CELL = 12.0


def find_page_faults(page: Page, ts: Typesetter) -> list[str]:
    marks = list(flatten(page.items))
    inside = Box(0, 0, *page.size).grow(0.01 - NARROWEST_MARGIN)
    faults: list[str] = []
    texts: defaultdict[tuple[int, int], list[tuple[Box, str]]] = defaultdict(list)
    for mark in marks:
        box = _measure_extent(mark, ts)
        name = (
            f"'{mark.text[:30]}'"
            if isinstance(mark, Text | Outline)
            else f"a line near {_where(box.centre)}"
        )
        if not inside.contains(box):
            faults.append(f"{name} is within {NARROWEST_MARGIN:g} mm of the edge")
        if isinstance(mark, Line | Circle):
            if mark.width < THINNEST_LINE and not (mark.width == 0 and mark.fill):
                faults.append(f"{name} is thinner than {THINNEST_LINE} mm")
            continue
        if (mark.size if isinstance(mark, Text) else mark.smallest_size) < SMALLEST_SIZE - 1e-6:
            faults.append(f"{name} is smaller than {SMALLEST_SIZE:g} pt")
        box = box.grow(-0.01)
        for cell in _list_cells(box):
            faults += [
                f"{other} touches {name}" for near, other in texts[cell] if near.overlaps(box)
            ]
            texts[cell].append((box, name))
    for mark in marks:
        if isinstance(mark, Line):
            points = (*mark.points, mark.points[0]) if mark.closed else mark.points
            for start, end in pairwise(points):
                near = {
                    text
                    for cell in _list_cells(_enclose((start, end)))
                    for text in texts.get(cell, ())
                }
                faults += [
                    f"a line runs through {name} at {_where(box.centre)}"
                    for box, name in near
                    if box.crossing(start, end)
                ]
        elif isinstance(mark, Circle):
            near = {
                text
                for cell in _list_cells(_measure_extent(mark, ts))
                for text in texts.get(cell, ())
            }
            faults += [
                f"a circle runs through {name}" for box, name in near if _ring_crosses(mark, box)
            ]
    return sorted(set(faults))


def _measure_extent(mark: Mark, ts: Typesetter) -> Box:
    if isinstance(mark, Text):
        return ts.box(mark)
    if isinstance(mark, Circle):
        return Box(*mark.centre, *mark.centre).grow(mark.radius)
    if isinstance(mark, Outline):
        return _enclose(tuple(point for contour in mark.contours for point in contour))
    return _enclose(mark.points)


def _enclose(points: tuple[Point, ...]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _list_cells(box: Box) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left // _CELL), int(box.right // _CELL) + 1):
        for row in range(int(box.bottom // _CELL), int(box.top // _CELL) + 1):
            yield column, row


def _ring_crosses(circle: Circle, box: Box) -> bool:
    x, y = circle.centre
    nearest = hypot(max(box.left - x, 0, x - box.right), max(box.bottom - y, 0, y - box.top))
    farthest = hypot(max(x - box.left, box.right - x), max(y - box.bottom, box.top - y))
    return nearest < circle.radius and (circle.radius < farthest or circle.fill == "black")


def _where(point: Point) -> str:
    return f"({point[0]:.0f}, {point[1]:.0f}) mm"
