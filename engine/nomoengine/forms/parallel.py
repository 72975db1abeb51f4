"""Parallel scales, for a sum: f(u) + g(v) = h(w), or a product by its logarithms."""

from collections.abc import Iterator

from nomoengine.forms.form import Form, Problem
from nomoengine.geometry.nomogram import Nomogram


class Parallel(Form):
    requests = ("parallel",)

    def propose(self, problem: Problem) -> Iterator[Nomogram]:
        if problem.chain and problem.chain.is_additive:
            yield problem.lay_out("parallel", problem.chain)
