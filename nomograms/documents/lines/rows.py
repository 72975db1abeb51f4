"""The numbered rows of a line's worksheet: what each is, how to find it, and its answer."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from math import isclose

from nomoengine.units.numerals import write_plain, write_rounded
from nomoengine.units.unit import Unit
from nomograms.documents.finding_words import NOT_CHECKED, write_sections
from nomograms.documents.lines.worked_line import PUMP_NAMES, LineSection, WorkedLine
from nomograms.hydraulics.surge import PARTING_HEAD
from nomograms.network.scheme.offers import find_limit
from nomograms.network.scheme.trip import find_peak, find_trip, list_main
from nomograms.settings.edition import Edition
from nomograms.settings.quoting import word_rule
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


class LineRows:
    """Makes the rows of one line's worksheet. A number in brackets is that of another row."""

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

    def list_still_rows(self, still: float, how: Words, first: int) -> list[Row]:
        """The greatest still head, in row `first`, and the class that it needs."""
        share = word_rule(self.edition, "class_share")
        return [
            self.measure("head", still, _("Greatest still head"), how),
            self.measure(
                "head",
                still / (1 - self.scheme.rules.class_margin),
                _("Class needed, as head"),
                Joined((f"[{first}] ÷", share)),
            ),
        ]

    def _list_classes(self) -> list[float | None]:
        own = (None if one.is_makeshift else one.run.stock.holds for one in self.sections)
        return list(dict.fromkeys(own))

    def _make_class_row(self, how: Words) -> Row:
        classes = self._list_classes()
        heads = [
            show_figure("head", head, self.edition) if head else NOT_CHECKED for head in classes
        ]
        return Row(
            _("The pipe's class, as head"),
            _("Compare each section with its own class") if len(classes) > 1 else how,
            "pipe-table",
            Joined(tuple(heads), ", ") if any(classes) else "–",
            name_figure_units("head", self.edition),
        )

    def _make_boxes_row(self) -> Row:
        classes = self._list_classes()
        rule = _(
            "None if [17] is at least [13]. Else use stronger pipe, or a box that stands "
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
        return Row(_("Break-pressure boxes"), "" if is_gully else rule, "valves", boxes)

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
                _("Guess the size, and check it after [15]"),
                "fitting-resistance",
            ),
            self.make_row("total_length", _("Total length"), "[8] + [9]"),
            self.make_row("available_gradient", _("Gradient that you have"), "100 × [7] ÷ [10]"),
            *self.list_still_rows(
                self.figures["greatest_pressure"], _("From the source down to the lowest point"), 12
            ),
            self.make_row(
                "bore_needed",
                _("Bore needed"),
                otherwise or _("Join [5] and [11]"),
                "pipe-friction",
            ),
            *self.list_pipe_rows(
                _("The next larger dot of a class that holds [13]"), "pipe-friction"
            ),
            self._make_class_row(""),
            self.make_row(
                "gradient",
                _("Gradient in that pipe"),
                _("Join [5] and the pipe's dot"),
                "pipe-friction",
            ),
            self.make_row("friction", _("Head lost to friction"), "[18] × [10] ÷ 100"),
            self.make_row(
                "capacity",
                _("Flow with the valve wide open"),
                otherwise or _("Join [11] and the pipe's dot"),
                "pipe-friction",
            ),
            self._make_boxes_row(),
        ]

    def _word_total_head(self) -> Words:
        """Over a ridge, the pump lifts to the ridge, and the water falls from there."""
        if _is_same(sum(self.figures[key] for key in _HEAD_PARTS), self.figures["total_head"]):
            return "[4] + [5] + [13]"
        decider = min(self.sections, key=lambda one: one.reach.pressure - one.reach.zone.least)
        return _(
            "What gives the end of section {number} its pressure",
            number=Number(str(decider.number)),
        )

    def word_pumped_choice(self, needed: int) -> Words:
        """How a pumped main's pipe is chosen. `needed` is the row of its class."""
        figures = 1 if self.edition.units == "english" else 2
        limit = self.worked.design.pumped_speed
        speed = self.edition.word_amount(limit, "m/s", "ft/s", figures)
        if self.edition.rules.most_speed < limit:
            speed = word_rule(self.edition, "most_speed")
        return _(
            "Join [3] and {speed}. Take the next larger dot of a class that holds {line}",
            speed=speed,
            line=f"[{needed}]",
        )

    def list_trip_rows(self, how: Words, first: int, friction: int) -> list[Row]:
        """From the head at the pump, in row `first`, to what a trip does to it, up and down.

        The head that friction took, in row `friction`, drains away when the water stops.
        """
        runs = [reach.runs[0] for reach in list_main(self.worked.design).values()]
        trip, at_pump, surge = find_trip(self.worked.design), f"[{first}]", f"[{first + 2}]"
        head = runs[0].grades[0] - runs[0].levels[0] if runs else None
        peak, lowest, rise = None, None, ""
        if trip and head is not None:
            peak, lowest = max(map(find_peak, runs)), trip.at_pump
            # In a dip, the greatest is not at the pump.
            rise = f"{at_pump} + {surge}" if _is_same(peak, head + trip.drop) else ""
        speed = max((run.speed for run in runs), default=None)
        strong = _(
            "It must hold {line} ÷ {share}. Else take a stronger class or a wider pipe",
            line=f"[{first + 3}]",
            share=word_rule(self.edition, "class_share"),
        )
        sound = _(
            "It must stay above {head}. Else take a wider pipe, or fit an air vessel",
            head=self.edition.word_amount(PARTING_HEAD, "m", "ft", 2),
        )
        return [
            self.measure("head", head, _("Head at the pump"), how),
            self.measure(
                "speed", speed, _("Speed"), _("Join [3] and the pipe's dot"), "pipe-velocity"
            ),
            self.measure(
                "head",
                trip.drop if trip else None,
                _("Surge"),
                _("Join {line} and the wave speed in the pipe table", line=f"[{first + 1}]"),
                "surge-head",
            ),
            self.measure("head", peak, _("Greatest pressure"), rise),
            self._make_class_row(strong),
            self.measure(
                "head",
                lowest,
                _("Head at the pump when it trips"),
                Joined((f"{at_pump} − [{friction}] − {surge}", sound), ". "),
            ),
        ]

    def list_pumped_rows(self) -> list[Row]:
        assert self.scheme.pump is not None
        runs = [reach.runs[0] for reach in list_main(self.worked.design).values()]
        levels = [level for run in runs for level in run.levels]
        outlet: Words = _("0 for an open tank")
        if self.figures["outlet_head"] and not self.scheme.outlet_pressure:
            outlet = _("{head} at least", head=word_rule(self.edition, "pumped_pressure"))
        at_pump = self.figures["total_head"] - self.figures["suction"]
        is_plain = runs and _is_same(at_pump, runs[0].grades[0] - runs[0].levels[0])
        return [
            self.make_row("daily_need", _("Need in a day"), "", "water-demand"),
            Row(_("Hours of pumping in a day"), "", "", Number(write_plain(self.scheme.hours))),
            self.make_row("flow", _("Flow"), word_flow_sum("[1] ÷ [2]", 1, self.edition)),
            self.make_row(
                "lift",
                _("Lift"),
                _("From the lowest water level to the highest point"),
                "slope-height",
            ),
            self.make_row(
                "outlet_head", _("Pressure wanted at the outlet, as head"), outlet, "pressure-head"
            ),
            *self.list_still_rows(
                max(levels, default=0) - min(levels, default=0),
                _("From the top of the delivery pipe down to its lowest point"),
                6,
            ),
            *self.list_pipe_rows(self.word_pumped_choice(7), "pipe-velocity"),
            self.make_row("length", _("Length of pipe"), _("Suction and delivery")),
            self.make_row("fittings_length", _("Fittings, as length"), "", "fitting-resistance"),
            self.make_row(
                "gradient",
                _("Gradient in that pipe"),
                _("Join [3] and the pipe's dot"),
                "pipe-friction",
            ),
            self.make_row("friction", _("Head lost to friction"), "[12] × ([10] + [11]) ÷ 100"),
            self.make_row("total_head", _("Total head"), self._word_total_head()),
            self.make_row(
                "suction",
                _("Suction lift"),
                _("The pump's height above the water, plus the suction pipe's friction"),
            ),
            self.make_row("suction_limit", _("Greatest lift"), "", "suction-lift"),
            Row(
                _("Kind of pump"),
                _("A suction pump if [15] is less than [16]"),
                "pump-kinds",
                PUMP_NAMES[self.worked.line.pump_kind],
            ),
            *self.list_trip_rows("[14] − [15]" if is_plain else "", 18, 13),
            Row(
                _("Efficiency"), "", "pump-power", Number(write_plain(self.scheme.pump.efficiency))
            ),
            self.make_row(
                "motor_power",
                _("Motor power"),
                _("From [3], [14] and [24]. Buy the next larger"),
                "pump-power",
            ),
        ]


def _is_same(first: float, second: float) -> bool:
    """Whether two heads would be printed alike."""
    return isclose(first, second, abs_tol=0.005)


def list_rows(worked: WorkedLine) -> list[Row]:
    rows = LineRows(worked)
    return rows.list_pumped_rows() if worked.design.scheme.pump else rows.list_gravity_rows()


def list_high_point_rows(worked: WorkedLine) -> list[Row]:
    """Rows [22] to [24] of the booklet's gravity line, for the high point with least pressure."""
    rows = LineRows(worked)
    crests = [
        one.reach
        for one, onward in pairwise(worked.sections)
        if one.run.levels[0] < one.run.levels[1] > onward.run.levels[1]
    ]
    crest = min(crests, key=lambda reach: reach.pressure)
    depth = crest.still_pressure
    how = _("[22] − [18] × [23] ÷ 100. If it is under the least pressure, work reach by reach")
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
