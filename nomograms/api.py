"""The Python API. Each option is named as its command-line flag is: docs/python.md lists them.

Each function imports its own machinery, so that none waits for another's.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from nomograms.files.input_file import Supplied
from nomograms.results.document import Document
from nomograms.results.edge import issue_warnings, raising_input_errors
from nomograms.settings.checking import (
    check_booklet_settings,
    check_chart_settings,
    check_settings,
    check_solve_settings,
    check_worksheet_settings,
)
from nomograms.settings.file_options import CHARTS_OPTION
from nomograms.wording.sentence import word_findings

if TYPE_CHECKING:
    from nomograms.results.report import Report
    from nomograms.results.solution import Solution


def chart(source: Supplied, /, **options: Any) -> Document:
    """One chart, from a built-in name, a chart file, a table of measurements or a formula."""
    from nomograms.documents.chart_document import publish_chart

    with raising_input_errors() as findings:
        made, _ = publish_chart(CHARTS_OPTION.read_one(source), check_chart_settings(options))
    issue_warnings(findings)
    return Document(made.title, made, word_findings(findings, notes=True))


def booklet(edition: Supplied | None = None, /, **options: Any) -> Document:
    """The field booklet. Options given here override those of the edition file."""
    from nomograms.documents.booklet.assembly import publish_booklet

    with raising_input_errors() as findings:
        made = publish_booklet(check_booklet_settings(edition, options))
    issue_warnings(findings)
    return Document(made.title, made, word_findings(findings, notes=True))


def solve(source: Supplied, given: Mapping[str, str | float], /, **options: Any) -> "Solution":
    """Every variable of a chart, calculated from enough of them."""
    from nomograms.results.solution import make_solution
    from nomograms.solving import solve_chart

    with raising_input_errors() as findings:
        settings = check_solve_settings(options)
        return make_solution(solve_chart(CHARTS_OPTION.read_one(source), given, settings), findings)


def check(*sources: Supplied, **options: Any) -> "Report":
    """Measure charts against the print standard; with none named, the whole booklet."""
    from nomograms.results.report import make_report
    from nomograms.verify.inspection import inspect

    with raising_input_errors() as findings:
        return make_report(inspect(CHARTS_OPTION.read_each(sources), options), findings)


def lesson(source: Supplied | None = None, /, **options: Any) -> Document:
    """The short course on nomograms, or how one chart was made."""
    from nomograms.documents.teaching.lessons import publish_lesson

    with raising_input_errors() as findings:
        reference = None if source in (None, "") else CHARTS_OPTION.read_one(source)
        made = publish_lesson(reference, check_settings(options, for_scales=bool(reference)))
    issue_warnings(findings)
    return Document(made.title, made, word_findings(findings, notes=True))


def worksheet(sources: Supplied | Sequence[Supplied], /, **options: Any) -> Document:
    """Word problems beside their chart, then the key."""
    from nomograms.documents.teaching.exercises.worksheets import make_worksheet

    with raising_input_errors() as findings:
        each = (
            [sources]
            if isinstance(sources, str | bytes | bytearray) or not isinstance(sources, Iterable)
            else sources
        )
        made = make_worksheet(
            CHARTS_OPTION.read_each(each), check_worksheet_settings(options)
        ).whole
    issue_warnings(findings)
    return Document(made.title, made, word_findings(findings, notes=True))


def design(path: Supplied, /, **options: Any) -> Document:
    """The worksheet of a gravity or pumped line, or the report of a branched scheme."""
    from nomograms.documents.design_report import make_design_report

    with raising_input_errors() as findings:
        made = make_design_report(path, options, word_findings).publication
    issue_warnings(findings)
    return Document(made.title, made, word_findings(findings, notes=True))
