"""Dividing a page among panels, and laying each out in its part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from typing import NamedTuple, Self

import numpy as np

from nomoengine.accuracy import Tolerance, sum_up_errors
from nomoengine.findings import Refusal
from nomoengine.forms.converging import Converging
from nomoengine.forms.determinant import Determinant
from nomoengine.forms.fitted.straight import FittedStraight
from nomoengine.forms.form import Fit, Form, is_met
from nomoengine.forms.grid import Grid
from nomoengine.forms.joined.seams import is_first_upright, rises, shorten_first_line
from nomoengine.forms.n_chart import NChart
from nomoengine.forms.network import Network
from nomoengine.forms.parallel import Parallel
from nomoengine.forms.points import Points
from nomoengine.forms.problem import AUTO, Problem
from nomoengine.forms.ranking import find_best_fit
from nomoengine.geometry.chain import NoSuchForm
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.plane import Box
from nomoengine.layout.network import HEAD_MM, NUMBERS_MM
from nomoengine.layout.rows import measure_least_height
from nomoengine.layout.space import Room, Space
from nomoengine.relation.gathering import RESULT
from nomoengine.relation.relation import Relation

_OTHERS: tuple[Form, ...] = (Determinant(), Grid(), FittedStraight())
_RESULT_ROOM = Room(12.5, 12.5)
"""The room for an intermediate result's numbers, which are not known until it is drawn."""
_TIGHT_RESULT_ROOM = Room(12.5, 3.0)
_HALF_LADDER_MM, _INDEX_MM = 11.0, 9.0
POINTER_MM = 1.5
"""The margin at a panel's right, so that an example can point at its last scale from there."""
_FILL = 0.88
"""The greatest share of a panel's width that its numbers may take."""
_LEAST_WIDTH_MM, _LINE_MM, _CURVES_MM = 54.0, 17.0, 78.0
"""Least widths in mm: of any panel, per scale (so rulers are not steep), of a panel of curves."""
_BETWEEN_ROWS_MM, _LEAST_ROW_MM, _MOST_ROWS = 5.0, 36.0, 3
_TROUBLING_ERROR, _WORTHWHILE_GAIN = 0.015, 1.3
"""The reading error above which a ruler panel is tried as a network, and the factor by which the
network must read better to replace it."""
_RULER_READS_WELL = 0.05
"""A stage that is no simple sum or product is drawn as a network of curves, where possible, if
its ruler chart's worst reading error reaches this."""
_LENGTH_SHARE = 0.45
"""The share of a panel's height that each of its scales should reach."""
_PANEL_TOLERANCE = 0.6
"""The fraction of the chart's tolerance allowed to each panel but the last, since later steps
may magnify its error."""


@dataclass(frozen=True)
class _Panel:
    """One stage of a joined chart, with the forms that it may take and the room that it wants."""

    relation: Relation
    forms: tuple[Form, ...]
    width: float
    need: float = 1.0
    """The panel's claim on page height: its reading error × its height in the last layout."""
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


class DrawnPanel(NamedTuple):
    """A panel's chart in its place on the page, and how well it turned out."""

    chart: Nomogram
    height: float
    error: float
    """The reading error of the panel's result, scaled as if the panel had the page's height."""
    is_true: bool
    """Whether the panel, read perfectly, errs by no more than its part of the error allowed."""


def plan_tiling(
    relations: Sequence[Relation], problem: Problem, networks: tuple[Form, ...]
) -> "Tiling":
    """Plan a chart of several panels: choose a form and a width for each of `relations`. A panel
    that needs a family of curves takes one of the forms in `networks`."""
    empty = Tiling(problem.space, problem.tolerance, networks, ())
    wants_network = problem.wanted in Network.requests
    panels = (_plan_panel(empty.pose_trial(one), networks, wants_network) for one in relations)
    return replace(empty, panels=tuple(panels))


def _plan_panel(trial: Problem, networks: tuple[Form, ...], wants_network: bool) -> _Panel:
    relation, count = trial.relation, len(trial.relation.variables)
    forms: tuple[Form, ...]
    if wants_network and count == 3:
        forms = networks
    elif relation.is_twofold or not (trial.chain and trial.chain.is_steady):
        forms = _choose_other_forms(trial, networks)
    else:
        plain = Parallel() if trial.chain.is_additive else NChart()
        forms = (plain, Converging()) if count == 3 else (plain,)
    lines = max(count, 2 * count - 3)
    rooms = (trial.space.tight_rooms.get(name, _TIGHT_RESULT_ROOM) for name in relation.by_name)
    words = sum(room.left + room.right for room in rooms) + _INDEX_MM * (lines - count)
    panel = _Panel(relation, forms, max(_LEAST_WIDTH_MM, _LINE_MM * lines, words / _FILL))
    return panel if panel.has_rulers_only else replace(panel, width=_CURVES_MM)


def _choose_other_forms(trial: Problem, networks: tuple[Form, ...]) -> tuple[Form, ...]:
    """Choose the forms for a stage that is not a simple sum or product: the best ruler or grid
    chart if it is accurate and reads well, or if no clear network can be drawn; else `networks`."""
    if (fit := _find_fit(_OTHERS, trial)) is None:
        return networks
    is_true = is_met(trial, [fit])
    is_only = len(trial.relation.variables) > 3
    if is_only or (is_true and fit.accuracy.worst_reading_error < _RULER_READS_WELL):
        return (fit.proposer,)
    # It also beats curves that would run together, which take seconds to lay out.
    if is_true and len(networks) > 1 and not _find_fit(networks[:1], trial):
        return (fit.proposer,)
    return networks


@dataclass(frozen=True)
class Tiling:
    """A plan for a joined chart: its panels, in the order of working, and the space they share."""

    space: Space
    tolerance: Tolerance
    networks: tuple[Form, ...]
    """The network forms to try for a panel that is drawn as a family of curves."""
    panels: tuple[_Panel, ...]
    with_ladders: bool = True
    """Whether guide lines, like rungs, link equal values on the scales of adjacent panels."""

    def lay_out(self) -> list[DrawnPanel]:
        """Lay out every panel, in rows. Raises `NoSuchForm` if they do not fit."""
        rows, space = self._break_rows(), self.space
        gap = space.heading + _BETWEEN_ROWS_MM
        least = np.array([max(panel.least_height for panel in row) for row in rows])
        spare = space.height + gap - (gap + least).sum()
        if spare < 0:
            raise NoSuchForm
        # Errors fall as heights grow, and the sum of their squares is least at this power.
        claims = np.array([sum(panel.need**2 for panel in row) ** (1 / 3) for row in rows])
        wanted = (claims / claims.sum() * (spare + least.sum()) - least).clip(min=1e-9)
        heights = least + spare * wanted / wanted.sum()
        drawn, top = [], space.height
        for row, height in zip(rows, heights.tolist(), strict=True):
            drawn += self._lay_out_row(row, Box(0, top - height, space.width, top))
            top -= height + gap
        return drawn

    def revise(
        self, drawn: Sequence[DrawnPanel], errors: Sequence[float], *, is_true: bool
    ) -> Self:
        """Return a new plan in which panels with large `errors` get more height, or become
        networks.

        Ladders are dropped, as they cost accuracy. `is_true` says whether the last layout met the
        tolerance. If not, the panels' tolerance is tightened.
        """
        tolerance = self.tolerance if is_true else self.tolerance.scale(1 / 3)
        revised, panels = replace(self, tolerance=tolerance, with_ladders=False), []
        for panel, result, error in zip(self.panels, drawn, errors, strict=True):
            need = error * result.height
            if panel.has_rulers_only and len(panel.relation.variables) == 3:
                is_troubling = error > _TROUBLING_ERROR
                gain = result.error / revised._try_network(panel) if is_troubling else 0
                if gain > _WORTHWHILE_GAIN or not (is_true or result.is_true):
                    panel = replace(panel, forms=self.networks, width=_CURVES_MM)
                    need /= max(gain, 1)
            panels.append(replace(panel, need=need))
        return replace(revised, panels=tuple(panels))

    def list_added_up(self, plain: Self) -> list[Self]:
        """Return copies of this plan whose last panel, a sum, is a points chart (rows of scores).

        The other panels keep this plan's chart types, or take those of `plain`, the first plan
        tried. A points chart suits a crowded page, since its scales run across the full width.
        """
        *first, last = self.panels
        if not isinstance(plain.panels[-1].forms[0], Parallel):
            return []
        height = measure_least_height(len(last.relation.knowns))
        rows = _Panel(last.relation, (Points(),), self.space.width, 0, height)
        old = [replace(one, need=new.need) for one, new in zip(plain.panels, first, strict=False)]
        starts = [old] if old == first else [first, old]
        return [replace(self, panels=(*start, rows)) for start in starts]

    def pose_trial(self, relation: Relation) -> Problem:
        """Return the problem of drawing a stage on half the page, to see what form suits it."""
        return self._pose(relation, Box(0, 0, self.space.width / 2, self.space.height))

    def _try_network(self, panel: _Panel) -> float:
        """Return a panel's reading error if drawn as a network; infinite if out of tolerance."""
        trial = self.pose_trial(panel.relation)
        fit = _find_fit([Network()], trial)
        if not (fit and is_met(trial, [fit])):
            return np.inf
        return sum_up_errors(fit.accuracy.reading_errors)

    def _break_rows(self) -> list[list[_Panel]]:
        """Break the panels into as few rows as will hold them, as even in width as can be."""
        panels = list(self.panels)

        def measure(rows: list[list[_Panel]]) -> float:
            return max(sum(panel.width for panel in row) if len(row) > 1 else 0 for row in rows)

        for count in range(min(_MOST_ROWS, len(panels))):
            breaks = combinations(range(1, len(panels)), count)
            ways = [[panels[a:b] for a, b in pairwise((0, *cuts, None))] for cuts in breaks]
            if measure(best := min(ways, key=measure)) <= self.space.width:
                return best
        raise NoSuchForm

    def _lay_out_row(self, row: list[_Panel], box: Box) -> list[DrawnPanel]:
        """Lay out a row of panels in `box`, and return them from left to right. They are placed
        from the right, since a network may use the next panel's first scale as its axis."""
        edges = np.cumsum([0, *(panel.width for panel in row)])
        edges *= box.width / edges[-1]
        joints = [_find_joint(first, second, self.with_ladders) for first, second in pairwise(row)]
        joints = ["", *joints, ""]
        drawn: list[DrawnPanel] = []
        for place, panel in reversed(list(enumerate(row))):
            before, after = joints[place : place + 2]
            spare = 0 if after or panel.is_network else POINTER_MM
            own = box._replace(left=edges[place], right=edges[place + 1] - spare)
            problem = self._pose(panel.relation, own, before, after)
            one = self._lay_out_panel(panel, problem, own, drawn[0].chart if after else None)
            if before and row[place - 1].is_network:
                foot = own.bottom + NUMBERS_MM + self.space.heading
                chart = shorten_first_line(one.chart, before, foot, own.top - HEAD_MM)
                one = one._replace(chart=chart)
            drawn.insert(0, one)
        return drawn

    def _lay_out_panel(
        self, panel: _Panel, problem: Problem, box: Box, after: Nomogram | None
    ) -> DrawnPanel:
        """Lay out one panel in `box`. `after` is the chart of the panel to its right, if the two
        are to share a scale or be linked by a ladder."""
        line = after.scales[panel.result] if after else None
        line = line if line and after and is_first_upright(line, after) else None
        corner = np.array([box.left, box.bottom])

        def finish(fit: Fit, chart: Nomogram) -> DrawnPanel:
            error = sum_up_errors(fit.accuracy.reading_errors) * box.height / self.space.height
            return DrawnPanel(chart, box.height, error, is_met(problem, [fit]))

        uses = sum(panel.result in other.relation.knowns for other in self.panels)
        if line and panel.is_network and uses == 1:
            shared = replace(problem, shared_line=replace(line, points=line.points - corner))
            if (fit := _find_fit(panel.forms, shared)) and is_met(problem, [fit]):
                chart = fit.nomogram.transform(lambda points: points + corner)
                return finish(fit, replace(chart, scales={**chart.scales, panel.result: line}))
        if (fit := _find_fit(panel.forms, problem)) is None:
            raise NoSuchForm
        chart = fit.nomogram
        # The rungs of a ladder must not cross.
        if line and panel.has_rulers_only and rises(line) != rises(chart.scales[panel.result]):
            chart = chart.transform(lambda points: points * [1, -1] + np.array([0, box.height]))
        return finish(fit, chart.transform(lambda points: points + corner))

    def _pose(
        self, relation: Relation, box: Box, leftmost: str = "", rightmost: str = ""
    ) -> Problem:
        space = self.space
        results = [name for name in relation.by_name if name.startswith(RESULT)]
        tight = {**space.tight_rooms, **dict.fromkeys(results, _TIGHT_RESULT_ROOM)}
        rooms = {**space.rooms, **dict.fromkeys(results, _RESULT_ROOM)}
        needed = sum(rooms[n].left + rooms[n].right for n in relation.by_name if n in rooms)
        rooms = tight if needed > _FILL * box.width and space.tight_rooms else rooms
        rooms |= {leftmost: Room(_HALF_LADDER_MM, _RESULT_ROOM.right)} if leftmost else {}
        rooms |= {rightmost: Room(_RESULT_ROOM.left, _HALF_LADDER_MM)} if rightmost else {}
        length = _LENGTH_SHARE * box.height
        own = replace(
            replace(space, rooms=rooms).ask_only(length),
            width=box.width,
            height=box.height,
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
    except Refusal:  # Too little of this panel holds an answer. Another decomposition may do.
        return None


def _find_joint(first: _Panel, second: _Panel, with_ladders: bool) -> str:
    """Return the name of `first`'s result if the panels can share its scale or link their two
    scales by a ladder of lines. Otherwise return an empty string."""
    can_meet = first.is_network or (with_ladders and first.has_rulers_only)
    is_fed = first.result in second.relation.knowns and second.has_rulers_only
    return first.result if can_meet and is_fed else ""
