"""Where findings leave the program through the Python API."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from nomoengine.findings import Finding, Refusal
from nomograms.diagnostics import collect_warnings
from nomograms.exceptions import ChartWarning, InputError
from nomograms.files.writing import protecting_inputs
from nomograms.settings.options import SURVEY_KEYS, BookletOptions, ChartOptions, WorksheetOptions
from nomograms.wording.readings import name_flag
from nomograms.wording.sentence import word_finding, word_findings

_KEYWORDS = {
    "workers",
    *SURVEY_KEYS,
    *ChartOptions.__struct_fields__,
    *BookletOptions.__struct_fields__,
    *WorksheetOptions.__struct_fields__,
}
_KEYWORDS_BY_FLAG = {name_flag(keyword): keyword for keyword in _KEYWORDS}


@contextmanager
def raising_input_errors(inputs: Iterable[Path] = ()) -> Iterator[list[Finding]]:
    """Turns a refusal into an `InputError`, and gives the list that receives the warnings."""
    with collect_warnings() as findings, protecting_inputs(inputs):
        try:
            yield findings
        except Refusal as refusal:
            issue_warnings(findings, depth=5)
            raise InputError(_name_keywords(word_finding(refusal.finding))) from None


def issue_warnings(findings: Iterable[Finding], depth: int = 3) -> None:
    """Call it from a public function, so that each points to the line that called that."""
    for sentence in word_findings(findings):
        warnings.warn(_name_keywords(sentence), ChartWarning, stacklevel=depth)


def _name_keywords(sentence: str) -> str:
    """Sentences name the command line's flags. A caller in Python needs their keywords."""
    flags = dict.fromkeys(re.findall(r"(?<![\w-])--[a-z-]+", sentence))
    pairs = [f"{flag} is {_KEYWORDS_BY_FLAG[flag]}=" for flag in flags if flag in _KEYWORDS_BY_FLAG]
    return f"{sentence} (In Python, {', '.join(pairs)}.)" if pairs else sentence
