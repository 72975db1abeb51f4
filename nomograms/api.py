"""The Python API. Each option is named as its command-line flag is: docs/python.md lists them."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from nomograms.documents.publication import Document
from nomograms.settings.options import Options, options_from

if TYPE_CHECKING:
    from nomograms.charting.solving import Solution
    from nomograms.verify.report import Report

Name = str | os.PathLike[str]


def chart(source: Name, /, **options: Any) -> Document:
    """One chart, from a built-in name, a chart file, a table of measurements or a formula."""
    from nomograms.documents.chart_document import ChartOptions, make_chart_document

    return make_chart_document(os.fspath(source), options_from(options, ChartOptions))[0]


def booklet(edition: Name | None = None, /, **options: Any) -> Document:
    """The field booklet. Options given here override those of the edition file."""
    from nomograms.documents.booklet.assembly import make_booklet_document
    from nomograms.settings.edition_file import booklet_options

    return make_booklet_document(booklet_options(edition, options))


def solve(source: Name, given: Mapping[str, str | float], /, **options: Any) -> "Solution":
    """Every variable of a chart, calculated from enough of them."""
    from nomograms.charting.solving import solve_chart

    return solve_chart(os.fspath(source), given, options_from(options, Options))


def check(*sources: Name, **options: Any) -> "Report":
    """Measure charts against the print standard; with none named, the whole booklet."""
    from nomograms.documents.chart_document import ChartOptions
    from nomograms.settings.edition_file import booklet_options
    from nomograms.verify.report import check_booklet, check_charts

    if not sources:
        return check_booklet(booklet_options(None, options))
    return check_charts([os.fspath(one) for one in sources], options_from(options, ChartOptions))


def lesson(source: Name | None = None, /, **options: Any) -> Document:
    """The short course on nomograms, or how one chart was made."""
    from nomograms.documents.teaching.lessons import make_lesson_document

    return make_lesson_document(
        os.fspath(source) if source else None, options_from(options, Options)
    )


def worksheet(sources: Name | Sequence[Name], /, **options: Any) -> Document:
    """Word problems beside their chart, then the key."""
    from nomograms.documents.teaching.worksheets import WorksheetOptions, make_worksheet

    names = [sources] if isinstance(sources, str | os.PathLike) else sources
    return make_worksheet(
        [os.fspath(one) for one in names], options_from(options, WorksheetOptions)
    ).whole


def design(path: Name, /, **options: Any) -> Document:
    """The filled worksheet and the profile of a gravity or pumped line."""
    from nomograms.documents.lines.report import make_line_report

    return make_line_report(os.fspath(path), options_from(options, Options))[0]
