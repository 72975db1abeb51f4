"""Formulas as they were typed, and as they are meant."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

from nomoengine.arrays import Values
from nomoengine.findings import Finding
from nomoengine.formula.expression import Const, Equation, Expr, add, list_parts
from nomoengine.meaning.coefficients import Coefficient, Coefficients
from nomoengine.units.unit import Unit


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

    @property
    def whole(self) -> Expr:
        """One expression that holds every part of the equations."""
        return reduce(add, (equation.difference for equation in self.equations))

    @property
    def literals(self) -> Coefficients:
        """Every number in the equations, wherever it stands."""
        parts = list_parts(self.whole)
        return tuple(Coefficient(abs(part.value)) for part in parts if isinstance(part, Const))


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
