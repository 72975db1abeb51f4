"""Edition and design files, to and from a page's fields."""

from collections.abc import Mapping
from typing import Any

import msgspec
import tomli_w

from nomoengine.findings import Refusal
from nomograms.files.input_file import InputFile
from nomograms.files.toml_file import FORMAT, apply_schema
from nomograms.migration.reading import read_design_table, read_edition_table
from nomograms.network.reading.line_file import LineFile
from nomograms.network.reading.scheme_file import SchemeFile
from nomograms.server.jobs.task import Task
from nomograms.settings.options import BookletOptions

_TABLES = ("rules", "bill", "pump")


def write_toml(table: Mapping[str, Any]) -> bytes:
    try:
        return tomli_w.dumps({"format": FORMAT, **table}).encode()
    except TypeError:  # JSON has null, and TOML has not.
        raise Refusal("request-malformed") from None


def write_design(fields: Mapping[str, Any]) -> bytes:
    table: dict[str, Any] = {key: value for key, value in fields.items() if "." not in key}
    for name in _TABLES:
        own = {key[len(name) + 1 :]: fields[key] for key in fields if key.startswith(f"{name}.")}
        table |= {name: own} if own else {}
    return write_toml(table)


def load_stored_file(task: Task) -> None:
    """`format` says which kind it is. The files that it names are checked when it is used."""
    file, is_edition = InputFile(task.order.source), task.order.format == "edition"
    table = read_edition_table(file) if is_edition else read_design_table(file)
    schema: type[msgspec.Struct] = (
        BookletOptions if is_edition else LineFile if "sections" in table else SchemeFile
    )
    apply_schema(table, schema, file.name)
    table.pop("format", None)
    for name in filter(table.get, _TABLES):
        table |= {f"{name}.{key}": value for key, value in table.pop(name).items()}
    task.tell({"stored": table})
