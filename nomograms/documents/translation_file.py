"""Gathering every printed phrase into a .po file for a translator."""

import ast
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import write_po

import nomopages
from nomoengine.findings import Refusal
from nomograms.charting.spec.chart_file import RuleEntry
from nomograms.documents.booklet.pages.sketches import load_sketches
from nomograms.files.input_file import InputFile
from nomograms.files.sketches import parse_sketch
from nomograms.files.writing import choose_format, protecting_inputs, write_all
from nomograms.i18n.catalogue import CHARSET, OBSOLETE, find_key, parse_entries, read_catalogue_text
from nomograms.i18n.languages import BUILT_IN_LANGUAGES, LOCALES, describe_locale, load_language
from nomograms.sources.library import BUILT_IN_CHARTS, load_built_in_chart
from nomopages.layout.sketch import list_part_names
from nomopages.text.language import PLACEHOLDER
from nomopages.text.phrase import FORM_END, IN_A_SENTENCE, read_key, write_key

_ADVICE = """\
# Write each translation between the quotation marks after msgstr. An empty one prints in English.
# Keep each {placeholder}, each [number] and each letter that names a scale exactly as it is.
# Use the words of water technicians, and short sentences. Scale names need to be very short.
# "Bore" is a pipe's inside diameter. "Head" is pressure as a height of water. A "scale" is a
# numbered line, and a "chart" is a nomogram.
# An entry with msgctxt is the same words in another place. The note over it says where.
# Below, check the language's name and its decimal sign.
"""
_NAME_NOTE = (
    "A scale's name inside a sentence, before its symbol: 'Lay the ruler through the flow Q'. "
    "Use no capital, and any article that your language needs"
)
_NOTE_START = "# Translators: "


def collect_phrases() -> dict[str, str]:
    """Each English phrase, and where it is first printed."""
    found: dict[str, str] = {}
    lines = ((write_key(name, IN_A_SENTENCE), _NAME_NOTE) for name in ("Index", "Total points"))
    for text, place in (*_scan_charts(), *lines, *_scan_sketches(), *_scan_code()):
        if text:
            found.setdefault(text, place)
    return found


def _scan_charts() -> Iterator[tuple[str, str]]:
    for key in BUILT_IN_CHARTS:
        file = load_built_in_chart(key).file
        texts = [
            file.title,
            file.subtitle,
            *file.steps,
            *file.last_steps,
            *file.limits,
            *(row.name for row in file.correction),
            *file.notes,
            *file.guidance,
            file.story,
            file.uncertainty,
            file.source,
            *(entry.otherwise for entry in (*file.conditions, *file.cautions)),
            *(entry.outside for entry in file.variables.values()),
        ]
        texts += [one.otherwise for one in file.figures.values() if isinstance(one, RuleEntry)]
        if other := file.alternative:
            texts += [other.subtitle, other.source, *other.guidance]
        yield from ((text, f"Chart {key}") for text in texts)
        for problem in file.problems:
            yield (
                problem.text,
                f"Chart {key}: a word problem. A placeholder is a number and its unit",
            )
        for name in list_part_names(parse_sketch(file.sketch)):
            yield name, f"Chart {key}: a part of the sketch"
        for name, entry in file.variables.items():
            yield entry.name, f"Chart {key}: the name of scale {entry.symbol or name}"
            yield write_key(entry.name, IN_A_SENTENCE), _NAME_NOTE
            marks = [mark.name for mark in entry.marks]
            marks += [entry.pipe_marks.name] if entry.pipe_marks else []
            yield from ((mark, f"Chart {key}: a mark on a scale") for mark in marks)
        yield from (
            (entry.name, f"Chart {key}: a constant") for entry in file.constant_entries.values()
        )


def _scan_sketches() -> Iterator[tuple[str, str]]:
    for key, strokes in load_sketches().items():
        yield from ((name, f"Sketch {key}: a part") for name in list_part_names(strokes))


def _scan_code() -> Iterator[tuple[str, str]]:
    for package in (Path(__file__).parent.parent, Path(nomopages.__file__).parent):
        for path in sorted(package.rglob("*.py")):
            place = f"{path.parent.name}, {path.stem}".replace("_", " ")
            source = path.read_text(encoding="utf-8")
            lines = ["", *(line.strip() for line in source.split("\n"))]
            calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
            for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
                if (marker := getattr(call.func, "id", "")) in ("_", "_n"):
                    text, *plural = map(ast.literal_eval, call.args[: len(marker)])
                    above = lines[call.lineno - 1]
                    hint = above.removeprefix(_NOTE_START) * above.startswith(_NOTE_START)
                    yield write_key(text, "", *plural), f"Pages: {place}. {hint}".strip(". ")


def load_rewordings() -> dict[str, str]:
    """Each phrase that is no longer printed, and what took its place, if anything did."""
    return tomllib.loads((LOCALES / "reworded.toml").read_text("utf-8"))


def _make_catalogue(code: str) -> Catalog:
    """It knows how many plural forms the language has."""
    return Catalog(locale=code.replace("-", "_"))


def _write_entries(code: str, phrases: Mapping[str, str], translations: Mapping[str, str]) -> str:
    """A phrase whose earlier wording was translated starts from that, marked as fuzzy."""
    catalogue = _make_catalogue(code)
    earlier = {new: old for old, new in load_rewordings().items() if old in translations}
    for key, place in phrases.items():
        phrase = read_key(key)
        kept = ", ".join(f"{{{name}}}" for name in dict.fromkeys(PLACEHOLDER.findall(key)))
        old = "" if key in translations else earlier.get(key, "")
        own = translations.get(old or key, "")
        entry = catalogue.add(
            (phrase.text, phrase.plural) if phrase.plural else phrase.text,
            tuple(own.split(FORM_END)) if phrase.plural else own,
            auto_comments=[f"{place}. Keep {kept}" if kept else place],
            previous_id=[old] if old else [],
            context=phrase.context or None,
        )
        entry.flags = {"fuzzy"} if old else set()
    body = BytesIO()
    write_po(body, catalogue, width=0, omit_header=True, include_previous=True)
    return body.getvalue().decode().rstrip()


def _write_po(code: str, translations: Mapping[str, str], remark: str = "") -> bytes:
    fields = {
        "Language": code,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": _make_catalogue(code).plural_forms,
        **describe_locale(code),
    }
    header = "".join(f'"{name}: {value}\\n"\n' for name, value in fields.items())
    entries = _write_entries(code, collect_phrases(), translations)
    return f'{remark}{_ADVICE}msgid ""\nmsgstr ""\n{header}\n{entries}\n'.encode()


def write_translation_file(code: str, path: Path) -> int:
    """An existing file keeps all that it holds, and gains the phrases that it lacks."""
    choose_format(path, ["po"])
    if not re.fullmatch(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8})*", code):
        raise Refusal("language-code", code=code)
    if path.exists():
        content = _top_up(path, code)
        with protecting_inputs():  # This is the one input that is meant to be replaced.
            write_all({path: content})
    else:
        known = load_language(code).messages if code in BUILT_IN_LANGUAGES else {}
        write_all(
            {
                path: _write_po(
                    code, known, "# Machine-translated. Corrections are welcome.\n" * bool(known)
                )
            }
        )
    return len(collect_phrases())


def _top_up(path: Path, code: str) -> bytes:
    """As UTF-8. A phrase that msgmerge has put aside comes back with its translation."""
    file = InputFile(str(path))
    load_language(file)
    own = CHARSET.sub("UTF-8", read_catalogue_text(file, may_guess=False), count=1)
    phrases = collect_phrases()
    held = set(map(find_key, parse_entries(own)))
    # An entry from before its phrase had a plural still serves, and may not stand twice.
    lacking = {key for key in phrases if not held & {key, key.partition(FORM_END)[0]}}
    drafts = _list_drafts(parse_entries(own))

    def restore(obsolete: re.Match[str]) -> str:
        lines = re.sub(r"(?m)^#~(\|?) ?", lambda mark: "#| " * bool(mark[1]), obsolete[2])
        try:
            english = list(map(find_key, parse_entries(lines)))
        except Refusal:  # It is only a comment, and stays one.
            return obsolete[0]
        drafts.update(_list_drafts(parse_entries(lines)))
        if len(english) != 1 or english[0] not in lacking:
            return obsolete[0]
        lacking.remove(english[0])
        return obsolete[1] + lines

    own = OBSOLETE.sub(restore, own)
    added = _write_entries(
        code, {text: phrases[text] for text in phrases if text in lacking}, drafts
    )
    return f"{own.rstrip()}\n\n{added}".rstrip().encode() + b"\n"


def _list_drafts(entries: Iterable[Message]) -> dict[str, str]:
    """The translations of phrases that have since been reworded."""
    reworded = load_rewordings()
    return {
        entry.id: entry.string
        for entry in entries
        if isinstance(entry.id, str)
        and entry.id in reworded
        and isinstance(entry.string, str)
        and entry.string
    }
