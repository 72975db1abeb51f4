"""Reading a user's file, whatever program saved it."""

import codecs

from nomoengine.findings import Refusal
from nomograms.files.input_file import InputFile

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 400
_DOS_END_OF_FILE = "\x1a"


def read_text(file: InputFile, limit_bytes: int) -> str:
    """The file's text, with Unix line ends."""
    return decode_text(file.read(limit_bytes), file.name)


def decode_text(content: bytes, name: str) -> str:
    refusal = Refusal("file-not-text", file=name)
    for encoding in _guess_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            raise refusal
        text = text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
        return text.replace("\r\n", "\n").replace("\r", "\n")
    raise refusal


def _guess_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # Without a mark, UTF-16 shows itself by a zero in every other byte.
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8", "cp1252", "mac-roman")
