"""Widening or cutting a chart's ranges to suit the standard sizes that its edition marks."""

from nomograms.charting.formulas.statement import Formulas
from nomograms.charting.looks.faces import cut_faces, measure_extent, read_extent, widen_faces
from nomopages.chart.look import Face
from nomopages.text.phrase import Words

_Printed = dict[str, tuple[Face, ...]]
_ROOM_OVER_SIZES, _LEAST_CUT = 1.2, 0.4
"""For shortening a scale to suit the standard sizes: its new top as a multiple of the largest
size, and the least fraction of its old top that it keeps, to leave room for the examples."""


def cover_sizes(
    formulas: Formulas, name: str, printed: _Printed, *, is_asked: bool
) -> tuple[_Printed, list[Words]]:
    """Widen the scale `name` to include its standard sizes, and scales that depend on size to
    match. A metric chart that must meet the print standard and lists pressure classes is also
    cut just above its largest size. Return each scale's ranges, and the names of sizes left off."""
    spec, unit, stated = formulas.spec, formulas.units[name], formulas.overrides.ranges
    sizes, printed = spec.scales[name].sizes, dict(printed)
    marks = [sizes.convert_mark(mark, unit) for mark in sizes.covered]
    low, high = measure_extent(printed[name], unit)
    usable = _keep_usable(formulas, name, [mark.value for mark in marks], (low, high))
    if usable and name not in stated:
        printed[name] = widen_faces(printed[name], unit, (min(usable), max(usable)))
    new_low, new_high = measure_extent(printed[name], unit)
    powers = {other: power for other in printed if (power := spec.scales[other].follows_sizes)}
    for other in powers.keys() - stated.keys():
        down, up = (new_low / low) ** powers[other], (new_high / high) ** powers[other]
        printed[other] = tuple(
            widen_faces((face,), face.unit, (face.low * down, face.high * up))[0]
            for face in printed[other]
        )
    # Columns take room, so a chart that is held to the finest error gives up sizes not on sale.
    is_held = spec.file.print_standard and spec.edition.units == "metric" and not stated
    if usable and powers and is_held and is_asked and sizes.has_columns:
        kept = max(_ROOM_OVER_SIZES * max(usable) / new_high, _LEAST_CUT)
        for other, power in (powers | {name: 1}).items() if kept < 1 else ():
            printed[other] = cut_faces(printed[other], kept**power)
    return printed, [mark.name for mark in marks if not new_low <= mark.value <= new_high]


def _keep_usable(
    formulas: Formulas, name: str, sizes: list[float], ends: tuple[float, float]
) -> list[float]:
    """Choose the standard `sizes` that a scale should be widened to include.

    They must lie in the formula's valid range (`holds`), or else the range that the scale may widen
    to (`widens`), or else `ends`. If a third or more lie in `widens`, only those are kept.
    """
    entry, unit = formulas.entries[name], formulas.units[name]
    if widest := entry.holds or entry.widens:
        ends = read_extent(widest, unit, formulas.edition)
    usable = [size for size in sizes if ends[0] <= size <= ends[1]]
    if not entry.widens:
        return usable
    least, most = read_extent(entry.widens, unit, formulas.edition)
    usual = [size for size in usable if least <= size <= most]
    return usual if 3 * len(usual) >= len(usable) else usable
