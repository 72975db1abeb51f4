"""The tables of millimetres from which a class can draw a chart with a ruler."""

from itertools import chain
from math import ceil

import numpy as np

from nomoengine.geometry.names import POINTS, TOTAL
from nomoengine.geometry.polyline import simplify
from nomoengine.units.numerals import shorten_digits, write_plain, write_rounded
from nomograms.documents.teaching.explanation.subject import Subject, show_mm
from nomopages.layout.blocks import Block, heading, paragraph
from nomopages.layout.table import table
from nomopages.text.phrase import Joined, Number, Words, _

_ROUGHLY_MM = 0.4
"""How far straight lines between tabulated points may stray from a curve to be drawn by hand."""


def make_ruler_tables(subject: Subject) -> list[Block]:
    drawn, corner, symbols = subject.drawn, subject.corner, subject.symbols
    method = _(
        "Mark a corner at the bottom left of a large sheet. For each number, measure x millimetres "
        "across and y up. Join each scale's points with a line. For a wall, multiply every length "
        "by the same amount."
    )
    blocks = [paragraph(method)]
    if any(scale.marks for scale in drawn.drawing.scales):
        note = _("A name in a table is a mark, such as a pipe's size. A band has two ends.")
        blocks.append(paragraph(note))
    for scale in drawn.drawing.scales:
        # Named levels have no numbers on the chart, and so none here.
        ends = [] if scale.marks else [scale.ticks[0], scale.ticks[-1]]
        numbered = [tick for tick in scale.ticks if tick.label] or ends
        line = subject.nomogram.scales[scale.variable]
        if line.is_index and not line.is_carried:  # A turning line needs only its ends.
            numbered = ends
        entries = [(tick.label or write_plain(tick.value), tick.at) for tick in numbered]
        entries += [(mark.name, mark.at) for mark in scale.marks]
        cells: list[list[Words]] = [[label, *map(show_mm, at - corner)] for label, at in entries]
        across = 3 if drawn.paper_size[0] < 190 else 4
        if max(len(label) for label, _at in entries) > 11:
            across = 2
        count = ceil(len(cells) / across)
        cells += [["", "", ""]] * (count * across - len(cells))
        rows = [list(chain.from_iterable(cells[row::count])) for row in range(count)]
        unit = scale.unit.symbol if scale.unit else ""
        is_points = scale.variable in (POINTS, TOTAL)
        symbol = _("Points") if is_points else symbols[scale.variable].replace("_", "")
        header, widths = [symbol, "x", "y"] * across, [1.9 if across > 2 else 4, 1, 1] * across
        blocks += [
            heading(Joined((subject.name(scale.variable), f"({unit})" if unit else "")), 10),
            table(header, rows, widths, "rrr" * across, size=8, padding=0.5, before=1),
        ]
    return blocks + _make_curve_tables(subject)


def _make_curve_tables(subject: Subject) -> list[Block]:
    """Tabulate x and y in mm along each labelled curve of a chart, for drawing it by hand."""
    families: dict[str, list[list[Words]]] = {}
    for curve in (curve for curve in subject.drawn.drawing.curves if curve.is_numbered):
        points = simplify(np.array(curve.path), _ROUGHLY_MM) - subject.corner
        pairs = tuple(Joined(("(", show_mm(x), ";\u00a0", show_mm(y), ")"), "") for x, y in points)
        value = Number(shorten_digits(write_rounded(curve.value, 5)))
        families.setdefault(curve.variable, []).append([value, Joined(pairs)])
    blocks = []
    for name, rows in families.items():
        blocks.append(heading(_("Curves of {name}", name=subject.mention(name)), 10))
        blocks.append(table(["", "(x; y)"], rows, [1, 8], "rl", size=8, padding=0.5, before=1))
    return blocks
