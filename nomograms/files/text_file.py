"""Reading a user's file, whatever program saved it."""

import codecs
from pathlib import Path

from nomoengine.errors import InputError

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


def read_text(path: str | Path, limit_bytes: int) -> str:
    """The file's text, with Unix line ends."""
    return decode_text(read_bytes(path, limit_bytes), str(path))


def read_bytes(path: str | Path, limit_bytes: int) -> bytes:
    try:
        if Path(path).is_dir():
            raise InputError(f"'{path}' is a folder. Name a file in it.")
        with Path(path).open("rb") as file:
            content = file.read(limit_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file '{path}'. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"Cannot read '{path}': {error.strerror}.") from None
    if len(content) > limit_bytes:
        raise InputError(
            f"'{path}' is larger than the limit of {size_in_words(limit_bytes)}. "
            "Save only the part that you need."
        )
    return content


def size_in_words(size_bytes: int) -> str:
    return f"{size_bytes / 1e6:.3g} MB" if size_bytes >= 1e6 else f"{size_bytes / 1e3:.3g} kB"


def decode_text(content: bytes, name: str) -> str:
    refusal = InputError(f"'{name}' is not a text file. Save it as UTF-8 text.")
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
