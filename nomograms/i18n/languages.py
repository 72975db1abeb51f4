"""Loading translations: the built-in ones, and a user's own .po file."""

import re
from functools import cache
from io import StringIO
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages.pofile import PoFileError, read_po
from babel.numbers import get_decimal_symbol

from nomoengine.errors import InputError, concerning, shorten, unknown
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


def load_languages(spec: str) -> tuple[Language, ...]:
    names = (
        [spec]
        if spec.lower().count(".po") == 1 and len(spec) < 250 and Path(spec).is_file()
        else spec.split("+")
    )
    names = list(dict.fromkeys(name.strip() for name in names))
    if len(names) > 2:
        raise InputError("A page has room for two languages. Give --lang one or two, as in en+es.")
    return tuple(map(load_language, names))


def load_language(name: str) -> Language:
    if name.lower().endswith(".po"):
        return _read(Path(name), machine_translated=False)
    if name.lower() not in BUILT_IN_LANGUAGES:
        raise InputError(
            f"{unknown('language', name, BUILT_IN_LANGUAGES)} For another, see: nomograms translate --help"
        )
    return _load_built_in(name.lower())


@cache
def _load_built_in(code: str) -> Language:
    return ENGLISH if code == "en" else _read(LOCALES / f"{code}.po", machine_translated=True)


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


def _read(path: Path, *, machine_translated: bool) -> Language:
    text = "\n".join(line.strip() for line in read_text(path, _LARGEST_FILE).split("\n"))
    with concerning(f"'{path}'"):
        messages = _read_messages(text)
        header = {key: value.strip() for key, value in _HEADER_FIELD.findall(text) if value.strip()}
        code = header.get("Language", path.stem)
        if not {"X-Language-Name", "X-Decimal-Sign"} <= header.keys():
            header = describe_locale(code) | header
        if header["X-Decimal-Sign"] not in (".", ","):
            raise InputError("X-Decimal-Sign in its header must be a point or a comma.")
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
        raise InputError(
            f"line {error.lineno + 1} is out of place. Each entry is a msgid, then a msgstr."
        ) from None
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
                keep = ", ".join(f"{{{name}}}" for name in wanted) or "no {placeholder}"
                raise InputError(
                    f"line {entry.lineno}: the translation of "
                    f"'{shorten(english)}' must hold exactly {keep}, "
                    f"and at most {_LONGEST_ENTRY} characters."
                )
            messages[english] = own.strip()
    return messages


def _refuse_malformed(text: str) -> None:
    """Babel reads some broken files without a word, and loses part of them."""
    awaiting, seen = 0, dict[str, int]()
    for number, line in enumerate(text.split("\n"), 1):
        if not _WELL_FORMED.fullmatch(line):
            raise InputError(
                f'line {number} is not in the form msgstr "text". '
                'Check its quotation marks; inside text, write \\".'
            )
        keyword = line.partition('"')[0].strip()
        if keyword == "msgid":
            if awaiting:
                break
            awaiting = number
            if line[6:] != '""' and seen.setdefault(line, number) != number:
                raise InputError(f"line {number} repeats the entry of line {seen[line]}. Keep one.")
        elif keyword == "msgstr" and not awaiting:
            raise InputError(
                f"line {number} has a msgstr with no msgid before it. Add or remove one."
            )
        elif keyword.startswith("msgstr"):
            awaiting = 0
    if awaiting:
        raise InputError(f"line {awaiting} has a msgid with no msgstr after it. Add one.")
    if "msgid" not in text:
        raise InputError("it has no entries. Make a file to fill in with: nomograms translate CODE")
