"""One lesson of the course: an idea, something to do, its answer, and a note for the teacher."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from nomoengine.formula.parser import parse_equation
from nomoengine.units.numerals import write_rounded
from nomograms.documents.teaching.course.figures import Figure
from nomopages.layout.blocks import Block
from nomopages.layout.formulas import formulas
from nomopages.text.phrase import Joined, Number, Phrase, Words, _, join_with_and

SIZE = 10.5
Exercise = tuple[Words, Words]
"""A question, and its answer."""


@dataclass(frozen=True)
class Lesson:
    """One lesson of the course. `body` holds paragraphs and figures; `note` is for the teacher."""

    title: Words
    body: Sequence[Block | Phrase]
    exercises: Sequence[Exercise]
    minutes: int
    note: Words


def typeset(*texts: str) -> Block:
    return formulas([parse_equation(text) for text in texts], {}, 12, before=3)


def _equate(values: Mapping[str, float]) -> list[Words]:
    return [
        Joined((name, "=", Number(write_rounded(value))), "\xa0") for name, value in values.items()
    ]


def list_values(values: Mapping[str, float]) -> Words:
    return Joined(tuple(_equate(values)), "; ")


def pose_problem(chart: Figure, **given: float) -> Exercise:
    found = {name: value for name, value in chart.solve(**given).items() if name not in given}
    question = _(
        "Find {unknown} when {values}.",
        unknown=", ".join(found),
        values=join_with_and(_equate(given)),
    )
    return question, list_values(found)


def pose_points(chart: Figure, **points: tuple[str, float]) -> Exercise:
    """Make an exercise whose inputs are given only as lettered arrows on the chart's scales."""
    given, letters = dict(points.values()), list(points)
    values = chart.solve(**given)
    if len(letters) == 2:
        question = _(
            "Lay the ruler through the arrows {first} and {second}. Read all three scales.",
            first=letters[0],
            second=letters[1],
        )
    else:
        # Translators: {arrows} is a list of letters, and {unknown} is a symbol
        question = _(
            "The arrows {arrows} mark three numbers. Read them, and find {unknown} from the chart.",
            arrows=join_with_and(letters),
            unknown=", ".join(values.keys() - given.keys()),
        )
    return question, list_values(values)
