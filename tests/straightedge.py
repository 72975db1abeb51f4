"""A reader of a chart's JSON that shares no code with the program: ticks in, values out."""

import numpy as np
import pint
from scipy.interpolate import CubicSpline

UNITS = pint.UnitRegistry()


def converted(values, unit, wanted):
    return UNITS.Quantity(values, unit).to(wanted).magnitude if unit != wanted else values


def evenly(along, values, wanted):
    return CubicSpline(along, values)(wanted)


def by_logarithms(along, values, wanted):
    return np.exp(evenly(along, np.log(values), wanted))


def backwards(along, values, wanted):
    fine = np.interp(np.linspace(0, len(values) - 1, 40 * len(values)), range(len(values)), values)
    return np.interp(wanted, np.maximum.accumulate(CubicSpline(values, along)(fine)), fine)


def in_perspective(along, values, wanted):
    """Interpolate between ticks by the cross-ratio, which points and their values share."""
    first = np.clip(np.searchsorted(along, wanted) - 1, 0, len(along) - 3)
    (a, b, c), (u, v, w) = ([row[first + n] for n in range(3)] for row in (along, values))
    above, below = (wanted - a) * (b - c) * (v - u), (wanted - c) * (b - a) * (v - w)
    return (u * below - w * above) / (below - above)


def best_curve(along, values):
    """The way of reading between ticks that best foretells every other tick from the rest."""

    def miss(curve):
        guessed = curve(along[::2], values[::2], along[1:-1:2])
        return np.abs((guessed - values[1:-1:2]) / np.gradient(values, along)[1:-1:2]).max()

    if len(values) < 6:
        return evenly
    return min(
        [evenly, backwards, in_perspective, *([by_logarithms] if values[0] > 0 else [])], key=miss
    )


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
        self.values = best_curve(along, values)(along, values, self.along)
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
        self.curves = chart.get("grid", [])
        for name in {scale["variable"] for scale in chart["scales"]}:
            own = [scale for scale in chart["scales"] if scale["variable"] == name]
            self.scales[name] = Ticks(own[side], (units or {}).get(name))

    def covers(self, values):
        named = [(self.scales[name], one) for name, one in values.items() if name in self.scales]
        return np.all([(one >= scale.low) & (one <= scale.high) for scale, one in named], axis=0)

    def read(self, **given):
        points = {name: self.scales[name].at(np.atleast_1d(one)) for name, one in given.items()}
        if self.curves:
            return self.read_square_grid(points)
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

    def read_square_grid(self, points):
        """Read a square grid: the ruler passes where a level and an upright line meet."""
        ((first, second, *pair),) = self.alignments
        axes = {}
        for curve in self.curves:
            assert np.ptp(curve["path"], axis=0).min() < 1e-3
            axes[curve["variable"]] = np.ptp(curve["path"], axis=0).argmin()
        (wanted,) = {first, second, *pair} - set(points)
        scale = self.scales[wanted]
        if wanted in pair:
            (other,) = set(pair) - {wanted}
            start, run, held = points[first], points[second] - points[first], axes[other]
            start = start + run * ((points[other] - start)[:, held] / run[:, held])[:, None]
            end = start + np.eye(2)[held]
        else:
            start = points[second if wanted == first else first]
            end = np.column_stack(
                [points[name][:, axes[name]] for name in sorted(pair, key=axes.get)]
            )
        _, node, share = scale.crossing(start, end)
        return {wanted: scale.values[node] + share * np.diff(scale.values)[node]}
