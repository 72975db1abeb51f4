"""A user's TOML file, checked against its schema."""

import re
import tomllib
from pathlib import Path
from typing import Any, TypeVar, get_args, get_type_hints

import msgspec

from nomoengine.errors import InputError, shortened, unknown
from nomograms.tables.text_file import read_text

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
    return converted(data, schema, f"'{path}'")


def converted(data: object, schema: type[Schema], subject: str) -> Schema:
    try:
        return msgspec.convert(data, schema)
    except msgspec.ValidationError as error:
        problem, _, where = str(error).partition(" - at `$")
    where = f", at {where.strip('`.')}" if where else ""
    if stray := re.fullmatch(r"Object contains unknown field `(.*)`", problem, re.DOTALL):
        raise InputError(f"{subject}{where}: {unknown('key', stray[1], _keys(schema))}")
    problem = problem.replace("Object missing required field", "add the missing key")
    problem = problem.replace("`object`", "a table").replace("`str`", "text in quotes")
    raise InputError(f"{subject}{where}: {shortened(problem, 200)}.")


def _keys(kind: Any) -> list[str]:
    if isinstance(kind, type) and issubclass(kind, msgspec.Struct):
        hints = get_type_hints(kind)
        return list(dict.fromkeys([*hints, *(key for one in hints.values() for key in _keys(one))]))
    return [key for inner in get_args(kind) for key in _keys(inner)]
