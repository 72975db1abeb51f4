"""The page on choosing a pump, building one, and finding its faults."""

from nomoengine.units.numerals import write_rounded
from nomoengine.units.reading import parse_unit
from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.context import Context
from nomopages.layout.blocks import heading, paragraph
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import Words, _


def make_pump_kinds(entry: BookletPage, context: Context) -> list[Page]:
    figure = context.edition.word_figure
    kinds: list[list[Words]] = [
        [
            _("Suction pump"),
            figure("6.7 m", "22 ft"),
            _(
                "With friction, at sea level. Take off {loss} for each {height} of altitude.",
                loss=figure("0.3 m", "1 ft"),
                height=figure("300 m", "1000 ft"),
            ),
        ],
        [
            _("Jet pump"),
            figure("20 m", "65 ft"),
            _("With falling efficiency, down to {depth}.", depth=figure("30 m", "100 ft")),
        ],
        [
            _("Pump down the well"),
            _("Any"),
            _("A cylinder or a sunken pump pushes the water, and does not suck it."),
        ],
    ]
    tube = figure("100 mm", "4 in", is_bore=True)
    narrow, wide = figure("80 mm", "3 in", is_bore=True), figure("150 mm", "6 in", is_bore=True)
    chain, inertia = _("Chain pump"), _("Inertia pump")
    built: list[list[Words]] = [
        [chain, tube, figure("6 m", "20 ft"), figure("180 L/min", "48 gal/min")],
        [chain, tube, figure("3 m", "10 ft"), figure("330 L/min", "88 gal/min")],
        [chain, tube, figure("1.5..2 m", "5..7 ft"), _show_flows(417, 500, context)],
        [inertia, narrow, figure("2..4 m", "7..13 ft"), _show_flows(75, 114, context)],
        [inertia, tube, figure("1..2 m", "3..7 ft"), _show_flows(114, 152, context)],
        [inertia, wide, figure("1 m", "3 ft"), _show_flows(227, 284, context)],
    ]
    faults: list[list[Words]] = [
        [
            _("Starts and stops often"),
            _(
                "The pressure tank is waterlogged; "
                "or the pump's valves, the switch or the safety valve leak."
            ),
        ],
        [
            _("Runs for a long time"),
            _("The leathers or valves are worn, or the well is pumped dry."),
        ],
        [_("Water leaks at the air pump"), _("The air valve or its check valve has failed.")],
        [
            _("Air at the taps"),
            _("There is too much air in the tank. Adjust the air volume control."),
        ],
    ]
    farm = _(
        "A farm takes a pump of about {flow}, and a pressure tank of "
        "{tank} or more that switches on at {low} and off at {high}.",
        flow=figure("35 L/min", "9 gal/min"),
        tank=figure("160 L", "42 gal"),
        low=figure("1.4 bar", "20 psi"),
        high=figure("2.8 bar", "40 psi"),
    )
    caution = _(
        "The chain pump's flows are for four people in two shifts, and are hopeful. Its flow and "
        "the work both go with the square of the bore. It is open to dirt: use it for irrigation "
        "only."
    )
    header = _("Kind of pump"), _("Bore"), _("Lift"), _("Flow")
    blocks = [
        table((_("Kind of pump"), _("Greatest depth to water"), _("Notes")), kinds, (3, 3, 7)),
        paragraph(farm, before=2.5),
        heading(_("Pumps that a village can build"), ruled=False),
        table(header, built, (1, 1, 1.1, 1.5), "lrrr", before=1),
        paragraph(caution, before=2.5),
        heading(_("Faults of a pump with a pressure tank"), ruled=False),
        table((_("Fault"), _("Likely cause")), faults, (4, 9), before=1),
    ]
    return entry.flow(blocks, context)


def _show_flows(low: float, high: float, context: Context) -> Words:
    litre, gallon = parse_unit("L"), parse_unit("gal", "us")
    gallons = [write_rounded(litre.to(gallon, litres), 2) for litres in (low, high)]
    metric = f"{write_rounded(low, 2)}..{write_rounded(high, 2)} L/min"
    return context.edition.word_figure(metric, f"{gallons[0]}..{gallons[1]} gal/min")
