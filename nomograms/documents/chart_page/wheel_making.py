"""The pictures that show how to make a wheel with scissors, card, glue and a pin."""

from nomograms.files.sketches import parse_sketch
from nomopages.layout.blocks import Block, beside_number, heading, side_by_side, together
from nomopages.layout.sketch import sketch
from nomopages.text.phrase import _

_STEPPED_DISC = "arc {x},25 20 -20 200; arc {x},25 15 200 340"
_WHEEL_MAKING = (
    (
        "box 30,2 66,42; box 22,8 58,48; circle 40,31 13; box 72,2 84,20; line 75,20 78,29 81,20",
        _("Print on one side only. Glue both pages on card."),
    ),
    (
        f"{_STEPPED_DISC.format(x=36)}; thin 17.2,18.2 21.9,19.9; thin 54.8,18.2 50.1,19.9; "
        "thick 57,33 80,19; thick 58,21 80,31; circle 84,16.5 4.5; circle 84,33 4.5",
        _("Cut out the top disc. The base may stay whole."),
    ),
    (
        "line 34,14 66,14; line 50,2 50,26; circle 50,14 4; thick 50,14 68,38; dot 70,41 4",
        _("Prick each disc exactly at its cross."),
    ),
    (
        "box 10,6 90,11; box 24,16 76,21; thick 50,2 50,34; solid 40,34 60,34 56,39 44,39; "
        "arrow 68,46 68,28",
        _("Pin the top disc on the base, and test it."),
    ),
)


def show_wheel_making() -> Block:
    """Make the row of numbered pictures that shows how to make a wheel."""
    columns = (
        [sketch(parse_sketch(picture), {}, 32), beside_number(number, words, 8.5)]
        for number, (picture, words) in enumerate(_WHEEL_MAKING, 1)
    )
    row = side_by_side(*columns, gap=3, least=26)
    return together(heading(_("How to make it"), 9.5, before=0), row)
