"""Head lost in a length of pipe, in SI units."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log10, sqrt

from nomograms.hydraulics.water import DENSITY, GRAVITY, flow_at

LAMINAR, TURBULENT = 2000.0, 4000.0


def viscosity(celsius: float) -> float:
    """Kinematic, from Vogel's equation for water."""
    return float(2.414e-5 * 10 ** (247.8 / (celsius + 133.15)) / DENSITY)


@dataclass(frozen=True)
class Wall:
    """What resists the flow: a roughness, or a Hazen-Williams C in its place."""

    roughness: float
    hazen_williams: float | None
    viscosity: float

    def reynolds(self, flow: float, bore: float) -> float:
        return flow / flow_at(1, bore) * bore / self.viscosity

    def gradient(self, flow: float, bore: float) -> float:
        speed, reynolds = flow / flow_at(1, bore), self.reynolds(flow, bore)
        if self.hazen_williams:
            return float((speed / (0.849 * self.hazen_williams * (bore / 4) ** 0.63)) ** (1 / 0.54))
        factor = 64 / reynolds
        if reynolds >= LAMINAR:
            for _ in range(30):
                factor = (
                    2
                    * log10(
                        min(self.roughness / (3.71 * bore), 0.1) + 2.51 / (reynolds * sqrt(factor))
                    )
                ) ** -2
        return factor * speed**2 / (2 * GRAVITY * bore)


def threshold(passes: Callable[[float], bool], low: float, high: float) -> float:
    """Where a test that fails for small positive values begins to pass."""
    for _ in range(40):
        middle = sqrt(low * high)
        low, high = (low, middle) if passes(middle) else (middle, high)
    return high
