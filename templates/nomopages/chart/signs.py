"""The small signs on a chart, which its key explains."""

from nomopages.scene import Circle, Item, Line

TARGET_RADIUS = 2.0


def draw_known_sign(x: float, y: float) -> list[Item]:
    return [Circle((x, y), 1.4, 0.35)]


def draw_answer_sign(x: float, y: float) -> list[Item]:
    return [Line(((x - 1.9, y), (x, y + 1.9), (x + 1.9, y), (x, y - 1.9)), 0.5, closed=True)]


def draw_index_sign(x: float, y: float) -> list[Item]:
    return [
        Line(
            ((x - 1.1, y - 1.1), (x + 1.1, y - 1.1), (x + 1.1, y + 1.1), (x - 1.1, y + 1.1)),
            0.3,
            closed=True,
        )
    ]


def draw_target_sign(x: float, y: float, half: float = TARGET_RADIUS) -> list[Item]:
    inner = half * 0.55
    corners = (
        (x - inner, y - inner),
        (x + inner, y - inner),
        (x + inner, y + inner),
        (x - inner, y + inner),
    )
    return [
        Line(((x - half, y), (x + half, y)), 0.2),
        Line(((x, y - half), (x, y + half)), 0.2),
        Line(corners, 0.3, closed=True),
    ]
