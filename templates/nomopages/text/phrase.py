"""Printed words before they have a language. A plain `str` is printed as it stands."""

from typing import TypeAlias

from msgspec import Struct


class Phrase(Struct, frozen=True):
    """English text with `{name}` placeholders: the key into the translation catalogues."""

    text: str
    values: tuple[tuple[str, "Words"], ...] = ()


class Number(Struct, frozen=True):
    """Digits such as "25.4" or "-12000", printed with the edition's decimal sign and grouping."""

    digits: str


class PageNumber(Struct, frozen=True):
    """The number of the page on which a booklet's section stands."""

    section: str


class Joined(Struct, frozen=True):
    """Words in a row, with no grammar between them: a number and its unit, or a list."""

    parts: tuple["Words", ...]
    separator: str = " "


Words: TypeAlias = str | Phrase | Number | PageNumber | Joined


def _(text: str, /, **values: Words) -> Phrase:
    """Mark `text` for translation. It must be a literal, or the catalogue cannot find it."""
    return Phrase(text, tuple(values.items()))


def write_english(words: Words) -> str:
    """For a name that a user may type."""
    if isinstance(words, Phrase):
        return words.text.format_map({name: write_english(one) for name, one in words.values})
    return str(words)
