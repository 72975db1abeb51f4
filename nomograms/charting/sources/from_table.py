"""A chart file from a table of measurements. The last column is the answer."""

import re
from dataclasses import replace
from unicodedata import normalize

import numpy as np

from nomoengine.findings import Refusal, concerning, shorten
from nomoengine.formula.expression import MATHEMATICAL, evaluate, list_names
from nomoengine.formula.parser import is_name, parse_equation
from nomoengine.relation.regression import fit_formulas
from nomoengine.units.numerals import write_plain
from nomograms.charting.sources.chart_file import ChartFile, TableEntry, VariableEntry
from nomograms.charting.sources.from_bands import make_band_file
from nomograms.charting.sources.measurements import read_measurements
from nomograms.diagnostics import answer_questions, warn
from nomograms.files.input_file import InputFile
from nomograms.files.spreadsheet import read_tabs
from nomograms.settings.overrides import Overrides

_NOTABLE, _TOO_POOR = 0.01, 0.10
_HEADER = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]])?")


def make_table_file(file: InputFile, overrides: Overrides) -> ChartFile:
    return answer_questions(
        lambda answers: _make_file(file, replace(overrides, **answers)), may_guess=overrides.guess
    )


def _make_file(file: InputFile, overrides: Overrides) -> ChartFile:
    tabs, tolerance = read_tabs(file), overrides.tolerance
    with concerning("file", file.name):
        if bands := make_band_file(tabs, file.path.stem, overrides.decimal):
            return bands
        header, numbered, findings = read_measurements(tabs, overrides.decimal)
        for finding in findings:
            warn(finding.locate("file", file.name))
        rows = np.array([values for _, values in numbered])
        variables = _name_variables(header, rows)
        formulas = fit_formulas(list(variables), rows)
        allowed = tolerance.share if tolerance and tolerance.share else _TOO_POOR
        _judge_fit(formulas, list(variables), rows, [number for number, _ in numbered], allowed)
    table = TableEntry(columns=tuple(variables), rows=tuple(map(tuple, rows.tolist())))
    return ChartFile(
        title=shorten(file.path.stem),
        formula=tuple(formulas),
        variables=variables,
        answer=list(variables)[-1],
        source=file.path.name,
        table=table,
    )


def _name_variables(header: list[str], rows: np.ndarray) -> dict[str, VariableEntry]:
    variables: dict[str, VariableEntry] = {}
    for text, column in zip(header, rows.T, strict=True):
        found = _HEADER.fullmatch(normalize("NFKC", shorten(text, 100)))
        title, unit = (found[1], found[2] or "") if found else (text, "")
        *words, last = title.split() or ["x"]
        options = [last] if len(last) <= 3 or not words else []
        options += [re.sub(r"\W+", "_", title).strip("_"), *(f"x{n}" for n in range(1, 9))]
        name = next(
            option
            for option in options
            if is_name(option) and option not in (*variables, *MATHEMATICAL) and len(option) <= 20
        )
        if np.ptp(column) == 0:
            raise Refusal("table-column-constant", header=text)
        # A fit says nothing beyond its measurements, so a known's range is theirs to three figures.
        low, high = (
            float(f"{end:.3g}") if abs(end) < 20 * np.ptp(column) else float(end)
            for end in (column.min(), column.max())
        )
        span = (
            "" if len(variables) == len(header) - 1 else f"{write_plain(low)}..{write_plain(high)} "
        )
        called = " ".join(words) if name == last else title * (name != title)
        variables[name] = VariableEntry(name=called, range=f"{span}{unit}".strip())
    return variables


def _judge_fit(
    formulas: list[str], names: list[str], rows: np.ndarray, numbers: list[int], allowed: float
) -> None:
    values = dict(zip(names[:-1], rows.T, strict=False))
    for equation in map(parse_equation, reversed(formulas)):
        values[list_names(equation.left)[0]] = evaluate(equation.right, values)
    measured = rows[:, -1]
    errors = np.abs(values[names[-1]] - measured) / (
        measured if measured.min() > 0 else np.ptp(measured)
    )
    row, worst = numbers[errors.argmax()], float(errors.max())
    if worst > allowed:
        raise Refusal("table-fit-poor", row=row, share=worst)
    if worst > _NOTABLE:
        warn("table-fit-loose", row=row, share=worst)
