"""The entries of a .po file, as gettext's tools and people's editors leave it."""

import codecs
import re
from io import StringIO
from itertools import takewhile

from babel.messages.catalog import Message
from babel.messages.pofile import PoFileError, read_po

from nomoengine.findings import Finding, Refusal
from nomograms.diagnostics import note, warn
from nomograms.files.input_file import InputFile
from nomograms.files.text_file import EDITORS_ENCODINGS, decode_text
from nomopages.text.language import PLACEHOLDER
from nomopages.text.phrase import FORM_END, IN_A_SENTENCE, read_key, write_key

_LARGEST_FILE, _LONGEST_ENTRY = 2_000_000, 3000
_WELL_FORMED = re.compile(
    r'(?:#.*|(?:(?:msgid|msgstr|msgctxt|msgid_plural|msgstr\[\d\])\s*)?"(?:[^"\\]|\\.)*"|)'
)
CHARSET = re.compile(r"(?<=charset=)[\w.:-]+", re.IGNORECASE)
# A lookahead stands for "*+", which Debian 12's Python 3.11.2 gets wrong on such a group.
OBSOLETE = re.compile(r"^(?=((?:#(?!~).*\n)*))\1((?:#~.*(?:\n|\Z))+)", re.MULTILINE)
"""An entry that msgmerge has put aside: its comments and flags, then its own lines."""
_LATER_PLURAL = re.compile(r'^msgstr\[[6-9]\].*(?:\n".*)*', re.MULTILINE)
_HEADER = re.compile(r'\A(?:#.*\n|\n)*msgid ""\nmsgstr ".*"\n(?:".*"\n?)*')


def read_catalogue_text(file: InputFile, *, may_guess: bool = True) -> str:
    """In the charset that it declares, unless an editor has since saved it as Unicode."""
    content = file.read(_LARGEST_FILE)
    declared = CHARSET.search(content[:20_000].decode("latin-1"))
    if declared and content.decode("utf-8", "ignore").encode() != content:
        try:
            name = codecs.lookup(declared[0]).name
            # Windows saves its own letters, such as œ, under this name.
            content = content.decode("cp1252" if name == "iso8859-1" else name).encode()
        except (LookupError, UnicodeError):
            finding = Finding("po-charset", field="lang", file=file.name, charset=declared[0])
            if not may_guess:
                raise Refusal(finding) from None
            warn(finding)
    return decode_text(content, file, EDITORS_ENCODINGS)


def parse_entries(text: str) -> list[Message]:
    """All but the header and the obsolete ones."""
    text = "\n".join(line.strip() for line in text.split("\n"))
    # Babel stops at msgmerge's "#~|", and at a header's language that it does not know.
    for pattern in (OBSOLETE, _HEADER):
        text = pattern.sub(lambda found: "\n" * found[0].count("\n"), text)
    _refuse_malformed(text)
    # Without the header, Babel takes as many forms as its locale has. None has more than Arabic.
    text = _LATER_PLURAL.sub(lambda found: "\n" * found[0].count("\n"), text)
    try:
        catalogue = read_po(StringIO(text), locale="ar", abort_invalid=True)
    except PoFileError as error:
        raise Refusal("po-out-of-place", line=error.lineno + 1) from None
    return [entry for entry in catalogue if entry.id]


def find_key(entry: Message) -> str:
    """A context that is none of ours is left out."""
    text, plural = (entry.id, "") if isinstance(entry.id, str) else entry.id
    return write_key(text, IN_A_SENTENCE * (entry.context == IN_A_SENTENCE), plural)


def read_messages(text: str) -> dict[str, str]:
    """Each translation that is ready. Of those that share a key, one with no context wins."""
    if "msgid" not in text:
        raise Refusal("po-empty")
    messages: dict[str, str] = {}
    for entry in sorted(parse_entries(text), key=lambda entry: bool(entry.context)):
        key, written = find_key(entry), entry.string or ""
        forms = [written] if isinstance(written, str) else written
        forms = list(takewhile(bool, (form.strip() for form in forms)))
        if not forms or entry.fuzzy:
            continue
        english = read_key(key).text
        if isinstance(written, str):
            _refuse_placeholders(english, forms[0], entry.lineno)
        # A form may spell its count out. Another program's plurals are none of our business.
        for form in forms if "{count}" in key and not isinstance(written, str) else ():
            _refuse_placeholders(english + "{count}", form + "{count}", entry.lineno)
        if messages.setdefault(key, FORM_END.join(forms)) != FORM_END.join(forms):
            note("po-contexts", field="lang", english=english, used=messages[key])
    return messages


def _refuse_placeholders(english: str, own: str, line: int | None) -> None:
    wanted = sorted(set(PLACEHOLDER.findall(english)))
    if (
        sorted(set(re.findall(r"\{([^{}]*)\}", own))) != wanted
        or own.count("{") != own.count("}")
        or len(own) > _LONGEST_ENTRY
    ):
        raise Refusal(
            "po-placeholders", line=line, english=english, placeholders=wanted, limit=_LONGEST_ENTRY
        )


def _refuse_malformed(text: str) -> None:
    """Babel reads some broken files without a word, and loses part of them."""
    awaiting, key, seen = 0, "", dict[str, int]()
    is_in_key = False
    for number, line in enumerate(text.split("\n"), 1):
        if not _WELL_FORMED.fullmatch(line):
            raise Refusal("po-malformed", line=number)
        keyword, _, quoted = line.partition('"')
        keyword = keyword.strip()
        if keyword in ("msgctxt", "msgid"):
            if awaiting:
                break
            awaiting, is_in_key = number * (keyword == "msgid"), True
            key += f"{keyword} {quoted[:-1]}"
        elif not keyword:
            key += quoted[:-1] * is_in_key
        elif keyword == "msgstr" and not awaiting:
            raise Refusal("po-lone-msgstr", line=number)
        elif keyword.startswith("msgstr"):
            if awaiting and key != "msgid " and seen.setdefault(key, awaiting) != awaiting:
                raise Refusal("po-repeated", line=awaiting, first=seen[key])
            awaiting, key, is_in_key = 0, "", False
    if awaiting:
        raise Refusal("po-lone-msgid", line=awaiting)
