"""The schema of a line's design file. docs/design.md describes each key."""

from typing import Annotated

from msgspec import Meta

from nomograms.files.toml_file import Entry, Short
from nomograms.network.reading.design_file import DesignFile


class SectionEntry(Entry, frozen=True):
    length: Short
    end_level: Short
    size: Short = ""
    bore: Short = ""
    pipes: Short = ""
    roughness: Short = ""
    hazen_williams: Annotated[float, Meta(ge=20, le=170)] | None = None
    pressure_class: Short = ""
    fittings: dict[str, Annotated[int, Meta(ge=0, le=10_000)]] = {}
    extra_length: Short = "0 m"
    suction: bool = False
    break_pressure: bool = False


class LineFile(DesignFile, frozen=True):
    sections: Annotated[tuple[SectionEntry, ...], Meta(min_length=1, max_length=200)]
    source_level: Short = "0 m"
