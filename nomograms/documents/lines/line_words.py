"""A line's faults and its kind of pump, in a page's words and the edition's units."""

from typing import Any

from nomograms.network.line_faults import find_line_faults
from nomograms.network.sized_line import PumpKind, SizedLine
from nomograms.settings.edition import Edition
from nomopages.text.phrase import Phrase, Words, _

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
    "laminar": _(
        "The flow in section {number} is laminar or "
        "nearly so, and the friction chart does not hold."
    ),
    "too-fast": _("The water in section {number} is faster than {speed}, and may hammer."),
}
PUMP_NAMES: dict[PumpKind | None, Words] = {
    None: "",
    "flooded": _("Pump at or below the water"),
    "suction": _("Suction pump"),
    "jet": _("Jet pump"),
    "submerged": _("Pump down the well"),
}


def word_line_faults(sized: SizedLine, edition: Edition) -> list[Words]:
    return [
        Phrase(
            _FAULTS[fault.code].text,
            tuple(_show_value(*pair, edition) for pair in fault.values.items()),
        )
        for fault in find_line_faults(sized)
    ]


def _show_value(name: str, value: Any, edition: Edition) -> tuple[str, Words]:
    """A placeholder and its words. A value that is not named here is a head."""
    if name == "section":
        return "number", str(value)
    if name == "flow":
        return name, edition.word_amount(value * 60_000, "L/min", "gal/min")
    if name == "speed":
        return name, edition.word_amount(value, "m/s", "ft/s", 2)
    return name, edition.word_amount(value, "m", "ft")
