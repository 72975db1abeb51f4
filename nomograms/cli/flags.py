"""The flags that commands share, and turning them into options."""

from collections.abc import Callable, Iterable
from functools import wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from nomoengine.findings import Refusal
from nomograms.diagnostics import collect_warnings
from nomograms.files.writing import check_outputs, protecting_inputs
from nomograms.wording.sentence import keep_causes, word_finding, word_findings
from nomograms.workers import count_cores

Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "-o",
        "--output",
        metavar="FILE",
        help="Where to write; its ending picks the format. Repeatable.",
    ),
]
Flags = dict[str, Any]
_USUAL_WORKERS = 2
"""A third saves little, and takes as much memory again."""
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]

# Each option's flag, what it takes (None for a switch; a final * if repeatable), and its help.
_GROUPS: dict[str, dict[str, tuple[str, str | None, str]]] = {
    "Units": {
        "units": ("--units", "metric|english|both", "Default: metric."),
        "gallon": ("--gallon", "us|imperial", "Default: us."),
        "decimal": (
            "--decimal",
            "point|comma",
            "The decimal sign of a list, survey or table that leaves it in doubt.",
        ),
    },
    "Quantities": {
        "flow_unit": (
            "--flow-unit",
            "L/s|m3/h|...",
            "One unit for every flow. Default: L/min or gal/min.",
        ),
        "bore_unit": ("--bore-unit", "mm|cm|in", "One unit for every bore. Default: mm or in."),
    },
    "Rules": {
        "rules": (
            "--rules",
            "FILE.toml",
            "A country's or an agency's figures, name and logo. See: nomograms rules --help",
        )
    },
    "Pipes": {
        "pipes": (
            "--pipes",
            "NAME|FILE*",
            "The sizes on bore scales; up to three, as a,b,c. Default: steel-sch40.",
        )
    },
    "Pipe lists": {
        "schedule": ("--schedule", "NAME", "Which schedules of a list to use, as a,b."),
        "sizes": (
            "--sizes",
            "SIZES",
            "Keep only these: a,b,c, or 20..110mm by name, or 'bore 20..110mm'.",
        ),
        "material": (
            "--material",
            "NAME",
            "For pipes whose list states none: plastic, steel, galvanised, iron or copper.",
        ),
        "replace_materials": (
            "--replace-materials",
            None,
            "Use --material for every pipe, whatever its list states.",
        ),
        "pipe_columns": (
            "--pipe-column",
            "[TABLE:]ROLE=COLUMN*",
            "Which column is the name, bore, od, wall, sdr, pressure, schedule, material or price; "
            "or other, to leave it unread. By header or number: 2:bore=3 is for the second table.",
        ),
        "skip_bad_rows": (
            "--skip-bad-rows",
            None,
            "Leave out rows that cannot be read, and name them.",
        ),
        "trust_list": ("--trust-list", None, "Use rows whose figures contradict each other."),
        "price_per": (
            "--price-per",
            "LENGTH",
            "What a price buys where the list does not say, as 100m.",
        ),
        "pe_grade": ("--pe-grade", "PE100|PE80", "For polyethylene that is listed only by its PN."),
        "pipe_unit": ("--pipe-unit", "mm|cm|m|in", "The unit of a list that states none."),
    },
    "Survey": {
        "lengths": ("--lengths", "reach|chainage", "Whether lengths that only grow are a total."),
        "rises": ("--rises", "reach|total", "Whether falls that only grow count from the source."),
        "slope_unit": (
            "--slope-unit",
            "degrees|percent|ratio|deg.min",
            "For slopes that name no unit.",
        ),
        "draw_unit": ("--draw-unit", "L/s|L/day|...", "For a column of flows that names no unit."),
        "track_part": ("--track-part", "all|direct|N", "Which part of a GPS track is the line."),
        "waypoints": ("--waypoints", "file|nearest", "The order of waypoints with no track."),
        "source_end": ("--source-end", "first|last", "Which end of a GPS track is the source."),
        "taps_column": ("--taps-column", "HEADER|none", "The column that counts the taps."),
        "people_column": ("--people-column", "HEADER|none", "The column that counts the people."),
        "household": ("--household", "N|none", "The people in each household that is counted."),
        "remarks": ("--remarks", "none|plain|all", "Which named tanks, boxes and taps count."),
    },
    "Chart": {
        "ranges": ("--range", "NAME=LOW..HIGH UNIT*", "A variable's range and printed unit."),
        "constants": ("--set", "NAME=VALUE*", "A constant's value, such as k=0.4mm."),
        "form": (
            "--form",
            "auto|parallel|n|curved|network|points",
            "Default: the one that reads best.",
        ),
        "answer": (
            "--answer",
            "NAME",
            "The variable that is read; or a table's column, by header.",
        ),
        "extrapolate": ("--extrapolate", None, "Let a table's chart go beyond its measurements."),
        "trust_rows": ("--trust-rows", None, "Fit a table whose rows contradict each other."),
        "steps": (
            "--steps",
            "up-to|from|none",
            "Whether each row of a table is the limit of a step.",
        ),
        "angles": ("--angles", "deg|rad", "The unit of bare numbers in sin, cos and tan."),
        "as_written": (
            "--as-written",
            None,
            "The formula relates the bare numbers: convert nothing.",
        ),
        "convert": (
            "--convert",
            None,
            "Convert the units, even where a number may hold a conversion.",
        ),
        "tolerance": (
            "--tolerance",
            "1%,0.5mm",
            "Refuse a fitted chart that is wrong by more than both.",
        ),
    },
    "Your own chart": {
        "title": ("--title", "TEXT", "The page's title."),
        "names": ("--name", "NAME=TEXT*", "What a variable is called."),
        "also": ("--also", "NAME=UNIT*", "A second unit on a variable's scale."),
        "notes": ("--note", "TEXT*", "A note to print."),
        "valid": ("--valid", "CONDITION*", "Where the formula holds, such as 'a < b'."),
        "examples": ("--example", "a=1,b=2*", "An example line."),
        "sideways": ("--sideways", None, "Lay the scales across a landscape page."),
    },
    "Page": {
        "paper": ("--paper", "a4|letter|a5|300x400mm", "Default: A4, or Letter for English units."),
        "lang": (
            "--lang",
            "en|en+es|FILE.po",
            "One language, or two on every page: en es fr sw hi ar.",
        ),
        "fonts": ("--font", "FILE*", "A TrueType font for another script."),
        "large_print": ("--large-print", None, "Larger words and numbers."),
    },
    "Saving paper": {
        "compact": ("--compact", None, "One page a chart: no sketch, formula or practice.")
    },
    "Folding": {
        "fold": ("--fold", None, "Two pages to a side, in order for folding and stapling.")
    },
    "Poster": {
        "poster": ("--poster", "a1|900x1200mm", "Draw it this large, tiled over sheets of --paper.")
    },
    "Booklet": {
        "charts": (
            "--charts",
            "a,b,mine.toml*",
            "The charts and pages to hold; a job (gravity, pumps, measure); core; all (default).",
        ),
        "organisation": ("--organisation", "TEXT", "A name for the cover."),
        "workers": (
            "--workers",
            "N",
            "Processes that draw at once. Default: 2. The pages are the same.",
        ),
    },
}
_GROUPS["Gallon"] = {"gallon": _GROUPS["Units"]["gallon"]}
EDITION = ("Units", "Quantities", "Rules", "Pipes", "Pipe lists")


def with_flags(*groups: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command these groups of flags. Those that were used reach it as `given`."""
    flags = {name: (group, *flag) for group in groups for name, flag in _GROUPS[group].items()}

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def run(**arguments: Any) -> None:
            with collect_warnings() as warnings, protecting_inputs():
                try:
                    check_outputs(arguments.get("outputs") or ())
                    used = {
                        name: value
                        for name in flags
                        if (value := arguments.pop(name)) not in (None, False)
                    }
                    command(
                        {
                            name: _parse_flag(name, flags[name][1], value)
                            for name, value in used.items()
                        },
                        **arguments,
                    )
                except Refusal as refusal:
                    warnings[:] = keep_causes(warnings, refusal.finding)
                    typer.echo(f"Error: {word_finding(refusal.finding)}", err=True)
                    raise typer.Exit(2) from None
                finally:
                    for message in word_findings(warnings, notes=True):
                        typer.echo(f"Note: {message}", err=True)
                    for message in word_findings(warnings):
                        typer.echo(f"Warning: {message}", err=True)

        own = list(signature(command).parameters.values())[1:]
        added = [_make_parameter(name, *flag) for name, flag in flags.items()]
        run.__signature__ = signature(command).replace(parameters=[*own, *added])  # type: ignore[attr-defined]
        return run

    return decorate


def _make_parameter(name: str, group: str, flag: str, takes: str | None, about: str) -> Parameter:
    kind: Any = bool if takes is None else list[str] | None if takes.endswith("*") else str | None
    metavar = takes and takes.rstrip("*")
    option = typer.Option(
        False if takes is None else None,
        flag,
        metavar=metavar,
        help=about,
        rich_help_panel=group,
        show_default=False,
    )
    return Parameter(name, Parameter.KEYWORD_ONLY, default=option, annotation=kind)


def _parse_flag(name: str, flag: str, value: Any) -> Any:
    if name in ("ranges", "constants", "names", "also"):
        return parse_assignments(value, flag)
    if name in ("pipes", "charts"):
        return ",".join(value)
    if name == "workers":
        return int(value) if value.isdecimal() and len(value) < 9 else value
    if name == "examples":
        return [parse_assignments(example.split(","), flag) for example in value]
    return value


def parse_assignments(texts: Iterable[str], what: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        name, sign, value = (part.strip() for part in text.partition("="))
        if not (name and sign and value):
            raise Refusal("assignment-unreadable", what=what, text=text)
        if name in found:
            raise Refusal("assignment-repeated", what=what, name=name)
        found[name] = value
    return found


def add_workers(given: Flags) -> Flags:
    return {"workers": min(_USUAL_WORKERS, count_cores()), **given}
