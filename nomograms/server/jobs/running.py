"""Running a job for the browser, with no access to any of the user's files but those uploaded."""

from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace

from nomoengine.findings import Refusal
from nomograms.diagnostics import collect_warnings
from nomograms.files.input_file import keeping_to
from nomograms.server.jobs.chart import make_chart
from nomograms.server.jobs.documents import (
    make_booklet,
    make_course,
    make_exercises,
    make_scheme,
    make_site,
)
from nomograms.server.jobs.pipe_list import read_pipe_list
from nomograms.server.jobs.stored import load_stored_file, nest_tables, save_rules
from nomograms.server.jobs.task import Task
from nomograms.server.order import Job, Order
from nomograms.server.wording import BrowserWording
from nomograms.wording.sentence import keep_causes

_JOBS: dict[Job, Callable[[Task], None]] = {
    "booklet": make_booklet,
    "chart": make_chart,
    "scheme": make_scheme,
    "site": make_site,
    "course": make_course,
    "exercises": make_exercises,
    "pipes": partial(read_pipe_list, for_scales=True),
    "prices": partial(read_pipe_list, for_scales=False),
    "load": load_stored_file,
    "rules": save_rules,
}


def run_job(job: Job, order: Order, language: str, send: Callable[[dict[str, Any]], None]) -> None:
    """Run a job, passing its updates to `send`. The final update lists its errors and warnings."""
    wording, errors = BrowserWording(language), []
    order = replace(order, options=nest_tables(order.options))
    with collect_warnings() as findings, keeping_to(order.files):
        try:
            _JOBS[job](Task(order, wording.translator, send))
        except Refusal as refusal:
            # A formula that has just been typed has no ranges yet, which is no fault.
            level = "note" if refusal.finding.code in ("ranges-lacking", "x-for-times") else "error"
            errors.append(wording.describe(refusal.finding, level))
            findings = keep_causes(findings, refusal.finding)
    others = (wording.describe(one, "note" if one.is_note else "warning") for one in findings)
    send({"findings": [*errors, *{one["text"]: one for one in others}.values()]})
