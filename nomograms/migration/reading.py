"""Reading chart, edition and design files. Nothing past this package knows of format 1."""

from collections.abc import Callable
from typing import Any, TypeAlias

from nomoengine.findings import concerning
from nomograms.files.input_file import InputFile
from nomograms.files.toml_file import FORMAT, read_count, read_toml_table
from nomograms.migration.lists import upgrade_list_keys

Table: TypeAlias = dict[str, Any]


def read_chart_table(file: InputFile) -> Table:
    return _read_table(file, dict)


def read_edition_table(file: InputFile) -> Table:
    return _read_table(file, upgrade_list_keys)


def read_design_table(file: InputFile) -> Table:
    table = _read_table(file, upgrade_list_keys)
    if isinstance(table.get("people"), float):
        table["people"] = read_count(file, "people")
    return table


def _read_table(file: InputFile, upgrade: Callable[[Table], Table]) -> Table:
    """A file's keys in the current format. One that states no format is in format 1."""
    table = read_toml_table(file)
    if table.get("format", 1) != 1:
        return table
    with concerning("file", file.name):
        return upgrade(table) | {"format": FORMAT}
