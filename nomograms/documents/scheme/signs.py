"""The symbols for tanks, taps and valves on a pipe network's drawings, and their legend."""

from collections.abc import Collection, Iterable

from nomograms.documents.scheme.words import ITEMS
from nomopages.layout.blocks import Block, beside_mark, paragraph, side_by_side
from nomopages.scene import Circle, Fill, Item, Line
from nomopages.text.typesetter import Typesetter

RADIUS = 1.7
_SQUARE, _UP = ((-1, -1), (1, -1), (1, 1), (-1, 1)), ((-1, -0.8), (1, -0.8), (0, 1.1))
_DIAMOND = ((-1.2, 0), (0, -1.2), (1.2, 0), (0, 1.2))
_SHAPES: dict[str, tuple[Iterable[tuple[float, float]], Fill]] = {
    "source": (_DIAMOND, "black"),
    "pump": (_DIAMOND, "white"),
    "tank": (_SQUARE, "black"),
    "box": (_SQUARE, "white"),
    "tap": ((), "black"),
    "air valve": (_UP, "black"),
    "air plug": (_UP, "white"),
    "washout": (((-1, 0.8), (1, 0.8), (0, -1.1)), "white"),
    "regulating valve": (((-1.2, -0.9), (1.2, 0.9), (1.2, -0.9), (-1.2, 0.9)), "white"),
}


def draw_sign(kind: str, x: float, y: float) -> list[Item]:
    if kind not in _SHAPES:
        return [Circle((x, y), 0.7, 0, "black")]
    corners, fill = _SHAPES[kind]
    points = tuple((x + 0.9 * RADIUS * dx, y + 0.9 * RADIUS * dy) for dx, dy in corners)
    return [Line(points, 0.4, closed=True, fill=fill) if points else Circle((x, y), 1.3, 0, fill)]


def list_sign_keys(kinds: Collection[str]) -> list[Block]:
    def make_entry(kind: str) -> Block:
        def mark(x: float, y: float, _: Typesetter) -> list[Item]:
            return draw_sign(kind, x, y - 0.2)

        return beside_mark(mark, paragraph(ITEMS[kind], 8.5, before=0.6), 6, 8.5)

    return [make_entry(kind) for kind in _SHAPES if kind in kinds]


def set_in_columns(entries: list[Block], count: int = 3) -> list[Block]:
    """Lay out `entries` in `count` columns. Each row is a block, so a page can break between
    rows."""
    blank: Block = paragraph("", 8, before=0)
    rows = (entries[start : start + count] for start in range(0, len(entries), count))
    padded = ([*row, *[blank] * (count - len(row))] for row in rows)
    return [side_by_side(*([entry] for entry in row), gap=3, least=20) for row in padded]
