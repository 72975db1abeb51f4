"""The course's second half: other forms of chart, errors, and mistakes."""

from nomoengine.accuracy import SLIP_MM
from nomoengine.relation.variable import Variable
from nomoengine.units.numerals import write_rounded
from nomoengine.units.unit import NUMBER
from nomograms.documents.illustrations import draw_flat_scale
from nomograms.documents.teaching.course import figures
from nomograms.documents.teaching.course.diagrams import (
    draw_thin_lines,
    letter_points,
    locate_value,
    shade_triangle,
)
from nomograms.documents.teaching.course.lesson import (
    SIZE,
    Lesson,
    pose_points,
    pose_problem,
    typeset,
)
from nomograms.settings.quoting import word_rule
from nomograms.settings.rules import Rules
from nomopages.chart.drawing import Drawing
from nomopages.chart.look import RIGHT, Face
from nomopages.layout.blocks import Block, bullets, figure, steps
from nomopages.layout.table import table
from nomopages.scene import Item
from nomopages.text.phrase import Joined, Number, Words, _
from nomopages.text.typesetter import Typesetter


def teach_n_chart() -> Lesson:
    points = {"E": ("a", 4.6), "F": ("b", 7.7)}

    def draw_proof(drawing: Drawing, ts: Typesetter) -> list[Item]:
        left, right, tip = (locate_value(drawing, *one) for one in (("a", 0), ("b", 0), ("c", 2)))
        ends = (left, locate_value(drawing, "c", 0.2)), (locate_value(drawing, "c", 5), right)
        return [
            *draw_thin_lines(drawing, *ends),
            *shade_triangle(drawing, (left, tip, locate_value(drawing, "a", 8)), "S", ts),
            *shade_triangle(drawing, (right, tip, locate_value(drawing, "b", 4)), "T", ts),
        ]

    return Lesson(
        _("The N chart"),
        [
            _(
                "Here is another way to multiply and divide. "
                "One scale runs up and one runs down, and a diagonal "
                "joins their zeros. The dashed line shows 8 ÷ 4 = 2."
            ),
            figures.DIVIDING.make_block({"a": 8, "b": 4}, 140, letter_points(**points), draw_proof),
            _(
                "The triangles S and T are similar, and meet tip to tip. The upright side of S "
                "is a, and that of T is b. If a is twice b, then S is twice as wide as T, and "
                "the tips meet two thirds of the way along the diagonal. So that point can be "
                "numbered 2, whatever a and b are."
            ),
        ],
        [
            pose_points(figures.DIVIDING, **points),
            (
                _("Turn the ruler about c = 2. Read three pairs of a and b. What do they share?"),
                _("In each pair, a is twice b."),
            ),
        ],
        minutes=15,
        note=_("An N chart can show zero. A logarithmic scale never reaches it."),
    )


def teach_chains() -> Lesson:
    points = {"E": ("a", 3.3), "F": ("b", 2.8), "G": ("h", 2.6)}
    method = [
        _("Join a and b. Hold a pencil where the ruler crosses the index line."),
        _("Turn the ruler about the pencil until it reaches h. Read V."),
    ]
    return Lesson(
        _("Chains and the index line"),
        [
            _(
                "A tank's volume V is its length a, times its width b, times its depth h. A "
                "ruler joins only two numbers at a time, so this takes two steps. The dashed "
                "lines show 2 × 4 × 8 = 64."
            ),
            figures.CHAINED.make_block({"a": 2, "b": 4, "h": 8}, 128, letter_points(**points)),
            steps(method, SIZE),
            _(
                "The point on the index line stands for a × b. "
                "Its own numbers only help you to keep your place."
            ),
            _(
                "A chain works backwards too. To find a, start from the other end: join V and "
                "h, and mark the index. Then join that mark to b. Never join a or b to h or V."
            ),
        ],
        [
            pose_points(figures.CHAINED, **points),
            pose_problem(figures.CHAINED, V=130, b=5.7, h=3.3),
            pose_problem(figures.CHAINED, V=75, a=6.4, b=4.3),
        ],
        minutes=20,
        note=_(
            "Going backwards is where most go wrong. "
            "Have them name the three lines of each step first."
        ),
    )


def teach_carrying() -> Lesson:
    points = {"E": ("a", 6.8), "F": ("b", 7.5), "G": ("n", 3.7)}
    method = [
        _("Join a = 3 and b = 5. Index 1 reads 8, their sum."),
        _("Find the same number, 8, on index 2. It may be at another height."),
        _("Join that point and n = 7. Read c = 56."),
    ]
    return Lesson(
        _("Carrying a number"),
        [
            _(
                "Some formulas add and then multiply. On parallel lines, adding needs even "
                "scales, and multiplying needs logarithmic ones. So this chart has two index "
                "lines, and you carry the number from one to the other."
            ),
            typeset("c = (a + b) * n"),
            figures.CARRIED.make_block({"a": 3, "b": 5, "n": 7}, 132, letter_points(**points)),
            steps(method, SIZE),
        ],
        [pose_points(figures.CARRIED, **points), pose_problem(figures.CARRIED, c=60, n=6.5, b=2.4)],
        minutes=15,
        note=_(
            "Here the index's numbers matter. "
            "Watch for pupils who go straight across, and do not carry the number."
        ),
    )


def teach_networks() -> Lesson:
    return Lesson(
        _("A family of curves"),
        [
            _(
                "Some formulas have no ruler chart. A family of curves, called a network, "
                "can show any formula in three variables. "
                "This simple one gives the length L of a "
                "pipe that goes x along and h up."
            ),
            typeset("L = sqrt(x^2 + h^2)"),
            figures.SLOPING.make_block({"x": 40, "h": 30}, 135),
            _(
                "Start from one number, on the bottom scale. Go straight up to the curve of "
                "the other. Then go level across, and read L. The dashed line shows that "
                "x = 40 and h = 30 give 50. "
                "If your number has no curve, judge between two."
            ),
            _("The numbers on the left are not a scale. They name the curves."),
            _("This formula has a ruler chart too. It was chosen because it is easy to check."),
        ],
        [
            pose_problem(figures.SLOPING, x=22, h=20),
            pose_problem(figures.SLOPING, x=36, h=17),
            pose_problem(figures.SLOPING, L=45, h=25),
        ],
        minutes=15,
        note=_("A corner of a sheet of paper keeps the two lines square."),
    )


def teach_curves() -> Lesson:
    points = {"E": ("q", 13), "F": ("p", 6)}
    rows: list[list[Words]] = [
        ["1", "q = 10", "0", "10"],
        ["2", "z = 2", "10", "12"],
        ["3", "p = 3", "20", "14"],
    ]
    return Lesson(
        _("Curved scales"),
        [
            _(
                "In z² + p z = q, the unknown z stands in two places, "
                "and its scale must bend. The dashed line shows that "
                "p = 3 and q = 10 give z = 2. Check it: 4 + 6 = 10."
            ),
            figures.QUADRATIC.make_block({"p": 3, "q": 10}, 90, letter_points(**points)),
            _(
                "Call this chart 20 units wide and 20 high. Each value then has a point, x "
                "across and y up. The dashed line's three points are:"
            ),
            table((_("Point"), _("Value"), "x", "y"), rows, (1, 1, 1, 1), "cccc", padding=0.6),
            _(
                "The sum D, called a determinant, is twice the area of the triangle that three "
                "points make. It has a minus sign if they go round clockwise. It is 0 only "
                "when they are in line, as here:"
            ),
            typeset("D = x_1 * (y_2 - y_3) + x_2 * (y_3 - y_1) + x_3 * (y_1 - y_2)"),
            typeset("0 * (12 - 14) + 10 * (14 - 10) + 20 * (10 - 12) = 0"),
            _(
                "The point of q is (0; q), and that of p is (20; 20 − 2p). "
                "With this point for z, D = 0 is just the chart's formula:"
            ),
            typeset("x = 20 * z / (z + 2)", "y = (20 * z + 2 * z^2) / (z + 2)"),
        ],
        [
            pose_points(figures.QUADRATIC, **points),
            pose_problem(figures.QUADRATIC, p=1.5, q=12),
            (
                _(
                    "The point of z = 3 has x = 12 and y = 15.6. "
                    "Use it as point 2, and work out D. "
                    "Does the dashed line pass through it?"
                ),
                _("D = 0 + 48 − 112 = −64. That is not 0, and the line misses it."),
            ),
        ],
        minutes=20,
        note=_(
            "Any formula that can be written as D = 0, with each point set by one value, "
            "has a ruler chart. Younger classes may skip D."
        ),
    )


def teach_trust() -> Lesson:
    def scale(high: float) -> Block:
        face, variable = Face(NUMBER, 1, high), Variable("x", 1, high)

        def draw(width: float, height: float, ts: Typesetter) -> list[Item]:
            ends = 8, min(width - 8, 158)
            return draw_flat_scale(face, NUMBER, variable, ends, 2, RIGHT, ts)[1]

        return figure(draw, 14)

    def slip(decades: int) -> Number:
        return Number(write_rounded(100 * (10 ** (decades * SLIP_MM / 150) - 1), 2))

    slipped = Joined(tuple(Number(write_rounded(2 * 10 ** (n / 150))) for n in (1, 2, 4)), "; ")
    header = _("A scale 150 mm long, from"), _("One slip changes the value by")
    rows: list[list[Words]] = [
        [f"1 – {10**decades}", Joined((slip(decades), "%"), "")] for decades in (1, 2, 4)
    ]
    return Lesson(
        _("How far to trust a reading"),
        [
            _(
                "Even a careful reader slips by about a quarter of a millimetre. "
                "On a logarithmic scale, that is the same share of the value everywhere. "
                "The more the scale covers, the larger the share."
            ),
            *map(scale, (10, 100, 10_000)),
            table(header, rows, (1, 1), "cc", size=10, before=4),
            _(
                "A reading has three slips, one on each scale. "
                "They partly cancel, so together they are not three times as large: "
                "add their squares, and take the square root."
            ),
            _(
                "That is the reading error. The chart error is different: "
                "it is how far the drawing itself is from the formula. "
                "Neither includes a wrong measurement, "
                "or a formula used where it does not hold."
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
                _(
                    "On each of the three scales, "
                    "put your pencil 1 mm to the right of 2. What do you read?"
                ),
                _(
                    "About {values}. Each reading must be further from 2 than the last.",
                    values=slipped,
                ),
            ),
        ],
        minutes=15,
        note=_(
            "Have the whole class read one value, "
            "and write all the readings on the board. Their spread is the reading error."
        ),
    )


def teach_mistakes(rules: Rules) -> Lesson:
    mistakes = [
        _("The wrong unit. Read the unit at the top of each scale before you start."),
        _("A pipe's name in place of its bore. Use the pipe's dot."),
        _(
            "The size before the class. First find a class that holds the still head ÷ {share}.",
            share=word_rule(figures.make_edition(rules), "class_share"),
        ),
        _("The wrong space. Work out what one space is worth at that part of the scale."),
        _("A bent page or ruler. Lay the page flat, and look straight down at it."),
        _("No check. Ask whether the answer is likely, and do the page's example first."),
    ]
    return Lesson(
        _("Common mistakes"),
        [bullets(mistakes, SIZE), figures.WATER.make_block({}, 135)],
        [
            (
                _(
                    "For a flow of 2 L/s at 1 m/s, a pupil says that the flow is off the scale. "
                    "What went wrong? Find the bore."
                ),
                _(
                    "The scale is in L/min, and 2 L/s is 120 L/min. The bore is {bore} mm.",
                    bore=figures.WATER.read("d", Q=120, V=1),
                ),
            ),
            (
                _(
                    "A pupil says that the 50 mm pipe carries 120 L/min at 1 m/s. "
                    "What went wrong? Find the true flow."
                ),
                _(
                    "The pupil used the pipe's name as its bore. "
                    "From its dot, the flow is {flow} L/min.",
                    flow=figures.WATER.read("Q", d=40.8, V=1),
                ),
            ),
        ],
        minutes=15,
        note=_("Ask what each mistake would cost a village. Then set the exercise sheets."),
    )
