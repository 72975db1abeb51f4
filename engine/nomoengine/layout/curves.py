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
_GAP_LEVELS = 7
_NUDGE_MM = 1e-5

# A residual of 1 counts as a reading error of 1% does. The faults below are in millimetres.
_NODE_WEIGHT = 0.3
"""For a fault at one checked point. It is small since a fault shows at many."""
_PAST_SIDE_WEIGHT, _PAST_END_WEIGHT = 2, 3
"""Leaving the frame. The ends count for more: every gain in length pushes against them."""
_FLATNESS_WEIGHT, _GREATEST_RUN = 0.2, 1.1
"""Numbers cannot stand beside a stretch that runs more than this multiple of its rise."""
_STALLING_WEIGHT, _LEAST_RISE_MM = 0.5, 25
"""Anywhere, a scale must climb as fast as a whole one of this height, or it would hook back."""
_SCALE_WEIGHT = 0.5
"""For a fault of a whole scale: each millimetre that it is short, and the next two."""
_CROWDING_WEIGHT = 0.5
"""For each millimetre of room that neighbours lack. Less, since it is counted at every level."""
_PACE_CHANGE_WEIGHT, _GREATEST_PACE_CHANGE = 0.3, 7.0
"""In e-foldings over a whole scale. A reader judges evenly between ticks, so it must be gentle."""
_SMOOTHING_WEIGHT, _SMOOTHING_POWER = 0.002, 1.5
"""A slight cost that grows with a term's degree keeps scales smooth where no sample holds them."""

# After the first third of the rounds, samples are reweighted towards the worst (Lawson's rule).
_ROUNDS_BETWEEN_REWEIGHTS = 4
"""The fit needs a few rounds to answer new weights."""
_EVEN_SHARE = 0.03
"""Of the weight stays spread over all samples, so that none is forgotten."""


def tabulate_bases(fractions: Array) -> Array:
    """The Chebyshev polynomials and their slopes, at fractions of a scale."""
    spots = 2 * fractions - 1
    slopes = chebyshev.chebvander(spots, _DEGREE - 1) @ chebyshev.chebder(np.eye(_DEGREE + 1))
    return np.stack([chebyshev.chebvander(spots, _DEGREE), 2 * slopes])


class CurveModel:
    """A `series` has the axes (scale, x or y, degree).

    A `state` is a series evaluated: (…, scale, x or y, place or slope, point).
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
        """`strictness` is how many times more a chart error counts than a reading error."""
        self.names = sorted(start.scales, key=lambda name: start.scales[name].points[:, 0].mean())
        variables = [relation.by_name[name] for name in self.names]
        self.space, self.strictness = space, strictness
        self.knowns = [self.names.index(name) for name in relation.knowns]
        self.answers = [self.names.index(name) for name in relation.answers]
        self.own_leverage = np.array(
            [find_own_leverage(variable, samples[variable.name]) for variable in variables]
        )
        self.leverage = np.nan_to_num(
            [leverage[name] for name in self.names], posinf=INFINITE_LEVERAGE
        )
        self.leverage[self.answers[:-1]] = 0
        self.at_samples = np.array(
            [tabulate_bases(variable.fraction(samples[variable.name])) for variable in variables]
        )
        self.at_checked = np.array([tabulate_bases(_CHECKED)] * len(variables))
        ends = np.array([start.scales[name].points[[0, -1], 1] for name in self.names])
        self.rising = np.sign(ends[:, 1:] - ends[:, :1])
        self.left, self.right, self.length = space.list_needs(self.names)[:, :, None]
        count = self.own_leverage.shape[1]
        self.weights = np.ones(count) / count
        self.rounds, self.round = rounds, 0

    def find_residuals(self, parameters: Array) -> Array:
        errors = self._find_errors(_evaluate(parameters, self.at_samples))
        faults = self._find_point_faults(_evaluate(parameters, self.at_checked))
        return np.concatenate([errors.ravel(), faults.ravel(), self._find_scale_faults(parameters)])

    def linearise(self, parameters: Array) -> tuple[Array, Array]:
        if self.round > self.rounds / 3 and self.round % _ROUNDS_BETWEEN_REWEIGHTS == 0:
            self._stress_the_worst(parameters)
        self.round += 1
        return self.find_residuals(parameters), self._find_slopes(parameters)

    def _find_errors(self, state: Array) -> Array:
        """Chart errors, then the reading error, in per cent, at each sample."""
        x, y, run, rise = _unpack(state)
        first, second = self.knowns
        reach_x = x[..., second, :] - x[..., first, :]
        reach_y = y[..., second, :] - y[..., first, :]
        rows = []
        for answer in self.answers:
            off_x = x[..., answer, :] - x[..., first, :]
            off_y = y[..., answer, :] - y[..., first, :]
            squareness = reach_x * rise[..., answer, :] - reach_y * run[..., answer, :]
            missed = (reach_x * off_y - reach_y * off_x) / squareness
            rows.append(self.strictness * missed * self.own_leverage[answer])
        pace = (reach_x[..., None, :] * rise - reach_y[..., None, :] * run) ** 2
        slips = (self.leverage**2 / pace).sum(axis=-2) * (reach_x**2 + reach_y**2)
        rows.append(SLIP_MM * np.sqrt(slips))
        return np.asarray(100 * np.stack(rows, axis=-2) * np.sqrt(self.weights))

    def _find_point_faults(self, state: Array) -> Array:
        """How far each point strays from the frame, or from a shape that numbers fit beside."""
        x, y, run, rise = _unpack(state)
        faults = (
            _PAST_SIDE_WEIGHT * (self.left - x),
            _PAST_SIDE_WEIGHT * (x + self.right - self.space.width),
            _PAST_END_WEIGHT * -y,
            _PAST_END_WEIGHT * (y - self.space.height),
            _FLATNESS_WEIGHT * (np.abs(run) - _GREATEST_RUN * self.rising * rise),
            _STALLING_WEIGHT * (_LEAST_RISE_MM - self.rising * rise),
        )
        return np.asarray(_NODE_WEIGHT * np.maximum(0, np.concatenate(faults, axis=-2)))

    def _find_scale_faults(self, series: Array) -> Array:
        """Of each scale's length, its gap from the next, its change of pace and its roughness."""
        x, y = np.moveaxis(series @ self.at_checked[0, 0].T, -2, 0)
        pieces = np.hypot(np.diff(x), np.diff(y))
        lengths = pieces.sum(axis=-1)
        in_a_row = (*lengths.shape[:-1], -1)
        log_paces = np.log(pieces / np.diff(_CHECKED))
        pace_changes = np.abs(np.diff(log_paces)) / np.diff(_CHECKED[1:] + _CHECKED[:-1]) * 2
        levels = np.linspace(0, self.space.height, _GAP_LEVELS).reshape(-1, *[1] * y.ndim)
        gaps = np.diff(x[..., 0] + (np.diff(x) * np.clip((levels - y[..., :-1]) / (np.diff(y) + 1e-12), 0, 1)).sum(axis=-1))
        crowding = np.moveaxis(self.right[:-1, 0] + self.left[1:, 0] - gaps, 0, -1)
        faults = [
            self.length[:, 0] - lengths,
            _CROWDING_WEIGHT * crowding.reshape(in_a_row),
            _PACE_CHANGE_WEIGHT * (pace_changes - _GREATEST_PACE_CHANGE).reshape(in_a_row),
        ]
        bends = (series * np.arange(_DEGREE + 1) ** _SMOOTHING_POWER)[..., 2:]
        weighed = _SCALE_WEIGHT * np.maximum(0, np.concatenate(faults, axis=-1))
        return np.concatenate([weighed, (_SMOOTHING_WEIGHT * bends).reshape(in_a_row)], axis=-1)

    def _find_slopes(self, series: Array) -> Array:
        """By finite differences in the state, which is small, and then the chain rule."""
        blocks = []
        for measure, bases in (
            (self._find_errors, self.at_samples),
            (self._find_point_faults, self.at_checked),
        ):
            state = _evaluate(series, bases)
            nudges = _NUDGE_MM * np.eye(state[..., 0].size).reshape(-1, *state.shape[:-1], 1)
            slopes = (measure(state + nudges) - measure(state)) / _NUDGE_MM
            slopes = slopes.reshape(*state.shape[:-1], *slopes.shape[1:])
            block = slopes.transpose(0, 4, 3, 1, 2) @ bases.transpose(0, 2, 1, 3)[:, :, None]
            blocks.append(block.transpose(2, 1, 0, 3, 4).reshape(-1, series.size))
        nudged = series + _NUDGE_MM * np.eye(series.size).reshape(-1, *series.shape)
        blocks.append(
            (self._find_scale_faults(nudged) - self._find_scale_faults(series)).T / _NUDGE_MM
        )
        return np.vstack(blocks)

    def _stress_the_worst(self, series: Array) -> None:
        sizes = np.abs(self._find_errors(_evaluate(series, self.at_samples))).sum(axis=0)
        weights = np.sqrt(self.weights) * sizes
        self.weights = (1 - _EVEN_SHARE) * weights / weights.sum() + _EVEN_SHARE / len(weights)


def _evaluate(series: Array, bases: Array) -> Array:
    return np.asarray((bases @ series.transpose(0, 2, 1)[:, None]).transpose(0, 3, 1, 2))


def _unpack(state: Array) -> list[Array]:
    """x, y, and their slopes."""
    return [state[..., axis, order, :] for order in (0, 1) for axis in (0, 1)]
