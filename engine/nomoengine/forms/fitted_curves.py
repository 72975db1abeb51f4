"""Fitted curved scales: bending a straight chart until one straightedge reads true.

Each scale's x and y are Chebyshev series. Damped Gauss-Newton minimises the error in the
answer's value together with the reading error, so that crushing a scale gains nothing.
"""

from dataclasses import replace

import numpy as np
from numpy.polynomial import chebyshev

from nomoengine.accuracy import SLIP_MM
from nomoengine.arrays import Array, Values
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.layout.leverage import find_own_leverage
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation

_DEGREE = 8
_ALONG = (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
_NUDGE, _GREATEST_SURGE = 1e-5, 7.0


def bent(
    start: Nomogram,
    relation: Relation,
    space: Space,
    samples: Values,
    leverage: Values,
    strictness: float,
    rounds: int,
) -> Nomogram:
    """`strictness` is how many times more a chart error counts than a reading error."""
    fit = _Fit(start, relation, space, samples, leverage, strictness)
    basis = _bases(NODES)[0]
    series = np.array([np.linalg.lstsq(basis, start.scales[n].points)[0].T for n in fit.names])
    series = fit.minimised(series, rounds)
    # The frame was only a soft bound. A stretch keeps every alignment, and makes it a firm one.
    heights = series[:, 1] @ basis.T
    series[:, 1, 0] -= heights.min()
    series[:, 1] *= space.height / np.ptp(heights)
    scales = {
        name: Scale(relation.by_name[name], basis @ pair.T, NODES)
        for name, pair in zip(fit.names, series, strict=True)
    }
    return replace(start, form="curved", scales=scales, fitted=True, chain=None)


def _bases(fractions: Array) -> Array:
    """The Chebyshev polynomials and their slopes, at fractions of a scale."""
    spots = 2 * fractions - 1
    slopes = chebyshev.chebvander(spots, _DEGREE - 1) @ chebyshev.chebder(np.eye(_DEGREE + 1))
    return np.stack([chebyshev.chebvander(spots, _DEGREE), 2 * slopes])


class _Fit:
    """A `state` has the axes (…, scale, x or y, place or slope, point)."""

    def __init__(
        self,
        start: Nomogram,
        relation: Relation,
        space: Space,
        samples: Values,
        leverage: Values,
        strictness: float,
    ) -> None:
        self.names = sorted(start.scales, key=lambda name: start.scales[name].points[:, 0].mean())
        variables = [relation.by_name[name] for name in self.names]
        self.space, self.strictness = space, strictness
        self.knowns = [self.names.index(name) for name in relation.knowns]
        self.answers = [self.names.index(name) for name in relation.answers]
        self.own = np.array([find_own_leverage(one, samples[one.name]) for one in variables])
        self.leverage = np.nan_to_num([leverage[name] for name in self.names], posinf=1e3)
        self.leverage[self.answers[:-1]] = 0
        self.at_samples = np.array([_bases(one.fraction(samples[one.name])) for one in variables])
        self.at_nodes = np.array([_bases(_ALONG)] * len(variables))
        ends = np.array([start.scales[name].points[[0, -1], 1] for name in self.names])
        self.rising = np.sign(ends[:, 1:] - ends[:, :1])
        self.left, self.right, self.length = space.needs(self.names)[:, :, None]
        self.weights = np.ones(self.own.shape[1]) / self.own.shape[1]

    def errors(self, state: Array) -> Array:
        """Chart errors, then the reading error, in per cent, at each sample."""
        x, y, run, rise = (state[..., axis, order, :] for order in (0, 1) for axis in (0, 1))
        first, second = self.knowns
        reach_x = x[..., second, :] - x[..., first, :]
        reach_y = y[..., second, :] - y[..., first, :]
        rows = []
        for answer in self.answers:
            off_x = x[..., answer, :] - x[..., first, :]
            off_y = y[..., answer, :] - y[..., first, :]
            squareness = reach_x * rise[..., answer, :] - reach_y * run[..., answer, :]
            missed = (reach_x * off_y - reach_y * off_x) / squareness
            rows.append(self.strictness * missed * self.own[answer])
        pace = (reach_x[..., None, :] * rise - reach_y[..., None, :] * run) ** 2
        slips = (self.leverage**2 / pace).sum(axis=-2) * (reach_x**2 + reach_y**2)
        rows.append(SLIP_MM * np.sqrt(slips))
        return np.asarray(100 * np.stack(rows, axis=-2) * np.sqrt(self.weights))

    def faults(self, state: Array) -> Array:
        """How far each node strays from the frame, or from a shape that numbers fit beside."""
        x, y, run, rise = (state[..., axis, order, :] for order in (0, 1) for axis in (0, 1))
        strays = (
            2 * (self.left - x),
            2 * (x + self.right - self.space.width),
            -3 * y,
            3 * (y - self.space.height),
            0.2 * (np.abs(run) - 1.1 * self.rising * rise),
            0.5 * (25 - self.rising * rise),
        )
        return np.asarray(0.3 * np.maximum(0, np.concatenate(strays, axis=-2)))

    def shortfalls(self, series: Array) -> Array:
        """Of each scale's length, and of the gaps between neighbours."""
        x, y = np.moveaxis(series @ self.at_nodes[0, 0].T, -2, 0)
        pieces = np.hypot(np.diff(x), np.diff(y))
        lengths = pieces.sum(axis=-1)
        # A reader judges evenly between ticks, so a scale's pace must not change abruptly.
        surges = (
            np.abs(np.diff(np.log(pieces / np.diff(_ALONG))))
            / np.diff(_ALONG[1:] + _ALONG[:-1])
            * 2
        )
        levels = np.linspace(0, self.space.height, 7).reshape(-1, *[1] * y.ndim)
        passed = np.clip((levels - y[..., :-1]) / (np.diff(y) + 1e-12), 0, 1)
        gaps = np.diff(x[..., 0] + (np.diff(x) * passed).sum(axis=-1))
        crowding = np.moveaxis(self.right[:-1, 0] + self.left[1:, 0] - gaps, 0, -1)
        rows = [self.length[:, 0] - lengths, 0.5 * crowding.reshape(*lengths.shape[:-1], -1)]
        rows.append(0.3 * (surges - _GREATEST_SURGE).reshape(*lengths.shape[:-1], -1))
        # A slight cost on the higher terms keeps the scales from wriggling where no sample holds.
        wriggles = 0.002 * (series * np.arange(_DEGREE + 1) ** 1.5)[..., 2:]
        flat = wriggles.reshape(*lengths.shape[:-1], -1)
        return np.concatenate([0.5 * np.maximum(0, np.concatenate(rows, axis=-1)), flat], axis=-1)

    def residuals(self, series: Array) -> Array:
        at_samples, at_nodes = _state(series, self.at_samples), _state(series, self.at_nodes)
        parts = self.errors(at_samples), self.faults(at_nodes), self.shortfalls(series)
        return np.concatenate([part.ravel() for part in parts])

    def jacobian(self, series: Array) -> Array:
        blocks = []
        for measure, bases in ((self.errors, self.at_samples), (self.faults, self.at_nodes)):
            state = _state(series, bases)
            nudges = _NUDGE * np.eye(state[..., 0].size).reshape(-1, *state.shape[:-1], 1)
            slopes = (measure(state + nudges) - measure(state)) / _NUDGE
            slopes = slopes.reshape(*state.shape[:-1], *slopes.shape[1:])
            block = slopes.transpose(0, 4, 3, 1, 2) @ bases.transpose(0, 2, 1, 3)[:, :, None]
            blocks.append(block.transpose(2, 1, 0, 3, 4).reshape(-1, series.size))
        nudged = series + _NUDGE * np.eye(series.size).reshape(-1, *series.shape)
        blocks.append((self.shortfalls(nudged) - self.shortfalls(series)).T / _NUDGE)
        return np.vstack(blocks)

    def minimised(self, series: Array, rounds: int) -> Array:
        damping = 1e-2
        with np.errstate(all="ignore"):
            for round_number in range(rounds):
                if round_number > rounds / 3 and round_number % 4 == 0:
                    self._stress_the_worst(series)
                residuals, slopes = self.residuals(series), self.jacobian(series)
                normal, gradient = slopes.T @ slopes, slopes.T @ residuals
                for _ in range(8):
                    step = np.linalg.solve(normal + damping * np.eye(series.size), -gradient)
                    trial = series + step.reshape(series.shape)
                    if (self.residuals(trial) ** 2).sum() < (residuals**2).sum():
                        series, damping = trial, max(damping / 4, 1e-7)
                        break
                    damping = min(damping * 5, 1e6)
        return series

    def _stress_the_worst(self, series: Array) -> None:
        sizes = np.abs(self.errors(_state(series, self.at_samples))).sum(axis=0)
        weights = np.sqrt(self.weights) * sizes
        self.weights = 0.97 * weights / weights.sum() + 0.03 / len(weights)


def _state(series: Array, bases: Array) -> Array:
    return np.asarray((bases @ series.transpose(0, 2, 1)[:, None]).transpose(0, 3, 1, 2))
