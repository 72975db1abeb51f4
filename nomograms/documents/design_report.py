"""What `design` gives, for a line or for a scheme."""

from collections.abc import Callable, Sequence

from nomoengine.findings import Finding
from nomograms.documents.publication import DesignReport
from nomograms.files.input_file import FileOption, Supplied
from nomograms.files.toml_file import read_toml_table
from nomograms.network.design_file import read_report_options
from nomograms.network.survey.reading import is_survey
from nomograms.settings.checking import Given, check_settings

_DESIGN_FILE = FileOption("design", "design")


def make_design_report(
    design: Supplied, given: Given, word: Callable[[list[Finding]], Sequence[str]]
) -> DesignReport:
    """The options that are `given` override those that the design file holds."""
    file = _DESIGN_FILE.read_file(design)
    options = {} if is_survey(file) else read_report_options(file)
    options |= {key: value for key, value in given.items() if value is not None}
    settings = check_settings(options, for_scales=False)
    # Each kind imports its own machinery, since a line needs no solver.
    if is_survey(file) or "survey" in read_toml_table(file):
        from nomograms.documents.scheme.report import make_scheme_report

        return make_scheme_report(file, settings, word)
    from nomograms.documents.lines.report import make_line_report

    return make_line_report(file, settings)
