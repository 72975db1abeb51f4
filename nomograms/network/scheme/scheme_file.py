"""The schema of a design file that has a survey. docs/schemes.md describes each key."""

from typing import Annotated, Literal, get_args

from msgspec import Meta, field

from nomograms.files.toml_file import Entry, Short
from nomograms.network.design_file import DesignFile
from nomograms.network.line_file import Positive, PumpEntry

Price = Annotated[float, Meta(ge=0, le=1e12)]
Item = Literal[
    "tank", "box", "tap", "air valve", "air plug", "washout", "orifice", "regulating valve",
    "float valve", "gate valve", "pump", "check valve",
]  # fmt: skip
FITTINGS = ("coupling", "reducer", "tee", *get_args(Item))
"""What may be priced, in the order of the bill."""


class RulesEntry(Entry, frozen=True):
    least_pressure: Short = ""
    tap_pressure: Short = ""
    tap_flow: Short = "0.15 L/s"
    taps_open: Annotated[float, Meta(gt=0, le=1)] = 1.0
    least_speed: Short = "0.7 m/s"
    most_speed: Short = "3 m/s"
    hazen_williams: Annotated[float, Meta(ge=20, le=170)] | None = None
    split: bool = True
    box_price: Price | None = None


class BillEntry(Entry, frozen=True):
    spare: Annotated[float, Meta(ge=0, le=1)] = 0.05
    roll_length: Short = ""
    pipe_length: Short = ""
    currency: Annotated[str, Meta(max_length=12)] = ""
    prices: dict[str, Price] = {}


class SchemeFile(DesignFile, frozen=True):
    survey: Annotated[str, Meta(min_length=1, max_length=2000)]
    format: Literal[2] = 2
    title: Short = ""
    flow: Short = ""
    people: Positive | None = None
    use: Short = ""
    growth: Positive = 1.0
    hours: Annotated[float, Meta(gt=0, le=24)] = 24.0
    source_flow: Short = ""
    source_level: Short = ""
    outlet_pressure: Short = ""
    temperature: Short = "20 degC"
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
    pump: PumpEntry | None = None
    rules: RulesEntry = field(default_factory=RulesEntry)
    bill: BillEntry = field(default_factory=BillEntry)
