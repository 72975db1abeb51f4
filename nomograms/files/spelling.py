"""Normalising and splitting text as people type it."""

import re
import unicodedata
from collections.abc import Callable, Iterator

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_MOST_PARTS_IN_A_NAME = 9


def spell_plainly(text: str) -> str:
    """Normalise text to lower case, with ASCII fractions, digits, quotes and dashes."""
    if not text.isascii():
        text = _VULGAR.sub(r" \g<0>", re.sub("[″”“]|′′|´´", '"', text))
        text = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text).replace("⁄", "/"))
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
        text = re.sub(r"(?<=\d)[’٬](?=\d{3})", "'", text).replace("٫", ".")
    return " ".join(text.replace("''", '"').lower().split()).replace("- ", "-")


def strip_accents(text: str) -> str:
    signs = unicodedata.normalize("NFKD", text)
    return "".join(sign for sign in signs if not unicodedata.combining(sign))


def split_names(text: str, separator: str, is_known: Callable[[str], bool]) -> Iterator[str]:
    """Split text at `separator`, but not inside a name that `is_known` accepts, like "SDR 13,6"."""
    parts = text.split(separator)
    while parts:
        counts = range(min(len(parts), _MOST_PARTS_IN_A_NAME), 1, -1)
        count = next((n for n in counts if is_known(separator.join(parts[:n]).strip())), 1)
        yield separator.join(parts[:count]).strip()
        del parts[:count]
