"""Exercise sheets: word problems beside a chart with no example, and a key."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import numpy as np

from nomoengine.accuracy import chart_errors, reading_errors
from nomoengine.errors import InputError
from nomoengine.sampling import spread
from nomograms.document import Document, format_of, write_all
from nomograms.exports.geometry import as_json, geometry
from nomograms.field_booklet import settings_for
from nomograms.model.cases import Case, askable_knowns, round_cases, shown, shown_in
from nomograms.model.chart import prepared
from nomograms.model.library import expanded, find
from nomograms.notices import warn
from nomograms.options import Options
from nomograms.pages.chart_page import Sheeted, chart_page
from nomograms.pages.chart_text import called
from nomograms.printing import finished
from nomopages.binding import Section, bound
from nomopages.blocks import piled
from nomopages.chart.overlays import example_lines
from nomopages.phrase import Joined, Words, _
from nomopages.scene import Page
from nomopages.sheet import Sheet, flow, title_block
from nomopages.table import table
from nomopages.typesetter import Typesetter

MOST_PROBLEMS = 100
_SLIPS_ALLOWED = 2.0
_LINES_ON_A_KEY = 4


class WorksheetOptions(Options, frozen=True):
    count: int = 10
    seed: int = 1


@dataclass(frozen=True)
class Problem:
    """`low` and `high` bound a careful reading, in the formula's unit."""

    number: int
    case: Case
    asked: str
    low: float
    high: float


@dataclass(frozen=True)
class Worksheet:
    whole: Document
    problems: Document
    key: Document
    summary: dict[str, Any]

    def save(self, paths: Sequence[Path], key_path: Path | None) -> None:
        targets = dict.fromkeys(paths, self.problems if key_path else self.whole)
        if key_path in targets:
            raise InputError("--key names the same file as -o. Give the key a file of its own.")
        targets |= {key_path: self.key} if key_path else {}
        write_all(
            {path: one.to_bytes(format_of(path, one.formats)) for path, one in targets.items()}
        )


def worksheet_documents(names: Sequence[str], options: WorksheetOptions) -> Worksheet:
    names = list(dict.fromkeys(expanded(names)))
    if not 1 <= options.count <= MOST_PROBLEMS or not 1 <= len(names) <= MOST_PROBLEMS:
        raise InputError(f"A worksheet has 1 to {MOST_PROBLEMS} problems. Change --count.")
    if options.seed < 0:
        raise InputError("--seed must be 0 or more.")
    if options.count < len(names):
        warn(
            f"There are {len(names)} charts, so the sheet has {len(names)} problems: one for each."
        )
    sheet, ts, edition = options.sheet(), options.typesetter(), options.edition()
    sheets: list[Page] = []
    keys: list[Page] = []
    summary: dict[str, Any] = {"seed": options.seed, "problems": [], "charts": {}}
    for place, name in enumerate(names):
        source = find(name, options)
        chart = prepared(
            source, edition, options if len(names) == 1 else settings_for(source, options)
        )
        sheeted = chart_page(chart, options.wanted_form, sheet, ts, cases=[])
        count = max(1, len(range(place, options.count, len(names))))
        problems = _problems(sheeted, count, options.seed, first=len(summary["problems"]) + 1)
        questions = [[str(one.number), _question(sheeted, one), ""] for one in problems]
        listing = table(
            ("", "", _("Answer")), questions, (1, 13, 4), "clc", size=10, grid=True, row_height=16
        )
        blocks = [listing, *sheeted.moved_blocks(("steps", "limits"))]
        sheets += [*flow(_("Problems"), blocks, sheet, ts, subtitle=chart.title), sheeted.page]
        keys += _key_pages(sheeted, problems, sheet, ts)
        summary["problems"] += [_described(sheeted, one, ts) for one in problems]
        summary["charts"][source.key] = geometry(sheeted)

    def document(pages: list[Page]) -> Document:
        footer = Joined((_("Problems"), f"nomograms --seed {options.seed}"), " · ")
        made = finished(
            ts.first(_("Problems")), bound([Section("sheet", pages)], footer, sheet, ts), ts
        )
        return replace(made, _other_formats={"json": lambda: as_json(summary)})

    return Worksheet(document(sheets + keys), document(sheets), document(keys), summary)


def _problems(sheeted: Sheeted, count: int, seed: int, first: int) -> list[Problem]:
    chart, relation, nomogram = sheeted.chart, sheeted.design.relation, sheeted.design.nomogram
    questions = [
        (knowns, asked)
        for knowns in askable_knowns(relation, nomogram.alignments)
        if _reads_one_way(sheeted, knowns)
        for asked in relation.by_name
        if asked not in knowns
        and not any(
            chart.looks[name].short or not chart.looks[name].numbered
            for name in relation.by_name
            if name not in knowns
        )
    ] or [(relation.knowns, relation.answers[-1])]
    shuffled = [questions[n] for n in np.random.default_rng(seed).permutation(len(questions))]
    # One question for each unknown comes before a second for any.
    turn = {
        question: [asked for _knowns, asked in shuffled[:n]].count(question[1])
        for n, question in enumerate(shuffled)
    }
    chosen = list(islice(cycle(sorted(shuffled, key=turn.__getitem__)), count))
    problems: list[Problem] = []
    for case, (knowns, asked) in zip(
        round_cases(chart, [knowns for knowns, _asked in chosen], seed), chosen, strict=True
    ):
        points = {name: np.array([value]) for name, value in case.values.items()}
        true, read = (
            case.values[asked],
            float(nomogram.read({name: points[name] for name in knowns})[asked][0]),
        )
        slack = _SLIPS_ALLOWED * float(
            (
                reading_errors(nomogram, points, knowns, asked)
                * relation.by_name[asked].yardstick(points[asked])
            )[0]
        )
        if not np.isfinite(read + slack):
            raise InputError(
                f"A problem for {chart.source.key} falls off its chart. Try another --seed."
            )
        problems.append(
            Problem(
                first + len(problems), case, asked, min(true, read) - slack, max(true, read) + slack
            )
        )
    return problems


def _reads_one_way(sheeted: Sheeted, knowns: tuple[str, ...]) -> bool:
    """Read backwards, a curved scale may be crossed twice."""
    points = spread(sheeted.design.relation, 100, seed=1)
    return bool((chart_errors(sheeted.design.nomogram, points, knowns)[1] > 5).mean() < 0.03)


def _question(sheeted: Sheeted, problem: Problem) -> Words:
    chart, case = sheeted.chart, problem.case
    givens = [
        Joined((called(chart, name), "=", shown_in(case, chart, name))) for name in case.knowns
    ]
    asked = _("Find {unknown}.", unknown=called(chart, problem.asked))
    return Joined(
        (
            *filter(None, [chart.words(chart.file.story)]),
            Joined((Joined(tuple(givens), "; "), "."), ""),
            asked,
        )
    )


def _key_pages(
    sheeted: Sheeted, problems: list[Problem], sheet: Sheet, ts: Typesetter
) -> list[Page]:
    chart, frame = sheeted.chart, sheet.frame
    title = title_block(_("Answers"), chart.title, sheet, ts)
    rows: list[list[Words]] = []
    for one in problems:
        look = chart.looks[one.asked]
        allowed = Joined(
            tuple(shown(look, end, first_only=True) for end in (one.low, one.high)), " – "
        )
        rows.append(
            [
                str(one.number),
                called(chart, one.asked),
                shown(look, one.case.values[one.asked]),
                allowed,
            ]
        )
    listing = table(
        ("", _("Find"), _("Answer"), _("A careful reading")), rows, (0.6, 3, 3, 3), "clrr"
    )
    pages = flow(_("Answers"), [listing], sheet, ts, subtitle=chart.title)
    step = max(1, _LINES_ON_A_KEY // len(sheeted.design.nomogram.alignments))
    for start in range(0, len(problems), step):
        drawing = sheeted.canvas.drawn(sheeted.design.nomogram)
        lines = example_lines(
            drawing, [(one.case.given, str(one.number)) for one in problems[start : start + step]]
        )
        foot = piled(
            table((), rows[start : start + step], (0.6, 3, 3, 3), "clrr", size=8, padding=0.6)(
                frame.width, ts
            )
        )
        room = sheeted.canvas.box.bottom - frame.bottom - 2
        heading = (
            title
            if title.height <= frame.top - sheeted.canvas.box.top
            else title_block(_("Answers"), "", sheet, ts)
        )
        items = [
            *heading.at(frame.left, frame.top),
            *drawing.items,
            lines,
            *(foot.at(frame.left, frame.bottom + room) if foot.height <= room else []),
        ]
        pages.append(Page(sheet.size, tuple(items)))
    return pages


def _described(sheeted: Sheeted, problem: Problem, ts: Typesetter) -> dict[str, Any]:
    looks = sheeted.chart.looks

    def printed(name: str, value: float) -> float:
        return float(f"{looks[name].unit.to(looks[name].faces[0].unit, value):.10g}")

    def amount(name: str) -> dict[str, Any]:
        return {
            "value": printed(name, problem.case.values[name]),
            "unit": looks[name].faces[0].unit.name,
        }

    asked = problem.asked
    return {
        "number": problem.number,
        "chart": sheeted.chart.source.key,
        "text": ts.first(_question(sheeted, problem)),
        "given": {name: amount(name) for name in problem.case.knowns},
        "unknown": asked,
        "answer": {
            **amount(asked),
            "low": printed(asked, problem.low),
            "high": printed(asked, problem.high),
        },
    }
