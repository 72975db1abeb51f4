"""Points of the region where a relation holds, the same on every run."""

import numpy as np

from nomoengine.errors import InputError
from nomoengine.expression import Array, Values
from nomoengine.relation import Relation

_TRIES = 12


def spread(relation: Relation, count: int, seed: int) -> Values:
    """Valid points, evenly spread in the coordinate of each known."""
    random = np.random.default_rng(seed)
    batches: list[Values] = []
    drawn = found = 0
    while found < count and len(batches) < _TRIES:
        share = max(found / drawn, 0.02) if drawn else 0.9
        size = int((count - found) / share * 1.1) + 10
        values = _solved(relation, random.random((size, len(relation.knowns))))
        batches.append(chosen(values, relation.is_valid(values)))
        drawn, found = drawn + size, found + size_of(batches[-1])
    if found < min(count, 30):
        raise InputError(
            f"Hardly any values of {', '.join(relation.knowns)} in their ranges give a valid "
            f"{' and '.join(relation.answers)} in its range. Check the ranges and their units."
        )
    return chosen(joined(*batches), slice(count))


def edges(relation: Relation, count: int, seed: int, *, halvings: int = 7) -> Values:
    """Valid points on the faces and corners of the region, where a fit is at its worst."""
    random = np.random.default_rng(seed)
    fractions = np.clip(random.uniform(-0.3, 1.3, (count, len(relation.knowns))), 0, 1)
    values = _solved(relation, fractions)
    valid = relation.is_valid(values)
    if valid.all() or not valid.any():
        return chosen(values, valid)
    good, outside = fractions[valid], fractions[~valid]
    distances = (good**2).sum(axis=1) - 2 * outside @ good.T
    inside = good[distances.argmin(axis=1)]
    for _ in range(halvings):
        middle = (inside + outside) / 2
        passes = relation.is_valid(_solved(relation, middle))[:, None]
        inside, outside = np.where(passes, middle, inside), np.where(passes, outside, middle)
    return joined(chosen(values, valid), _solved(relation, inside))


def _solved(relation: Relation, fractions: Array) -> Values:
    columns = zip(relation.knowns, fractions.T, strict=True)
    return relation.solve({name: relation.by_name[name].value(column) for name, column in columns})


def chosen(values: Values, which: Array | slice) -> Values:
    return {name: column[which] for name, column in values.items()}


def joined(*batches: Values) -> Values:
    return {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}


def size_of(values: Values) -> int:
    return len(next(iter(values.values())))
