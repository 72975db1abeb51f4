"""Sentences for findings about pipe schedules and suppliers' lists."""

from collections.abc import Callable, Sequence

from nomoengine.findings import shorten

ROLE_NAMES = {"od": "outside diameter", "sdr": "SDR"}
_MOST_FAULTS_SHOWN = 8


def _word_faulty_rows(faults: Sequence[str]) -> str:
    more = len(faults) - _MOST_FAULTS_SHOWN
    shown = [*faults[:_MOST_FAULTS_SHOWN], *([f"and {more} more"] if more > 0 else [])]
    return "\n  ".join(["correct or remove these rows.", *shown])


def _word_size_ambiguous(size: str, choices: Sequence[str]) -> str:
    ways = " or ".join(f"'{choice}'" for choice in choices)
    return f"More than one pipe is called '{shorten(size)}'. Write {ways}."


PIPE_SENTENCES: dict[str, str | Callable[..., str]] = {
    "columns-ambiguous": (
        "Both '{first}' and '{second}' could be the {role}. Choose by header or by number: "
        '--pipe-column "{role}={first}", or {role}={number}.'
    ),
    "formulas-unworked": (
        "The formulas under '{header}' have no values. Open the file in a spreadsheet and save it."
    ),
    "no-bore-column": (
        "No column is plainly the bore, or the outside diameter with its wall or SDR: there are "
        "{headers:quoted}. A nominal size is not a bore. If a column holds a true measure, name "
        'it with --pipe-column "bore=HEADER", "od=HEADER" or "wall=HEADER".'
    ),
    "unit-in-doubt": (
        "The unit of '{header}' is in doubt. State it with --pipe-unit mm, cm, m or in."
    ),
    "row-overlong": (
        "it has more cells than the header; put quotes round decimal commas, or use semicolons"
    ),
    "cell-not-a-measure": (
        "the {role:role} '{cell:short30}' is not a positive number with a known unit"
    ),
    "wall-too-thick": "the wall, {wall:g} mm, is not less than the radius, {radius:g} mm",
    "wall-without-diameter": "it has a wall but no outside diameter",
    "name-is-date": (
        "the spreadsheet turned its name into a date; format the column as text and type it again"
    ),
    "name-too-long": "its name is over {limit} characters long",
    "bore-too-large": (
        "the bore, {bore:g} mm, is not less than the outside diameter, {outside:g} mm"
    ),
    "bore-implausible": (
        "a bore of {bore:g} mm cannot be right for '{name}'; check the number and its unit"
    ),
    "list-empty": "'{file}' is empty. Save the list again.",
    "no-pipe-table": (
        "'{file}' has no pipes under a header that names a bore, or an outside diameter with a "
        "wall or SDR. Its first row is: {first_row:list100}. Name the columns, as in "
        "--pipe-column bore=HEADER."
    ),
    "in-list": "{file}: {finding}",
    "more-in-list": "{file}: {count} more warnings like these.",
    "schedule-ambiguous": (
        "--schedule '{name:short}' fits more than one schedule. Say more of its name: "
        "{schedules:list400}."
    ),
    "no-bore-in-range": "No pipe has a bore in {text}. Widen the range.",
    "no-pipe-rows": "no row holds a pipe. Check the list.",
    "pipe-column-unreadable": (
        "Cannot read --pipe-column '{text:short}'. Write it like bore=HEADER."
    ),
    "column-read": "{role:role}: column '{header}'",
    "column-read-in": "{role:role}: column '{header}', in {unit}",
    "bore-from-wall": "bore: outside diameter less twice the wall",
    "bore-from-sdr": "bore: outside diameter less twice itself ÷ SDR",
    "unit-guessed": (
        "The list states no unit. Its sizes fit {unit}; if that is wrong, use --pipe-unit."
    ),
    "not-made": "Left out as not made: row {rows:list80}.",
    "not-made-in": "Left out as not made in {series}: row {rows:list80}.",
    "bore-disagrees": (
        "Row {row}: the bore is far from the outside diameter less two walls. The bore was read."
    ),
    "pressure-unit-unstated": (
        "'{header}' states no unit, so pressures are left out. Add (bar) or (psi) to it."
    ),
    "sheet-unread": "Sheet '{sheet}' was not read. {reason}",
    "two-bores": (
        "row {first} and row {second}: '{name}' has two bores, {bores[0]:g} and {bores[1]:g} mm"
    ),
    "faulty-rows": _word_faulty_rows,
    "size-ambiguous": _word_size_ambiguous,
}
