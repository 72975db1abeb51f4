"""Detecting format 1 charts that go beyond their measured data, and so now need `extrapolate`."""

from contextlib import suppress

import msgspec

from nomoengine.findings import Refusal
from nomoengine.relation.table.outline import loosen
from nomoengine.units.amounts import is_span, parse_amount, parse_range_unit, parse_span
from nomoengine.units.unit import Gallon
from nomograms.migration.chart_schema import OldChart, OldConstant, OldTable


def passes_measurements(chart: OldChart, gallon: Gallon) -> bool:
    """Whether a chart's input ranges or constants go outside its table of measured data."""
    with suppress(msgspec.ValidationError, Refusal):  # The usual checks describe a faulty file.
        table = msgspec.convert(chart.table, OldTable)
        for name, column in zip(table.columns[:-1], zip(*table.rows, strict=False), strict=False):
            low, high = loosen((min(column), max(column)))
            if not all(low <= value <= high for value in _list_ends(chart, name, gallon)):
                return True
    return False


def _list_ends(chart: OldChart, name: str, gallon: Gallon) -> list[float]:
    """List a variable's range ends or a constant's value, in the formula's unit, or else []."""
    variable, constant = chart.variables.get(name), chart.constants.get(name)
    if variable and is_span(variable.range):
        span = parse_span(variable.range, gallon, labels=True)
        own, ends, unit = span.unit, [span.low, span.high], variable.unit
    elif isinstance(constant, OldConstant):
        amount = parse_amount(str(constant.value), gallon, labels=True)
        own, ends, unit = amount.unit, [amount.value], constant.unit
    else:
        return []
    if own is None or unit is None:
        return ends
    return [own.to(parse_range_unit(unit, gallon), end) for end in ends]
