"""Rules as they are stored: in a rules file, or a `[rules]` table. docs/rules.md has each key."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from nomoengine.findings import concerning
from nomoengine.units.unit import Gallon
from nomograms.files.input_file import FileOption, InputFile
from nomograms.files.toml_file import Entry, Short, apply_schema, read_toml_table
from nomograms.settings.amounts import AmountReader
from nomograms.settings.rules import Rules

Price = Annotated[float, Meta(ge=0, le=1e12)]
RULES_OPTION = FileOption("rules", "rules")
_HEADS = ("least_pressure", "tap_pressure", "pumped_pressure", "most_tap_head")
_AMOUNTS = {
    "tap_flow": ("L/s", 0.001, 100, 0.001),
    "least_speed": ("m/s", 0, 100, 1),
    "most_speed": ("m/s", 0.01, 1000, 1),
    "most_gradient": ("m/km", 0.01, 1000, 0.001),
    "tank_depth": ("m", 0, 30, 1),
    "shortest_run": ("m", 0, 10_000, 1),
}
"""The unit that each is bounded in, its bounds, and that unit in SI."""


class RulesEntry(Entry, frozen=True):
    """A key that is None is not stated."""

    use: Short | None = None
    growth: Annotated[float, Meta(gt=0, le=1e7)] | None = None
    least_pressure: Short | None = None
    tap_pressure: Short | None = None
    pumped_pressure: Short | None = None
    most_tap_head: Short | None = None
    class_margin: Annotated[float, Meta(ge=0, le=1)] | None = None
    tank_depth: Short | None = None
    tap_flow: Short | None = None
    taps_open: Annotated[float, Meta(gt=0, le=1)] | None = None
    people_per_tap: Annotated[float, Meta(ge=1, le=1e7)] | None = None
    least_speed: Short | None = None
    most_speed: Short | None = None
    most_gradient: Short | None = None
    shortest_run: Short | None = None
    hazen_williams: Annotated[float, Meta(ge=20, le=170)] | None = None
    split: bool | None = None
    box_price: Price | None = None
    organisation: Short | None = None


class _RulesFile(RulesEntry, frozen=True):
    format: Literal[2] = 2


def read_rules(
    stored: str | RulesEntry | None, home: InputFile, given: Rules, gallon: Gallon
) -> Rules:
    """The defaults, then the rules that the file `home` names or holds, then those `given`."""
    if isinstance(stored, RulesEntry):
        own = apply_rules(Rules(), stored, gallon)
    else:
        own = _load_file(RULES_OPTION.read_file(stored, home), gallon) if stored else Rules()
    return _state(own, {key: getattr(given, key) for key in given.stated})


def read_rules_option(given: object, gallon: Gallon) -> Rules:
    """The rules of `--rules`: a file's name or bytes, or its keys in a dict."""
    if given is None or given == "":
        return Rules()
    with concerning(field="rules"):
        if isinstance(given, Mapping):
            return apply_rules(Rules(), apply_schema(dict(given), _RulesFile), gallon)
        return _load_file(RULES_OPTION.read_file(given), gallon)


def _load_file(file: InputFile, gallon: Gallon) -> Rules:
    entry = apply_schema(read_toml_table(file), _RulesFile, file.name)
    with concerning("file", file.name):
        return apply_rules(Rules(), entry, gallon)


def apply_rules(rules: Rules, entry: RulesEntry, gallon: Gallon) -> Rules:
    """`rules`, with each figure that `entry` states in place of their own."""
    reader = AmountReader(gallon)
    stated: dict[str, Any] = {
        key: _read_figure(key, value, reader)
        for key, value in msgspec.structs.asdict(entry).items()
        if value is not None and value != "" and key != "format"
    }
    return _state(rules, stated)


def _state(rules: Rules, stated: dict[str, Any]) -> Rules:
    keys = rules.stated.union(stated)
    if "least_pressure" in stated and "pumped_pressure" not in keys:
        stated["pumped_pressure"] = stated["least_pressure"]
    return replace(rules, **stated, stated=keys)


def _read_figure(key: str, value: Any, reader: AmountReader) -> Any:
    if key == "use":
        return reader.read_use(value)
    if key in _HEADS:
        return reader.read_head(key, value)
    if key in _AMOUNTS:
        unit, low, high, factor = _AMOUNTS[key]
        return reader.read_amount(key, value, unit, low, high) * factor
    return value
