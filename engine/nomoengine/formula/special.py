"""The functions that numpy lacks. scipy is imported on use, since it takes a fifth of a second."""

from collections.abc import Callable
from typing import Any

import numpy as np

_EPSILON = 1e-9
"""The tolerance of floor, ceil and round, so that ceil(10·(0.1 + 0.2)) is 3 and not 4."""


def wrap_scipy(name: str) -> Callable[[Any], Any]:
    """Wrap the function of this name in `scipy.special`, so that scipy is imported only on use."""

    def call(argument: Any) -> Any:
        from scipy import special

        return getattr(special, name)(argument)

    return call


def invert_student(share: Any, freedom: Any) -> Any:
    """Return the `share` quantile of Student's t distribution with `freedom` degrees of freedom."""
    from scipy.special import stdtrit

    inside = stdtrit(freedom, share)
    return np.where(share == 0, -np.inf, np.where(share == 1, np.inf, inside))


def round_down(value: Any) -> Any:
    return np.floor(value + _EPSILON)


def round_up(value: Any) -> Any:
    return np.ceil(value - _EPSILON) + 0.0


def round_off(value: Any) -> Any:
    """Round to the nearest whole number, with halves away from zero, as at school."""
    return np.sign(value) * round_down(np.abs(value) + 0.5) + 0.0
