"""Replacing typographic fractions, quotes and dashes with those of a keyboard."""

import re
import unicodedata

_VULGAR = re.compile("[¼-¾⅐-⅞]")


def spell_plainly(text: str) -> str:
    """`text` in lower case, with a keyboard's fractions, digits, quotes and dashes."""
    if not text.isascii():
        text = _VULGAR.sub(r" \g<0>", re.sub("[″”“]|′′|´´", '"', text))
        text = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text).replace("⁄", "/"))
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
        text = re.sub(r"(?<=\d)[’٬](?=\d{3})", "'", text).replace("٫", ".")
    return " ".join(text.replace("''", '"').lower().split()).replace("- ", "-")
