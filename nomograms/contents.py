"""What a booklet can hold, in the order of the job."""

from collections.abc import Sequence

from nomoengine.errors import InputError
from nomograms.model.library import expanded
from nomopages.phrase import Words, _

PARTS: tuple[tuple[Words, tuple[str, ...]], ...] = (
    (
        _("Measure the water"),
        (
            "bucket-flow",
            "v-notch",
            "stream-flow",
            "stream-survey",
            "partial-pipe",
            "jet-flow",
            "orifice-flow",
            "slope-height",
        ),
    ),
    (_("Estimate the need"), ("water-demand", "tank-size")),
    (
        _("Size the pipe"),
        (
            "pipe-velocity",
            "fitting-resistance",
            "pipe-friction",
            "main-friction",
            "reservoir-flow",
            "bamboo-flow",
            "pressure-head",
            "gravity-line",
        ),
    ),
    (
        _("Choose the pump"),
        (
            "suction-lift",
            "pump-power",
            "pumped-line",
            "pump-order",
            "ram-delivery",
            "ram-order",
            "pump-kinds",
        ),
    ),
    (_("Reference"), ("head", "rules-of-thumb", "conversions", "pipe-table", "pipe-gauge")),
)
OWN_CHARTS = _("Other charts")
EVERYTHING = tuple(key for _, keys in PARTS for key in keys)
_MOST_ENTRIES = 100


def chosen_contents(names: Sequence[str]) -> list[tuple[Words, str]]:
    """Each entry with its part. A user's own charts come before the reference pages."""
    wanted = list(dict.fromkeys(expanded(names, EVERYTHING)))
    if not 0 < len(wanted) <= _MOST_ENTRIES:
        raise InputError(f"--charts takes 1 to {_MOST_ENTRIES} names, such as 'core' or 'all'.")
    own = tuple(name for name in wanted if name not in EVERYTHING)
    parts = (*PARTS[:-1], (OWN_CHARTS, own), PARTS[-1])
    return [
        (part, key) for part, keys in parts for key in keys if key in wanted or key == "pipe-table"
    ]
