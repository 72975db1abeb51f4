"""Cases of a chart: known values as people give them, and the answers that follow."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import isnan

import numpy as np

from nomoengine.arrays import select_points
from nomoengine.findings import Refusal, concerning, unknown
from nomoengine.formula.expression import FUNCTIONS
from nomoengine.geometry.step import Step, can_read
from nomoengine.relation.relation import Relation
from nomoengine.relation.sampling import sample_evenly
from nomoengine.units.amounts import is_amount, parse_amount, parse_amount_of
from nomoengine.units.numerals import shorten_digits, write_rounded
from nomoengine.units.unit import Gallon, Unit
from nomograms.charting.chart import Chart
from nomograms.charting.looks.faces import match_unit, warn_of_bare_number
from nomograms.charting.looks.marks import place_pipes, read_mark
from nomograms.diagnostics import warn
from nomograms.pipes.materials import find_fastest_wave
from nomograms.pipes.schedule import Pipe, Schedule, find_size, name_pipe
from nomograms.settings.edition import bracket_others
from nomograms.settings.overrides import rename_keys
from nomopages.chart.examples import Example
from nomopages.chart.look import Look
from nomopages.text.phrase import Joined, Words, _, write_english
from nomopages.text.quantities import quantity

_TWOFOLD_TRIES = 25


@dataclass(frozen=True)
class Case:
    """`values` holds every variable and helper, in the formula's units."""

    knowns: tuple[str, ...]
    values: Mapping[str, float]
    names: Mapping[str, Words] = field(default_factory=dict)
    """For a known that is a fitting or a pipe size, what it is called."""
    is_users: bool = False
    """Whether the user chose its values, which are then never changed."""

    @property
    def given(self) -> dict[str, float]:
        return {name: self.values[name] for name in self.knowns}


def show_value(look: Look, value: float, *, first_only: bool = False) -> Words:
    """To three figures, or to more on a scale so narrow that it shows more."""
    amounts = []
    for face in look.faces[: 1 if first_only else None]:
        own = look.unit.to(face.unit, value)
        own = 0.0 if face.low <= 0 and abs(own) < 1e-9 * (face.high - face.low) else own
        figures = 3 + max(0, int(np.log10(abs(own) / (face.high - face.low) + 0.1) + 0.5))
        amounts.append(quantity(shorten_digits(write_rounded(own, figures)), face.unit))
    return bracket_others(amounts)


def show_case_value(case: Case, chart: Chart, name: str) -> Words:
    amount = show_value(chart.looks[name], case.values[name])
    return Joined((amount, case.names[name]), ": ") if name in case.names else amount


def show_example_value(case: Case, chart: Chart, name: str) -> Words:
    """An answer comes with its twin if it has one, or with its rounding."""
    shown, look = show_case_value(case, chart, name), chart.looks[name]
    if name != chart.relation.answers[-1] or name in case.knowns:
        return shown
    if twin := make_example(chart.relation, case).twin:
        return _("{first} or {second}", first=shown, second=show_value(look, twin[name]))
    if chart.rounding:
        whole = show_value(look, float(FUNCTIONS[chart.rounding](case.values[name])))
        return {
            "floor": _("{read}, rounded down to {whole}", read=shown, whole=whole),
            "ceil": _("{read}, rounded up to {whole}", read=shown, whole=whole),
            "round": _("{read}, which rounds to {whole}", read=shown, whole=whole),
        }[chart.rounding]
    return shown


def _read_given(
    chart: Chart, name: str, text: str | float, bare_units: Mapping[str, Unit]
) -> tuple[float, Words | None]:
    """A number with its unit, a mark's name, or a pipe's size followed by "pipe"."""
    if name in chart.constants:
        raise Refusal("is-a-constant", field="constants", name=name, text=text)
    if name not in chart.looks:
        raise unknown("variable", name, chart.looks)
    look, entry, text = chart.looks[name], chart.file.variables[name], str(text).strip()
    with concerning("key", name):
        for mark in entry.marks:
            if mark.name.lower() == text.lower():
                found = read_mark(mark, look.unit, chart.edition)
                return (found.value + (found.until or found.value)) / 2, found.name
        for schedule in chart.edition.schedules if entry.wave_speed else ():
            names = "pipe", schedule.key, schedule.short, write_english(schedule.title)
            if text.lower() in map(str.lower, names) and (speed := find_fastest_wave(schedule)):
                return chart.edition.parse_unit("m/s").to(look.unit, speed), schedule.title
        if entry.bore and ("pipe" in text.lower().split() or not is_amount(text)):
            schedule, pipe = find_size(chart.edition.schedules, text)
            return chart.edition.parse_unit("mm").to(look.unit, pipe.id_mm), name_pipe(
                schedule, pipe
            )
        if entry.marks and not is_amount(text):
            raise unknown("mark", text, [mark.name for mark in entry.marks])
        if (derived := _read_derived(look, text, chart.edition.gallon)) is not None:
            return derived, None
        amount = parse_amount_of(text, look.unit, chart.edition.gallon)
        unit = match_unit(amount.unit, look.unit) if amount.unit else bare_units[name]
        if amount.unit is None:
            warn_of_bare_number(name, text, unit, look.faces[0].unit)
        return unit.to(look.unit, amount.value), None


def _read_derived(look: Look, text: str, gallon: Gallon) -> float | None:
    """A value in a second unit that no factor converts, in the formula's unit."""
    for unit in (face.unit for face in look.faces if face.unit.derivation):
        is_named = text.endswith(unit.symbol)
        amount = parse_amount(text.removesuffix(unit.symbol), gallon, labels=True)
        if is_named or (amount.unit and unit.name and amount.unit.name == unit.name):
            if isnan(value := unit.to(look.unit, amount.value)):
                raise Refusal("derived-outside", text=text)
            return value
    return None


def solve_case(chart: Chart, given: Mapping[str, float], names: Mapping[str, Words]) -> Case:
    values = chart.relation.solve(
        {name: np.array([amount]) for name, amount in given.items()}, beyond=True
    )
    return Case(tuple(given), {name: float(column[0]) for name, column in values.items()}, names)


def read_case(
    chart: Chart, texts: Mapping[str, str | float], bare_units: Mapping[str, Unit]
) -> Case:
    count, texts = len(chart.relation.knowns), rename_keys(texts, chart.file.names_by_symbol)
    read = {name: _read_given(chart, name, text, bare_units) for name, text in texts.items()}
    if len(texts) != count:
        raise Refusal("wrong-count-given", needed=count, variables=chart.looks, given=len(texts))
    names = {name: called for name, (_, called) in read.items() if called}
    return solve_case(chart, {name: value for name, (value, _) in read.items()}, names)


def is_valid(chart: Chart, case: Case) -> bool:
    return bool(
        chart.relation.is_valid({name: np.array(amount) for name, amount in case.values.items()})
    )


def find_next_pipes(chart: Chart, case: Case) -> list[tuple[str, Schedule, Pipe | None]]:
    """For a bore that was asked for, or a scale that marks pipes: the next larger of each kind."""
    found = []
    for name, look in chart.looks.items():
        entry = chart.file.variables[name]
        if entry.pipe_marks or (entry.bore and name not in case.knowns):
            for schedule in chart.edition.schedules:
                places = place_pipes(entry, look.unit, schedule, chart.edition).items()
                enough = (pipe for pipe, value in places if value >= case.values[name] * (1 - 1e-9))
                found.append((name, schedule, next(enough, None)))
    return found


def find_bands(chart: Chart, case: Case) -> list[Words]:
    """The named stretches that a lone scale's value lies in. Where two meet, the higher has it."""
    (name,) = chart.relation.knowns
    value, marks = (
        case.values[name],
        [mark for lane in chart.looks[name].lanes for mark in lane.marks],
    )
    inside = [
        mark for mark in marks if mark.until is not None and mark.value <= value <= mark.until
    ]
    return [mark.name for mark in [mark for mark in inside if mark.until != value] or inside]


def list_askable_knowns(relation: Relation, steps: Sequence[Step]) -> list[tuple[str, ...]]:
    """Each choice of knowns from which the straightedge finds all the rest."""
    every = combinations(relation.by_name, len(relation.knowns))
    return [knowns for knowns in every if can_read(steps, knowns)]


def make_example(relation: Relation, case: Case) -> Example:
    """With both answers, if it has two."""
    answer = relation.answers[-1]
    if not relation.is_twofold or answer in case.knowns:
        return Example(case.given)
    given = {name: np.array([value]) for name, value in case.given.items()}
    both = (relation.solve(given, greater=greater) for greater in (False, True))
    own, others = case.values[answer], [one[answer] for one in both if relation.is_valid(one).all()]
    twins = [float(other[0]) for other in others if abs(other[0] - own) > 1e-6 * abs(own)]
    return Example(case.given, {answer: own}, {answer: twins[0]} if twins else {})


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
            case = read_case(chart, texts, chart.file_units)
        case = _move_to_pipes(chart, case.given, case.names)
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


def _move_to_pipes(chart: Chart, given: Mapping[str, float], names: Mapping[str, Words]) -> Case:
    """The same case in the edition's pipes: a bore moves to the nearest size that was chosen."""
    given, names, schedule = dict(given), dict(names), chart.edition.schedules[0]
    for name, value in given.items():
        entry = chart.file.variables[name]
        lanes = chart.looks[name].lanes
        if entry.wave_speed and lanes and not chart.source.has_users_examples:
            given[name], names[name] = lanes[0].marks[0].value, lanes[0].marks[0].name
        if entry.bore and name not in names and chart.edition.pipes_chosen:
            places = place_pipes(entry, chart.looks[name].unit, schedule, chart.edition)
            pipe = min(places, key=lambda place: abs(np.log(places[place] / value)))
            if chart.relation.by_name[name].covers(np.array(places[pipe])):
                given[name], names[name] = places[pipe], name_pipe(schedule, pipe)
    return solve_case(chart, given, names)


def invent_cases(
    chart: Chart, knowns: Sequence[tuple[str, ...]], seed: int, *, central: bool = False
) -> list[Case]:
    """For each set of knowns, a different valid case whose known values are round."""
    relation = chart.relation
    points = sample_evenly(relation, 60 + 30 * len(knowns), seed)
    if central:
        # Near the middle, but off it, so that the line is plainly aslant.
        aims = zip(relation.knowns, [0.62, 0.4] * 4, strict=False)
        away = sum((relation.by_name[name].fraction(points[name]) - aim) ** 2 for name, aim in aims)
        points = select_points(points, np.argsort(away))
    else:
        # The ends of the ranges make unlikely stories, so they come last.
        outermost = np.max(
            [
                np.abs(variable.fraction(points[variable.name]) - 0.5)
                for variable in relation.variables
            ],
            axis=0,
        )
        points = select_points(points, np.argsort(outermost > 0.36, kind="stable"))
    kinds = list(dict.fromkeys(knowns))
    supplies = {
        kind: iter(_round_points(chart, select_points(points, slice(n, None, len(kinds))), kind))
        for n, kind in enumerate(kinds)
    }
    cases: list[Case] = []
    for wanted in knowns:
        used = [case.values for case in cases]
        fresh = (
            supply
            for supply in supplies[wanted]
            if not any(_is_near(chart, supply.values, old) for old in used)
        )
        if (case := next(fresh, None)) is None:
            raise Refusal("too-few-cases", field="ranges", chart=chart.source.key)
        cases.append(case)
    return cases


def invent_unlike_cases(chart: Chart, knowns: tuple[str, ...], count: int) -> list[Case]:
    """Each as far as can be from those before it, in the scale where it is nearest."""
    variables = [chart.relation.by_name[name] for name in knowns]
    cases = _round_points(chart, sample_evenly(chart.relation, 90, seed=3), knowns)
    spots = np.array(
        [[one.fraction(np.array(case.values[one.name])) for one in variables] for case in cases]
    )
    if len(cases) < count:
        return invent_cases(chart, [knowns] * count, seed=3)
    # The ends of the ranges make unlikely stories.
    merits = -np.maximum(0, np.abs(spots - 0.5) - 0.3).sum(axis=1)
    chosen = [int(merits.argmax())]
    while len(chosen) < count:
        gaps = np.minimum(np.abs(spots[:, None] - spots[chosen]).min(axis=1), 0.2).sum(axis=1)
        chosen.append(int(np.where(gaps > 0, gaps + merits, -np.inf).argmax()))
    return [cases[place] for place in chosen]


def _is_near(chart: Chart, first: Mapping[str, float], second: Mapping[str, float]) -> bool:
    return all(np.isclose(first[name], second[name], rtol=1e-9, atol=0) for name in chart.looks)


def _round_points(
    chart: Chart, points: Mapping[str, np.ndarray], knowns: tuple[str, ...]
) -> list[Case]:
    given, called = {}, {}
    for name in knowns:
        look, entry = chart.looks[name], chart.file.variables[name]
        marks = [mark for lane in look.lanes[:1] for mark in lane.marks if mark.until is None]
        if marks and (
            (len(marks) > 12 and not entry.bore and not entry.pipe_marks)
            or not look.numbered
            or entry.wave_speed
            or (entry.bore and chart.edition.pipes_chosen)
        ):
            nearest = np.abs(points[name][:, None] - [mark.value for mark in marks]).argmin(axis=1)
            given[name] = np.array([marks[n].value for n in nearest])
            called[name] = [marks[n].label or marks[n].name for n in nearest]
        else:
            face = look.faces[0]
            own = look.unit.to(face.unit, points[name])
            size = np.minimum(np.abs(own) if face.low > 0 else np.inf, face.high - face.low) / 6
            decade = 10 ** np.floor(np.log10(size))
            step = decade * np.select([size >= 5 * decade, size >= 2 * decade], [5, 2], 1)
            step = np.where(face.halves & (step < 1), 2 ** np.floor(np.log2(size)), step)
            given[name] = face.unit.to(look.unit, np.round(own / step) * step)
    values = chart.relation.solve(given)
    good = chart.relation.is_valid(values)
    for caution, _meaning in chart.cautions:
        good = good & caution.holds(values)
    for name, look in chart.looks.items():
        own = look.unit.to(look.faces[0].unit, values[name])
        good = good & (own >= look.faces[0].low) & (own <= look.faces[0].high)
        if name not in knowns:
            good = good & (np.abs(chart.relation.by_name[name].fraction(values[name]) - 0.5) < 0.47)
    return [
        Case(
            knowns,
            {name: float(column[n]) for name, column in values.items()},
            {name: words[n] for name, words in called.items()},
        )
        for n in np.flatnonzero(good)
    ]
