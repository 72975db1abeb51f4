"""The numbered rows of a line's worksheet: what each is, how to find it, and its answer."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from nomoengine.units.numerals import write_plain, write_rounded
from nomoengine.units.unit import Unit
from nomograms.documents.finding_words import NOT_CHECKED, write_sections
from nomograms.documents.lines.worked_line import PUMP_NAMES, LineSection, WorkedLine
from nomograms.network.scheme.offers import PUMPED_SPEED, find_limit
from nomograms.settings.edition import Edition
from nomopages.text.phrase import Joined, Number, Words, _

_FLOW = ("m^3/s", "L/min", "gal/min")
_SLOPE = ("", "m/100 m", "ft/100 ft")
_POWER = ("W", "kW", "HP")
_HEAD_PARTS = ("friction", "lift", "outlet_head")
KINDS = {
    "head": ("m", "m", "ft"),
    "bore_needed": ("m", "mm", "in"),
    "speed": ("m/s", "m/s", "ft/s"),
    "daily_need": ("m^3/s", "L/day", "gal/day"),
    "boxes": ("", "", ""),
    "flow": _FLOW,
    "capacity": _FLOW,
    "gradient": _SLOPE,
    "available_gradient": _SLOPE,
    "water_power": _POWER,
    "motor_power": _POWER,
}
"""Each figure's SI, metric and English unit. Any other is a head or a length."""


@dataclass(frozen=True)
class Row:
    label: Words
    how: Words
    section: str
    value: Words
    unit: Words = ""


def list_figure_units(kind: str, edition: Edition) -> list[Unit]:
    _si, metric, english = KINDS.get(kind, KINDS["head"])
    return edition.list_units(metric, english, is_bore=kind == "bore_needed")


def show_figure(kind: str, value: float | None, edition: Edition) -> Words:
    if value is None:
        return "–"
    si, metric, english = KINDS.get(kind, KINDS["head"])
    own = edition.parse_unit(si).to(edition.parse_unit(metric), value)
    return edition.word_amount(own, metric, english, is_bore=kind == "bore_needed")


def name_figure_units(kind: str, edition: Edition) -> str:
    return ", ".join(dict.fromkeys(unit.symbol for unit in list_figure_units(kind, edition)))


def word_flow_sum(start: str, hours: float, edition: Edition) -> Words:
    """`start`, divided so as to turn a day's need, drawn in so many hours, into a flow."""
    units = zip(*(list_figure_units(kind, edition) for kind in ("daily_need", "flow")), strict=True)
    divisors = {write_rounded(hours / 24 / day.to(flow, 1.0), 5): flow for day, flow in units}
    sums = [
        Joined((start, "÷", Number(digits), *[f"({unit.symbol})"] * (len(divisors) > 1)))
        for digits, unit in divisors.items()
    ]
    return Joined(tuple(sums), "; ")


class _Rows:
    def __init__(self, worked: WorkedLine) -> None:
        self.worked, self.edition, self.scheme = worked, worked.edition, worked.design.scheme
        self.checks = {check.name: check for check in worked.checks}
        self.figures, self.sections = worked.line.figures, worked.sections

    def make_row(
        self,
        name: str,
        label: Words,
        how: Words = "",
        section: str = "",
        value: float | None = None,
    ) -> Row:
        value = self.figures.get(name) if value is None else value
        return Row(
            label,
            how,
            section,
            show_figure(name, value, self.edition),
            name_figure_units(name, self.edition),
        )

    def measure(
        self, kind: str, value: float | None, label: Words, how: Words = "", section: str = ""
    ) -> Row:
        return Row(
            label,
            how,
            section,
            show_figure(kind, value, self.edition),
            name_figure_units(kind, self.edition),
        )

    def list_pipe_rows(self, how: Words, section: str) -> list[Row]:
        by_name: defaultdict[Words, list[int]] = defaultdict(list)
        for one in self.sections:
            by_name[self._name_pipe(one)].append(one.number)
        numbered = (
            Joined((write_sections(numbers), name), ":\u00a0") for name, numbers in by_name.items()
        )
        names = Joined(tuple(numbered if len(by_name) > 1 else by_name), " · ")
        real = [one.run.stock for one in self.sections if not one.is_makeshift]
        bores = dict.fromkeys(
            show_figure("bore_needed", stock.bore, self.edition) for stock in real
        )
        unit = name_figure_units("bore_needed", self.edition)
        return [
            Row(_("Pipe to buy"), how, section, names),
            Row(_("Its bore"), "", "pipe-table", Joined(tuple(bores), ", ") if real else "–", unit),
        ]

    def _name_pipe(self, section: LineSection) -> Words:
        if section.is_makeshift:
            return _("None in the list works")
        is_short = "capacity" in self.checks and len(self.checks["capacity"].faults) == 1
        name = section.run.stock.name
        is_weak = section.run.greatest_pressure > find_limit(self.scheme, section.run.stock)
        if len({one.run.stock.name for one in self.sections}) > 1:
            name = name.replace(" ", "\u00a0")  # In a list, a line must not break within one.
        return Joined((name, " (", _("See the warnings"), ")"), "") if is_weak or is_short else name

    def list_class_rows(self) -> list[Row]:
        classes = dict.fromkeys(
            None if one.is_makeshift else one.run.stock.holds for one in self.sections
        )
        heads = [
            show_figure("head", head, self.edition) if head else NOT_CHECKED for head in classes
        ]
        how = _("Compare each section with its own class") if len(classes) > 1 else ""
        rule = _(
            "None if [18] is less than [19]. Else use stronger pipe, or a box that stands "
            "above all the ground beyond it"
        )
        is_gully = any(fault.code == "too-deep-for-box" for fault in self.checks["class"].faults)
        count = show_figure("boxes", self.figures["boxes"], self.edition)
        verdict = (
            _("See the warnings")
            if self.checks["class"].faults
            else NOT_CHECKED
            if None in classes
            else count
        )
        boxes = (
            Joined((count, verdict), ": ")
            if self.figures["boxes"] and verdict != count
            else verdict
        )
        return [
            Row(
                _("The pipe's class, as head"),
                how,
                "pipe-table",
                Joined(tuple(heads), ", ") if any(classes) else "–",
                name_figure_units("head", self.edition),
            ),
            Row(
                _("Break-pressure boxes"),
                "" if is_gully else rule,
                "valves",
                boxes,
            ),
        ]

    def _word_deciding_point(self) -> Words:
        """Where a high point or a box sets the size, the whole line's gradient does not."""

        def measure_use(section: LineSection) -> float:
            """The share of its fall that friction takes."""
            reach = section.reach
            fall = reach.zone.still_level - reach.point.level - reach.zone.least
            return (reach.zone.still_level - reach.grade) / fall if fall > 0 else 0

        decider = max(reversed(self.sections), key=measure_use)
        if decider is self.sections[-1] and not self.figures["boxes"]:
            return ""
        number = Number(str(decider.number))
        return _("Set by the level at the end of section {number}, not by [11]", number=number)

    def list_gravity_rows(self) -> list[Row]:
        scheme, otherwise = self.scheme, self._word_deciding_point()
        people = self.sections[-1].reach.point.people
        return [
            Row(_("People"), "", "", Number(write_plain(people)) if people else "–"),
            self.measure(
                "daily_need",
                scheme.rules.use if people else None,
                _("Use by each"),
                _("With a tenth more for leaks"),
                "water-demand",
            ),
            Row(
                _("Growth"),
                _("1 if there is none"),
                "water-demand",
                Number(write_plain(scheme.rules.growth)) if people else "–",
            ),
            self.make_row("daily_need", _("Need in a day"), "[1] × [2] × [3]"),
            self.make_row("flow", _("Flow"), word_flow_sum("[4]", scheme.hours, self.edition)),
            self.measure(
                "flow",
                scheme.source_flow,
                _("The source's flow in the dry season"),
                _("Must be more than [5]"),
                "bucket-flow",
            ),
            self.make_row(
                "fall",
                _("Fall from the source to the tank's inlet"),
                _("Less any pressure wanted there"),
                "slope-height",
            ),
            self.make_row("length", _("Length of pipe"), _("Along the ground")),
            self.make_row(
                "fittings_length",
                _("Fittings, as length"),
                _("Guess the size, and check it after [13]"),
                "fitting-resistance",
            ),
            self.make_row("total_length", _("Total length"), "[8] + [9]"),
            self.make_row("available_gradient", _("Gradient that you have"), "100 × [7] ÷ [10]"),
            self.make_row(
                "bore_needed",
                _("Bore needed"),
                otherwise or _("Join [5] and [11]"),
                "pipe-friction",
            ),
            *self.list_pipe_rows(_("The next larger dot"), "pipe-friction"),
            self.make_row(
                "gradient",
                _("Gradient in that pipe"),
                _("Join [5] and the pipe's dot"),
                "pipe-friction",
            ),
            self.make_row("friction", _("Head lost to friction"), "[15] × [10] ÷ 100"),
            self.make_row(
                "capacity",
                _("Flow with the valve wide open"),
                otherwise or _("Join [11] and the pipe's dot"),
                "pipe-friction",
            ),
            self.make_row(
                "greatest_pressure",
                _("Greatest still head"),
                _("From the source down to the lowest point"),
                "pressure-head",
            ),
            *self.list_class_rows(),
        ]

    def _word_total_head(self) -> Words:
        """Over a ridge, the pump lifts to the ridge, and the water falls from there."""
        if abs(sum(self.figures[key] for key in _HEAD_PARTS) - self.figures["total_head"]) < 0.005:
            return "[9] + [10] + [11]"
        decider = min(self.sections, key=lambda one: one.reach.pressure - one.reach.zone.least)
        return _(
            "What gives the end of section {number} its pressure",
            number=Number(str(decider.number)),
        )

    def list_pumped_rows(self) -> list[Row]:
        assert self.scheme.pump is not None
        speed = self.edition.word_amount(
            PUMPED_SPEED, "m/s", "ft/s", 1 if self.edition.units == "english" else 2
        )
        return [
            self.make_row("daily_need", _("Need in a day"), "", "water-demand"),
            Row(_("Hours of pumping in a day"), "", "", Number(write_plain(self.scheme.hours))),
            self.make_row("flow", _("Flow"), word_flow_sum("[1] ÷ [2]", 1, self.edition)),
            *self.list_pipe_rows(
                _("Join [3] and {speed}. Take the next larger dot", speed=speed), "pipe-velocity"
            ),
            self.make_row("length", _("Length of pipe"), _("Suction and delivery")),
            self.make_row("fittings_length", _("Fittings, as length"), "", "fitting-resistance"),
            self.make_row(
                "gradient",
                _("Gradient in that pipe"),
                _("Join [3] and the pipe's dot"),
                "pipe-friction",
            ),
            self.make_row("friction", _("Head lost to friction"), "[8] × ([6] + [7]) ÷ 100"),
            self.make_row(
                "lift",
                _("Lift"),
                _("From the lowest water level to the highest point"),
                "slope-height",
            ),
            self.make_row(
                "outlet_head",
                _("Pressure wanted at the outlet, as head"),
                _("0 for an open tank"),
                "pressure-head",
            ),
            self.make_row("total_head", _("Total head"), self._word_total_head()),
            self.make_row(
                "suction",
                _("Suction lift"),
                _("The pump's height above the water, plus the suction pipe's friction"),
            ),
            self.make_row("suction_limit", _("Greatest lift"), "", "suction-lift"),
            Row(
                _("Kind of pump"),
                _("A suction pump if [13] is less than [14]"),
                "pump-kinds",
                PUMP_NAMES[self.worked.line.pump_kind],
            ),
            Row(
                _("Efficiency"), "", "pump-power", Number(write_plain(self.scheme.pump.efficiency))
            ),
            self.make_row(
                "motor_power",
                _("Motor power"),
                _("From [3], [12] and [16]. Buy the next larger"),
                "pump-power",
            ),
        ]


def list_rows(worked: WorkedLine) -> list[Row]:
    rows = _Rows(worked)
    return rows.list_pumped_rows() if worked.design.scheme.pump else rows.list_gravity_rows()


def list_high_point_rows(worked: WorkedLine) -> list[Row]:
    """Rows [21] to [23] of the booklet's gravity line, for the high point with least pressure."""
    rows = _Rows(worked)
    crests = [
        one.reach
        for one, onward in pairwise(worked.sections)
        if one.run.levels[0] < one.run.levels[1] > onward.run.levels[1]
    ]
    crest = min(crests, key=lambda reach: reach.pressure)
    depth = crest.still_pressure
    how = _("[21] − [15] × [22] ÷ 100. If it is under the least pressure, work reach by reach")
    return [
        rows.measure(
            "head",
            depth,
            _("A high point: its depth below the source"),
            _("Do these three lines for each high point"),
            "profile-grid",
        ),
        rows.measure("head", crest.distance, _("Its distance from the source")),
        rows.measure("head", crest.pressure, _("Pressure there"), how, "tank-to-taps"),
    ]
