"""Fitting a panel's leftmost scale to the panel on its left, so that the two can share it."""

import numpy as np

from nomoengine.arrays import Array
from nomoengine.geometry.nomogram import Nomogram
from nomoengine.geometry.scale import Scale


def shorten_first_line(chart: Nomogram, name: str, bottom: float, top: float) -> Nomogram:
    """Put a chart in perspective so that its scale `name` lies between heights `bottom` and
    `top`. The chart is unchanged unless that scale is vertical and leftmost."""
    if not is_first_upright(chart.scales[name], chart):
        return chart
    (left, low), (_, high) = np.sort(chart.scales[name].points[[0, -1]], axis=0)
    right = max(scale.points[:, 0].max() for scale in chart.lines.values())
    factor = min(1, (top - bottom) / (high - low))
    shift = np.clip(low, bottom, top - factor * (high - low)) - factor * low

    def project(points: Array) -> Array:
        shares = (points[:, 0] - left) / (right - left)
        depths = (1 - shares) / factor + shares
        heights = points[:, 1] + (1 - shares) * shift / factor
        return np.column_stack([left + (right - left) * shares / depths, heights / depths])

    return chart.transform(project)


def rises(line: Scale) -> bool:
    return bool(line.points[-1, 1] > line.points[0, 1])


def is_first_upright(line: Scale, chart: Nomogram) -> bool:
    across: Array = line.points[:, 0]
    first = min(scale.points[:, 0].min() for scale in chart.lines.values())
    return bool(across.max() - first < 1e-6)
