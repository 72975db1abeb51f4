"""Binding sections into a document: facing pages, page numbers and footers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nomopages.layout.blocks import Block
from nomopages.layout.sheet import MARGIN, Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Group, Item, Page, Text, change_text
from nomopages.text.phrase import Words, _
from nomopages.text.typesetter import Typesetter, make_page_filler


@dataclass(frozen=True)
class Section:
    """References point to page `cited`. Unless that is the first, it faces the one before."""

    key: str
    pages: Sequence[Page]
    cited: int = 0
    part: Words = ""
    numbered: bool = True


def bind(sections: Sequence[Section], footer: Words, sheet: Sheet, ts: Typesetter) -> list[Page]:
    pages: list[Page] = []
    numbers: dict[str, int] = {}
    bare = set()
    for section in sections:
        if section.cited and (len(pages) + section.cited) % 2:
            pages.append(_make_notes_page(sheet, ts))
        numbers[section.key] = len(pages) + section.cited + 1
        if not section.numbered:
            bare.add(len(pages))
        pages += [replace(page, part=ts.translate_first(section.part)) for page in section.pages]
    fill_in = make_page_filler(numbers)
    finished = []
    for place, page in enumerate(pages):
        items = page.items
        if place not in bare:
            items += tuple(draw_footer(footer, place + 1, sheet, ts))
        away_from_fold = sheet.gutter / 2 * (1 if (place % 2 == 0) != ts.rtl else -1)
        whole = change_text(Group(items, offset=(away_from_fold, 0)), fill_in)
        finished.append(replace(page, items=(whole,)))
    return finished


def draw_footer(words: Words, number: int | None, sheet: Sheet, ts: Typesetter) -> list[Item]:
    """The page number stands at the outer corner, where a thumb finds it."""
    frame, y = sheet.frame, MARGIN + 1.0
    on_right = ((number or 1) % 2 == 1) != ts.rtl
    outer, inner = (frame.right, frame.left) if on_right else (frame.left, frame.right)
    version = ts.list_versions(words)[0]
    # Only whole entries are left off a footer that is too long for small paper.
    entries = version.text.split(" · ")
    while True:
        line = Text(
            " · ".join(entries), (inner, y), 7, "left" if on_right else "right", rtl=version.rtl
        )
        if ts.measure_width(line) <= frame.width - 10:
            break
        entries.pop()
    items: list[Item] = [line] if entries else []
    if number:
        items.append(Text(str(number), (outer, y), 10, "right" if on_right else "left", bold=True))
    return items


def _rule_lines(height: float, ts: Typesetter) -> Block:
    return table((), [[""]] * int((height - 3) / 9), [1], row_height=9)


def _make_notes_page(sheet: Sheet, ts: Typesetter) -> Page:
    return replace(flow(_("Notes"), [], sheet, ts, filler=_rule_lines)[0], bookmark="")
