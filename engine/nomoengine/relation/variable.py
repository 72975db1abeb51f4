"""A variable's range, and the even coordinate that runs along it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nomoengine.arrays import Array


@dataclass(frozen=True)
class Variable:
    """The range is in the unit that the formula uses."""

    name: str
    low: float
    high: float

    @property
    def is_positive(self) -> bool:
        return self.low > 0

    @cached_property
    def _log_ratio(self) -> float:
        return float(np.log(self.high / self.low))

    def fraction(self, values: Array) -> Array:
        """0 at the low end and 1 at the high end; logarithmic if the range is positive."""
        if not self.is_positive:
            return (values - self.low) / (self.high - self.low)
        with np.errstate(all="ignore"):
            return np.asarray(np.log(values / self.low) / self._log_ratio)

    def value(self, fractions: Array) -> Array:
        if not self.is_positive:
            return self.low + fractions * (self.high - self.low)
        with np.errstate(over="ignore"):
            return np.asarray(self.low * (self.high / self.low) ** fractions)

    def covers(self, values: Array) -> Array:
        return np.asarray(np.abs(self.fraction(values) - 0.5) <= 0.5 + 1e-9)

    def yardstick(self, values: Array) -> Array:
        """What an error is a share of: the value itself, or the range if that reaches zero."""
        if self.low > 0 or self.high < 0:
            return np.asarray(np.abs(values))
        return np.full(np.shape(values), self.high - self.low)
