"""Parsing a unit as a person writes it."""

import re
from dataclasses import replace
from functools import lru_cache
from math import prod
from typing import NamedTuple

from nomoengine.findings import Refusal, unknown
from nomoengine.units.common import COMMON
from nomoengine.units.definitions import define_unit, find_pint_name
from nomoengine.units.spellings import (
    DOUBTFUL,
    GAUGES,
    LABELS,
    MULTIPLES,
    OTHER_MEANINGS,
    PHRASES,
    PINT_MEASURES,
    PINT_NAMES,
    SPELLINGS,
    USUAL_CASE,
)
from nomoengine.units.unit import NUMBER, Gallon, Unit

_LONGEST_UNIT, _LONGEST_SYMBOL = 60, 3
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_BITS_OR_BYTES = re.compile(r"[kMGT]?(?:bit|B)(?:/s)?")
"""The symbols for bits and bytes, which only the case of a letter tells apart."""
_SYMBOLS = [symbol for symbol in (*USUAL_CASE, *COMMON) if len(symbol) > 1]
_BY_LOWER_CASE = {symbol.lower().translate(_RAISED): symbol for symbol in _SYMBOLS}
_BY_LOWER_CASE |= {
    text.lower(): symbol
    for text, symbol in SPELLINGS.items()
    if len(text) > 1 and not _BITS_OR_BYTES.fullmatch(symbol)
}
# A power has one digit: pint would try to work out m**9**9**9.
_FACTOR = re.compile(
    r"(?P<word>(?:US|imp) [kM]?gal|[a-zA-Z]\w*_\w*[a-zA-Z]|[a-z]+H2O|Δ?°[CFR]?"
    r"|[%‰$£€₹]|[^\W\d²³¹⁴-⁹]+|[1-9]\d*)"
    r"(?:(?:\^|\*\*)\(?(?P<power>[-−]?\d(?:\.\d{1,3})?)\)?|(?P<plain>[-−⁻]?[1-4¹²³⁴]))?(?!\d)"
    r"[ ·⋅*×.\-]*"
)
DOUBTFUL_WORD = re.compile(
    # A million litres a day is a town's supply, and nobody writes millilitres so.
    # In a longer unit, such as KN/M, M is the metre.
    r"(?!(?<=[/·*])M\b|M\b.)"
    r"(?<![^\W\d])(?<![Ss]hort )(?<![Mm]etric )(?<![Ll]ong )(?!M[Ll]/(?:d|day|yr|year)\b)"
    rf"(?:{'|'.join(DOUBTFUL)})\b"
)
_TONS = ("short_ton", "long_ton")
_GALLONS = {"us": ("US gal", "gallon"), "imperial": ("imp gal", "imperial_gallon")}
_PREFIXED_GALLON = re.compile(r"(?:(US|imp) )?([kKM]|kilo|mega)(?i:gal(?:lon)?s?)")


class _Factor(NamedTuple):
    """One word of a compound unit, with its exponent, such as s⁻¹ in m/s. `name` is the pint
    library's name for it, or empty if the word is not a physical unit ("people", "100")."""

    symbol: str
    name: str
    power: float
    multiple: float = 1.0


@lru_cache(maxsize=2000)
def parse_unit(text: str, gallon: Gallon = "us", *, labels: bool = False) -> Unit:
    """Parse a unit's text, such as "L/min". Unknown words are refused, unless `labels` is set: then
    a word such as "people" is kept, with no dimension."""
    text = " ".join(text.split())
    if not text:
        return NUMBER
    if len(text) > _LONGEST_UNIT:
        raise Refusal("unit-too-long", text=text, limit=_LONGEST_UNIT)
    unit = _find_common(SPELLINGS.get(text, text), gallon) or _read_unit(text, gallon, labels)
    if unit is None:
        raise unknown("unit", text, [*COMMON, *SPELLINGS])
    if found := DOUBTFUL_WORD.search(text):
        word = found[0]
        meanings = tuple(re.sub(rf"\b{word}\b", meaning, text) for meaning in DOUBTFUL[word])
        unit = replace(unit, symbol=text, doubt=word, meanings=meanings)
    if text in GAUGES:
        unit = replace(unit, symbol=text)
    if text in OTHER_MEANINGS:
        unit = replace(unit, otherwise=parse_unit(OTHER_MEANINGS[text]))
    return unit


def _find_common(symbol: str, gallon: Gallon) -> Unit | None:
    key = _GALLONS[gallon][0] + symbol[3:] if symbol.startswith("gal") else symbol
    if key not in COMMON:
        return None
    name, dimension, factor, offset = COMMON[key]
    return Unit(name, key, dimension, factor, offset, factor if key in ("°", "rad") else 0.0)


def _read_unit(typed: str, gallon: Gallon, labels: bool) -> Unit | None:
    text = _respell(typed)
    if unit := _find_common(text, gallon):
        return unit
    factors = _split_factors(text, gallon)
    if factors is None:
        return Unit("", typed, "") if labels else None
    symbol = _write_symbol(factors)
    # Unlike kg/m², these are never meant as a mass.
    symbol = SPELLINGS.get(symbol.replace("²", "2"), symbol) if "²" in symbol else symbol
    if unit := _find_common(symbol, gallon):
        return unit
    named = tuple((factor.name, factor.power) for factor in factors if factor.name)
    unit = define_unit(named, symbol) if named else NUMBER
    if unit and len(named) == len(factors):
        return unit
    has_words = any(not factor.name and factor.multiple == 1 for factor in factors)
    if (has_words or not unit) and not labels:
        return None
    # "CO2 in air" is words, though "in" is a unit. Only a rate, as in "Rs/m", is taken apart.
    above = [factor for factor in factors if factor.power > 0 and factor.multiple == 1]
    if not unit or unit.offset or (len(above) > 1 and not all(factor.name for factor in above)):
        return Unit("", typed, "")
    size = unit.factor * prod(factor.multiple**factor.power for factor in factors)
    return Unit("", typed, unit.dimension, size)


def _respell(text: str) -> str:
    """Normalise a unit's text to standard symbols: "per cent" becomes "%", and "lpm" "L/min"."""
    text = text.replace("℃", "°C").replace("℉", "°F").replace("''", '"').replace("μ", "µ")
    for pattern, symbol in PHRASES:
        text = re.sub(pattern, symbol, text, flags=re.IGNORECASE)
    text = re.sub(r" ?(/|\^|\*\*) ?", r"\1", text).strip().removesuffix(".")
    plain = re.sub(r"\^|\*\*", "", text).translate(_RAISED)
    # Alone, a word may be a unit in its own right: "S" is not "s", though "L/S" is "L/s".
    folded = None if plain.isalpha() else _BY_LOWER_CASE.get(plain.lower())
    return SPELLINGS.get(text) or SPELLINGS.get(plain) or folded or text


def _split_factors(text: str, gallon: Gallon) -> list[_Factor] | None:
    """Split a unit's text into words with exponents, or return None if it cannot be parsed.
    Every word after a "/" is in the denominator, as people mean in "J/kg K"."""
    factors: list[_Factor] = []
    is_shouted = text.isupper() and re.search("[A-Z]{2}", text)
    for place, part in enumerate(text.split("/")):
        part = part[1:-1] if part[:1] + part[-1:] == "()" else part
        while part and not (place == 0 and part == "1"):
            if not (found := _FACTOR.match(part)):
                return None
            power = float((found["power"] or found["plain"] or "1").translate(_RAISED))
            power *= -1 if place else 1
            word = found["word"]
            if word.isdecimal() and not place:
                return None
            # Nobody divides by siemens or henries.
            if (place and word in ("S", "H", "D", "M")) or (is_shouted and word in ("G", "M")):
                word = word.lower()
            elif is_shouted and word not in ("ML", "MT", "MA"):
                word = _BY_LOWER_CASE.get(word.lower(), word)
            factors += (one._replace(power=one.power * power) for one in _read_word(word, gallon))
            part = part[found.end() :]
    return factors or None


def _read_word(word: str, gallon: Gallon) -> list[_Factor]:
    if multiple := int(word) if word.isdecimal() else MULTIPLES.get(word.lower().removesuffix("s")):
        return [_Factor(word, "", 1, multiple)]
    if prefixed := _PREFIXED_GALLON.fullmatch(word):
        letter, prefix = ("M", "mega") if prefixed[2][0] in "Mm" else ("k", "kilo")
        symbol, name = _GALLONS[{"US": "us", "imp": "imperial"}.get(prefixed[1], gallon)]
        return [_Factor(symbol.replace("gal", f"{letter}gal"), prefix + name, 1)]
    symbol = SPELLINGS.get(word, word)
    if re.search("[/·²³]", symbol):
        return _split_factors(symbol, gallon) or []
    if common := _find_common(symbol, gallon):
        return [_Factor(common.symbol, common.name, 1)]
    if (measure := PINT_MEASURES.get(word.removesuffix("s"))) and word not in LABELS:
        return [_Factor(word, f"imperial_{measure}" if gallon == "imperial" else measure, 1)]
    name = PINT_NAMES.get(symbol) or (symbol not in LABELS and find_pint_name(symbol)) or ""
    folded = _BY_LOWER_CASE.get(word.lower(), word.lower() if len(word) > _LONGEST_SYMBOL else word)
    if not name and folded != word and word not in LABELS:
        again = _read_word(folded, gallon)
        if all(factor.name for factor in again):
            return again
    return [_Factor(symbol.replace("_ton", " ton") if symbol in _TONS else symbol, name, 1)]


def _write_symbol(factors: list[_Factor]) -> str:
    def write(sign: int) -> list[str]:
        return [
            factor.symbol + {1.0: "", 2.0: "²", 3.0: "³"}.get(power, f"^{power:g}")
            for factor in factors
            if (power := sign * factor.power) > 0
        ]

    above, below = "·".join(write(1)) or "1", write(-1)
    if len(below) > 1:
        return f"{above}/({'·'.join(below)})"
    return "/".join([above, *below])
