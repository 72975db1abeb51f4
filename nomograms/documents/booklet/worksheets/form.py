"""A worksheet's numbered lines, with a column of answers for each reach or period."""

from collections.abc import Sequence
from typing import NamedTuple

from nomoengine.units.numerals import write_plain
from nomograms.documents.context import Context
from nomopages.layout.blocks import Block
from nomopages.layout.table import table
from nomopages.text.phrase import Joined, Number, Words, _

ADVICE = _(
    "Work down the lines. A number in brackets stands for "
    "your answer on that line. Keep to one system of units."
)
_COLUMNS_ON_SMALL_PAPER = 4


class FormLine(NamedTuple):
    """`units` are the metric and English ones, if it has any."""

    label: Words
    how: Words
    answers: Sequence[Words]
    units: Sequence[str] = ()


def write_numbers(values: Sequence[float | None], decimals: int = 1) -> list[Words]:
    return ["–" if one is None else Number(write_plain(round(one, decimals))) for one in values]


def make_form(
    lines: Sequence[FormLine],
    context: Context,
    *,
    blanks: int = 0,
    first: int = 1,
    says_how: bool = True,
) -> Block:
    """With so many `blanks` to fill in on each line, or else with the example's answers."""
    is_small, count = context.sheet.is_small, len(lines[0].answers)
    count = (min(blanks, _COLUMNS_ON_SMALL_PAPER) if is_small else blanks) or count
    # The blank sheet says how, so a narrow example need not.
    says_how &= bool(blanks) or sum((is_small, context.ts.bilingual, count > 1)) < 2
    rows = []
    for number, line in enumerate(lines, first):
        units = ", ".join(
            dict.fromkeys(
                unit.replace(" ", "\u00a0") for unit in line.units[: None if blanks else 1]
            )
        )
        label = Joined((line.label, f"({units})")) if units else line.label
        answers = [""] * count if blanks else line.answers
        rows.append([f"[{number}]", label, *[line.how] * says_how, *answers])
    answer_width = max(15.5, 36 / count)
    shares = [
        9,
        34 if count > 1 and says_how else 52,
        *[76 if count > 1 else 80] * says_how,
        *[answer_width] * count,
    ]
    align = "cl" + "l" * says_how + "c" * count
    return table(
        (), rows, shares, align, size=8.5, grid=True, row_height=8 * bool(blanks), padding=1
    )
