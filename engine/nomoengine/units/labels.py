"""Words in a unit's text that are not physical units: counted nouns ("people") and currencies."""

import re
from collections import Counter

from nomoengine.units.reading import parse_unit
from nomoengine.units.spellings import LABELS
from nomoengine.units.unit import Unit

_MONEY = re.compile(
    r"(?i)k?[$£€₹]|rs|nrs|inr|usd|eur|gbp|kes|ksh|p|c|"
    r"(?:dollar|cent|rupee|euro|shilling|peso)s?|paise|pence"
)


def is_money(word: str) -> bool:
    return _MONEY.fullmatch(word) is not None


def count_words(unit: Unit) -> Counter[str]:
    """Map each counted noun or currency in a unit to its exponent: "Rs/bag" → Rs: 1, bag: −1."""
    powers = Counter[str]()
    parts = re.split(r"/| per ", unit.symbol) if unit.is_label else []
    for place, part in enumerate(parts):
        for word in re.findall(r"[^\s·()\d]+", part):
            if (own := parse_unit(word, labels=True)).is_label and own.factor == 1:
                powers[word] += -1 if place else 1
    return powers


def is_unknown(word: str) -> bool:
    """Whether a word in a unit seems to be an unrecognised symbol, not money or a plain noun."""
    return not (is_money(word) or word in LABELS or re.fullmatch(r"[^\W\d_][a-zà-ÿ]{3,}", word))
