"""The table of the edition's pipes, and the gauge that identifies an unmarked one."""

from math import pi

from nomoengine.numerals import rounded
from nomograms.edition import Edition
from nomograms.pages.context import Context
from nomograms.pages.registry import Entry
from nomograms.pipes.schedule import Pipe, Schedule
from nomograms.water import flow_at, head_of
from nomopages.blocks import Block, Laid, bullets, figure, heading, paragraph
from nomopages.phrase import Joined, Number, Words, _
from nomopages.scene import Circle, Item, Line, Page, Text
from nomopages.table import table
from nomopages.typesetter import Typesetter

_PRACTICAL_SPEEDS = (1.2, 1.8)
_LARGEST_CIRCLE_MM = 64.0


def pipe_table(entry: Entry, context: Context) -> list[Page]:
    edition = context.edition
    blocks: list[Block] = []
    for schedule in edition.schedules:
        for system in edition.systems:
            own = Edition(system, edition.gallon, edition.schedules)
            title = Joined(
                (schedule.title, *([schedule.material.name] if schedule.material else [])), ", "
            )
            blocks += [heading(title), _sizes(schedule, own)]
    notes = [
        _(
            "Use the bore on the charts, never the name. "
            "A bore a tenth smaller loses about two thirds more head."
        ),
        _(
            "The class is the greatest head of cold water that the pipe may hold. "
            "A dash means that the list gives none: ask the supplier."
        ),
    ]
    return entry.flowed([bullets(notes), *blocks], context)


def _sizes(schedule: Schedule, edition: Edition) -> Block:
    metric = edition.units == "metric"
    small, head, rate = (
        edition.unit(pair[not metric]) for pair in (("mm", "in"), ("m", "ft"), ("L/min", "gal/min"))
    )

    def size(mm: float | None) -> Words:
        return (
            "–"
            if mm is None
            else Number(f"{edition.unit('mm').to(small, mm):.{2 if metric else 3}f}")
        )

    def row(pipe: Pipe) -> list[Words]:
        held = edition.unit("m").to(head, head_of(pipe.pressure_bar or 0))
        flows = (
            edition.unit("m^3/s").to(rate, flow_at(speed, pipe.id_mm / 1000))
            for speed in _PRACTICAL_SPEEDS
        )
        return [
            pipe.name, size(pipe.od_mm), size(pipe.wall_mm), size(pipe.id_mm),
            Number(str(int(held))) if held else "–", *(Number(rounded(one)) for one in flows),
        ]  # fmt: skip

    def headed(words: Words, symbol: str) -> Words:
        return Joined((words, f"({symbol})"))

    header = [
        _("Name"),
        *(headed(words, small.symbol) for words in (_("Outside diameter"), _("Wall"), _("Bore"))),
        headed(_("Class"), head.symbol),
        *(
            headed(_("Flow at {speed}", speed=edition.amount(one, "m/s", "ft/s", 2)), rate.symbol)
            for one in _PRACTICAL_SPEEDS
        ),
    ]
    shares = (
        1.1 if max(len(pipe.name) for pipe in schedule.pipes) < 11 else 2.2,
        1,
        1,
        1,
        0.9,
        1.25,
        1.25,
    )
    return table(
        header, [row(pipe) for pipe in schedule.pipes], shares, "lrrrrrr", padding=1.0, before=1
    )


def pipe_gauge(entry: Entry, context: Context) -> list[Page]:
    edition = context.edition
    blocks: list[Block] = [
        paragraph(
            _(
                "This page works only at its true size. First check this ruler "
                "against a real one. If they differ, print it again at 100%."
            ),
            bold=True,
        ),
        figure(lambda width, height, ts: _ruler(edition, width, height, ts), 18),
    ]
    for schedule in edition.schedules:
        pipes = sorted(
            (pipe for pipe in schedule.pipes if pipe.od_mm), key=lambda pipe: pipe.od_mm or 0
        )
        blocks.append(heading(schedule.title))
        if not pipes:
            blocks.append(
                paragraph(
                    _(
                        "This list gives no outside diameters. "
                        "Measure the bore, and find it in the pipe table."
                    )
                )
            )
            continue
        if small := [pipe for pipe in pipes if (pipe.od_mm or 0) <= _LARGEST_CIRCLE_MM]:
            blocks += [
                paragraph(
                    _(
                        "Stand the pipe's cut end on the rings. "
                        "The outer ring is its outside, and the inner one its bore."
                    )
                ),
                _rings(small),
            ]
        words = _(
            "Or cut out the strips and paste them in order, each "
            "over the numbered tab of the one before. "
            "Wrap them tightly round the pipe: the end marked 0 meets its size."
        )
        blocks += [paragraph(words, before=3), _strips(pipes)]
    return entry.flowed(blocks, context)


def _ruler(edition: Edition, width: float, height: float, ts: Typesetter) -> list[Item]:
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
            items.append(Line(((x, y), (x, y + side * reach)), 0.18))
            if step % parts == 0:
                items.append(Text(str(step // parts), (x, baseline), ts.size(8), "centre"))
        items.append(Text(symbol, (start + length * count + 3, baseline), ts.size(8), bold=True))
    return items


def _rings(pipes: list[Pipe]) -> Block:
    def lay(width: float, ts: Typesetter) -> list[Laid]:
        rows: list[list[tuple[Pipe, float, Laid]]] = [[]]
        for pipe in pipes:
            cell = max(
                pipe.od_mm or 0,
                min(ts.width(Text(pipe.name, (0, 0), ts.size(9), bold=True)) + 0.5, 45),
            )
            if sum(own + 3 for _, own, _ in rows[-1]) + cell > width:
                rows.append([])
            rows[-1].append(
                (pipe, cell, paragraph(pipe.name, 9, bold=True, align="centre")(cell, ts)[0])
            )
        pieces = []
        for row in rows:
            tallest, left = max(pipe.od_mm or 0 for pipe, _, _ in row), 0.0
            items: list[Item] = []
            for pipe, cell, name in row:
                radius = (pipe.od_mm or 0) / 2
                centre = left + cell / 2, radius - tallest
                items += [
                    Circle(centre, radius, 0.3),
                    Circle(centre, pipe.id_mm / 2, 0.18),
                    *name.at(left, -tallest - 0.8),
                ]
                left += cell + 3
            pieces.append(Laid(tallest + 1 + max(name.height for *_, name in row), tuple(items), 3))
        return pieces

    return lay


def _strips(pipes: list[Pipe]) -> Block:
    """One long tape in pieces, marked at each size's circumference."""
    names: dict[float, str] = {}
    for pipe in pipes:
        names.setdefault(pi * (pipe.od_mm or 0), pipe.name)

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        tab, size = 10.0, ts.size(8)
        length, pitch = 10 * int((width - tab) / 10), size * 0.42
        pieces = []
        for number in range(min(12, int(max(names) / length) + 1)):
            marks = [
                (at - number * length, name)
                for at, name in names.items()
                if 0 <= at - number * length < length
            ]
            marks = [(0.0, "0")] * (number == 0) + marks
            items: list[Item] = []
            ends: list[float] = []
            for x, name in marks:
                half = ts.width(Text(name, (0, 0), size, bold=True)) / 2
                centre = min(max(x, half + 1), length - half - 1)
                # A name that would touch the one before it drops to a lower row.
                row = next((n for n, end in enumerate(ends) if centre - half > end + 1), len(ends))
                ends[row : row + 1] = [centre + half]
                items += [
                    Line(((x, 0), (x, -3.5)), 0.35),
                    Text(name, (centre, -3.5 - (row + 0.85) * pitch), size, "centre", True),
                ]
            depth = 4.5 + max(1, len(ends)) * pitch
            items.append(
                Line(
                    ((0, 0), (length + tab, 0), (length + tab, -depth), (0, -depth)),
                    0.25,
                    closed=True,
                )
            )
            items.append(Line(((length, 0), (length, -depth)), 0.25, (0.8, 0.6)))
            items.append(
                Text(f"({number + 1})", (length + tab / 2, -depth / 2 - 1), size, "centre")
            )
            pieces.append(Laid(depth, tuple(items), 1.5))
        return pieces

    return lay
