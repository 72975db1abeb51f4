"""Quantities and ranges as people type them: "50 L/min", "5..500 L/min"."""

import re
from dataclasses import dataclass
from math import isfinite

from nomoengine.findings import Refusal
from nomoengine.units.unit import Gallon, Unit, parse_unit

_NUMBER = (
    r"[-+]?(?:(?:\d+ )?\d+/[1-9]\d*(?![\d.])|(?:\d+(?:\.\d+|\.(?!\.))?|\.\d+)(?:[eE][-+]?\d+)?)"
)
_AMOUNT = re.compile(rf"({_NUMBER})\s*([^\d.,\s].*|1/.*)?", re.ASCII)
_SPAN = re.compile(rf"({_NUMBER})\s*([^\d.,\s][^.]*?)?\s*(?:\.\.\.?|…|\bto\b)\s*(.+)", re.ASCII)
LARGEST, NARROWEST, WIDEST = 1e15, 1e-8, 1e15


@dataclass(frozen=True)
class Amount:
    """`unit` is None if none was written."""

    value: float
    unit: Unit | None


@dataclass(frozen=True)
class Span:
    low: float
    high: float
    unit: Unit | None


def is_amount(text: str) -> bool:
    return _AMOUNT.fullmatch(_tidy(text)) is not None


def is_span(text: str) -> bool:
    return _SPAN.fullmatch(_tidy(text)) is not None


def parse_amount(text: str, gallon: Gallon, *, labels: bool = False) -> Amount:
    found = _AMOUNT.fullmatch(_tidy(text))
    if found is None:
        raise Refusal("amount-unreadable", text=text)
    return Amount(
        _read_number(found[1]), parse_unit(found[2], gallon, labels=labels) if found[2] else None
    )


def parse_span(text: str, gallon: Gallon, *, labels: bool = False) -> Span:
    found = _SPAN.fullmatch(_tidy(text))
    if found is None:
        raise Refusal("range-unreadable", text=text)
    low, end = _read_number(found[1]), parse_amount(found[3], gallon, labels=labels)
    unit = end.unit
    if found[2]:
        first = parse_unit(found[2], gallon, labels=labels)
        unit = unit or first
        low = first.to(unit, low)
    high = end.value
    if low >= high:
        raise Refusal("range-reversed", text=text)
    if high - low < NARROWEST * max(abs(low), abs(high)):
        raise Refusal("range-too-narrow", text=text)
    if max(-low, high) > LARGEST or high - low < 1 / LARGEST or (low > 0 and high / low > WIDEST):
        raise Refusal("range-too-wide", text=text)
    return Span(low, high, unit)


def _tidy(text: str) -> str:
    return " ".join(text[:200].replace("−", "-").split())


def _read_number(digits: str) -> float:
    if "/" in digits:
        whole, _, fraction = digits.lstrip("+-").rpartition(" ")
        above, below = map(float, fraction.split("/"))
        value = (float(whole or 0) + above / below) * (-1 if digits[0] == "-" else 1)
    else:
        value = float(digits)
    if not isfinite(value):
        raise Refusal("number-too-large", digits=digits)
    return value
