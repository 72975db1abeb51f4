"""The `nomograms` program: quick to start, and never a traceback for bad input."""

import gc
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nomopages


def main() -> None:
    # The arrays are small, and starting BLAS threads takes longer than the sums.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes many short-lived tuples and next to no cycles.
    gc.set_threshold(200_000, 50, 100)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    # Formulas use only matplotlib's own fonts. A ready list of them spares it a second's survey,
    # and a private folder keeps that short list out of the user's font cache.
    with TemporaryDirectory(prefix="nomograms-") as folder:
        os.environ.update(MPLCONFIGDIR=folder, MPL_IGNORE_SYSTEM_FONTS="1", MPLBACKEND="agg")
        for listing in Path(nomopages.__file__).with_name("fonts").glob("fontlist-*.json"):
            Path(folder, listing.name).write_bytes(listing.read_bytes())
        from nomograms.cli.app import app

        try:
            app(prog_name="nomograms")
        finally:
            gc.freeze()


if __name__ == "__main__":
    main()
