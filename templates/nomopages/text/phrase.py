"""Printed words before they have a language. A plain `str` is printed as it stands."""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Phrase:
    """English text with `{name}` placeholders: the key into the translation catalogues."""

    text: str
    values: tuple[tuple[str, "Words"], ...] = ()


@dataclass(frozen=True)
class Number:
    """Digits such as "25.4" or "-12000", printed with the edition's decimal sign and grouping."""

    digits: str


@dataclass(frozen=True)
class PageNumber:
    """The number of the page on which a booklet's section stands."""

    section: str


@dataclass(frozen=True)
class Joined:
    """Words in a row, with no grammar between them: a number and its unit, or a list."""

    parts: tuple["Words", ...]
    separator: str = " "


Words: TypeAlias = str | Phrase | Number | PageNumber | Joined


def _(text: str, /, **values: Words) -> Phrase:
    """Mark `text` for translation. It must be a literal, or the catalogue cannot find it."""
    return Phrase(text, tuple(values.items()))
