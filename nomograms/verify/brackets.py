"""Checking the conversions in brackets on a page, such as "10 m (33 ft)"."""

import re
from collections.abc import Iterator
from math import isclose

from nomoengine.findings import Finding, Refusal
from nomoengine.units.reading import parse_unit
from nomograms.settings.edition import MOST_BRACKET_ERROR
from nomopages.scene import Page, Text, walk

_NUMBER = r"−?\d[\d\u202f]*(?:[.,]\d+)?"
# A no-break space joins a figure to its unit. A pipe's name, which is nominal, has a plain one.
_AMOUNT = rf"((?:{_NUMBER}–)?{_NUMBER})\xa0((?:(?:US|imp)\s)?[^\s(),]+(?:\s(?:m|ft))?)"
_PAIR = re.compile(rf"{_AMOUNT} \({_AMOUNT}[,)]")


def find_false_pairs(page: Page) -> Iterator[Finding]:
    words = " ".join(mark.text for mark, *_ in walk(page.items) if isinstance(mark, Text))
    for pair in _PAIR.finditer(words):
        try:
            first, second = (parse_unit(pair[n].replace("\xa0", " ")) for n in (2, 4))
            true = [first.to(second, value) for value in _read_values(pair[1])]
        except Refusal:  # A user's own label, or a remark in brackets.
            continue
        ends = zip(true, _read_values(pair[3]), strict=False)
        slack = 0.6 if second.offset else 0  # A temperature is rounded to a whole degree.
        if not all(isclose(*end, rel_tol=1.05 * MOST_BRACKET_ERROR, abs_tol=slack) for end in ends):
            yield Finding("false-pair", pair=pair[0].replace("\xa0", " ").rstrip(",)") + ")")


def _read_values(digits: str) -> list[float]:
    return [float(one) for one in digits.translate(str.maketrans(",−", ".-", "\u202f")).split("–")]
