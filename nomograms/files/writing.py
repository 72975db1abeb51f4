"""Writing files without ever leaving one half written."""

import os
import stat
from collections.abc import Mapping, Sequence
from pathlib import Path
from secrets import token_hex

from nomoengine.errors import InputError


def choose_format(path: Path, formats: Sequence[str]) -> str:
    ending = path.suffix.lower().lstrip(".")
    if ending not in formats:
        raise InputError(f"Cannot write '{path}': its name must end in .{', .'.join(formats)}.")
    return ending


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Every file is written beside its place first, and moved there once all are whole."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            target = path.resolve()
            if target.exists() and not target.is_file():
                raise InputError(f"Cannot write '{path}': it is a folder or a device. Name a file.")
            if target.exists() and not os.access(target, os.W_OK):
                raise PermissionError(0, "it is read-only")
            draft = drafts.setdefault(target, target.with_name(f".nomograms-{token_hex(4)}.part"))
            draft.write_bytes(content)
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        reason = (
            "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        )
        raise InputError(
            f"Cannot write '{path}': {reason}. Choose another place with -o."
        ) from None
    finally:
        for draft in drafts.values():
            if os.path.lexists(draft):
                draft.unlink()
