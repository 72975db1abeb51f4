"""How one chart was made, with its own numbers."""

from collections.abc import Iterator
from functools import reduce
from itertools import zip_longest

import numpy as np

from nomoengine.formula.algebra import build_product
from nomoengine.formula.expression import (
    ONE,
    ZERO,
    Binary,
    Call,
    Const,
    Equation,
    Name,
    add,
    multiply,
)
from nomoengine.geometry.chain import INDEX, Chain, Link, Term
from nomoengine.geometry.nomogram import plan_moves
from nomoengine.geometry.scale import NODES
from nomoengine.units.numerals import write_plain, write_rounded
from nomograms.charting.library import find_chart
from nomograms.charting.preparation import prepare_chart
from nomograms.documents.chart_page.guide import make_guide_pages
from nomograms.documents.chart_page.page import ChartPage, make_chart_page
from nomograms.documents.chart_words import name_scale
from nomograms.documents.exports.ruler_table import find_origin
from nomograms.settings.options import Options
from nomopages.layout.blocks import Block, heading, paragraph, side_by_side
from nomopages.layout.formulas import formulas
from nomopages.layout.plot import Curve, plot
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Number, Words, _
from nomopages.text.typesetter import Typesetter

_BINS = 10


def make_explanation_pages(name: str, options: Options, sheet: Sheet, ts: Typesetter) -> list[Page]:
    chart = prepare_chart(find_chart(name, options), options.edition(), options)
    sheeted = make_chart_page(chart, options.wanted_form, sheet, ts)
    story = _Explanation(sheeted)
    blocks = [*story.formula(), *story.scales(), *story.spacing(), *story.proof(), *story.errors()]
    return [
        sheeted.page,
        *(
            make_guide_pages(sheeted, sheet, ts, practice=False)
            if set(sheeted.moved) - {"sketch"}
            else []
        ),
        *flow(_("How this chart was made"), blocks, sheet, ts, subtitle=chart.title),
        *flow(_("Draw it with a ruler"), story.ruler_tables(), sheet, ts, subtitle=chart.title),
    ]


def _show_mm(length: float) -> Number:
    return Number(f"{round(length, 1) + 0.0:.1f}")


class _Explanation:
    def __init__(self, sheeted: ChartPage) -> None:
        self.sheeted, self.chart, self.nomogram = sheeted, sheeted.chart, sheeted.drawing.nomogram
        self.chain = self.nomogram.chain
        indexes = [name for name in self.nomogram.scales if name.startswith(INDEX)]
        self.symbols = self.chart.symbols | {
            name: f"i_{name.removeprefix(INDEX)}" for name in indexes
        }
        self.corner = np.array(find_origin(sheeted))

    def _typeset(self, *equations: Equation) -> Block:
        return formulas(equations, self.symbols, 10.5, before=2.5)

    def _name(self, name: str) -> Words:
        return (
            Joined((_("Index"), name.removeprefix(INDEX)))
            if name.startswith(INDEX)
            else name_scale(self.chart, name)
        )

    def formula(self) -> Iterator[Block]:
        yield heading(_("From the formula to the scales"), before=2)
        yield self._typeset(*self.chart.written)
        if len(self.chart.written) > 1 or self.chart.constants:
            yield paragraph(
                _("Put in the constants, and keep only the variables that have scales:")
            )
            yield self._typeset(*self.sheeted.design.relation.reduced)
        if self.nomogram.fitted:
            yield paragraph(
                _(
                    "This formula does not separate exactly, so the chart is fitted. "
                    "Each scale's position is a polynomial in its value or its logarithm. "
                    "Least squares chose the coefficients, weighing the worst points most. "
                    "The errors below were measured on other points."
                ),
                bold=True,
            )
        if self.chain is None:
            yield paragraph(
                _(
                    "Two variables need no ruler. Each value is drawn "
                    "level with the value that the formula pairs it with."
                )
                if self.nomogram.form == "two-sided"
                else _(
                    "Each value has a point, x across and y up. The points were "
                    "chosen so that their determinant is 0, and they lie in line, "
                    "when the formula holds. The tables at the end give them."
                )
            )
            return
        if not self.nomogram.fitted and any(map(_is_logarithm, self.chain.steps[0].terms)):
            yield paragraph(_("Take logarithms, which turn products into sums."))
        yield paragraph(
            _(
                "Gather each variable into one term, and take the "
                "terms three at a time. Each equation is one position of the ruler; "
                "an index i carries a result to the next."
            )
        )
        for step in (*self.chain.steps, *filter(None, [self.chain.rider])):
            yield self._typeset(_to_equation(step))

    def scales(self) -> Iterator[Block]:
        if self.chain is None:
            return
        yield heading(_("Each scale's equation"))
        yield paragraph(
            _(
                "A value's term t gives its distance s, in millimetres, from the "
                "scale's lowest value. The values are in the formula's own units."
            )
        )
        for name, term in _collect_terms(self.chain).items():
            yield paragraph(self._name(name), bold=True, before=2.5)
            yield self._typeset(*self._position(self.chain, term))

    def _position(self, chain: Chain, term: Term) -> list[Equation]:
        scale, table, expr = self.nomogram.scales[term.scale], chain.table(term), term.expr
        if self.nomogram.power:
            power, shift = float(f"{self.nomogram.power:.6g}"), float(f"{table[0]:.6g}")
            table = np.exp(power * (table - shift))
            expr = Call("exp", multiply(Const(power), add(expr, Const(-shift))))
        along = scale.distance(scale.variable.value(NODES))
        start, middle, end = 0, len(NODES) // 2, -1
        # s = m·(t − t₀) / (1 + c·(t − t₀)) passes through any three points.
        moved = table - table[start]
        bend = (moved[middle] / along[middle] - moved[end] / along[end]) / (
            moved[middle] - moved[end]
        )
        slope = 1 / (moved[end] / along[end] - bend * moved[end])
        t, s = (Name(letter if letter not in self.symbols else f"{letter}_0") for letter in "ts")
        past = add(t, Const(float(-table[start]) + 0.0))
        position = multiply(Const(float(slope)), past)
        if abs(bend * slope * moved[end]) > 1e-5:
            position = Binary(
                "/", position, add(ONE, multiply(Const(float(f"{bend * slope:.6g}")), past))
            )
        return [Equation(t, expr), Equation(s, position)]

    def spacing(self) -> Iterator[Block]:
        if self.nomogram.form == "two-sided":
            return
        yield heading(_("Why the lines stand where they do"))
        for step in self.chain.steps if self.chain and self.nomogram.form == "parallel" else ():
            left, middle, right = sorted(
                step.scales, key=lambda name: self.nomogram.scales[name].points[0, 0]
            )
            gaps = np.abs(
                np.diff([self.nomogram.scales[name].points[0, 0] for name in (left, middle, right)])
            )
            sizes = [
                self.nomogram.scales[name].length / np.ptp(self.chain.table(step.term(name)))
                for name in (left, right)
                if self.chain
            ]
            yield paragraph(
                _(
                    "One unit of a term takes {first} mm on {left} and {second} "
                    "mm on {right}. By similar triangles, {middle} must "
                    "divide the gap in the same ratio: {near} mm to {far} mm.",
                    first=Number(write_rounded(sizes[0])),
                    second=Number(write_rounded(sizes[1])),
                    near=_show_mm(gaps[0]),
                    far=_show_mm(gaps[1]),
                    left=self._name(left),
                    right=self._name(right),
                    middle=self._name(middle),
                )
            )
        if self.nomogram.form in ("n", "mixed"):
            yield paragraph(
                _(
                    "A diagonal runs between the points where two upright scales' terms are 0. "
                    "The ruler makes two similar triangles with it, so it crosses "
                    "at a point that depends only on the ratio of those terms."
                )
            )
        yield paragraph(
            _(
                "A chart may be stretched, slanted or seen in perspective, and still read true. "
                "The program tried many such layouts, and kept the one with "
                "the least reading error that leaves room for the numbers."
            )
        )

    def proof(self) -> Iterator[Block]:
        case = self.sheeted.text.cases[0]
        if self.nomogram.form in ("two-sided", "grid"):
            return
        along = self.nomogram.distances(
            {name: np.array([value]) for name, value in case.given.items()}
        )
        along |= {
            name: self.nomogram.scales[name].distance(np.array([case.values[name]]))
            for name in along
            if name in case.values
        }
        points = {
            name: point[0] - self.corner for name, point in self.nomogram.points(along).items()
        }
        yield heading(_("The example as a proof"))
        yield paragraph(
            _(
                "These are the points of the example's true values, "
                "in millimetres. The slope from the first point to "
                "each of the others is the same, so they are in line."
            )
        )
        for move in plan_moves(self.nomogram.alignments, case.knowns):
            first, *others = sorted(move.through + move.read, key=lambda name: points[name][0])
            rows: list[list[Words]] = [[self._name(first), *map(_show_mm, points[first]), ""]]
            for name in others:
                run, rise = points[name] - points[first]
                rows.append(
                    [self._name(name), *map(_show_mm, points[name]), Number(f"{rise / run:.3f}")]
                )
            yield table(("", "x", "y", _("Slope")), rows, (2, 1, 1, 1), "lrrr", padding=0.8)

    def errors(self) -> Iterator[Block]:
        accuracy, relation = self.sheeted.design.accuracy, self.sheeted.design.relation
        yield heading(_("The errors over the ranges"))
        yield paragraph(self.sheeted.text.errors())
        plots = []
        for name in relation.knowns:
            variable, look = relation.by_name[name], self.chart.looks[name]
            bins = np.clip(
                (variable.fraction(accuracy.points[name]) * _BINS).astype(int), 0, _BINS - 1
            )
            filled = sorted(set(bins.tolist()))
            across = look.unit.to(
                look.faces[0].unit, variable.value((np.array(filled) + 0.5) / _BINS)
            )
            if len(filled) < 2:
                continue
            curves = [
                Curve(
                    title,
                    [
                        (x, min(100 * float(errors[bins == n].max()), 999))
                        for x, n in zip(across.tolist(), filled, strict=True)
                    ],
                    width,
                    dash,
                )
                for title, errors, width, dash in (
                    (_("Worst reading error"), accuracy.reading_errors, 0.35, (2, 1)),
                    (_("Worst chart error"), np.round(accuracy.chart_errors, 6), 0.7, ()),
                )
            ]
            unit = look.faces[0].unit.symbol
            plots.append(
                plot(
                    curves,
                    Joined((self._name(name), f"({unit})" if unit else "")),
                    "%",
                    36,
                    log_x=variable.is_positive and across[0] > 0,
                )
            )
        for left, right in zip_longest(plots[::2], plots[1::2]):
            yield side_by_side([left], [right or paragraph("")])

    def ruler_tables(self) -> list[Block]:
        blocks = [
            paragraph(
                _(
                    "Mark a corner at the bottom left of a large sheet. "
                    "For each number, measure x millimetres across and y up. "
                    "Join each scale's points with a line. "
                    "For a wall, multiply every length by the same amount."
                )
            )
        ]
        for scale in self.sheeted.drawing.scales:
            numbered = [tick for tick in scale.ticks if tick.label] or [
                scale.ticks[0],
                scale.ticks[-1],
            ]
            entries = [(tick.label or write_plain(tick.value), tick.at) for tick in numbered] + [
                (mark.name, mark.at) for mark in scale.marks
            ]
            cells: list[list[Words]] = [
                [label, *map(_show_mm, at - self.corner)] for label, at in entries
            ]
            across = (
                2
                if max(len(label) for label, _at in entries) > 11
                else 3
                if self.sheeted.page.size[0] < 190
                else 4
            )
            count = -(-len(cells) // across)
            rows = [
                [
                    cell
                    for column in range(across)
                    for cell in (
                        cells[column * count + row : column * count + row + 1] or [["", "", ""]]
                    )[0]
                ]
                for row in range(count)
            ]
            unit = scale.unit.symbol if scale.unit else ""
            symbol = self.symbols[scale.variable].replace("_", "")
            blocks += [
                heading(Joined((self._name(scale.variable), f"({unit})" if unit else "")), 10),
                table(
                    [symbol, "x", "y"] * across,
                    rows,
                    [1.9 if across > 2 else 4, 1, 1] * across,
                    "rrr" * across,
                    size=8,
                    padding=0.5,
                    before=1,
                ),
            ]
        return blocks


def _collect_terms(chain: Chain) -> dict[str, Term]:
    steps = (*chain.steps, *filter(None, [chain.rider]))
    return {term.scale: term for step in reversed(steps) for term in step.terms}


def _is_logarithm(term: Term) -> bool:
    return any(
        isinstance(part, Call) and part.function == "ln"
        for part in (term.expr, getattr(term.expr, "argument", None))
    )


def _to_equation(step: Link) -> Equation:
    if step.kind == "sum":
        return Equation(reduce(add, (term.expr for term in step.terms)), ZERO)
    return Equation(
        build_product([(term.expr, -1 if term.inverted else 1) for term in step.terms]), ONE
    )
