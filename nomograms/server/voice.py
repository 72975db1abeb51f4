"""Findings in a page's own words and language, each with the fields that it may stand beside."""

import re
from collections.abc import Mapping
from typing import Any

from nomoengine.findings import Finding, Reading
from nomograms.server.order import DESIGN_FILE
from nomograms.server.sentences import (
    FIELDS,
    OPTION_LABELS,
    OWN_SENTENCES,
    PLACES,
    ROLES,
    add_derived,
    name_fields,
    word_kind,
)
from nomograms.server.speech import load_speech
from nomograms.sources.library import BUILT_IN_CHARTS, load_built_in_chart
from nomograms.wording.entry import pick_template
from nomograms.wording.sentence import SENTENCES, Voice, fill_template, find_nearest
from nomopages.text.phrase import Phrase
from nomopages.text.shaping import has_right_to_left, mark_islands
from nomopages.text.typesetter import Typesetter


class PageVoice(Voice):
    def __init__(self, language: str) -> None:
        self.speech = load_speech(language)

    def describe(self, finding: Finding, level: str) -> dict[str, Any]:
        """A finding as the page shows it. Each reading of a question is a button there."""
        readings = [
            {"text": self._isolate(self.word(meaning)), "setting": setting, "value": value}
            for meaning, setting, value in _list_readings(finding)
        ]
        text = self._isolate(self.word(finding))
        said = {"level": level, "text": text, "fields": _list_fields(finding), "readings": readings}
        return said | {"variable": _find_variable(finding)} if readings else said

    def word(self, finding: Finding) -> str:
        """A finding's sentence alone, since a page has buttons in place of what to type."""
        return self.word_without_readings(finding)

    def _isolate(self, text: str) -> str:
        """Keep formulas and numbers in their own order among right-to-left words."""
        return mark_islands(text) if has_right_to_left(text) and self.speech.language.rtl else text

    def word_sentence(self, code: str, values: Mapping[str, Any]) -> str:
        """A sentence that the command line builds in code, and that has none here, is English."""
        translate, values = self.speech.translate, add_derived(code, values)
        if "role" in values:
            values["role"] = translate(ROLES.get(values["role"], values["role"]))
        if "chart" in values:
            values["chart"] = self._name_chart(values["chart"])
        if code == "options-unsaved":
            values["fields"] = [self._name_option(*option) for option in values["options"]]
        if code == "unknown":
            values["nearest"] = find_nearest(values["name"], values["choices"])
            values["kind"] = translate(word_kind(values["kind"]))
        entry = SENTENCES[code]
        if code in OWN_SENTENCES:
            templates = OWN_SENTENCES[code](values)
        elif callable(entry):
            return name_fields(entry(**values))
        else:
            templates = [name_fields(pick_template(entry, values))]
        own = (translate(one) for one in templates if one)
        if self.speech.messages:
            own = (_drop_english_formats(one) for one in own)
        return " ".join(fill_template(one, values) for one in own)

    def _name_option(self, key: str, value: object) -> str:
        label = self.speech.translate(OPTION_LABELS.get(key, key))
        return label if value is True else f"{label} ({value})"

    def _name_chart(self, key: object) -> object:
        """A page shows a built-in chart's title, and never its key."""
        if key not in BUILT_IN_CHARTS:
            return key
        return f"“{self.word_phrase(Phrase(load_built_in_chart(str(key)).file.title))}”"

    def word_place(self, kind: str, name: object) -> str:
        if (kind, name) in (("file", DESIGN_FILE), ("chart", "chart")):
            return ""
        if kind == "chart":
            return str(self._name_chart(name))
        if kind in PLACES:
            return self.speech.translate(PLACES[kind]).format(name=name)
        return super().word_place(kind, name)

    def word_phrase(self, phrase: Phrase) -> str:
        return Typesetter((self.speech.language,)).translate_first(phrase)


def _drop_english_formats(template: str) -> str:
    """These write English words and signs."""
    listed = re.sub(r":(?:and|or)\}", ":list}", template)
    return listed.replace(":either}", ":quoted}").replace(":,}", "}")


def _list_readings(finding: Finding) -> list[Reading]:
    """A finding's own readings, or else those of a question that it quotes."""
    quoted = (value for value in finding.values.values() if isinstance(value, Finding))
    return list(finding.readings) or [one for inner in quoted for one in _list_readings(inner)]


def _find_variable(question: Finding) -> object:
    """The name of the variable that a question is about, if it is about one."""
    asked = question.values.get("asked", question)
    return asked.values.get("name") if isinstance(asked, Finding) else None


def _list_fields(finding: Finding) -> list[str]:
    """The most exact comes first. The page takes the first that it has."""
    values = finding.values
    inner = values.get("problem")
    fields = _list_fields(inner) if isinstance(inner, Finding) else []
    fields += [FIELDS[finding.code]] if finding.code in FIELDS else []
    for kind, name in reversed(finding.places):
        fields += [f"variable:{name}"] * (kind in ("range", "variable", "constant"))
        fields += [str(name)] * (kind == "key")
    if finding.field in ("ranges", "") and isinstance(name := values.get("name"), str):
        fields.append(f"variable:{name}")
    fields += [str(values["key"]).rpartition(".")[2]] if values.get("key") else []
    files = [name for kind, name in finding.places if kind == "file"] + [values.get("file")]
    return [*fields, finding.field, *(f"file:{name}" for name in files if name)]
