"""The built-in tables of standard pipe sizes. docs/pipe-sources.md says where each is from."""

import csv
from dataclasses import replace
from functools import cache
from pathlib import Path

from nomograms.pipes.materials import GALVANISED, PLASTIC, STEEL
from nomograms.pipes.schedule import Material, Pipe, Schedule
from nomopages.text.phrase import Words, _

_HDPE = "ISO 4427-2, PE100"
# Each key's title, short name, material and standard.
_SERIES: dict[str, tuple[Words, str, Material, str]] = {
    "steel-sch40": (_("Steel Schedule {number}", number="40"), "Sch 40", STEEL, "ASME B36.10M"),
    "steel-sch80": (_("Steel Schedule {number}", number="80"), "Sch 80", STEEL, "ASME B36.10M"),
    "gi-light": (_("GI light"), "GI-L", GALVANISED, "BS 1387"),
    "gi-medium": (_("GI medium"), "GI-M", GALVANISED, "BS 1387"),
    "gi-heavy": (_("GI heavy"), "GI-H", GALVANISED, "BS 1387"),
    "hdpe-sdr11": ("HDPE PE100 SDR 11", "SDR 11", PLASTIC, _HDPE),
    "hdpe-sdr13.6": ("HDPE PE100 SDR 13.6", "SDR 13.6", PLASTIC, _HDPE),
    "hdpe-sdr17": ("HDPE PE100 SDR 17", "SDR 17", PLASTIC, _HDPE),
    "hdpe-sdr21": ("HDPE PE100 SDR 21", "SDR 21", PLASTIC, _HDPE),
    "hdpe-sdr26": ("HDPE PE100 SDR 26", "SDR 26", PLASTIC, _HDPE),
    "pvc-sch40": (_("PVC Schedule {number}", number="40"), "PVC 40", PLASTIC, "ASTM D1785"),
    "pvc-sdr21": ("PVC SDR 21", "PVC 21", PLASTIC, "ASTM D2241"),
    "pvc-sdr26": ("PVC SDR 26", "PVC 26", PLASTIC, "ASTM D2241"),
    "upvc-is4985-4kg": ("uPVC 4 kg/cm²", "4 kg", PLASTIC, "IS 4985:2000"),
    "upvc-is4985-6kg": ("uPVC 6 kg/cm²", "6 kg", PLASTIC, "IS 4985:2000"),
    "upvc-is4985-10kg": ("uPVC 10 kg/cm²", "10 kg", PLASTIC, "IS 4985:2000"),
}
_PE80_SHARE = 0.8
"""PE80 pipe's pressure rating ÷ PE100's at the same SDR, as their strengths are 8 and 10 MPa."""
_PE80 = {key.replace("hdpe-", "hdpe-pe80-"): key for key in _SERIES if key.startswith("hdpe-")}
BUILT_IN_SCHEDULES = (*_SERIES, *_PE80)


@cache
def load_built_in_schedule(key: str) -> Schedule:
    if key in _PE80:
        return _make_of_pe80(key, load_built_in_schedule(_PE80[key]))
    title, short, material, standard = _SERIES[key]
    lines = Path(__file__).with_name(f"{key}.csv").read_text(encoding="utf-8").splitlines()
    pipes = tuple(map(_read_pipe, csv.DictReader(lines)))
    return Schedule(key, title, short, material, pipes, standard, standard == _HDPE)


def _read_pipe(row: dict[str, str]) -> Pipe:
    bore, od, wall = (float(row[key]) for key in ("id_mm", "od_mm", "wall_mm"))
    return Pipe(row["nominal"], bore, od, wall, float(row["pressure_bar"] or 0) or None)


def _make_of_pe80(key: str, pe100: Schedule) -> Schedule:
    pipes = tuple(
        replace(pipe, pressure_bar=round(_PE80_SHARE * (pipe.pressure_bar or 0), 2))
        for pipe in pe100.pipes
    )
    short, source = f"PE80 {pe100.short}", pe100.source.replace("PE100", "PE80")
    return replace(pe100, key=key, title=f"HDPE {short}", short=short, pipes=pipes, source=source)
