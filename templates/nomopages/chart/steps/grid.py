"""The grid step on paper: a curve from each of the longer ticks on two of its edges."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomoengine.arrays import Array, Values
from nomoengine.geometry.grid import MESH, GridStep
from nomoengine.geometry.scale import Scale
from nomoengine.geometry.step import Move
from nomopages.chart.canvas import Canvas
from nomopages.chart.graduation import DrawnScale, find_normals, to_point
from nomopages.chart.look import LEFT, RIGHT, TICK_LENGTHS, Side
from nomopages.chart.steps.painter import GridCurve, Part, StepPainter
from nomopages.text.phrase import Words, _

_CLOSEST_CURVES_MM = 2
"""Curves closer than this merge on a photocopy."""


class GridPainter(StepPainter[GridStep]):
    def word(self, move: Move, name: Callable[[str], Words]) -> Words:
        if move.read[0] in self.step.pair:
            first, second, known = map(name, move.through)
            answer = name(move.read[0])
            leans = np.ptp(self.step.mesh[..., 0], axis=1 - self.step.pair.index(move.read[0]))
            if leans.max() < 1e-3 and not self.sideways:
                return _(
                    "Lay the ruler through {first} and {second}. Where it crosses the level "
                    "line of {known}, go straight down and read {answer}.",
                    first=first,
                    second=second,
                    known=known,
                    answer=answer,
                )
            return _(
                "Lay the ruler through {first} and {second}. Find where it crosses the grid's "
                "line for {known}. Follow the other lines from there, and read {answer}.",
                first=first,
                second=second,
                known=known,
                answer=answer,
            )
        first, second = map(name, self.step.pair)
        return _(
            "In the grid, one point stands for both {first} "
            "and {second}. Lay the ruler through it and the two scales: "
            "any three values give the fourth.",
            first=first,
            second=second,
        )

    def trace_leads(self, scales: Mapping[str, Scale], along: Values) -> dict[str, Array]:
        pair = self.step.pair
        here = [scales[name].variable.fraction(scales[name].value(along[name])) for name in pair]
        leads = {}
        for own, name in enumerate(pair):
            curve = self.step.at(*(here[n] if n == own else MESH for n in range(2)))
            foot = np.linalg.norm(curve - scales[name].point(along[name]), axis=1).argmin()
            shares = np.linspace(here[1 - own].item(), MESH[foot], 24)
            leads[name] = self.step.at(*(here[n] if n == own else shares for n in range(2)))
        return leads

    def arrange(self, parts: list[Part], canvas: Canvas) -> list[Part]:
        """An edge is numbered on the outside, and named beside its middle since its ends meet."""
        return [
            replace(
                part,
                faces={self._find_outside(part.scale): part.look.faces[0]},
                is_named_beside=not self._is_inside(part.scale),
            )
            if part.scale.variable.name in self.step.pair
            else part
            for part in parts
        ]

    def _is_inside(self, scale: Scale) -> bool:
        """Whether it is numbered up the grid's middle, as on a square grid, and not on an edge."""
        centre = self.step.at(np.array(0.5), np.array(0.5))
        return bool(np.linalg.norm(scale.points - centre, axis=1).min() < 1e-3)

    def _find_outside(self, edge: Scale) -> Side:
        if self._is_inside(edge):
            return RIGHT
        middle = np.array(edge.length / 2)
        inwards = self.step.at(np.array(0.5), np.array(0.5)) - edge.point(middle)
        return LEFT if find_normals(edge, middle, RIGHT) @ inwards > 0 else RIGHT

    def trace_curves(self, parts: Sequence[Part], drawn: Sequence[DrawnScale]) -> list[GridCurve]:
        by_name = {part.scale.variable.name: part for part in parts}
        edges = (edge for edge in drawn if edge.variable in self.step.pair)
        gives_way = any(self._is_inside(by_name[name].scale) for name in self.step.pair)
        return [
            replace(curve, gives_way=gives_way)
            for edge in edges
            for curve in self._trace_family(by_name[edge.variable], edge)
        ]

    def _trace_family(self, part: Part, edge: DrawnScale) -> list[GridCurve]:
        (face,) = part.faces.values()
        curves: list[GridCurve] = []
        for tick in edge.ticks:
            if tick.length <= TICK_LENGTHS[-1]:
                continue
            held = part.scale.variable.fraction(face.unit.to(part.look.unit, np.array(tick.value)))
            is_first = edge.variable == self.step.pair[0]
            points = self.step.at(held, MESH[::4]) if is_first else self.step.at(MESH[::4], held)
            is_numbered = tick.length > TICK_LENGTHS[2]
            if is_numbered or not curves or _measure_gap(curves[-1], points) > _CLOSEST_CURVES_MM:
                path = tuple(map(to_point, points))
                curves.append(GridCurve(edge.variable, tick.value, path, is_numbered))
        return curves


def _measure_gap(curve: GridCurve, points: Array) -> float:
    return float(np.linalg.norm(np.array(curve.path) - points[len(points) // 2], axis=1).min())
