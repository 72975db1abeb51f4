"""Drawing a chart that was fitted as a wheel, and measuring what a badly placed pin costs."""

from collections.abc import Callable, Mapping, Sequence
from hashlib import blake2s
from typing import NamedTuple, cast

import numpy as np

from nomoengine.accuracy import SLIP_MM, measure_slips
from nomoengine.arrays import Array, Values
from nomoengine.findings import Refusal
from nomoengine.geometry.names import ARROW
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.plane import Point
from nomoengine.geometry.steps.turn import TurnStep
from nomoengine.scales.labels import Obstacles
from nomograms.charting.cases.case import Case
from nomograms.charting.drawn import DrawnChart
from nomograms.charting.fitting import FittedChart
from nomograms.diagnostics import warn
from nomopages.chart.canvas import make_look
from nomopages.chart.drawing import Drawing
from nomopages.chart.graduation import DiscPlace
from nomopages.chart.look import Look
from nomopages.chart.steps.painter import Part
from nomopages.chart.wheel.discs import BASE, TOP, Disc, DiscDrafter
from nomopages.chart.wheel.names import divide_marks
from nomopages.scene import Group
from nomopages.text.phrase import Words
from nomopages.text.typesetter import Typesetter

PIN_OFF_MM = 0.5
"""How far from a disc's centre a careful maker may put the pin."""
_CODE_LETTERS = "BCDFGJKLPRTV"
"""Letters that spell no word, and look like no figure or other letter when upside down."""
_MOST_WHEELS = 3
"""The most wheels among which one scale's marks are shared. Nobody would carry more."""


class DrawnWheel(NamedTuple):
    """A drawn paper wheel: its chart, its geometry on the page (`step`), and one disc per page."""

    drawn: DrawnChart
    step: TurnStep
    discs: Sequence[Disc]


def get_turn(nomogram: Nomogram) -> TurnStep:
    """Return the only step of a nomogram that is a wheel."""
    return cast(TurnStep, nomogram.steps[0])


def draw_wheel(
    fitted: FittedChart,
    cases: Sequence[Case],
    inscriptions: Sequence[Words],
    paper_size: Point,
    ts: Typesetter,
) -> DrawnWheel:
    """Draw a paper wheel's base disc and top disc, with `inscriptions` in the top one's middle.

    A rim has room for one unit, so an edition in both systems of units gets a second pair.
    """
    chart, box = fitted.chart, fitted.box
    nomogram = fitted.nomogram.transform(lambda points: np.add(points, (box.left, box.bottom)))
    step, scales = get_turn(nomogram), nomogram.scales
    looks = {name: make_look(scale, scales, chart.looks) for name, scale in scales.items()}
    in_two_units = [name for name, look in looks.items() if len(look.faces) > 1]
    is_doubled = bool(in_two_units) and chart.edition.units == "both"
    for name in () if is_doubled else in_two_units:
        warn("wheel-one-unit", field="form", name=name, unit=looks[name].faces[0].unit.symbol)

    def draw(own: Mapping[str, Look]) -> list[Disc]:
        return [
            DiscDrafter(name, step, scales, own, face, ts).draw(
                _make_code(fitted, face), inscriptions if name == TOP else ()
            )
            for face in range(2 if is_doubled else 1)
            for name in (BASE, TOP)
        ]

    discs = _share_marks(draw, looks)
    for page, disc in enumerate(discs, 1):
        for side in disc.scales:
            side.place = DiscPlace(disc.name, page, step.centre)
    for name in dict.fromkeys(name for disc in discs for name in disc.unmarked):
        if not looks[name].numbered:
            raise Refusal("wheel-marks-crowded", field="paper", name=name)
        warn("wheel-marks-listed", field="paper", name=name)

    unmarked = {name for disc in discs for name in disc.unmarked}
    parts = (Part(scale, looks[name], {}) for name, scale in scales.items() if name not in unmarked)
    sides = sorted(
        (side for disc in discs for side in disc.scales),
        key=lambda side: step.scales.index(side.variable),
    )
    drawing = Drawing(
        nomogram, {**chart.looks, **looks}, strokes=(), background=(), words=(), word_boxes=(),
        parts=tuple(parts), scales=tuple(sides), curves=(), obstacles=Obstacles(box),
        discs=tuple(discs),
    )  # fmt: skip
    drawn = DrawnChart(
        **vars(fitted),
        paper_size=paper_size,
        drawing=drawing,
        cases=cases,
        example_lines=[],
        copy_marks=discs[0].test_marks if all(disc.test_marks for disc in discs) else (),
        scene=Group(tuple(disc.scene for disc in discs[:2])),
    )
    return DrawnWheel(drawn, step, discs)


def _make_code(fitted: FittedChart, face: int) -> str:
    """Make three letters that a base and its top disc share, and that another wheel's discs, such
    as those for another material, very seldom have. `face` is the index of the printed unit."""
    relation = fitted.relation
    facts = repr((relation.variables, relation.equations, round(fitted.box.width), face))
    digest = blake2s(facts.encode()).digest()
    return "".join(_CODE_LETTERS[byte % len(_CODE_LETTERS)] for byte in digest[:3])


def _share_marks(
    draw: Callable[[Mapping[str, Look]], list[Disc]], looks: Mapping[str, Look]
) -> list[Disc]:
    """Draw one wheel, or a few that share a scale's marks if it has no room for them all."""
    discs = draw(looks)
    crowded = [name for disc in discs for name in disc.unmarked]
    for count in range(2, _MOST_WHEELS + 1) if crowded else ():
        copies = divide_marks(looks[crowded[0]], count)
        several = [disc for copy in copies for disc in draw({**looks, crowded[0]: copy})]
        if not any(crowded[0] in disc.unmarked for disc in several):
            return several
    return discs


def measure_pin_errors(
    nomogram: Nomogram, points: Values, knowns: Sequence[str], asked: str
) -> Array:
    """Return the relative error in `asked` at each point, if one disc is pinned `PIN_OFF_MM` off
    its centre. At worst that moves each of the disc's two scales by as much."""
    step, slips = get_turn(nomogram), measure_slips(nomogram, points, knowns, asked, None)
    moved = sum(np.abs(slips[name]) for name in step.scales if step.is_on_top(name))
    return np.asarray(moved * PIN_OFF_MM / SLIP_MM)


def measure_pin_error(fitted: FittedChart) -> float:
    """Return the greatest relative error that a pin `PIN_OFF_MM` off centre adds to the variable
    that a wheel's steps ask for."""
    nomogram, asked = fitted.nomogram, fitted.chart.asked
    knowns = [name for name in get_turn(nomogram).scales if name not in (asked, ARROW)]
    return float(np.nanmax(measure_pin_errors(nomogram, fitted.accuracy.points, knowns, asked)))
