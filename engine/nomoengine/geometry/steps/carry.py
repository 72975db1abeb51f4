"""The step in which a reader reads a number on one scale and finds the same number on another."""

from nomoengine.arrays import Values
from nomoengine.geometry.scale import Scales
from nomoengine.geometry.step import Move, Roles, Step


class CarryStep(Step):
    kind, needs, is_alignment = "carry", 1, False

    @property
    def carries(self) -> tuple[tuple[str, str], ...]:
        return ((self.scales[0], self.scales[1]),)

    def read(self, move: Move, scales: Scales, along: Values) -> Values:
        (known,) = move.through
        values = scales[known].value(along[known])
        return {name: scales[name].distance(values) for name in move.read}

    def list_roles(self) -> tuple[str, Roles]:
        return self.kind, dict(zip(("from", "to"), self.scales, strict=True))
