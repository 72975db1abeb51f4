"""Damped least squares (Levenberg–Marquardt). scipy's takes longer to import than a fit to run."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol

import numpy as np

from nomoengine.arrays import Array


class Model(Protocol):
    def find_residuals(self, parameters: Array) -> Array: ...

    def linearise(self, parameters: Array) -> tuple[Array, Array]:
        """The residuals, and their slopes with a column for each parameter. Once a round."""


class Damping(Protocol):
    def propose(self, misfit: float) -> Iterator[float]:
        """The strengths to try in one round, given the length of the residuals."""

    def accepts(self, is_better: Callable[[], bool]) -> bool: ...


class AdaptiveDamping:
    """Eased after a step that helps, and raised until one does. For a fit that stays inexact."""

    _EASE, _RAISE, _TRIES = 4, 5, 8
    _LEAST, _FIRST, _GREATEST = 1e-7, 1e-2, 1e6

    def __init__(self) -> None:
        self._strength = self._FIRST

    def propose(self, misfit: float) -> Iterator[float]:
        for _ in range(self._TRIES):
            yield self._strength

    def accepts(self, is_better: Callable[[], bool]) -> bool:
        if is_better():
            self._strength = max(self._strength / self._EASE, self._LEAST)
            return True
        self._strength = min(self._strength * self._RAISE, self._GREATEST)
        return False


class VanishingDamping:
    """Fades with the squared misfit. For an exact solution, even one of many, it ends as Newton."""

    _SHARE, _LEAST = 0.1, 1e-14

    def propose(self, misfit: float) -> Iterator[float]:
        yield self._SHARE * misfit**2 + self._LEAST

    def accepts(self, is_better: Callable[[], bool]) -> bool:
        return True


def minimise_squares(
    model: Model, start: Array, damping: Damping, rounds: int, goal: float = 0.0
) -> tuple[Array, bool]:
    """The parameters reached, and whether the length of their residuals fell below `goal`."""
    parameters = start
    for _ in range(rounds):
        residuals, slopes = model.linearise(parameters)
        misfit = float(np.linalg.norm(residuals))
        if misfit < goal:
            return parameters, True
        normal, gradient = slopes.T @ slopes, slopes.T @ residuals
        for strength in damping.propose(misfit):
            step = np.linalg.solve(normal + strength * np.eye(start.size), gradient)
            trial = parameters - step.reshape(start.shape)
            if damping.accepts(partial(_improves, model, trial, residuals)):
                parameters = trial
                break
    return parameters, False


def _improves(model: Model, trial: Array, residuals: Array) -> bool:
    return bool((model.find_residuals(trial) ** 2).sum() < (residuals**2).sum())
