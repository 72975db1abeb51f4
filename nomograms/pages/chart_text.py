"""The words around a chart: steps, example, limits, formula and accuracy."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from nomoengine.accuracy import reading_errors
from nomoengine.chain import INDEX
from nomoengine.forms import Design
from nomoengine.geometry import moves
from nomograms.model.cases import Case, next_pipes, pipe_name, shown_in
from nomograms.model.chart import Chart
from nomograms.model.honesty import percent, row_errors
from nomopages.blocks import Block, beside_mark, bullets, heading, paragraph, steps, together
from nomopages.chart.overlays import answer_sign, known_sign, target_sign
from nomopages.formula import formulas
from nomopages.phrase import Joined, Number, Phrase, Words, _
from nomopages.scene import Item
from nomopages.sketch import parse_sketch, sketch


def called(chart: Chart, name: str) -> Words:
    """A scale as its heading names it."""
    look = chart.looks[name]
    return Joined((look.name, look.symbol), "\u00a0") if look.name else look.symbol


def ruler_steps(
    chart: Chart, alignments: Sequence[tuple[str, ...]], knowns: Sequence[str]
) -> list[Words]:
    indexes = {name for line in alignments for name in line if name.startswith(INDEX)}

    def scale(name: str) -> Words:
        if name not in indexes:
            return called(chart, name)
        return (
            _("Index")
            if len(indexes) == 1
            else Joined((_("Index"), name.removeprefix(INDEX)), "\u00a0")
        )

    found: list[Words] = []
    for move in moves(alignments, knowns):
        read = Joined(tuple(map(scale, move.read)), ", ")
        if len(move.through) == 1:
            found.append(
                _(
                    "Find {known} on a line. Read {answer} on its other side.",
                    known=scale(move.through[0]),
                    answer=read,
                )
            )
            continue
        if len(knowns) == 3 and len(alignments[0]) == 4:
            found.append(
                _(
                    "In the grid, one point stands for both {first} "
                    "and {second}. Lay the ruler through it and the two scales: "
                    "any three values give the fourth.",
                    first=scale(alignments[0][-2]),
                    second=scale(alignments[0][-1]),
                )
            )
            continue
        first, second = map(scale, move.through)
        if move.read[0] in indexes:
            found.append(
                _(
                    "Lay the ruler through {first} and {second}. Note where it crosses {answer}.",
                    first=first,
                    second=second,
                    answer=read,
                )
            )
        else:
            found.append(
                _(
                    "Lay the ruler through {first} and {second}. Read {answer}.",
                    first=first,
                    second=second,
                    answer=read,
                )
            )
    return found


def signed(
    sign: Callable[[float, float], list[Item]], words: Words, size: float, *, bold: bool = False
) -> Block:
    return beside_mark(
        lambda x, y, ts: sign(x, y), paragraph(words, size, bold=bold, before=1.0), 5.8, size
    )


def case_lines(chart: Chart, case: Case, scales: Sequence[str], size: float) -> list[Block]:
    lines = []
    for name in (*case.knowns, *(name for name in scales if name not in case.knowns)):
        known = name in case.knowns
        words = Joined((called(chart, name), "=", shown_in(case, chart, name)))
        lines.append(signed(known_sign if known else answer_sign, words, size, bold=not known))
    for name, schedule, pipe in next_pipes(chart, case):
        marks = chart.file.variables[name].pipe_marks
        if pipe is not None:
            title = Phrase(marks.name) if marks else _("Next larger pipe")
            lines.append(
                paragraph(Joined((title, pipe_name(schedule, pipe)), ": "), size, before=1.0)
            )
    return lines


@dataclass(frozen=True)
class ChartText:
    """Each method gives a part of the page as blocks, in type of the given size."""

    chart: Chart
    design: Design | None
    """None while the page is being measured, before there is a chart."""
    alignments: Sequence[tuple[str, ...]]
    cases: Sequence[Case]
    warning: Words | None
    size: float

    def _heading(self, words: Words) -> Block:
        return heading(words, self.size + 1, before=self.size * 0.34 if self.size < 9 else 5)

    def sketch(self, widest: float = 52.0) -> list[Block]:
        source = self.chart.file.sketch
        return [sketch(parse_sketch(source), self.chart.symbols, widest)] if source else []

    def steps(self) -> list[Block]:
        chart = self.chart
        knowns = self.cases[0].knowns if self.cases else chart.relation.knowns
        entries = [
            *map(chart.words, chart.file.steps),
            *ruler_steps(chart, self.alignments, knowns),
        ]
        return [self._heading(_("What to do")), steps(entries, self.size)]

    def examples(self) -> list[Block]:
        blocks = []
        drawn = [name for name in self.chart.looks if any(name in line for line in self.alignments)]
        for letter, case in zip("ABCDEF", self.cases, strict=False):
            title = (
                _("Example (dashed line)")
                if len(self.cases) == 1
                else _("Example {letter}", letter=letter)
            )
            blocks.append(
                together(self._heading(title), *case_lines(self.chart, case, drawn, self.size))
            )
        return blocks

    def limits(self) -> list[Block]:
        chart = self.chart
        entries = [*map(chart.words, chart.file.limits)]
        entries += [
            _("Only where {condition}.", condition=one.when)
            for one in chart.file.conditions
            if not one.otherwise
        ]
        entries += [self.warning] if self.warning else []
        entries = entries or [_("Only for values that lie on the scales.")]
        notes = [paragraph(chart.words(note), self.size) for note in chart.file.notes]
        return [
            self._heading(_("When it holds")),
            bullets(entries, self.size),
            *([self._heading(_("Notes")), *notes] if notes else []),
        ]

    def formula(self) -> list[Block]:
        chart, small = self.chart, self.size - 0.8
        facts: list[Words] = [
            Joined(
                (*([one.name] if one.name else []), f"{one.symbol}\u00a0=", one.shown),
                " " if one.name else "\u00a0",
            )
            for one in chart.constants.values()
        ]
        measured = [(one.symbol, one.unit) for one in chart.looks.values()]
        measured += [(one.symbol, one.unit) for one in chart.constants.values() if one.name]
        units = [f"{symbol}\u00a0[{unit.symbol}]" for symbol, unit in measured if unit.symbol]
        blocks = [
            self._heading(_("Formula")),
            formulas(chart.written, chart.symbols, self.size + 0.5, 1.0),
        ]
        if units:
            blocks.append(
                paragraph(_("Its units: {units}.", units=", ".join(units)), small, before=0.8)
            )
        if facts:
            blocks.append(paragraph(Joined(tuple(facts), "; "), small, before=0.6))
        if chart.file.source:
            blocks.append(
                paragraph(_("Source: {source}.", source=chart.file.source), small, before=0.6)
            )
        elif chart.source.built_in:
            blocks.append(
                paragraph(_("Source: it follows from the definitions."), small, before=0.6)
            )
        return blocks

    def accuracy(self) -> list[Block]:
        chart, small = self.chart, self.size - 0.8
        blocks = [
            self._heading(_("How far to trust it")),
            paragraph(self.errors(), small, before=1.0),
        ]
        if chart.file.table:
            worst = Number(percent(float(np.abs(row_errors(chart)).max())))
            blocks.append(
                paragraph(
                    _(
                        "The formula is fitted to measurements, "
                        "and differs from them by up to {error}%.",
                        error=worst,
                    ),
                    small,
                    before=0.6,
                )
            )
        if chart.file.uncertainty:
            blocks.append(paragraph(chart.words(chart.file.uncertainty), small, before=0.6))
        test = _("Test your copy: a ruler must join the three marks like this one.")
        return [*blocks, signed(lambda x, y: target_sign(x, y, 1.6), test, small)]

    def errors(self) -> Words:
        answer = self.chart.relation.by_name[self.chart.relation.answers[-1]]
        figures = ["00.00"] * 3
        if self.design:
            accuracy = self.design.accuracy
            shares = (
                accuracy.chart_error,
                accuracy.reading_error,
                min(accuracy.worst_reading_error, 9.99),
            )
            figures = [percent(share) for share in shares]
        drawn, usual, worst = map(Number, figures)
        symbol = self.chart.looks[answer.name].symbol
        errors: Words = _(
            "Chart error: {drawn}% at most. Reading error in {symbol}: "
            "usually {usual}%, at worst {worst}%.",
            drawn=drawn, symbol=symbol, usual=usual, worst=worst,
        )  # fmt: skip
        relation = self.chart.relation
        if len(relation.knowns) == len(relation.answers) == 2 and len(self.alignments[0]) == 4:
            # Working backwards to a gradient is common, and magnifies a slip far more.
            other, share = relation.knowns[1], 0.1234
            if self.design:
                given = answer.name, relation.knowns[0]
                share = float(
                    np.median(
                        reading_errors(
                            self.design.nomogram, self.design.accuracy.points, given, other
                        )
                    )
                )
            errors = Joined(
                (
                    errors,
                    _(
                        "In {symbol}: usually {usual}%.",
                        symbol=self.chart.looks[other].symbol,
                        usual=Number(percent(share)),
                    ),
                )
            )
        if answer.low > 0 or answer.high < 0:
            return errors
        return Joined((errors, _("These are shares of the whole scale.")))
