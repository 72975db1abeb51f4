"""Ctrl+C and SIGTERM leave no traceback, no worker and no file behind."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="workers are forked on Linux only"),
]


def stop_once_it_has_workers(arguments, number, count, temporary):
    """The status and errors of a run that is signalled, and the processes that outlive it."""
    with subprocess.Popen(
        [sys.executable, "-m", "nomograms", *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": temporary},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as program:
        deadline = time.monotonic() + 120
        while len(workers := psutil.Process(program.pid).children(recursive=True)) < count:
            if time.monotonic() > deadline:
                program.kill()
            assert program.poll() is None
            time.sleep(0.01)
        # A terminal sends Ctrl+C to every process of the job.
        (os.killpg if number == signal.SIGINT else os.kill)(program.pid, number)
        errors = program.communicate(timeout=120)[1]
    alive = psutil.wait_procs(workers, timeout=1)[1]
    return program.returncode, errors, [one for one in alive if one.status() != "zombie"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        (("booklet", "--workers", "2", "-o", "a.pdf"), 1),
        (("serve", "--no-browser", "--port", "0"), 2),
        (("serve", "--no-browser", "--port", "0"), 3),
    ],
    ids=["booklet", "a server that is starting", "a server"],
)
def test_a_signal_stops_everything_quietly(arguments, count, number):
    with TemporaryDirectory() as temporary:  # A short path, as a socket needs.
        status, errors, left = stop_once_it_has_workers(arguments, number, count, temporary)
        assert [path for path in Path(temporary).rglob("*") if path.is_file()] == []
    is_usual_end = arguments[0] == "serve" and number == signal.SIGINT
    assert (status, left) == (0 if is_usual_end else 128 + number, [])
    assert [line for line in errors.splitlines() if not line.startswith(("Note", "Warning"))] == []
    assert [path for path in Path().rglob("*") if path.is_file()] == []


def test_a_server_starts_its_workers_though_its_temporary_folder_has_a_long_path():
    (temporary := Path("t" * 100).resolve()).mkdir()
    serve = ("serve", "--no-browser", "--port", "0")
    status, errors, left = stop_once_it_has_workers(serve, signal.SIGTERM, 3, str(temporary))
    assert (status, left) == (128 + signal.SIGTERM, []) and "Traceback" not in errors
