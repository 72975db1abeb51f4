"""Loading translations: the built-in ones, and a user's own .po file."""

import re
from functools import cache
from io import StringIO
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages.pofile import PoFileError, read_po
from babel.numbers import get_decimal_symbol

from nomoengine.findings import Refusal, concerning, shorten, unknown
from nomograms.files.input_file import InputFile, Reference
from nomograms.files.text_file import read_text
from nomopages.text.language import ENGLISH, PLACEHOLDER, Language
from nomopages.text.shaping import has_right_to_left

BUILT_IN_LANGUAGES = ("en", "es", "fr", "sw", "hi", "ar")
LOCALES = Path(__file__).parent.parent / "locales"
_LARGEST_FILE, _LONGEST_ENTRY = 2_000_000, 3000
_WELL_FORMED = re.compile(
    r'(?:#.*|(?:(?:msgid|msgstr|msgctxt|msgid_plural|msgstr\[\d\])\s*)?"(?:[^"\\]|\\.)*"|)'
)
_HEADER_FIELD = re.compile(
    r'^"(Language|X-Language-Name|X-Decimal-Sign|X-Direction): *(.*?)(?:\\n)?"$', re.MULTILINE
)


def load_language(reference: Reference) -> Language:
    if isinstance(reference, InputFile):
        return _read(reference, machine_translated=False)
    if reference.lower() not in BUILT_IN_LANGUAGES:
        advice = unknown("language", reference, BUILT_IN_LANGUAGES).finding
        raise Refusal("unknown-language", field="lang", advice=advice)
    return _load_built_in(reference.lower())


@cache
def _load_built_in(code: str) -> Language:
    return (
        ENGLISH
        if code == "en"
        else _read(InputFile(str(LOCALES / f"{code}.po")), machine_translated=True)
    )


def describe_locale(code: str) -> dict[str, str]:
    """What Babel knows of a language, under the names of a catalogue's header."""
    try:
        locale = Locale.parse(code.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        return {"X-Language-Name": code, "X-Decimal-Sign": "."}
    return {
        "X-Language-Name": (locale.get_display_name() or code).capitalize(),
        "X-Decimal-Sign": get_decimal_symbol(locale),
        "X-Direction": locale.text_direction,
    }


def _read(file: InputFile, *, machine_translated: bool) -> Language:
    text = "\n".join(line.strip() for line in read_text(file, _LARGEST_FILE).split("\n"))
    with concerning("file", file.name):
        messages = _read_messages(text)
        header = {key: value.strip() for key, value in _HEADER_FIELD.findall(text) if value.strip()}
        code = header.get("Language", file.path.stem)
        if not {"X-Language-Name", "X-Decimal-Sign"} <= header.keys():
            header = describe_locale(code) | header
        if header["X-Decimal-Sign"] not in (".", ","):
            raise Refusal("po-decimal-sign")
    looks_rtl = sum(map(has_right_to_left, messages.values())) > len(messages) / 2
    rtl = header["X-Direction"].lower() == "rtl" if "X-Direction" in header else looks_rtl
    tag = (
        code.replace("_", "-")
        if re.fullmatch(r"[A-Za-z]{2,3}([-_]\w{2,8})*", code, re.ASCII)
        else "und"
    )
    return Language(
        tag,
        shorten(header["X-Language-Name"], 40),
        messages,
        rtl,
        header["X-Decimal-Sign"],
        machine_translated,
    )


def _read_messages(text: str) -> dict[str, str]:
    _refuse_malformed(text)
    # Babel would re-encode by the header's charset, and stops at a language that it does not know.
    body = re.sub(
        r'\A((?:#.*\n|\n)*)msgid ""\nmsgstr ".*"\n(?:".*"\n?)*',
        lambda header: "\n" * header[0].count("\n"),
        text,
    )
    try:
        catalogue = read_po(StringIO(body), abort_invalid=True, ignore_obsolete=True)
    except PoFileError as error:
        raise Refusal("po-out-of-place", line=error.lineno + 1) from None
    messages = {}
    for entry in catalogue:
        english, own = entry.id, entry.string
        if (
            english
            and isinstance(english, str)
            and isinstance(own, str)
            and own.strip()
            and not entry.fuzzy
        ):
            wanted = sorted(set(PLACEHOLDER.findall(english)))
            if (
                sorted(set(re.findall(r"\{([^{}]*)\}", own))) != wanted
                or own.count("{") != own.count("}")
                or len(own) > _LONGEST_ENTRY
            ):
                raise Refusal(
                    "po-placeholders",
                    line=entry.lineno,
                    english=english,
                    placeholders=wanted,
                    limit=_LONGEST_ENTRY,
                )
            messages[english] = own.strip()
    return messages


def _refuse_malformed(text: str) -> None:
    """Babel reads some broken files without a word, and loses part of them."""
    awaiting, seen = 0, dict[str, int]()
    for number, line in enumerate(text.split("\n"), 1):
        if not _WELL_FORMED.fullmatch(line):
            raise Refusal("po-malformed", line=number)
        keyword = line.partition('"')[0].strip()
        if keyword == "msgid":
            if awaiting:
                break
            awaiting = number
            if line[6:] != '""' and seen.setdefault(line, number) != number:
                raise Refusal("po-repeated", line=number, first=seen[line])
        elif keyword == "msgstr" and not awaiting:
            raise Refusal("po-lone-msgstr", line=number)
        elif keyword.startswith("msgstr"):
            awaiting = 0
    if awaiting:
        raise Refusal("po-lone-msgid", line=awaiting)
    if "msgid" not in text:
        raise Refusal("po-empty")
