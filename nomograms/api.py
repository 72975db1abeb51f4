"""The Python API. Each option is named as its command-line flag is: docs/python.md lists them."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from nomograms.document import Document
from nomograms.options import Options, options_from

if TYPE_CHECKING:
    from nomograms.checking import Report
    from nomograms.solving import Solution

Name = str | os.PathLike[str]


def chart(source: Name, /, **options: Any) -> Document:
    """One chart, from a built-in name, a chart file, a table of measurements or a formula."""
    from nomograms.one_chart import ChartOptions, chart_document

    return chart_document(os.fspath(source), options_from(options, ChartOptions))[0]


def booklet(edition: Name | None = None, /, **options: Any) -> Document:
    """The field booklet. Options given here override those of the edition file."""
    from nomograms.edition_file import booklet_options
    from nomograms.field_booklet import booklet_document

    return booklet_document(booklet_options(edition, options))


def solve(source: Name, given: Mapping[str, str | float], /, **options: Any) -> "Solution":
    """Every variable of a chart, calculated from enough of them."""
    from nomograms.solving import solution

    return solution(os.fspath(source), given, options_from(options, Options))


def check(*sources: Name, **options: Any) -> "Report":
    """Measure charts against the print standard; with none named, the whole booklet."""
    from nomograms.checking import checked_booklet, checked_charts
    from nomograms.edition_file import booklet_options
    from nomograms.one_chart import ChartOptions

    if not sources:
        return checked_booklet(booklet_options(None, options))
    return checked_charts([os.fspath(one) for one in sources], options_from(options, ChartOptions))


def lesson(source: Name | None = None, /, **options: Any) -> Document:
    """The short course on nomograms, or how one chart was made."""
    from nomograms.teaching.lessons import lesson_document

    return lesson_document(os.fspath(source) if source else None, options_from(options, Options))


def worksheet(sources: Name | Sequence[Name], /, **options: Any) -> Document:
    """Word problems beside their chart, then the key."""
    from nomograms.teaching.worksheets import WorksheetOptions, worksheet_documents

    names = [sources] if isinstance(sources, str | os.PathLike) else sources
    return worksheet_documents(
        [os.fspath(one) for one in names], options_from(options, WorksheetOptions)
    ).whole


def design(path: Name, /, **options: Any) -> Document:
    """The filled worksheet and the profile of a gravity or pumped line."""
    from nomograms.lines.report import design_document

    return design_document(os.fspath(path), options_from(options, Options))[0]
