"""Finding what a chart's name stands for: a built-in chart, a file, a table or a formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nomoengine.errors import unknown
from nomograms.model.chart_file import ChartFile
from nomograms.options import Options
from nomograms.tables.toml_file import read_toml

CORE = (
    "stream-flow", "partial-pipe", "reservoir-flow", "jet-flow",
    "pipe-velocity", "fitting-resistance", "pump-power", "bamboo-flow",
)  # fmt: skip
BUILT_IN = (
    *CORE,
    "pipe-friction", "main-friction", "suction-lift", "ram-delivery", "bucket-flow",
    "orifice-flow", "v-notch", "water-demand", "tank-size", "slope-height", "pressure-head",
)  # fmt: skip
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".txt")


@dataclass(frozen=True)
class Source:
    key: str
    file: ChartFile
    built_in: bool = False
    subject: str = ""
    """What to call it in an error."""


@cache
def built_in(key: str) -> Source:
    path = Path(__file__).parent.parent / "charts" / f"{key}.toml"
    return Source(key, read_toml(path, ChartFile), built_in=True, subject=key)


def expanded(names: Iterable[str], everything: tuple[str, ...] = BUILT_IN) -> list[str]:
    """The names, with "core" and "all" written out."""
    groups = {"core": CORE, "all": everything}
    return [key for name in names for key in groups.get(name, (name,))]


def is_formula(name: str) -> bool:
    is_file = Path(name).suffix.lower() in (".toml", *TABLE_ENDINGS)
    return not is_file and any(sign in name for sign in "=*^(+")


def find(name: str, options: Options, *, others: tuple[str, ...] = ()) -> Source:
    """`others` are further names to suggest."""
    path = Path(name)
    if name in BUILT_IN:
        return built_in(name)
    if path.suffix.lower() == ".toml":
        return Source(path.stem, read_toml(path, ChartFile), subject=f"'{name}'")
    if path.suffix.lower() in TABLE_ENDINGS:
        from nomograms.model.from_table import chart_file_from_table

        return Source(path.stem, chart_file_from_table(path, options), subject=f"'{name}'")
    if is_formula(name):
        from nomograms.model.from_formula import chart_file_from_formula

        return Source("chart", chart_file_from_formula(name, options))
    raise unknown("chart", name, (*BUILT_IN, *others))
