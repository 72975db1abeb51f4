"""What a chart of curved scales costs, as residuals for least squares.

Each scale's x and y are Chebyshev series. The cost is the error in the answer's value together
with the reading error, so that crushing a scale gains nothing.
"""

import numpy as np
from numpy.polynomial import chebyshev

from nomoengine.accuracy import SLIP_MM
from nomoengine.arrays import Array, Values
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.layout.leverage import INFINITE_LEVERAGE, find_own_leverage
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation

_DEGREE = 8
_CHECKED = (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
"""The fractions of each scale at which its shape is checked."""
_CHECKED_STEPS = np.diff(_CHECKED)
_PACE_CHANGE = np.diff(np.eye(len(_CHECKED_STEPS))) / ((_CHECKED[2:] - _CHECKED[:-2]) / 2)
"""A matrix that takes one value per interval between the `_CHECKED` points of a scale, and gives
the rate at which those values change along the scale."""
_GAP_LEVELS = np.linspace(0, 1, 7)[:, None, None]
"""The fractions of the height at which the gaps between scales are measured."""

# A residual of 1 counts as a reading error of 1% does. The faults below are in millimetres.
_GREATEST_RUN = 1.1
"""The greatest horizontal run per unit of rise at which a curved scale can still be numbered."""
_LEAST_RISE_MM = 25
"""The least height in mm that a scale would span if it rose everywhere as it does at its slowest
point. This keeps it from hooking back."""
_POINT_WEIGHTS = 0.3 * np.array([2, 2, 3, 3, 0.2, 0.5])[:, None, None]
"""Weights of six faults at a point of a curved scale: outside the frame to the left, right, bottom
or top; too near horizontal; rising too slowly.

They are small, as a fault shows at many points. Top and bottom count most, as length pushes there.
"""
_FRAME_FAULTS = 4
"""How many of the first entries in `_POINT_WEIGHTS` penalise a point outside the chart's frame."""
_POINT_SLOPES = _POINT_WEIGHTS[:, 0] * np.array(
    [(-1, 0), (1, 0), (0, -1), (0, 1), (1, -_GREATEST_RUN), (0, -1)]
)
"""The derivatives by x and y of each fault in `_POINT_WEIGHTS`, for a scale rising rightwards."""
_POINT_THRESHOLDS = -1e-4 * _POINT_SLOPES.sum(axis=1)[:, None, None]
"""The value above which each fault in `_POINT_WEIGHTS` counts. Each is just off zero, so that
rounding cannot decide whether a point exactly on the frame is at fault."""
_SCALE_WEIGHT = 0.5
"""In fitting curved scales, the residual for each mm by which a scale is too short."""
_CROWDING_WEIGHT = 0.25
"""Weight of each mm by which adjacent scales are too close, at each of `_GAP_LEVELS`."""
_PACE_WEIGHT, _GREATEST_PACE_CHANGE = 0.15, 7.0
"""The weight of the penalty for abrupt changes in tick spacing, which mislead a reader who
interpolates; and the rate of change of ln(spacing) along a scale at which it starts."""
_ROUGHNESS = np.array([0, 0, *(0.002 * np.arange(2, _DEGREE + 1) ** 1.5)])
"""A small penalty on high-degree coefficients, which keeps fitted curved scales smooth."""

# After the first third of the rounds, samples are reweighted towards the worst (Lawson's rule).
_ROUNDS_BETWEEN_REWEIGHTS = 4
"""The least-squares iterations between one reweighting of the samples and the next."""
_EVEN_SHARE = 0.03
"""When a fit reweights towards its worst samples, the fraction of weight kept evenly on all."""


def tabulate_bases(fractions: Array) -> Array:
    """Return the Chebyshev polynomials and their slopes, at fractions of a scale."""
    spots = 2 * fractions - 1
    slopes = chebyshev.chebvander(spots, _DEGREE - 1) @ chebyshev.chebder(np.eye(_DEGREE + 1))
    return np.stack([chebyshev.chebvander(spots, _DEGREE), 2 * slopes])


_AT_CHECKED = tabulate_bases(_CHECKED)


class CurveModel:
    """The residuals of a chart of curved scales, and their slopes, for `minimise_squares`.

    The parameters are Chebyshev series, with the axes (scale, x or y, degree). `strictness` is how
    many times more a chart error counts than a reading error.
    """

    def __init__(
        self,
        start: Nomogram,
        relation: Relation,
        space: Space,
        samples: Values,
        leverage: Values,
        strictness: float,
        rounds: int,
    ) -> None:
        self.names = sorted(start.scales, key=lambda name: start.scales[name].points[:, 0].mean())
        variables = [relation.by_name[name] for name in self.names]
        self.space, self.strictness = space, strictness
        self.knowns = [self.names.index(name) for name in relation.knowns]
        self.answers = [self.names.index(name) for name in relation.answers]
        self.own_leverage = np.array([find_own_leverage(v, samples[v.name]) for v in variables])
        self.leverage = np.nan_to_num([leverage[n] for n in self.names], posinf=INFINITE_LEVERAGE)
        self.leverage[self.answers[:-1]] = 0
        bases = [tabulate_bases(one.fraction(samples[one.name])) for one in variables]
        self.bases = np.array(bases).transpose(1, 0, 3, 2).copy()
        """The polynomials at the samples, with the axes (value or slope, scale, degree, sample)."""
        ends = np.array([start.scales[name].points[[0, -1], 1] for name in self.names])
        self.rising = np.sign(ends[:, 1:] - ends[:, :1])
        self.left, self.right, self.length = space.list_needs(self.names)[:, :, None]
        count = self.own_leverage.shape[1]
        self.weights = np.ones(count) / count
        self.rounds, self.round = rounds, 0

    def measure_squares(self, series: Array) -> float:
        """Return the sum of the squared residuals."""
        errors, faults = _Errors(self, series).residuals, _Faults(self, series).residuals
        roughness = series * _ROUGHNESS
        return float(sum(np.vdot(part, part) for part in (errors, faults, roughness)))

    def linearise(self, series: Array) -> tuple[Array, Array]:
        """Return the residuals and their Jacobian. Every few calls, first shift weight to the
        samples with the worst errors."""
        if self.round > self.rounds / 3 and self.round % _ROUNDS_BETWEEN_REWEIGHTS == 0:
            weights = np.sqrt(self.weights) * np.abs(_Errors(self, series).residuals).sum(axis=0)
            self.weights = (1 - _EVEN_SHARE) * weights / weights.sum() + _EVEN_SHARE / len(weights)
        self.round += 1
        errors, faults = _Errors(self, series), _Faults(self, series)
        roughness = np.broadcast_to(_ROUGHNESS, series.shape).ravel()
        residuals = [errors.residuals.ravel(), faults.residuals, roughness * series.ravel()]
        slopes = [errors.find_slopes(), faults.find_slopes(), np.diag(roughness)]
        return np.concatenate(residuals), np.vstack(slopes)


class _Errors:
    """The errors to minimise when fitting curved scales, in weighted per cent.

    `residuals` has a column per sample. Its last row is the error from a reader's slips. Each other
    row is the error in one answer when the chart is read perfectly.
    """

    def __init__(self, model: CurveModel, series: Array) -> None:
        self.model, (first, second) = model, model.knowns
        # Vectors have the axes (x or y, scale, sample).
        points, self.tangents = (series @ model.bases).transpose(0, 2, 1, 3)
        self.ruler = ruler = points[:, second] - points[:, first]
        self.offsets = points[:, model.answers] - points[:, first, None]
        self.paces = ruler[0] * self.tangents[1] - ruler[1] * self.tangents[0]
        """How fast each scale moves across the ruler, per unit of its range, times ruler length."""
        areas = ruler[0] * self.offsets[1] - ruler[1] * self.offsets[0]
        self.misses = areas / self.paces[model.answers]
        """How far the ruler passes from each answer, as a fraction of the answer's scale."""
        self.slips = (model.leverage / self.paces) ** 2
        weights = 100 * np.sqrt(model.weights)
        self.miss_weights = model.strictness * model.own_leverage[model.answers] * weights
        reading = SLIP_MM * weights * np.sqrt(self.slips.sum(axis=0) * (ruler**2).sum(axis=0))
        self.residuals = np.vstack([self.miss_weights * self.misses, reading])

    def find_slopes(self) -> Array:
        """Return the Jacobian: a row for each residual, and a column for each parameter."""
        model, (first, second) = self.model, self.model.knowns
        # The slopes by each scale's point and tangent: (row, scale, x or y, sample).
        shape = len(self.residuals), len(model.names), *self.ruler.shape
        by_point, by_tangent = np.zeros((2, *shape))
        normal = _turn_left(self.ruler)
        for row, answer in enumerate(model.answers):
            miss, weight = self.misses[row], self.miss_weights[row] / self.paces[answer]
            by_ruler = weight * _turn_left(miss * self.tangents[:, answer] - self.offsets[:, row])
            by_point[row, answer], by_point[row, second] = weight * normal, by_ruler
            by_point[row, first] = -by_ruler - weight * normal
            by_tangent[row, answer] = -weight * miss * normal
        reading = self.residuals[-1]
        by_pace = -reading * self.slips / (self.slips.sum(axis=0) * self.paces)
        by_ruler = reading * self.ruler / (self.ruler**2).sum(axis=0)
        by_ruler -= _turn_left((by_pace * self.tangents).sum(axis=1))
        by_point[-1, second], by_point[-1, first] = by_ruler, -by_ruler
        by_tangent[-1] = by_pace[:, None] * normal
        values, slopes = model.bases[:, :, None, :, None]
        total = np.moveaxis(by_point, 0, 2)[:, :, None] * values
        total += np.moveaxis(by_tangent, 0, 2)[:, :, None] * slopes
        return np.asarray(total.reshape(-1, self.residuals.size).T)


class _Faults:
    """Residuals for scales that leave the frame, or are too flat, short, uneven or close."""

    def __init__(self, model: CurveModel, series: Array) -> None:
        self.model, space = model, model.space
        checked = series @ _AT_CHECKED.transpose(0, 2, 1)[:, None]
        (x, y), (self.run, rise) = checked.transpose(0, 2, 1, 3)
        climb = model.rising * rise
        past_frame = model.left - x, x + model.right - space.width, -y, y - space.height
        flatness, stalling = np.abs(self.run) - _GREATEST_RUN * climb, _LEAST_RISE_MM - climb
        at_points = _POINT_WEIGHTS * np.array([*past_frame, flatness, stalling])
        self.dx, self.dy = x[:, 1:] - x[:, :-1], y[:, 1:] - y[:, :-1]
        self.pieces = np.sqrt(self.dx**2 + self.dy**2)
        shortness = _SCALE_WEIGHT * (model.length[:, 0] - self.pieces.sum(axis=1))
        self.pace_changes = np.log(self.pieces / _CHECKED_STEPS) @ _PACE_CHANGE
        unevenness = np.abs(self.pace_changes) - _GREATEST_PACE_CHANGE
        # How much of each piece of each scale lies before each level, and so the scale's x there.
        passed = (_GAP_LEVELS * space.height - y[:, :-1]) / (self.dy + 1e-12)
        self.passed = np.minimum(np.maximum(passed, 0), 1)
        across = x[:, 0] + (self.dx * self.passed).sum(axis=2)
        crowding = model.right[:-1, 0] + model.left[1:, 0] - (across[:, 1:] - across[:, :-1])
        self.broken = at_points > _POINT_THRESHOLDS, shortness > 0, unevenness > 0, crowding > 0
        faults = at_points, shortness, _PACE_WEIGHT * unevenness, _CROWDING_WEIGHT * crowding
        pairs = zip(faults, self.broken, strict=True)
        self.residuals = np.concatenate([fault[is_broken] for fault, is_broken in pairs])

    def find_slopes(self) -> Array:
        """Return the Jacobian: a row for each residual, and a column for each parameter."""
        rising, (at_points, is_short, is_uneven, is_crowded) = self.model.rising, self.broken
        one_scale = np.eye(len(rising))[..., None, None]
        kinds, scales, nodes = at_points.nonzero()
        by_point = _POINT_SLOPES[kinds]
        is_of_tangent = kinds >= _FRAME_FAULTS
        signs = np.column_stack([np.sign(self.run[scales, nodes]), rising[scales, 0]])
        by_point[is_of_tangent] *= signs[is_of_tangent]
        bases = _AT_CHECKED[is_of_tangent.astype(int), nodes]
        of_points = one_scale[scales] * (by_point[:, :, None] * bases[:, None])[:, None]

        steps = _AT_CHECKED[0, 1:] - _AT_CHECKED[0, :-1]
        directions = np.stack([self.dx, self.dy], axis=1) / self.pieces[:, None]
        of_lengths = (one_scale * (-_SCALE_WEIGHT * directions @ steps))[is_short]

        scales, nodes = is_uneven.nonzero()
        by_piece = np.sign(self.pace_changes[scales, nodes, None]) * _PACE_CHANGE.T[nodes]
        by_piece = _PACE_WEIGHT * (by_piece / self.pieces[scales])[:, None] * directions[scales]
        of_paces = one_scale[scales] * (by_piece @ steps)[:, None]

        # A scale that rises at a level meets that level earlier, and so at another x.
        leans = np.where((self.passed > 0) & (self.passed < 1), -self.dx / (self.dy + 1e-12), 0)
        by_x = _AT_CHECKED[0, 0] + self.passed @ steps
        by_y = leans @ _AT_CHECKED[0, :-1] + (leans * self.passed) @ steps
        of_across = one_scale * np.stack([by_x, by_y], axis=2)[:, :, None]
        of_gaps = _CROWDING_WEIGHT * (of_across[:, :-1] - of_across[:, 1:])[is_crowded]
        rows = np.concatenate([of_points, of_lengths, of_paces, of_gaps])
        return rows.reshape(len(rows), len(rising) * 2 * (_DEGREE + 1))


def _turn_left(vectors: Array) -> Array:
    return np.array([-vectors[1], vectors[0]])
