"""A pipe network report's first page: what is built, what it costs, and what was checked."""

from math import inf

from nomoengine.units.numerals import write_plain
from nomograms.documents.context import Context
from nomograms.documents.edition_words import word_whose_rules
from nomograms.documents.finding_words import shorten_name, show_flow, show_gradient, show_length
from nomograms.documents.scheme.diagram import make_pipe_key
from nomograms.documents.scheme.model_words import list_model_figures, list_model_notes
from nomograms.documents.scheme.review import SchemeReview
from nomograms.documents.scheme.words import CHECKS, STATUSES, show_money, show_size, word_at
from nomograms.hydraulics.gravity import find_inflow_times
from nomograms.hydraulics.pumps import find_water_power
from nomograms.network.model.design import Model
from nomograms.network.trip.simulation import find_trip, list_peaks
from nomograms.settings.rules import DAY
from nomopages.layout.blocks import Block, bullets, heading, paragraph, side_by_side
from nomopages.layout.table import table
from nomopages.text.phrase import Joined, Number, Words, _

_MOST_TANKS = 3
_Row = tuple[Words, Words]


def list_figures(review: SchemeReview) -> list[_Row]:
    design, edition = review.design, review.edition
    if isinstance(design, Model):
        return list_model_figures(design, edition)
    reaches, flow, scheme = design.reaches, design.reaches[0].flow, design.scheme
    people, taps = sum(one.point.people for one in reaches), sum(one.point.taps for one in reaches)
    lowest = min(design.links, key=lambda reach: reach.pressure)
    deepest = max(design.links, key=lambda reach: reach.greatest_pressure)
    greatest = deepest.greatest_pressure
    if greatest > max(deepest.pressure, deepest.still_pressure) + 1e-6:
        deepest = design.get_start(deepest)
    least, need = show_length(round(lowest.pressure, 1) + 0.0, edition), flow.need
    rows: list[_Row] = [
        (_("People"), Number(f"{people:.0f}") if people else ""),
        (_("Taps"), str(taps or "")),
        (_("Need in a day"), edition.word_amount(1000 * DAY * need, "L", "gal") if need else ""),
        (_("Flow from the source"), show_flow(flow.peak, edition)),
        (_("Length of pipe"), show_length(sum(design.lengths.values()), edition)),
        (_("Lowest pressure"), word_at(least, lowest.point.name)),
        (_("Greatest pressure"), word_at(show_length(greatest, edition), deepest.point.name)),
        (_("Break-pressure boxes"), str(sum(one.point.kind == "box" for one in reaches) or "")),
    ]
    for tank in [work for work in review.works if work.item == "tank" and work.size][:_MOST_TANKS]:
        volume = show_size("tank", tank.size, edition)
        rows.append((_("Volume of the tank"), word_at(volume, reaches[tank.place].point.name)))
    if scheme.pump and design.pump_head:
        power = find_water_power(flow.peak, design.pump_head) / scheme.pump.efficiency
        rows += [
            (_("Hours of pumping in a day"), _show_pumping(scheme.hours)),
            (_("Total head"), show_length(design.pump_head, edition)),
            (_("Efficiency"), Number(write_plain(scheme.pump.efficiency))),
            (_("Motor power"), edition.word_amount(power / 1000, "kW", "HP")),
        ]
    if scheme.pump and (trip := find_trip(design)):
        reach, run, peak = max(list_peaks(design), key=lambda one: one[2])
        end = (reach if run.levels[1] < run.levels[0] else design.get_start(reach)).point.name
        sudden = min(trip.deepest.lowest, *(swing.lowest for swing in trip.sudden))
        lowest_at = shorten_name(reaches[trip.deepest.place].point.name)
        pipe = _("the pipe to {names}", names=lowest_at)
        low = show_length(round(trip.deepest.lowest, 1) + 0.0, edition)
        rows += [
            (_("Greatest, if the pump trips"), word_at(show_length(peak, edition), end)),
            (_("Lowest, if the pump trips"), Joined((low, pipe), ": ")),
            (_("Lowest, if it stops at once"), show_length(round(sudden, 1) + 0.0, edition)),
        ]
    is_whole = all(one.price is not None for one in review.purchases)
    laid = _("Cost of the pipe as laid")
    bought = _("Cost of the bill") if is_whole else _("Cost of the priced items only")
    for name, cost in ((laid, design.pipe_cost), (bought, review.total_cost)):
        if cost is not None:
            rows.append((name, Joined((show_money(cost), scheme.bill.currency))))
    return [row for row in rows if row[1]]


def list_checks(review: SchemeReview) -> list[list[Words]]:
    rows: list[list[Words]] = []
    for check in review.checks:
        findings = review.word([*check.faults, *check.gaps])
        rows.append([CHECKS[check.name], STATUSES[check.status], Joined(tuple(findings))])
    return rows


def _list_rules(review: SchemeReview) -> list[_Row]:
    """List (label, value) rows for the design rules and assumptions that affect this scheme."""
    design, edition = review.design, review.edition
    scheme, rules = design.scheme, design.scheme.rules
    points = [one.point for one in design.reaches]
    has_taps, has_people = any(one.taps for one in points), any(one.people for one in points)
    is_surveyed = not scheme.survey.is_model
    is_chosen = is_surveyed and not all(one.point.is_fixed for one in design.links)
    has_tank = any(one.zone.depth or one.point.kind == "tank" for one in design.reaches)
    is_darcy = any(stock.hazen_williams is None for stock in design.lengths)

    def show_head(head: float | None) -> Words:
        return "" if head is None else show_length(head, edition)

    def show_share(share: float) -> Words:
        return Joined((Number(f"{100 * share:.3g}"), "%"), "")

    use = edition.word_amount(1000 * DAY * rules.use, "L/day", "gal/day")
    gradient = show_gradient(rules.most_gradient, edition) if rules.most_gradient else ""
    friction = "Darcy–Weisbach" if is_darcy else "Hazen–Williams"
    if isinstance(design, Model):
        friction = design.solution.formula
    elif rules.hazen_williams and not is_darcy:
        friction += f", C = {rules.hazen_williams:g}"
    rows: list[tuple[object, Words, Words]] = [
        (True, _("Least pressure"), show_head(rules.least_pressure)),
        (design.pump_head, _("Least in the pumped main"), show_head(rules.pumped_pressure)),
        (True, _("Pressure at a tap"), show_head(rules.tap_pressure)),
        (has_taps or has_people, _("Most still head at a tap"), show_head(rules.most_tap_head)),
        (is_surveyed, _("Class kept spare"), show_share(rules.class_margin)),
        (has_tank and is_surveyed, _("Depth of a tank"), show_head(rules.tank_depth)),
        (has_taps, _("Flow of a tap"), show_flow(rules.tap_flow, edition)),
        (has_taps, _("Taps open at once"), show_share(rules.taps_open)),
        (has_taps and has_people, _("Most people to a tap"), Number(f"{rules.people_per_tap:g}")),
        (has_people, _("Use by each"), use),
        (has_people, _("Growth"), Number(write_plain(rules.growth))),
        (scheme.source_flow, _("The source's yield"), show_flow(scheme.source_flow or 0, edition)),
        (True, _("Greatest speed"), edition.word_amount(rules.most_speed, "m/s", "ft/s")),
        (True, _("Greatest gradient"), gradient),
        (is_chosen, _("Shortest run of one pipe"), show_head(rules.shortest_run or None)),
        (is_surveyed, _("Temperature"), edition.word_amount(scheme.store.celsius, "degC", "degF")),
        (True, _("Friction"), friction),
    ]
    return [(name, value) for bears, name, value in rows if bears and value]


def make_summary(review: SchemeReview, context: Context, *, with_pipes: bool) -> list[Block]:
    def tabulate(title: Words, rows: list[_Row]) -> list[Block]:
        figures = table((), rows, (6, 4.5), "lr", size=8.5, before=0, padding=0.8)
        return [heading(title, before=2), figures]

    blocks = [paragraph(review.verdict, 11, bold=True)] if review.verdict else []
    whose = paragraph(word_whose_rules(review.edition.rules), 8.5, before=1)
    blocks += [
        side_by_side(
            tabulate(_("The scheme"), list_figures(review)),
            [*tabulate(_("Designed for"), _list_rules(review)), whose],
            # Columns cannot break across pages, and in two languages would overrun a small one.
            least=inf if context.sheet.is_small and context.ts.bilingual else 55,
        ),
        *([make_pipe_key(review, before=4)] if with_pipes else []),
        heading(_("Checks"), before=3),
        table((), list_checks(review), (3, 2.2, 9), size=8.5, before=0, padding=0.8),
    ]
    notes = [
        *(list_model_notes(review.design) if isinstance(review.design, Model) else []),
        *review.advice,
        *review.notes,
        _(
            "The ground is taken as straight between the surveyed points. "
            "The least pressure allows for friction in fittings."
        ),
    ]
    if any(language.messages for language in context.ts.languages):
        notes.append(_("This report is machine-translated."))
    signing: list[list[Words]] = [[who, "", ""] for who in (_("Designed by"), _("Checked by"))]
    header = "", _("Name and signature"), _("Place and date")
    form = table(header, signing, (3, 7, 4), size=8.5, grid=True, row_height=9, before=4)
    return [*blocks, heading(_("Notes"), before=3), bullets(notes, 8.5), form]


def _show_pumping(hours: float) -> Words:
    """Show the hours of pumping, with the times of day for which the tank was sized."""
    minutes = (round(60 * time) for time in find_inflow_times(hours))
    times = "–".join(f"{one // 60}:{one % 60:02}" for one in minutes)
    return Number(f"{write_plain(hours)} ({times})" if hours < 24 else write_plain(hours))
