"""The cases that a chart's page shows as its examples."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from nomoengine.findings import Refusal, concerning
from nomoengine.relation.relation import Relation
from nomograms.charting.cases.case import Case, is_valid, make_example, solve_case
from nomograms.charting.cases.inventing import invent_cases
from nomograms.charting.cases.reading import read_case
from nomograms.charting.chart import Chart
from nomograms.charting.citations import read_users_rule
from nomograms.charting.looks.marks import place_pipes
from nomograms.diagnostics import warn
from nomograms.pipes.schedule import name_pipe
from nomopages.text.phrase import Words

_TWOFOLD_TRIES = 25


def choose_examples(chart: Chart) -> list[Case]:
    """The chart file's examples, or a made-up one where none of them lies on this chart."""
    cases = []
    for number, entry in enumerate(chart.file.examples, 1):
        texts = (
            (chart.edition.units == "english" and entry.english) or entry.metric or entry.english
        )
        texts = {name: text for name, text in texts.items() if name not in chart.constants}
        if len(texts) != len(chart.relation.knowns) and set(chart.constants) & set(
            chart.file.variables
        ):
            continue
        with concerning(*chart.source.place), concerning("example", number, field="examples"):
            case = read_case(chart, texts)
        case = _suit_edition(chart, case.given, case.names)
        if chart.overrides.answer in case.knowns:
            case = replace(case, knowns=chart.relation.knowns)
        if is_valid(chart, case):
            cases.append(replace(case, is_users=chart.source.has_users_examples))
        elif not chart.source.built_in:
            warn("example-outside", field="examples", number=number)
    if cases and not chart.source.built_in and chart.file.asks in cases[0].knowns:
        warn("example-gives-asked", field="examples", name=chart.file.asks)
    if not cases and chart.relation.is_twofold:
        with suppress(Refusal):  # The ranges hold few round cases, and one must do.
            made = invent_cases(chart, [chart.asked_from] * _TWOFOLD_TRIES, seed=1, central=True)
            cases = [max(made, key=lambda case: _measure_parting(chart.relation, case))]
    return cases or invent_cases(chart, [chart.asked_from], seed=1, central=True)


def _measure_parting(relation: Relation, case: Case) -> float:
    """How plainly a case shows two answers."""
    example, answer = make_example(relation, case), relation.by_name[relation.answers[-1]]
    spots = answer.fraction(np.array([*example.near.values(), *example.twin.values()]))
    return min(float(np.ptp(spots)), 0.3, 4 * float(spots.min())) if example.twin else 0.0


def _suit_edition(chart: Chart, given: Mapping[str, float], names: Mapping[str, Words]) -> Case:
    """The same case under the edition's rules, with a bore moved to the nearest chosen size."""
    given, names = dict(given), dict(names)
    for name, value in given.items():
        entry = chart.file.variables[name]
        lanes = chart.looks[name].lanes
        if not chart.source.has_typed_examples:
            given[name] = (
                read_users_rule(entry.rule, chart.looks[name].unit, chart.edition) or value
            )
        if entry.wave_speed and lanes and not chart.source.has_users_examples:
            given[name], names[name] = lanes[0].marks[0].value, lanes[0].marks[0].name
        if entry.bore and name not in names and chart.edition.pipes_chosen:
            schedule = chart.edition.schedules[0]
            places = place_pipes(entry, chart.looks[name].unit, schedule, chart.edition)
            pipe = min(places, key=lambda place: abs(np.log(places[place] / value)))
            if chart.relation.by_name[name].covers(np.array(places[pipe])):
                given[name], names[name] = places[pipe], name_pipe(schedule, pipe)
    return solve_case(chart, given, names)
