"""A reader of a chart's JSON that shares no code with the program: ticks in, values out."""

import numpy as np
import pint
from scipy.interpolate import CubicSpline

UNITS = pint.UnitRegistry()


def converted(values, unit, wanted):
    return UNITS.Quantity(values, unit).to(wanted).magnitude if unit != wanted else values


class Ticks:
    """One scale, smooth between its ticks. `unit` is the one that values are given and read in."""

    def __init__(self, scale, unit=None):
        if scale["unit"] is None:
            self.points = np.linspace(scale["path"][0], scale["path"][-1], 2)
            return
        values = np.array([tick["value"] for tick in scale["ticks"]], float)
        values = converted(values, scale["unit"], scale["unit"] if unit is None else unit)
        points = np.array([tick["at"] for tick in scale["ticks"]])
        along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
        self.low, self.high = values[0], values[-1]
        self.along = np.linspace(0, along[-1], 2000)
        self.values = CubicSpline(along, values)(self.along)
        if (
            self.low > 0
            and np.ptp(np.diff(np.log(values)) / np.diff(along))
            < np.ptp(np.diff(values) / np.diff(along)) / values.mean()
        ):
            self.values = np.exp(CubicSpline(along, np.log(values))(self.along))
        self.points = CubicSpline(along, points)(self.along)

    def distance(self, values):
        return np.interp(values, self.values, self.along)

    def at(self, values):
        return np.column_stack([np.interp(values, self.values, axis) for axis in self.points.T])

    def crossing(self, start, end):
        """The points where lines cross, and how far along; the ends reach on a little."""
        run = (end - start)[:, None]
        offsets = self.points[None] - start[:, None]
        sides = run[..., 0] * offsets[..., 1] - run[..., 1] * offsets[..., 0]
        changes = sides[:, :-1] * sides[:, 1:] <= 0
        nearer_end = np.where(np.abs(sides[:, 0]) < np.abs(sides[:, -1]), 0, len(self.points) - 2)
        node = np.where(changes.any(axis=1), changes.argmax(axis=1), nearer_end)
        rows = np.arange(len(node))
        share = sides[rows, node] / (sides[rows, node] - sides[rows, node + 1])
        return self.points[node] + share[:, None] * np.diff(self.points, axis=0)[node], node, share


class Straightedge:
    def __init__(self, chart, units=None, side=0):
        self.alignments, self.scales = chart["alignments"], {}
        for name in {scale["variable"] for scale in chart["scales"]}:
            own = [scale for scale in chart["scales"] if scale["variable"] == name]
            self.scales[name] = Ticks(own[side], (units or {}).get(name))

    def covers(self, values):
        named = [(self.scales[name], one) for name, one in values.items() if name in self.scales]
        return np.all([(one >= scale.low) & (one <= scale.high) for scale, one in named], axis=0)

    def read(self, **given):
        points = {name: self.scales[name].at(np.atleast_1d(one)) for name, one in given.items()}
        values, waiting = {}, list(self.alignments)
        while waiting:
            line = max(waiting, key=lambda names: sum(name in points for name in names))
            waiting.remove(line)
            ends = [points[name] for name in line if name in points][:2]
            ends += [ends[0] + [1, 0]] * (2 - len(ends))
            for name in (one for one in line if one not in points):
                scale = self.scales[name]
                points[name], node, share = scale.crossing(*ends)
                if hasattr(scale, "values"):
                    values[name] = scale.values[node] + share * np.diff(scale.values)[node]
        return values
