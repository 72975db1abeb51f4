"""Tables, ruled lightly for reading or fully for writing in."""

from collections.abc import Sequence
from dataclasses import replace

from nomopages.blocks import Align, Block, Laid, paragraph, row_of
from nomopages.phrase import Words
from nomopages.scene import Item, Line
from nomopages.typesetter import Typesetter

_ALIGNMENTS: dict[str, Align] = {"l": "start", "c": "centre", "r": "end"}
_PAD = 1.4


def table(
    header: Sequence[Words],
    rows: Sequence[Sequence[Words]],
    shares: Sequence[float],
    align: str = "",
    *,
    size: float = 9.0,
    grid: bool = False,
    row_height: float = 0.0,
    before: float = 2.5,
    padding: float = 1.6,
) -> Block:
    """`align` has a letter for each column: l, c or r."""
    aligns = [_ALIGNMENTS[letter] for letter in align.ljust(len(shares), "l")]

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        widths = [width * share / sum(shares) for share in shares]
        edges = [sum(widths[:count]) for count in range(len(widths) + 1)]

        def rule(depth: float, weight: float) -> Line:
            return Line(((0, -depth), (width, -depth)), weight)

        def row(cells: Sequence[Words], is_header: bool, is_top: bool) -> Laid:
            points = size - 0.7 if is_header else size
            piles = [
                paragraph(cell, points, bold=is_header, align=how)(own - 2 * _PAD, ts)[0]
                for cell, how, own in zip(cells, aligns, widths, strict=True)
            ]
            text = row_of(piles, [own - 2 * _PAD for own in widths], 2 * _PAD, ts)
            depth = max(text.height + padding * ts.scale, 0 if is_header else row_height)
            items: list[Item] = text.at(_PAD, (text.height - depth) / 2)
            items.append(rule(depth, 0.4 if is_header else 0.2 if grid else 0.15))
            if is_top and (grid or is_header):
                items.append(rule(0, 0.4 if is_header else 0.2))
            if grid:
                across = (width - edge if ts.rtl else edge for edge in edges)
                items += [Line(((x, 0), (x, -depth)), 0.2) for x in across]
            return Laid(depth, tuple(items), before if is_top else 0, is_header)

        top = row(header, True, True) if header else None
        body = [row(cells, False, not header and not place) for place, cells in enumerate(rows)]
        return [top, *(replace(piece, header=top) for piece in body)] if top else body

    return lay
