"""The options, such as `charts`, whose values may be either file paths or built-in names."""

from pathlib import Path

from nomograms.files.input_file import FileOption
from nomograms.pipes.selection import PIPES_OPTION

TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".txt")

CHARTS_OPTION = FileOption(
    "charts", "chart", ",", lambda name: Path(name).suffix.lower() in (".toml", *TABLE_ENDINGS)
)
LANG_OPTION = FileOption("lang", "translation", "+", lambda name: name.lower().endswith(".po"))
FONTS_OPTION = FileOption("fonts", "font")
FILE_OPTIONS = (PIPES_OPTION, LANG_OPTION, FONTS_OPTION, CHARTS_OPTION)
