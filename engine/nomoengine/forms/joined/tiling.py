"""Sharing a page among panels, and laying each out in its part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from nomoengine.accuracy import sum_up_errors
from nomoengine.findings import Refusal
from nomoengine.forms.converging import Converging
from nomoengine.forms.determinant import Determinant
from nomoengine.forms.fitted_straight import FittedStraight
from nomoengine.forms.form import AUTO, Form, Problem
from nomoengine.forms.grid import Grid
from nomoengine.forms.joined.seams import is_first_upright, rises, shorten_first_line
from nomoengine.forms.n_chart import NChart
from nomoengine.forms.network import Network
from nomoengine.forms.parallel import Parallel
from nomoengine.forms.points import Points
from nomoengine.forms.ranking import Fit, find_best_fit
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.plane import Box
from nomoengine.layout.network import HEAD_MM, NUMBERS_MM
from nomoengine.layout.rows import measure_least_height
from nomoengine.layout.space import Room
from nomoengine.relation.gathering import RESULT
from nomoengine.relation.relation import Relation

_OTHERS: tuple[Form, ...] = (Determinant(), Grid(), FittedStraight())
_RESULT_ROOM = Room(12.5, 12.5)
"""For the numbers of a result, which are not known until it is drawn."""
_TIGHT_RESULT_ROOM = Room(12.5, 3.0)
_HALF_LADDER_MM, _INDEX_MM = 11.0, 9.0
POINTER_MM = 1.5
"""Kept clear at a panel's right, so that an example can point at its last scale from there."""
_FILL = 0.88
"""Of a panel's width, the most that its numbers may take."""
_LEAST_WIDTH_MM, _LINE_MM, _CURVES_MM = 54.0, 17.0, 78.0
"""Of a panel; of each of its lines, so that the ruler is not too steep; of one with curves."""
_BETWEEN_ROWS_MM, _LEAST_ROW_MM, _MOST_ROWS = 5.0, 36.0, 3
_TROUBLING_ERROR, _WORTHWHILE_GAIN = 0.015, 1.3
"""A panel of rulers that causes so much error becomes a network, if that gains so much."""
_RULER_READS_WELL = 0.05
"""At worst. A stage that reads less well by ruler is drawn as a network."""
_LENGTH_SHARE = 0.45
"""Of a panel's height, what each of its scales should reach."""
_PANEL_TOLERANCE = 0.6
"""A panel's share of the whole chart's tolerance. Later steps may magnify its error."""


@dataclass(frozen=True)
class _Panel:
    relation: Relation
    forms: tuple[Form, ...]
    width: float
    need: float = 1.0
    """Its error times its height: what it claims of the page."""
    least_height: float = _LEAST_ROW_MM

    @property
    def result(self) -> str:
        return self.relation.answers[0]

    @property
    def is_network(self) -> bool:
        return isinstance(self.forms[0], Network)

    @property
    def has_rulers_only(self) -> bool:
        return not isinstance(self.forms[0], Network | Grid | Points)


class Tiler:
    def __init__(
        self, relations: Sequence[Relation], problem: Problem, networks: tuple[Form, ...]
    ) -> None:
        """`networks` are the forms that a panel of curves may take."""
        self.networks = networks
        self.space, self.tolerance = problem.space, problem.tolerance
        self.wants_network = problem.wanted in Network.requests
        self.with_ladders = True
        self.untrue: set[str] = set()
        self.own_errors: dict[str, float] = {}
        """Of each result as it was last laid out, had its panel the whole height."""
        self.heights: list[float] = []
        self.planned = tuple(map(self._plan_panel, relations))
        self.panels = list(self.planned)

    def lay_out(self) -> list[Nomogram]:
        """In the order of the relations."""
        rows, space = self._break_rows(), self.space
        gap = space.heading + _BETWEEN_ROWS_MM
        least = np.array([max(panel.least_height for panel in row) for row in rows])
        spare = space.height + gap - (gap + least).sum()
        if spare < 0:
            raise NoSuchForm
        # Errors fall as heights grow, and the sum of their squares is least at this power.
        claims = np.array([sum(panel.need**2 for panel in row) ** (1 / 3) for row in rows])
        wanted = claims / claims.sum() * (spare + least.sum()) - least
        wanted = wanted.clip(min=1e-9)
        heights = least + spare * wanted / wanted.sum()
        charts, top = [], space.height
        self.heights = [
            float(height) for row, height in zip(rows, heights, strict=True) for _ in row
        ]
        for row, height in zip(rows, heights.tolist(), strict=True):
            charts += self._lay_out_row(row, Box(0, top - height, space.width, top))
            top -= height + gap
        return charts

    def revise(self, errors: Sequence[float], *, is_true: bool) -> None:
        """From the error that each panel caused. Ladders go, since they cost some accuracy."""
        self.with_ladders = False
        if not is_true:
            self.tolerance = self.tolerance.scale(1 / 3)
        for place, (panel, error) in enumerate(zip(self.panels, errors, strict=True)):
            need = error * self.heights[place]
            if panel.has_rulers_only and len(panel.relation.variables) == 3:
                gain = self._measure_gain(panel) if error > _TROUBLING_ERROR else 0
                if gain > _WORTHWHILE_GAIN or (not is_true and panel.result in self.untrue):
                    panel = replace(panel, forms=self.networks, width=_CURVES_MM)
                    need /= max(gain, 1)
            self.panels[place] = replace(panel, need=need)

    def list_added_up(self) -> list[list[_Panel]]:
        """The revised panels with the last as rows of points; and again without the new networks.

        Rows are as long as the page is wide, however little height is left.
        """
        *first, last = self.panels
        if not isinstance(self.planned[-1].forms[0], Parallel):
            return []
        height = measure_least_height(len(last.relation.knowns))
        rows = _Panel(last.relation, (Points(),), self.space.width, 0, height)
        plain = [replace(old, need=new.need) for old, new in zip(self.planned, first, strict=False)]
        return [[*own, rows] for own in ([first] if plain == first else [first, plain])]

    def _measure_gain(self, panel: _Panel) -> float:
        """How many times better it would read as a network."""
        trial = self._pose(panel.relation, Box(0, 0, self.space.width / 2, self.space.height))
        curves = _find_fit([Network()], trial)
        if not (curves and trial.tolerance.measure_excess(curves.accuracy) <= 1):
            return 0.0
        return self.own_errors[panel.result] / sum_up_errors(curves.accuracy.reading_errors)

    def _plan_panel(self, relation: Relation) -> _Panel:
        trial = self._pose(relation, Box(0, 0, self.space.width / 2, self.space.height))
        forms: tuple[Form, ...] = (
            (Parallel(),) if trial.chain and trial.chain.is_additive else (NChart(),)
        )
        forms += (Converging(),) * (len(relation.variables) == 3)
        if self.wants_network and len(relation.variables) == 3:
            forms = self.networks
        elif relation.is_twofold or not (trial.chain and trial.chain.is_steady):
            forms = self._choose_other_forms(trial)
        lines = max(len(relation.variables), 2 * len(relation.variables) - 3)
        rooms = (trial.space.tight_rooms.get(name, _TIGHT_RESULT_ROOM) for name in relation.by_name)
        words = sum(room.left + room.right for room in rooms)
        words += _INDEX_MM * (lines - len(relation.variables))
        panel = _Panel(relation, forms, max(_LEAST_WIDTH_MM, _LINE_MM * lines, words / _FILL))
        return panel if panel.has_rulers_only else replace(panel, width=_CURVES_MM)

    def _choose_other_forms(self, trial: Problem) -> tuple[Form, ...]:
        """For a stage whose variables do not separate. A ruler is easier, if it reads well."""
        fit = _find_fit(_OTHERS, trial)
        is_true = fit and trial.tolerance.measure_excess(fit.accuracy) <= 1
        is_only = len(trial.relation.variables) > 3
        if fit and (is_only or (is_true and fit.accuracy.worst_reading_error < _RULER_READS_WELL)):
            return (fit.proposer,)
        # It also beats curves that would run together, which take seconds to lay out.
        if fit and is_true and len(self.networks) > 1 and not _find_fit(self.networks[:1], trial):
            return (fit.proposer,)
        return self.networks

    def _break_rows(self) -> list[list[_Panel]]:
        """As few as will hold the panels, and as even as can be."""
        panels = self.panels

        def measure(rows: list[list[_Panel]]) -> float:
            return max(sum(panel.width for panel in row) * (len(row) > 1) for row in rows)

        for count in range(min(_MOST_ROWS, len(panels))):
            breaks = combinations(range(1, len(panels)), count)
            ways = [[panels[a:b] for a, b in pairwise((0, *cuts, None))] for cuts in breaks]
            if measure(best := min(ways, key=measure)) <= self.space.width:
                return best
        raise NoSuchForm

    def _lay_out_row(self, row: list[_Panel], box: Box) -> list[Nomogram]:
        """From the right, since a network takes its upright axis from the panel after it."""
        edges = np.cumsum([0, *(panel.width for panel in row)])
        edges *= box.width / edges[-1]
        joints = [_find_joint(first, second, self.with_ladders) for first, second in pairwise(row)]
        joints = ["", *joints, ""]
        charts: list[Nomogram] = []
        for place, panel in reversed(list(enumerate(row))):
            before, after = joints[place : place + 2]
            spare = 0 if after or panel.is_network else POINTER_MM
            own = box._replace(left=edges[place], right=edges[place + 1] - spare)
            problem = self._pose(panel.relation, own, before, after)
            chart = self._lay_out_panel(panel, problem, own, charts[0] if after else None)
            if before and row[place - 1].is_network:
                foot = own.bottom + NUMBERS_MM + self.space.heading
                chart = shorten_first_line(chart, before, foot, own.top - HEAD_MM)
            charts.insert(0, chart)
        return charts

    def _lay_out_panel(
        self, panel: _Panel, problem: Problem, box: Box, after: Nomogram | None
    ) -> Nomogram:
        """`after` is the next panel, if the two should meet."""
        line = after.scales[panel.result] if after else None
        line = line if line and after and is_first_upright(line, after) else None
        corner = np.array([box.left, box.bottom])
        can_share = panel.is_network and self._count_uses(panel.result) == 1
        if line and can_share:
            problem.shared_line = replace(line, points=line.points - corner)
            fit = _find_fit(panel.forms, problem)
            if fit and problem.tolerance.measure_excess(fit.accuracy) <= 1:
                chart = fit.nomogram.transform(lambda points: points + corner)
                return replace(chart, scales={**chart.scales, panel.result: line})
            problem.shared_line = None
        if (fit := _find_fit(panel.forms, problem)) is None:
            raise NoSuchForm
        if problem.tolerance.measure_excess(fit.accuracy) > 1:
            self.untrue.add(panel.result)
        self.own_errors[panel.result] = (
            sum_up_errors(fit.accuracy.reading_errors) * box.height / self.space.height
        )
        chart = fit.nomogram
        # The rungs of a ladder must not cross.
        if line and panel.has_rulers_only and rises(line) != rises(chart.scales[panel.result]):
            chart = chart.transform(lambda points: points * [1, -1] + np.array([0, box.height]))
        return chart.transform(lambda points: points + corner)

    def _count_uses(self, result: str) -> int:
        return sum(result in panel.relation.knowns for panel in self.panels)

    def _pose(
        self, relation: Relation, box: Box, leftmost: str = "", rightmost: str = ""
    ) -> Problem:
        space = self.space
        results = [name for name in relation.by_name if name.startswith(RESULT)]
        tight = {**space.tight_rooms, **dict.fromkeys(results, _TIGHT_RESULT_ROOM)}
        rooms = {**space.rooms, **dict.fromkeys(results, _RESULT_ROOM)}
        needed = sum(
            rooms[name].left + rooms[name].right for name in relation.by_name if name in rooms
        )
        rooms = tight if needed > _FILL * box.width and space.tight_rooms else rooms
        rooms |= {leftmost: Room(_HALF_LADDER_MM, _RESULT_ROOM.right)} if leftmost else {}
        rooms |= {rightmost: Room(_RESULT_ROOM.left, _HALF_LADDER_MM)} if rightmost else {}
        length = _LENGTH_SHARE * box.height
        own = replace(
            space,
            width=box.width,
            height=box.height,
            rooms={
                name: replace(room, length=min(room.length, length)) for name, room in rooms.items()
            },
            tight_rooms=tight,
            index_room=replace(space.index_room, length=0.6 * length),
            example={},
            is_panel=True,
            leftmost=leftmost,
            rightmost=rightmost,
        )
        # No later step magnifies the last panel's error.
        share = _PANEL_TOLERANCE if relation.answers[0].startswith(RESULT) else 1
        return Problem(relation, own, AUTO, self.tolerance.scale(share))


def _find_fit(forms: Sequence[Form], problem: Problem) -> Fit | None:
    try:
        return find_best_fit(forms, problem)
    except Refusal:  # Too little of this panel holds an answer. Another parting may do.
        return None


def _find_joint(first: _Panel, second: _Panel, with_ladders: bool) -> str:
    """The result on which two neighbours should meet, by a shared line or a ladder, if any."""
    can_meet = first.is_network or (with_ladders and first.has_rulers_only)
    is_fed = first.result in second.relation.knowns and second.has_rulers_only
    return first.result if can_meet and is_fed else ""
