"""The commands. Each imports its own machinery, so that none waits for another's."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from nomograms._version import __version__
from nomograms.cli.console import print_json, print_table, save, show_progress
from nomograms.cli.flags import EDITION, Given, Json, Outputs, parse_assignments, with_flags
from nomograms.diagnostics import warn

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
Source = Annotated[
    str,
    typer.Argument(
        metavar="CHART",
        help="A name from `list`, a chart file, a table of measurements, or a formula.",
    ),
]


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"nomograms {__version__}")
        raise typer.Exit


@app.callback()
def about(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Printable alignment charts: lay a ruler across two known values and read the answer.

    Start with: nomograms booklet -o field.pdf
    """


@app.command()
@with_flags(*EDITION, "Booklet", "Page", "Folding", "Chart")
def booklet(
    given: Given,
    edition: Annotated[
        Path | None, typer.Argument(metavar="EDITION.toml", help="Options kept in a file.")
    ] = None,
    outputs: Outputs = None,
) -> None:
    """Make the field booklet of water-supply charts (pdf, html)."""
    from nomograms.documents.booklet.assembly import make_booklet_document
    from nomograms.settings.edition_file import booklet_options

    save(
        make_booklet_document(booklet_options(edition, given), show_progress),
        outputs,
        edition.stem if edition else "booklet",
    )


@app.command()
@with_flags(*EDITION, "Chart", "Your own chart", "Page", "Poster")
def chart(given: Given, source: Source, outputs: Outputs = None) -> None:
    """Draw one chart (pdf, svg, png, html, json, csv, toml).

    For example: nomograms chart "B = m / h^2" --range "m=30..150 kg" --range "h=1.3..2.1 m"
    """
    from nomoengine.units.numerals import write_percent
    from nomograms.documents.chart_document import ChartOptions, make_chart_document
    from nomograms.settings.options import options_from

    document, sheeted = make_chart_document(source, options_from(given, ChartOptions))
    nomogram, accuracy = sheeted.design.nomogram, sheeted.design.accuracy
    steps = len(nomogram.alignments)
    remark = (
        f". Form: {nomogram.form}, {'fitted' if nomogram.fitted else 'exact'}, "
        f"{steps} step{'s' * (steps > 1)}. "
        f"Chart error {write_percent(accuracy.chart_error)}%, "
        f"reading error {write_percent(accuracy.reading_error)}%"
    )
    save(document, outputs, sheeted.chart.source.key, remark)


@app.command()
@with_flags(*EDITION, "Chart")
def solve(
    given: Given,
    source: Source,
    values: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME=VALUE...", help='Such as Q="50 L/min" or d="1 in pipe".'),
    ] = None,
    json: Json = False,
) -> None:
    """Calculate a chart's unknowns from its other variables."""
    from nomograms.charting.solving import solve_chart
    from nomograms.settings.options import Options, options_from

    found = solve_chart(
        source, parse_assignments(values or [], "the value"), options_from(given, Options)
    )
    for message in found.warnings:
        warn(message)
    if json:
        amounts = {
            name: {"value": one.value, "unit": one.unit} for name, one in found.values.items()
        }
        return print_json(
            {
                "values": amounts,
                "next_pipes": list(map(asdict, found.next_pipes)),
                "warnings": found.warnings,
            }
        )
    for name, amount in found.values.items():
        typer.echo(" = ".join([name, str(amount), *map(str, found.other_units[name])]))
    for pipe in found.next_pipes:
        what = "Pump outlet" if pipe.variable == "Q" else "Next larger pipe"
        typer.echo(f"{what}: {pipe.name} {pipe.schedule} (bore {pipe.id_mm:g} mm)")
    return None


@app.command("list")
@with_flags()
def list_(given: Given, json: Json = False) -> None:
    """List the built-in charts, and the booklet's other pages."""
    from nomograms.cli.listing import print_listing

    print_listing(json)


@app.command()
@with_flags("Units", "Pipe lists")
def pipes(
    given: Given,
    name: Annotated[
        str | None,
        typer.Argument(metavar="NAME|FILE", help="A built-in schedule, or a supplier's list."),
    ] = None,
    outputs: Outputs = None,
    json: Json = False,
) -> None:
    """List the pipe schedules, show one, or show how a supplier's list was read (-o: csv)."""
    from nomograms.cli.pipes import show_pipes

    show_pipes(name, given, outputs or [], json)


@app.command()
@with_flags(*EDITION, "Booklet", "Chart", "Your own chart", "Page", "Folding")
def check(
    given: Given,
    sources: Annotated[
        list[str] | None,
        typer.Argument(metavar="CHART...", help="Default: every page of the booklet."),
    ] = None,
    json: Json = False,
) -> None:
    """Lay a straightedge on the drawn ticks, and measure the print standard. Exit 1 on a fault."""
    from nomograms.cli.checks import print_check

    if not print_check(sources or [], given, json):
        raise typer.Exit(1)


@app.command()
@with_flags(*EDITION, "Page")
def design(
    given: Given,
    path: Annotated[
        str, typer.Argument(metavar="FILE.toml", help="The line: docs/design.md has examples.")
    ],
    outputs: Outputs = None,
    json: Json = False,
) -> None:
    """Work out a gravity or pumped line, and print its worksheet and profile (pdf, json)."""
    from nomograms.documents.lines.report import make_line_report
    from nomograms.settings.options import Options, options_from

    document, summary, lines = make_line_report(path, options_from(given, Options))
    if json:
        document.save(*(outputs or []))
        return print_json(summary)
    print_table(lines)
    return save(document, outputs, Path(path).stem)


@app.command()
@with_flags(*EDITION, "Chart", "Page", "Folding")
def lesson(
    given: Given,
    source: Annotated[
        str | None, typer.Argument(metavar="CHART", help="Default: the whole short course.")
    ] = None,
    outputs: Outputs = None,
) -> None:
    """Print a course on how nomograms work, or how one chart was made (pdf)."""
    from nomograms.documents.teaching.lessons import make_lesson_document
    from nomograms.settings.options import Options, options_from

    save(make_lesson_document(source, options_from(given, Options)), outputs, "lesson")


@app.command()
@with_flags(*EDITION, "Chart", "Page")
def worksheet(
    given: Given,
    sources: Annotated[list[str], typer.Argument(metavar="CHART...")],
    count: Annotated[int, typer.Option(help="How many problems in all.")] = 10,
    seed: Annotated[int, typer.Option(help="The same seed gives the same sheet.")] = 1,
    key: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the key here, not after the problems."),
    ] = None,
    outputs: Outputs = None,
    json: Json = False,
) -> None:
    """Print word problems beside their chart, and a key (pdf, json)."""
    from nomograms.documents.teaching.worksheets import WorksheetOptions, make_worksheet
    from nomograms.settings.options import options_from

    made = make_worksheet(
        sources, options_from({**given, "count": count, "seed": seed}, WorksheetOptions)
    )
    paths = outputs or ([] if json else [Path("worksheet.pdf")])
    made.save(paths, key)
    if json:
        return print_json(made.summary)
    return typer.echo(
        f"Wrote {', '.join(map(str, [*paths, *filter(None, [key])]))}: {count} problems."
    )


@app.command()
@with_flags()
def translate(
    given: Given,
    code: Annotated[
        str,
        typer.Argument(
            metavar="LANGUAGE", help="Its code, such as pt or qu. A built-in one starts filled in."
        ),
    ],
    outputs: Outputs = None,
) -> None:
    """Write a .po file to fill in, for printing in your own language with --lang FILE.po."""
    from nomograms.documents.translation_file import write_translation_file

    for path in outputs or [Path(f"{code}.po")]:
        typer.echo(f"Wrote {path}: {write_translation_file(code, path)} entries.")
