"""The `check` command."""

from dataclasses import asdict

import typer

from nomograms.checking import checked_booklet, checked_charts
from nomograms.commands.console import print_json, print_table, with_progress
from nomograms.commands.flags import Given
from nomograms.field_booklet import BookletOptions
from nomograms.model.library import expanded
from nomograms.notices import warn
from nomograms.one_chart import ChartOptions
from nomograms.options import options_from


def print_check(sources: list[str], given: Given, json: bool) -> bool:
    names = expanded(sources)
    if names and not given.get("fold"):
        report = checked_charts(names, options_from(given, ChartOptions))
    else:
        options = options_from({**given, "charts": names} if names else given, BookletOptions)
        report = checked_booklet(options, with_progress)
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
