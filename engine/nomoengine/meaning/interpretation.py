"""What a typed formula means, given its units. docs/formulas.md states the rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import tau

from nomoengine.arrays import Values
from nomoengine.findings import Finding
from nomoengine.formula.expression import (
    Binary,
    Call,
    Const,
    Equation,
    Expr,
    Name,
    add,
    collect_names,
    list_parts,
)
from nomoengine.meaning.angles import AngleReader
from nomoengine.meaning.balance import BalanceReader, Joint, Unbalanced
from nomoengine.meaning.coefficients import Coefficient, has_odd
from nomoengine.meaning.temperatures import sort_temperatures
from nomoengine.meaning.terms import CIRCULAR, INVERSE, has_call, is_one
from nomoengine.units.unit import NUMBER, Unit

_WITH_RADIANS = ("length1", "length2 mass1 time-2", "length2 mass1")
"""A radius, a torque and a moment of inertia: beside one, a speed of turning is in radians."""


@dataclass(frozen=True)
class Statement:
    """Formulas as they were typed, but with π and e as numbers."""

    equations: tuple[Equation, ...]
    conditions: tuple[Equation, ...]
    units: Mapping[str, Unit]
    """Of each variable and constant. Any other name is a helper."""
    constants: Mapping[str, float]
    answers: tuple[str, ...]
    reach: Values
    """The ends of each range that is known."""
    as_written: bool = False
    bare_angle: float | None = None
    """The radians in a bare number, if the user has said."""


@dataclass(frozen=True)
class Meaning:
    """Equations and conditions that relate the bare numbers, each in its own unit."""

    equations: tuple[Equation, ...]
    conditions: tuple[Equation, ...]
    findings: tuple[Finding, ...] = ()
    is_converted: bool = False
    in_radians: frozenset[str] = frozenset()
    differences: frozenset[str] = frozenset()
    """The temperatures that are differences."""


def interpret(statement: Statement) -> Meaning:
    return _Interpreter(statement).make_meaning()


class _Interpreter:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.findings, self.is_converted = statement, list[Finding](), False
        self.units = {
            name: NUMBER if statement.as_written else unit for name, unit in statement.units.items()
        }
        whole = reduce(add, (equation.difference for equation in statement.equations))
        self.literals = [
            Coefficient(abs(part.value)) for part in list_parts(whole) if isinstance(part, Const)
        ]
        self.turning = self._choose_turning(whole)
        self.units |= {
            name: replace(self.units[name], angle=tau, factor=tau * self.units[name].factor)
            for name, in_radians in self.turning.items()
            if in_radians
        }
        has_angles = has_call(whole, CIRCULAR + INVERSE) or any(
            unit.angle for unit in self.units.values()
        )
        self.temperatures = sort_temperatures(statement.equations, self.units)
        self.balance = BalanceReader(
            self.units, statement.constants, has_angles, self.temperatures.absolute
        )
        self.angles = AngleReader(self.units, statement.bare_angle, statement.reach)
        self.bare_answers = [name for name in statement.answers if self.units[name] == NUMBER]

    def make_meaning(self) -> Meaning:
        given = self.statement.equations
        read = {equation: self._read_equation(equation) for equation in self._order(given)}
        conditions = tuple(map(self._read_condition, self.statement.conditions))
        return Meaning(
            tuple(read[equation] for equation in given),
            conditions,
            tuple(dict.fromkeys((*self.findings, *self.angles.findings))),
            self.is_converted,
            frozenset(
                name for name in self.angles.in_radians if self.units.get(name, NUMBER).is_angle
            ),
            self.temperatures.differences,
        )

    def _choose_turning(self, whole: Expr) -> dict[str, bool]:
        """For each speed in rpm, whether it counts radians. A formula with π or 60 counts turns."""
        if any(number.is_pi or number.is_odd for number in self.literals):
            return {}
        in_radians = has_call(whole, CIRCULAR) or any(
            unit.angle or unit.dimension in _WITH_RADIANS for unit in self.units.values()
        )
        return {
            name: in_radians
            for name, unit in self.units.items()
            if unit.turns == 1 and "hertz" not in unit.name
        }

    def _find_helper(self, equation: Equation) -> str | None:
        left = equation.left
        is_helper = isinstance(left, Name) and left.name not in {
            *self.units,
            *collect_names(equation.right),
        }
        return left.name if is_helper and isinstance(left, Name) else None

    def _order(self, equations: Sequence[Equation]) -> Iterator[Equation]:
        """Each helper's formula before any that uses it."""
        waiting = list(equations)
        while waiting:
            helpers = set(map(self._find_helper, waiting))
            ready = min(
                waiting,
                key=lambda equation: (
                    bool(collect_names(equation.right) & helpers),
                    not self._find_helper(equation),
                ),
            )
            waiting.remove(ready)
            yield ready

    def _read_equation(self, typed: Equation) -> Equation:
        typed = Equation(*map(self._read_slopes, (typed.left, typed.right)))
        helper = self._find_helper(typed)
        equation, is_physics = self._convert(
            typed, None if helper in self.balance.helpers else helper
        )
        if helper and helper not in self.angles.helpers:
            self.angles.helpers[helper] = term = self.angles.read(equation.right)
            return Equation(equation.left, term.expr)
        return self.angles.read_equation(equation, is_physics=is_physics)

    def _read_condition(self, typed: Equation) -> Equation:
        """A limit on one name is in that name's unit."""
        is_limit = len(collect_names(typed.difference)) == 1
        converted = None if is_limit else self._balance(typed)
        lacking = [joint for joint in self.balance.joints if joint.suspects and joint.factor != 1]
        if converted and lacking:
            names = sorted(collect_names(typed.difference) & set(self.units))
            self._say_factor_lacks(lacking[0], {name: self.units[name] for name in names})
        elif converted:
            typed = converted
        known = list(self.angles.findings)
        condition = self.angles.read_equation(typed, is_physics=False)
        self.angles.findings = known
        return condition

    def _read_slopes(self, expr: Expr) -> Expr:
        """The sine of a per cent is that of the slope's angle."""
        if isinstance(expr, Binary):
            return Binary(
                expr.operator, self._read_slopes(expr.left), self._read_slopes(expr.right)
            )
        if not isinstance(expr, Call):
            return expr
        inside = expr.argument
        if (
            expr.function in CIRCULAR
            and isinstance(inside, Name)
            and (unit := self.units.get(inside.name, NUMBER)).is_share
        ):
            self.findings.append(Finding("taken-as-slope", name=inside.name).as_note())
            return Call(expr.function, Call("atan", Binary("*", Const(unit.factor), inside)))
        return Call(expr.function, self._read_slopes(inside))

    def _balance(self, equation: Equation, derived: str | None = None) -> Equation | None:
        """With every conversion made, or None. `derived` takes whatever unit it comes out in."""
        self.balance.joints = []
        try:
            if derived is None:
                return self.balance.read_equation(equation)
            self.balance.helpers[derived] = None
            self.balance.helpers[derived] = term = self.balance.read(equation.right)
        except Unbalanced:
            return None
        return Equation(equation.left, term.expr)

    def _convert(self, typed: Equation, helper: str | None) -> tuple[Equation, bool]:
        """The equation to use, and whether it was taken as physics."""
        names = collect_names(typed.difference)
        units = {name: self.units[name] for name in sorted(names) if name in self.units}
        knowns = [unit for name, unit in units.items() if name not in self.statement.answers]
        if all(unit == NUMBER for unit in units.values()) and not names - set(units):
            return typed, False
        if self.bare_answers or (
            not helper and len(units) == len(names) and set(knowns) == {NUMBER}
        ):
            self._say_answer_is_bare(typed, units, helper)
            return typed, False
        converted = self._balance(typed, helper)
        if converted is None:
            self._say_unbalanced(units)
            return typed, False
        joints = self.balance.joints
        if lacking := [joint for joint in joints if joint.suspects]:
            self._say_factor_lacks(lacking[0], units)
        if any(joint.factor != 1 for joint in lacking):
            return typed, False
        self._say_converted(joints, units, changed=converted != typed)
        return converted, not has_odd(self.balance.outer)

    def _say_answer_is_bare(
        self, typed: Equation, units: Mapping[str, Unit], helper: str | None
    ) -> None:
        """Nothing is converted. That is a warning where the knowns' own units disagree."""
        self._say_per_cents(units, converted=False)
        if not self.bare_answers or not _has_scaled(units):
            return
        answer = self.bare_answers[-1]
        derived = helper or (answer if typed.left == Name(answer) else None)
        joints = self.balance.joints if self._balance(typed, derived) else None
        outcome = self.balance.helpers.get(derived or "")
        is_uncancelled = (
            joints is not None
            and outcome
            and not (
                outcome.powers
                or is_one(outcome.scale)
                or has_odd(outcome.coefficients)
                or any(unit.is_share for unit in units.values())
            )
        )
        is_mixed = any(joint.factor != 1 and not joint.written for joint in joints or ())
        finding = Finding(
            "answer-without-unit",
            field="ranges",
            name=answer,
            is_ratio=bool(outcome and not outcome.powers),
        )
        self.findings.append(finding if is_uncancelled or is_mixed else finding.as_note())

    def _say_unbalanced(self, units: Mapping[str, Unit]) -> None:
        """With no coefficient to make up for it, a unit or a term is probably missing."""
        self._say_per_cents(units, converted=False)
        bare = [name for name, unit in units.items() if unit == NUMBER]
        finding = Finding("unbalanced", units=_list_symbols(units), bare=bare)
        is_suspect = _has_scaled(units) and not any(number.is_odd for number in self.literals)
        is_priced = any(unit.is_label for unit in units.values())
        self.findings.append(finding if is_suspect and not is_priced else finding.as_note())

    def _say_factor_lacks(self, joint: Joint, units: Mapping[str, Unit]) -> None:
        number = joint.suspects[0].value
        if joint.factor == 1:
            self.findings.append(
                Finding("factor-needless", number=number, units=_list_symbols(units))
            )
        else:
            self.findings.append(
                Finding(
                    "factor-lacking", number=number, factor=joint.factor, units=_list_symbols(units)
                )
            )

    def _say_converted(
        self, joints: Sequence[Joint], units: Mapping[str, Unit], *, changed: bool
    ) -> None:
        for joint in joints:
            if joint.written:
                first = joint.written[0]
                finding = Finding(
                    "factor-written", number=first.name or first.value, units=_list_symbols(units)
                )
                # The 3 of a cone is also the feet in a yard.
                is_doubtful = first.name or (first.is_small and first.value <= 4 and len(units) > 2)
                self.findings.append(finding if is_doubtful else finding.as_note())
        if changed:
            self.is_converted = True
            self.findings.append(Finding("units-converted", units=_list_symbols(units)).as_note())
            self._say_per_cents(units, converted=True)
        for name in units:
            if name in self.temperatures.guessed:
                is_difference = name in self.temperatures.differences
                self.findings.append(
                    Finding("temperature-guessed", name=name, is_difference=is_difference)
                )
            if name in self.turning:
                self.findings.append(
                    Finding("turning-guessed", name=name, in_radians=self.turning[name])
                )

    def _say_per_cents(self, units: Mapping[str, Unit], *, converted: bool) -> None:
        if any(
            number.value == 0.01 or (number.value and number.value % 100 == 0)
            for number in self.literals
        ):
            return
        slopes = {
            finding.values["name"] for finding in self.findings if finding.code == "taken-as-slope"
        }
        for name, unit in units.items():
            if (
                unit.symbol == "%"
                and name not in slopes
                and not (converted and name in self.statement.answers)
            ):
                self.findings.append(Finding("per-cent-bare", name=name, converted=converted))


def _has_scaled(units: Mapping[str, Unit]) -> bool:
    """Whether any is not a base unit of SI."""
    return any(not is_one(unit.factor / (unit.angle or 1)) for unit in units.values())


def _list_symbols(units: Mapping[str, Unit]) -> list[str]:
    return [f"{name} in {unit.symbol}" for name, unit in units.items() if unit.symbol]
