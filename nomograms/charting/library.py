"""Finding what a chart's name stands for: a built-in chart, a file, a table or a formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nomoengine.errors import unknown
from nomograms.charting.chart_file import ChartFile
from nomograms.files.toml_file import read_toml
from nomograms.settings.options import Options

CORE = (
    "stream-flow", "partial-pipe", "reservoir-flow", "jet-flow",
    "pipe-velocity", "fitting-resistance", "pump-power", "bamboo-flow",
)  # fmt: skip
BUILT_IN_CHARTS = (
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
def load_built_in_chart(key: str) -> Source:
    path = Path(__file__).parent.parent / "charts" / f"{key}.toml"
    return Source(key, read_toml(path, ChartFile), built_in=True, subject=key)


def expand_names(names: Iterable[str], everything: tuple[str, ...] = BUILT_IN_CHARTS) -> list[str]:
    """The names, with "core" and "all" written out."""
    groups = {"core": CORE, "all": everything}
    return [key for name in names for key in groups.get(name, (name,))]


def is_formula(name: str) -> bool:
    is_file = Path(name).suffix.lower() in (".toml", *TABLE_ENDINGS)
    return not is_file and any(sign in name for sign in "=*^(+")


def find_chart(name: str, options: Options, *, others: tuple[str, ...] = ()) -> Source:
    """`others` are further names to suggest."""
    path = Path(name)
    if name in BUILT_IN_CHARTS:
        return load_built_in_chart(name)
    if path.suffix.lower() == ".toml":
        return Source(path.stem, read_toml(path, ChartFile), subject=f"'{name}'")
    if path.suffix.lower() in TABLE_ENDINGS:
        from nomograms.charting.from_table import make_table_file

        return Source(path.stem, make_table_file(path, options), subject=f"'{name}'")
    if is_formula(name):
        from nomograms.charting.from_formula import make_formula_file

        return Source("chart", make_formula_file(name, options))
    raise unknown("chart", name, (*BUILT_IN_CHARTS, *others))
