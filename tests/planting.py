"""Planting a fault in a finished chart or page, to prove that a check can fail."""

from dataclasses import replace

from msgspec import structs

from nomograms.charting.legibility import find_drawing_faults
from nomopages.scene import Group


def alter_marks(item, role, change, is_inside=False):
    """Copy a scene's item, with `change` applied to each mark in the groups that have `role`."""
    if isinstance(item, Group):
        is_inside = is_inside or item.role == role
        items = tuple(alter_marks(part, role, change, is_inside) for part in item.items)
        return structs.replace(item, items=items)
    return change(item) if is_inside else item


def remove_groups(item, role):
    """Copy a scene's item without the groups that have `role`."""
    if not isinstance(item, Group):
        return item
    kept = (part for part in item.items if not (isinstance(part, Group) and part.role == role))
    return structs.replace(item, items=tuple(remove_groups(part, role) for part in kept))


def thin_ticks(page):
    """Copy a page, with its scales and ticks drawn by a pen of 0.18 mm."""

    def thin(line):
        return structs.replace(line, width=0.18)

    return replace(page, items=tuple(alter_marks(item, "scales", thin) for item in page.items))


def alter_ticks(drawn, variable, change):
    """Copy a drawn chart, with `change` applied to each tick of one variable's scale."""
    scales = tuple(
        replace(scale, ticks=list(map(change, scale.ticks)))
        if scale.variable == variable
        else scale
        for scale in drawn.drawing.scales
    )
    return replace(drawn, drawing=replace(drawn.drawing, scales=scales))


def list_fault_codes(drawn):
    return {fault.code for fault in find_drawing_faults(drawn)}
