"""Telling a survey's rows of totals from its points."""

import re
from collections.abc import Sequence
from math import isclose

from nomoengine.findings import Finding, Refusal
from nomograms.diagnostics import note, warn
from nomograms.files.tab import Row
from nomograms.network.survey.cells import FigureReader, get_cell
from nomograms.network.survey.headers import LENGTHS, simplify_words

_LABEL = re.compile(r"(?:(?:sub|grand|sous) ?)?(?:tota(?:l|ls|les|ux)|sum|suma|somme)(?: .{1,20})?")
_SUMMED = (*LENGTHS, "taps", "people", "flow")
_ROUNDING = 0.01
"""A total may differ by this share from the sum of figures that are shown rounded."""


def drop_totals(rows: Sequence[Row], reader: FigureReader, *, is_lenient: bool) -> list[Row]:
    """The rows that are points. A row of totals is one whose figures are the totals.

    A row with no level that is called a total, but is not one, is refused unless `is_lenient`.
    """
    points: list[Row] = []
    since = 0  # The first point that no subtotal has counted.
    for row in rows:
        is_labelled = any(_LABEL.fullmatch(simplify_words(cell)) for cell in row[1] if cell)
        has_level = any(get_cell(row, reader.columns.get(role)) for role in ("level", "angle"))
        is_unnamed_end = row is rows[-1] and not get_cell(row, reader.columns.get("point"))
        if not points or not (is_labelled or (is_unnamed_end and not has_level)):
            points.append(row)
        elif any(_is_total(row, above, reader, has_level) for above in (points[since:], points)):
            note("total-row-left-out", row=row[0])
            since = len(points)
        elif has_level or not is_labelled:
            points.append(row)
        elif is_lenient:
            warn(Finding("total-differs", row=row[0]))
        else:
            raise Refusal("total-differs", row=row[0])
    return points


def _is_total(row: Row, above: Sequence[Row], reader: FigureReader, has_level: bool) -> bool:
    try:
        stated = {role: reader.read_figure(row, role) for role in _SUMMED}
        columns = {
            role: list(filter(None, (reader.read_figure(one, role) for one in above)))
            for role, figure in stated.items()
            if figure is not None
        }
        if has_level and not _may_be_total_level(row, above, reader, columns):
            return False
    except Refusal:  # The row at fault is named when it is read as a point.
        return not has_level
    for role, figures in columns.items():
        totals = [sum(figures)]
        if role == "chainage" or (role in LENGTHS and not has_level):
            totals.append(max(figures, default=0))
        if not any(isclose(stated[role] or 0, total, rel_tol=_ROUNDING) for total in totals):
            return False
    return True


def _may_be_total_level(
    row: Row, above: Sequence[Row], reader: FigureReader, columns: dict[str, list[float]]
) -> bool:
    """Whether a row that has a level can be a total: one dragged across, or the whole fall."""
    if any(get_cell(row, reader.columns.get(role)) for role in ("from", "kind")):
        return False
    cells = (get_cell(one, reader.columns.get("level")) for one in (*above, row))
    *levels, own = [reader.read_number(cell, "level")[0] for cell in cells if cell] or [0.0]
    if levels and any(isclose(abs(own), abs(one)) for one in (sum(levels), levels[0] - levels[-1])):
        return True
    # Figures that only repeat those of one point are no sums.
    return any(len(figures) > 1 for figures in columns.values())
