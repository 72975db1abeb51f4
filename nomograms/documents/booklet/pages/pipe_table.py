"""The table of the edition's pipes."""

from nomoengine.units.numerals import write_rounded
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.context import Context
from nomograms.hydraulics.pipe_flow import find_flow
from nomograms.pipes.schedule import Pipe, Schedule
from nomograms.settings.edition import Edition
from nomopages.layout.blocks import Block, bullets, heading
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Number, Words, _

_PRACTICAL_SPEEDS = (1.2, 1.8)


def make_pipe_table(entry: BookletPage, context: Context) -> list[Page]:
    edition = context.edition
    blocks: list[Block] = []
    for schedule in edition.schedules:
        for system in edition.systems:
            own = Edition(system, edition.gallon, edition.schedules)
            title = Joined(
                (schedule.title, *([schedule.material.name] if schedule.material else [])), ", "
            )
            blocks += [heading(title), _tabulate_sizes(schedule, own)]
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
    return entry.flow([bullets(notes), *blocks], context)


def _tabulate_sizes(schedule: Schedule, edition: Edition) -> Block:
    metric = edition.units == "metric"
    small, head, rate = (
        edition.parse_unit(pair[not metric])
        for pair in (("mm", "in"), ("m", "ft"), ("L/min", "gal/min"))
    )

    def size(mm: float | None) -> Words:
        return (
            "–"
            if mm is None
            else Number(f"{edition.parse_unit('mm').to(small, mm):.{2 if metric else 3}f}")
        )

    def row(pipe: Pipe) -> list[Words]:
        held = edition.parse_unit("m").to(head, pipe.class_head or 0)
        flows = (
            edition.parse_unit("m^3/s").to(rate, find_flow(speed, pipe.id_mm / 1000))
            for speed in _PRACTICAL_SPEEDS
        )
        return [
            pipe.name, size(pipe.od_mm), size(pipe.wall_mm), size(pipe.id_mm),
            Number(str(int(held))) if held else "–",
            *(Number(write_rounded(flow)) for flow in flows),
        ]  # fmt: skip

    def headed(words: Words, symbol: str) -> Words:
        return Joined((words, f"({symbol})"))

    header = [
        _("Name"),
        *(headed(words, small.symbol) for words in (_("Outside diameter"), _("Wall"), _("Bore"))),
        headed(_("Class"), head.symbol),
        *(
            headed(
                _("Flow at {speed}", speed=edition.word_amount(speed, "m/s", "ft/s", 2)),
                rate.symbol,
            )
            for speed in _PRACTICAL_SPEEDS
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
