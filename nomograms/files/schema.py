"""Explaining why data fails a msgspec schema: which key, what it holds and what it should hold."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any

from msgspec import inspect as kinds

from nomoengine.findings import Finding, unknown

Breach = tuple[str, Finding]
"""The path of a key, such as "variables.Q.range", and what is wrong there."""

_KIND_NAMES: dict[type, str] = {
    kinds.StrType: "text",
    kinds.FloatType: "number",
    kinds.IntType: "whole number",
    kinds.BoolType: "truth",
    **dict.fromkeys((kinds.ListType, kinds.TupleType, kinds.VarTupleType), "list"),
    **dict.fromkeys((kinds.DictType, kinds.StructType), "table"),
}


def find_breach(data: object, schema: type) -> Breach:
    """Find the first thing in `data` that breaks a schema, once msgspec has rejected it.

    msgspec's own message speaks of JSON's types, and leaves the keys of tables out of its path.
    """
    return next(_check(data, kinds.type_info(schema), ""), ("", Finding("value-unusable")))


def _check(value: Any, kind: Any, path: str) -> Iterator[Breach]:
    allowed = kind.types if isinstance(kind, kinds.UnionType) else (kind,)
    kind = next((one for one in allowed if _is_of_kind(value, one)), None)
    if kind is None:
        wanted = dict.fromkeys(name for one in allowed for name in _describe_kind(one, path))
        yield path, Finding("wrong-type", held=_describe_value(value), wanted=list(wanted))
    elif isinstance(kind, kinds.StructType):
        yield from _check_struct(value, kind, path)
    elif isinstance(kind, kinds.DictType):
        for key, inner in value.items():
            yield from _check(key, kind.key_type, path)
            yield from _check(inner, kind.value_type, f"{path}.{key}")
    elif _KIND_NAMES.get(type(kind)) == "list":
        yield from _check_list(list(value), kind, path)
    elif isinstance(kind, kinds.FloatType | kinds.IntType):
        yield from ((path, fault) for fault in _check_bounds(value, kind))
    elif isinstance(kind, kinds.StrType):
        if len(value) > (kind.max_length or len(value)):
            yield path, Finding("text-too-long", count=len(value), most=kind.max_length)
        if len(value) < (kind.min_length or 0):
            yield path, Finding("value-unusable")


def _is_of_kind(value: object, kind: Any) -> bool:
    if isinstance(kind, kinds.LiteralType):
        return any(type(value) is type(one) and value == one for one in kind.values)
    if isinstance(kind, kinds.IntType):
        return isinstance(value, int) and not isinstance(value, bool)
    if isinstance(kind, kinds.StructType) and isinstance(value, kind.cls):
        return True
    if isinstance(kind, kinds.NoneType):
        return value is None
    return isinstance(kind, kinds.AnyType) or _KIND_NAMES.get(type(kind)) == _name_kind(value)


def _check_struct(table: object, kind: kinds.StructType, path: str) -> Iterator[Breach]:
    if not isinstance(table, Mapping):  # A default that was checked before.
        return
    fields = {field.encode_name: field for field in kind.fields}
    for key, value in table.items():
        if key in fields:
            yield from _check(value, fields[key].type, f"{path}.{key}" if path else key)
        elif kind.forbid_unknown_fields:
            yield path, unknown("key", str(key), fields).finding
    for key, field in fields.items():
        if field.required and key not in table:
            yield path, Finding("key-missing", key=key)


def _check_list(items: Sequence[object], kind: Any, path: str) -> Iterator[Breach]:
    count = len(items)
    if isinstance(kind, kinds.TupleType):
        item_kinds = kind.item_types
        if count != len(item_kinds):
            yield path, Finding("list-length", count=count, sign="==", bound=len(item_kinds))
    else:
        item_kinds = (kind.item_type,) * count
        if count < (kind.min_length or 0):
            yield path, Finding("list-length", count=count, sign=">=", bound=kind.min_length)
        if count > (kind.max_length or count):
            yield path, Finding("list-length", count=count, sign="<=", bound=kind.max_length)
    for number, (item, item_kind) in enumerate(zip(items, item_kinds, strict=False), 1):
        yield from _check(item, item_kind, f"{path}[#{number}]")


def _check_bounds(number: float, kind: kinds.FloatType | kinds.IntType) -> Iterator[Finding]:
    # Each test is negated, so that nan fails it.
    if kind.gt is not None and not number > kind.gt:
        yield Finding("number-out-of-bounds", sign=">", bound=kind.gt)
    if kind.ge is not None and not number >= kind.ge:
        yield Finding("number-out-of-bounds", sign=">=", bound=kind.ge)
    if kind.le == 1 and 1 < number <= 100:  # Only a fraction has this bound.
        yield Finding("share-as-per-cent", value=number, share=number / 100)
    if kind.le is not None and not number <= kind.le:
        yield Finding("number-out-of-bounds", sign="<=", bound=kind.le)


def _describe_kind(kind: Any, path: str) -> list[Finding]:
    if isinstance(getattr(kind, "item_type", None), kinds.StructType):
        return [Finding("value-wanted", kind="tables", choice=re.sub(r"\[#\d+\]", "", path))]
    if isinstance(kind, kinds.LiteralType):
        return [Finding("value-wanted", kind="choice", choice=one) for one in kind.values]
    name = _KIND_NAMES.get(type(kind))
    return [Finding("value-wanted", kind=name, choice="")] if name else []


def _describe_value(value: object) -> Finding:
    """Describe a value of the wrong type, for a message: "the text 'ten'", "a list"."""
    kind = _name_kind(value)
    shown = value if kind in ("text", "number", "truth") else type(value).__name__
    return Finding("value-held", kind=kind, value=shown)


def _name_kind(value: object) -> str:
    match value:
        case None:
            return "nothing"
        case bool():
            return "truth"
        case str():
            return "text"
        case int() | float() if type(value) in (int, float):  # msgspec rejects numpy's float64.
            return "number"
        case list() | tuple() | Set():
            return "list"
        case Mapping():
            return "table"
        case datetime.date() | datetime.time():
            return "date"
    return "other"
