"""What a user changes in a chart file, without editing it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self, TypeVar

from nomoengine.accuracy import Tolerance
from nomoengine.findings import Refusal, concerning
from nomoengine.forms.form import AUTO
from nomoengine.units.amounts import is_amount, parse_amount
from nomoengine.units.numerals import write_plain

Entry = TypeVar("Entry")
Angles = Literal["", "deg", "rad"]
"""The unit of bare numbers in trigonometry, if it is stated."""
Steps = Literal["", "up-to", "from", "none"]
"""Whether each row of a table is the limit of a step, if that is stated."""


@dataclass(frozen=True)
class Overrides:
    """Ranges and constants stay as typed: only their chart knows what a bare number is in."""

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
    """Whether a question about a table gets its first reading, with a warning."""
    extrapolate: bool = False
    """Whether a chart from a table may go beyond its measurements."""
    trust_rows: bool = False
    """Whether a table is fitted though some of its rows contradict the others."""
    steps: Steps = ""
    convert: bool = False

    def select_chart(self, key: str) -> Self:
        """The overrides of one chart in a booklet. "jet-flow.d" is a range for it alone."""
        own = {
            name.rpartition(".")[2]: text
            for name, text in self.ranges.items()
            if name.rpartition(".")[0] == key
        }
        shared = {name: text for name, text in self.ranges.items() if "." not in name}
        return replace(self, ranges=shared | own)

    def restrict(self, variables: Collection[str], constants: Collection[str]) -> Self:
        """Of several charts, each takes the ranges and constants that name something of its own."""
        return replace(
            self,
            ranges={name: text for name, text in self.ranges.items() if name in variables},
            constants={name: text for name, text in self.constants.items() if name in constants},
            answer=self.answer if self.answer in variables else "",
        )

    def rename(self, names: Mapping[str, str]) -> Self:
        return replace(
            self,
            ranges=rename_keys(self.ranges, names),
            constants=rename_keys(self.constants, names),
            answer=names.get(self.answer, self.answer),
        )


def rename_keys(given: Mapping[str, Entry], names: Mapping[str, str]) -> dict[str, Entry]:
    """A variable may be given by its name or by its symbol, but not by both."""
    for symbol in given:
        if names.get(symbol) in given:
            raise Refusal("symbol-and-name", symbol=symbol, name=names[symbol])
    return {names.get(key, key): value for key, value in given.items()}


NO_OVERRIDES = Overrides()


@dataclass(frozen=True)
class Edits:
    """Words and examples for one chart."""

    title: str | None
    names: Mapping[str, str]
    notes: tuple[str, ...]
    valid: tuple[str, ...]
    examples: tuple[dict[str, str | float], ...]
    also: Mapping[str, str]
    sideways: bool


def parse_tolerance(text: str) -> Tolerance:
    """From "1%,0.5mm", or either half. A bound that is not stated forgives nothing."""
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
