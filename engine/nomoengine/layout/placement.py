"""Judging where scales stand on the page: how well they read, and whether their numbers fit."""

from collections.abc import Mapping, Sequence

import numpy as np

from nomoengine.accuracy import SLIP_MM
from nomoengine.arrays import Array, Values
from nomoengine.geometry.scale import NODES
from nomoengine.layout.space import Space
from nomoengine.relation.variable import Variable

COARSE: list[int] = np.searchsorted(NODES, np.linspace(0, 1, 13) - 1e-12).tolist()
"""The few nodes at which a candidate is judged."""

_LEVELS = np.linspace(0, 1, 5)
_LEAST_SLANT_DEGREES, _SLANT_DEGREES = 10.5, (12.0, 50.0)


class Judge:
    """Candidates are arrays of homogeneous points: (3, candidates, scales, nodes)."""

    def __init__(
        self,
        space: Space,
        variables: Mapping[str, Variable],
        samples: Values,
        leverage: Values,
        slanting: Sequence[tuple[str, ...]] = (),
    ) -> None:
        """`leverage` is the answer's relative change for a move along the whole of each scale.

        `slanting` gives the alignments, where the straightedge might meet a line at a glance.
        """
        self.space, self.names = space, list(variables)
        self.left, self.right, self.length = space.needs(self.names)
        fractions = NODES[COARSE]
        spots = np.array([variable.fraction(samples[name]) for name, variable in variables.items()])
        self.cells = np.clip(np.searchsorted(fractions, spots) - 1, 0, len(COARSE) - 2)
        widths = np.diff(fractions)[self.cells]
        self.shares = np.clip((spots - fractions[self.cells]) / widths, 0, 1)
        self.cells += len(COARSE) * np.arange(len(variables))[:, None]
        changes = SLIP_MM * np.array([leverage[name] for name in variables]) * widths
        self.weights = np.nan_to_num(changes, posinf=1e3) ** 2
        # For each scale, two others that set the direction in which it is crossed.
        lines = [next((line for line in slanting if name in line), ()) for name in self.names]
        others = [
            [one for one in line if one != name][:2]
            for name, line in zip(self.names, lines, strict=True)
        ]
        self.partners = np.array([list(map(self.names.index, pair)) for pair in others]).T

    def _squared_errors(self, x: Array, y: Array) -> Array:
        """Of the answer, for each candidate and sample."""
        x, y = x.reshape(len(x), -1), y.reshape(len(y), -1)
        run, rise = np.diff(x), np.diff(y)
        if not len(self.partners):
            slowness = (1 / (run**2 + rise**2 + 1e-9))[:, self.cells]
            return np.asarray(np.einsum("csp,sp->cp", slowness, self.weights))
        run, rise = run[:, self.cells], rise[:, self.cells]
        x, y = x[:, self.cells] + self.shares * run, y[:, self.cells] + self.shares * rise
        edge_x, edge_y = (
            place[:, self.partners[0]] - place[:, self.partners[1]] for place in (x, y)
        )
        # Only the part of a scale's pace that is square to the straightedge helps a reader.
        slowness = (edge_x**2 + edge_y**2) / ((edge_x * rise - edge_y * run) ** 2 + 1e-9)
        return np.asarray(np.einsum("csp,sp->cp", slowness, self.weights))

    def framed(self, points: Array) -> tuple[Array, Array]:
        """x and y in millimetres, stretched to fill the space."""
        x, y = points[0] / points[2], points[1] / points[2]
        lefts, rights = x.min(axis=2), x.max(axis=2)
        start, end = self.left[lefts.argmin(axis=1)], self.right[rights.argmax(axis=1)]
        low, high = lefts.min(axis=1), rights.max(axis=1)
        stretch = np.maximum(self.space.width - start - end, 1) / (high - low)
        x = (x - low[:, None, None]) * stretch[:, None, None] + start[:, None, None]
        bottom, top = y.min(axis=(1, 2), keepdims=True), y.max(axis=(1, 2), keepdims=True)
        return x, (y - bottom) * (self.space.height / (top - bottom))

    def cost(self, points: Array, diagonals: list[int], *, straight: bool = True) -> Array:
        return np.asarray(sum(self.scores(points, diagonals, straight=straight)))

    def scores(
        self, points: Array, diagonals: list[int], *, straight: bool = True
    ) -> tuple[Array, Array]:
        """How poorly each candidate reads, and how far it breaks the rules of the page."""
        with np.errstate(all="ignore"):
            x, y = self.framed(points)
            run, rise = np.diff(x), np.diff(y)
            squares = run**2 + rise**2
            errors = self._squared_errors(x, y) + 1e-30
            usual = np.log(errors).mean(axis=1) / 2
            uneven, cost = self._crowding(*((x[..., ::12], y[..., ::12]) if straight else (x, y)))
            demerit = 0.6 * usual + 0.2 * np.log(errors.max(axis=1)) + uneven
            lengths = np.sqrt(squares).sum(axis=2)
            cost += 7 * np.maximum(0, np.log(self.length / lengths)).sum(axis=1)
            if len(self.partners):
                # Or a scale would win its length by stretching one end out of all use.
                demerit += 0.25 * (
                    np.log(lengths / run.shape[2]) - np.log(squares).mean(axis=2) / 2
                ).sum(axis=1)
            else:
                cost += 2 * np.clip(usual - np.log(self.space.reading_error), 0, 0.4)
            if diagonals:
                slant = np.degrees(np.arctan(np.abs(run.sum(axis=2) / rise.sum(axis=2))))
                slant = slant[:, diagonals]
                cost += 0.3 * np.abs(slant - np.clip(slant, *_SLANT_DEGREES)).sum(axis=1)
                # A diagonal belongs between its two upright lines, as in the letter N.
                middles = x.mean(axis=2)
                first, second = (
                    middles[:, self.partners[side, diagonals]] - middles[:, diagonals]
                    for side in (0, 1)
                )
                demerit += 1.5 * (first * second > 0).sum(axis=1)
                cost += 2 * np.maximum(0, _LEAST_SLANT_DEGREES - slant).sum(axis=1)
            else:
                # Numbers cannot stand beside a stretch that lies nearly flat.
                flat = np.maximum(0, np.abs(run) - 1.2 * np.abs(rise)).sum(axis=(1, 2))
                cost += 0.02 * flat
            through_infinity = (points[2].min(axis=2) * points[2].max(axis=2) <= 0).any(axis=1)
        drawable = np.isfinite(cost + demerit) & ~through_infinity
        return np.where(drawable, demerit, 0), np.where(drawable, cost, np.inf)

    def _crowding(self, x: Array, y: Array) -> tuple[Array, Array]:
        levels = _LEVELS[:, None, None, None] * self.space.height
        passed = np.clip((levels - y[..., :-1]) / (np.diff(y) + 1e-12), 0, 1)
        across = x[..., 0] + (np.diff(x) * passed).sum(axis=3)
        order = across.sum(axis=0).argsort(axis=1)
        gaps = np.diff(across[:, np.arange(len(order))[:, None], order])
        needed = self.right[order[:, :-1]] + self.left[order[:, 1:]]
        short = np.maximum(0, 1 - gaps / needed)
        # Even spacing keeps the straightedge from crossing a line at a glancing angle.
        uneven = 0.12 * (needed / np.maximum(gaps, needed)).mean(axis=0)
        return uneven.sum(axis=1), 8 * (short.max(axis=0) + short.mean(axis=0)).sum(axis=1)

    def finished(self, points: Array) -> dict[str, Array]:
        """One candidate's scales, the way up in which most values rise."""
        x, y = (coordinate[0] for coordinate in self.framed(points))
        named = [name in self.space.rooms for name in self.names]
        if np.sign(y[named, -1] - y[named, 0]).sum() < 0:
            y = self.space.height - y
        return {name: np.column_stack([x[row], y[row]]) for row, name in enumerate(self.names)}
