"""The `check` command."""

from dataclasses import asdict

import typer

from nomograms.charting.library import expand_names
from nomograms.cli.console import print_json, print_table, show_progress
from nomograms.cli.flags import Given
from nomograms.diagnostics import warn
from nomograms.documents.booklet.assembly import BookletOptions
from nomograms.documents.chart_document import ChartOptions
from nomograms.settings.options import options_from
from nomograms.verify.report import check_booklet, check_charts


def print_check(sources: list[str], given: Given, json: bool) -> bool:
    names = expand_names(sources)
    if names and not given.get("fold"):
        report = check_charts(names, options_from(given, ChartOptions))
    else:
        options = options_from({**given, "charts": names} if names else given, BookletOptions)
        report = check_booklet(options, show_progress)
    for message in report.warnings:
        warn(message)
    if json:
        charts = list(map(asdict, report.charts))
        print_json(
            {
                "ok": report.ok,
                "charts": charts,
                "pages": report.pages,
                "faults": report.faults,
                "warnings": report.warnings,
            }
        )
        return report.ok
    rows = [
        (
            one.name,
            one.form,
            f"{one.chart_error_percent:.2f}%",
            f"{one.misalignment_mm:.2f} mm",
            f"{one.reading_error_percent:.1f}%",
            f"{one.worst_reading_error_percent:.1f}%",
            f"{one.shortest_scale_mm:.0f} mm",
        )
        for one in report.charts
    ]
    print_table(
        [
            (
                "Chart",
                "Form",
                "Chart error",
                "Misaligned",
                "Reading error",
                "At worst",
                "Shortest scale",
            ),
            *rows,
        ]
    )
    for fault in report.faults:
        typer.echo(f"Fault: {fault}")
    typer.echo(f"Pages checked: {report.pages}. Faults: {len(report.faults)}.")
    return report.ok
