"""A chart file from a formula typed on the command line."""

import unicodedata

from nomoengine.findings import Refusal, concerning, unknown
from nomoengine.formula.expression import (
    Call,
    Equation,
    Name,
    collect_names,
    list_names,
    list_parts,
)
from nomoengine.formula.parser import parse_equation
from nomoengine.units.amounts import is_span, parse_span
from nomoengine.units.unit import Gallon, parse_unit
from nomograms.charting.chart_file import ChartFile, VariableEntry
from nomograms.charting.constants import MATHEMATICAL
from nomograms.settings.overrides import Overrides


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
    alone = [side.name for side in (equation.left, equation.right) if isinstance(side, Name)]
    fixed = [name for name in lacking if name in MATHEMATICAL and name not in (*alone, *ranges)]
    lacking = [name for name in lacking if name not in fixed]
    if len(lacking) > 1:
        needed = [name for name in lacking if name not in alone[:1]]
        raise Refusal("ranges-lacking", field="ranges", lacking=lacking, first=needed[0])
    variables = {}
    for name in (variable for variable in free if variable not in fixed):
        with concerning("range", name, field="ranges"):
            variables[name] = _make_entry(equation, name, ranges.get(name, ""), gallon)
    answer = lacking or [name for name in alone if name in variables] or list(variables)
    return ChartFile(
        formula=text,
        variables=variables,
        answer=answer[0] if answer else (),
        constants=dict(overrides.constants),
    )


def _make_entry(equation: Equation, name: str, text: str, gallon: Gallon) -> VariableEntry:
    if not is_span(text) and text.strip()[:1] in set("0123456789-+."):
        parse_span(text, gallon)
    unit = (
        parse_span(text, gallon, labels=True).unit
        if is_span(text)
        else parse_unit(text, gallon, labels=True)
    )
    in_radians = unit is not None and unit.name == "degree" and _is_bare_angle(equation, name)
    return VariableEntry(range=text, unit="rad" if in_radians else None)


def _is_bare_angle(equation: Equation, name: str) -> bool:
    """Whether it meets a sine or an arcsine with no conversion of its own, and so means degrees."""
    calls = [part for part in list_parts(equation.difference) if isinstance(part, Call)]
    if Name(name) in (equation.left, equation.right):
        other = equation.right if equation.left == Name(name) else equation.left
        return isinstance(other, Call) and other.function in ("asin", "acos", "atan")
    inside = [call.argument for call in calls if call.function in ("sin", "cos", "tan")]
    inside = [argument for argument in inside if name in collect_names(argument)]
    converted = any(
        collect_names(argument) & {"pi", "π"}
        or any(_is_conversion(part) for part in list_parts(argument))
        for argument in inside
    )
    return bool(inside) and not converted


def _is_conversion(part: object) -> bool:
    value = getattr(part, "value", 0.0)
    return any(abs(value / factor - 1) < 0.01 for factor in (180, 57.2958, 0.0174533))
