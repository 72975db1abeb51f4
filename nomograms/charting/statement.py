"""A chart file's formulas, conditions and constants, and what they mean in its units."""

import re
import unicodedata
from dataclasses import replace

import msgspec
import numpy as np

from nomoengine.findings import Finding, Refusal, concerning, unknown
from nomoengine.formula.expression import (
    MATHEMATICAL,
    Const,
    Equation,
    Name,
    collect_names,
    substitute,
)
from nomoengine.formula.parser import is_name, parse_condition, parse_equation
from nomoengine.meaning.angles import DEGREE
from nomoengine.meaning.interpretation import interpret
from nomoengine.meaning.statement import Meaning, Statement
from nomoengine.relation.relation import Condition
from nomoengine.units.amounts import is_span, parse_range_unit
from nomoengine.units.reading import parse_unit
from nomoengine.units.spellings import OTHER_MEANINGS
from nomoengine.units.unit import Gallon
from nomograms.charting.constants import Constant, read_constant
from nomograms.charting.looks.faces import read_extent, read_formula_unit
from nomograms.charting.sources.chart_file import (
    MOST_VARIABLES,
    ChartFile,
    ConstantEntry,
    ValidEntry,
)
from nomograms.charting.sources.library import Source
from nomograms.diagnostics import warn
from nomograms.settings.edition import Edition
from nomograms.settings.overrides import Overrides

_BARE_LETTER = re.compile(r"(?<![^\d ])([FC])(?=$| ?\.\.)")


class Formulas:
    """`entries` are the variables that are left once --set has held some fixed."""

    def __init__(self, source: Source, edition: Edition, overrides: Overrides) -> None:
        self.source, self.edition = source, edition
        overrides = overrides.rename(source.file.names_by_symbol)
        self.file, self.overrides = _name_electrical_units(source.file, overrides, edition.gallon)
        self.entries = {
            unicodedata.normalize("NFC", key): entry for key, entry in self.file.variables.items()
        }
        self.written = tuple(map(parse_equation, self.file.formulas))
        self.constants = self._read_constants()
        taken = {*self.entries, *self.constants}
        self._numbers = {
            name: Const(value) for name, value in MATHEMATICAL.items() if name not in taken
        }
        self.used = set().union(*(collect_names(equation.difference) for equation in self.written))
        self.used -= {*self._numbers, *self.constants}
        self._check_names()
        self.units = {}
        for name, entry in self.entries.items():
            with concerning("variable", name):
                self.units[name] = read_formula_unit(entry, edition)
        self.answers = self._choose_answers()
        limits = self._read_conditions([*self.file.conditions, *self.file.cautions])
        self.meaning = self._find_meaning(tuple(sides for sides, _ in limits))
        for name in self.meaning.differences & set(self.units):
            self.units[name] = replace(self.units[name], is_difference=True)
        values = {name: Const(constant.value) for name, constant in self.constants.items()}
        self.equations = tuple(equation.substitute(values) for equation in self.meaning.equations)
        conditions = [
            (Condition(substitute(sides.left, values), substitute(sides.right, values)), entry)
            for sides, (_, entry) in zip(self.meaning.conditions, limits, strict=True)
        ]
        self.conditions, self.cautions = (
            tuple(
                (condition, entry.otherwise or f"{entry.when} is not met")
                for condition, entry in conditions
                if entry in entries
            )
            for entries in (self.file.conditions, self.file.cautions)
        )

    def _read_constants(self) -> dict[str, Constant]:
        entries = self.file.constant_entries
        for name in self.overrides.constants:
            if name in self.entries:
                held = self.entries.pop(name)
                shown = parse_range_unit(held.range, self.edition.gallon).symbol
                entries[name] = ConstantEntry(
                    value=f"1 {shown}", name=held.name, symbol=held.symbol, unit=held.unit
                )
            elif name not in entries:
                raise unknown("constant", name, [*entries, *self.entries])
        found = {}
        for name, entry in entries.items():
            with concerning("constant", name):
                found[name] = read_constant(
                    name, entry, self.edition, self.overrides.constants.get(name)
                )
        return found

    def _check_names(self) -> None:
        if self.overrides.answer not in ("", *self.entries):
            raise unknown("answer", self.overrides.answer, self.entries, field="answer")
        for name in self.overrides.ranges:
            if name not in self.entries and self.source.place[0]:
                raise unknown("variable", name, self.entries)
        if not 2 <= len(self.entries) <= MOST_VARIABLES:
            raise Refusal("variable-count", count=len(self.entries), most=MOST_VARIABLES)
        for name in self.entries:
            if not is_name(name) or name not in self.used:
                raise Refusal("variable-unused", name=name)
        helpers = sorted(self.used - set(self.entries))
        if len(helpers) >= len(self.written):
            raise Refusal("names-undefined", names=helpers, first=helpers[0])

    def _read_conditions(self, entries: list[ValidEntry]) -> list[tuple[Equation, ValidEntry]]:
        """The smaller and larger side of each."""
        found = []
        for entry in entries:
            with concerning("valid", field="valid"):
                for pair in parse_condition(entry.when):
                    sides = Equation(*pair).substitute(self._numbers)
                    for name in collect_names(sides.difference) - {*self.used, *self.constants}:
                        raise unknown("name", name, sorted(self.used))
                    found.append((sides, entry))
        return found

    def _choose_answers(self) -> tuple[str, ...]:
        count = len(self.written) - len(self.used - set(self.entries))
        stated = (self.file.answer,) if isinstance(self.file.answer, str) else self.file.answer
        for name in stated:
            if name not in self.entries and name not in self.constants:
                raise unknown("answer", name, self.entries)
        alone = [equation.left.name for equation in self.written if isinstance(equation.left, Name)]
        lacking = [name for name in self.entries if not self.has_range(name)]
        ranked = [*lacking, *reversed(stated), *reversed(alone), *reversed(self.entries)]
        answers = [name for name in dict.fromkeys(ranked) if name in self.entries][:count]
        if len(lacking) > count or count >= len(self.entries):
            raise Refusal("too-few-ranges", field="ranges", names=lacking or self.entries)
        return tuple(reversed(answers))

    def has_range(self, name: str) -> bool:
        return is_span(self.entries[name].range) or is_span(self.overrides.ranges.get(name, ""))

    def _find_meaning(self, conditions: tuple[Equation, ...]) -> Meaning:
        """Each guess is told. A built-in chart, or a table's, is already in its units."""
        file, overrides = self.file, self.overrides
        equations = tuple(equation.substitute(self._numbers) for equation in self.written)
        if self.source.built_in or file.table:
            return Meaning(equations, conditions)
        reach = {name: np.array([constant.value]) for name, constant in self.constants.items()}
        for name, entry in self.entries.items():
            if is_span(entry.range):
                with concerning("variable", name):
                    reach[name] = np.array(read_extent(entry.range, self.units[name], self.edition))
        statement = Statement(
            equations,
            conditions,
            self.units | {name: constant.unit for name, constant in self.constants.items()},
            {name: constant.value for name, constant in self.constants.items()},
            self.answers,
            reach,
            overrides.as_written or file.as_written,
            {"deg": DEGREE, "rad": 1.0, "": None}[overrides.angles or file.angles],
        )
        meaning = interpret(statement)
        if any(re.search(r"(?i)\blog ?\(", formula) for formula in file.formulas):
            # Decibels and pH are the usual formulas that mean the other.
            is_common = re.search(
                r"\b[12]0 ?\*? ?log|pH|dB",
                " ".join((*file.formulas, *(unit.symbol for unit in self.units.values()))),
            )
            finding = Finding("log-is-natural").locate(*self.source.place)
            warn(finding if is_common else finding.as_note())
        for finding in meaning.findings:
            warn(finding.locate(*self.source.place))
        return meaning


def _name_electrical_units(
    file: ChartFile, overrides: Overrides, gallon: Gallon
) -> tuple[ChartFile, Overrides]:
    """Beside volts or ohms, a bare F or C is no temperature."""
    texts = [entry.range for entry in file.variables.values()]
    texts += [str(entry.value) for entry in file.constant_entries.values()]
    words = [
        word for text in texts for word in re.findall(r"[^\d\s.]{1,20}$", text) if word not in "FC"
    ]
    if not any(map(_BARE_LETTER.search, texts)):
        return file, overrides
    kinds = " ".join(parse_unit(word, gallon, labels=True).dimension for word in words)
    is_named_warm = any(
        re.match("d?T", name) and _BARE_LETTER.search(entry.range)
        for name, entry in file.variables.items()
    )
    if "current" not in kinds or "temperature" in kinds or is_named_warm:
        return file, overrides

    def respell(text: str | float) -> str:
        return _BARE_LETTER.sub(lambda letter: OTHER_MEANINGS[letter[1]], str(text))

    edit = msgspec.structs.replace
    variables = {
        name: edit(entry, range=respell(entry.range)) for name, entry in file.variables.items()
    }
    constants = {
        name: edit(entry, value=respell(entry.value))
        for name, entry in file.constant_entries.items()
    }
    ranges, held = (
        {name: respell(text) for name, text in given.items()}
        for given in (overrides.ranges, overrides.constants)
    )
    return edit(file, variables=variables, constants=constants), replace(
        overrides, ranges=ranges, constants=held
    )
