"""Array types, and helpers for points that are held as one named column for each variable."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Values: TypeAlias = dict[str, Array]


def select_points(values: Values, which: Array | slice) -> Values:
    return {name: column[which] for name, column in values.items()}


def join_points(*batches: Values) -> Values:
    return {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}


def count_points(values: Values) -> int:
    return len(next(iter(values.values())))
