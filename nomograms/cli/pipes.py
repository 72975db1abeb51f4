"""The `pipes` command."""

from pathlib import Path

import typer

from nomoengine.findings import Refusal, unknown
from nomoengine.units.numerals import write_plain
from nomograms.cli.console import print_json, print_table
from nomograms.cli.flags import Flags
from nomograms.files.spreadsheet import write_csv
from nomograms.files.writing import choose_format, write_all
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES, load_built_in_schedule
from nomograms.pipes.schedule import Pipe, Schedule
from nomograms.settings.checking import check_settings
from nomograms.wording.sentence import word_finding
from nomopages.text.typesetter import Typesetter


def show_pipes(name: str | None, given: Flags, outputs: list[Path], json: bool) -> None:
    if name == "":
        raise unknown("pipe schedule", name, BUILT_IN_SCHEDULES)
    if name is None:
        if outputs:
            raise Refusal("schedule-unnamed")
        return _list_schedules(json)
    # This is where a list is looked over, so rows in doubt are shown, with their warnings.
    given = {"trust_list": "skip_bad_rows" not in given, **given}
    settings = check_settings({**given, "pipes": name}, for_scales=False)
    schedules, notes = settings.edition.schedules, settings.list_notes
    write_all(
        {path: _write_editable(schedules) for path in outputs if choose_format(path, ["csv"])}
    )
    if json:
        pipes = [
            {**vars(pipe), "schedule": schedule.key}
            for schedule in schedules
            for pipe in schedule.pipes
        ]
        described, read = list(map(_describe_schedule, schedules)), list(map(word_finding, notes))
        return print_json({"pipes": pipes, "schedules": described, "read": read})
    if outputs:
        count = sum(len(schedule.pipes) for schedule in schedules)
        return typer.echo(f"Wrote {', '.join(map(str, outputs))}: {count} pipes.")
    print_table([[word_finding(note)] for note in notes])
    for schedule in schedules:
        _print_schedule(schedule)
    return None


def _describe_schedule(schedule: Schedule) -> dict[str, object]:
    material = schedule.material
    return {
        "name": schedule.key,
        "title": Typesetter().translate_first(schedule.title),
        "material": material.key if material else None,
        "roughness_mm": material.roughness_mm if material else None,
        "sizes": len(schedule.pipes),
        "source": schedule.source,
    }


def _list_schedules(json: bool) -> None:
    described = [_describe_schedule(load_built_in_schedule(key)) for key in BUILT_IN_SCHEDULES]
    if json:
        return print_json({"schedules": described})
    header = ["Name", "Title", "Material", "Roughness, mm", "Sizes", "Standard"]
    return print_table([header, *([str(value) for value in entry.values()] for entry in described)])


def _print_schedule(schedule: Schedule) -> None:
    material = schedule.material
    made_of = (
        f"{material.key}, roughness {material.roughness_mm} mm"
        if material
        else "material not stated"
    )
    print_table([[""], [f"{schedule.key}: {made_of}"]])
    rows = [
        [
            pipe.name,
            *(f"{size:.2f}" if size else "-" for size in (pipe.od_mm, pipe.wall_mm, pipe.id_mm)),
            str(int(pipe.class_head or 0) or "-"),
            _write_price(pipe),
        ]
        for pipe in schedule.pipes
    ]
    header = ["Name", "Outside, mm", "Wall, mm", "Bore, mm", "Class, m of head", "Price"]
    is_priced = any(pipe.price for pipe in schedule.pipes)
    print_table([row if is_priced else row[:-1] for row in (header, *rows)])


def _write_price(pipe: Pipe) -> str:
    if pipe.price is None:
        return "-"
    length = f"{pipe.priced_length_m:g} m" if pipe.priced_length_m else "a length not stated"
    return f"{write_plain(pipe.price)} for {length}"


def _write_editable(schedules: tuple[Schedule, ...]) -> bytes:
    """Return pipe schedules as CSV bytes, which a user can edit and then use as a pipe list."""
    header = ["schedule", "name", "od_mm", "wall_mm", "id_mm", "pressure_bar", "material"]
    is_priced = any(pipe.price for schedule in schedules for pipe in schedule.pipes)
    if is_priced:
        header += ["price", "length_m"]
    rows = (
        [
            schedule.key,
            pipe.name,
            pipe.od_mm,
            pipe.wall_mm,
            pipe.id_mm,
            pipe.pressure_bar,
            schedule.material.key if schedule.material else "",
            pipe.price,
            pipe.priced_length_m,
        ][: len(header)]
        for schedule in schedules
        for pipe in schedule.pipes
    )
    return write_csv([header, *rows])
