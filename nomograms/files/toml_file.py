"""A user's TOML file, checked against its schema."""

import re
import tomllib
from functools import reduce
from operator import getitem
from typing import Annotated, Any, TypeVar, get_args, get_type_hints

import msgspec
from msgspec import Meta, Struct

from nomoengine.findings import Finding, Refusal, unknown
from nomograms.files.input_file import InputFile
from nomograms.files.numbers import has_two_readings
from nomograms.files.text_file import EDITORS_ENCODINGS, decode_text

FORMAT = 2
LARGEST_TOML = 200_000
_MOST_THOUSANDS = 100
"""A count of 412.375 was worked out, and is not a city's."""
_TYPOGRAPHIC = re.compile(r"^[^\"']*[\xa0“”‘’«]")
"""What a word processor puts for a space or a quotation mark, before any true one."""
Schema = TypeVar("Schema", bound=msgspec.Struct)


def read_toml_table(file: InputFile) -> dict[str, Any]:
    text = _read_text(file)
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        found = re.search(r"at line (\d+)", str(error))
        if found and _TYPOGRAPHIC.search(text.split("\n")[int(found[1]) - 1]):
            raise Refusal("toml-typographic", file=file.name, line=found[1]) from None
        raise Refusal("toml-malformed", file=file.name, reason=str(error)) from None
    except (RecursionError, ValueError):
        raise Refusal("toml-too-deep", file=file.name) from None
    if not data:
        raise Refusal("file-empty", file=file.name)
    version = data.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise Refusal("format-too-new", file=file.name, version=version, known=FORMAT)
    return data


def apply_schema(data: Any, schema: type[Schema], file: str | None = None) -> Schema:
    """Without a `file`, the data are options."""
    try:
        return msgspec.convert(data, schema)
    except msgspec.ValidationError as error:
        problem, _, where = str(error).partition(" - at `$")
    key = where.strip("`.")
    if stray := re.fullmatch(r"Object contains unknown field `(.*)`", problem, re.DOTALL):
        raise Refusal(
            "schema-breach",
            key=key,
            problem=unknown("key", stray[1], _list_keys(schema)).finding,
            file=file,
        )
    fault = Finding("wrong-type", reason=problem)
    if bound := re.fullmatch(r"Expected `(?:float|int)` (>|>=|<=) (\S+)", problem):
        fault = Finding("number-out-of-bounds", sign=bound[1], bound=float(bound[2]))
        # Only a share has this bound, and none is in a list.
        if bound.groups() == ("<=", "1.0"):
            value = reduce(getitem, key.split("."), data)
            if value <= 100:
                fault = Finding("share-as-per-cent", value=value, share=value / 100)
    raise Refusal("schema-breach", key=key, problem=fault, file=file)


def _list_keys(kind: Any) -> list[str]:
    if isinstance(kind, type) and issubclass(kind, msgspec.Struct):
        hints = get_type_hints(kind)
        return list(
            dict.fromkeys([*hints, *(key for hint in hints.values() for key in _list_keys(hint))])
        )
    return [key for inner in get_args(kind) for key in _list_keys(inner)]


Short = Annotated[str, Meta(max_length=200)]


class Entry(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True, omit_defaults=True):
    """A table of a stored file."""


def read_count(file: InputFile, key: str) -> float:
    """A key's number of people or things. TOML makes 1.2 of 1.200, which as a count is 1200."""
    typed = tomllib.loads(_read_text(file), parse_float=str)[key]
    is_grouped = has_two_readings(typed) and float(typed) < _MOST_THOUSANDS
    return int(typed.replace(".", "")) if is_grouped else float(typed)


def _read_text(file: InputFile) -> str:
    return decode_text(file.read(LARGEST_TOML), file, EDITORS_ENCODINGS)
