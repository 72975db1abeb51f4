"""The options with which a user overrides a chart file's ranges, title and other keys."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self, TypeVar

from nomoengine.accuracy import Tolerance
from nomoengine.findings import Refusal, concerning
from nomoengine.forms.problem import AUTO
from nomoengine.units.amounts import is_amount, parse_amount
from nomoengine.units.numerals import write_plain

Entry = TypeVar("Entry")
Angles = Literal["", "deg", "rad"]
"""The unit assumed for unitless angles in sin, cos and tan, or "" if the user chose none."""
Steps = Literal["", "up-to", "from", "none"]
"""How to read a table's rows: as upper limits ("up-to"), lower limits ("from"), or points on a
curve ("none"). "" is unstated."""


@dataclass(frozen=True)
class Overrides:
    """Options that override the keys of a chart file.

    Ranges and constants stay as typed, since only their chart knows the unit of a bare number.
    """

    ranges: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str | float] = field(default_factory=dict)
    form: str = AUTO
    tolerance: Tolerance | None = None
    angles: Angles = ""
    as_written: bool = False
    answer: str = ""
    decimal: str | None = None
    """A table's decimal sign, "point" or "comma", for where the table leaves it in doubt."""
    guess: bool = False
    """Whether to take the first suggested answer to a table's ambiguity and warn, not ask."""
    extrapolate: bool = False
    """Whether a chart from a table may go beyond its measurements."""
    trust_rows: bool = False
    """Whether a table is fitted though some of its rows contradict the others."""
    steps: Steps = ""
    convert: bool = False

    def select_chart(self, key: str) -> Self:
        """Return the overrides for the booklet's chart `key`. A range named like "jet-flow.d"
        applies only to that chart, where it overrides a range named "d"."""
        split = ((name.rpartition("."), text) for name, text in self.ranges.items())
        own = {variable: text for (chart, _, variable), text in split if chart == key}
        shared = {name: text for name, text in self.ranges.items() if "." not in name}
        return replace(self, ranges=shared | own)

    def restrict(
        self, variables: Collection[str], constants: Collection[str], key: str = ""
    ) -> Self:
        """Return a copy that overrides only the named `variables` and `constants` of one chart.
        A fixed value named like "tank-size.D" is kept, as "D", if that chart is `key`."""
        ranges = {name: text for name, text in self.ranges.items() if name in variables}
        values = {name: text for name, text in self.constants.items() if name in constants}
        split = ((name.rpartition("."), text) for name, text in self.constants.items())
        values |= {name: text for (chart, _, name), text in split if key and chart == key}
        answer = self.answer if self.answer in variables else ""
        return replace(self, ranges=ranges, constants=values, answer=answer)

    def rename(self, names: Mapping[str, str]) -> Self:
        ranges, constants = rename_keys(self.ranges, names), rename_keys(self.constants, names)
        answer = names.get(self.answer, self.answer)
        return replace(self, ranges=ranges, constants=constants, answer=answer)


def rename_keys(given: Mapping[str, Entry], names: Mapping[str, str]) -> dict[str, Entry]:
    """Rename keys from printed symbols to variable names. Refuse a variable given both ways."""
    for symbol in given:
        if names.get(symbol) in given:
            raise Refusal("symbol-and-name", symbol=symbol, name=names[symbol])
    return {names.get(key, key): value for key, value in given.items()}


NO_OVERRIDES = Overrides()


@dataclass(frozen=True)
class Edits:
    """The user's changes to one chart: title, names, notes, limits, examples, units, direction."""

    title: str | None
    names: Mapping[str, str]
    notes: tuple[str, ...]
    valid: tuple[str, ...]
    examples: tuple[dict[str, str | float], ...]
    also: Mapping[str, str]
    sideways: bool


def parse_tolerance(text: str) -> Tolerance:
    """Parse a tolerance such as "1%,0.5mm". Either half may be left out, and is then zero."""
    bounds = {"%": 0.0, "mm": 0.0}
    with concerning("tolerance", field="tolerance"):
        for part in text.split(","):
            amount = parse_amount(part, "us") if is_amount(part) else None
            if not (amount and amount.unit and amount.unit.symbol in bounds and amount.value > 0):
                raise Refusal("tolerance-unreadable")
            bounds[amount.unit.symbol] = amount.value
    return Tolerance(bounds["%"] / 100, bounds["mm"])


def write_tolerance(tolerance: Tolerance) -> str:
    bounds = (100 * tolerance.share, "%"), (tolerance.mm, "mm")
    return ",".join(f"{write_plain(size)}{unit}" for size, unit in bounds if size)
