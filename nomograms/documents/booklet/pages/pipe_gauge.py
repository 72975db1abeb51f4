"""The page that identifies an unmarked pipe, with rings and paper strips at true size."""

from functools import partial
from math import pi

from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.context import Context
from nomograms.pipes.schedule import Pipe
from nomograms.settings.edition import Edition
from nomopages.layout.blocks import Block, Laid, figure, heading, paragraph, pile_up, together
from nomopages.scene import FIGURE, PEN, Circle, Group, Item, Line, Page, Text
from nomopages.text.phrase import _
from nomopages.text.typesetter import Typesetter

_LARGEST_CIRCLE_MM = 64.0
_ABOVE_STRIPS_MM = 68
"""The page height used by the title, ruler and advice above the cut-out pipe-measuring tape."""


def make_pipe_gauge(entry: BookletPage, context: Context) -> list[Page]:
    """Make the page for identifying a pipe's size, with its cut-out tape on a second if need be."""
    rings, strips = _make_blocks(context)
    pages = entry.flow([*rings, *strips[1:]], context)
    return make_gauge_apart(entry, context) if len(pages) > 1 and strips else pages


def make_gauge_apart(entry: BookletPage, context: Context) -> list[Page]:
    rings, strips = _make_blocks(context)
    if not strips:
        return []
    return [*entry.flow(rings, context), *entry.flow(strips, context, continued=True)]


def _make_blocks(context: Context) -> tuple[list[Block], list[Block]]:
    """Make the two parts of the page for identifying a pipe's size: rings to stand it on, and
    strips to wrap round it. Each starts with a ruler for checking the printed size."""
    edition, ts = context.edition, context.ts
    strips: list[Block] = []
    warning = _(
        "This page works only at its true size. First check this ruler "
        "against a real one. If they differ, print it again at 100%."
    )
    blocks = [paragraph(warning, bold=True), figure(partial(_draw_ruler, edition), 18)]
    ruler = together(*blocks)
    room = context.sheet.frame.height - _ABOVE_STRIPS_MM * ts.zoom * len(ts.languages) ** 0.5
    for schedule in edition.schedules:
        pipes = sorted((one for one in schedule.pipes if one.od_mm), key=lambda one: one.od_mm or 0)
        blocks.append(heading(schedule.title))
        if not pipes:
            advice = _(
                "This list gives no outside diameters. "
                "Measure the bore, and find it in the pipe table."
            )
            blocks.append(paragraph(advice))
            continue
        if small := [pipe for pipe in pipes if (pipe.od_mm or 0) <= _LARGEST_CIRCLE_MM]:
            advice = _(
                "Stand the pipe's cut end on the rings. "
                "The outer ring is its outside, and the inner one its bore."
            )
            blocks += [paragraph(advice), _make_rings(small)]
        names = [heading(schedule.title, before=3)] if len(edition.schedules) > 1 else []
        strips += [*names, _make_strips(pipes, room / len(edition.schedules) - 10 * len(names))]
    words = _(
        "Or cut out the strips and paste them in order, each "
        "over the numbered tab of the one before. "
        "Wrap them tightly round the pipe: the end marked 0 meets its size."
    )
    return blocks, [ruler, paragraph(words, before=3), *strips] if strips else []


def _draw_ruler(edition: Edition, width: float, height: float, ts: Typesetter) -> list[Item]:
    items: list[Item] = []
    y, start = height / 2, 4.0
    # Each unit's length in millimetres, its divisions, how many of it, and which way its ticks go.
    kinds = {"metric": ("cm", 10.0, 10, 10, 1), "english": ("in", 25.4, 8, 4, -1)}
    for symbol, length, parts, count, side in (kinds[system] for system in edition.systems):
        items.append(Line(((start, y), (start + length * count, y)), 0.3))
        baseline = y + 4.6 if side > 0 else y - 4.4 - 2.2 * ts.scale
        for step in range(count * parts + 1):
            x = start + length * step / parts
            reach = 3.4 if step % parts == 0 else 2.4 if 2 * step % parts == 0 else 1.4
            items.append(Line(((x, y), (x, y + side * reach)), PEN))
            if step % parts == 0:
                items.append(Text(str(step // parts), (x, baseline), ts.size(8), "centre"))
        items.append(Text(symbol, (start + length * count + 3, baseline), ts.size(8), bold=True))
    return items


def _make_rings(pipes: list[Pipe]) -> Block:
    def lay(width: float, ts: Typesetter) -> list[Laid]:
        rows: list[list[tuple[Pipe, float, Laid]]] = [[]]
        for pipe in pipes:
            name_width = ts.measure_width(Text(pipe.name, (0, 0), ts.size(9), bold=True))
            cell = max(pipe.od_mm or 0, min(name_width + 0.5, 45))
            if sum(own + 3 for _, own, _ in rows[-1]) + cell > width:
                rows.append([])
            (name,) = paragraph(pipe.name, 9, bold=True, align="centre")(cell, ts)
            rows[-1].append((pipe, cell, name))
        pieces = []
        for row in rows:
            tallest, left = max(pipe.od_mm or 0 for pipe, _, _ in row), 0.0
            items: list[Item] = []
            for pipe, cell, name in row:
                radius = (pipe.od_mm or 0) / 2
                centre = left + cell / 2, radius - tallest
                items += [Circle(centre, radius, 0.3), Circle(centre, pipe.id_mm / 2, PEN)]
                items += name.at(left, -tallest - 0.8)
                left += cell + 3
            height = tallest + 1 + max(name.height for *_, name in row)
            pieces.append(Laid(height, (Group(tuple(items), FIGURE),), 3))
        return pieces

    return lay


def _make_strips(pipes: list[Pipe], height: float) -> Block:
    """Make a paper tape, in strips to cut out and join, marked at each pipe's circumference.
    Strips that do not fit in `height` are left off, and the largest pipes with them."""
    names: dict[float, str] = {}
    for pipe in pipes:
        names.setdefault(pi * (pipe.od_mm or 0), pipe.name)

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        tab, size = 10.0, ts.size(8)
        length, pitch = 10 * int((width - tab) / 10), size * 0.42
        pieces: list[Laid] = []
        for number in range(min(12, int(max(names) / length) + 1)):
            start = number * length
            marks = [(at - start, name) for at, name in names.items() if 0 <= at - start < length]
            if number == 0:
                marks.insert(0, (0.0, "0"))
            items: list[Item] = []
            ends: list[float] = []
            for x, name in marks:
                half = ts.measure_width(Text(name, (0, 0), size, bold=True)) / 2
                centre = min(max(x, half + 1), length - half - 1)
                # A name that would touch the one before it drops to a lower row.
                row = next((n for n, end in enumerate(ends) if centre - half > end + 1), len(ends))
                ends[row : row + 1] = [centre + half]
                items += [
                    Line(((x, 0), (x, -3.5)), 0.35),
                    Text(name, (centre, -3.5 - (row + 0.85) * pitch), size, "centre", True),
                ]
            depth = 4.5 + max(1, len(ends)) * pitch
            corners = (0, 0), (length + tab, 0), (length + tab, -depth), (0, -depth)
            items += [
                Line(corners, PEN, closed=True),
                Line(((length, 0), (length, -depth)), PEN, (0.8, 0.6)),
                Text(f"({number + 1})", (length + tab / 2, -depth / 2 - 1), size, "centre"),
            ]
            pieces.append(Laid(depth, tuple(items), 1.5))
            if number and pile_up(pieces).height > height:
                return pieces[:-1]
        return pieces

    return lay
