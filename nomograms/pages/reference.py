"""Reference pages on pumps, and rules of thumb for pipes."""

from nomoengine.numerals import rounded
from nomograms.lines.friction import Wall, viscosity
from nomograms.lines.rows import amount_of
from nomograms.pages.context import Context
from nomograms.pages.registry import Entry
from nomograms.pipes.materials import GALVANISED, PLASTIC, STEEL
from nomograms.water import flow_at
from nomopages.blocks import bullets, heading, paragraph
from nomopages.phrase import Number, Words, _
from nomopages.scene import Page
from nomopages.table import table

# The Village Technology Handbook's rough table for steel at 1.8 m/s: bore in cm, loss in 100.
ROUGH_LOSSES = (
    (2.5, 16),
    (5.1, 7),
    (7.6, 5),
    (10.2, 3),
    (15.2, 2),
    (20.4, 1.5),
    (30.6, 1),
    (61.2, 0.5),
)
_ROUGH_SPEED = 1.8


def pump_kinds(entry: Entry, context: Context) -> list[Page]:
    figure = context.edition.figure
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
    tube = figure("10 cm", "4 in")
    chain, inertia = _("Chain pump"), _("Inertia pump")
    built: list[list[Words]] = [
        [chain, tube, figure("6 m", "20 ft"), figure("180 L/min", "48 gal/min")],
        [chain, tube, figure("3 m", "10 ft"), figure("330 L/min", "88 gal/min")],
        [chain, tube, figure("1.5..2 m", "5..7 ft"), _flows(417, 500, context)],
        [inertia, figure("8 cm", "3 in"), figure("2..4 m", "7..13 ft"), _flows(75, 114, context)],
        [inertia, tube, figure("1..2 m", "3..7 ft"), _flows(114, 152, context)],
        [inertia, figure("15 cm", "6 in"), figure("1 m", "3 ft"), _flows(227, 284, context)],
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
    blocks = [
        table((_("Kind of pump"), _("Greatest depth to water"), _("Notes")), kinds, (3, 3, 7)),
        paragraph(farm, before=2.5),
        heading(_("Pumps that a village can build")),
        table(
            (_("Kind of pump"), _("Bore"), _("Lift"), _("Flow")),
            built,
            (1, 1, 1.1, 1.5),
            "lrrr",
            before=1,
        ),
        paragraph(
            _(
                "The chain pump's flows are for four people in two shifts, and are hopeful. "
                "Its flow and the work both go with the square of the bore. "
                "It is open to dirt: use it for irrigation only."
            ),
            before=2.5,
        ),
        heading(_("Faults of a pump with a pressure tank")),
        table((_("Fault"), _("Likely cause")), faults, (4, 9), before=1),
    ]
    return entry.flowed(blocks, context)


def _flows(low: float, high: float, context: Context) -> Words:
    unit = context.edition.unit
    gallons = [rounded(unit("L").to(unit("gal"), litres), 2) for litres in (low, high)]
    return context.edition.figure(
        f"{rounded(low, 2)}..{rounded(high, 2)} L/min", f"{gallons[0]}..{gallons[1]} gal/min"
    )


def rules_of_thumb(entry: Entry, context: Context) -> list[Page]:
    edition, figure = context.edition, context.edition.figure
    materials = (PLASTIC, STEEL, GALVANISED)
    rows: list[list[Words]] = []
    for centimetres, loss in ROUGH_LOSSES:
        bore = centimetres / 100
        flow = flow_at(_ROUGH_SPEED, bore)
        exact = (
            Wall(one.roughness_mm / 1000, None, viscosity(20)).gradient(flow, bore)
            for one in materials
        )
        rows.append(
            [
                edition.amount(10 * centimetres, "mm", "in", 2),
                amount_of("flow", flow, edition),
                *(Number(rounded(one, 2)) for one in (loss, *(100 * one for one in exact))),
            ]
        )
    speeds: list[list[Words]] = [
        [_("Small pipes, in general"), figure("1.2..1.8 m/s", "4..6 ft/s")],
        [_("Feeder mains"), figure("2 m/s", "6.5 ft/s")],
        [_("Trunk mains"), figure("1..2 m/s", "3..6.5 ft/s")],
        [_("Service mains"), figure("0.5..0.8 m/s", "1.6..2.6 ft/s")],
        [_("A pump's outlet, at most"), figure("3.5 m/s", "11.5 ft/s")],
    ]
    blocks = [
        heading(
            _(
                "Head lost in {run} of pipe, at {speed}",
                run=figure("100 m", "100 ft"),
                speed=figure("1.8 m/s", "6 ft/s"),
            ),
            before=2,
        ),
        table(
            (_("Bore"), _("Flow"), _("Old rule for steel"), *(one.name for one in materials)),
            rows,
            (1.2, 1.8, 1, 1, 1, 1),
            "rrrrrr",
            before=1,
        ),
        bullets(
            [
                _(
                    "The loss is in the same unit as the length. "
                    "The old rule is the Handbook's; the other columns are calculated."
                ),
                _(
                    "The loss goes with the square of the speed: "
                    "half the speed loses about a quarter as much."
                ),
            ]
        ),
        heading(_("Speeds to design for")),
        table((), speeds, (1, 1), "lr", before=0),
    ]
    return entry.flowed(blocks, context)
