"""Sampling the region where a relation holds. The points are the same on every run."""

import numpy as np

from nomoengine.arrays import Array, Values, count_points, join_points, select_points
from nomoengine.findings import Refusal
from nomoengine.relation.relation import Relation

_TRIES = 12


def sample_evenly(relation: Relation, count: int, seed: int) -> Values:
    """Sample up to `count` random points at which the relation holds, with all variables solved.
    Inputs are log-uniform if their range is positive. Refuses if too few points are valid."""
    random = np.random.default_rng(seed)
    batches: list[Values] = []
    drawn = found = 0
    while found < count and len(batches) < _TRIES:
        share = max(found / drawn, 0.02) if drawn else 0.9
        size = int((count - found) / share * 1.1) + 10
        values = _solve_at(relation, random.random((size, len(relation.knowns))))
        batches.append(select_points(values, relation.is_valid(values)))
        drawn, found = drawn + size, found + count_points(batches[-1])
    if found < min(count, 30):
        raise Refusal(
            "region-too-small", "ranges", knowns=relation.knowns, answers=relation.answers
        )
    return select_points(join_points(*batches), slice(count))


def sample_edges(relation: Relation, count: int, seed: int, *, halvings: int = 7) -> Values:
    """Sample points at which the relation holds, many on the boundary of that region, where
    charts are least accurate. Invalid points are moved to the boundary by bisection."""
    random = np.random.default_rng(seed)
    fractions = np.clip(random.uniform(-0.3, 1.3, (count, len(relation.knowns))), 0, 1)
    values = _solve_at(relation, fractions)
    valid = relation.is_valid(values)
    if valid.all() or not valid.any():
        return select_points(values, valid)
    good, outside = fractions[valid], fractions[~valid]
    distances = (good**2).sum(axis=1) - 2 * outside @ good.T
    inside = good[distances.argmin(axis=1)]
    for _ in range(halvings):
        middle = (inside + outside) / 2
        passes = relation.is_valid(_solve_at(relation, middle))[:, None]
        inside, outside = np.where(passes, middle, inside), np.where(passes, outside, middle)
    return join_points(select_points(values, valid), _solve_at(relation, inside))


def sample_knowns(relation: Relation, count: int = 2000) -> Values:
    """Sample the input variables, often at their ranges' ends, dropping points that fail a
    validity condition. Conditions on calculated values are not checked. Refuses if none is left."""
    random = np.random.default_rng(1)
    values = {
        name: relation.by_name[name].value(np.clip(random.uniform(-0.25, 1.25, count), 0, 1))
        for name in relation.knowns
    }
    for condition in relation.conditions:
        if condition.smaller.names | condition.larger.names <= set(values):
            holds = np.broadcast_to(condition.holds(values), count_points(values))
            values = select_points(values, holds)
    if not count_points(values):
        raise Refusal("conditions-unmet", field="valid")
    return values


def _solve_at(relation: Relation, fractions: Array) -> Values:
    columns = zip(relation.knowns, fractions.T, strict=True)
    given = {name: relation.by_name[name].value(column) for name, column in columns}
    lesser = relation.solve(given)
    if not relation.is_twofold:
        return lesser
    greater, is_odd = relation.solve(given, greater=True), np.arange(len(fractions)) % 2
    return {name: np.where(is_odd, greater[name], lesser[name]) for name in lesser}
