"""Answers by calculation, with a warning wherever the printed chart would not hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isfinite

import msgspec
import numpy as np

from nomoengine.errors import InputError, concerning
from nomoengine.relation.roots import find_sign_changes
from nomoengine.units.amounts import parse_amount
from nomoengine.units.numerals import write_plain, write_rounded
from nomoengine.units.unit import NUMBER
from nomograms.charting.cases import Case, find_next_pipes, read_case
from nomograms.charting.chart import Chart
from nomograms.charting.library import find_chart, is_formula
from nomograms.charting.preparation import prepare_chart
from nomograms.diagnostics import collect_warnings, warn
from nomograms.settings.options import Options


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


def solve_chart(name: str, given: Mapping[str, str | float], options: Options) -> Solution:
    with collect_warnings() as warnings:
        invented = _invent_ranges(given, options) if is_formula(name) else {}
        options = msgspec.structs.replace(options, ranges={**options.ranges, **invented})
        chart = prepare_chart(
            find_chart(name, options), options.edition(for_scales=False), options, drawn=False
        )
        case = read_case(chart, given)
        _refuse_impossible(chart, case)
        _warn_of_limits(
            chart,
            case,
            ignoring=set(chart.looks) - set(options.ranges) | set(invented)
            if is_formula(name)
            else set(),
        )
        pipes = []
        for variable, schedule, pipe in find_next_pipes(chart, case):
            if pipe is None:
                warn(f"No size in {schedule.key} is large enough.")
            else:
                pipes.append(NextPipe(variable, schedule.key, pipe.name, pipe.id_mm))
    amounts = {
        key: [
            Quantity(look.unit.to(face.unit, case.values[key]), face.unit.name, face.unit.symbol)
            for face in look.faces
        ]
        for key, look in chart.looks.items()
    }
    values = {key: each[0] for key, each in amounts.items()}
    return Solution(
        values,
        {key: tuple(each[1:]) for key, each in amounts.items()},
        tuple(pipes),
        tuple(warnings),
    )


def _invent_ranges(given: Mapping[str, str | float], options: Options) -> dict[str, str]:
    """A typed formula needs no ranges here: each given value stands for one, and names its unit."""
    ranges = {}
    for name, text in given.items():
        if ".." not in options.ranges.get(name, ""):
            with concerning(name):
                amount = parse_amount(str(text), options.gallon_kind, labels=True)
            unit = options.ranges.get(name) or (amount.unit or NUMBER).symbol
            value = amount.value
            if amount.unit and name in options.ranges:
                value = amount.unit.to(
                    parse_amount(f"1 {unit}", options.gallon_kind, labels=True).unit or NUMBER,
                    value,
                )
            ranges[name] = f"{value!r}..{value + (abs(value) or 1) * 1e-4!r} {unit}"
    return ranges


def _refuse_impossible(chart: Chart, case: Case) -> None:
    for name in case.knowns:
        look = chart.looks[name]
        if (
            chart.source.built_in
            and chart.relation.by_name[name].is_positive
            and case.values[name] <= 0
            and not look.unit.offset
        ):
            raise InputError(f"{name} must be more than zero. Check its sign.")
    if lacking := [name for name in chart.looks if not isfinite(case.values[name])]:
        raise InputError(
            f"No value of {' or '.join(lacking)} satisfies the formula with these values. "
            "Check them and their units."
        )


def _warn_of_limits(chart: Chart, case: Case, ignoring: set[str]) -> None:
    values = {name: np.array([value]) for name, value in case.values.items()}
    for meaning in dict.fromkeys(
        meaning for one, meaning in chart.conditions if not one.holds(values).all()
    ):
        warn(f"Outside the valid region: {meaning}.")
    for name, variable in chart.relation.by_name.items():
        if name not in ignoring and not variable.covers(values[name]).all():
            face, remark = chart.looks[name].faces[0], chart.file.variables[name].outside
            ends = f"{write_plain(face.low)} to {write_plain(face.high)} {face.unit.symbol}".strip()
            warn(f"{name} is outside the chart's range of {ends}{': ' if remark else ''}{remark}.")
        if name not in case.knowns and len(chart.relation.reduced) == 1:
            others = {other: column for other, column in values.items() if other != name}
            if (
                find_sign_changes(
                    chart.relation.reduced[0], variable, others, np.linspace(0, 1, 241)
                ).sum()
                > 1
            ):
                warn(f"There is more than one answer for {name}. Narrow its range to choose.")
