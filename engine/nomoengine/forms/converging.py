"""Straight scales in perspective, for a sum that parallel ones crowd, such as reciprocals."""

from collections.abc import Iterator

from nomoengine.forms.form import Form, Problem
from nomoengine.geometry.nomogram import Nomogram


class Converging(Form):
    intricacy = 1.3

    def propose(self, problem: Problem) -> Iterator[Nomogram]:
        chain = problem.chain
        # Leaning lines take width, so there is room for two sums or one product.
        if chain and not chain.fourth and len(chain.links) <= 1 + chain.is_additive:
            yield problem.lay_out("converging", chain, converging=True)
