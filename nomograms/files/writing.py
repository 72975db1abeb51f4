"""Writing files without ever leaving one half written."""

import os
import stat
from collections.abc import Mapping, Sequence
from pathlib import Path
from secrets import token_hex

from nomoengine.findings import Refusal


def choose_format(path: Path, formats: Sequence[str]) -> str:
    ending = path.suffix.lower().lstrip(".")
    if ending not in formats:
        raise Refusal("wrong-ending", file=path, formats=formats)
    return ending


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Every file is written beside its place first, and moved there once all are whole."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            target = path.resolve()
            if target.exists() and not target.is_file():
                raise Refusal("output-not-a-file", file=path)
            if target.exists() and not os.access(target, os.W_OK):
                raise PermissionError(0, "it is read-only")
            draft = drafts.setdefault(target, target.with_name(f".nomograms-{token_hex(4)}.part"))
            draft.write_bytes(content)
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise Refusal(
            "output-unwritable",
            file=path,
            reason=error.strerror,
            lacks_folder=isinstance(error, FileNotFoundError),
        ) from None
    finally:
        for draft in drafts.values():
            if os.path.lexists(draft):
                draft.unlink()
