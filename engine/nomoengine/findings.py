"""Errors, warnings and questions about an input, as data. The caller puts them into words."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from pathlib import PurePath
from typing import NamedTuple


class Finding:
    """One fault or doubt: a `code` for its kind, the `field` at fault, and descriptive `values`.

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
        """Return a copy with an outer location added, such as `kind` "file" and that file's `name`.

        The option at fault is set to `field` only if the finding names none yet.
        """
        located = copy(self)
        located.places = ((kind, name), *self.places) if kind else self.places
        located.field = self.field or field
        return located

    def as_note(self) -> "Finding":
        """Return a copy marked as a note, which reports a fairly safe assumption."""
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
    """One possible meaning of an ambiguous input, and the setting that selects that meaning.

    `setting` is "options.KEY" (an option), "design.KEY" (a design file's key), "formula" (its text)
    or "unit.NAME" (a variable's unit). The user must make two other kinds of change by hand:
    "file.KEY" (a list in a chart file) and "word" (a replacement for the ambiguous word).
    """

    meaning: Finding
    setting: str
    value: str | bool


class Refusal(Exception):
    """The error for unusable input. It is built from a `Finding`, or from a finding's arguments."""

    def __init__(self, code: str | Finding, /, field: str = "", **values: object) -> None:
        self.finding = code if isinstance(code, Finding) else Finding(code, field, **values)
        super().__init__(self.finding)


def ask(question: Finding, *readings: Reading) -> Refusal:
    """Build the error for an input whose likely readings give different results, listing each."""
    asked = copy(question)
    asked.readings = readings
    return Refusal(asked)


def unknown(kind: str, name: str, choices: Iterable[str], field: str = "") -> Refusal:
    """Build the error for a name that is not among `choices`."""
    return Refusal("unknown", field, kind=kind, name=name, choices=tuple(choices))


@contextmanager
def concerning(kind: str = "", name: object = "", *, field: str = "") -> Iterator[None]:
    """Add where it happened (file, section, option) to any `Refusal` raised inside the block."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(refusal.finding.locate(kind, name, field=field)) from None


def shorten(text: str, limit: int = 60) -> str:
    """Return the text, cut to `limit` characters with a final ellipsis if it is longer."""
    return text if len(text) <= limit else text[: limit - 1] + "…"


def _freeze(value: object) -> object:
    if isinstance(value, list | Mapping):
        return tuple(value)
    return str(value) if isinstance(value, PurePath) else value
