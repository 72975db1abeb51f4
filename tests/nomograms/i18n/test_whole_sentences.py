import re
from itertools import combinations
from pathlib import Path

import pytest

import nomograms
from nomograms.files.input_file import InputFile
from nomograms.i18n.languages import BUILT_IN_LANGUAGES, load_language
from nomopages.text.phrase import _n
from support import ignoring_warnings, run, text_of

TITLES = (
    "Air in Water Pipes",
    "Basic principles of water transport",
    "Handbook of Gravity-Flow Water Systems",
    "The Building Trades Pocketbook",
    "Training Modules for Waterworks Personnel",
    "University of Warwick",
    "US Geological Survey Water-Supply Paper",
    "Water Lifting and Transport",
    "Water Measurement Manual",
)
# Common words of the English booklet that are not also Spanish, French or Swahili.
ENGLISH = (
    "the and of with from to is it that by each day chapter edition after pipe water flow "
    "head tank chart ruler read length depth speed bore steel iron plastic worksheet example"
)


@pytest.mark.slow
@pytest.mark.parametrize("code", BUILT_IN_LANGUAGES[1:])
def test_a_translated_booklet_has_no_english_but_names_and_titles(code):
    text = " ".join(text_of(nomograms.booklet(lang=code, units="both")))
    for title in map(str.split, TITLES):  # A line's end may part a title.
        for start, end in sorted(
            combinations(range(len(title) + 1), 2), key=lambda at: at[0] - at[1]
        ):
            part = " ".join(title[start:end])
            text = text if part.islower() and " " not in part else text.replace(part, "")
    assert set(re.findall(r"\b[a-z]+\b", text.lower())) & set(ENGLISH.split()) == set()


def test_a_scales_name_takes_its_form_for_a_sentence():
    page = text_of(nomograms.chart("pipe-velocity", lang="fr"))[0]
    assert "le débit Q" in page and "par Débit" not in page


def test_a_catalogue_with_no_contexts_still_names_the_scale_in_a_sentence():
    Path("mine.po").write_text('msgid "Flow"\nmsgstr "Vazão"\n', "utf-8")
    with ignoring_warnings():
        page = text_of(nomograms.chart("pipe-velocity", lang="mine.po"))[0]
    assert re.search("through [Vv]azão Q", page)


@pytest.mark.parametrize(("count", "form"), [(1, "минута"), (3, "минуты"), (15, "минут")])
def test_a_count_chooses_its_plural_form(count, form):
    Path("mine.po").write_text(
        'msgid ""\nmsgstr ""\n"Language: ru\\n"\n\n'
        'msgid "{count} minute"\nmsgid_plural "{count} minutes"\n'
        'msgstr[0] "{count} минута"\nmsgstr[1] "{count} минуты"\nmsgstr[2] "{count} минут"\n',
        "utf-8",
    )
    phrase = _n("{count} minute", "{count} minutes", count)
    assert load_language(InputFile("mine.po")).find(phrase) == "{count} " + form


@pytest.mark.slow
@pytest.mark.parametrize("code", ["qu", "zzz", "pt-BR", "xx-Qaaa", "ar"])
def test_any_languages_file_can_be_started_and_topped_up(code):
    assert run("translate", code, "-o", "mine.po").exit_code == 0
    first = Path("mine.po").read_text("utf-8")
    assert run("translate", code, "-o", "mine.po").exit_code == 0
    assert Path("mine.po").read_text("utf-8") == first and 'msgctxt "in a sentence"' in first
