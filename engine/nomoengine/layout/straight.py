"""Laying out a chain on straight scales: parallel, converging, N-shaped, or a mixture.

A straight scale is α·O + β·I in homogeneous coordinates, where β/α is its term and O and I are
the points at which the term is 0 and infinite. Each step adds one free point Z:

- in a sum, all three lines share I, and their points O add up to nothing;
- in a product, the lines are the sides of the triangle O, I, Z (Menelaus' theorem).

Every choice of the free points reads true, so the search need only look for the best.
"""

from dataclasses import dataclass
from functools import partial
from itertools import islice, product

import numpy as np

from nomoengine.arrays import Array, Values
from nomoengine.geometry.chain import INDEX, Chain, Link, NoSuchForm
from nomoengine.geometry.nomogram import Form, Nomogram
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.layout.leverage import find_chain_leverage
from nomoengine.layout.placement import COARSE, Judge
from nomoengine.layout.space import Space
from nomoengine.numerics.search import Search, race

_MOST_PLANS, _MOST_TRIES = 4, 4
_SOUND = 0.06
_SHORTEST, _LONGEST = 0.1, 2.5
Pair = tuple[Array, Array]


@dataclass(frozen=True)
class _Joint:
    """A step, ready to build on the line `base`. `free` is placed, and `bound` follows."""

    is_sum: bool
    base: str
    free: str
    bound: str
    tables: dict[str, Array]
    inverted: dict[str, bool]
    link: Array
    """Turns the base line's O and I into those for this step's term."""


def lay_out_straight(
    chain: Chain, form: Form, space: Space, samples: Values, answer: str
) -> Nomogram:
    samples = chain.add_indexes(samples)
    slanting = () if form == "parallel" else chain.alignments
    judge = Judge(
        space, chain.variables, samples, find_chain_leverage(chain, samples, answer), slanting
    )
    exponential = form == "n" and chain.is_additive
    plans = [
        _Plan(chain, choice, exponential, form) for choice in _list_diagonals(chain, exponential)
    ]
    steps, best = len(chain.steps), (np.inf, np.empty(0), 0.0)
    # A search can settle in a poor order of scales, so one that breaks a rule is tried afresh.
    for seed in range(1, _MOST_TRIES + 1 if steps < 3 else 2) if plans else ():
        size = 24 + 24 * min(steps, 4)
        searches = [Search(partial(plan.cost, judge), plan.genes, size, seed) for plan in plans]
        winner = race(searches, 6 + 24 * steps + 3 * steps**2)
        with np.errstate(all="ignore"):
            points = plans[winner].points(searches[winner].best[None], slice(None))
        if searches[winner].least < best[0]:
            best = (
                searches[winner].least,
                points,
                plans[winner].power(searches[winner].best[:1]).item(),
            )
            if judge.scores(points[..., COARSE], plans[winner].diagonals)[1][0] < _SOUND:
                break
    if not np.isfinite(best[0]):
        raise NoSuchForm
    placed = judge.finished(best[1])
    scales = {
        name: Scale(chain.variables[name], points, NODES, name.startswith(INDEX))
        for name, points in placed.items()
    }
    return Nomogram(form, scales, chain.alignments, chain=chain, power=best[2] * exponential)


def _list_diagonals(chain: Chain, exponential: bool) -> list[tuple[str | None, ...]]:
    """The ways to choose each product's diagonal. A shared line must stay upright."""
    choices = [
        [name for name in step.scales if not chain.is_shared(name)]
        if exponential or step.kind == "product"
        else [None]
        for step in chain.steps
    ]
    return list(islice(product(*choices), _MOST_PLANS))


class _Plan:
    def __init__(
        self, chain: Chain, diagonals: tuple[str | None, ...], exponential: bool, form: Form
    ) -> None:
        self.chain, self.exponential, self.converging = chain, exponential, form == "converging"
        self.names = list(chain.variables)
        self.diagonals = [self.names.index(name) for name in diagonals if name]
        upright = [name for name in chain.steps[0].scales if name != diagonals[0]]
        self.start = max(upright, key=lambda name: (chain.is_shared(name), self._span(name)))
        self.joints: list[_Joint] = []
        built: dict[str, Pair] = {}
        waiting = dict(zip(chain.steps, diagonals, strict=True))
        while waiting:
            step = next(one for one in waiting if not built or set(one.scales) & set(built))
            joint = self._joint(step, waiting.pop(step), built)
            self.joints.append(joint)
            for name, table in joint.tables.items():
                built.setdefault(name, _to_homogeneous(table, joint.inverted[name]))
        self.rider = self._rider(chain.rider) if chain.rider else None
        self.genes = 3 * len(self.joints) + exponential + 2 * self.converging
        self.widest = max(np.ptp(pair[1]) for pair in built.values())

    def _span(self, name: str) -> float:
        return float(np.ptp(self.chain.table(self.chain.steps[0].term(name))))

    def _joint(self, step: Link, diagonal: str | None, built: dict[str, Pair]) -> _Joint:
        shared = [name for name in step.scales if name in built]
        if len(shared) > 1:
            raise NoSuchForm
        base = shared[0] if shared else self.start
        free, bound = sorted(
            (name for name in step.scales if name != base),
            key=lambda name: (name == diagonal, not self.chain.is_shared(name)),
        )
        tables = {term.scale: self.chain.table(term) for term in step.terms}
        inverted = {term.scale: term.inverted for term in step.terms}
        if not all(np.isfinite(table).all() for table in tables.values()):
            raise NoSuchForm
        link = np.eye(2)
        if self.exponential:
            # Rescale the sum so that its base term is the negative of the one already drawn.
            wanted = -built[base][1] if shared else tables[base] - tables[base].mean()
            slope, shift = _match_affine(tables[base], wanted)
            centre = slope * tables[free].mean()
            tables = {
                base: wanted,
                free: slope * tables[free] - centre,
                bound: slope * tables[bound] + centre - shift,
            }
            link = link[::-1] if shared else link
        elif shared:
            link = _match_projective(built[base], _to_homogeneous(tables[base], inverted[base]))
        return _Joint(diagonal is None, base, free, bound, tables, inverted, link)

    def _rider(self, step: Link) -> tuple[str, Array, list[tuple[str, float]]]:
        """The fourth scale's name and table, and the multiples of two others that it is made of."""
        drawn = self.joints[0].tables
        name = next(name for name in step.scales if name not in drawn)
        table, multiples = self.chain.table(step.term(name)), []
        for other in (scale for scale in step.scales if scale != name):
            slope, shift = _match_affine(drawn[other], self.chain.table(step.term(other)))
            table = table + shift
            multiples.append((other, -slope))
        return name, table, multiples

    def power(self, gene: Array) -> Array:
        return np.asarray(_decode_signed(gene, 0.15, 6.0) / self.widest)

    def cost(self, judge: Judge, genes: Array) -> Array:
        with np.errstate(all="ignore"):
            return judge.cost(self.points(genes, COARSE), self.diagonals)

    def points(self, genes: Array, nodes: list[int] | slice) -> Array:
        column = iter(genes.T[:, :, None])
        power = self.power(next(column)) if self.exponential else None
        lines: dict[str, Pair] = {}
        points: dict[str, Array] = {}
        for joint in self.joints:
            pairs = {
                name: _to_homogeneous(
                    table[None, nodes] if power is None else np.exp(power * table[nodes]),
                    joint.inverted[name],
                )
                for name, table in joint.tables.items()
            }
            if not lines:
                lines[joint.base] = _build_first_line(
                    pairs[joint.base], joint.inverted[joint.base], genes
                )
            place = next(column), next(column), next(column)
            for name, line in _build_lines(joint, lines[joint.base], pairs, *place).items():
                if name not in points:
                    lines[name] = line
                    points[name] = pairs[name][0] * line[0] + pairs[name][1] * line[1]
        if self.rider:
            name, table, multiples = self.rider
            origin = sum(multiple * lines[other][0] for other, multiple in multiples)
            points[name] = origin + table[nodes] * lines[self.start][1]
        stacked = np.stack([points[name] for name in self.names], axis=2)
        if self.converging:
            tilt, lean = (next(column)[:, :, None] * 2 - 1 for _ in range(2))
            x, y, w = stacked
            stacked = np.stack([x + 12 * lean * y, y, w + 1.95 * tilt * (y - w / 2)])
        return stacked


def _build_lines(
    joint: _Joint, base: Pair, pairs: dict[str, Pair], across: Array, up: Array, length: Array
) -> dict[str, Pair]:
    """The O and I of a step's three lines."""
    (a, b), (c, d) = joint.link
    zero, far = a * base[0] + b * base[1], c * base[0] + d * base[1]
    swapped = not joint.is_sum and abs(zero[2, 0, 0] * far[1, 0, 0]) < abs(
        far[2, 0, 0] * zero[1, 0, 0]
    )
    near, vanishing = (far, zero) if swapped else (zero, far)
    alpha, beta = pairs[joint.free]
    even = beta / alpha if joint.is_sum or swapped else alpha / beta
    first, last = even[:, :1], even[:, -1:]
    weight = vanishing[1] * (last - first) / _decode_signed(length, _SHORTEST, _LONGEST)
    middle = np.stack([4 * across - 2, 2 * up - 0.5, np.ones_like(up)])
    point = weight * middle - (first + last) / 2 * vanishing
    if joint.is_sum:
        free, bound = (point, far), (-zero - point, far)
    elif swapped:
        free, bound = (point, vanishing), (-near, point)
    else:
        free, bound = (vanishing, point), (point, -near)
    return {joint.base: (zero, far), joint.free: free, joint.bound: bound}


def _build_first_line(pair: Pair, inverted: bool, genes: Array) -> Pair:
    """Upright from (0, 0) to (0, 1), and even in its term."""
    table = pair[0] if inverted else pair[1]
    nothing = np.zeros((len(genes), 1))
    span = table[:, -1:] - table[:, :1] + nothing
    zero = np.stack([nothing, -table[:, :1] / span, nothing + 1])
    far = np.stack([nothing, 1 / span, nothing])
    return (far, zero) if inverted else (zero, far)


def _to_homogeneous(table: Array, inverted: bool) -> Pair:
    return (table, np.ones_like(table)) if inverted else (np.ones_like(table), table)


def _decode_signed(gene: Array, smallest: float, largest: float) -> Array:
    return np.asarray(np.copysign(smallest * (largest / smallest) ** abs(2 * gene - 1), gene - 0.5))


def _match_affine(source: Array, target: Array) -> tuple[float, float]:
    slope = (target[-1] - target[0]) / (source[-1] - source[0])
    shift = target[0] - slope * source[0]
    if not np.abs(slope * source + shift - target).max() <= 1e-7 * np.ptp(target):
        raise NoSuchForm
    return float(slope), float(shift)


def _match_projective(drawn: Pair, wanted: Pair) -> Array:
    """The matrix M for which wanted·M is a multiple of drawn, at every node."""
    rows = np.column_stack(
        [wanted[0] * drawn[1], -wanted[0] * drawn[0], wanted[1] * drawn[1], -wanted[1] * drawn[0]]
    )[::16]
    sizes = np.linalg.norm(rows, axis=0)
    _, singular, directions = np.linalg.svd(rows / sizes, full_matrices=False)
    if singular[-1] > 1e-9:
        raise NoSuchForm
    entries = np.where(np.abs(directions[-1]) < 1e-9, 0, directions[-1]) / sizes
    return np.asarray(entries.reshape(2, 2) / np.abs(entries).max())
