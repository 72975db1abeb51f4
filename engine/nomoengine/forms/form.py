"""The interface of a form: one way to draw a relation. `choice.FORMS` lists them all."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

from nomoengine.arrays import Values, join_points
from nomoengine.forms.separation import separate_variables
from nomoengine.geometry.chain import Chain, NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.layout.space import Space
from nomoengine.layout.straight import lay_out_straight
from nomoengine.relation.relation import Relation
from nomoengine.relation.sampling import sample_edges, sample_evenly

AUTO = "auto"
_FIT_SEED, _TEST_SEED = 1, 2


class Problem:
    """What is to be drawn, and the work on it that forms share."""

    def __init__(self, relation: Relation, space: Space, wanted: str) -> None:
        """`wanted` is `AUTO`, or what the user asked for."""
        self.relation, self.space, self.wanted = relation, space, wanted

    @cached_property
    def chain(self) -> Chain | None:
        """The relation's exact links, if its variables separate."""
        try:
            return separate_variables(self.relation)
        except NoSuchForm:
            return None

    @cached_property
    def layout_points(self) -> Values:
        """Few, since every candidate layout is judged at each."""
        edge = sample_edges(self.relation, 24, _FIT_SEED, halvings=3)
        return join_points(sample_evenly(self.relation, 36, _FIT_SEED), edge)

    @cached_property
    def fit_points(self) -> Values:
        """Mostly on the region's edges, where a fit is at its worst."""
        count = 250 if len(self.relation.knowns) == 2 else 1500
        edge = sample_edges(self.relation, count, _FIT_SEED)
        return join_points(sample_evenly(self.relation, count // 3, _FIT_SEED), edge)

    @cached_property
    def test_points(self) -> tuple[Values, Values]:
        """Even points and edge points that no fit has seen. Only the chooser may use them."""
        return (
            sample_evenly(self.relation, 500, _TEST_SEED),
            sample_edges(self.relation, 500, _TEST_SEED),
        )

    def lay_out(
        self, form: str, chain: Chain, *, diagonal: bool = False, converging: bool = False
    ) -> Nomogram:
        """A chain on straight scales."""
        answer = self.relation.answers[-1]
        return lay_out_straight(
            form,
            chain,
            self.space,
            self.layout_points,
            answer,
            diagonal=diagonal,
            converging=converging,
        )


class Form(ABC):
    requests: ClassVar[tuple[str, ...]] = ()
    """What a user may ask for to get this form. Every form is tried under `AUTO`."""
    is_last_resort: ClassVar[bool] = False
    """Whether it is passed over once an exact chart has been found, however that reads."""

    def is_wanted(self, wanted: str) -> bool:
        return wanted == AUTO or wanted in self.requests

    def narrow(self, relation: Relation) -> Relation:
        """The part of a relation that this form shows, when it is asked for by name."""
        return relation

    @abstractmethod
    def propose(self, problem: Problem) -> Iterator[Nomogram]:
        """Its charts, the likeliest first. If it has none, it stops or raises `NoSuchForm`."""
