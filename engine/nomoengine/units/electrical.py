"""Deciding whether the units F and C are temperatures, or farads and coulombs."""

import re
from collections.abc import Iterable, Mapping

from nomoengine.units.reading import parse_unit
from nomoengine.units.spellings import OTHER_MEANINGS

_BARE_LETTER = re.compile(r"(?<![^\d ])([FC])(?=$| ?\.\.)")


def is_electrical(ranges: Mapping[str, str], constants: Iterable[str]) -> bool:
    """Whether a unit F or C in these inputs means farad or coulomb, judging by the other units."""
    texts = [*ranges.values(), *constants]
    if not any(map(_BARE_LETTER.search, texts)):
        return False
    words = [word for text in texts for word in re.findall(r"[^\d\s.]{1,20}$", text)]
    kinds = " ".join(parse_unit(word, labels=True).dimension for word in words if word not in "FC")
    is_named_warm = any(
        re.match("d?T", name) and _BARE_LETTER.search(text) for name, text in ranges.items()
    )
    return "current" in kinds and "temperature" not in kinds and not is_named_warm


def spell_electrical(text: str | float) -> str:
    """Spell out a bare F as "farad" and a bare C as "coulomb", in a range or a value."""
    return _BARE_LETTER.sub(lambda letter: OTHER_MEANINGS[letter[1]], str(text))
