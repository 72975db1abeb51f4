"""The `design` command's document and JSON."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from nomoengine.errors import InputError, concerning
from nomograms.document import Document
from nomograms.edition import Edition
from nomograms.exports.geometry import as_json
from nomograms.lines.line import LineReader
from nomograms.lines.line_file import LineFile
from nomograms.lines.rows import KINDS, rows_of
from nomograms.lines.working import Working, worked
from nomograms.notices import warn
from nomograms.options import Options
from nomograms.pages import front
from nomograms.pages.context import Context
from nomograms.pages.line_sheets import filled_blocks, sections_table
from nomograms.pages.registry import PAGES
from nomograms.pipes.built_in import BUILT_IN
from nomograms.pipes.catalogue import load_schedules
from nomograms.printing import finished
from nomograms.tables.toml_file import read_toml
from nomograms.water import flow_at
from nomopages.binding import Section, bound
from nomopages.sheet import flow
from nomopages.typesetter import Typesetter


def design_document(
    path: str, options: Options
) -> tuple[Document, dict[str, Any], list[list[str]]]:
    """The document, its JSON, and its worksheet as rows of English text."""
    file, edition = read_toml(path, LineFile), options.edition(for_scales=False)
    with concerning(f"'{path}'"):
        schedules = {}
        for key in {"", *(section.pipes for section in file.sections)}:
            name = key or ("" if options.pipes else file.pipes)
            beside = (
                name if name in BUILT_IN or not Path(name).suffix else str(Path(path).parent / name)
            )
            found = load_schedules(beside, options.list_options) if name else edition.schedules
            if len(found) > 1:
                raise InputError(
                    "A section is of one pipe schedule. Name one, or choose with --schedule."
                )
            schedules[key] = found[0]
        edition = replace(
            edition, schedules=tuple(dict.fromkeys(schedules[one.pipes] for one in file.sections))
        )
        working = worked(LineReader(edition, schedules).line(file), edition)
    english = Typesetter()
    for message in working.warnings:
        warn(english.first(message))
    sheet, ts = options.sheet(), options.typesetter()
    context, title = (
        Context(edition, sheet, ts),
        PAGES["pumped-line" if file.pump else "gravity-line"].title,
    )
    blocks = [*filled_blocks(working, context), *sections_table(working, edition)]
    pages = bound(
        [Section("line", flow(title, blocks, sheet, ts, subtitle=file.title))],
        front.units_named(edition),
        sheet,
        ts,
    )
    summary = _summary(working, edition, english)
    rows = [
        [english.first(entry.label), english.first(entry.value)]
        for entry in rows_of(working, edition)
        if entry.value != "–"
    ]
    document = replace(
        finished(file.title or ts.first(title), pages, ts),
        _other_formats={"json": lambda: as_json(summary)},
    )
    return document, summary, rows


def _summary(working: Working, edition: Edition, english: Typesetter) -> dict[str, Any]:
    def amount(kind: str, value: float) -> dict[str, Any]:
        si, metric, other = (edition.unit(text) for text in KINDS.get(kind, KINDS["head"]))
        unit = other if edition.units == "english" else metric
        return {"value": si.to(unit, value), "unit": unit.name}

    rate = working.line.flow
    return {
        "kind": "pumped" if working.line.file.pump else "gravity",
        "values": {name: amount(name, value) for name, value in working.figures.items()},
        "pump": english.first(working.pump_kind) or None,
        "sections": [
            {
                "pipe": one.stretch.name,
                "bore": amount("bore_needed", one.stretch.bore),
                "speed": amount("speed", rate / flow_at(1, one.stretch.bore)),
                "friction": amount("head", one.stretch.loss(rate)),
                "end_pressure": amount("head", one.pressure),
                "greatest_pressure": amount("head", one.greatest_pressure),
            }
            for one in working.stations
        ],
        "warnings": [english.first(message) for message in working.warnings],
    }
