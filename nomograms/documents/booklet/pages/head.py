"""The booklet's page that explains head: pressure expressed as a height of water."""

from nomograms.documents.booklet.pages.page import BookletPage
from nomograms.documents.booklet.pages.sketches import show_sketch
from nomograms.documents.context import Context
from nomopages.layout.blocks import Block, heading, paragraph, side_by_side, steps
from nomopages.scene import Page
from nomopages.text.phrase import Words, _


def make_head(entry: BookletPage, context: Context) -> list[Page]:
    figure = context.edition.word_figure

    def topic(title: Words, drawing: str, *texts: Words) -> list[Block]:
        return [heading(title), show_sketch(drawing, 80), *map(paragraph, texts)]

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
        "head-narrowing",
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
        "head-suction",
        _(
            "A pump only takes the air away. The air outside pushes "
            "the water up, and it can push no higher than {height}. "
            "A real pump manages about two thirds of that.",
            height=figure("10 m", "33 ft"),
        ),
    )
    opening = _(
        "Head is pressure told as a height of water. A head of {head} presses with {pressure}.",
        head=figure("10 m", "33 ft"),
        pressure=figure("0.98 bar", "14.2 psi"),
    )
    line = [paragraph(opening), show_sketch("head-line", 140), steps(parts)]
    return entry.flow([*line, side_by_side(narrowing, suction)], context)
