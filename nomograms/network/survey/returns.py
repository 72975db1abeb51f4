"""A track that comes back to where it has been, as one does that was recorded both ways."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_NEAR_M, _AWAY_M = 20.0, 60.0
"""A walker has come back who is within the first of a place, after being the second from it."""
_STEP_M, _MOST_STEPS = 10.0, 2000
"""Places are compared this far apart along the track, or farther on a long one."""
_MOSTLY = 0.9
"""The share of the way back that must lie on the way out, for it to be the same path."""


@dataclass(frozen=True)
class Return:
    turn: int
    """The place of the fix at which the walker first turned."""
    is_retraced: bool
    """Whether all that follows is the same path again."""
    direct: Sequence[int]
    """The places of the fixes that are on no detour. There are none if it ends on old ground."""


def find_return(spots: NDArray[np.complex128]) -> Return | None:
    """`spots` are the fixes on a flat map, in metres."""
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
    is_retraced = (
        is_old[-1] and is_old[marks >= min(turned + _AWAY_M, marks[first])].mean() > _MOSTLY
    )
    is_direct = np.full(len(spots), not is_old[-1])
    for back in np.flatnonzero(is_old):
        base = np.where(is_back[:, back], gaps[:, back], np.inf).argmin()
        is_direct &= (along <= marks[base] + marks[1]) | (along >= marks[back])
    turn = int(np.abs(along - turned).argmin())
    return Return(turn, bool(is_retraced), np.flatnonzero(is_direct).tolist())
