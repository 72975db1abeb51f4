"""Laying the terms of a sum round the two rings of a wheel.

The top disc is cut with a step: its wide part carries one scale at the outer ring, and its narrow
part the other at the inner ring. Each then meets only its partner on the base, with no window.
"""

from collections.abc import Iterator, Mapping
from itertools import product
from math import pi, radians, tau
from typing import NamedTuple

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.names import ARROW
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.geometry.steps.turn import TurnStep
from nomoengine.layout.space import Space
from nomoengine.numerics.ties import find_least
from nomoengine.relation.relation import Relation
from nomoengine.relation.variable import Variable

_GAP_MM = 18.0
"""The arc left free at a scale's ends, for their numbers and for the step in the top disc."""
_LEAST_RADIUS_MM = 25.0
_ARROW_MM = 2.0
"""The length of the stub of scale that stands for an arrow, whose tip is at its middle."""
_CLOCKWISE_WORTH = 1.05
"""The factor on a seating's merit for each scale whose values grow clockwise, as on a clock."""


class _Seating(NamedTuple):
    """Which scale stands in each of a wheel's four places, and which way round they run."""

    inner_base: str
    inner_top: str
    outer_base: str
    outer_top: str
    sense: int

    @property
    def names(self) -> tuple[str, ...]:
        return self[:4]

    @property
    def signs(self) -> tuple[int, ...]:
        """The sign of each scale's angle as its term grows. With these, the turn that makes the
        inner pair meet is the one that makes the outer pair meet when the terms add up to 0."""
        return self.sense, -self.sense, -self.sense, self.sense


def lay_out_wheel(relation: Relation, terms: Mapping[str, Array], space: Space) -> Nomogram:
    """Lay out a wheel as wide as `space`. `terms` holds each variable's term at `NODES`: they add
    up to 0 where the relation holds."""
    outer = space.width / 2 - space.ring
    inner = outer - space.ring
    if inner < _LEAST_RADIUS_MM:
        raise NoSuchForm
    terms = {**terms, ARROW: np.zeros_like(NODES)}
    seatings = list(_list_seatings(relation))
    seating = seatings[find_least([-_weigh(one, terms, inner, space) for one in seatings])]
    pitch = _find_pitch(seating, terms, inner)

    # As printed, both outer scales are centred at the top, and the top's inner one at the bottom.
    middles = {name: (terms[name].min() + terms[name].max()) / 2 for name in seating.names}
    starts = -pi / 2 + seating.sense * pitch * sum(middles.values()), -pi / 2, pi / 2, pi / 2
    centre, scales = (space.width / 2, space.width / 2), {}
    places = zip(seating.names, seating.signs, starts, (inner, inner, outer, outer), strict=True)
    for name, sign, start, radius in places:
        angles = start + sign * pitch * (terms[name] - middles[name])
        if name == ARROW:
            angles += (NODES - 0.5) * _ARROW_MM / radius
        points = centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])
        variable = relation.by_name.get(name) or Variable(ARROW, 0.0, 1.0)
        scales[name] = Scale(variable, points, NODES, is_index=name == ARROW)

    order = [*relation.knowns, ARROW, *relation.answers]
    names = (*sorted(seating[:2], key=order.index), *sorted(seating[2:4], key=order.index))
    on_top = names.index(seating.inner_top), names.index(seating.outer_top)
    step = TurnStep(names, centre, on_top)
    return Nomogram("wheel", {name: scales[name] for name in names}, (step,))


def _list_seatings(relation: Relation) -> Iterator[_Seating]:
    """Yield every seating that has the answer on the outer ring, where it is read most finely."""
    for partner in reversed(relation.knowns):
        inner = [*(name for name in relation.knowns if name != partner), ARROW][:2]
        outer = [relation.answers[-1], partner]
        for inner_way, outer_way, sense in product((1, -1), repeat=3):
            (first, second), (third, fourth) = inner[::inner_way], outer[::outer_way]
            yield _Seating(first, second, third, fourth, sense)


def _weigh(seating: _Seating, terms: Mapping[str, Array], radius: float, space: Space) -> float:
    """Return a seating's merit: the length of its scales, times a factor for named marks on the
    top disc. Only there have they room, and most of all on its wide part."""
    merit = _find_pitch(seating, terms, radius)
    for name, sign in zip(seating.names, seating.signs, strict=True):
        if sign * (terms[name][-1] - terms[name][0]) < 0:
            merit *= _CLOCKWISE_WORTH
    inner, outer = (space.mark_counts.get(one, 0) for one in (seating.inner_top, seating.outer_top))
    return merit * (1 + inner + 2 * outer)


def _find_pitch(seating: _Seating, terms: Mapping[str, Array], radius: float) -> float:
    """Find the greatest angle for each unit of a term at which the scales fit on their discs.

    Nor may any setting bring a value a whole turn round to the far end of its partner's scale,
    where it would read a wrong answer in place of none.
    """
    gap, tables = max(_GAP_MM / radius, radians(12)), [terms[name] for name in seating.names]
    inner_base, inner_top, outer_base, outer_top = (float(np.ptp(table)) for table in tables)
    farthest = max(sum(one.max() for one in tables), -sum(one.min() for one in tables))
    on_base = (tau - gap) / max(inner_base, outer_base, farthest)
    return float(min(on_base, (tau - 2 * gap) / (inner_top + outer_top)))
