"""Trade sizes as people write them: 32mm, 1-1/4", 1¼ inch, 1"1/4, DN50."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from nomograms.files.numbers import read_digits
from nomograms.files.spelling import spell_plainly

# ISO 6708 nominal diameters, and the inch sizes that they stand for.
INCHES_OF_DN = {
    6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1.0, 32: 1.25, 40: 1.5, 50: 2.0,
    65: 2.5, 80: 3.0, 90: 3.5, 100: 4.0, 125: 5.0, 150: 6.0, 200: 8.0, 250: 10.0, 300: 12.0,
    350: 14.0, 400: 16.0, 450: 18.0, 500: 20.0, 600: 24.0,
}  # fmt: skip


NOT_A_SIZE = re.compile(
    r"(?<![a-z])(?:s?dr|rde?|pn|sch[a-z]*|clas+e?)[ ._-]*[\d.,]+|pe[ _-]?(?:100|80)"
    r"|(?<![\d.,])[\d.,]+ ?(?:m|mts?|ft|bar|atm|psi|kgf?)\b"
)
"""A pattern for the numbers in a pipe's name that are its class, its grade or its length."""
_SIZE = re.compile(
    r"(?P<prefix>dn|nb|nps|ø)? ?"
    r"(?:(?:(?P<whole>\d{1,3})(?P<gap>[ .\-]|\" ?))?(?P<over>\d{1,2})/(?P<under>[1-9]\d?)"
    r"|(?P<decimal>\d{1,5}(?:[.,]\d+)?|\.\d+))"
    r"[ \-]?(?P<unit>mm|\"|in\.?|inch|inches|pulg\.?|pulgadas?|po|pouces?)?(?: ?nb)?"
)


@dataclass(frozen=True)
class TradeSize:
    value: float
    unit: Literal["mm", "in", "dn", ""]

    def answers_to(self, asked: "TradeSize") -> bool:
        """Whether `asked` is the same trade size as this one. DN50 and 2 in, for example, match."""
        if {self.unit, asked.unit} == {"dn", "in"}:
            dn, inches = (self, asked) if self.unit == "dn" else (asked, self)
            return INCHES_OF_DN.get(round(dn.value)) == inches.value
        if {self.unit, asked.unit} == {"mm", "in"}:
            return False
        return self.value == asked.value


@lru_cache(maxsize=2000)
def parse_trade_size(text: str) -> TradeSize | None:
    """Parse text that is only a size, such as "32mm" or "DN50". Returns None for any other text."""
    match = _SIZE.fullmatch(spell_plainly(text))
    if match is None:
        return None
    if match["over"]:
        return TradeSize(int(match["whole"] or 0) + int(match["over"]) / int(match["under"]), "in")
    value = read_digits(match["decimal"])
    if match["prefix"] == "nps" or match["unit"] not in (None, "mm"):
        return TradeSize(value, "in")
    if match["prefix"] in ("dn", "nb"):
        return TradeSize(value, "dn")
    return TradeSize(value, "mm" if match["unit"] else "")


def find_nominal_mm(name: str) -> float | None:
    size = parse_trade_size(name)
    return size.value * (25.4 if size.unit == "in" else 1) if size and size.unit else None
