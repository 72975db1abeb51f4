"""The interface of a form, which is one way to draw a relation. `choice.FORMS` lists them all."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf, sqrt
from typing import ClassVar

from nomoengine.accuracy import Accuracy, measure_accuracy, sum_up_errors
from nomoengine.forms.problem import AUTO, Problem
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.step import can_read
from nomoengine.relation.relation import Relation

_READS_WELL = 0.03
"""The search for a form may stop once the worst reading error plus three times the chart error
is under this. Chart error weighs more because careful reading cannot reduce it."""
_MOST_EXACT_MM = 0.1
"""The mm by which a ruler may miss the answer on a chart that should be exact. More means a
rounding fault, or the wrong root."""
_GLANCING_SHARE = 0.01
"""The fraction of sample points at which an exact chart may miss by over `_MOST_EXACT_MM`. Some
do, since a ruler that crosses a scale at a shallow angle magnifies rounding."""
_POOR_CORNER, _MOST_CORNER_FACTOR = 0.03, 2
"""Ranking penalises a chart whose worst relative error is over the first number, by a factor of
at most the second. A slightly more intricate chart that is good everywhere can then win."""


@dataclass(frozen=True)
class Fit:
    """A relation's nomogram, with its measured errors, and the form that proposed it."""

    relation: Relation
    nomogram: Nomogram
    accuracy: Accuracy
    proposer: "Form"


def weigh_corner(accuracy: Accuracy) -> float:
    """Return the factor, from 1 to 2, by which ranking penalises a chart's worst-case error."""
    corner = accuracy.worst_reading_error + accuracy.chart_error
    return min(sqrt(max(corner / _POOR_CORNER, 1)), _MOST_CORNER_FACTOR)


def is_met(problem: Problem, fits: Iterable[Fit], most_error: float = inf) -> bool:
    """Whether any fit is within tolerance, with a typical reading error of at most `most_error`.

    That limit is tightened for a fit whose worst-case error is large, as ranking penalises it too.
    """
    return any(
        problem.tolerance.measure_excess(fit.accuracy) <= 1
        and max(fit.accuracy.reading_error, sum_up_errors(fit.accuracy.reading_errors))
        <= most_error / weigh_corner(fit.accuracy)
        for fit in fits
    )


class Form(ABC):
    """One way to draw a relation, such as parallel scales."""

    requests: ClassVar[tuple[str, ...]] = ()
    """The names by which a user may ask for this form. Every form is tried under `AUTO`."""
    intricacy: ClassVar[float] = 1.0
    """How many times better than parallel scales this form must read, to be chosen before them."""

    @abstractmethod
    def propose(self, problem: Problem) -> Iterator[Fit]:
        """Yield measured charts of the problem's relation in this form, the most promising first.

        If this form cannot draw the relation, yield nothing or raise `NoSuchForm`.
        """

    def measure(self, nomogram: Nomogram, problem: Problem) -> list[Fit]:
        """Return a list of one measured `Fit`, or [] if the chart is unusable: a scale doubles
        back, it cannot be read from `problem.given`, or it should be exact and is not."""
        if any(scale.doubles_back for scale in nomogram.scales.values()):
            return []
        if problem.given and not can_read(nomogram.steps, problem.given):
            return []
        accuracy = measure_accuracy(nomogram, problem.relation, *problem.test_points)
        if nomogram.is_exact and (accuracy.design_gaps > _MOST_EXACT_MM).mean() > _GLANCING_SHARE:
            return []
        return [Fit(problem.relation, nomogram, accuracy, self)]

    def weigh(self, nomogram: Nomogram) -> float:
        """Return the factor on this chart's error, in ranking, for being hard to use."""
        return self.intricacy

    def is_last_resort(self, problem: Problem) -> bool:
        """Whether to skip this form once another gives an accurate chart that is easy to read."""
        return False

    def reads_well(self, nomogram: Nomogram, accuracy: Accuracy) -> bool:
        """Whether a chart of this form reads so well that no later form need be tried."""
        return accuracy.worst_reading_error + 3 * accuracy.chart_error < _READS_WELL

    def is_wanted(self, wanted: str) -> bool:
        """Whether to try this form when the user asks for the form named `wanted`."""
        return wanted == AUTO or wanted in self.requests

    def narrow(self, relation: Relation) -> Relation:
        """Return the relation without any variable that this form cannot show. Most show all."""
        return relation
