"""The keys that both kinds of design file have in place of options."""

from dataclasses import replace
from typing import Annotated, Any

from msgspec import Meta

from nomograms.files.input_file import InputFile
from nomograms.files.toml_file import Entry, Short, apply_schema
from nomograms.migration.reading import read_design_table
from nomograms.pipes.options import ListOptions
from nomograms.settings.checking import check_list_options
from nomograms.settings.file_options import LANG_OPTION
from nomograms.settings.options import LIST_KEYS

Path = Annotated[str, Meta(max_length=2000)]
REPORT_KEYS = ("units", "gallon", "flow_unit", "lang", "paper")
"""The options for the report that a design file may hold."""


class DesignFile(Entry, frozen=True, kw_only=True):
    """Each key means what the option of its name does, and that option overrides it."""

    units: Short | None = None
    gallon: Short | None = None
    flow_unit: Short | None = None
    lang: Path | None = None
    paper: Short | None = None
    pipes: Path | tuple[Path, ...] = ""
    schedule: Path | None = None
    sizes: Path | None = None
    material: Short | None = None
    replace_materials: bool = False
    pipe_columns: Annotated[tuple[Short, ...], Meta(max_length=200)] = ()
    pipe_unit: Short | None = None
    skip_bad_rows: bool = False
    trust_list: bool = False
    price_per: Short | None = None
    pe_grade: Short | None = None
    decimal: Short | None = None
    guess: bool = False


def read_report_options(file: InputFile) -> dict[str, Any]:
    """The options for the report that a design file states. A translation is found beside it."""
    options = {key: value for key, value in read_design_table(file).items() if key in REPORT_KEYS}
    apply_schema(options, DesignFile, file.name)
    if "lang" in options:
        options["lang"] = LANG_OPTION.read_all(options["lang"], file)
    return options


def merge_list_options(stored: DesignFile, given: ListOptions) -> ListOptions:
    """How the file's own `pipes` are read. An option that is given overrides the file's."""
    own = check_list_options({key: getattr(stored, key) for key in LIST_KEYS})
    return replace(own, **{key: value for key, value in vars(given).items() if value})
