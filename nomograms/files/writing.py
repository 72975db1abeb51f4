"""Writing output files safely: all or none, never over an input, and choosing unused names."""

import errno
import os
import shutil
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from itertools import chain, count
from pathlib import Path
from secrets import token_hex

from nomoengine.findings import Finding, Refusal

_inputs: ContextVar[list[Path]] = ContextVar("inputs")


@contextmanager
def protecting_inputs(known: Iterable[Path] = ()) -> Iterator[list[Path]]:
    """In this context, record each file read in the yielded list, and refuse to overwrite it."""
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
    """Resolve a path's symbolic links. Unlike `Path.resolve`, it does not fail if they loop."""
    return Path(os.path.realpath(path))


def choose_format(path: Path, formats: Sequence[str]) -> str:
    ending = path.suffix.lower().lstrip(".")
    if ending not in formats:
        raise Refusal("wrong-ending", file=path, formats=formats)
    return ending


def find_free_path(usual: Path, content: bytes) -> Path:
    """Choose a path to write without losing an earlier result: `usual`, or else a numbered name
    like "chart-2.pdf". A file that already holds `content` counts as free."""
    numbered = (usual.with_stem(f"{usual.stem}-{number}") for number in count(2))
    return next(path for path in chain([usual], numbered) if _is_free(path, content))


def check_outputs(paths: Iterable[Path]) -> None:
    """Refuse any output path that cannot be written, so that no work is wasted on it."""
    for path in paths:
        with _refusing_for(path):
            if "\0" in str(path):
                raise OSError(errno.EINVAL, "null character")
            target = find_target(path)
            if not stat.S_ISDIR(target.parent.stat().st_mode):
                raise OSError(errno.ENOENT, "no such folder")
            with suppress(FileNotFoundError):
                _refuse_to_replace(target, path)


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Write all the files or none: draft each beside its target, and then move them into place."""
    check_outputs(contents)
    names = {find_target(path): path for path in contents}
    with ExitStack() as spares:
        drafts = {target: spares.enter_context(_spare_path(target)) for target in names}
        for target, path in names.items():
            with _refusing_for(path):
                drafts[target].write_bytes(contents[path])
                if target.exists():
                    drafts[target].chmod(stat.S_IMODE(target.stat().st_mode))
        # If a move fails, or the run is stopped, the earlier moves are undone.
        with ExitStack() as undoing:
            for target, path in names.items():
                old = spares.enter_context(_spare_path(target))
                with _refusing_for(path, may_be_open=True):
                    is_kept = target.exists() and len(names) > 1
                    if is_kept:
                        shutil.copy2(target, old)
                    drafts[target].replace(target)
                if len(names) > 1:
                    undoing.callback(partial(old.replace, target) if is_kept else target.unlink)
            undoing.pop_all()


def _is_free(path: Path, content: bytes) -> bool:
    """Whether nothing exists at `path`, or the file there already holds exactly `content`."""
    with suppress(OSError):
        return path.stat().st_size == len(content) and path.read_bytes() == content
    return not os.path.lexists(path)


@contextmanager
def _spare_path(target: Path) -> Iterator[Path]:
    """Yield an unused path beside `target`, and afterwards delete whatever is left there."""
    spare = target.with_name(f".nomograms-{token_hex(4)}.part")
    try:
        yield spare
    finally:
        if os.path.lexists(spare):
            spare.unlink()


@contextmanager
def _refusing_for(path: Path, *, may_be_open: bool = False) -> Iterator[None]:
    """Turn an `OSError` in this context into a refusal that names `path`. With `may_be_open`,
    denied access is reported as a file open in another program, as on Windows."""
    try:
        yield
    except OSError as error:
        if may_be_open and (isinstance(error, PermissionError) or error.errno == errno.EBUSY):
            raise Refusal("output-locked", file=path) from None
        reason = Finding("system-error", number=error.errno)
        raise Refusal("output-unwritable", file=path, reason=reason) from None


def _refuse_to_replace(target: Path, path: Path) -> None:
    if not stat.S_ISREG(target.stat().st_mode):
        raise Refusal("output-not-a-file", file=path)
    if any(known.exists() and known.samefile(target) for known in list_inputs()):
        raise Refusal("output-is-input", file=path)
    if not os.access(target, os.W_OK):
        raise OSError(errno.EROFS, "read-only")
    with _refusing_for(path, may_be_open=True):
        target.open("r+b").close()
