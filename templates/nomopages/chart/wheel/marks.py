"""Drawing the named marks and bands of one of a wheel's scales."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import cos, inf, sin
from typing import NamedTuple

from nomoengine.geometry.plane import Point, interpolate
from nomoengine.scales.labels import spread_out
from nomopages.chart.bands import BAND_BAR, BAND_END, BAR_PEN, END_PEN
from nomopages.chart.look import MARK_SIZE, Look, NamedMark
from nomopages.chart.signs import POINTER_LENGTH, draw_pointer
from nomopages.chart.wheel.rim import Rim, Taken, measure_numbers
from nomopages.layout.turned_box import TurnedBox
from nomopages.scene import PEN, Group, Item, Line, Text
from nomopages.text.phrase import Joined
from nomopages.text.typesetter import measure_reach

_SLANT_MM = 5.0
"""The depth in which a leader slants from its mark to a name that was moved aside."""
_LEAST_RADIUS_MM = 20.0
"""How near to the pin a name that runs along a radius may come."""
_SPACE_MM = 1.2


class _Named(NamedTuple):
    """A mark with its printed name, and the angle of the mark or of its band's middle."""

    mark: NamedMark
    text: Text
    angle: float


class RimMarks:
    """A scale's named marks: a pointer on the rim for each, and a leader to its name."""

    def __init__(
        self, look: Look, face: int, rim: Rim, find_angle: Callable[[float], float], taken: Taken
    ) -> None:
        self.rim, self.find_angle, self.taken, ts = rim, find_angle, taken, taken.ts
        self.depth = measure_numbers(ts) if look.numbered else POINTER_LENGTH + 2
        self.named, self.words = list[_Named](), list[Text]()
        self.leaders: list[tuple[Point, Point]] = []
        for lane in look.lanes:
            for mark in lane.marks:
                # A rim has one side, so two lanes are told apart in words.
                is_shared = len(look.lanes) > 1 and lane.title
                words = Joined((mark.name, lane.title), " · ") if is_shared else mark.label
                remark = mark.remarks[min(face, len(mark.remarks) - 1)] if mark.remarks else ""
                version = ts.list_versions(
                    Joined(tuple(filter(None, (words or mark.name, remark))))
                )[0]
                text = Text(version.text, (0, 0), ts.size(MARK_SIZE), rtl=version.rtl)
                self.named.append(_Named(mark, text, sum(map(find_angle, mark.ends)) / 2))
        self.named.sort(key=lambda one: one.angle)

    def place_names(self, sector: tuple[float, float], ring: float) -> bool:
        """Place every name between the angles `sector`, and return whether there was room.

        Names run along the rim if they can. On the base they must stay within its `ring`.
        """
        ts = self.taken.ts
        along = [self.rim.set_along(one.text, one.angle, self.depth, ts) for one in self.named]
        if self._take(along, [one.angle for one in self.named], self.depth, sector, ring):
            return True
        if self.rim.side > 0:
            return False
        # They run along radii instead, moved aside only if they must be.
        return any(self._place_across(self.depth + slant, sector) for slant in (0.1, _SLANT_MM))

    def _place_across(self, depth: float, sector: tuple[float, float]) -> bool:
        """Lay each name along a radius of the top disc, from `depth` inwards, if all have room."""
        ts, wanted = self.taken.ts, [one.angle for one in self.named]
        nearest = self.rim.radius - depth - max(ts.measure_width(one.text) for one in self.named)
        height = max(sum(measure_reach(one.text.text, one.text.size)) for one in self.named)
        pitch = (height + 0.45) / max(nearest, 1)
        if nearest < _LEAST_RADIUS_MM or pitch * (len(wanted) + 1) > sector[1] - sector[0]:
            return False
        angles = wanted
        if depth >= self.depth + _SLANT_MM:
            low, high = sector[0] + pitch / 2, sector[1] - pitch / 2
            angles = spread_out(wanted, [pitch] * len(wanted), low, high)
        pairs = zip(self.named, angles, strict=True)
        across = [self.rim.set_across(one.text, angle, depth + 0.3) for one, angle in pairs]
        return self._take(across, angles, depth, sector, inf)

    def _take(
        self,
        names: Sequence[Text],
        angles: Sequence[float],
        depth: float,
        sector: tuple[float, float],
        ring: float,
    ) -> bool:
        """Claim the room for all the names and their leaders, or for none of them."""
        trial = Taken(self.taken.ts, list(self.taken.boxes))
        for name, angle in zip(names, angles, strict=True):
            box = TurnedBox.around(name, trial.ts)
            is_along = depth == self.depth
            half = box.box.width / 2 / (self.rim.radius - depth) if is_along else 0.0
            is_inside = sector[0] <= angle - half and angle + half <= sector[1]
            if not (is_inside and self.rim.holds(box, ring) and trial.claim(name, space=_SPACE_MM)):
                return False
        for one, angle in zip(self.named, angles, strict=True):
            start = POINTER_LENGTH if one.mark.until is None else self.depth - 0.6
            path = [self.rim.locate(one.angle, own) for own in (start, self.depth - 0.2)]
            if depth >= self.depth + _SLANT_MM:
                path.append(self.rim.locate(angle, depth))
            self.leaders += pairwise(path)
        self.taken.boxes, self.words = trial.boxes, list(names)
        self.taken.leaders += self.leaders
        return True

    def draw(self) -> list[Item]:
        """Draw the pointers, bands and names. Call it last, since its lines avoid all words."""
        items: list[Item] = [*self.words]
        for one in self.named:
            if one.mark.until is not None:
                items += self._draw_band(*map(self.find_angle, one.mark.ends))
                continue
            back = self.rim.side * cos(one.angle), self.rim.side * sin(one.angle)
            items.append(draw_pointer(self.rim.locate(one.angle), back, is_answer=True))
        return items + [line for ends in self.leaders for line in self._draw_clear(ends, PEN)]

    def _draw_band(self, start: float, end: float) -> list[Item]:
        depth, inset = self.depth - 0.5, (end - start) / abs(end - start) * 0.8 / self.rim.radius
        ends = [(self.rim.locate(angle), self.rim.locate(angle, depth)) for angle in (start, end)]
        strokes = tuple(line for pair in ends for line in self._draw_clear(pair, END_PEN))
        bar = Line(tuple(self.rim.trace(start + inset, end - inset, depth)), BAR_PEN / 2)
        return [Group(strokes, BAND_END), Group((bar,), BAND_BAR)]

    def _draw_clear(self, ends: tuple[Point, Point], pen: float) -> list[Line]:
        """Draw a straight line, with a gap wherever words stand on it."""
        crossings = (box.grow(0.1).find_crossing(*ends) for box in self.taken.boxes)
        lines, reached = [], 0.0
        for enter, leave in [*sorted(filter(None, crossings)), (1.0, 1.0)]:
            if enter > reached:
                lines.append(Line((interpolate(*ends, reached), interpolate(*ends, enter)), pen))
            reached = max(reached, leave)
        return lines
