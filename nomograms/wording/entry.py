"""The types that make up the table of messages: templates, and ways to choose among them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Values: TypeAlias = Mapping[str, Any]
Interface: TypeAlias = Literal["command line", "python", "browser"]


@dataclass(frozen=True)
class Choice:
    """A message with several variants, of which `pick` chooses one from a finding's values."""

    pick: Callable[[Values], object]
    entries: Mapping[object, "Entry"]


@dataclass(frozen=True)
class ByInterface:
    """A message with variants for the command line, Python or the browser, where advice differs."""

    usual: "Entry"
    python: "Entry | None" = None
    browser: "Entry | None" = None

    def choose(self, interface: Interface) -> "Entry":
        own = {"python": self.python, "browser": self.browser}.get(interface)
        return self.usual if own is None else own


class Derived:
    """A message whose templates also use extra values, computed from the finding's values."""

    def __init__(self, entry: "Entry", **formulas: Callable[[Values], object]) -> None:
        self.entry, self.formulas = entry, formulas


Entry: TypeAlias = str | tuple["Entry", ...] | Choice | ByInterface | Derived
"""A message's definition: a template string, a tuple of sentences, or a choice among variants."""


def when(test: str | Callable[[Values], object], then: Entry, otherwise: Entry = ()) -> Choice:
    """Make a message that is `then` if `test` holds for a finding's values, and else
    `otherwise`. `test` is a function of the values, or the name of one that must be truthy."""
    return Choice(
        lambda values: bool(values[test] if isinstance(test, str) else test(values)),
        {True: then, False: otherwise},
    )


def pick_templates(
    entry: Entry, values: Values, interface: Interface
) -> Iterator[tuple[str, Values]]:
    """Resolve a message's variants, and yield each template with the values that fill it."""
    if isinstance(entry, str):
        yield entry, values
    elif isinstance(entry, Choice):
        yield from pick_templates(entry.entries[entry.pick(values)], values, interface)
    elif isinstance(entry, ByInterface):
        yield from pick_templates(entry.choose(interface), values, interface)
    elif isinstance(entry, Derived):
        derived = {name: formula(values) for name, formula in entry.formulas.items()}
        yield from pick_templates(entry.entry, {**values, **derived}, interface)
    else:
        for part in entry:
            yield from pick_templates(part, values, interface)


def list_templates(entry: Entry, interface: Interface) -> list[str]:
    """List every template that an entry can resolve to in one interface."""
    if isinstance(entry, str):
        return [entry]
    if isinstance(entry, ByInterface):
        return list_templates(entry.choose(interface), interface)
    if isinstance(entry, Derived):
        return list_templates(entry.entry, interface)
    parts = entry.entries.values() if isinstance(entry, Choice) else entry
    return [template for part in parts for template in list_templates(part, interface)]
