"""Extracting phrases from source code, and merging them with a catalogue's translations."""

from collections.abc import Iterator, Mapping
from contextlib import redirect_stderr
from io import BytesIO, StringIO
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

from nomograms.i18n.languages import describe_locale
from nomopages.text.language import PLACEHOLDER
from nomopages.text.phrase import FORM_END, read_key, write_key

_METHODS = [("**.py", "python"), ("**.jinja", "jinja2.ext:babel_extract")]
_MARKERS: dict[str, Any] = {"_": (1,), "_n": (1, 2), "t": (1,)}
"""The functions that mark text for translation, and which of their arguments hold that text."""


def extract_phrases(folder: Path, *markers: str) -> Iterator[tuple[str, str]]:
    """Yield (lookup key, translator's note) for each translatable phrase in a folder's code.

    `markers` names the functions that mark phrases, such as `_`. The note names the source file,
    and repeats any "# Translators:" comment above the phrase.
    """
    keywords = {marker: _MARKERS[marker] for marker in markers}
    with redirect_stderr(StringIO()):  # Babel warns of f-strings even among a phrase's values.
        found = list(
            extract_from_dir(folder, _METHODS, None, keywords, ["Translators:"], None, True)
        )
    for file, _line, text, comments, _context in found:
        key = text if isinstance(text, str) else write_key(text[0], "", text[1])
        path = folder / file
        place = f"Pages: {path.parent.name}, {path.stem}".replace("_", " ")
        yield key, ". ".join([place, *comments])


def write_header(code: str, comments: str) -> str:
    """Return a .po file's header for the language `code`. Babel's own lacks our X- fields."""
    fields = {
        "Language": code,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": _make_catalogue(code).plural_forms,
        **describe_locale(code),
    }
    header = "".join(f'"{name}: {value}\\n"\n' for name, value in fields.items())
    return f'{comments}msgid ""\nmsgstr ""\n{header}\n'


def merge_entries(
    code: str,
    phrases: Mapping[str, str],
    translations: Mapping[str, str],
    rewordings: Mapping[str, str] | None = None,
) -> str:
    """Write a .po entry for each phrase, with its translation into the language `code` if known.

    `phrases` maps keys to notes, and `rewordings` maps old phrases to those that replaced them.
    A reworded phrase starts with the old one's translation, marked as fuzzy.
    """
    earlier = {
        new: old
        for old, new in (rewordings or {}).items()
        if old in translations and new not in translations
    }
    template, catalogue = _make_catalogue(code), _make_catalogue(code)
    for key, note in phrases.items():
        entry = _add_entry(template, key)
        kept = ", ".join(f"{{{name}}}" for name in dict.fromkeys(PLACEHOLDER.findall(key)))
        entry.auto_comments = [f"{note}. Keep {kept}" if kept else note]
        if key in earlier:
            entry.previous_id = [earlier[key]]
            _add_entry(catalogue, key, translations[earlier[key]]).flags.add("fuzzy")
    for key, translation in translations.items():
        _add_entry(catalogue, key, translation)
    catalogue.update(template, no_fuzzy_matching=True)
    for entry in catalogue:
        entry.flags &= {"fuzzy"}  # Babel takes "5% of" for a format, which editors then enforce.
    text = BytesIO()
    write_po(
        text, catalogue, width=0, omit_header=True, ignore_obsolete=True, include_previous=True
    )
    return text.getvalue().decode().rstrip() + "\n"


def _make_catalogue(code: str) -> Catalog:
    return Catalog(locale=code.replace("-", "_"))


def _add_entry(catalogue: Catalog, key: str, translation: str = "") -> Message:
    phrase = read_key(key)
    if not phrase.plural:
        return catalogue.add(phrase.text, translation, context=phrase.context or None)
    forms = translation.split(FORM_END)
    forms += [""] * (catalogue.num_plurals - len(forms))
    return catalogue.add((phrase.text, phrase.plural), forms, context=phrase.context or None)
