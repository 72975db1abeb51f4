"""From a finding to its sentence.

Values that are findings themselves, or a page's words, are worded first.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import ceil
from string import Formatter
from typing import Any

from nomoengine.findings import Finding, shorten
from nomoengine.units.numerals import shorten_digits, write_percent, write_rounded
from nomograms.wording.charts import CHART_SENTENCES
from nomograms.wording.entry import Entry, pick_template
from nomograms.wording.files import FILE_SENTENCES
from nomograms.wording.formulas import FORMULA_SENTENCES
from nomograms.wording.lines import LINE_SENTENCES
from nomograms.wording.meanings import MEANING_SENTENCES
from nomograms.wording.pages import PAGE_SENTENCES
from nomograms.wording.pipes import PIPE_SENTENCES, ROLE_NAMES
from nomograms.wording.readings import word_setting
from nomograms.wording.rules import RULE_SENTENCES
from nomograms.wording.schemes import SCHEME_SENTENCES
from nomograms.wording.server import SERVER_SENTENCES
from nomopages.text.phrase import Phrase

_OPTION_KINDS = {
    "units": "--units value",
    "gallon": "--gallon value",
    "decimal": "--decimal value",
    "form": "--form value",
    "angles": "--angles value",
    "material": "--material",
    "schedule": "--schedule",
    "pipe unit": "--pipe-unit",
    "column role": "--pipe-column role",
}
_PLACES = {
    "file": "'{}'",
    "chart": "{}",
    "key": "{}",
    "mark": "mark '{}'",
    "range": "--range {}",
    "sizes": "--sizes",
    "worked-out range": "The range worked out for {}",
}
_MOST_CHOICES_LISTED = 40
# Lower than difflib's 0.6, since names here are short and one wrong letter is a large share.
_LEAST_LIKENESS = 0.55


def find_nearest(name: str, choices: Sequence[str]) -> list[str]:
    """The one that was probably meant, if any."""
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in reversed(choices)}
    found = get_close_matches(name[:80].lower(), by_lower, n=1, cutoff=_LEAST_LIKENESS)
    return [by_lower[one] for one in found]


def _word_unknown(kind: str, name: str, choices: Sequence[str]) -> str:
    sentence = f"Unknown {_OPTION_KINDS.get(kind, kind)} '{shorten(name)}'."
    for nearest in find_nearest(name, choices):
        sentence += f" Did you mean '{nearest}'?"
    if 0 < len(choices) <= _MOST_CHOICES_LISTED:
        sentence += f" Choose from: {', '.join(choices)}."
    return sentence


SENTENCES: dict[str, Entry] = {
    "unknown": _word_unknown,
    **FORMULA_SENTENCES,
    **MEANING_SENTENCES,
    **CHART_SENTENCES,
    **PAGE_SENTENCES,
    **FILE_SENTENCES,
    **PIPE_SENTENCES,
    **LINE_SENTENCES,
    **SCHEME_SENTENCES,
    **RULE_SENTENCES,
    **SERVER_SENTENCES,
}
# What may follow the colon in a template, besides Python's own formats.
_FORMATS: dict[str, Callable[[Any], str]] = {
    "short": lambda text: shorten(str(text)),
    "list": lambda entries: ", ".join(map(str, entries)),
    "and": " and ".join,
    "or": " or ".join,
    "either": lambda texts: " or ".join(f"'{text}'" for text in texts),
    "spaced": lambda unit: f" {unit}".rstrip(),
    "whole": lambda digits: digits.replace(",", ""),
    "decimal": lambda digits: digits.replace(",", "."),
    "sentences": " ".join,
    "clauses": "; ".join,
    "quoted": lambda texts: shorten(", ".join(f"'{text}'" for text in texts), 200),
    "percent": write_percent,
    "below": lambda value: f"{ceil(10 * value) / 10 - 0.1:.1f}",
    "number": lambda value: (
        value if isinstance(value, str) else shorten_digits(write_rounded(value, 6))
    ),
    "bytes": lambda size: f"{size / 1e6:.3g} MB" if size >= 1e6 else f"{size / 1e3:.3g} kB",
    "point": lambda pairs: ", ".join(f"{name} = {write_rounded(value)}" for name, value in pairs),
    "mm": lambda point: f"({point[0]:.0f}, {point[1]:.0f}) mm",
    "role": lambda role: ROLE_NAMES.get(role, role),
}


class _Formatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        """A number after one of our formats, as in "list80", is the most characters to show."""
        name = format_spec.rstrip("0123456789")
        if name not in _FORMATS:
            return format(value, format_spec)
        if name == format_spec:
            return _FORMATS[name](value)
        whole = str(value) if name == "short" else _FORMATS[name](value)
        return shorten(whole, int(format_spec.removeprefix(name)))


def fill_template(template: str, values: Mapping[str, Any]) -> str:
    return _Formatter().vformat(template, (), values)


class Voice:
    """How the command line and Python word a finding. The browser's pages have their own."""

    def word(self, finding: Finding) -> str:
        """A finding's sentence. A question has a line more for each reading."""
        lines = (
            f"  - {self.word(reading.meaning)}: {word_setting(reading)}"
            for reading in finding.readings
        )
        return "\n".join([self.word_without_readings(finding), *lines])

    def word_without_readings(self, finding: Finding) -> str:
        values = {name: self._word_value(value) for name, value in finding.values.items()}
        places = (self.word_place(kind, name).strip() for kind, name in finding.places)
        return ": ".join([*filter(None, places), self.word_sentence(finding.code, values)])

    def word_sentence(self, code: str, values: Mapping[str, Any]) -> str:
        entry = SENTENCES[code]
        if callable(entry):
            return entry(**values)
        return fill_template(pick_template(entry, values), values)

    def word_place(self, kind: str, name: object) -> str:
        return _PLACES.get(kind, kind + " {}").format(name)

    def word_phrase(self, phrase: Phrase) -> str:
        from nomopages.text.typesetter import Typesetter

        return Typesetter().write_plain_text(phrase)

    def _word_value(self, value: Any) -> Any:
        if isinstance(value, Finding):
            return self.word(value)
        if isinstance(value, Phrase):
            return self.word_phrase(value)
        return tuple(map(self._word_value, value)) if isinstance(value, tuple) else value


def word_finding(finding: Finding) -> str:
    return Voice().word(finding)


def word_findings(findings: Iterable[Finding], *, notes: bool = False) -> tuple[str, ...]:
    """The sentences of the warnings among them, or of the notes: in order, each once."""
    return tuple(
        dict.fromkeys(word_finding(finding) for finding in findings if finding.is_note == notes)
    )


def keep_causes(findings: list[Finding], refused: Finding) -> list[Finding]:
    """What was assumed of a formula may be why it is refused. The rest is about work not done."""
    if refused.code in ("region-too-small", "conditions-unmet"):  # Any guess may cause these.
        return findings
    return [finding for finding in findings if finding.code in MEANING_SENTENCES]
