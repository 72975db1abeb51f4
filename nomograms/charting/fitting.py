"""Refusing a chart that is wrong, and naming the stretch of one that is hard to read."""

from dataclasses import replace

import numpy as np

from nomoengine.arrays import Array, join_points
from nomoengine.errors import InputError
from nomoengine.forms.choice import Design, Wanted, choose_form
from nomoengine.layout.space import Space
from nomoengine.relation.relation import Relation
from nomoengine.relation.sampling import sample_edges, sample_evenly
from nomoengine.relation.variable import Variable
from nomoengine.scales.ticks import round_outwards
from nomoengine.units.numerals import write_percent, write_plain, write_rounded, write_rounded_up
from nomograms.charting.chart import Chart
from nomopages.text.phrase import Joined, Number, Words, _
from nomopages.text.quantities import quantity

HARD_TO_READ = 0.05
_NARROWINGS = (0.7, 0.45, 0.25, 0.1)


def true_design(chart: Chart, space: Space, form: Wanted) -> Design:
    design = choose_form(chart.relation, space, form, chart.tolerance)
    if chart.tolerance.excess(design.accuracy) <= 1:
        return design
    accuracy = design.accuracy
    worst = int(chart.tolerance.excesses(accuracy).argmax())
    where = {name: float(accuracy.points[name][worst]) for name in design.relation.knowns}
    share, gap = min(accuracy.errors_of_value[worst], 9.99), accuracy.misalignments[worst]
    size = (
        f"{write_percent(share)}% ({write_rounded_up(gap)} mm)"
        if np.isfinite(share + gap)
        else "more than its whole scale"
    )
    raise InputError(
        f"The best chart found is wrong by {size} at "
        f"{', '.join(_setting(chart, name, value) for name, value in where.items())}, "
        f"which is past the tolerance. {_cure(chart, space, form, where)}"
    )


def _setting(chart: Chart, name: str, value: float) -> str:
    look = chart.looks[name]
    unit = look.faces[0].unit
    return f"{name} = {write_rounded(look.unit.to(unit, value))} {unit.symbol}".strip()


def _cure(chart: Chart, space: Space, form: Wanted, worst: dict[str, float]) -> str:
    """Narrower ranges, away from the worst point, that were tried and found to work."""
    relation = chart.relation
    for kept in _NARROWINGS:
        narrowed, flags = dict(relation.by_name), []
        for name, value in worst.items():
            variable, look = relation.by_name[name], chart.looks[name]
            start = 0 if variable.fraction(np.array(value)) > 0.5 else 1 - kept
            unit = look.faces[0].unit
            low, high = round_outwards(
                *look.unit.to(unit, variable.value(np.array([start, start + kept])))
            )
            low, high = max(low, look.faces[0].low), min(high, look.faces[0].high)
            narrowed[name] = Variable(name, unit.to(look.unit, low), unit.to(look.unit, high))
            flags.append(
                f'--range "{name}={write_plain(low)}..{write_plain(high)} {unit.symbol}'.strip()
                + '"'
            )
        trial = replace(relation, variables=tuple(narrowed.values()))
        try:
            trial = _with_answers_trimmed(trial, chart, flags)
            if (
                chart.tolerance.excess(choose_form(trial, space, form, chart.tolerance).accuracy)
                < 0.7
            ):
                return f"It works with {' '.join(flags)}. Or allow more with --tolerance."
        except InputError:
            continue
    return (
        "No narrower range that was tried works. "
        "Hold a variable with --set, or allow more with --tolerance."
    )


def _with_answers_trimmed(relation: Relation, chart: Chart, flags: list[str]) -> Relation:
    points = join_points(sample_evenly(relation, 100, 1), sample_edges(relation, 200, 1))
    variables = dict(relation.by_name)
    for name in relation.answers:
        look = chart.looks[name]
        unit = look.faces[0].unit
        own = look.unit.to(unit, points[name])
        low, high = round_outwards(float(own.min()), float(own.max()))
        variables[name] = Variable(name, unit.to(look.unit, low), unit.to(look.unit, high))
        flags.append(
            f'--range "{name}={write_plain(low)}..{write_plain(high)} {unit.symbol}'.strip() + '"'
        )
    return replace(relation, variables=tuple(variables.values()))


def measure_row_errors(chart: Chart) -> Array:
    """For a chart from a table: the formula's answer less each measured one, as a share."""
    assert chart.file.table is not None
    table, answer = chart.file.table, chart.relation.by_name[chart.relation.answers[-1]]
    if set(table.columns) != set(chart.looks) or {len(row) for row in table.rows} != {
        len(table.columns)
    }:
        raise InputError(
            "The table needs one column for each variable, and a value of each in every row."
        )
    measured = dict(zip(table.columns, np.array(table.rows).T, strict=True))
    fitted = chart.relation.solve(
        {name: measured[name] for name in chart.relation.knowns}, beyond=True
    )
    misses = fitted[answer.name] - measured[answer.name]
    return np.asarray(np.nan_to_num(misses / answer.yardstick(measured[answer.name]), nan=9.99))


def crowded_stretch(chart: Chart, design: Design) -> Words | None:
    """Where chart error and reading error together pass 5% of the answer, if anywhere."""
    accuracy = design.accuracy
    # A file that states its own tolerance has accepted its chart error, which the page prints.
    total = accuracy.reading_errors + (0 if chart.file.tolerance else accuracy.chart_errors)
    bad = total > HARD_TO_READ
    if not bad.any():
        return None
    stretches: list[tuple[float, Words]] = []
    for name, variable in design.relation.by_name.items():
        look, values = chart.looks[name], accuracy.points[name][bad]
        face = look.faces[0]
        low, high = (look.unit.to(face.unit, float(end)) for end in (values.min(), values.max()))
        low, high = round_outwards(low, high + 1e-3 * (face.high - face.low) * (low == high))
        ends = (
            Number(write_plain(max(low, face.low))),
            quantity(write_plain(min(high, face.high)), face.unit),
        )
        words = _("{symbol} is from {low} to {high}", symbol=look.symbol, low=ends[0], high=ends[1])
        stretches.append((float(np.ptp(variable.fraction(values))), words))
    stretches.sort(key=lambda stretch: stretch[0])
    narrow = [words for width, words in stretches[:2] if width < 0.8] or [stretches[0][1]]
    return _(
        "The scales are crowded where {stretch}. A reading there may be wrong by {error}%.",
        stretch=Joined(tuple(narrow), ", "),
        error=Number(write_percent(min(float(total.max()), 9.99))),
    )
