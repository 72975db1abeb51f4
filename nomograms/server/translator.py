"""Translating the browser's labels and messages.

Their catalogues are apart from those of printed pages, so that a user who translates the pages is
not asked for them too.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nomograms.files.input_file import load_own_file
from nomograms.i18n.catalogue import read_catalogue_text, read_translations
from nomograms.i18n.languages import load_language
from nomopages.text.language import Language
from nomopages.text.phrase import Words
from nomopages.text.shaping import has_right_to_left, mark_islands
from nomopages.text.typesetter import Typesetter

CATALOGUES = Path(__file__).with_name("locales")


def t(text: str) -> str:
    """Mark a text for extraction into the browser's .po files, and return it unchanged."""
    return text


@dataclass(frozen=True)
class Translator:
    """Translates what the browser shows into one built-in language."""

    language: Language
    """The language as printed pages use it: their translations, and its writing direction."""
    translations: Mapping[str, str]

    def translate(self, text: str) -> str:
        """Translate a label or a message's template. One with no translation stays in English."""
        return self.translations.get(text, text)

    def translate_printed(self, words: Words) -> str:
        """Translate words from a printed page, such as a chart's title."""
        return self.isolate(Typesetter((self.language,)).translate_first(words))

    def isolate(self, text: str) -> str:
        """Add direction marks to right-to-left text, so numbers and formulas keep their order."""
        return mark_islands(text) if self.language.rtl and has_right_to_left(text) else text


@cache
def load_translator(code: str) -> Translator:
    """Load the translator of a built-in language."""
    if code == "en":
        return Translator(load_language(code), {})
    text = read_catalogue_text(load_own_file(CATALOGUES / f"{code}.po"))
    return Translator(load_language(code), read_translations(text))
