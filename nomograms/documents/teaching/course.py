"""A short course for a 14-year-old: one idea a page, something to do, and its answer."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomoengine.accuracy import SLIP_MM
from nomoengine.formula.parser import parse_equation
from nomoengine.relation.variable import Variable
from nomoengine.units.numerals import write_plain, write_rounded
from nomoengine.units.unit import NUMBER
from nomograms.documents.illustrations import draw_flat_scale
from nomograms.documents.teaching.diagrams import (
    draw_marked_scale,
    draw_squared_paper,
    draw_thin_lines,
    locate_value,
    outline_triangles,
)
from nomograms.documents.teaching.figures import (
    ADDING,
    CHAINED,
    DIVIDING,
    MULTIPLYING,
    QUADRATIC,
    WEIGHING,
    Figure,
)
from nomopages.chart.drawing import Drawing
from nomopages.chart.look import RIGHT, Face
from nomopages.layout.blocks import Block, figure, heading, panel, paragraph, steps
from nomopages.layout.formulas import formulas
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Item, Page
from nomopages.text.phrase import Joined, Number, Words, _
from nomopages.text.typesetter import Typesetter

_SIZE, _HEIGHT = 10.5, 146.0


@dataclass(frozen=True)
class Lesson:
    title: Words
    blocks: Sequence[Block]
    exercises: Sequence[tuple[Words, Words]]
    """Each question with its answer."""


def make_course_pages(sheet: Sheet, ts: Typesetter) -> list[Page]:
    pages, answers = [], []
    for number, lesson in enumerate(_list_lessons(), 1):
        questions = [question for question, _answer in lesson.exercises]
        task = panel(
            paragraph(_("Your turn"), 11, bold=True),
            steps(questions, _SIZE),
            paragraph(_("The answers are on the last page."), 8),
        )
        title = Joined((f"{number}.", lesson.title))
        pages += flow(title, [*lesson.blocks, task], sheet, ts)
        answers += [
            heading(title, 10, before=3),
            steps([answer for _question, answer in lesson.exercises]),
        ]
    return pages + flow(
        _("Answers"), answers, sheet, ts, subtitle=_("A reading that is close to these is right.")
    )


def _say(*texts: Words) -> list[Block]:
    return [paragraph(text, _SIZE, before=2.2) for text in texts]


def _typeset(*texts: str) -> Block:
    return formulas([parse_equation(text) for text in texts], {}, 12, before=3)


def _pose_problem(chart: Figure, **given: float) -> tuple[Words, Words]:
    (unknown,) = chart.ranges.keys() - given.keys()
    known = Joined(
        tuple(
            Joined((name, "=", Number(write_plain(value))), "\u00a0")
            for name, value in given.items()
        ),
        "; ",
    )
    return Joined((Joined((known, "."), ""), _("Find {unknown}.", unknown=unknown))), Joined(
        (unknown, "=", chart.find_answer(**given))
    )


def _list_lessons() -> list[Lesson]:
    return [
        _teach_reading(),
        _teach_adding(),
        _teach_weighing(),
        _teach_multiplying(),
        _teach_n_chart(),
        _teach_chains(),
        _teach_curves(),
        _teach_trust(),
        _teach_drawing(),
    ]


def _teach_reading() -> Lesson:
    first, second = (1.7, 4.25, 8.9), (1.36, 3.3, 7.4)
    return Lesson(
        _("Reading a scale"),
        [
            *_say(
                _(
                    "A nomogram is a drawing that does a sum for you. "
                    "You lay a ruler across two numbers, and read the answer where "
                    "it crosses a third line. Each numbered line is called a scale."
                ),
                _(
                    "Only some of a scale's ticks have numbers. "
                    "Find the numbers on each side of your point, and count "
                    "the spaces between them. Ten spaces from 2 to 3 means "
                    "that each is worth 0.1. Between two ticks, judge by eye."
                ),
            ),
            draw_marked_scale(0, 10, (2.3, 6.55)),
            *_say(
                _(
                    "On many scales the numbers crowd together as they grow. "
                    "There is less room for ticks, so a space "
                    "is worth more. Count afresh each time."
                )
            ),
            draw_marked_scale(1, 10, (1.24, 2.6, 6.5)),
            *_say(_("Now read the arrows on these two scales.")),
            draw_marked_scale(0, 10, first, "ABC"),
            draw_marked_scale(1, 10, second, "DEF"),
        ],
        [
            (
                _("Read {letters}.", letters=", ".join(letters)),
                Joined(
                    tuple(
                        Joined((letter, "=", Number(write_plain(value))))
                        for letter, value in zip(letters, values, strict=True)
                    ),
                    "; ",
                ),
            )
            for letters, values in (("ABC", first), ("DEF", second))
        ],
    )


def _teach_adding() -> Lesson:
    return Lesson(
        _("Adding with three lines"),
        [
            *_say(
                _(
                    "The dashed line joins a = 2 and b = 8. "
                    "It crosses the middle scale at 10, their sum."
                )
            ),
            ADDING.make_block({"a": 2, "b": 8}, _HEIGHT, outline_triangles(2, 8, 10)),
            *_say(
                _(
                    "Why? Look at the two triangles under the dashed line. "
                    "They have the same angles, so they are similar. "
                    "They are equally wide, so they are equally tall."
                ),
                _(
                    "So the middle point is halfway in height between the other two: "
                    "at half of a + b. The middle scale is numbered "
                    "twice as closely, and that doubles it back to a + b."
                ),
            ),
        ],
        [
            _pose_problem(ADDING, a=7, b=6),
            _pose_problem(ADDING, a=3.5, b=9.2),
            _pose_problem(ADDING, a=9, c=12),
        ],
    )


def _teach_weighing() -> Lesson:
    return Lesson(
        _("Moving the middle line"),
        [
            *_say(
                _(
                    "Now the middle line stands a third of the way across. "
                    "The dashed line joins a = 2 and b = 8, and reads 12."
                )
            ),
            WEIGHING.make_block({"a": 2, "b": 8}, _HEIGHT - 8, outline_triangles(2, 8, 12)),
            *_say(
                _(
                    "The right triangle is twice as wide as the left, so it is twice as tall. "
                    "The middle point's height is two thirds of a, plus one third of b. "
                    "Numbering the middle scale three times as closely gives:"
                )
            ),
            _typeset("c = 2 * a + b"),
            *_say(
                _("The nearer a scale is to the middle line, the more it counts, as on a seesaw.")
            ),
        ],
        [
            _pose_problem(WEIGHING, a=6, b=3),
            _pose_problem(WEIGHING, b=5, c=22),
            (
                _("Where must the middle line stand for c = 3a + b?"),
                _("A quarter of the way from a to b."),
            ),
        ],
    )


def _teach_multiplying() -> Lesson:
    return Lesson(
        _("Logarithms turn multiplying into adding"),
        [
            *_say(
                _(
                    "On these scales, every doubling is the same length: "
                    "measure from 1 to 2, from 2 to 4 and from 4 to 8. "
                    "A number's distance from 1 is called its logarithm."
                )
            ),
            MULTIPLYING.make_block({"a": 2, "b": 8}, _HEIGHT - 4),
            *_say(
                _(
                    "The three lines still add distances. "
                    "But one doubling and three doublings make four doublings: "
                    "2 × 8 = 16. Adding logarithms multiplies the numbers."
                )
            ),
            _typeset("log10(a * b) = log10(a) + log10(b)"),
        ],
        [
            _pose_problem(MULTIPLYING, a=3, b=7),
            _pose_problem(MULTIPLYING, a=4.5, b=2.4),
            _pose_problem(MULTIPLYING, b=8, c=52),
        ],
    )


def _teach_n_chart() -> Lesson:
    def diagonal(drawing: Drawing) -> list[Item]:
        return draw_thin_lines(
            drawing,
            (locate_value(drawing, "a", 0), locate_value(drawing, "c", 0.2)),
            (locate_value(drawing, "c", 5), locate_value(drawing, "b", 0)),
        )

    return Lesson(
        _("The N chart"),
        [
            *_say(
                _(
                    "Here is another way to multiply and divide. "
                    "One scale runs up and one runs down, and a diagonal "
                    "joins their zeros. The dashed line shows 8 ÷ 4 = 2."
                )
            ),
            DIVIDING.make_block({"a": 8, "b": 4}, _HEIGHT, diagonal),
            *_say(
                _(
                    "The dashed line and the diagonal make two similar triangles, tip to tip. "
                    "One has the side a, and the other the side b. "
                    "If a is twice b, the left triangle is twice as large, "
                    "and the tips meet two thirds of the way along the diagonal. "
                    "So that point can be numbered 2, whatever a and b are."
                )
            ),
        ],
        [
            _pose_problem(DIVIDING, a=6, b=2),
            _pose_problem(DIVIDING, a=4, b=8),
            _pose_problem(DIVIDING, b=6, c=1.5),
        ],
    )


def _teach_chains() -> Lesson:
    return Lesson(
        _("Chains and the index line"),
        [
            *_say(
                _(
                    "A box's volume V is length l × width w × height h. "
                    "A ruler joins only two numbers at a time, so this takes two steps. "
                    "The dashed lines show 2 × 6 × 8 = 96."
                )
            ),
            CHAINED.make_block({"l": 2, "w": 6, "h": 8}, _HEIGHT + 6),
            steps(
                [
                    _("Join l and w. Hold a pencil where the ruler crosses the Index line."),
                    _("Turn the ruler about the pencil until it reaches h. Read V."),
                ],
                _SIZE,
            ),
            *_say(
                _(
                    "The point on the Index line stands for l × w. "
                    "Its own numbers only help you to keep your place."
                )
            ),
        ],
        [_pose_problem(CHAINED, l=5, w=4, h=3), _pose_problem(CHAINED, l=8, w=2.5, h=7)],
    )


def _teach_curves() -> Lesson:
    return Lesson(
        _("Curved scales"),
        [
            *_say(
                _(
                    "In z² + p z = q, the unknown z stands in two places, "
                    "and its scale must bend. The dashed line shows that "
                    "p = 3 and q = 10 give z = 2. Check it: 4 + 6 = 10."
                )
            ),
            QUADRATIC.make_block({"p": 3, "q": 10}, _HEIGHT - 16),
            *_say(
                _(
                    "Give each value a point, x across and y up. Three points make a "
                    "triangle, and this sum, called a determinant, is twice its area:"
                )
            ),
            _typeset("D = x_1 * (y_2 - y_3) + x_2 * (y_3 - y_1) + x_3 * (y_1 - y_2)"),
            *_say(
                _(
                    "The points are in line just when the area is 0. "
                    "So any formula that can be written as D = 0, with "
                    "each point depending on one value, has a nomogram."
                )
            ),
        ],
        [
            _pose_problem(QUADRATIC, p=2, q=15),
            _pose_problem(QUADRATIC, p=6, q=4),
            (
                _("Work out D for the points (0; 1), (1; 3) and (2; 5). Are they in line?"),
                _("D = 0 + 4 − 4 = 0, so they are in line."),
            ),
        ],
    )


def _teach_trust() -> Lesson:
    def scale(high: float) -> Block:
        face, variable = Face(NUMBER, 1, high), Variable("x", 1, high)
        return figure(
            lambda width, height, ts: draw_flat_scale(
                face, NUMBER, variable, (8, min(width - 8, 158)), 2, RIGHT, ts
            )[1],
            14,
        )

    def slip(decades: int) -> Number:
        return Number(write_rounded(100 * (10 ** (decades * SLIP_MM / 150) - 1), 2))

    rows: list[list[Words]] = [
        [f"1 – {10**decades}", Joined((slip(decades), "%"), "")] for decades in (1, 2, 4)
    ]
    return Lesson(
        _("How far to trust a reading"),
        [
            *_say(
                _(
                    "Even a careful reader slips by about a quarter of a millimetre. "
                    "On a logarithmic scale, that is the same share of the value everywhere. "
                    "The more the scale covers, the larger the share."
                )
            ),
            *map(scale, (10, 100, 10_000)),
            table(
                (_("A scale 150 mm long, from"), _("One slip changes the value by")),
                rows,
                (1, 1),
                "cc",
                size=10,
                before=4,
            ),
            *_say(
                _(
                    "A reading has three slips, one on each scale. "
                    "They partly cancel, so together they are not three times as large: "
                    "add their squares, and take the square root."
                ),
                _(
                    "That is the reading error. The chart error is different: "
                    "it is how far the drawing itself is from the formula. "
                    "Neither can mend a wrong measurement, "
                    "or a formula used where it does not hold."
                ),
            ),
        ],
        [
            (
                _("Three slips change an answer by 1%, 2% and 2%. What is the reading error?"),
                Joined(("√(1 + 4 + 4) =", "3%")),
            ),
            (
                _(
                    "You read 200, with a reading error of 2%. "
                    "Between what values is the answer likely to be?"
                ),
                "196 – 204",
            ),
            (
                _("What happens to the reading error if the chart is drawn twice as large?"),
                _("It is halved."),
            ),
        ],
    )


def _teach_drawing() -> Lesson:
    method = [
        _("Draw three upright lines, 8 squares apart and 20 squares tall, starting level."),
        _(
            "Number the outer lines from 0 at the bottom to 10 at the top, with "
            "2 squares for each step. They are the sides a and b of a field."
        ),
        _(
            "The fence round the field is 2a + 2b. Join 0 to 0 and then 10 to 10, "
            "to find the ends of the middle scale. Number it evenly between them."
        ),
    ]
    return Lesson(
        _("Draw your own"),
        [steps(method, _SIZE), figure(draw_squared_paper, 120, before=5)],
        [
            (
                _("What is one square of the middle scale worth?"),
                _("2: the scale runs from 0 to 40 in 20 squares."),
            ),
            (_("Read the fence for a = 3 and b = 8."), Number(write_plain(2 * 3 + 2 * 8))),
        ],
    )
