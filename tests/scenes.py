"""Snapshots: a document as text that a reviewer can judge, and the comparison of two such texts.

A snapshot holds every word and number on the pages, each scale, and the outline of each drawing.
"@ 58, 61" is a place, in whole millimetres from the bottom left corner of the page.
Single ticks are left to the straightedge tests.
"""

import json
import re
from difflib import unified_diff
from itertools import groupby, pairwise
from math import dist
from textwrap import wrap

import numpy as np

from nomopages import scene
from nomopages.chart.pointers import POINTER
from nomopages.scene import Circle, Group, Line, Outline, Text, find_groups, flatten
from support import pages_of

TOLERANCE_MM = 1
"""Forgiven in a place, since another processor may round it the other way."""
ROW_WIDTH = 100
LONGEST_TICK_MM = 4
FARTHEST_NUMBER_MM = 12
"""From a tick's tip to the middle of its number."""
BLOCKS = (scene.TITLE, scene.HEADING, scene.PARAGRAPH, scene.ENTRY, scene.FOOTER)
CELLS = (scene.HEADER_CELLS, scene.CELLS)
PLACE = re.compile(r"@ *(-?\d+), *(-?\d+)")
NUMBER = re.compile(r"[−\d.,\s×⁻⁰¹²³⁴⁵⁶⁷⁸⁹¼½¾⅛⅜⅝⅞/]+")


def describe_document(document):
    rows = []
    if "toml" in document.formats and "svg" in document.formats:
        rows += describe_form(json.loads(document.to_bytes("json")))
    return "\n".join([*rows, *describe_pages(pages_of(document))]) + "\n"


def describe_form(chart):
    yield f"form: {chart['form']}" + (", fitted" if chart["fitted"] else "")
    for scale in chart["scales"]:
        first, last = scale["ticks"][0], scale["ticks"][-1]
        ends = (f"{tick['value']:g} {write_place(tick['at'])}" for tick in (first, last))
        yield f"{scale['id']} [{scale['unit'] or ''}] from {' to '.join(ends)}"


def describe_pages(pages):
    for number, page in enumerate(pages, 1):
        width, height = page.size
        yield f"\n== page {number}, {width:g} by {height:g} mm: {page.bookmark}".rstrip(": ")
        yield from describe_items(page.items)


def find_differences(stored, drawn):
    """Return the lines of a diff, or none if only places differ, and within the tolerance."""
    if PLACE.sub("@", stored) == PLACE.sub("@", drawn) and is_near(stored, drawn):
        return []
    old_rows, known = stored.splitlines(), {}
    for row in old_rows:
        known.setdefault(PLACE.sub("@", row), []).append(row)

    def forgive(row):
        return next((old for old in known.get(PLACE.sub("@", row), []) if is_near(old, row)), row)

    new_rows = list(map(forgive, drawn.splitlines()))
    return list(unified_diff(old_rows, new_rows, n=0, lineterm=""))[2:]


def is_near(old, new):
    old_places, new_places = (np.array(PLACE.findall(text), int) for text in (old, new))
    return bool((np.abs(old_places - new_places) <= TOLERANCE_MM).all())


def describe_items(items):
    """Describe each block, table row and chart on its own, and the marks between them together."""
    for is_group, run in groupby(open_groups(items), lambda item: isinstance(item, Group)):
        if is_group:
            for group in run:
                yield from describe_group(group)
        else:
            yield from describe_marks(list(run))


def open_groups(items, dx=0.0, dy=0.0):
    """Yield marks, blocks, table rows and charts, each moved to its place on the page."""
    for item in items:
        if not isinstance(item, Group):
            yield from flatten([Group((item,), offset=(dx, dy))])
            continue
        offset = item.offset[0] + dx, item.offset[1] + dy
        if item.role in (*BLOCKS, scene.FIGURE) or has_part(item, ("scales", *CELLS)):
            yield Group(item.items, item.role, offset)
        else:
            yield from open_groups(item.items, *offset)


def has_part(group, roles):
    return any(isinstance(part, Group) and part.role in roles for part in group.items)


def describe_group(group):
    inside = [Group(group.items, offset=group.offset)]
    if has_part(group, ["scales"]):
        return describe_chart(inside)
    if group.role == scene.FIGURE:
        return describe_items(inside)
    words = list_words(flatten(inside))
    if not words:
        return []
    parts = [list_words(flatten([part])) for part in find_groups(inside, [scene.PARAGRAPH])]
    if sum(map(len, parts)) != len(words):  # Some words stand outside any paragraph or cell.
        parts = [words]
    return write_words(find_start(words[0]), " | ".join(map(join_words, parts)))


def describe_chart(items):
    scales = list(list_scales(flatten(find_groups(items, ["scales"]))))
    words = list_words(flatten(find_groups(items, ["lettering"])))
    numbers, others = assign_numbers(scales, words)
    for (path, ticks), own in zip(scales, numbers, strict=True):
        (x, y), (tip_x, tip_y) = ticks[len(ticks) // 2].points
        if abs(tip_x - x) > abs(tip_y - y):
            side = "to the right" if tip_x > x else "to the left"
        else:
            side = "above" if tip_y > y else "below"
        ends = f"{write_place(path.points[0])} to {write_place(path.points[-1])}"
        row = f"scale {ends}, {len(ticks)} ticks {side}"
        if own:
            place, text = own[len(own) // 2]
            row += f", {text} at {write_place(ticks[place].points[0])}"
        yield row
        yield from write_words(None, "  ".join(text for _, text in own))
    yield from describe_words(others)
    tips = [write_place(arrow.points[0]) for arrow in flatten(find_groups(items, [POINTER]))]
    for start in range(0, len(tips), 8):
        yield "arrowheads " + "  ".join(tips[start : start + 8])
    yield from describe_words(list_words(flatten(find_groups(items, ["example"]))))


def list_scales(lines):
    """Yield each long line that ticks follow, with those ticks."""
    runs = [list(run) for _, run in groupby(lines, is_tick)]
    for (*_, path), ticks in pairwise(runs):
        if not is_tick(path) and dist(ticks[0].points[0], path.points[0]) < LONGEST_TICK_MM:
            last = min(ticks, key=lambda tick: dist(tick.points[0], path.points[-1]))
            yield path, ticks[: ticks.index(last) + 1]


def is_tick(line):
    return len(line.points) == 2 and dist(*line.points) < LONGEST_TICK_MM


def assign_numbers(scales, words):
    """Give each number to the nearest tick that faces it. Return them by scale, and the rest."""
    owners = [(n, place) for n, (_, ticks) in enumerate(scales) for place in range(len(ticks))]
    feet, tips = np.swapaxes([tick.points for _, ticks in scales for tick in ticks], 0, 1)
    numbers, others = [[] for _ in scales], []
    for word in words:
        if isinstance(word, Text) and word.anchor == "centre" and NUMBER.fullmatch(word.text):
            ways = (word.at[0], word.at[1] + 1) - tips
            is_ahead = (ways * (tips - feet)).sum(axis=1) > 0
            gaps = np.where(is_ahead, np.hypot(*ways.T), np.inf)
            if gaps.min() < FARTHEST_NUMBER_MM:
                scale, place = owners[gaps.round(3).argmin()]
                numbers[scale].append((place, word.text))
                continue
        others.append(word)
    return [sorted(own) for own in numbers], others


def describe_marks(marks):
    """Describe a drawing by its outline and its words. A lone rule is left out."""
    strokes = [mark for mark in marks if isinstance(mark, Line | Circle)]
    if len(strokes) > 1:
        points = np.vstack([m.points if isinstance(m, Line) else [m.centre] for m in strokes])
        corners = f"{write_place(points.min(axis=0))} to {write_place(points.max(axis=0))}"
        yield f"drawing {corners}, {len(strokes)} strokes"
    yield from describe_words(list_words(marks))


def describe_words(words):
    """Describe loose words. A row or a column of them is given with its first and last place."""
    runs = []
    for word in words:
        gaps = np.abs(np.subtract(find_start(word), find_start(runs[-1][-1]))) if runs else [1]
        if min(gaps) < 1e-6:
            runs[-1].append(word)
        else:
            runs.append([word])
    for run in runs:
        text = " / ".join(word.text for word in run)
        end = f" {write_place(find_start(run[-1]))}" if len(run) > 1 else ""
        *rows, last = write_words(find_start(run[0]), text)
        yield from (*rows, last + end)


def list_words(marks):
    return [mark for mark in marks if isinstance(mark, Text | Outline) and mark.text.strip()]


def join_words(words):
    return " ".join(word.text for word in words)


def find_start(word):
    return word.at if isinstance(word, Text) else word.contours[0][0]


def write_words(point, text):
    start = write_place(point) if point else ""
    for row in wrap(text, ROW_WIDTH, break_on_hyphens=False):
        yield f"{start:9} {row}"
        start = ""


def write_place(point):
    return f"@{round(point[0]):3},{round(point[1]):3}"
