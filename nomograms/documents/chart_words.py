"""What every document says of a chart: its scales, its steps and its errors."""

from collections.abc import Sequence

from nomoengine.geometry.chain import INDEX
from nomoengine.geometry.nomogram import plan_moves
from nomograms.charting.chart import Chart
from nomopages.text.phrase import Joined, Words, _


def name_scale(chart: Chart, name: str) -> Words:
    """A scale as its heading names it."""
    look = chart.looks[name]
    return Joined((look.name, look.symbol), "\u00a0") if look.name else look.symbol


def word_steps(
    chart: Chart, alignments: Sequence[tuple[str, ...]], knowns: Sequence[str]
) -> list[Words]:
    indexes = {name for line in alignments for name in line if name.startswith(INDEX)}

    def scale(name: str) -> Words:
        if name not in indexes:
            return name_scale(chart, name)
        return (
            _("Index")
            if len(indexes) == 1
            else Joined((_("Index"), name.removeprefix(INDEX)), "\u00a0")
        )

    found: list[Words] = []
    for move in plan_moves(alignments, knowns):
        read = Joined(tuple(map(scale, move.read)), ", ")
        if len(move.through) == 1:
            found.append(
                _(
                    "Find {known} on a line. Read {answer} on its other side.",
                    known=scale(move.through[0]),
                    answer=read,
                )
            )
            continue
        if len(knowns) == 3 and len(alignments[0]) == 4:
            found.append(
                _(
                    "In the grid, one point stands for both {first} "
                    "and {second}. Lay the ruler through it and the two scales: "
                    "any three values give the fourth.",
                    first=scale(alignments[0][-2]),
                    second=scale(alignments[0][-1]),
                )
            )
            continue
        first, second = map(scale, move.through)
        if move.read[0] in indexes:
            found.append(
                _(
                    "Lay the ruler through {first} and {second}. Note where it crosses {answer}.",
                    first=first,
                    second=second,
                    answer=read,
                )
            )
        else:
            found.append(
                _(
                    "Lay the ruler through {first} and {second}. Read {answer}.",
                    first=first,
                    second=second,
                    answer=read,
                )
            )
    return found
