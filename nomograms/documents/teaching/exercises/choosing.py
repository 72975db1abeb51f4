"""Choosing a chart's exercises: the word problems in its file, or else generated questions."""

from dataclasses import replace
from itertools import cycle, islice, zip_longest

import numpy as np

from nomoengine.accuracy import measure_chart_errors
from nomoengine.relation.sampling import sample_evenly
from nomograms.charting.cases.case import Case, list_askable_knowns
from nomograms.charting.cases.inventing import invent_cases
from nomograms.charting.cases.showing import show_case_value
from nomograms.charting.chart import Chart
from nomograms.charting.drawn import DrawnChart
from nomograms.diagnostics import note
from nomograms.documents.chart_words import mention_scale
from nomograms.documents.teaching.exercises.problem import Problem, bound_reading
from nomograms.documents.teaching.exercises.stories import tell_story
from nomopages.text.phrase import Joined, Words, _, join_with_and


def choose_problems(drawn: DrawnChart, count: int, seed: int) -> list[Problem]:
    """Choose `count` exercises: new versions of each word problem in the chart's file in turn,
    and then, if those run out, plain questions with no story."""
    entries = drawn.chart.file.problems
    supplies = (tell_story(drawn, entry, seed + place) for place, entry in enumerate(entries))
    turns = (problem for turn in zip_longest(*supplies) for problem in turn if problem)
    problems = list(islice(turns, count))
    if lacking := count - len(problems):
        if entries and not drawn.chart.held:
            note("stories-too-few", field="count", chart=drawn.chart.key, count=lacking)
        problems += _invent_plain_problems(drawn, lacking, seed)
    return problems


def _invent_plain_problems(drawn: DrawnChart, count: int, seed: int) -> list[Problem]:
    chart, questions = drawn.chart, _list_questions(drawn)
    shuffled = [questions[n] for n in np.random.default_rng(seed).permutation(len(questions))]
    # One question for each unknown comes before a second for any.
    turn = {
        question: [asked for _knowns, asked in shuffled[:n]].count(question[1])
        for n, question in enumerate(shuffled)
    }
    chosen = list(islice(cycle(sorted(shuffled, key=turn.__getitem__)), count))
    cases = invent_cases(chart, [knowns for knowns, _asked in chosen], seed)
    return [
        replace(bound_reading(drawn, case, asked), text=_word_plainly(chart, case, asked))
        for case, (_knowns, asked) in zip(cases, chosen, strict=True)
    ]


def _list_questions(drawn: DrawnChart) -> list[tuple[tuple[str, ...], str]]:
    """List the (knowns, unknown) pairs that a pupil can read unambiguously from the chart.

    If its file has word problems, only their unknowns are asked for. If no pair qualifies, the list
    holds just the chart's usual question.
    """
    chart, relation = drawn.chart, drawn.relation
    found = {entry.find for entry in chart.file.problems} & relation.by_name.keys()
    wanted = found or relation.by_name.keys()
    return [
        (knowns, asked)
        for knowns in list_askable_knowns(relation, drawn.nomogram.steps)
        if _reads_one_way(drawn, knowns) and not chart.rounding
        for asked in relation.by_name
        if asked in wanted - set(knowns)
        and not any(
            chart.looks[name].short or not chart.looks[name].numbered
            for name in relation.by_name
            if name not in knowns
        )
    ] or [(relation.knowns, relation.answers[-1])]


def _reads_one_way(drawn: DrawnChart, knowns: tuple[str, ...]) -> bool:
    """Whether reading the chart from `knowns` lands within 5 mm of the true answer at nearly all
    sample points. It may not where the ruler crosses a curved scale twice."""
    points = sample_evenly(drawn.relation, 100, seed=1)
    return bool((measure_chart_errors(drawn.nomogram, points, knowns)[1] > 5).mean() < 0.03)


def _word_plainly(chart: Chart, case: Case, asked: str) -> Words:
    givens = [
        Joined((mention_scale(chart, name), "=", show_case_value(case, chart, name)), "\xa0")
        for name in case.knowns
    ]
    sentences = (
        chart.word(chart.file.story),
        _("You know that {values}.", values=join_with_and(givens)),
        _("Find {unknown}.", unknown=mention_scale(chart, asked)),
    )
    return Joined(tuple(filter(None, sentences)))
