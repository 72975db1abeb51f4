"""Writing files without ever leaving one half written."""

import os
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from secrets import token_hex

from nomoengine.findings import Refusal

_inputs: ContextVar[list[Path]] = ContextVar("inputs")


@contextmanager
def protecting_inputs(known: Iterable[Path] = ()) -> Iterator[list[Path]]:
    """Within it, no file that was read is written over. It gives the list of them."""
    token = _inputs.set(list(known))
    try:
        yield _inputs.get()
    finally:
        _inputs.reset(token)


def protect(path: Path) -> None:
    _inputs.get([]).append(path.absolute())


def list_inputs() -> tuple[Path, ...]:
    return tuple(_inputs.get([]))


def find_target(path: Path) -> Path:
    """Where a path leads. Unlike Path.resolve, it does not stop at a loop of links."""
    return Path(os.path.realpath(path))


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
            if "\0" in str(path):
                raise OSError(0, "its name holds a null character")
            target = find_target(path)
            with suppress(FileNotFoundError):
                _refuse_to_replace(target, path)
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


def _refuse_to_replace(target: Path, path: Path) -> None:
    if not stat.S_ISREG(target.stat().st_mode):
        raise Refusal("output-not-a-file", file=path)
    if any(known.exists() and known.samefile(target) for known in list_inputs()):
        raise Refusal("output-is-input", file=path)
    if not os.access(target, os.W_OK):
        raise PermissionError(0, "it is read-only")
