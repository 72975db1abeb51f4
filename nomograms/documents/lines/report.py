"""The `design` command's report and JSON for a single, unbranched pipeline."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from nomograms.documents.context import Context
from nomograms.documents.edition_words import name_units, word_whose_rules
from nomograms.documents.exports.geometry import write_json
from nomograms.documents.letterhead import letterhead
from nomograms.documents.lines import sheets
from nomograms.documents.lines.figures import KINDS, list_figure_units
from nomograms.documents.lines.gravity_rows import list_gravity_rows
from nomograms.documents.lines.pumped_rows import list_pumped_rows
from nomograms.documents.lines.rows import Row
from nomograms.documents.lines.worked_line import PUMP_NAMES, WorkedLine
from nomograms.documents.publication import DesignReport, publish_with_data
from nomograms.files.input_file import InputFile
from nomograms.network.designer import design_scheme
from nomograms.network.reading.line import read_line
from nomograms.settings.settings import Settings
from nomopages.layout.sheet import flow
from nomopages.press.binding import Section, bind
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Words
from nomopages.text.typesetter import Typesetter


def make_line_report(design: InputFile, settings: Settings) -> DesignReport:
    scheme, say = read_line(design, settings), Typesetter().write_plain_text
    designed = design_scheme(scheme)
    schedules = tuple(dict.fromkeys(one.schedule for one in designed.lengths if one.schedule))
    edition = replace(settings.edition, schedules=schedules, rules=scheme.rules)
    worked = WorkedLine(designed, edition)
    worked.emit_warnings()
    title = sheets.PUMPED_TITLE if scheme.pump else sheets.GRAVITY_TITLE

    def draw(ts: Typesetter) -> list[Page]:
        sheet = settings.sheet
        blocks = [
            letterhead(edition.rules),
            *sheets.make_filled_blocks(worked, list_rows(worked), Context(edition, sheet, ts)),
            *sheets.make_closing_blocks(worked),
        ]
        section = Section("line", flow(title, blocks, sheet, ts, subtitle=scheme.title))
        footer = Joined((word_whose_rules(edition.rules), name_units(edition)), " · ")
        return bind([section], footer, sheet, ts)

    summary = _summarise(worked, say)
    rows = [[say(row.label), say(row.value)] for row in list_rows(worked) if row.value != "–"]
    formats = {"json": lambda _: write_json(summary)}
    made = publish_with_data(scheme.title or title, draw, settings, formats)
    sections = [list(map(say, row)) for row in sheets.list_sections(worked)]
    return DesignReport(made, summary, [rows, sections], verdict=worked.verdict)


def list_rows(worked: WorkedLine) -> list[Row]:
    return list_pumped_rows(worked) if worked.design.scheme.pump else list_gravity_rows(worked)


def _summarise(worked: WorkedLine, say: Callable[[Words], str]) -> dict[str, Any]:
    def amount(kind: str, value: float) -> dict[str, Any]:
        si = worked.edition.parse_unit(KINDS.get(kind, KINDS["head"])[0])
        unit = list_figure_units(kind, worked.edition)[0]
        return {"value": si.to(unit, value), "unit": unit.name}

    return {
        "kind": "pumped" if worked.design.scheme.pump else "gravity",
        "values": {name: amount(name, value) for name, value in worked.line.figures.items()},
        "pump": say(PUMP_NAMES[worked.line.pump_kind]) or None,
        "sections": [
            {
                "pipe": None if one.is_makeshift else one.run.stock.name,
                "bore": amount("bore_needed", one.run.stock.bore),
                "speed": amount("speed", one.run.speed),
                "friction": amount("head", one.reach.friction),
                "end_pressure": amount("head", one.reach.pressure),
                "greatest_pressure": amount("head", one.reach.greatest_pressure),
                "class": amount("head", holds) if (holds := one.run.stock.holds) else None,
            }
            for one in worked.sections
        ],
        "warnings": list(map(say, worked.warnings)),
        "checks": [{"name": check.name, "status": check.status} for check in worked.checks],
        "not_checked": list(map(say, worked.unchecked)),
    }
