"""A document's scenes as text, one mark a line, and comparing two such texts."""

import json
import re
from itertools import groupby, zip_longest
from math import dist

from nomopages.scene import Circle, Group, Outline, Text
from support import ignoring_warnings, pages_of

TOLERANCE_MM = 0.05
"""A fifth of a careful reader's slip."""
_TICKS_A_ROW, _POINTS_A_CURVE = 6, 9
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s,/]+')
_LENGTH = re.compile(r"-?\d+\.\d\d")


def describe_document(make):
    with ignoring_warnings():
        pages = pages_of(make())
    rows = []
    for number, page in enumerate(pages, 1):
        rows.append(
            f"page {number} {_place(page.size)} {_quote(page.part)} {_quote(page.bookmark)}"
        )
        marks = _walk(page.items, 0.0, 0.0, "")
        for are_ticks, run in groupby(marks, lambda found: _is_tick(found[0], found[3])):
            found = list(run)
            rows += _describe_ticks(found) if are_ticks else [_describe(*m[:3]) for m in found]
    return "\n".join(rows) + "\n"


def find_differences(stored, drawn):
    """Pairs of rows that differ in a word, or in a length by more than the tolerance."""
    rows = zip_longest(stored.splitlines(), drawn.splitlines(), fillvalue="")
    return [
        (number, old, new)
        for number, (old, new) in enumerate(rows, 1)
        if old != new and not _rows_agree(old, new)
    ]


def _rows_agree(old, new):
    return all(
        first == second
        or (
            _LENGTH.fullmatch(first)
            and _LENGTH.fullmatch(second)
            and abs(float(first) - float(second)) <= TOLERANCE_MM
        )
        for first, second in zip_longest(_TOKEN.findall(old), _TOKEN.findall(new), fillvalue="")
    )


def _walk(items, dx, dy, role):
    for item in items:
        if isinstance(item, Group):
            yield from _walk(
                item.items, dx + item.offset[0], dy + item.offset[1], item.role or role
            )
        else:
            yield item, dx, dy, role


def _is_tick(mark, role):
    return role == "scales" and len(mark.points) == 2 and dist(*mark.points) < 4


def _describe_ticks(run):
    """Each is its foot and length. A row ends with its last tip, which shows the side."""
    pens = sorted({(f"{dist(*tick.points):.2f}", tick.width) for tick, *_ in run})
    yield "ticks " + " ".join(f"{length}/pen={width:g}" for length, width in pens)
    for start in range(0, len(run), _TICKS_A_ROW):
        row = run[start : start + _TICKS_A_ROW]
        feet = (
            f"{_place(tick.points[0], dx, dy)}/{dist(*tick.points):.2f}" for tick, dx, dy, _ in row
        )
        tick, dx, dy, _ = row[-1]
        yield f" {' '.join(feet)} to {_place(tick.points[1], dx, dy)}"


def _describe(mark, dx, dy):
    if isinstance(mark, Text):
        style = "".join(f" {name}" for name in ("bold", "italic", "rtl") if getattr(mark, name))
        place = _place(mark.at, dx, dy)
        return f"text {_quote(mark.text)} {place} {mark.size:g}pt {mark.anchor}{style}"
    if isinstance(mark, Outline):
        xs, ys = zip(*(point for contour in mark.contours for point in contour), strict=True)
        corners = f"{_place((min(xs), min(ys)), dx, dy)} {_place((max(xs), max(ys)), dx, dy)}"
        return f"formula {_quote(mark.text)} {corners} contours={len(mark.contours)}"
    pen = f"pen={mark.width:.3g}" + (f" fill={mark.fill}" if mark.fill else "")
    if isinstance(mark, Circle):
        return f"circle {_place(mark.centre, dx, dy)} {mark.radius:.2f} {pen}"
    points = mark.points
    if len(points) > 2 * _POINTS_A_CURVE:
        last = len(points) - 1
        points = [points[last * n // (_POINTS_A_CURVE - 1)] for n in range(_POINTS_A_CURVE)]
    pen += "".join(f" dash={length:g}" for length in mark.dash) + " closed" * mark.closed
    return f"line {' '.join(_place(point, dx, dy) for point in points)} {pen}"


def _place(point, dx=0.0, dy=0.0):
    return f"{point[0] + dx:.2f},{point[1] + dy:.2f}"


def _quote(text):
    return json.dumps(text, ensure_ascii=False)
