"""Follows a chart's JSON `steps` as a person would. It shares no code with the program."""

import numpy as np
from scipy import optimize, special, stats

from straightedge import Ticks

FUNCTIONS = dict(vars(np))
FUNCTIONS |= {"ln": np.log, "erf": special.erf, "tinv": stats.t.ppf, "atan": np.arctan}
FUNCTIONS |= {"sind": lambda x: np.sin(np.radians(x)), "cosd": lambda x: np.cos(np.radians(x))}


class Missed(Exception):
    """The reader runs off a scale, or has no curve to go by."""


def find_zeros(sides, along):
    cells = np.flatnonzero(sides[:-1] * sides[1:] <= 0)
    share = np.nan_to_num(sides[cells] / (sides[cells] - sides[cells + 1] + 1e-300))
    return along[cells] + share * (along[cells + 1] - along[cells])


class Line:
    """A scale's line, carried on a little past its ends. A place is a distance along it."""

    def __init__(self, scale):
        ticks = Ticks({**scale, "unit": "1"})
        self.low, self.high = ticks.low, ticks.high
        table = np.column_stack([ticks.along, ticks.values, ticks.points])
        before, after = (
            end + (end - inner) * 2 / abs(end[0] - inner[0])
            for end, inner in table[[[0, 1], [-1, -2]]]
        )
        self.along, self.values, self.xs, self.ys = np.vstack([before, table, after]).T

    def place(self, value):
        return np.interp(value, self.values, self.along)

    def value(self, place):
        return np.interp(place, self.along, self.values)

    def point(self, place):
        return np.array([np.interp(place, self.along, axis) for axis in (self.xs, self.ys)])

    def cross(self, start, run):
        found = find_zeros(
            run[0] * (self.ys - start[1]) - run[1] * (self.xs - start[0]), self.along
        )
        if not len(found):
            raise Missed
        return found

    def square_from(self, start):
        return self.cross(start, [self.ys[-1] - self.ys[0], self.xs[0] - self.xs[-1]])


class Reader:
    def __init__(self, chart):
        self.steps = chart["steps"]
        self.lines = {one["id"]: Line(one) for one in reversed(chart["scales"])}
        everything = chart["scales"] + chart.get("grid", [])
        self.variables = {one["id"]: one["variable"] for one in everything}
        self.families = {}
        for curve in chart.get("grid", []):
            self.families.setdefault(curve["id"], []).append(
                (curve["value"], np.array(curve["path"]))
            )

    def read(self, given):
        """Read the chart. Return the one variable not given, and every value found for it."""
        values = {name: given[own] for name, own in self.variables.items() if own in given}
        for step in self.steps:
            name, found = getattr(self, step["kind"])(step, values)
            values[name] = found[0]
        return name, found

    def at(self, name, values):
        return self.lines[name].point(self.lines[name].place(values[name]))

    def ruler(self, step, values):
        (wanted,) = (name for name in step["scales"] if name not in values)
        ends = [self.at(name, values) for name in step["scales"] if name != wanted]
        run = ends[1] - ends[0] if ends[1:] else [1, 0]
        return wanted, self.lines[wanted].value(self.lines[wanted].cross(ends[0], run))

    def carry(self, step, values):
        return step["to"], [values[step["from"]]]

    def add(self, step, values):
        ruler, total, answer = (self.lines[step[role]] for role in ("points", "total", "to"))
        points = sum(
            ruler.value(ruler.square_from(self.at(row, values))[0]) for row in step["scales"]
        )
        return step["to"], answer.value(answer.cross(total.point(total.place(points)), [0, 1]))

    def network(self, step, values):
        start, line = self.at(step["from"], values), self.lines[step["to"]]
        axis = int(np.ptp(self.lines[step["from"]].xs) < 1)
        spots = self.meet(step["curves"], values[step["curves"]], start, np.eye(2)[1 - axis])
        return step["to"], [line.value(line.square_from(spot)[0]) for spot in spots]

    def meet(self, family, value, start, run):
        """Where a line crosses the curve of this value, judged evenly between its neighbours."""
        crossings = {}
        for own, path in self.families[family]:
            sides = run[0] * (path[:, 1] - start[1]) - run[1] * (path[:, 0] - start[0])
            sides = np.where(np.abs(sides) < 1e-3, 0, sides)
            crossings.setdefault(own, []).extend(find_zeros(sides, (path - start) @ run))
        met = sorted(own for own, found in crossings.items() if found)
        above = np.searchsorted(met, value)
        if not 0 < above < len(met):
            raise Missed
        low, high = met[above - 1 : above + 1]
        first, second = (sorted({round(one, 3) for one in crossings[own]}) for own in (low, high))
        if len(first) != len(second):
            raise Missed
        share = (value - low) / (high - low)
        return [start + run * (a + share * (b - a)) for a, b in zip(first, second, strict=True)]

    def grid(self, step, values):
        (wanted,) = (name for name in step["scales"] + step["curves"] if name not in values)
        line = self.lines[wanted]
        if wanted in step["scales"]:
            first, second = (self.trace(name, values[name]) for name in step["curves"])
            gaps = np.linalg.norm(first[:, None] - second, axis=2)
            spot = first[gaps.min(axis=1).argmin()]
            (other,) = set(step["scales"]) - {wanted}
            return wanted, line.value(line.cross(spot, self.at(other, values) - spot))
        (held,) = set(step["curves"]) - {wanted}
        start, end = (self.at(name, values) for name in step["scales"])
        curve = self.trace(held, values[held])
        sides = (end - start)[0] * (curve[:, 1] - start[1]) - (end - start)[1] * (
            curve[:, 0] - start[0]
        )
        cells = find_zeros(sides, np.arange(len(curve)))
        if not len(cells):
            raise Missed
        spot = np.array([np.interp(cells[0], np.arange(len(curve)), axis) for axis in curve.T])
        tries = np.linspace(line.place(line.low), line.place(line.high), 600)
        gaps = [
            np.linalg.norm(self.trace(wanted, line.value(one)) - spot, axis=1).min()
            for one in tries
        ]
        return wanted, [line.value(tries[np.argmin(gaps)])]

    def trace(self, family, value):
        """A grid's curve, judged between its neighbours by the scale along the grid's edge."""
        line, curves = self.lines[family], self.families[family]
        places = line.place([own for own, _ in curves])
        above = int(np.clip(np.searchsorted(places, line.place(value)), 1, len(curves) - 1))
        share = (line.place(value) - places[above - 1]) / (places[above] - places[above - 1])
        path = curves[above - 1][1] * (1 - share) + curves[above][1] * share
        fine = np.linspace(0, len(path) - 1, 900)
        return np.column_stack([np.interp(fine, np.arange(len(path)), axis) for axis in path.T])

    def list_ranges(self):
        ranges = {}
        for name, variable in self.variables.items():
            own = [value for value, _ in self.families.get(name, [])]
            line = self.lines.get(name)
            ranges[variable] = (line.low, line.high) if line else (min(own), max(own))
        return {name: ends for name, ends in ranges.items() if not name.startswith("index")}


def spread(low, high, shares):
    return low * (high / low) ** shares if low > 0 else low + (high - low) * shares


def read_at_random(chart, equation, answer, count=120):
    """How many times too wrong each reading is, by the bound of 0.5 mm or 1%; NaN for a miss.

    `equation` is a Python expression that is zero where the formula holds.
    """
    reader, random, excesses = Reader(chart), np.random.default_rng(7), []
    code = compile(equation, "equation", "eval")
    ranges = {name: ends for name, ends in reader.list_ranges().items() if name in code.co_names}
    tries, line = spread(*ranges.pop(answer), np.linspace(0, 1, 400)), reader.lines[answer]
    for _ in range(40 * count):
        given = {name: spread(*ends, random.random()) for name, ends in ranges.items()}

        def imbalance(value, given=given):
            with np.errstate(all="ignore"):
                return eval(code, FUNCTIONS | given | {answer: value})

        signs = np.sign(imbalance(tries))
        for cell in np.flatnonzero(signs[:-1] * signs[1:] < 0):
            true = optimize.brentq(imbalance, tries[cell], tries[cell + 1], xtol=1e-300, rtol=1e-12)
            try:
                name, found = reader.read(given)
            except Missed:
                excesses.append(np.nan)
                continue
            assert name == answer
            shares, gaps = (
                np.abs(np.divide(found, true) - 1),
                np.abs(line.place(found) - line.place(true)),
            )
            excesses.append(np.minimum(shares / 0.01, gaps / 0.5).min())
        if len(excesses) >= count:
            break
    return np.array(excesses)
