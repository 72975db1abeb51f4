"""Charts as one HTML file that works offline."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nomoengine.errors import InputError
from nomoengine.formula.expression import Binary, Call, Expr, Name
from nomoengine.geometry.nomogram import plan_moves
from nomograms.charting.cases import list_askable_knowns
from nomograms.documents.chart_page.page import ChartPage
from nomograms.documents.chart_words import name_scale, word_steps
from nomopages.render.html import WebChart, render_html
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Words, _
from nomopages.text.typesetter import Typesetter


def export_html(
    title: str, sheeted: Sequence[ChartPage], pages: Sequence[Page], ts: Typesetter
) -> bytes:
    return render_html(title, [_describe_chart(one, ts) for one in sheeted], pages, ts)


def _describe_formula(expr: Expr) -> Any:
    """The formula as data. The page's script walks it, and never runs it as code."""
    if isinstance(expr, Binary):
        return [expr.operator, _describe_formula(expr.left), _describe_formula(expr.right)]
    if isinstance(expr, Call):
        return [expr.function, _describe_formula(expr.argument)]
    return expr.name if isinstance(expr, Name) else expr.value


def _describe_chart(sheeted: ChartPage, ts: Typesetter) -> WebChart:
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
            "label": said(look.name if scale.is_index else name_scale(chart, name)),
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
    every = list_askable_knowns(relation, nomogram.alignments)
    questions = [
        {
            "label": said(
                Joined(
                    tuple(
                        name_scale(chart, name) for name in relation.by_name if name not in knowns
                    ),
                    ", ",
                )
            ),
            "knowns": knowns,
            "steps": [
                {"through": move.through, "read": move.read, "text": said(words)}
                for move, words in zip(
                    plan_moves(nomogram.alignments, knowns),
                    word_steps(chart, nomogram.alignments, knowns),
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
        "equations": [_describe_formula(equation.difference) for equation in relation.reduced],
        "conditions": [
            [_describe_formula(smaller), _describe_formula(larger)]
            for smaller, larger in relation.expand_conditions()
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
