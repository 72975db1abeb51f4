"""Placing labels so that they touch nothing."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import dist

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.plane import Box, Point, interpolate

_DASH_GAP_MM = 1.2


class Obstacles:
    """The bounding boxes of the labels and lines already on a page, which new labels must avoid."""

    def __init__(self, bounds: Box) -> None:
        self.bounds = bounds
        self.labels: list[Box] = []
        self._boxes = np.empty((4, 4096))
        self._count = 0

    def _add(self, boxes: Array) -> None:
        end = self._count + boxes.shape[1]
        if end > self._boxes.shape[1]:
            self._boxes = np.hstack([self._boxes, np.empty((4, end))])
        self._boxes[:, self._count : end], self._count = boxes, end

    def add_label(self, box: Box) -> None:
        self.labels.append(box)
        self._add(np.array(box)[:, None])

    def add_strokes(self, starts: Array, ends: Array) -> None:
        self._add(np.hstack([np.minimum(starts, ends), np.maximum(starts, ends)]).T)

    def add_line(self, points: Sequence[Point]) -> None:
        for start, end in pairwise(points):
            count = 2 + int(min(abs(end[0] - start[0]), abs(end[1] - start[1])))
            pieces = np.linspace(start, end, count) if count > 2 else np.array([start, end])
            self.add_strokes(pieces[:-1], pieces[1:])

    def is_free(self, box: Box, margin: float = 0.25, *, but: Box | None = None) -> bool:
        """Whether a box is in bounds and clear of all obstacles. The box `but` is ignored."""
        left, bottom, right, top = self._boxes[:, : self._count]
        near = box.grow(margin)
        hits = (left < near.right) & (right > near.left) & (bottom < near.top) & (top > near.bottom)
        if but:
            hits &= (left != but.left) | (bottom != but.bottom) | (right != but.right)
        return self.bounds.contains(box) and not hits.any()

    def find_free(self, boxes: Iterable[Box], margin: float = 0.25) -> Box | None:
        return next((box for box in boxes if self.is_free(box, margin)), None)


def spread_out(
    wanted: Sequence[float], sizes: Sequence[float], low: float, high: float
) -> list[float]:
    """Return centres for labels of the given `sizes` along a line from `low` to `high`, so that
    none overlap and each is near its `wanted` centre. `wanted` must be ascending."""
    # Each run of touching labels is centred on its members' wishes: its start, total size, count.
    runs: list[tuple[float, float, int]] = []

    def start_of(run: tuple[float, float, int]) -> float:
        return max(low, min(run[0], high - run[1]))

    for centre, size in zip(wanted, sizes, strict=True):
        run = (centre - size / 2, size, 1)
        while runs and start_of(runs[-1]) + runs[-1][1] > start_of(run):
            start, total, count = runs.pop()
            mean = (start * count + (run[0] - total) * run[2]) / (count + run[2])
            run = (mean, total + run[1], count + run[2])
        runs.append(run)
    centres: list[float] = []
    for run in runs:
        edge = start_of(run)
        for size in sizes[len(centres) : len(centres) + run[2]]:
            centres.append(edge + size / 2)
            edge += size
    return centres


def break_around(start: Point, end: Point, boxes: Iterable[Box]) -> list[tuple[Point, Point]]:
    """Return the pieces of a segment that lie outside every box."""
    low, high = sorted((start[1], end[1]))
    near = (box for box in boxes if box.bottom < high and low < box.top)
    hidden = sorted(filter(None, (box.find_crossing(start, end) for box in near)))
    pieces, reached = [], 0.0
    for enter, leave in [*hidden, (1.0, 1.0)]:
        if enter > reached:
            pieces.append((interpolate(start, end, reached), interpolate(start, end, enter)))
        reached = max(reached, leave)
    return pieces


def break_dashes(
    start: Point, end: Point, words: Iterable[Box], gaps: Iterable[Box] = ()
) -> list[tuple[Point, Point]]:
    """Return the pieces of a dashed line that avoid `gaps`, and stay well clear of `words` so
    that no dash passes for a minus sign or a decimal point. Very short pieces are dropped."""
    pieces = break_around(start, end, [*(box.widen(_DASH_GAP_MM) for box in words), *gaps])
    return [piece for piece in pieces if dist(*piece) > _DASH_GAP_MM]
