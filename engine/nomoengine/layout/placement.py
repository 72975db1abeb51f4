"""Judging where scales stand on the page: how well they read, and whether their numbers fit."""

from collections.abc import Mapping, Sequence

import numpy as np

from nomoengine.accuracy import SLIP_MM
from nomoengine.arrays import Array, Values
from nomoengine.geometry.names import INDEX
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import NODES
from nomoengine.layout.leverage import INFINITE_LEVERAGE
from nomoengine.layout.space import Space
from nomoengine.layout.steps import StepJudge
from nomoengine.relation.variable import Variable

COARSE: list[int] = np.searchsorted(NODES, np.linspace(0, 1, 13) - 1e-12).tolist()
"""The few nodes at which a candidate is judged."""


# A cost is in natural logarithms of the reading error: 0.1 is worth reading a tenth worse.
# Demerits rank layouts that keep the rules. The first two weights add up to 1.
_USUAL_ERROR_WEIGHT = 0.6
_WORST_ERROR_WEIGHT = 0.4
"""Less than the usual error's, since the worst lies in a corner where few people read."""
_UNEVEN_GAPS_WEIGHT = 0.12
"""Slight: it only parts near ties, for the layout whose lines are crossed more squarely."""
_UNEVEN_GRADUATION_WEIGHT = 0.25
"""Or a scale would win its length by stretching one end out of all use."""
_INLAND_DEMERIT = 0.9
"""For a line that should meet the next panel and does not: the ladder between them is lost."""
_STRAY_DIAGONAL_DEMERIT = 1.5
"""A diagonal belongs between its uprights, as in the letter N, unless nothing else works."""

# Penalties are for breaking the print standard, and are steep enough that no gain pays for one.
_CROWDING_PENALTY = 8
"""For each share of its room that a scale's words lack. The steepest: they would collide."""
_SHORT_SCALE_PENALTY = 7
"""For the logarithm of each scale's shortfall in length."""
_READING_PENALTY, _MOST_READING_EXCESS = 5, 0.16
"""Capped, so that a bound which is out of reach does not crowd the numbers in vain."""
_SLANT_PENALTY, _SLANT_DEGREES = 0.3, (12.0, 50.0)
"""For each degree outside the slants at which a diagonal is plain, and its numbers fit."""
_UPRIGHT_PENALTY, _LEAST_SLANT_DEGREES = 2, 10.5
"""For each degree nearer upright than this, where it no longer passes for a diagonal."""
_FLATNESS_PENALTY, _GREATEST_RUN = 0.02, 1.2
"""For each millimetre run past this multiple of the rise: numbers cannot stand beside it."""

_GAP_LEVELS = np.linspace(0, 1, 5)
"""The heights at which the gaps between scales are measured."""


class Judge:
    """Candidates are arrays of homogeneous points: (3, candidates, scales, nodes)."""

    def __init__(
        self,
        space: Space,
        variables: Mapping[str, Variable],
        samples: Values,
        leverage: Values,
        slanting: Sequence[tuple[str, ...]] = (),
        steps: StepJudge | None = None,
    ) -> None:
        """`leverage` is the answer's relative change for a move along the whole of each scale.

        `slanting` gives the alignments, where the straightedge might meet a line at a glance.
        """
        self.space, self.names, self.steps = space, list(variables), steps
        self.left, self.right, self.length = space.list_needs(self.names)
        fractions = NODES[COARSE]
        spots = np.array([variable.fraction(samples[name]) for name, variable in variables.items()])
        self.cells = np.clip(np.searchsorted(fractions, spots) - 1, 0, len(COARSE) - 2)
        widths = np.diff(fractions)[self.cells]
        self.shares = np.clip((spots - fractions[self.cells]) / widths, 0, 1)
        self.cells += len(COARSE) * np.arange(len(variables))[:, None]
        changes = SLIP_MM * np.array([leverage[name] for name in variables]) * widths
        self.weights = np.nan_to_num(changes, posinf=INFINITE_LEVERAGE) ** 2
        # For each scale, two others that set the direction in which it is crossed.
        lines = [next((line for line in slanting if name in line), ()) for name in self.names]
        others = [
            [other for other in line if other != name][:2]
            for name, line in zip(self.names, lines, strict=True)
        ]
        self.partners = np.array([list(map(self.names.index, pair)) for pair in others]).T

    def _square_errors(self, x: Array, y: Array) -> Array:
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

    def _fill_frame(self, points: Array) -> tuple[Array, Array]:
        """x and y in millimetres, stretched to fill the space."""
        x, y = points[0] / points[2], points[1] / points[2]
        lefts, rights = _find_extremes(x)
        start, end = self.left[lefts.argmin(axis=1)], self.right[rights.argmax(axis=1)]
        low, high = lefts.min(axis=1), rights.max(axis=1)
        stretch = np.maximum(self.space.width - start - end, 1) / (high - low)
        x = (x - low[:, None, None]) * stretch[:, None, None] + start[:, None, None]
        bottom, top = y.min(axis=(1, 2), keepdims=True), y.max(axis=(1, 2), keepdims=True)
        return x, (y - bottom) * (self.space.height / (top - bottom))

    def find_costs(self, points: Array, diagonals: list[int], *, straight: bool = True) -> Array:
        return np.asarray(sum(self.score(points, diagonals, straight=straight)))

    def score(
        self, points: Array, diagonals: list[int], *, straight: bool = True
    ) -> tuple[Array, Array]:
        """Each candidate's demerit for reading poorly, and its penalty for breaking rules."""
        with np.errstate(all="ignore"):
            x, y = self._fill_frame(points)
            run, rise = np.diff(x), np.diff(y)
            squares = run**2 + rise**2
            errors = self._square_errors(x, y) + 1e-30
            usual, worst = np.log(errors).mean(axis=1) / 2, np.log(errors.max(axis=1)) / 2
            # The gaps between straight lines follow from their ends.
            nodes = slice(None, None, len(COARSE) - 1 if straight else 1)
            uneven, penalty = self._judge_gaps(x[..., nodes], y[..., nodes])
            demerit = _USUAL_ERROR_WEIGHT * usual + _WORST_ERROR_WEIGHT * worst + uneven
            demerit += self.steps.find_demerits(x, y) if self.steps else 0
            demerit += _INLAND_DEMERIT * self._count_inland(x, diagonals)
            lengths = np.sqrt(squares).sum(axis=2)
            penalty += _SHORT_SCALE_PENALTY * np.maximum(0, np.log(self.length / lengths)).sum(
                axis=1
            )
            if len(self.partners):
                unevenness = np.log(lengths / run.shape[2]) - np.log(squares).mean(axis=2) / 2
                demerit += _UNEVEN_GRADUATION_WEIGHT * unevenness.sum(axis=1)
            else:
                excess = usual - np.log(self.space.reading_error)
                penalty += _READING_PENALTY * np.clip(excess, 0, _MOST_READING_EXCESS)
            if diagonals:
                slant = np.degrees(np.arctan(np.abs(run.sum(axis=2) / rise.sum(axis=2))))
                slant = slant[:, diagonals]
                demerit += _STRAY_DIAGONAL_DEMERIT * self._count_strays(x, diagonals)
                penalty += _SLANT_PENALTY * np.abs(slant - np.clip(slant, *_SLANT_DEGREES)).sum(
                    axis=1
                )
                penalty += _UPRIGHT_PENALTY * np.maximum(0, _LEAST_SLANT_DEGREES - slant).sum(
                    axis=1
                )
            else:
                flat = np.maximum(0, np.abs(run) - _GREATEST_RUN * np.abs(rise)).sum(axis=(1, 2))
                penalty += _FLATNESS_PENALTY * flat
            through_infinity = (np.multiply(*_find_extremes(points[2])) <= 0).any(axis=1)
        drawable = np.isfinite(penalty + demerit) & ~through_infinity
        return np.where(drawable, demerit, 0), np.where(drawable, penalty, np.inf)

    def _count_inland(self, x: Array, diagonals: list[int]) -> Array:
        """How many of the lines that should stand upright at an edge do not."""
        count = np.zeros(len(x))
        for name, find_edge in (
            (self.space.leftmost, np.argmin),
            (self.space.rightmost, np.argmax),
        ):
            if name in self.names:
                row = self.names.index(name)
                count += (find_edge(x.mean(axis=2), axis=1) != row) | (row in diagonals)
        return count

    def _count_strays(self, x: Array, diagonals: list[int]) -> Array:
        """How many diagonals have both their partners on one side."""
        middles = x.mean(axis=2)
        first, second = (
            middles[:, self.partners[side, diagonals]] - middles[:, diagonals] for side in (0, 1)
        )
        return np.asarray((first * second > 0).sum(axis=1))

    def _judge_gaps(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The demerit for uneven gaps between neighbours, and the penalty for narrow ones."""
        levels = _GAP_LEVELS[:, None, None, None] * self.space.height
        across = find_crossings(x, y, levels)
        order = across.sum(axis=0).argsort(axis=1)
        gaps = np.diff(across[:, np.arange(len(order))[:, None], order])
        needed = self.right[order[:, :-1]] + self.left[order[:, 1:]]
        short = np.maximum(0, 1 - gaps / needed)
        uneven = _UNEVEN_GAPS_WEIGHT * (needed / np.maximum(gaps, needed)).mean(axis=0)
        return uneven.sum(axis=1), _CROWDING_PENALTY * (short.max(axis=0) + short.mean(axis=0)).sum(
            axis=1
        )

    def finish(self, points: Array) -> dict[str, Array]:
        """One candidate's scales, the way up in which most values rise."""
        x, y = (coordinate[0] for coordinate in self._fill_frame(points))
        named = [not name.startswith(INDEX) for name in self.names]
        if np.sign(y[named, -1] - y[named, 0]).sum() < 0:
            y = self.space.height - y
        return {name: np.column_stack([x[row], y[row]]) for row, name in enumerate(self.names)}


def find_touching(nomogram: Nomogram) -> tuple[str, str] | None:
    """Return two lines of one step that run so close together that their numbers mix, if any."""
    return next(
        filter(None, (step.find_touching(nomogram.scales) for step in nomogram.steps)), None
    )


def find_crossings(x: Array, y: Array, levels: Array) -> Array:
    """Each line's x at each level, or at its nearer end where it does not reach."""
    passed = np.clip((levels - y[..., :-1]) / (np.diff(y) + 1e-12), 0, 1)
    return np.asarray(x[..., 0] + (np.diff(x) * passed).sum(axis=-1))


def _find_extremes(values: Array) -> tuple[Array, Array]:
    """The least and greatest at any node. numpy is slow to reduce a short last axis."""
    by_node = values.transpose(2, 0, 1).copy()
    return by_node.min(axis=0), by_node.max(axis=0)
