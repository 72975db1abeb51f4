"""Each built-in chart worked out apart from the program, in the units named here."""

from typing import NamedTuple

import numpy as np
from fluids import ATMOSPHERE_1976, V_Manning, friction_factor

G, RHO = 9.81, 998.2
FLOW, SPEED = "m**3/s", "m/s"
# Saturation pressure of water in pascals (IAPWS-95), every 5 °C from 0 to 65.
VAPOUR = [
    611.2,
    872.6,
    1228.2,
    1705.8,
    2339.3,
    3169.9,
    4247.0,
    5629.0,
    7384.9,
    9595.0,
    12352,
    15762,
    19946,
    25042,
]


class Oracle(NamedTuple):
    knowns: dict
    answers: dict
    calculate: object
    bound: float = 0.0001
    """The error that docs/measurements.md claims."""


def area(d):
    return np.pi * d**2 / 4


def darcy(reynolds, roughness):
    pairs = zip(np.maximum(reynolds, 4000).tolist(), roughness.tolist(), strict=True)
    return np.array([friction_factor(Re=number, eD=share) for number, share in pairs])


def friction(k, nu, bound=0.0015):
    def calculate(Q, d):
        V = Q / area(d)
        return {
            "V": V,
            "J": darcy(V * d / nu, k / d) * V**2 / (2 * G * d),
            "valid": V * d / nu > 4000,
        }

    return Oracle({"Q": FLOW, "d": "m"}, {"J": "", "V": SPEED}, calculate, bound)


def reservoir(d, h, LD):
    V = np.ones_like(d)
    for _ in range(12):
        V = np.sqrt(2 * G * h / (1.5 + darcy(V * d / 1.004e-6, 0.045e-3 / d) * LD))
    return {"Q": V * area(d), "valid": (V >= 0.3) & (V <= 5) & (V * d / 1.004e-6 > 4000)}


def bamboo(d, S):
    V = 0.849 * 50 * (d / 4) ** 0.63 * S**0.54
    return {"V": V, "Q": V * area(d), "valid": (V > 0.031) & (V < 2.4)}


def suction(z, T):
    air = np.array([ATMOSPHERE_1976(height).P for height in z])
    H = (air - np.exp(np.interp(T, range(0, 70, 5), np.log(VAPOUR)))) / (RHO * G) - 3.8
    return {"H": H, "valid": H > 2}


def ram(Q, fall, lift):
    valid = (fall >= 0.915) & (Q >= 11.4) & (lift > fall) & (lift <= 25 * fall)
    return {"q": 2 / 3 * Q * fall / lift, "valid": valid}


def jet(drop):
    return Oracle(
        {"d": "m", "x": "m"}, {"Q": FLOW}, lambda d, x: {"Q": area(d) * x * np.sqrt(G / (2 * drop))}
    )


ORACLES = {
    "stream-flow": Oracle(
        {"A": "m**2", "V": SPEED, "K": ""}, {"Q": FLOW}, lambda A, V, K: {"Q": K * A * V}
    ),
    "partial-pipe": Oracle(
        {"d": "cm", "K": ""}, {"Q": "L/min"}, lambda d, K: {"Q": 2.5447 * d**2.56 * K**1.84}
    ),
    "reservoir-flow": Oracle({"d": "m", "h": "m", "LD": ""}, {"Q": FLOW}, reservoir, 0.027),
    "jet-flow": jet(0.3),
    "pipe-velocity": Oracle(
        {"Q": "L/min", "d": "cm"}, {"V": SPEED}, lambda Q, d: {"V": 0.21221 * Q / d**2}
    ),
    "fitting-resistance": Oracle({"n": "", "d": "m"}, {"Le": "m"}, lambda n, d: {"Le": n * d}),
    "pump-power": Oracle(
        {"Q": FLOW, "H": "m", "eta": ""},
        {"P": "W", "Pm": "W"},
        lambda Q, H, eta: {"P": RHO * G * Q * H, "Pm": RHO * G * Q * H / eta},
    ),
    "bamboo-flow": Oracle({"d": "m", "S": ""}, {"Q": FLOW, "V": SPEED}, bamboo),
    "pipe-friction": friction(0.045e-3, 1.004e-6),
    "main-friction": friction(0.1e-3, 1.31e-6),
    "suction-lift": Oracle({"z": "m", "T": "degC"}, {"H": "m"}, suction, 0.003),
    "ram-delivery": Oracle({"Q": "L/min", "fall": "m", "lift": "m"}, {"q": "L/min"}, ram),
    "bucket-flow": Oracle({"vol": "m**3", "t": "s"}, {"Q": FLOW}, lambda vol, t: {"Q": vol / t}),
    "orifice-flow": Oracle(
        {"d": "m", "h": "m"},
        {"Q": FLOW},
        lambda d, h: {"Q": 0.61 * area(d) * np.sqrt(2 * G * h), "valid": h > 2 * d},
    ),
    # Cone's formula, which the US Bureau of Reclamation tabulates, is a different fit.
    "v-notch": Oracle(
        {"h": "ft"}, {"Q": "ft**3/s"}, lambda h: {"Q": 2.49 * h**2.48, "valid": h > 0.2}, 0.008
    ),
    "water-demand": Oracle(
        {"N": "", "q": "L/day", "G": ""}, {"W": "L/day"}, lambda N, q, G: {"W": N * q * G}
    ),
    "tank-size": Oracle({"D": "m", "h": "m"}, {"vol": "m**3"}, lambda D, h: {"vol": area(D) * h}),
    "slope-height": Oracle(
        {"L": "m", "a": "degree"},
        {"z": "m"},
        lambda L, a: {"z": L * np.sin(np.radians(a)), "valid": L * a > 20},
    ),
    "pressure-head": Oracle({"h": "ft"}, {"p": "psi"}, lambda h: {"p": h / 2.31, "valid": h > 1}),
    "two-sizes": Oracle(
        {"J1": "", "J2": "", "J": ""},
        {"a": ""},
        lambda J1, J2, J: {"a": (J - J2) / (J1 - J2), "valid": (J1 - J2 > 0.01) & (J - J2 > 0.001)},
    ),
    "chlorine-dose": Oracle(
        {"vol": "L", "dose": "mg/L", "strength": "percent"},
        {"m": "mg"},
        lambda vol, dose, strength: {"m": 100 * dose * vol / strength},
    ),
    "solar-array": Oracle(
        {"vol": "m**3", "H": "m", "t": "hour"},
        {"P": "W"},
        lambda vol, H, t: {"P": RHO * G * vol * H / 3600 / t / 0.27},
    ),
    "surge-head": Oracle({"V": SPEED, "c": SPEED}, {"H": "m"}, lambda V, c: {"H": c * V / G}),
    # Francis gave his formula in feet, with 3.33.
    "rect-weir": Oracle(
        {"b": "ft", "h": "ft"},
        {"Q": "ft**3/s"},
        lambda b, h: {"Q": 3.33 * (b - 0.2 * h) * h**1.5, "valid": b >= 3 * h},
        0.0015,
    ),
    "canal-speed": Oracle(
        {"R": "m", "S": "", "n": ""},
        {"V": SPEED},
        lambda R, S, n: {"V": np.vectorize(V_Manning)(R, S, n)},
    ),
    "hydro-power": Oracle(
        {"Q": FLOW, "H": "m"}, {"P": "W"}, lambda Q, H: {"P": RHO * G * Q * H / 2}
    ),
    "rain-harvest": Oracle(
        {"A": "m**2", "r": "mm", "C": ""}, {"vol": "L"}, lambda A, r, C: {"vol": A * r * C}
    ),
}


def valid_points(edge, oracle, count=1000):
    """Knowns and true answers that all lie on the drawn scales."""
    random, values = np.random.default_rng(7), {}
    for name in oracle.knowns:
        low, high = edge.scales[name].low, edge.scales[name].high
        shares = random.random(12 * count)
        values[name] = low * (high / low) ** shares if low > 0 else low + (high - low) * shares
    values |= oracle.calculate(**values)
    keep = np.flatnonzero(values.pop("valid", True) & edge.covers(values))[:count]
    assert len(keep) == count
    return {name: column[keep] for name, column in values.items()}
