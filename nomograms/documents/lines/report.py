"""The `design` command's document and JSON."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from nomoengine.errors import InputError, concerning
from nomograms.diagnostics import warn
from nomograms.documents.booklet.contents import PAGES
from nomograms.documents.booklet.pages.page import Context
from nomograms.documents.edition_words import name_units
from nomograms.documents.exports.geometry import write_json
from nomograms.documents.lines.rows import KINDS, list_rows
from nomograms.documents.lines.sheets import filled_blocks, sections_table
from nomograms.documents.publication import Document, publish
from nomograms.files.toml_file import read_toml
from nomograms.hydraulics.water import flow_at
from nomograms.network.line import LineReader
from nomograms.network.line_file import LineFile
from nomograms.network.sizing import Working, size_line
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES
from nomograms.pipes.selection import load_schedules
from nomograms.settings.edition import Edition
from nomograms.settings.options import Options
from nomopages.layout.sheet import flow
from nomopages.press.binding import Section, bind
from nomopages.text.typesetter import Typesetter


def make_line_report(
    path: str, options: Options
) -> tuple[Document, dict[str, Any], list[list[str]]]:
    """The document, its JSON, and its worksheet as rows of English text."""
    file, edition = read_toml(path, LineFile), options.edition(for_scales=False)
    with concerning(f"'{path}'"):
        schedules = {}
        for key in {"", *(section.pipes for section in file.sections)}:
            name = key or ("" if options.pipes else file.pipes)
            beside = (
                name
                if name in BUILT_IN_SCHEDULES or not Path(name).suffix
                else str(Path(path).parent / name)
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
        working = size_line(LineReader(edition, schedules).line(file), edition)
    english = Typesetter()
    for message in working.warnings:
        warn(english.first(message))
    sheet, ts = options.sheet(), options.typesetter()
    context = Context(edition, sheet, ts)
    title = PAGES["pumped-line" if file.pump else "gravity-line"].title
    blocks = [*filled_blocks(working, context), *sections_table(working, edition)]
    pages = bind(
        [Section("line", flow(title, blocks, sheet, ts, subtitle=file.title))],
        name_units(edition),
        sheet,
        ts,
    )
    summary = _summarise(working, edition, english)
    rows = [
        [english.first(entry.label), english.first(entry.value)]
        for entry in list_rows(working, edition)
        if entry.value != "–"
    ]
    document = replace(
        publish(file.title or ts.first(title), pages, ts),
        _other_formats={"json": lambda: write_json(summary)},
    )
    return document, summary, rows


def _summarise(working: Working, edition: Edition, english: Typesetter) -> dict[str, Any]:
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
