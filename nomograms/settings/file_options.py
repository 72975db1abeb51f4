"""The options that may name files, and how each tells a file from something built in."""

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
