"""Units that are non-linear functions of another unit: its reciprocal, or any formula."""

from dataclasses import dataclass

import numpy as np

from nomoengine.arrays import Array
from nomoengine.findings import Refusal
from nomoengine.formula.expression import Binary, Const, Expr, Name, evaluate
from nomoengine.units.unit import Magnitude, Unit

_NODES, _OVERHANG = 20_001, 0.25


@dataclass(frozen=True, eq=False)
class _Formula:
    """Converts from a base unit by a formula, and back by a lookup table (NaN outside it)."""

    base: Unit
    name: str
    expr: Expr
    sizes: Array
    values: Array

    def find_values(self, sizes: Magnitude) -> Magnitude:
        found = evaluate(self.expr, {self.name: sizes})
        return float(found) if isinstance(sizes, float | int) else found

    def find_sizes(self, values: Magnitude) -> Magnitude:
        keys, entries = self.values, self.sizes
        if keys[-1] < keys[0]:
            keys, entries = keys[::-1], entries[::-1]
        # The table's very ends are the scale's, where it cannot run on.
        slack = 1e-7 * np.abs(keys[[1, -2]] - keys[[0, -1]]) + 1e-8 * np.abs(keys[[0, -1]])
        is_inside = (values >= keys[0] - slack[0]) & (values <= keys[-1] + slack[1])
        found = np.where(is_inside, np.interp(values, keys, entries), np.nan)
        return float(found) if isinstance(values, float | int) else found


def find_reciprocal(unit: Unit, other: Unit, name: str) -> Expr | None:
    """If two units are reciprocals (Hz and s), return an expression that converts the variable
    `name` from one to the other. Otherwise return None."""
    inverse = {base: -power for base, power in unit.powers.items()}
    if not inverse or other.powers != inverse or unit.offset or other.offset:
        return None
    turn = 2 * np.pi if unit.angle or other.angle else 1.0
    return Binary("/", Const(turn / (unit.factor * other.factor)), Name(name))


def derive_unit(shown: Unit, expr: Expr, name: str, base: Unit, ends: tuple[float, float]) -> Unit:
    """Make a unit that is named like `shown`, and is calculated from the unit `base` by `expr`.

    In `expr`, the variable `name` is the value in `base`. Raises a `Refusal` unless `expr` only
    rises or only falls over the range `ends`.
    """
    low, high = ends
    spots = np.linspace(-_OVERHANG, 1 + _OVERHANG, _NODES)
    spots = np.union1d(spots[np.minimum(abs(spots), abs(spots - 1)) > 1e-6], [0, 1])
    sizes: Array = low * (high / low) ** spots if low > 0 else low + (high - low) * spots
    values = np.broadcast_to(evaluate(expr, {name: sizes}), sizes.shape)
    first, last = np.searchsorted(spots, [0, 1])
    with np.errstate(all="ignore"):
        steps = np.diff(values) * np.sign(values[last] - values[first])
    faults = np.flatnonzero(~(steps > 0) | ~np.isfinite(steps))
    if ((faults >= first) & (faults < last)).any():
        raise Refusal("unit-unsteady", field="also", unit=shown.symbol, name=name)
    start = faults[faults < first].max(initial=-1) + 1
    stop = faults[faults >= last].min(initial=len(steps)) + 1
    formula = _Formula(base, name, expr, sizes[start:stop], values[start:stop])
    return Unit(shown.name, shown.symbol, shown.dimension, derivation=formula)
