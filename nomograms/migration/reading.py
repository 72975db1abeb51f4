"""Reading chart, edition and design files as TOML, and upgrading any in format 1 to format 2."""

from collections.abc import Callable
from functools import partial

from nomoengine.findings import concerning
from nomoengine.units.unit import Gallon
from nomograms.files.input_file import InputFile
from nomograms.files.toml_file import FORMAT, read_count, read_toml_table
from nomograms.migration.editions import Table, upgrade_list_keys, upgrade_ranges


def read_chart_table(file: InputFile, gallon: Gallon) -> Table:
    # Editions and designs need none of the mathematics that this loads.
    from nomograms.migration.charts import upgrade_chart

    return _read_table(file, partial(upgrade_chart, gallon=gallon, name=file.name))


def read_edition_table(file: InputFile) -> Table:
    return _read_table(file, lambda table: upgrade_ranges(upgrade_list_keys(table)))


def read_design_table(file: InputFile) -> Table:
    table = _read_table(file, upgrade_list_keys)
    if isinstance(table.get("people"), float):
        table["people"] = read_count(file, "people")
    return table


def _read_table(file: InputFile, upgrade: Callable[[Table], Table]) -> Table:
    """Read a TOML file's keys, applying `upgrade` if it is in format 1 or states no format."""
    table = read_toml_table(file)
    if table.get("format", 1) != 1:
        return table
    with concerning("file", file.name):
        return upgrade(table) | {"format": FORMAT}
