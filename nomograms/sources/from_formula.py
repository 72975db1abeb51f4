"""Making a chart file from a formula that the user typed."""

import re
import unicodedata

from nomoengine.findings import Refusal, concerning, unknown
from nomoengine.formula.expression import MATHEMATICAL, Equation, Name, list_names
from nomoengine.formula.parser import parse_equation
from nomoengine.units.amounts import is_span, parse_amount, parse_range_unit
from nomoengine.units.constants import list_known_numbers
from nomoengine.units.unit import Gallon
from nomograms.charting.spec.chart_file import ChartFile, ConstantEntry, VariableEntry
from nomograms.diagnostics import note
from nomograms.settings.overrides import Overrides

_X_FOR_TIMES = re.compile(r"[\w)] +x +[\w(]")


def make_formula_file(text: str, gallon: Gallon, overrides: Overrides) -> ChartFile:
    equation = parse_equation(text)
    written = list(dict.fromkeys(list_names(equation.difference)))
    ranges = {unicodedata.normalize("NFC", name): span for name, span in overrides.ranges.items()}
    for name in (*ranges, *overrides.constants):
        if name not in written:
            raise unknown("variable", name, written)
    free = [name for name in written if name not in overrides.constants]
    lacking = [name for name in free if not is_span(ranges.get(name, ""))]
    # "e" alone on one side is an answer; anywhere else without a range it is Euler's number.
    sides = equation.left, equation.right
    alone = [side.name for side in sides if isinstance(side, Name) and side.name not in ("pi", "π")]
    fixed = [name for name in lacking if name in MATHEMATICAL and name not in (*alone, *ranges)]
    lacking = [name for name in lacking if name not in fixed]
    if len(lacking) > 1:
        needed = [name for name in lacking if name not in alone[:1]]
        if "x" in lacking and _X_FOR_TIMES.search(text):
            raise Refusal("x-for-times", field="ranges")
        raise Refusal("ranges-lacking", field="ranges", lacking=lacking, first=needed[0])
    variables = {}
    for name in (variable for variable in free if variable not in fixed):
        with concerning("range", name, field="ranges"):
            parse_range_unit(ranges.get(name, ""), gallon)
        variables[name] = VariableEntry(range=ranges.get(name, ""))
    answer = lacking or [name for name in alone if name in variables]
    if not answer and variables:
        answer = [_guess_answer(equation, [name for name in ranges if name in variables])]
        if not overrides.answer and len(variables) > 2:
            note("answer-guessed", field="answer", name=answer[0])
    return ChartFile(
        formula=text,
        variables=variables,
        answer=answer[0] if answer else (),
        constants={
            name: ConstantEntry(value=value, held=not _is_constant_of_nature(value, gallon))
            for name, value in overrides.constants.items()
        },
    )


def _is_constant_of_nature(value: str | float, gallon: Gallon) -> bool:
    """Whether a fixed value is a well-known physical constant, such as 9.81 m/s². A page need not
    warn that it is for that value only."""
    try:
        amount = parse_amount(str(value), gallon, labels=True)
    except Refusal:  # It is refused later, by its name.
        return False
    return any(
        known.is_distinctive and (amount.unit or known.unit).dimension == known.unit.dimension
        for known in list_known_numbers(amount.value)
    )


def _guess_answer(equation: Equation, ranged: list[str]) -> str:
    """Guess which variable to solve for: the only one on a side of "=", or else one that appears
    twice, or else the last in `ranged`, the variables that were given ranges."""
    sides = [side.names & set(ranged) for side in (equation.left, equation.right)]
    written = list_names(equation.difference)
    repeated = [name for name in ranged if written.count(name) > 1]
    lone = [name for name in ranged if {name} in sides and name not in sides[0] & sides[1]]
    return (lone or repeated or ranged)[-1]
