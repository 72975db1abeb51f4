"""The schema of a design file. docs/design.md describes each key."""

from typing import Annotated, Literal

from msgspec import Meta

from nomograms.files.toml_file import Entry, Short
from nomograms.network.design_file import DesignFile

Positive = Annotated[float, Meta(gt=0, le=1e7)]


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


class PumpEntry(Entry, frozen=True):
    efficiency: Annotated[float, Meta(gt=0, le=1)] = 0.5
    altitude: Short = "0 m"


class LineFile(DesignFile, frozen=True):
    sections: Annotated[tuple[SectionEntry, ...], Meta(min_length=1, max_length=200)]
    format: Literal[2] = 2
    title: Short = ""
    flow: Short = ""
    people: Positive | None = None
    use: Short = ""
    growth: Positive = 1.0
    hours: Annotated[float, Meta(gt=0, le=24)] = 24.0
    source_flow: Short = ""
    source_level: Short = "0 m"
    outlet_pressure: Short = "0 m"
    temperature: Short = "20 degC"
    pump: PumpEntry | None = None
