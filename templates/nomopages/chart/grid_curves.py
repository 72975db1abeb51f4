"""The curves of a grid chart, one from each of the longer ticks on its edges."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nomoengine.geometry.grid import MESH, Grid
from nomoengine.geometry.plane import Point
from nomopages.chart.graduation import DrawnScale, find_normals, to_point
from nomopages.chart.look import LEFT, RIGHT, TICK_LENGTHS, Look, Side


@dataclass(frozen=True)
class GridCurve:
    variable: str
    value: float
    path: tuple[Point, ...]
    is_numbered: bool


def outer_side(grid: Grid, name: str) -> Side:
    scale, middle = grid.scales[name], np.array(grid.scales[name].length / 2)
    inwards = grid.at(np.array(0.5), np.array(0.5)) - scale.point(middle)
    return LEFT if find_normals(scale, middle, RIGHT) @ inwards > 0 else RIGHT


def grid_curves(
    grid: Grid, looks: Mapping[str, Look], edges: Sequence[DrawnScale]
) -> list[GridCurve]:
    curves: list[GridCurve] = []
    for edge in edges:
        name = edge.variable
        if name in grid.pair and edge.unit:
            for tick in (one for one in edge.ticks if one.length > TICK_LENGTHS[-1]):
                held = grid.scales[name].variable.fraction(
                    edge.unit.to(looks[name].unit, np.array(tick.value))
                )
                points = (
                    grid.at(held, MESH[::4]) if name == grid.pair[0] else grid.at(MESH[::4], held)
                )
                is_numbered = tick.length > TICK_LENGTHS[2]
                beside = (
                    np.array(curves[-1].path)
                    if curves and curves[-1].variable == name
                    else points + 99
                )
                # Curves closer than this merge on a photocopy.
                if (
                    is_numbered
                    or np.linalg.norm(beside - points[len(points) // 2], axis=1).min() > 2
                ):
                    curves.append(
                        GridCurve(name, tick.value, tuple(map(to_point, points)), is_numbered)
                    )
    return curves
