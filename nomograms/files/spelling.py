"""Typographic fractions, quotes and dashes, as a keyboard has them."""

import re
import unicodedata

_VULGAR = re.compile("[¼-¾⅐-⅞]")


def spell_plainly(text: str) -> str:
    """`text` in lower case, with typographic fractions, quotes and dashes as typed ones."""
    if not text.isascii():
        text = _VULGAR.sub(r" \g<0>", re.sub("[″”“]|′′|´´", '"', text))
        text = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text).replace("⁄", "/"))
    return " ".join(text.replace("''", '"').lower().split()).replace("- ", "-")
