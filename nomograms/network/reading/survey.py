"""Reading a survey with the reader for its kind of file: spreadsheet, GPX or EPANET."""

import re
from dataclasses import replace
from functools import partial

from nomoengine.findings import concerning
from nomograms.diagnostics import answer_questions, is_read_alike, warn
from nomograms.files.input_file import InputFile
from nomograms.files.spreadsheet import LARGEST_FILE
from nomograms.files.text_file import decode_text
from nomograms.network.survey.options import SurveyOptions
from nomograms.network.survey.points import Survey
from nomograms.network.survey.sheet import read_survey_sheet
from nomograms.settings.edition import Edition

_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".gpx", ".inp")
_MODEL = re.compile(r"(?im)^[ \t]*\[(?:JUNCTIONS|PIPES)\]")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_survey(file: InputFile) -> bool:
    """Whether a file's extension is that of a survey or an EPANET model, not of a design file."""
    return file.path.suffix.lower() in _ENDINGS


def read_survey(file: InputFile, edition: Edition, options: SurveyOptions) -> Survey:
    def read(own: SurveyOptions) -> Survey:
        return answer_questions(
            lambda answers: _read_file(file, edition, replace(own, **answers)), may_guess=own.guess
        )

    survey = read(options)
    for key, other in options.vary_answers():
        if is_read_alike(survey, partial(read, other)):
            is_stored = key in options.stored_keys
            warn("answer-unused", field=key, file=file.name, key=key, is_stored=is_stored)
    return survey


def _read_file(file: InputFile, edition: Edition, options: SurveyOptions) -> Survey:
    content = file.read(LARGEST_FILE)
    text = "" if content.startswith(_WORKBOOKS) else decode_text(content, file)
    with concerning("file", file.name):
        if _MODEL.search(text) or file.path.suffix.lower() == ".inp":
            from nomograms.network.model.tree import read_model

            return read_model(text)
        if "<gpx" in text[:2000] or file.path.suffix.lower() == ".gpx":
            from nomograms.network.survey.track import read_track

            return read_track(text, options)
    return read_survey_sheet(InputFile(file.name, content), edition, options)
