"""One drawn page on head."""

from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.context import Context
from nomopages.layout.blocks import Block, heading, paragraph, side_by_side, steps
from nomopages.layout.sketch import parse_sketch, sketch
from nomopages.scene import Page
from nomopages.text.phrase import Words, _

_LINE = """
line 2,48 2,32 16,32; line 16,34.4 16,48; water 2,44 16,44
pipe 16,33.2 22,33.2 40,8 62,8 72,14 92,14 2.4; thick 88,11 88,17; curve 92,14 95,13 96.5,7
dashed 17,44 98,44; label 84,47 1; line 16,44 92,24; label 84,29.5 2
pipe 46,9.2 46,41 1.6; thick 46,9.2 46,36.1; pipe 76,15.2 76,36 1.6; thick 76,15.2 76,28.2
measure 56,9.6 56,33.4; label 59.5,21 3; measure 66,31 66,44; label 69.5,38 4
"""
_NARROWING = """
line 2,22 32,22 44,17 60,17 72,22 98,22; line 2,4 32,4 44,9 60,9 72,4 98,4
arrow 10,13 20,13; arrow 40,13 66,13; arrow 80,13 90,13
pipe 18,22 18,48 3; thick 18,22 18,43; pipe 52,17 52,48 3; thick 52,17 52,28
pipe 86,22 86,48 3; thick 86,22 86,39
dashed 20,43 98,43
"""
_SUCTION = """
line 20,22 20,3 80,3 80,22; water 20,14 46,14; water 54,14 80,14
pipe 50,7 50,42 8; thick 46.4,37 53.6,37
line 50,37 50,47; arrow 60,38 60,48; arrow 32,28 32,15; arrow 68,28 68,15; arrow 50,18 50,32
"""


def make_head(entry: BookletPage, context: Context) -> list[Page]:
    figure = context.edition.word_figure

    def topic(title: Words, drawing: str, *texts: Words) -> list[Block]:
        return [heading(title), sketch(parse_sketch(drawing), {}, 80), *map(paragraph, texts)]

    parts = [
        _(
            "The static level. With the valve shut, water "
            "would rise to the level of the source everywhere."
        ),
        _(
            "The hydraulic gradient. When water flows, friction uses "
            "up head, and it would rise only to this sloping line."
        ),
        _(
            "The pressure head: from the pipe up to the gradient. "
            "A pipe that climbs above the gradient sucks in air and dirt."
        ),
        _("The head lost so far. A narrower pipe, or a greater flow, makes the gradient steeper."),
    ]
    narrowing = topic(
        _("Speed and pressure"),
        _NARROWING,
        _(
            "Continuity: the same flow passes every point. "
            "Where the bore is halved, the water goes four times as fast."
        ),
        _(
            "Bernoulli: height, pressure and speed can turn into one another, and only "
            "friction lowers their sum. So the pressure drops where the water speeds up."
        ),
    )
    suction = topic(
        _("Suction"),
        _SUCTION,
        _(
            "A pump only takes the air away. The air outside pushes "
            "the water up, and it can push no higher than {height}. "
            "A real pump manages about two thirds of that.",
            height=figure("10 m", "33 ft"),
        ),
    )
    blocks = [
        paragraph(
            _(
                "Head is pressure told as a height of water. "
                "A head of {head} presses with {pressure}.",
                head=figure("10 m", "33 ft"),
                pressure=figure("0.98 bar", "14.2 psi"),
            )
        ),
        sketch(parse_sketch(_LINE), {}, 150),
        steps(parts),
        side_by_side(narrowing, suction),
    ]
    return entry.flow(blocks, context)
