"""Polylines: clipping them to a band, simplifying them, and spacing points along them."""

from itertools import pairwise

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.scale import cross, measure_along

_UNSEEN_MM = 0.008


def clip_to_band(across: Array, heights: Array, top: float) -> list[Array]:
    """Return the pieces of a polyline whose heights are from 0 to `top`, each as rows of x and
    y. A NaN height also ends a piece."""
    with np.errstate(all="ignore"):
        shares = np.concatenate([(edge - heights[:-1]) / np.diff(heights) for edge in (0, top)])
    cells = np.tile(np.arange(len(across) - 1), 2)
    crosses = (shares > 0) & (shares < 1)
    xs = np.concatenate([across, (across[cells] + shares * np.diff(across)[cells])[crosses]])
    ys = np.concatenate([heights, np.repeat([0.0, top], len(across) - 1)[crosses]])
    points = np.column_stack([xs, ys])[np.argsort(xs, kind="stable")]
    inside = (points[:, 1] >= -1e-6) & (points[:, 1] <= top + 1e-6)
    bounds = [0, *(np.flatnonzero(np.diff(inside)) + 1), len(points)]
    pieces = (points[start:end] for start, end in pairwise(bounds) if inside[start])
    return [piece for piece in pieces if len(piece) > 1]


def simplify(points: Array, most_miss: float = _UNSEEN_MM) -> Array:
    """Drop the points that a polyline does not need, by Douglas and Peucker's rule."""
    kept, places = np.array([0, len(points) - 1]), np.arange(len(points) - 1)
    while True:
        pieces = np.searchsorted(kept, places, side="right") - 1
        starts, chords = points[kept[pieces]], np.diff(points[kept], axis=0)[pieces]
        misses = np.abs(cross(points[:-1] - starts, chords)) / (np.hypot(*chords.T) + 1e-12)
        is_worst = (misses == np.maximum.reduceat(misses, kept[:-1])[pieces]) & (misses > most_miss)
        if not is_worst.any():
            return np.asarray(points[kept])
        kept = np.union1d(kept, places[is_worst])


def space_out(paths: list[Array], pitch: float = 1.5) -> Array:
    """Return points every `pitch` millimetres along the pieces of a curve."""
    spots = [np.empty((0, 2))]
    for path in paths:
        along = measure_along(path)
        steps = np.arange(0, along[-1], pitch)
        spots.append(np.column_stack([np.interp(steps, along, column) for column in path.T]))
    return np.vstack(spots)
