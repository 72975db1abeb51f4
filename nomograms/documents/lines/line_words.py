"""A line's faults and its kind of pump, in a page's words and the edition's units."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from nomoengine.findings import Finding
from nomoengine.units.numerals import write_rounded
from nomograms.network.line_checks import check_line
from nomograms.network.sized_line import PumpKind, SizedLine
from nomograms.settings.edition import Edition
from nomopages.text.phrase import Number, Phrase, Words, _

_FAULTS = {
    "carries-too-little": _("The line carries only {flow}. It needs a larger pipe or more fall."),
    "suction-too-high": _(
        "The suction lift is too high: {lift}, where a suction pump "
        "lifts {limit} at most. Lower the pump, or choose another kind."
    ),
    "needs-no-pump": _("The water reaches the outlet by gravity, and needs no pump."),
    "source-too-small": _("The source gives less than the need."),
    "negative-pressure": _(
        "Negative pressure at the end of section {number}: "
        "the pipe is {head} above the hydraulic gradient."
    ),
    "too-much-pressure": _(
        "Too much pressure in section {number}: {head}, in pipe that holds {limit}. "
        "Use stronger pipe, or a break-pressure box on a gravity line."
    ),
    "pipe-too-weak": _(
        "Too much pressure in section {number}: {head}, in pipe that holds {limit}. "
        "Use stronger pipe."
    ),
    "too-deep-for-box": _(
        "Too much pressure in section {number}: {head}, in pipe that holds {limit}. "
        "Use stronger pipe: a break-pressure box would starve the higher ground beyond it."
    ),
    "pump-overdraws": _(
        "The pump draws {times} times what the source gives. "
        "Pump more slowly for more hours, or from a tank that the source fills."
    ),
    "surge-past-class": _(
        "If the pump trips, the surge may take section {number} to {head}, in pipe that holds "
        "{limit}. Use stronger or wider pipe, or protect it against surge."
    ),
    "no-size-works": _(
        "No size in the list works in section {number}. Its figures are only a guide."
    ),
    "ground-too-high": _(
        "Section {number} ends above the water that feeds it. No pipe will carry water over it."
    ),
    "hours-too-few": _(
        "The source gives enough in a day, but not in so few hours. Let the water run for "
        "longer, or store it at the source."
    ),
    "class-overruled": _(
        "Section {number} is given a class of {head}, but its pipe is listed for {limit}."
    ),
    "class-unchecked": _(
        "Pressure of up to {head} in section {number} is not checked, "
        "because the pipe has no class. Ask the supplier for it."
    ),
    "yield-unchecked": _("The source's yield, which is not given."),
    "surge-unchecked": _("Surge in section {number}, whose class or wall is not known."),
    "valve-surge-unchecked": _("Surge when a valve is shut quickly."),
    "air-unchecked": _("Air locks, and any high or low point inside a section."),
    "warmth-unchecked": _("Warm water, which weakens plastic pipe."),
    "laminar": _(
        "The flow in section {number} is laminar or "
        "nearly so, and the friction chart does not hold."
    ),
    "too-fast": _("The water in section {number} is faster than {speed}, and may hammer."),
}
_GRAVEST_GAP = "class-unchecked"
NOT_CHECKED = _("Not checked")
PUMP_NAMES: dict[PumpKind | None, Words] = {
    None: "",
    "flooded": _("Pump at or below the water"),
    "suction": _("Suction pump"),
    "jet": _("Jet pump"),
    "submerged": _("Pump down the well"),
}


def word_warnings(sized: SizedLine, edition: Edition, *, faults_only: bool = False) -> list[Words]:
    """The faults, and a pressure that was not checked, since that may burst a pipe too."""
    checks = check_line(sized).values()
    findings = [fault for check in checks for fault in check.faults]
    findings += [
        gap
        for check in checks
        for gap in check.gaps
        if gap.code == _GRAVEST_GAP and not faults_only
    ]
    return [_word(finding, edition) for finding in findings]


def word_unchecked(sized: SizedLine, edition: Edition) -> list[Words]:
    """All else that was not checked."""
    gaps = (gap for check in check_line(sized).values() for gap in check.gaps)
    return [
        _word(gap, edition)
        for gap in dict.fromkeys(gaps)
        if gap.code not in (_GRAVEST_GAP, "no-size-works")
    ]


def _word(finding: Finding, edition: Edition) -> Words:
    values = tuple(_show_value(*pair, edition) for pair in finding.values.items())
    return Phrase(_FAULTS[finding.code].text, values)


def _show_value(name: str, value: Any, edition: Edition) -> tuple[str, Words]:
    """A placeholder and its words. A value that is not named here is a head."""
    if name == "section":
        return "number", write_sections(value if isinstance(value, tuple) else (value,))
    if name == "times":
        return name, Number(write_rounded(value, 2 if value > 1.1 else 4))
    if name == "flow":
        return name, edition.word_amount(value * 60_000, "L/min", "gal/min")
    if name == "speed":
        return name, edition.word_amount(value, "m/s", "ft/s", 2)
    return name, edition.word_amount(value, "m", "ft")


def write_sections(numbers: Sequence[int]) -> str:
    """As in "1; 3–7". A comma would be a decimal sign in some languages."""
    runs = (list(run) for _gap, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return "; ".join(
        f"{run[0][1]}–{run[-1][1]}" if len(run) > 1 else str(run[0][1]) for run in runs
    )
