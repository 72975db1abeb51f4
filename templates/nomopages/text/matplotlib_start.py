"""Importing matplotlib, which reads the user's settings first and stops if they are faulty."""

import os
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

_LOCK = Lock()


def import_matplotlib() -> None:
    """With the user's settings if it can, since their own plots share it. We need none of them."""
    with _LOCK:
        try:
            import matplotlib  # noqa: F401
        except ValueError:  # An MPLBACKEND that is not installed, or a matplotlibrc not in UTF-8.
            _import_without_settings()


def _import_without_settings() -> None:
    for name in [name for name in sys.modules if name.startswith("matplotlib.")]:
        del sys.modules[name]
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        with TemporaryDirectory() as folder, chdir(folder):
            Path("matplotlibrc").touch()
            import matplotlib  # noqa: F401
    finally:
        os.environ.update({} if backend is None else {"MPLBACKEND": backend})
