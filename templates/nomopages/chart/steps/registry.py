"""The painter for each kind of step."""

from collections.abc import Callable
from typing import Any

from nomoengine.geometry.grid import GridStep
from nomoengine.geometry.ruler import RulerStep, TwoSidedStep
from nomoengine.geometry.step import Step
from nomopages.chart.steps.grid import GridPainter
from nomopages.chart.steps.painter import StepPainter
from nomopages.chart.steps.ruler import RulerPainter
from nomopages.chart.steps.two_sided import TwoSidedPainter

_PAINTERS: dict[str, Callable[[Any, bool], StepPainter[Any]]] = {
    RulerStep.kind: RulerPainter,
    TwoSidedStep.kind: TwoSidedPainter,
    GridStep.kind: GridPainter,
}


def make_painter(step: Step, sideways: bool = False) -> StepPainter[Any]:
    return _PAINTERS[step.kind](step, sideways)
