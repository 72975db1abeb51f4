"""Rules of thumb for pipes: rough friction, and speeds to design for."""

from nomoengine.units.numerals import write_rounded
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.context import Context
from nomograms.documents.lines.figures import show_figure
from nomograms.hydraulics.friction import find_darcy_gradient
from nomograms.hydraulics.pipe_flow import find_flow
from nomograms.hydraulics.water import find_viscosity
from nomograms.pipes.materials import GALVANISED, PLASTIC, STEEL
from nomograms.settings.quoting import get_stated_below, word_rule
from nomopages.layout.blocks import bullets, heading, paragraph
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import Number, Words, _

# The Village Technology Handbook's rough table for steel at 1.8 m/s: bore in cm, loss in 100.
ROUGH_LOSSES = (
    (2.5, 16), (5.1, 7), (7.6, 5), (10.2, 3), (15.2, 2), (20.4, 1.5), (30.6, 1), (61.2, 0.5)
)  # fmt: skip

_ROUGH_SPEED, _OUTLET_SPEED = 1.8, 3.5


def make_rules_of_thumb(entry: BookletPage, context: Context) -> list[Page]:
    edition, figure = context.edition, context.edition.word_figure
    materials = (PLASTIC, STEEL, GALVANISED)
    rows: list[list[Words]] = []
    for centimetres, loss in ROUGH_LOSSES:
        bore = centimetres / 100
        flow = find_flow(_ROUGH_SPEED, bore)
        exact = (
            find_darcy_gradient(flow, bore, material.roughness_mm / 1000, find_viscosity(20))
            for material in materials
        )
        size = edition.word_amount(10 * centimetres, "mm", "in", is_bore=True)
        losses = (Number(write_rounded(one, 2)) for one in (loss, *(100 * one for one in exact)))
        rows.append([size, show_figure("flow", flow, edition), *losses])
    outlet = figure("3.5 m/s", "11.5 ft/s")
    if get_stated_below(edition.rules, "most_speed", _OUTLET_SPEED):
        outlet = word_rule(edition, "most_speed")
    speeds: list[list[Words]] = [
        [_("Small pipes, in general"), figure("1.2..1.8 m/s", "4..6 ft/s")],
        [_("Feeder mains"), figure("2 m/s", "6.5 ft/s")],
        [_("Trunk mains"), figure("1..2 m/s", "3..6.5 ft/s")],
        [_("Service mains"), figure("0.5..0.8 m/s", "1.6..2.6 ft/s")],
        [_("A pump's outlet, at most"), outlet],
    ]
    rough_speed = figure("1.8 m/s", "6 ft/s")
    title = _("Head lost as a percentage of the length, at {speed}", speed=rough_speed)
    header = _("Bore"), _("Flow"), _("Old rule for steel"), *(one.name for one in materials)
    notes = [
        _("The old rule is the Handbook's; the other columns are calculated."),
        _(
            "The loss goes with the square of the speed: "
            "half the speed loses about a quarter as much."
        ),
    ]
    limits = _(
        "The rules allow a speed of {fastest} at most. Under {slowest}, silt settles.",
        fastest=word_rule(edition, "most_speed"),
        slowest=word_rule(edition, "least_speed"),
    )
    blocks = [
        heading(title, ruled=False, before=2),
        table(header, rows, (1.2, 1.8, 1, 1, 1, 1), "rrrrrr", before=1),
        bullets(notes),
        heading(_("Speeds to design for")),
        table((), speeds, (1, 1), "lr", before=0),
        paragraph(limits),
    ]
    return entry.flow(blocks, context)
