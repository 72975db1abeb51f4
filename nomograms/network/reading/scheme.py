"""Reading a design file and its survey into a scheme, in SI units."""

from collections.abc import Sequence
from dataclasses import replace

from nomoengine.findings import Refusal, concerning, unknown
from nomograms.diagnostics import note, warn
from nomograms.files.input_file import FileOption, InputFile
from nomograms.files.toml_file import apply_schema
from nomograms.migration.reading import read_design_table
from nomograms.network.reading.design_file import merge_list_options, read_design_rules, read_terms
from nomograms.network.reading.schemas import BillEntry, SchemeFile
from nomograms.network.reading.survey import is_survey, read_survey
from nomograms.network.scheme.flows import warn_of_usual_use
from nomograms.network.scheme.scheme import FITTINGS, BillTerms, Scheme
from nomograms.network.scheme.stock import Store
from nomograms.network.survey.options import SurveyOptions, check_survey_answers
from nomograms.network.survey.points import Point, list_children
from nomograms.pipes.gaps import require_materials, require_priced_lengths
from nomograms.pipes.schedule import Schedule
from nomograms.pipes.selection import PIPES_OPTION, load_schedules
from nomograms.settings.amounts import AmountReader, question_length
from nomograms.settings.checking import Given
from nomograms.settings.edition import Edition
from nomograms.settings.options import SURVEY_KEYS
from nomograms.settings.settings import Settings

_SURVEY = FileOption("survey", "survey")
_ENGLISH_LENGTHS = (300 * 0.3048, 20 * 0.3048)
"""The default lengths of a roll (300 ft) and a straight pipe (20 ft) in English units, in m."""


def read_scheme(file: InputFile, settings: Settings, answers: Given) -> Scheme:
    """Read a branched scheme from a design file and the survey that it names, or from a survey
    alone. `answers` are the caller's options for reading the survey, and override the file's."""
    edition, is_bare = settings.edition, is_survey(file)
    stored = SchemeFile(survey=file.name)
    if not is_bare:
        stored = apply_schema(read_design_table(file), SchemeFile, file.name)
    reader = AmountReader(edition.gallon)
    with concerning("file", file.name):
        source = file if is_bare else _SURVEY.read_one(stored.survey, file)
        assert isinstance(source, InputFile)
        rules = read_design_rules(stored, file, edition)
        bill = _read_bill(stored.bill, reader, edition)
        level = None
        if stored.source_level:
            level = reader.read_amount("source_level", stored.source_level, "m", -1e4, 3e4)
        celsius = reader.read_amount("temperature", stored.temperature, "degC", 0, 99)
        has_own_pipes = stored.pipes and not edition.pipes_chosen
        names = PIPES_OPTION.read_all(stored.pipes, file) if has_own_pipes else ()
        list_options = merge_list_options(stored, settings.list_options)
        written = {key: getattr(stored, key) for key in SURVEY_KEYS}
        own_answers = check_survey_answers(written, is_stored=True)
        question_length("source_level", stored.source_level, may_guess=stored.guess)
    options = SurveyOptions(
        **(own_answers | check_survey_answers(answers)),
        decimal=list_options.decimal,
        source_level=level,
        is_pumped=stored.pump is not None,
        has_flow=bool(stored.flow),
        has_people=bool(stored.people),
        has_design_file=not is_bare,
        guess=list_options.guess,
        stored_keys=frozenset(own_answers.keys() - answers.keys()),
    )
    survey = read_survey(source, edition, options)
    schedules: Sequence[Schedule] = load_schedules(names, list_options) or edition.schedules
    if not survey.is_model:
        schedules = require_priced_lengths(schedules, list_options)
        if not rules.hazen_williams:
            schedules = require_materials(schedules, list_options)
    store = Store(schedules, celsius, rules.hazen_williams)
    with concerning("file", file.name):
        scheme = read_terms(stored, reader, Scheme(survey, store, rules, bill=bill))
    if survey.is_model:
        if stored.pump or stored.flow or stored.people:
            raise Refusal("model-has-flows")
    else:
        survey = replace(survey, points=_place_demand(survey.points, stored, scheme.flow))
        store.warn_of_left_out()
        if not (names or edition.pipes_chosen):
            warn("pipes-unnamed", field="pipes", schedule=edition.schedules[0].key)
        warn_of_usual_use(rules, survey.points)
        peopled = (one for one in survey.points if one.people and not one.is_open)
        if tapless := [one.name for one in peopled if not (one.taps or one.flow)]:
            warn("taps-uncounted", field="survey", names=tapless)
    with concerning("file", source.name):
        for point in survey.points:
            store.list_choices(point)
    return replace(scheme, survey=survey)


def _read_bill(entry: BillEntry, reader: AmountReader, edition: Edition) -> BillTerms:
    roll, length = (
        reader.read_amount(key, text, "m", 1, 2000) if text else None
        for key, text in (("roll_length", entry.roll_length), ("pipe_length", entry.pipe_length))
    )
    if strange := [name for name in entry.prices if name not in FITTINGS]:
        raise unknown("item to price", strange[0], FITTINGS)
    terms = BillTerms(entry.spare, roll, length, currency=entry.currency, prices=entry.prices)
    return replace(terms, usual_lengths=_ENGLISH_LENGTHS) if edition.units == "english" else terms


def _place_demand(
    points: tuple[Point, ...], stored: SchemeFile, flow: float | None
) -> tuple[Point, ...]:
    """Add a design file's total `people` or `flow` to the surveyed points, or refuse if ambiguous.

    People are shared among the taps. If no point draws water, both go to an unbranched line's end.
    """
    taps = sum(point.taps for point in points)
    if any(point.draws for point in points):
        if stored.people and (not taps or any(point.people for point in points)):
            raise Refusal("people-twice")
        if stored.people:
            note("people-shared", taps=taps)
            return tuple(replace(one, people=stored.people * one.taps / taps) for one in points)
        return points
    ends = [place for place, beyond in enumerate(list_children(points)) if not beyond]
    if not (flow or stored.people) or len(ends) > 1:
        raise Refusal("no-draws", is_branched=len(ends) > 1)
    note("drawn-at-end", name=points[-1].name)
    return (*points[:-1], replace(points[-1], flow=flow, people=stored.people or 0.0))
