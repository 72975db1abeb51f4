"""The schema of a design file that has a survey. docs/schemes.md describes each key."""

from typing import Annotated

from msgspec import Meta, field

from nomograms.files.toml_file import Entry, Short
from nomograms.network.reading.design_file import DesignFile
from nomograms.settings.rules_file import Price


class BillEntry(Entry, frozen=True):
    spare: Annotated[float, Meta(ge=0, le=1)] = 0.05
    roll_length: Short = ""
    pipe_length: Short = ""
    currency: Annotated[str, Meta(max_length=12)] = ""
    prices: dict[str, Price] = {}


class SchemeFile(DesignFile, frozen=True):
    survey: Annotated[str, Meta(min_length=1, max_length=2000)]
    source_level: Short = ""
    lengths: Short = ""
    rises: Short = ""
    slope_unit: Short = ""
    draw_unit: Short = ""
    track_part: Short | int = ""
    waypoints: Short = ""
    source_end: Short = ""
    taps_column: Short = ""
    people_column: Short = ""
    remarks: Short = ""
    household: Short | int = ""
    bill: BillEntry = field(default_factory=BillEntry)
