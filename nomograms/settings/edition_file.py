"""An edition kept in a file, so that anyone can rebuild the same booklet."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec

from nomograms.documents.booklet.assembly import BookletOptions
from nomograms.files.toml_file import read_toml
from nomograms.settings.options import options_from

_FILE_ENDING = re.compile(r"\.(?:toml|csv|tsv|txt|xlsx|po|ttf)$", re.IGNORECASE)


def booklet_options(
    path: str | os.PathLike[str] | None, given: Mapping[str, Any]
) -> BookletOptions:
    """`given` overrides the file. Files that the edition names are found beside it."""
    if path is None:
        return options_from(given, BookletOptions)
    stored, folder = read_toml(Path(path), BookletOptions), Path(path).parent

    def beside(name: str) -> str:
        return str(folder / name.strip()) if _FILE_ENDING.search(name.strip()) else name

    stored = msgspec.structs.replace(
        stored,
        lang="+".join(map(beside, stored.lang.split("+"))),
        pipes=stored.pipes and ",".join(map(beside, stored.pipes.split(","))),
        fonts=tuple(map(beside, stored.fonts)),
        charts=tuple(map(beside, stored.names)),
    )
    overrides = {key: value for key, value in given.items() if value is not None}
    return options_from(msgspec.structs.asdict(stored) | overrides, BookletOptions)
