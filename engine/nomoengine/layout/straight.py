"""Laying out a chain on straight scales: parallel, converging, N-shaped, or a mixture.

A straight scale is α·O + β·I in homogeneous coordinates, where β/α is its term and O and I are
the points at which the term is 0 and infinite. Each link adds one free point Z:

- in a sum, all three lines share I, and their points O add up to nothing;
- in a product, the lines are the sides of the triangle O, I, Z (Menelaus' theorem).

Every choice of the free points reads true, so the search need only look for the best.
"""

from dataclasses import dataclass
from functools import partial
from itertools import islice, product

import numpy as np

from nomoengine.arrays import Array, Values
from nomoengine.geometry.chain import Chain, Link, NoSuchForm
from nomoengine.geometry.names import INDEX
from nomoengine.geometry.nomogram import Construction, Nomogram
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.layout.leverage import find_chain_leverage
from nomoengine.layout.placement import COARSE, Judge, find_touching
from nomoengine.layout.space import Space
from nomoengine.layout.steps import StepJudge
from nomoengine.numerics.search import Search, race
from nomoengine.numerics.ties import TIE, choose_least

_MOST_PLANS, _MOST_TRIES = 4, 4
_STUB_MM = 8.0
"""The least length of a scale that can have a number at each end."""
_SOUND_PENALTY = 0.06
"""A layout with less than this breaks no rule of the page by enough to be seen."""
# A line's length as a multiple of the first line's, before all are stretched to the page.
_SHORTEST, _LONGEST = 0.1, 2.5
# How many e-foldings an N chart's widest term may span: from nearly even to steeply crowded.
_LEAST_POWER, _GREATEST_POWER = 0.15, 6.0
# Perspective: how far lines may lean, and a tilt just short of the 2 that sends an end to infinity.
_GREATEST_LEAN, _GREATEST_TILT = 12, 1.95
Pair = tuple[Array, Array]


@dataclass(frozen=True)
class _Joint:
    """A link, ready to build on the line `base`. `free` is placed, and `bound` follows."""

    is_sum: bool
    base: str
    free: str
    bound: str
    tables: dict[str, Array]
    inverted: dict[str, bool]
    conversion: Array
    """Turns the base line's O and I into those for this link's term."""


def lay_out_straight(
    form: str,
    chain: Chain,
    space: Space,
    samples: Values,
    answer: str,
    *,
    diagonal: bool = False,
    converging: bool = False,
) -> Nomogram:
    """The best placing found. Products are always N-shaped; `diagonal` makes sums so too."""
    if not chain.is_steady:
        raise NoSuchForm
    samples, exponential = chain.add_indexes(samples), diagonal and chain.is_additive
    has_diagonals = exponential or not chain.is_additive
    slanting = [step.scales for step in chain.steps] if has_diagonals or converging else []
    leverage = find_chain_leverage(chain, samples, answer)
    judge = Judge(space, chain.variables, samples, leverage, slanting, _judge_steps(chain, space))
    choices = _list_diagonals(chain, exponential)
    plans = [_Plan(chain, diagonals, exponential, converging) for diagonals in choices]
    points, power = _search_plans(plans, judge, len(chain.links))
    scales = {
        name: Scale(chain.variables[name], line, NODES, name.startswith(INDEX))
        for name, line in judge.finish(points).items()
    }
    construction = Construction(chain, has_diagonals, converging, power * exponential)
    nomogram = Nomogram(form, scales, chain.steps, construction=construction)
    if find_touching(nomogram) and space.index_room.length > _STUB_MM:
        # A small term has won its length by pushing two lines into one. It must be short instead.
        return lay_out_straight(
            form,
            chain,
            space.ask_only(_STUB_MM),
            samples,
            answer,
            diagonal=diagonal,
            converging=converging,
        )
    return nomogram


def _judge_steps(chain: Chain, space: Space) -> StepJudge | None:
    if len(chain.steps) < 2:
        return None
    example = {name: np.array([value]) for name, value in space.example.items()}
    alignments = [step.scales for step in chain.steps]
    return StepJudge(
        chain.variables, alignments, chain.add_indexes(example) if example else {}, NODES[COARSE]
    )


def _search_plans(plans: list["_Plan"], judge: Judge, links: int) -> tuple[Array, float]:
    """The best candidate's points, and its power."""
    # Each link adds three genes, so it needs more candidates and longer to settle.
    population, generations = 24 + 24 * min(links, 4), 6 + 24 * links + 3 * links**2
    # A search can settle in a poor order of scales, so one that breaks a rule is tried afresh.
    # A long chain usually breaks one whatever is tried, and is slow to search.
    tries = 0 if not plans else _MOST_TRIES if links < 3 and not judge.space.is_panel else 1
    least, points, power = np.inf, np.empty(0), 0.0
    for seed in range(1, tries + 1):
        searches = [
            Search(partial(plan.find_costs, judge), plan.genes, population, seed) for plan in plans
        ]
        winner = race(searches, generations)
        plan, search = plans[winner], searches[winner]
        if search.least < least - TIE:
            with np.errstate(all="ignore"):
                points = plan.place(search.best[None], slice(None))
            least, power = search.least, plan.decode_power(search.best[:1]).item()
            if judge.score(points[..., COARSE], plan.diagonals)[1][0] < _SOUND_PENALTY:
                break
    if not np.isfinite(least):
        raise NoSuchForm
    return points, power


def _list_diagonals(chain: Chain, exponential: bool) -> list[tuple[str | None, ...]]:
    """The ways to choose each product's diagonal. A shared line must stay upright."""
    choices = [
        [name for name in link.scales if not chain.is_shared(name)]
        if exponential or link.kind == "product"
        else [None]
        for link in chain.links
    ]
    return list(islice(product(*choices), _MOST_PLANS if len(choices) < 4 else _MOST_PLANS // 2))


class _Plan:
    """One choice of diagonals, which turns genes into the points of every scale."""

    def __init__(
        self, chain: Chain, diagonals: tuple[str | None, ...], exponential: bool, converging: bool
    ) -> None:
        self.chain, self.exponential, self.converging = chain, exponential, converging
        self.names = list(chain.variables)
        self.diagonals = [self.names.index(name) for name in diagonals if name]
        upright = [name for name in chain.links[0].scales if name != diagonals[0]]
        shared = [name for name in upright if chain.is_shared(name)]
        self.start = choose_least(shared or upright, lambda name: -self._measure_span(name))
        self.joints: list[_Joint] = []
        built: dict[str, Pair] = {}
        waiting = dict(zip(chain.links, diagonals, strict=True))
        while waiting:
            link = next(other for other in waiting if not built or set(other.scales) & set(built))
            joint = self._make_joint(link, waiting.pop(link), built)
            self.joints.append(joint)
            for name, table in joint.tables.items():
                built.setdefault(name, _to_homogeneous(table, joint.inverted[name]))
        self.fourth = self._resolve_fourth(chain.fourth) if chain.fourth else None
        self.genes = 3 * len(self.joints) + exponential + 2 * self.converging
        self.widest = max(np.ptp(pair[1]) for pair in built.values())

    def _measure_span(self, name: str) -> float:
        return float(np.ptp(self.chain.tabulate(self.chain.links[0].get_term(name))))

    def _make_joint(self, link: Link, diagonal: str | None, built: dict[str, Pair]) -> _Joint:
        shared = [name for name in link.scales if name in built]
        if len(shared) > 1:
            raise NoSuchForm
        base = shared[0] if shared else self.start
        free, bound = sorted(
            (name for name in link.scales if name != base),
            key=lambda name: (name == diagonal, not self.chain.is_shared(name)),
        )
        tables = {term.scale: self.chain.tabulate(term) for term in link.terms}
        inverted = {term.scale: term.inverted for term in link.terms}
        if not all(np.isfinite(table).all() for table in tables.values()):
            raise NoSuchForm
        conversion = np.eye(2)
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
            conversion = conversion[::-1] if shared else conversion
        elif shared:
            conversion = _match_projective(
                built[base], _to_homogeneous(tables[base], inverted[base])
            )
        return _Joint(diagonal is None, base, free, bound, tables, inverted, conversion)

    def _resolve_fourth(self, link: Link) -> tuple[str, Array, list[tuple[str, float]]]:
        """The fourth scale's name and table, and the multiples of two others that it is made of."""
        drawn = self.joints[0].tables
        name = next(name for name in link.scales if name not in drawn)
        table, multiples = self.chain.tabulate(link.get_term(name)), []
        for other in (scale for scale in link.scales if scale != name):
            slope, shift = _match_affine(drawn[other], self.chain.tabulate(link.get_term(other)))
            table = table + shift
            multiples.append((other, -slope))
        return name, table, multiples

    def decode_power(self, gene: Array) -> Array:
        return np.asarray(_decode_signed(gene, _LEAST_POWER, _GREATEST_POWER) / self.widest)

    def find_costs(self, judge: Judge, genes: Array) -> Array:
        with np.errstate(all="ignore"):
            return judge.find_costs(self.place(genes, COARSE), self.diagonals)

    def place(self, genes: Array, nodes: list[int] | slice) -> Array:
        column = iter(genes.T[:, :, None])
        power = self.decode_power(next(column)) if self.exponential else None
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
        if self.fourth:
            name, table, multiples = self.fourth
            origin = sum(multiple * lines[other][0] for other, multiple in multiples)
            points[name] = origin + table[nodes] * lines[self.start][1]
        stacked = np.stack([points[name] for name in self.names], axis=2)
        if self.converging:
            tilt, lean = (next(column)[:, :, None] * 2 - 1 for _ in range(2))
            x, y, w = stacked
            stacked = np.stack(
                [x + _GREATEST_LEAN * lean * y, y, w + _GREATEST_TILT * tilt * (y - w / 2)]
            )
        return stacked


def _build_lines(
    joint: _Joint, base: Pair, pairs: dict[str, Pair], across: Array, up: Array, length: Array
) -> dict[str, Pair]:
    """The O and I of a link's three lines."""
    (a, b), (c, d) = joint.conversion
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
    """A size on a logarithmic range, negative for genes below a half."""
    return np.asarray(np.copysign(smallest * (largest / smallest) ** abs(2 * gene - 1), gene - 0.5))


def _match_affine(source: Array, target: Array) -> tuple[float, float]:
    """The slope and shift that turn one table into the other."""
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
