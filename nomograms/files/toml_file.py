"""A user's TOML file, checked against its schema."""

import re
import tomllib
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_type_hints

import msgspec
from msgspec import Meta, Struct

from nomoengine.errors import InputError, shorten, unknown
from nomograms.files.text_file import read_text

FORMAT = 1
LARGEST_TOML = 200_000
Schema = TypeVar("Schema", bound=msgspec.Struct)


def read_toml(path: str | Path, schema: type[Schema]) -> Schema:
    text = read_text(path, LARGEST_TOML)
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"'{path}' is not valid TOML: {error}. Correct that line.") from None
    except (RecursionError, ValueError):
        raise InputError(f"'{path}' is nested too deeply, or has too long a number.") from None
    if not data:
        raise InputError(f"'{path}' is empty. Save its contents again.")
    version = data.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"'{path}' is in format {version}, and this release reads up to {FORMAT}. "
            "Upgrade nomograms."
        )
    return apply_schema(data, schema, f"'{path}'")


def apply_schema(data: object, schema: type[Schema], subject: str) -> Schema:
    try:
        return msgspec.convert(data, schema)
    except msgspec.ValidationError as error:
        problem, _, where = str(error).partition(" - at `$")
    where = f", at {where.strip('`.')}" if where else ""
    if stray := re.fullmatch(r"Object contains unknown field `(.*)`", problem, re.DOTALL):
        raise InputError(f"{subject}{where}: {unknown('key', stray[1], _list_keys(schema))}")
    problem = problem.replace("Object missing required field", "add the missing key")
    problem = problem.replace("`object`", "a table").replace("`str`", "text in quotes")
    raise InputError(f"{subject}{where}: {shorten(problem, 200)}.")


def _list_keys(kind: Any) -> list[str]:
    if isinstance(kind, type) and issubclass(kind, msgspec.Struct):
        hints = get_type_hints(kind)
        return list(
            dict.fromkeys([*hints, *(key for one in hints.values() for key in _list_keys(one))])
        )
    return [key for inner in get_args(kind) for key in _list_keys(inner)]


Short = Annotated[str, Meta(max_length=200)]


class Entry(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True, omit_defaults=True):
    pass
