"""Questions for the user about a formula's ambiguous words, angles, temperatures and per cents."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isclose

from nomoengine.findings import Finding, Reading
from nomoengine.formula.expression import Equation
from nomoengine.formula.rewriting import has_bare_log, name_logarithm, replace_name, replace_number
from nomoengine.meaning.shares import find_use
from nomoengine.meaning.statement import Doubt, Place, Statement
from nomoengine.meaning.terms import DEGREE, is_one
from nomoengine.units.numerals import write_rounded
from nomoengine.units.spellings import GAUGES
from nomoengine.units.unit import NUMBER, TEMPERATURE, Unit

_EFFICIENCY = re.compile(r"(?i)(?:eta|η|eff|efficiency)(?:_\w+|\d)?")


@dataclass(frozen=True)
class DoubtBuilder:
    """Builds the questions to ask the user about one ambiguous formula and its `units`."""

    statement: Statement
    place: Place
    equation: Equation
    units: Mapping[str, Unit]

    @property
    def text(self) -> str:
        return "" if self.place == "valid" else self.statement.formulas[self.place - 1]

    def ask(self, question: Finding, *readings: Reading) -> Doubt:
        return Doubt(question, readings, self.place)

    def offer(self, meaning: Finding, *, converts: bool) -> Reading:
        """Build one answer to a question: to convert this formula's units, or keep it as typed."""
        key = "convert" if converts else "as_written"
        if self.place == 1 == len(self.statement.formulas):
            return Reading(meaning, f"options.{key}", True)
        return Reading(meaning, f"file.{key}", str(self.place))

    def offer_as_written(self) -> Reading:
        return self.offer(Finding("as-it-stands"), converts=False)

    def offer_rewriting(self, meaning: Finding, name: str, new: str) -> Reading:
        return Reading(meaning, "formula", replace_name(self.text, name, new))

    def doubt_words(self) -> Iterator[Doubt]:
        """Yield questions about a `log` of unstated base, an ambiguous unit such as ton, or a
        gauge pressure in what looks like a gas law."""
        if has_bare_log(self.text):
            natural = Reading(Finding("log-natural"), "formula", name_logarithm(self.text, "ln"))
            common = Reading(Finding("log-common"), "formula", name_logarithm(self.text, "log10"))
            yield self.ask(Finding("log-doubtful"), natural, common)
        answers = self.statement.answers
        spelled = " ".join(unit.name for name, unit in self.units.items() if name not in answers)
        for name, unit in self.units.items():
            # Away from speeds at sea, nm is the nanometre. Beside litres, M is molar.
            is_sure = unit.doubt == "nm" and not re.search("knot|hour|mile", spelled)
            is_sure |= unit.doubt == "M" and bool(re.search("liter|mole", spelled))
            if unit.doubt and not is_sure and self._count_power(unit.doubt):
                readings = (
                    Reading(Finding("unit-meaning", unit=text), f"unit.{name}", text)
                    for text in unit.meanings
                )
                yield self.ask(Finding("unit-doubtful", word=unit.doubt), *readings)
        kinds = [unit.dimension for unit in self.units.values()]
        gauges = {name: unit for name, unit in self.units.items() if unit.symbol in GAUGES}
        parts = self.equation.parts[:-1]
        added = [one.names for one in parts if getattr(one, "operator", "") in ("+", "-")]
        for name in sorted(gauges, key=lambda name: name in answers):
            unit = gauges[name]
            is_gas = TEMPERATURE in kinds or (kinds.count(unit.dimension) > 1 and len(kinds) > 2)
            if is_gas and not any(name in names for names in added):
                text = self.text
                for other, own in gauges.items():
                    text = replace_name(text, other, f"({other} + {GAUGES[own.symbol]})")
                yield self.ask(
                    Finding("gauge-doubtful", name=name, unit=unit.symbol),
                    Reading(Finding("gauge-kept"), f"unit.{name}", unit.symbol.removesuffix("g")),
                    Reading(Finding("gauge-absolute"), "formula", text),
                )

    def _count_power(self, word: str) -> int:
        """Count how often an ambiguous unit word, such as "ton", multiplies the formula, less
        how often it divides it. The count is 0 if the word cancels, as in ton × USD/ton."""
        return sum(
            -1 if (name in self.statement.answers) != (f"/{word}" in unit.symbol) else 1
            for name, unit in self.units.items()
            if unit.doubt == word
        )

    def doubt_angle(self, finding: Finding, *, is_converted: bool) -> Doubt:
        """Build the question for a doubtful angle: whether it is in degrees or radians, or
        whether the formula needs it converted to radians."""
        radians, degrees = Finding("in-radians"), Finding("in-degrees")
        if finding.code == "angle-as-written":
            name = str(finding.values["name"])
            angle = self.units.get(name, NUMBER).angle
            factor = "pi/180" if isclose(angle, DEGREE) else write_rounded(angle, 8)
            kept = self.offer(Finding("number-kept", name=name), converts=is_converted)
            converted = self.offer_rewriting(radians, name, f"({name}*{factor})")
            return self.ask(finding, kept, converted)
        other = Reading(degrees, "options.angles", "deg")
        if isinstance(number := finding.values.get("number"), float):
            text = replace_number(self.text, number, f"{number:g}°")
            other = Reading(degrees, "formula", text) if text != self.text else other
        return self.ask(finding, Reading(radians, "options.angles", "rad"), other)

    def doubt_temperature(self, name: str, *, is_difference: bool) -> Doubt:
        unit = self.units[name]
        zero = write_rounded(unit.offset / unit.factor, 6)
        difference = Reading(Finding("as-difference"), f"unit.{name}", f"delta_{unit.name}")
        absolute = self.offer_rewriting(Finding("from-absolute-zero"), name, f"({name} + {zero})")
        readings = (difference, absolute) if is_difference else (absolute, difference)
        return self.ask(Finding("temperature-doubtful", name=name), *readings)

    def doubt_turning(self, name: str) -> Doubt:
        counted = "1/s" if is_one(self.units[name].factor) else "1/min"
        turns = Reading(Finding("in-turns"), f"unit.{name}", counted)
        radians = self.offer_rewriting(Finding("in-radians"), name, f"(2*pi*{name})")
        doubt = Finding("turning-doubtful", name=name)
        return self.ask(doubt, turns, radians, self.offer_as_written())

    def doubt_share(self, name: str, whole: float, *, is_converted: bool) -> Doubt:
        """Ask whether 5% enters the formula as 5 or as 0.05. `whole` is the divisor: 100 for %."""
        question = Finding("share-doubtful", name=name, unit=self.units[name].symbol)
        fraction = Finding("as-fraction", name=name, whole=whole)
        if is_converted:
            return self.ask(question, self.offer(fraction, converts=True), self.offer_as_written())
        text = replace_name(self.text, name, f"({name}/{whole:g})")
        if alone := re.fullmatch(rf"\s*{re.escape(name)}\s*=\s*(.*)", self.text):
            text = f"{name} = {whole:g}*({alone[1]})"
        return self.ask(question, self.offer_as_written(), Reading(fraction, "formula", text))

    def doubt_efficiencies(self, *, is_converted: bool) -> Iterator[Doubt]:
        """Ask whether an efficiency such as 70, given with no unit, is meant as a per cent."""
        for name, unit in self.units.items():
            size = max(self.statement.reach.get(name, (0,)))
            is_named = unit == NUMBER and _EFFICIENCY.fullmatch(name) and 2 < size < 101
            is_known = is_named and name not in self.statement.answers
            if is_known and find_use(self.equation, name, self.statement.constants) == "bare":
                fraction = Finding("as-fraction", name=name, whole=100)
                kept = self.offer(Finding("number-kept", name=name), converts=is_converted)
                as_fraction = Reading(fraction, f"unit.{name}", "%")
                if not is_converted:
                    as_fraction = self.offer_rewriting(fraction, name, f"({name}/100)")
                yield self.ask(Finding("efficiency-doubtful", name=name), kept, as_fraction)

    @property
    def symbols(self) -> list[str]:
        return [f"{name} [{unit.symbol}]" for name, unit in self.units.items() if unit.symbol]
