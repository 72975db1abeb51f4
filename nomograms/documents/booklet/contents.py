"""What a booklet can hold, in the order of the job."""

from collections.abc import Sequence

from nomoengine.findings import Refusal
from nomograms.charting.sources.library import expand_names
from nomograms.documents.booklet.pages.conversions import make_conversions
from nomograms.documents.booklet.pages.head import make_head
from nomograms.documents.booklet.pages.line_worksheets import make_gravity_line, make_pumped_line
from nomograms.documents.booklet.pages.order_forms import make_pump_order, make_ram_order
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.pages.pipe_gauge import make_pipe_gauge
from nomograms.documents.booklet.pages.pipe_table import make_pipe_table
from nomograms.documents.booklet.pages.pump_kinds import make_pump_kinds
from nomograms.documents.booklet.pages.rules_of_thumb import make_rules_of_thumb
from nomograms.documents.booklet.pages.stream_survey import make_stream_survey
from nomograms.documents.lines.sheets import GRAVITY_TITLE, PUMPED_TITLE
from nomograms.files.input_file import Reference
from nomopages.text.phrase import Words, _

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


def choose_contents(names: Sequence[Reference]) -> list[tuple[Words, Reference]]:
    """Each entry with its part. A user's own charts come before the reference pages."""
    wanted = list(dict.fromkeys(expand_names(names, EVERYTHING)))
    if not 0 < len(wanted) <= _MOST_ENTRIES:
        raise Refusal("contents-count", field="charts", most=_MOST_ENTRIES)
    own = tuple(name for name in wanted if name not in EVERYTHING)
    parts: tuple[tuple[Words, Sequence[Reference]], ...] = (
        *PARTS[:-1],
        (OWN_CHARTS, own),
        PARTS[-1],
    )
    return [
        (part, key) for part, keys in parts for key in keys if key in wanted or key == "pipe-table"
    ]


PAGES = {
    "stream-survey": BookletPage(
        _("Worksheet: a stream survey"),
        _("Draw the cross-section, and add up its strips"),
        make_stream_survey,
    ),
    "gravity-line": BookletPage(
        GRAVITY_TITLE, _("From the spring to the tank: what pipe to buy"), make_gravity_line
    ),
    "pumped-line": BookletPage(
        PUMPED_TITLE, _("From the well to the tank: what pump and motor to buy"), make_pumped_line
    ),
    "pump-kinds": BookletPage(
        _("Which kind of pump?"),
        _("Choosing one, building one, and finding faults"),
        make_pump_kinds,
    ),
    "pump-order": BookletPage(
        _("Form: asking for a pump"), _("What a supplier needs to know"), make_pump_order
    ),
    "ram-order": BookletPage(
        _("Form: ordering a ram"), _("What a supplier needs to know"), make_ram_order
    ),
    "head": BookletPage(
        _("What is head?"), _("Why water flows, and where its pressure goes"), make_head
    ),
    "rules-of-thumb": BookletPage(
        _("Rules of thumb"), _("Rough friction, and speeds to design for"), make_rules_of_thumb
    ),
    "conversions": BookletPage(_("Conversions"), _("Metric and English units"), make_conversions),
    "pipe-table": BookletPage(
        _("Pipe table"), _("The true bore of each size, and what it carries"), make_pipe_table
    ),
    "pipe-gauge": BookletPage(
        _("What size is this pipe?"), _("Rings and a strip at true size"), make_pipe_gauge
    ),
}
