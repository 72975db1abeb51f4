"""Arranging pages two to each side of a sheet, for a booklet that is folded and stapled."""

from collections.abc import Sequence

from nomopages.scene import Group, Page


def impose(pages: Sequence[Page], *, rtl: bool) -> list[Page]:
    """Pair pages side by side in the order for a folded booklet, padded with blanks to a
    multiple of four. The result is each sheet's front and back, to print flipped on the short
    edge."""
    width, height = pages[0].size
    padded = [*pages, *[Page(pages[0].size, ())] * (-len(pages) % 4)]
    sides = []
    for side in range(len(padded) // 2):
        left, right = padded[-1 - side], padded[side]
        if (side % 2 == 1) != rtl:
            left, right = right, left
        halves = Group(left.items), Group(right.items, offset=(width, 0))
        sides.append(Page((2 * width, height), halves))
    return sides
