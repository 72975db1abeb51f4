import re
import tomllib

import pytest

from nomograms.i18n.languages import BUILT_IN_LANGUAGES, LOCALES, load_language
from nomograms.server.translator import load_translator
from nomopages.text.language import PLACEHOLDER

translated = pytest.mark.parametrize("code", BUILT_IN_LANGUAGES[1:])


def load(name):
    return tomllib.loads((LOCALES / "glossary" / f"{name}.toml").read_text("utf-8"))


@translated
def test_no_two_things_share_a_word(code):
    glossary = load(code)
    assert glossary.keys() == load("terms").keys()
    words = [entry["word"].casefold() for entry in glossary.values()]
    assert len(set(words)) == len(words)
    for term, entry in glossary.items():
        assert any(form in entry["word"].casefold() for form in entry["forms"]), term
        assert min(map(len, entry["forms"])) >= 2 and len(entry["forms"]) <= 4, term


@translated
def test_each_catalogue_keeps_to_its_glossary(code, phrases):
    glossary, messages = load(code), load_language(code).messages
    strays = []
    for term, entry in load("terms").items():
        pattern = re.compile(entry["pattern"], re.IGNORECASE)
        uses = [key for key in phrases if pattern.search(PLACEHOLDER.sub("", key))]
        assert uses, term
        strays += [
            (term, key)
            for key in uses
            if not any(form in messages[key].casefold() for form in glossary[term]["forms"])
        ]
    assert not strays


@translated
def test_the_browsers_words_keep_to_the_same_glossary(code):
    glossary, strays = load(code), []
    for term, entry in load("terms").items():
        pattern = re.compile(entry["pattern"], re.IGNORECASE)
        for english, own in load_translator(code).translations.items():
            # A header or a key that the user must type stays in English.
            is_used, is_kept = (pattern.search(re.sub("{.*?}", "", one)) for one in (english, own))
            has_word = any(form in own.casefold() for form in glossary[term]["forms"])
            if is_used and not (is_kept or has_word):
                strays.append((term, english))
    assert not strays


def test_french_has_its_spaces_and_one_form_of_address(phrases):
    printed = map(load_language("fr").messages.get, phrases)
    for own in (*printed, *load_translator("fr").translations.values()):
        assert not re.search(r"[^\u00a0\u202f][:;?!»](\s|$)|«[^\u00a0\u202f]", own), own
        assert not re.search(r"\b(tu|(?<!long )ton|ta|tes|toi)\b", own, re.IGNORECASE), own
