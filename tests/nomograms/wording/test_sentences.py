"""Every finding in the code has a sentence that its values fill, however rarely it is met."""

import ast
import re
from inspect import signature
from string import Formatter

import pytest

from nomoengine.findings import Refusal
from nomograms.documents.finding_words import FINDINGS
from nomograms.settings.checking import check_settings
from nomograms.wording.entry import list_templates
from nomograms.wording.sentence import SENTENCES, word_finding
from source_code import TREES

CHECKING = ("nomograms", "network", "checking")
"""Its findings are printed on the page, so they are worded and translated with it."""


def list_findings():
    for module, tree in TREES.items():
        for node in ast.walk(tree):
            if (
                isinstance(node, ast.Call)
                and getattr(node.func, "id", "") in ("Finding", "Refusal", "warn", "note")
                and isinstance(node.args[0], ast.Constant)
            ):
                yield module, node.args[0].value, {key.arg for key in node.keywords} - {"field"}


def test_each_finding_gives_the_values_that_its_sentence_needs():
    for module, code, values in list_findings():
        if module[:3] == CHECKING:
            continue
        entry = SENTENCES[code]
        if callable(entry):
            signature(entry).bind(**dict.fromkeys(values))
        for template in list_templates(entry):
            fields = (name for _, name, _, _ in Formatter().parse(template) if name)
            assert {re.match(r"\w+", name)[0] for name in fields} <= values, code


def test_each_finding_about_a_design_has_its_printed_words():
    found = {code: values for module, code, values in list_findings() if module[:3] == CHECKING}
    assert found == {
        code: set(re.findall(r"{(\w+)}", phrase.text)) for code, phrase in FINDINGS.items()
    }


def test_no_sentence_is_left_over():
    assert set(SENTENCES) == {code for module, code, _ in list_findings() if module[:3] != CHECKING}


def test_a_refusal_is_data_until_it_is_worded():
    with pytest.raises(Refusal) as caught:
        check_settings({"form": "paralel"})
    finding = caught.value.finding
    assert (finding.code, finding.field, finding.values["name"]) == ("unknown", "form", "paralel")
    assert "Did you mean 'parallel'?" in word_finding(finding)
