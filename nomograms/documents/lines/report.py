"""The `design` command's document and JSON."""

from dataclasses import replace
from typing import Any

from nomograms.diagnostics import note, warn
from nomograms.documents.context import Context
from nomograms.documents.edition_words import name_units
from nomograms.documents.exports.geometry import write_json
from nomograms.documents.lines.line_words import PUMP_NAMES, word_unchecked, word_warnings
from nomograms.documents.lines.rows import KINDS, list_figure_units, list_rows
from nomograms.documents.lines.sheets import (
    GRAVITY_TITLE,
    PUMPED_TITLE,
    list_sections,
    make_filled_blocks,
    make_sections_table,
    make_unchecked_list,
)
from nomograms.documents.publication import DesignReport, publish_with_data
from nomograms.files.input_file import InputFile
from nomograms.hydraulics.pipe_flow import find_speed
from nomograms.network.line_checks import check_line
from nomograms.network.line_reader import read_line
from nomograms.network.sized_line import SizedLine
from nomograms.network.sizing import size_line
from nomograms.settings.edition import Edition
from nomograms.settings.settings import Settings
from nomopages.layout.sheet import flow
from nomopages.press.binding import Section, bind
from nomopages.scene import Page
from nomopages.text.typesetter import Typesetter


def make_line_report(design: InputFile, settings: Settings) -> DesignReport:
    line = read_line(design, settings)
    sized, file, english = size_line(line), line.file, Typesetter()
    schedules = tuple(dict.fromkeys(stretch.schedule for stretch in line.stretches))
    edition = replace(settings.edition, schedules=schedules)
    for words in word_warnings(sized, edition):
        warn("line-fault", printed=words)
    for words in word_unchecked(sized, edition):
        note("not-checked", printed=words)
    title = PUMPED_TITLE if file.pump else GRAVITY_TITLE

    def draw(ts: Typesetter) -> list[Page]:
        sheet = settings.sheet
        blocks = [
            *make_filled_blocks(sized, list_rows(sized, edition), Context(edition, sheet, ts)),
            *make_sections_table(sized, edition),
            *make_unchecked_list(sized, edition),
        ]
        section = Section("line", flow(title, blocks, sheet, ts, subtitle=file.title))
        return bind([section], name_units(edition), sheet, ts)

    summary = _summarise(sized, edition, english)
    rows = [
        [english.write_plain_text(row.label), english.write_plain_text(row.value)]
        for row in list_rows(sized, edition)
        if row.value != "–"
    ]
    formats = {"json": lambda _: write_json(summary)}
    made = publish_with_data(file.title or title, draw, settings, formats)
    sections = [list(map(english.write_plain_text, row)) for row in list_sections(sized, edition)]
    return DesignReport(made, summary, [rows, sections])


def _summarise(sized: SizedLine, edition: Edition, english: Typesetter) -> dict[str, Any]:
    def amount(kind: str, value: float) -> dict[str, Any]:
        si = edition.parse_unit(KINDS.get(kind, KINDS["head"])[0])
        unit = list_figure_units(kind, edition)[0]
        return {"value": si.to(unit, value), "unit": unit.name}

    rate = sized.line.flow
    return {
        "kind": "pumped" if sized.line.file.pump else "gravity",
        "values": {name: amount(name, value) for name, value in sized.figures.items()},
        "pump": english.write_plain_text(PUMP_NAMES[sized.pump_kind]) or None,
        "sections": [
            {
                "pipe": None if station.stretch.is_makeshift else station.stretch.name,
                "bore": amount("bore_needed", station.stretch.bore),
                "speed": amount("speed", find_speed(rate, station.stretch.bore)),
                "friction": amount("head", station.stretch.find_loss(rate)),
                "end_pressure": amount("head", station.pressure),
                "greatest_pressure": amount("head", station.greatest_pressure),
                "class": amount("head", station.stretch.holds) if station.stretch.holds else None,
            }
            for station in sized.stations
        ],
        "warnings": list(map(english.write_plain_text, word_warnings(sized, edition))),
        "checks": [
            {"name": name, "status": check.status} for name, check in check_line(sized).items()
        ],
        "not_checked": list(map(english.write_plain_text, word_unchecked(sized, edition))),
    }
