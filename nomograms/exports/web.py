"""Charts as one HTML file that works offline."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from nomoengine.errors import InputError
from nomoengine.expression import Binary, Call, Expr, Name
from nomoengine.geometry import moves
from nomograms.model.cases import askable_knowns
from nomograms.pages.chart_page import Sheeted
from nomograms.pages.chart_text import called, ruler_steps
from nomopages.phrase import Joined, Words, _
from nomopages.render.html import WebChart, html
from nomopages.scene import Page
from nomopages.typesetter import Typesetter

if TYPE_CHECKING:
    from nomograms.field_booklet import Booklet


def web_page(
    title: str, sheeted: Sequence[Sheeted], pages: Sequence[Page], ts: Typesetter
) -> bytes:
    return html(title, [_web_chart(one, ts) for one in sheeted], pages, ts)


def web_booklet(booklet: "Booklet") -> bytes:
    return web_page(booklet.title, booklet.charts, booklet.pages, booklet.ts)


def _tree(expr: Expr) -> Any:
    """The formula as data. The page's script walks it, and never runs it as code."""
    if isinstance(expr, Binary):
        return [expr.operator, _tree(expr.left), _tree(expr.right)]
    if isinstance(expr, Call):
        return [expr.function, _tree(expr.argument)]
    return expr.name if isinstance(expr, Name) else expr.value


def _web_chart(sheeted: Sheeted, ts: Typesetter) -> WebChart:
    chart, nomogram, relation = sheeted.chart, sheeted.drawing.nomogram, sheeted.design.relation
    if nomogram.form == "grid":
        raise InputError("A grid chart cannot be dragged in HTML. Write it as pdf, svg or png.")

    def said(words: Words) -> str:
        return " / ".join(version.text for version in ts.versions(words))

    scales = {}
    for name, scale in nomogram.scales.items():
        look = sheeted.drawing.looks[name]
        nodes = np.column_stack([scale.variable.value(scale.fractions), scale.points])[::2]
        scales[name] = {
            "label": said(look.name if scale.is_index else called(chart, name)),
            "index": scale.is_index,
            "log": scale.variable.is_positive,
            "nodes": [
                [float(f"{value:.12g}"), round(x, 4), round(sheeted.page.size[1] - y, 4)]
                for value, x, y in nodes.tolist()
            ],
            "units": [
                {
                    "symbol": face.unit.symbol,
                    "zero": look.unit.to(face.unit, 0.0),
                    "factor": look.unit.factor / face.unit.factor,
                    "span": face.high - face.low,
                }
                for face in look.faces
            ],
        }
    first = sheeted.text.cases[0]
    every = askable_knowns(relation, nomogram.alignments)
    questions = [
        {
            "label": said(
                Joined(
                    tuple(called(chart, name) for name in relation.by_name if name not in knowns),
                    ", ",
                )
            ),
            "knowns": knowns,
            "steps": [
                {"through": move.through, "read": move.read, "text": said(words)}
                for move, words in zip(
                    moves(nomogram.alignments, knowns),
                    ruler_steps(chart, nomogram.alignments, knowns),
                    strict=True,
                )
            ],
        }
        for knowns in sorted(every, key=lambda knowns: set(knowns) != set(first.knowns))
    ]
    data = {
        "scales": scales,
        "questions": questions,
        "start": {name: first.values[name] for name in relation.by_name},
        "equations": [_tree(equation.difference) for equation in relation.reduced],
        "conditions": [
            [_tree(smaller), _tree(larger)]
            for smaller, larger in relation.conditions_in_variables()
        ],
        "decimal": ts.languages[0].decimal_sign,
        "words": {
            "find": said(_("Find")),
            "chart": said(_("The chart reads")),
            "formula": said(_("The formula gives")),
            "practice": said(_("Practice: hide the answer")),
            "another": said(_("Another problem")),
            "reveal": said(_("Show the answer")),
            "next": said(_("Next step")),
            "back": said(_("Step back")),
            "unit": said(_("Unit")),
            "off": said(_("The ruler misses a scale, so the chart gives no answer.")),
            "invalid": said(_("The chart does not hold for these values.")),
            "bad": said(_("Type a number that lies on the scale.")),
        },
    }
    texts = [
        *map(chart.words, (*chart.file.steps, *chart.file.limits, *chart.file.notes)),
        *filter(None, [sheeted.text.warning]),
        sheeted.text.errors(),
    ]
    return WebChart(
        chart.title,
        chart.words(chart.file.subtitle),
        sheeted.drawing.items,
        sheeted.canvas.box,
        sheeted.page.size[1],
        data,
        texts,
    )
