"""The worksheets for a gravity line and a pumped line: blank, or filled in."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from nomoengine.units.numerals import write_rounded
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.worksheets.form import ADVICE
from nomograms.documents.booklet.worksheets.rule_words import word_least_pressure, word_pipe_limits
from nomograms.documents.booklet.worksheets.village import PEOPLE, SOURCE_LEVEL, Village
from nomograms.documents.context import Context
from nomograms.documents.lines.figures import list_figure_units
from nomograms.documents.lines.gravity_rows import list_gravity_rows, list_high_point_rows
from nomograms.documents.lines.pumped_rows import list_pumped_rows
from nomograms.documents.lines.rows import Row
from nomograms.documents.lines.sheets import make_filled_blocks, make_worksheet_table
from nomograms.documents.lines.worked_line import WorkedLine
from nomograms.hydraulics.fittings import FITTING_BORES
from nomograms.network.checking.surge import rank_harm
from nomograms.network.designer import PUMPED_SPEEDS, design_scheme
from nomograms.network.scheme.by_hand import lay_pumped_line
from nomograms.network.scheme.flows import find_flows
from nomograms.network.scheme.scheme import Pump, Scheme
from nomograms.network.scheme.zones import find_zones
from nomograms.network.survey.points import Point, Survey
from nomograms.settings.edition import Edition
from nomograms.settings.quoting import get_rule, word_rule
from nomopages.layout.blocks import Block, bullets, paragraph
from nomopages.scene import Page
from nomopages.text.phrase import Words, _

_SOURCE_FACTOR = 1.6
"""The flow of the worked example's spring, as a multiple of the village's demand."""
_PUMPING_HOURS = 6


class PumpedExample(NamedTuple):
    worked: WorkedLine
    remarks: list[Words]


def work_gravity_example(village: Village) -> WorkedLine:
    points = [Point("0", village.measure_level(SOURCE_LEVEL), kind="source")]
    for parent, (length, level) in enumerate(village.route):
        height, distance = village.measure_level(level), village.measure_length(length)
        points.append(Point(str(parent + 1), height, parent, distance))
    points[-1] = replace(points[-1], kind="outlet", people=PEOPLE)
    scheme = village.make_scheme(points, "one size")
    unit = list_figure_units("flow", village.edition)[0]
    spring = float(write_rounded(_SOURCE_FACTOR * PEOPLE * scheme.use / unit.factor, 2))
    least = village.rules.least_pressure
    design = design_scheme(replace(scheme, source_flow=spring * unit.factor, outlet_pressure=least))
    return WorkedLine(design, village.whole_edition)


def work_pumped_example(village: Village) -> PumpedExample:
    pick, elbow = village.pick, FITTING_BORES["standard elbow"]
    suction = FITTING_BORES["foot valve, hinged"] + elbow
    length, delivery = pick(240, 800), FITTING_BORES["swing check valve"] + 2 * elbow
    points = (
        Point("0", 0, kind="source"),
        Point("1", pick(4, 12), 0, pick(6, 20), is_suction=True, fitting_bores=suction),
        Point("2", pick(28, 90), 1, length, "outlet", people=PEOPLE, fitting_bores=delivery),
    )
    pump = Pump(altitude=pick(500, 1500) * village.unit.factor)
    scheme = replace(village.make_scheme(points, "one size"), hours=_PUMPING_HOURS, pump=pump)
    return work_pumped_main(village, scheme)


def work_pumped_main(village: Village, scheme: Scheme) -> PumpedExample:
    """Design an example's pumped line in one size of pipe, and return it with remarks to print.

    It takes the cheapest size tried that neither bursts nor risks column separation when the pump
    stops suddenly. Failing that, it prefers one that does not burst.
    """
    zones = find_zones(scheme, scheme.survey.points)
    flow = find_flows(scheme, scheme.survey.points)[0].peak
    tried = {}
    layings = (lay_pumped_line(scheme, zones, flow, speed)[-1] for speed in PUMPED_SPEEDS)
    pipes = dict.fromkeys(offer.stock for laying in layings for offer, _length in laying)
    for pipe in sorted(pipes, key=scheme.store.find_cost):
        points = tuple(replace(point, size=pipe.name) for point in scheme.survey.points)
        design = design_scheme(replace(scheme, survey=Survey(points)))
        harm = rank_harm(design)
        tried[harm.bursts, harm.may_part, scheme.store.find_cost(pipe)] = design
        if not (harm.bursts or harm.may_part):
            break
    is_too_weak, may_part, _cost = best = min(tried)
    remarks = village.word_assumed_class()
    if may_part and not is_too_weak:
        remarks.append(_("Even a much wider pipe fails when the pump trips. Fit an air vessel."))
    elif not is_too_weak:
        remarks.append(_("This pipe passes both checks of the surge. A cheaper one may fail."))
    return PumpedExample(WorkedLine(tried[best], village.whole_edition), remarks)


def _spell_out(rows: Sequence[Row], edition: Edition) -> list[Row]:
    """Reword the rows of a gravity pipeline's calculation as instructions for doing it by hand."""
    hows: dict[int, Words] = {
        2: _("{use}, with leaks", use=word_rule(edition, "use")),
        6: _("Must be more than [5]. If not, serve fewer people or find more water"),
        7: _("The source's level − the inlet's level − the least pressure"),
        9: _(
            "0 on a line over {length} long. Else guess the size, and check it after [15]",
            length=edition.word_figure("300 m", "1000 ft"),
        ),
        20: _("Join [11] and the pipe's dot. Close a valve at the tank until a bucket shows [5]"),
    }
    if get_rule(edition.rules, "growth"):
        hows[3] = word_rule(edition, "growth")
    rows = [replace(row, how=hows.get(number, row.how)) for number, row in enumerate(rows, 1)]
    rows[6] = replace(rows[6], label=_("Fall that you may use"), section="level-book")
    rows[19] = replace(rows[19], label=_("Most that the pipe can carry"))
    return rows


def make_gravity_line(entry: BookletPage, context: Context) -> list[Page]:
    edition, village = context.edition, Village(context.edition)
    worked = work_gravity_example(village)
    rows = [*_spell_out(list_gravity_rows(worked), edition), *list_high_point_rows(worked)]
    other_sheet = _(
        "This sheet is for one size of pipe. For two sizes, or a high point near "
        "the source's level, go on from [6] reach by reach."
    )
    advice = [
        # Reaches may differ in size, even where the rules allow only one size in each.
        context.refer(other_sheet, "tank-to-taps"),
        word_least_pressure(edition),
        word_pipe_limits(edition),
        _(
            "A break-pressure box is a new source: "
            "work each stretch between boxes on a sheet of its own."
        ),
    ]
    filled = make_filled_blocks(worked, rows, context, is_example=True)
    remarks = bullets(village.word_assumed_class(), 8.5)
    return entry.with_example(_make_blank_sheet(rows, advice, context), [remarks, *filled], context)


def make_pumped_line(entry: BookletPage, context: Context) -> list[Page]:
    worked, remarks = work_pumped_example(Village(context.edition))
    rows = list_pumped_rows(worked, by_hand=True)
    filled = [bullets(remarks, 8.5), *make_filled_blocks(worked, rows, context, is_example=True)]
    return entry.with_example(make_blank_pumped_sheet(rows, context), filled, context)


def make_blank_pumped_sheet(rows: Sequence[Row], context: Context) -> list[Block]:
    advice = [word_pipe_limits(context.edition)] if context.edition.rules.most_gradient else []
    return _make_blank_sheet(rows, advice, context)


def _make_blank_sheet(rows: Sequence[Row], advice: list[Words], context: Context) -> list[Block]:
    listing = make_worksheet_table(rows, context, blank=True)
    return [paragraph(ADVICE, 8.5), bullets(advice, 8.5), listing]
