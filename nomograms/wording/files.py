"""Sentences for findings about reading and writing files, translations among them."""

from collections.abc import Sequence
from operator import itemgetter

from nomoengine.findings import shorten
from nomograms.wording.entry import Choice, Entry
from nomograms.wording.readings import write_flag


def _word_schema_breach(file: str | None, key: str, problem: str) -> str:
    subject = "The options" if file is None else f"'{file}'"
    return f"{subject}{f', at {key}' if key else ''}: {problem}"


def _word_wrong_type(reason: str) -> str:
    """`reason` is msgspec's, which speaks of JSON."""
    reason = reason.replace("Object missing required field", "add the missing key")
    reason = reason.replace("`object`", "a table").replace("`str`", "text in quotes")
    return f"{shorten(reason, 200)}."


def _word_options_unsaved(options: Sequence[tuple[str, str | bool]]) -> str:
    flags = " ".join(write_flag(key, value) for key, value in options)
    return f"A chart file does not hold these choices. Give them again when you open it: {flags}"


def _word_wrong_ending(file: str, formats: Sequence[str]) -> str:
    return f"Cannot write '{file}': its name must end in .{', .'.join(formats)}."


def _word_output_unwritable(file: str, reason: str, lacks_folder: bool) -> str:
    reason = "its folder does not exist" if lacks_folder else reason
    return f"Cannot write '{file}': {reason}. Choose another place with -o."


def _word_po_placeholders(line: int, english: str, placeholders: Sequence[str], limit: int) -> str:
    keep = ", ".join(f"{{{name}}}" for name in placeholders) or "no {placeholder}"
    return (
        f"line {line}: the translation of '{shorten(english)}' must hold exactly {keep}, "
        f"and at most {limit} characters."
    )


FILE_SENTENCES: dict[str, Entry] = {
    "language-code": "'{code:short}' is not a language code. Give one such as pt, qu or pt_BR.",
    "workbook-locked": (
        "'{file}' is a locked or damaged workbook. Save it with no password, as .xlsx or .csv."
    ),
    "rows-hidden": (
        "These rows are hidden, but were read: {rows:list80}. Delete any that should not count."
    ),
    "columns-hidden": "These columns are hidden, but were read: {headers:quoted}.",
    "sheet-hidden": "Sheet '{sheet:short}' is hidden, and was not read.",
    "answer-unused": "The answer for {key} is not used: '{file}' leaves no doubt of that.",
    "decimal-unused": (
        "The answer for decimal is not used for '{cell:short}' under '{header:short}': the file "
        "shows that it is {value:number}."
    ),
    "decimal-in-doubt": (
        "In '{cell:short}', under '{header:short}', the sign may part decimals or thousands."
    ),
    "decimal-reading": "It is {value:number}",
    "reading-guessed": "{question} The first of these readings is taken. Check it.",
    "csv-malformed": "'{file}', line {line}: {reason}. Check its quotation marks.",
    "sheet-too-large": (
        "'{file}' is past the limit of {rows} rows or {columns} columns. Save only the part that "
        "you need."
    ),
    "cell-runs-on": "'{file}', row {row}: a cell runs over many lines. Check its quotation marks.",
    "not-a-name": "{key}: give a name, a path or a file's bytes, not `{got}`.",
    "names-a-file": (
        "'{file}' was given as bytes, so it has no folder in which to find '{name:short}'. "
        "Give it by its path, or give that file as an option."
    ),
    "file-not-uploaded": (
        "The file '{file:short}' is named, but was not uploaded. Choose it together with the file "
        "that names it. The name must have no folder in it."
    ),
    "file-is-folder": "'{file}' is a folder. Name a file in it.",
    "file-missing": "There is no file '{file}'. Check its name and folder.",
    "file-unreadable": "Cannot read '{file}': {reason}.",
    "file-too-large": (
        "'{file}' is larger than the limit of {limit:bytes}. Save only the part that you need."
    ),
    "file-not-text": "'{file}' is not a text file. Save it as UTF-8 text.",
    "toml-malformed": "'{file}' is not valid TOML: {reason}. Correct that line.",
    "toml-typographic": (
        "'{file}', line {line}: it has a word processor's quotation mark or space. Type it again "
        "in a plain text editor."
    ),
    "toml-too-deep": "'{file}' is nested too deeply, or has too long a number.",
    "file-empty": "'{file}' is empty. Save its contents again.",
    "format-too-new": (
        "'{file}' is in format {version}, and this release reads up to {known}. Upgrade nomograms."
    ),
    "workbook-too-large": (
        "'{file}' unpacks to more than the limit of {limit:bytes}. Save only the sheet that you "
        "need."
    ),
    "workbook-unreadable": "'{file}' is not a readable workbook. Save it again as .xlsx or .csv.",
    "output-not-a-file": "Cannot write '{file}': it is a folder or a device. Name a file.",
    "output-locked": (
        "Cannot replace '{file}': it is locked, as it is while Excel or a PDF reader has it open. "
        "Close it, and run this again. No file was changed."
    ),
    "output-is-input": (
        "'{file}' is one of this run's inputs, and would be lost. Give the output another name."
    ),
    "too-many-languages": "A page has room for two languages. Give --lang one or two, as in en+es.",
    "unknown-language": "{advice} For another, see: nomograms translate --help",
    "po-decimal-sign": "X-Decimal-Sign in its header must be a point or a comma.",
    "po-charset": (
        "'{file}' is not in {charset:short}, as its header says, so its letters can only be "
        "guessed. Correct the header, or save it as UTF-8."
    ),
    "po-contexts": (
        "'{english:short}' has a translation for each of several contexts. '{used:short}' is used."
    ),
    "po-direction": (
        "'{file}' is written from right to left, but its X-Direction is not rtl. Remove that line."
    ),
    "po-out-of-place": "line {line} is out of place. Each entry is a msgid, then a msgstr.",
    "po-malformed": (
        'line {line} is not in the form msgstr "text". Check its quotation marks; inside text, '
        'write \\".'
    ),
    "po-repeated": "line {line} repeats the entry of line {first}. Keep one.",
    "po-lone-msgstr": "line {line} has a msgstr with no msgid before it. Add or remove one.",
    "po-lone-msgid": "line {line} has a msgid with no msgstr after it. Add one.",
    "po-empty": "it has no entries. Make a file to fill in with: nomograms translate CODE",
    "schema-breach": _word_schema_breach,
    "number-out-of-bounds": Choice(
        itemgetter("sign"),
        {
            ">": "Write a number that is more than {bound:number}.",
            ">=": "Write a number that is not less than {bound:number}.",
            "<=": "Write a number that is not more than {bound:number}.",
        },
    ),
    "share-as-per-cent": "A share is never more than 1. For {value:number}%, write {share:number}.",
    "wrong-type": _word_wrong_type,
    "options-unsaved": _word_options_unsaved,
    "wrong-ending": _word_wrong_ending,
    "output-unwritable": _word_output_unwritable,
    "po-placeholders": _word_po_placeholders,
}
