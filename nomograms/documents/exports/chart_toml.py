"""A chart saved as a chart file, to refine by hand."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import msgspec

from nomoengine.units.amounts import is_span
from nomograms.charting.faces import write_range
from nomograms.documents.chart_page.page import ChartPage
from nomograms.settings.options import Options


def export_toml(sheeted: ChartPage, options: Options) -> bytes:
    chart = sheeted.chart
    data = {"format": 1, "title": chart.file.formulas[0][:200], **msgspec.to_builtins(chart.file)}
    data |= {"form": options.wanted_form} if options.wanted_form != "auto" else {}
    data |= {"tolerance": options.tolerance} if options.tolerance else {}
    constants = {
        name: msgspec.to_builtins(entry) for name, entry in chart.file.constant_entries.items()
    }
    for name, value in options.constants.items():
        held = data["variables"].pop(name, None) or constants[name]
        kept = {key: held[key] for key in ("name", "symbol") if key in held}
        constants[name] = {**kept, "value": value, "unit": chart.constants[name].unit.symbol}
    data |= {"constants": constants} if constants else {}
    for name, entry in data["variables"].items():
        if name in options.ranges or not is_span(entry.get("range", "")):
            look = chart.looks[name]
            entry |= {"range": write_range(look.faces[0])} | (
                {"unit": look.unit.symbol} if look.unit != look.faces[0].unit else {}
            )
            if is_span(entry.get("english", "")):
                entry["english"] = re.sub(r"^\S+\s*", "", entry["english"])
    data["answer"] = (
        chart.relation.answers if len(chart.relation.answers) > 1 else chart.relation.answers[0]
    )
    return "\n".join(_lines(data, ())).encode() + b"\n"


def _lines(table: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
    nested = {
        key: value for key, value in table.items() if isinstance(value, dict) and len(path) < 2
    }
    own = [f"{_key(key)} = {_value(value)}" for key, value in table.items() if key not in nested]
    if path and (own or not nested):
        yield f"\n[{'.'.join(map(_key, path))}]"
    yield from own
    for key, value in nested.items():
        yield from _lines(value, (*path, key))


def _key(key: str) -> str:
    return key if re.fullmatch(r"\w+", key, re.ASCII) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return (
            "{ "
            + ", ".join(f"{_key(key)} = {_value(inner)}" for key, inner in value.items())
            + " }"
        )
    if isinstance(value, list | tuple):
        items = list(map(_value, value))
        return (
            f"[{', '.join(items)}]"
            if sum(map(len, items)) < 70
            else "[\n" + "".join(f"    {item},\n" for item in items) + "]"
        )
    # JSON's strings, numbers and booleans are TOML's too, but for one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
