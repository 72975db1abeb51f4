"""The pages' catalogues, and findings that name fields in place of flags."""

import re
import runpy
from string import Formatter

import pytest

from nomoengine.findings import Finding
from nomograms.i18n.languages import BUILT_IN_LANGUAGES
from nomograms.server.jobs.running import run_job
from nomograms.server.labels import FIELD_LABELS
from nomograms.server.order import Order
from nomograms.server.translator import load_translator
from nomograms.server.wording import BrowserWording
from support import ROOT

PHRASES = runpy.run_path(ROOT / "scripts" / "catalogues.py")["collect_browser_phrases"]()


def list_fields(template):
    return {part[1:] for part in Formatter().parse(template) if part[1] is not None}


@pytest.mark.parametrize("code", BUILT_IN_LANGUAGES[1:])
def test_every_label_and_finding_is_translated_and_none_is_left_over(code):
    messages = load_translator(code).translations
    assert messages.keys() == PHRASES.keys()
    assert [one for one, own in messages.items() if list_fields(one) != list_fields(own)] == []


def test_a_finding_whose_values_choose_its_words_is_translated():
    def say(language, code, **values):
        return BrowserWording(language).word(Finding(code, **values))

    assert say("en", "number-has-comma", digits="1,500").endswith(
        "Write 1500 for thousands, or 1.500 for a decimal."
    )
    assert say("en", "number-has-comma", digits="1,5").endswith("Write 1.5 for a decimal.")
    spanish = say("es", "size-ambiguous", size="32", choices=("a 32", "b 32"))
    assert "'a 32' o 'b 32'" in spanish and "tubo" in spanish


def test_no_message_names_a_flag_and_each_field_that_one_names_has_a_label():
    assert [one for one in PHRASES if re.search(r"--[a-z{]", one)] == []
    named = {name for one in PHRASES for name in re.findall(r"\{[@#](\w+)", one)}
    assert {"form", "most_speed"} <= named <= FIELD_LABELS.keys()


def list_errors(job, language, **order):
    updates = []
    run_job(job, Order(**order), language, updates.append)
    return [one["text"] for one in updates[-1]["findings"] if one["level"] == "error"]


@pytest.mark.parametrize("code", BUILT_IN_LANGUAGES)
def test_a_key_of_the_rules_is_named_by_its_fields_label(code):
    [said] = list_errors("rules", code, options={"rules.least_pressure": "7 bar"})
    for label in ("Least pressure", "Most still head at a tap"):
        assert load_translator(code).translate(label) in said
    assert "_" not in said


def test_an_option_and_its_value_are_named_as_the_page_shows_them():
    refused = Finding("form-impossible", form="n")
    assert BrowserWording("en").word(refused) == (
        "This formula cannot be drawn with “Form” (N chart). Use “Form” (Automatic)."
    )
    assert "«\xa0Forme\xa0» (Automatique)" in BrowserWording("fr").word(refused)


def test_a_wrong_type_in_an_uploaded_file_is_translated():
    files = {"a.toml": b"box_price = 'mucho'"}
    assert list_errors("load", "es", source="a.toml", format="rules", files=files) == [
        "'a.toml', en box_price: Contiene: el texto 'mucho'. Debe contener: un número."
    ]
