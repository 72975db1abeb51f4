"""The course's charts. Each is a true nomogram, and the exercises' answers are read from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from nomoengine.arrays import Array
from nomoengine.forms.choice import choose_form
from nomoengine.forms.form import AUTO
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.plane import Box
from nomoengine.geometry.ruler import RulerStep
from nomoengine.geometry.scale import NODES, Scale
from nomoengine.layout.space import Space
from nomoengine.units.numerals import write_rounded
from nomograms.charting.chart import Chart
from nomograms.charting.preparation import prepare_chart
from nomograms.charting.sources.chart_file import ChartFile, VariableEntry
from nomograms.charting.sources.library import Source
from nomograms.settings.edition import Edition
from nomopages.chart.canvas import Canvas
from nomopages.chart.drawing import Drawing, draw_scales
from nomopages.chart.examples import Example, draw_examples
from nomopages.layout.blocks import Block, figure
from nomopages.scene import Item
from nomopages.text.phrase import Number
from nomopages.text.typesetter import Typesetter

Place = Callable[[Array], tuple[Array | float, Array | float]]
"""From a value to its place in a unit square."""
_EDGE_MM = 14.0


@dataclass(frozen=True, eq=False)
class Figure:
    """`places` puts its scales where the lesson's proof has them; else the engine chooses."""

    formula: str
    ranges: Mapping[str, str]
    places: Mapping[str, Place] | None = None

    def prepare(self) -> Chart:
        variables = {name: VariableEntry(range=text) for name, text in self.ranges.items()}
        file = ChartFile(formula=self.formula, variables=variables, answer=list(variables)[-1])
        return prepare_chart(Source("lesson", file, built_in=True), Edition("metric", "us", ()))

    def lay_out(self, space: Space) -> Nomogram:
        chart = self.prepare()
        if self.places is None:
            return choose_form(chart.relation, space, AUTO, chart.tolerance).nomogram
        scales = {}
        for name, variable in chart.relation.by_name.items():
            x, y = np.broadcast_arrays(*self.places[name](variable.value(NODES)))
            points = np.column_stack(
                [_EDGE_MM + x * (space.width - 2 * _EDGE_MM), y * space.height]
            )
            scales[name] = Scale(variable, points, NODES)
        return Nomogram("parallel", scales, (RulerStep(tuple(scales)),))

    def find_answer(self, **given: float) -> Number:
        values = self.prepare().relation.solve(
            {name: np.array([value], float) for name, value in given.items()}
        )
        (unknown,) = self.ranges.keys() - given.keys()
        return Number(write_rounded(float(values[unknown][0])))

    def make_block(
        self,
        example: Mapping[str, float],
        height: float,
        extras: Callable[[Drawing], list[Item]] | None = None,
    ) -> Block:
        def draw(width: float, tall: float, ts: Typesetter) -> list[Item]:
            margin = max(0.0, (width - 165) / 2)
            canvas = Canvas(Box(margin, 0, width - margin, tall), self.prepare().looks, ts)
            drawing = draw_scales(canvas, self.lay_out(canvas.measure_space(0.7 * tall)))
            added = extras(drawing) if extras else []
            return [
                *drawing.list_items(),
                *added,
                draw_examples(drawing, [(Example(example), "")], ts),
            ]

        return figure(draw, lambda width: min(height, 0.8 * width))


ADDING = Figure(
    "c = a + b",
    {"a": "0..10", "b": "0..10", "c": "0..20"},
    {"a": lambda a: (0, a / 10), "b": lambda b: (1, b / 10), "c": lambda c: (0.5, c / 20)},
)
WEIGHING = Figure(
    "c = 2 * a + b",
    {"a": "0..10", "b": "0..10", "c": "0..30"},
    {"a": lambda a: (0, a / 10), "b": lambda b: (1, b / 10), "c": lambda c: (1 / 3, c / 30)},
)
MULTIPLYING = Figure(
    "c = a * b",
    {"a": "1..10", "b": "1..10", "c": "1..100"},
    {
        "a": lambda a: (0, np.log10(a)),
        "b": lambda b: (1, np.log10(b)),
        "c": lambda c: (0.5, np.log10(c) / 2),
    },
)
DIVIDING = Figure(
    "c = a / b",
    {"a": "0..10", "b": "0..10", "c": "0.2..5"},
    {
        "a": lambda a: (0, a / 10),
        "b": lambda b: (1, 1 - b / 10),
        "c": lambda c: (c / (1 + c), c / (1 + c)),
    },
)
CHAINED = Figure("V = l * w * h", {"l": "1..10", "w": "1..10", "h": "1..10", "V": "1..1000"})
QUADRATIC = Figure(
    "z^2 + p * z = q",
    {"p": "0..10", "q": "0..20", "z": "0.3..4"},
    {
        "q": lambda q: (0, q / 20),
        "p": lambda p: (1, 1 - p / 10),
        "z": lambda z: (z / (z + 2), (z * z / 10 + z) / (z + 2)),
    },
)
