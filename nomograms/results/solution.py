"""What `solve` gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from nomoengine.findings import Finding
from nomoengine.units.numerals import write_rounded
from nomograms.solving import Answer
from nomograms.wording.sentence import word_findings


@dataclass(frozen=True)
class Quantity:
    """`unit` is spelled as pint reads it; `symbol` as a page prints it."""

    value: float
    unit: str
    symbol: str

    def __str__(self) -> str:
        return f"{write_rounded(self.value, 4)} {self.symbol}".strip()


@dataclass(frozen=True)
class NextPipe:
    variable: str
    schedule: str
    name: str
    id_mm: float


@dataclass(frozen=True)
class Solution:
    values: Mapping[str, Quantity]
    other_units: Mapping[str, tuple[Quantity, ...]]
    next_pipes: tuple[NextPipe, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()
    """What was assumed about the input."""


def make_solution(answer: Answer, findings: Sequence[Finding]) -> Solution:
    chart, amounts = answer.chart, {}
    for name, look in chart.looks.items():
        units = [face.unit for face in look.faces]
        value = answer.case.values[name]
        amounts[name] = [
            Quantity(look.unit.to(unit, value), unit.name, unit.symbol) for unit in units
        ]
    return Solution(
        {name: each[0] for name, each in amounts.items()},
        {name: tuple(each[1:]) for name, each in amounts.items()},
        tuple(
            NextPipe(variable, schedule.key, pipe.name, pipe.id_mm)
            for variable, schedule, pipe in answer.next_pipes
        ),
        word_findings(findings),
        word_findings(findings, notes=True),
    )
