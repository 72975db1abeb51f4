"""Where findings leave the program through the Python API."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from nomoengine.findings import Finding, Refusal
from nomograms.diagnostics import collect_warnings
from nomograms.exceptions import ChartWarning, InputError
from nomograms.files.writing import protecting_inputs
from nomograms.wording.sentence import word_finding, word_findings


@contextmanager
def raising_input_errors(inputs: Iterable[Path] = ()) -> Iterator[list[Finding]]:
    """Turns a refusal into an `InputError`, and gives the list that receives the warnings."""
    with collect_warnings() as findings, protecting_inputs(inputs):
        try:
            yield findings
        except Refusal as refusal:
            issue_warnings(findings, depth=5)
            raise InputError(word_finding(refusal.finding)) from None


def issue_warnings(findings: Iterable[Finding], depth: int = 3) -> None:
    """Call it from a public function, so that each points to the line that called that."""
    for sentence in word_findings(findings):
        warnings.warn(sentence, ChartWarning, stacklevel=depth)
