"""The roughness that a chart takes from the material of the edition's pipes."""

from collections import defaultdict
from dataclasses import replace

from nomograms.charting.spec.chart_file import ChartFile, ConstantEntry
from nomograms.diagnostics import note, warn
from nomograms.pipes.materials import STEEL, parse_material
from nomograms.pipes.schedule import Material, Schedule
from nomograms.settings.edition import Edition
from nomopages.text.phrase import Words


def split_by_material(edition: Edition) -> list[Edition]:
    """Split an edition by pipe roughness: each copy holds only the pipes of one roughness."""
    groups: defaultdict[float | None, list[Schedule]] = defaultdict(list)
    for schedule in edition.schedules:
        groups[schedule.material.roughness_mm if schedule.material else None].append(schedule)
    return [replace(edition, schedules=tuple(group)) for group in groups.values()]


def drop_unsuited_pipes(file: ChartFile, edition: Edition) -> Edition:
    """Return the edition with no pipes, and issue a note, if its pipes are the default steel
    ones and the chart's roughness is for another material. Otherwise return it unchanged."""
    if edition.pipes_chosen or find_roughest(edition) != STEEL:
        return edition
    for entry in file.constant_entries.values():
        if (material := _read_material(entry)) and material != STEEL:
            note("pipes-unmarked", field="pipes", material=material.name)
            return replace(edition, schedules=())
    return edition


def find_roughest(edition: Edition) -> Material | None:
    """Find the roughest known material of an edition's pipes (the safest for sizing), or None."""
    known = (schedule.material for schedule in edition.schedules if schedule.material)
    return max(known, key=lambda material: (material.roughness_mm, material.key), default=None)


def _read_material(entry: ConstantEntry) -> Material | None:
    is_named = entry.roughness and isinstance(entry.roughness, str)
    return parse_material(str(entry.roughness)) if is_named else None


def choose_roughness(entry: ConstantEntry, edition: Edition) -> tuple[str | float, Words | None]:
    """Return the roughness and name of the edition's roughest pipe material. With no pipes, use
    the material named by `entry`, the chart's roughness constant. Failing that, return (its
    value, None)."""
    usual = entry.english if edition.units == "english" and entry.english else entry.value
    materials = {schedule.material for schedule in edition.schedules}
    known = [material for material in materials if material]
    if None in materials:
        warn("material-unstated", field="material", roughness=usual)
    roughest = find_roughest(edition) if materials else _read_material(entry)
    if roughest is None:
        return usual, None
    if len({material.roughness_mm for material in known}) > 1:
        warn("materials-differ", field="pipes", rougher=roughest.name.text)
    return f"{roughest.roughness_mm} mm", roughest.name
