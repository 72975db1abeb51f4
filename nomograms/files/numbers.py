"""Numbers as they stand in spreadsheets: 26,6 or 1 1/4" or 1,200.5 mm."""

import re
from collections.abc import Iterable
from typing import Literal

from nomograms.files.spelling import spell_plainly

DecimalSign = Literal[".", ","]
_NUMBER = re.compile(
    r"(?:(?:(?P<whole>\d{1,3})[ \-])?(?P<over>\d{1,2})/(?P<under>[1-9]\d?)"
    r"|(?P<digits>[-+]?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|"
    r"\d[\d.,]{0,24}|[.,]\d+)(?:e[-+]?\d{1,2})?))"
    r" ?(?P<unit>[a-z\"%°][a-z./\d]{0,9})?(?: ?(?:\*{1,3}|†|\(\w\)))?",
    re.ASCII,
)
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED: dict[DecimalSign, re.Pattern[str]] = {
    ".": re.compile(r"[-+]?\d{1,3}(?:,\d{2})*(?:,\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[-+]?\d{1,3}(?:\.\d{3})+(?:,\d*)?"),
}


class Exact(str):
    """A workbook's number as text. Its point is a decimal point, whatever the typed cells use."""


def is_number(cell: str) -> bool:
    return bool(cell) and (
        _NUMBER.fullmatch(cell) is not None or _NUMBER.fullmatch(spell_plainly(cell)) is not None
    )


def find_decimal_sign(cells: Iterable[str]) -> DecimalSign | None:
    """The sign that these cells plainly use, if they agree on one."""
    signs: set[DecimalSign] = set()
    for cell in cells:
        found = None if isinstance(cell, Exact) else _NUMBER.fullmatch(cell.lower())
        digits = found["digits"] if found else None
        if digits and not _COULD_BE_THOUSANDS.fullmatch(digits):
            last = max(digits.rfind("."), digits.rfind(","))
            if last >= 0 and digits.count(digits[last]) == 1:
                signs.add("." if digits[last] == "." else ",")
            else:
                signs.update(
                    sign for sign, grouped in _GROUPED.items() if grouped.fullmatch(digits)
                )
    return signs.pop() if len(signs) == 1 else None


def is_ambiguous(cell: str) -> bool:
    """Whether, like 1,200, it depends on the decimal sign."""
    found = None if isinstance(cell, Exact) else _NUMBER.fullmatch(cell.lower())
    return bool(found and _COULD_BE_THOUSANDS.fullmatch(found["digits"] or ""))


def read_number(cell: str, sign: DecimalSign | None) -> tuple[float, str] | None:
    """The value, and any unit written after it. `sign` settles what 1,200 means."""
    if sign != "," and len(cell) < 20 and cell.isascii() and cell.replace(".", "", 1).isdigit():
        return float(cell), ""  # Most cells, and ten times as quick.
    found = _NUMBER.fullmatch(cell) or _NUMBER.fullmatch(spell_plainly(cell))
    if found is None:
        return None
    unit = (found["unit"] or "").rstrip(".")
    if found["over"]:
        return int(found["whole"] or 0) + int(found["over"]) / int(found["under"]), unit
    digits = found["digits"].replace(" ", "").replace("'", "")
    if ("," in digits or sign == "," or digits.count(".") > 1) and not isinstance(cell, Exact):
        for decimal, grouped in _GROUPED.items():
            is_plain = digits.count(".") + digits.count(",") > 1
            if (
                grouped.fullmatch(digits)
                and digits.lstrip("+-")[0] != "0"
                and (sign == decimal or is_plain)
            ):
                digits = digits.replace("," if decimal == "." else ".", "")
                break
    try:
        return float(digits.replace(",", ".")), unit
    except ValueError:
        return None
