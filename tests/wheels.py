"""Turns a wheel by the printed ticks in its JSON. It shares no code with the program."""

from math import pi, tau

import numpy as np
from fluids import friction_factor
from scipy.optimize import brentq

from straightedge import best_curve, converted


def find_flow(fall, length, bore, roughness):
    """Colebrook's flow of water at 20 °C, in SI units."""

    def miss(speed):
        factor = friction_factor(speed * bore / 1.004e-6, roughness / bore, Method="Clamond")
        return factor * length / bore * speed**2 / (2 * 9.81) - fall

    return brentq(miss, 0.001, 100) * pi / 4 * bore**2


class Ring:
    """One scale, as angles about a pin. `change` moves each printed point, as a copier may."""

    def __init__(self, scale, unit, change):
        self.disc, centre = scale["disc"], change(scale["disc"], None, scale["centre"])
        entries = scale["ticks"] or scale["marks"]
        points = np.array([change(self.disc, one["at"], scale["centre"]) for one in entries])
        angles = np.unwrap(np.arctan2(*(points - centre).T[::-1]))
        values = np.array([one["value"] for one in entries], float)
        if not scale["ticks"]:  # An arrow.
            self.angles, self.values = angles, values
            return
        values = converted(values, scale["unit"], unit) if unit else values
        along, fine = np.abs(angles - angles[0]), np.linspace(0, np.ptp(angles), 4000)
        self.values = best_curve(along, values)(along, values, fine)
        self.angles = np.interp(fine, along, angles)

    def covers(self, value):
        return self.values[0] <= value <= self.values[-1]

    def find_angle(self, value):
        return np.interp(value, self.values, self.angles)

    def find_value(self, angle):
        """The value at an angle, or None if the scale does not reach there."""
        middle = self.angles.mean()
        angle = middle + (angle - middle + pi) % tau - pi
        order = np.argsort(self.angles)
        if not self.angles.min() - 1e-3 <= angle <= self.angles.max() + 1e-3:
            return None
        return np.interp(angle, self.angles[order], self.values[order])


def leave_in_place(_disc, point, centre):
    return np.array(centre if point is None else point)


class Wheel:
    """The wheel whose base is on `page`. `units` are those that values are given and read in."""

    def __init__(self, chart, units=None, page=1, change=leave_in_place):
        (self.step,) = chart["steps"]
        own = [one for one in chart["scales"] if one["page"] in (page, page + 1)]
        self.rings = {one["id"]: Ring(one, (units or {}).get(one["id"]), change) for one in own}

    def read(self, **given):
        """Set the pair that is known, and return the missing value, or None if it is off scale."""
        given = {"arrow": 0, **given}
        pairs = self.step["set"], self.step["read"]
        setting, reading = sorted(pairs, key=lambda pair: not set(pair) <= set(given))
        base, top = sorted(setting, key=lambda name: self.rings[name].disc)
        turn = self.rings[base].find_angle(given[base]) - self.rings[top].find_angle(given[top])
        wanted, known = sorted(reading, key=lambda name: name in given)
        angle, ring = self.rings[known].find_angle(given[known]), self.rings[wanted]
        return ring.find_value(angle + turn if ring.disc == "base" else angle - turn)
