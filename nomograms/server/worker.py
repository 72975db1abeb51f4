"""What runs in one of the server's worker processes."""

import gc
import os
import signal
from multiprocessing.connection import Connection

import msgspec

from nomograms.server.order import Job, Order


def load_program() -> None:
    """Import the job code in a new worker. The server's own process never imports it."""
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # A Python handler would wait for a long C call.
    gc.disable()  # A job makes next to no cycles, and its process ends with it.
    import nomograms.server.jobs.running  # noqa: F401


def serve_job(pipe: Connection, job: Job, order: Order, language: str) -> None:
    """Run one job, sending this process's id and then each update, as JSON, through `pipe`."""
    from nomograms.server.jobs.running import run_job

    with pipe:
        pipe.send(os.getpid())
        run_job(job, order, language, lambda news: pipe.send(msgspec.json.encode(news)))
