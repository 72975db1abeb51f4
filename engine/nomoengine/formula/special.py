"""The functions that numpy lacks. scipy is imported on use, since it takes a fifth of a second."""

from collections.abc import Callable
from typing import Any

import numpy as np

_HAIR = 1e-9
"""0.1 + 0.2 is a hair over 0.3, and ten times that must not be rounded up to 4."""


def borrow(name: str) -> Callable[[Any], Any]:
    """The function that has this name in `scipy.special`."""

    def call(argument: Any) -> Any:
        from scipy import special

        return getattr(special, name)(argument)

    return call


def invert_student(share: Any, freedom: Any) -> Any:
    """The t below which this share of Student's distribution lies."""
    from scipy.special import stdtrit

    inside = stdtrit(freedom, share)
    return np.where(share == 0, -np.inf, np.where(share == 1, np.inf, inside))


def round_down(value: Any) -> Any:
    return np.floor(value + _HAIR)


def round_up(value: Any) -> Any:
    return np.ceil(value - _HAIR) + 0.0


def round_off(value: Any) -> Any:
    """Halves go away from zero, as at school."""
    return np.sign(value) * round_down(np.abs(value) + 0.5) + 0.0
