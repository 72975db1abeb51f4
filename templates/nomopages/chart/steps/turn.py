"""Painter for the step in which a wheel is turned. `nomopages.chart.wheel` draws its discs."""

from collections.abc import Callable

from nomoengine.geometry.names import ARROW
from nomoengine.geometry.step import Move
from nomoengine.geometry.steps.turn import TurnStep
from nomopages.chart.steps.painter import StepPainter
from nomopages.text.phrase import Joined, Words, _


class TurnPainter(StepPainter[TurnStep]):
    principle = _(
        "Each value stands at an angle that is in proportion to its term of the sum. Turning the "
        "top disc adds one angle to another, as a slide rule adds lengths."
    )

    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        def call(line: str) -> Words:
            return _("the arrow") if line == ARROW else name(line)

        answer = (*move.read, self.step.scales[-1])[0]
        setting, reading = sorted(self.step.pairs, key=lambda pair: answer in pair)
        fixed, moving = map(call, sorted(setting, key=self.step.is_on_top))
        (known,) = (line for line in reading if line != answer)
        turning = _("Turn the top disc until {moving} meets {fixed}.", moving=moving, fixed=fixed)
        reading_off = _("Read {answer} against {known}.", answer=call(answer), known=call(known))
        return Joined((turning, reading_off))
