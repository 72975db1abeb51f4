"""What is wrong or doubtful about an input, as data. Whoever shows a finding words it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from pathlib import PurePath
from typing import NamedTuple


class Finding:
    """A `code` for its kind, the `field` that would cure it, and the `values` that describe it.

    `field` is an option's name in the Python API, or "" for the main input. `places` lead to the
    spot within it, outermost first: (("file", "line.toml"), ("section", 2)).
    """

    def __init__(self, code: str, /, field: str = "", **values: object) -> None:
        self.code, self.field = code, field
        self.values = {name: _freeze(value) for name, value in values.items()}
        self.places: tuple[tuple[str, object], ...] = ()
        self.is_note = False
        self.readings: tuple[Reading, ...] = ()

    def locate(self, kind: str = "", name: object = "", *, field: str = "") -> "Finding":
        """The same finding inside one more place. A field that it has already is kept."""
        located = copy(self)
        located.places = ((kind, name), *self.places) if kind else self.places
        located.field = self.field or field
        return located

    def as_note(self) -> "Finding":
        """The same finding as a note: it tells what was assumed, where little doubt remains."""
        noted = copy(self)
        noted.is_note = True
        return noted

    @property
    def _identity(self) -> tuple[object, ...]:
        values = tuple(self.values.items())
        return self.code, self.field, values, self.places, self.is_note, self.readings

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Finding) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        return f"Finding{self._identity}"


class Reading(NamedTuple):
    """One way to take a doubtful input, and the setting that chooses it.

    `setting` is "options.KEY" for an option, "design.KEY" for a key of a design file, "formula"
    for the formula's text, or "unit.NAME" for the unit of one of its names. Two can only be typed:
    "file.KEY" is a list in a chart file, and "word" is what to write for the doubtful word.
    """

    meaning: Finding
    setting: str
    value: str | bool


class Refusal(Exception):
    """Input that cannot be used. It takes a finding, or the arguments of one."""

    def __init__(self, code: str | Finding, /, field: str = "", **values: object) -> None:
        self.finding = code if isinstance(code, Finding) else Finding(code, field, **values)
        super().__init__(self.finding)


def ask(question: Finding, *readings: Reading) -> Refusal:
    """The refusal of an input whose likely readings give different results. It shows each."""
    asked = copy(question)
    asked.readings = readings
    return Refusal(asked)


def unknown(kind: str, name: str, choices: Iterable[str], field: str = "") -> Refusal:
    """The refusal of a name that is not among `choices`."""
    return Refusal("unknown", field, kind=kind, name=name, choices=tuple(choices))


@contextmanager
def concerning(kind: str = "", name: object = "", *, field: str = "") -> Iterator[None]:
    """Give any refusal from inside this place, and this field unless it names its own."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(refusal.finding.locate(kind, name, field=field)) from None


def shorten(text: str, limit: int = 60) -> str:
    """`text`, cut to a length that can be quoted."""
    return text if len(text) <= limit else text[: limit - 1] + "…"


def _freeze(value: object) -> object:
    if isinstance(value, list | Mapping):
        return tuple(value)
    return str(value) if isinstance(value, PurePath) else value
