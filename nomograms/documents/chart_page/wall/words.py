"""The words of a sheet for the wall: its steps, its example, and what to do in each band."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, isclose, log10

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.scale import Scale
from nomoengine.units.numerals import write_plain, write_rounded
from nomograms.charting.cases.case import Case
from nomograms.charting.chart import Chart
from nomograms.charting.looks.marks import read_mark, word_mark
from nomograms.files.sketches import parse_sketch
from nomograms.settings.edition import bracket_others
from nomopages.chart.look import Face, Sign
from nomopages.chart.wall.boxes import Verdict, beside_sign, picture
from nomopages.layout.blocks import (
    Block,
    Laid,
    bullets,
    heading,
    lay_out,
    paragraph,
    pile_up,
    side_by_side,
    steps,
    together,
)
from nomopages.layout.sketch import Stroke, sketch
from nomopages.text.phrase import Joined, Number, Phrase, Words, _
from nomopages.text.quantities import quantity
from nomopages.text.typesetter import Typesetter

SIZE, _HEADING_SIZE, _NAME_SIZE = 8.0, 9.5, 10.0
"""Sizes of type in points, before a wall sheet enlarges them all by half."""
_MOVE = _("Find your number left of the line. Go straight across to its box.")
_MINUTE = 60
_WHOLE_FROM = 60
"""A scale that reaches this number has its bands' limits written as whole numbers."""
_WIDE_BOX_MM = 60.0
"""The width, before type is enlarged, from which a box's words and drawing stand side by side."""


@dataclass(frozen=True)
class Band:
    """A named range of a wall sheet's answer, and what the reader is told to do in it."""

    name: Words
    advice: Words
    sign: Sign
    drawing: tuple[Stroke, ...]
    ends: tuple[float, float]
    """The least and the greatest answer in the band that lie on the scale, in the formula's
    unit."""
    measurements: Words
    """The range of the measured variable that leads to this band, such as "20–45 cm"."""
    limits: tuple[float, float]
    """The least and the greatest of those measurements, unrounded, in the formula's unit."""
    is_open: tuple[bool, bool]
    """Whether the band runs on past the scale under the least measurement, and over the greatest.
    With one such end, it is worded with "under" or "over"."""
    up_to: bool
    """Whether the band's greatest answer belongs to it, and not to the next band."""

    def make_block(self, *, with_advice: bool = True, with_drawing: bool = True) -> Block:
        """Make what stands in the band's box: in a row if it is wide, and otherwise in a pile."""
        name = paragraph(self.name, _NAME_SIZE, bold=True, before=0)
        head = beside_sign(self.sign, paragraph(self.measurements, SIZE), name)
        advice = [paragraph(self.advice, SIZE, before=0.6)] if with_advice and self.advice else []
        drawing = [picture(self.drawing)] if with_drawing and self.drawing else []

        def lay(width: float, ts: Typesetter) -> list[Laid]:
            pile = pile_up(lay_out([head, *advice, *drawing], width, ts))
            if not (advice or drawing) or width < _WIDE_BOX_MM * ts.scale:
                return [pile]
            shares = (0.47, 0.33, 0.2) if advice and drawing else (0.47, 0.53)
            row = side_by_side(
                *([one] for one in (head, *advice, *drawing)), shares=shares, gap=2, least=0
            )
            return row(width, ts)

        return lay


def name_banded(chart: Chart) -> str:
    """Return the variable whose marks are a wall sheet's bands: the answer, or a lone scale's
    own."""
    return (chart.relation.knowns if chart.file.is_lone else chart.relation.answers)[0]


def list_bands(chart: Chart) -> list[Band]:
    """List a wall sheet's bands in the order of rising answers, without any that are off its
    scale."""
    name = name_banded(chart)
    variable, bands = chart.relation.by_name[name], []
    for entry in chart.file.variables[name].marks:
        mark = read_mark(entry, chart.looks[name].unit, chart.edition)
        ends = max(mark.ends[0], variable.low), min(mark.ends[1], variable.high)
        if ends[0] < ends[1]:
            is_cut = [not isclose(*pair) for pair in zip(ends, mark.ends, strict=True)]
            advice = word_mark(entry.advice, entry, chart.figures) if entry.advice else ""
            limits, is_open = _find_limits(chart, ends, is_cut)
            measured = _word_measurements(chart, limits, is_open), limits, is_open, entry.up_to
            bands.append(Band(mark.name, advice, entry.sign, mark.picture, ends, *measured))
    return sorted(bands, key=lambda band: band.ends)


def list_verdicts(scale: Scale, bands: Sequence[Band], contents: Sequence[Laid]) -> list[Verdict]:
    """Pair the content of each band's box with the heights of the band's ends on a placed scale."""
    heights = (scale.at(np.array(band.ends))[:, 1] for band in bands)
    return [
        Verdict(float(ends.min()), float(ends.max()), content)
        for ends, content in zip(heights, contents, strict=True)
    ]


def tabulate_backwards(chart: Chart) -> Callable[[Array], Array]:
    """Return a function from a wall sheet's answers to the measurements that give them, in the
    formula's units. An answer beyond the measurement's range gives that range's end."""
    (known,), (answer,) = chart.relation.knowns, chart.relation.answers
    measured = chart.relation.by_name[known].value(np.linspace(0, 1, 20_001))
    answers = chart.relation.solve({known: measured}, beyond=True)[answer]
    order = np.argsort(answers)[: np.isfinite(answers).sum()]
    return lambda values: np.asarray(np.interp(values, answers[order], measured[order]))


def _find_limits(
    chart: Chart, ends: Sequence[float], is_cut: Sequence[bool]
) -> tuple[tuple[float, float], tuple[bool, bool]]:
    """Return the least and greatest measurement that give answers between `ends`, and the two flags
    of `is_cut` in that same order. A flag says that the band runs on past the scale at that end."""
    (known,), name = chart.relation.knowns, name_banded(chart)
    values = np.array(ends)
    if name != known:  # By interpolation, since a root at the very end of a range can be missed.
        values = tabulate_backwards(chart)(values)
    (low, is_low_open), (high, is_high_open) = sorted(zip(values.tolist(), is_cut, strict=True))
    return (low, high), (is_low_open, is_high_open)


def _word_measurements(chart: Chart, limits: Sequence[float], is_open: Sequence[bool]) -> Words:
    """Word the measurements between two `limits`. `is_open` says of each whether the band runs on
    past the scale there, and so is worded with "under" or "over"."""
    (low, high), (is_low_open, is_high_open) = limits, is_open
    if is_low_open == is_high_open:
        return _show_span(chart, low, high)
    if is_low_open:
        return _("Under {amount}", amount=_show_span(chart, high))
    return _("Over {amount}", amount=_show_span(chart, low))


def _show_span(chart: Chart, *values: float) -> Words:
    """Word one measurement, or a range between two, in each printed unit. Seconds that reach a
    minute are also given as a stopwatch shows them: "80 s (1:20)"."""
    look, amounts = chart.looks[chart.relation.knowns[0]], list[Words]()
    for face, digits in zip(look.faces, write_limits(chart, *values), strict=True):
        *first, last = digits
        amounts.append(Joined((*map(Number, first), quantity(last, face.unit)), "–"))
        if face.unit.symbol == "s" and float(last) >= _MINUTE:
            times = (divmod(round(float(one)), _MINUTE) for one in digits)
            amounts.append("–".join(f"{minutes}:{seconds:02}" for minutes, seconds in times))
    return bracket_others(amounts)


def write_limits(chart: Chart, *values: float) -> list[list[str]]:
    """Write measurements, given in the formula's unit, as the digits that a wall sheet's boxes
    print. There is one list for each printed unit."""
    look = chart.looks[chart.relation.knowns[0]]
    main, *others = look.faces
    rounded = [_round_off(look.unit.to(main.unit, value), main) for value in values]
    # A second unit is a true conversion of what the first one shows.
    converted = ([main.unit.to(face.unit, float(one)) for one in rounded] for face in others)
    return [rounded, *([write_rounded(one) for one in own] for own in converted)]


def _round_off(value: float, face: Face) -> str:
    """Write a measurement to a whole number, a tenth or less, as its scale's top allows."""
    return write_plain(round(value, max(0, ceil(log10(_WHOLE_FROM / max(face.high, -face.low))))))


def make_picture(chart: Chart, width: float) -> list[Block]:
    """Make the picture of the measuring, at most `width` mm wide. Return [] if the chart has
    none."""
    strokes = parse_sketch(chart.file.sketch)

    def lay(room: float, ts: Typesetter) -> list[Laid]:
        laid = pile_up(sketch(strokes, chart.symbols)(min(room, width), ts))
        return [Laid(laid.height, tuple(laid.at(max(0, room - width) / 2, 0)))]

    return [lay] if strokes else []


def make_instructions(chart: Chart, case: Case | None, move: Words = _MOVE) -> list[Block]:
    """Make a wall sheet's numbered steps, its example if there is a `case`, warnings and notes.
    `move` is the step that tells how to get from the measurement to its box."""
    file, word = chart.file, chart.word
    blocks = [steps([*map(word, file.steps), move, *map(word, file.last_steps)], SIZE)]
    if case:
        title = paragraph(_("Example (dashed line)"), SIZE, bold=True, before=2.5)
        blocks.append(together(title, paragraph(_word_example(chart, case), SIZE, before=0)))
    if file.limits:
        warnings = bullets([*map(word, file.limits)], SIZE)
        blocks += [heading(_("Take care"), _HEADING_SIZE, before=2.5), warnings]
    notes = [*map(word, file.notes)]
    notes += [_("Source: {source}.", source=Phrase(file.source))] if file.source else []
    return blocks + ([paragraph(Joined(tuple(notes)), SIZE, before=2.5)] if notes else [])


def _word_example(chart: Chart, case: Case) -> Words:
    """Word an example as its measurement and the name of the band that it leads to."""
    value, shown = case.values[name_banded(chart)], _show_span(chart, *case.given.values())
    names = [band.name for band in list_bands(chart) if band.ends[0] <= value <= band.ends[1]]
    return Joined((shown, *names[-1:]), ". ")
