"""Detecting a GPS track that comes back on itself, as when it was recorded both ways."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_NEAR_M, _AWAY_M = 20.0, 60.0
"""A track has doubled back if it comes within `_NEAR_M` of a place after going `_AWAY_M` away."""
_STEP_M, _MOST_STEPS = 10.0, 2000
"""The spacing and the greatest count of the samples used to find where a GPS track doubles back."""
_MOSTLY = 0.9
"""A GPS track counts as retraced if over this share of its way back follows its way out."""


@dataclass(frozen=True)
class Return:
    """Where and how a track comes back on itself."""

    turn: int
    """The index of the GPS point at which the walker first turned back."""
    is_retraced: bool
    """Whether the rest of the track follows the same path back."""
    direct: Sequence[int]
    """The indexes of the GPS points left once out-and-back detours are removed. Empty if the
    track ends at a place that it has already passed."""


def find_return(spots: NDArray[np.complex128]) -> Return | None:
    """Find where a GPS track comes back on itself, or None. `spots` are map positions in metres."""
    along = np.concatenate([[0], np.abs(np.diff(spots)).cumsum()])
    marks = np.linspace(0, along[-1], min(int(along[-1] / _STEP_M) + 2, _MOST_STEPS))
    places = np.interp(marks, along, spots)
    # gaps[j, i] is from the place j to the later place i.
    gaps = np.triu(np.abs(places[:, None] - places))
    scale = max(1, marks[1] / _NEAR_M)
    is_back = (gaps < scale * _NEAR_M) & (np.maximum.accumulate(gaps, axis=1) > scale * _AWAY_M)
    is_old = np.count_nonzero(is_back, axis=0) > 0
    if not is_old.any():
        return None
    first = int(is_old.argmax())
    left = int(is_back[:, first].argmax())
    turned = marks[gaps[left, :first].argmax()]
    is_way_back = marks >= min(turned + _AWAY_M, marks[first])
    is_retraced = is_old[-1] and is_old[is_way_back].mean() > _MOSTLY
    is_direct = np.full(len(spots), not is_old[-1])
    for back in np.flatnonzero(is_old):
        base = np.where(is_back[:, back], gaps[:, back], np.inf).argmin()
        is_direct &= (along <= marks[base] + marks[1]) | (along >= marks[back])
    turn = int(np.abs(along - turned).argmin())
    return Return(turn, bool(is_retraced), np.flatnonzero(is_direct).tolist())
