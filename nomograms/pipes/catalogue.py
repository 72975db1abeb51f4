"""From the text of --pipes to the schedules that it means."""

from nomoengine.errors import unknown
from nomograms.pipes.built_in import BUILT_IN, built_in
from nomograms.pipes.options import ListOptions
from nomograms.pipes.schedule import Schedule

__all__ = ["BUILT_IN", "ListOptions", "load_schedules"]

_NO_OPTIONS = ListOptions()


def load_schedules(spec: str, options: ListOptions = _NO_OPTIONS) -> tuple[Schedule, ...]:
    for name in spec.split(","):
        if name not in BUILT_IN:
            raise unknown("pipe schedule", name, BUILT_IN)
    return tuple(built_in(name) for name in spec.split(","))
