"""Turning a user's file into text, whatever program saved it."""

from nomoengine.findings import Refusal
from nomograms.files.input_file import InputFile

_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
EDITORS_ENCODINGS = (*_UNICODE, "cp1252")
"""What text editors save. A TOML file has too few accents to tell more code pages apart."""
_SPREADSHEETS_ENCODINGS = (*EDITORS_ENCODINGS, "cp1256", "cp1251", "mac-roman")
"""With those of Excel in Arabic, in Cyrillic and on a Mac."""
_WEIGHTS = {"Windows-1252": 1.1, "Windows-1251": 0.25, "Windows-1256": 0.25}
"""A short file with a ½ or a ³ scores alike in several code pages, and the commonest wins.
Words in another script score ten times more in their own."""
_DOS_END_OF_FILE = b"\x1a"


def decode_text(
    content: bytes, file: InputFile, encodings: tuple[str, ...] = _SPREADSHEETS_ENCODINGS
) -> str:
    """The text of the bytes that were read from `file`, with Unix line ends."""
    content = content.removesuffix(_DOS_END_OF_FILE)
    encoding = file.encoding or _detect_encoding(content, encodings)
    if encoding is None:
        raise Refusal("file-not-text", file=file.name)
    text = content.decode(encoding, "replace").lstrip("\ufeff")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _detect_encoding(content: bytes, encodings: tuple[str, ...]) -> str | None:
    import chardet  # It takes a tenth of a second, which a run with no user's file is spared.

    found = chardet.detect_all(
        content, ignore_threshold=True, include_encodings=encodings, max_bytes=len(content) + 1
    )
    best = max(found, key=lambda one: one["confidence"] * _WEIGHTS.get(one["encoding"] or "", 1))
    return best["encoding"]
