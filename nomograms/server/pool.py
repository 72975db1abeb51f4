"""Worker processes. Each does one job and ends, so nothing that it was sent is kept."""

import multiprocessing
import signal
import sys
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from threading import Lock
from time import monotonic

import anyio
import psutil
from anyio.to_thread import run_sync

from nomoengine.findings import Refusal
from nomograms.server.worker import DONE, serve_one_job

_WATCH_SECONDS = 0.05
_Worker = tuple[BaseProcess, Connection]


@dataclass(frozen=True)
class Allowance:
    seconds: float
    memory_bytes: int


@dataclass(frozen=True)
class Limits:
    """The allowances are several times what the largest input takes on a slow machine."""

    chart: Allowance = Allowance(60, 1_000_000_000)
    document: Allowance = Allowance(240, 2_000_000_000)
    workers: int = 3
    waiting: int = 12
    request_bytes: int = 16_000_000
    """Two spreadsheets of the largest size, in base 64."""
    upload_seconds: float = 60


class Pool:
    def __init__(self, limits: Limits) -> None:
        self.limits, self._admitted = limits, 0
        self._places = anyio.Semaphore(limits.workers)
        # A fork of a process that has drawn a chart starts in milliseconds. Windows has no fork.
        can_fork = "forkserver" in multiprocessing.get_all_start_methods()
        self._context = (
            multiprocessing.get_context("forkserver")
            if can_fork
            else multiprocessing.get_context("spawn")
        )
        self._context.set_forkserver_preload(["nomograms.server.warming"])
        self._starter, self._lock = ThreadPoolExecutor(1, initializer=_block_ctrl_c), Lock()
        self._spare = self._starter.submit(self._start_worker)

    def close(self) -> None:
        self._starter.shutdown()
        with suppress(EOFError, OSError):  # The signal that stops us stopped it first.
            _stop_worker(self._spare.result())

    @contextmanager
    def admitting(self) -> Iterator[None]:
        """A place at work or in the queue."""
        if self._admitted >= self.limits.workers + self.limits.waiting:
            raise Refusal("server-busy")
        self._admitted += 1
        try:
            yield
        finally:
            self._admitted -= 1

    async def run(
        self, order: object, allowance: Allowance, tell: Callable[[bytes], Awaitable[None]]
    ) -> None:
        """`tell` gets each of the worker's messages. To cancel this is to stop the worker."""
        if not self._places.value:
            await tell(b'{"waiting":true}')
        async with self._places:
            worker = await run_sync(self._take_worker)
            try:
                await run_sync(worker[1].send, order)
                deadline = monotonic() + allowance.seconds
                while (message := await run_sync(_watch_worker, worker, allowance)) != DONE:
                    if monotonic() > deadline:
                        raise Refusal("job-too-long", seconds=allowance.seconds)
                    if message:
                        with anyio.move_on_after(deadline - monotonic()):
                            await tell(message)
            except (EOFError, OSError):
                raise Refusal("job-failed") from None
            finally:
                _stop_worker(worker)

    def _start_worker(self) -> _Worker:
        ours, theirs = self._context.Pipe()
        process = self._context.Process(target=serve_one_job, args=(theirs,), daemon=True)
        process.start()
        theirs.close()
        return process, ours

    def _take_worker(self) -> _Worker:
        with self._lock:
            taken, self._spare = self._spare, self._starter.submit(self._start_worker)
        return taken.result()


def _block_ctrl_c() -> None:
    """Processes that this thread starts inherit that, and so are deaf to it while they load."""
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # Starting it unblocks the signal.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def _watch_worker(worker: _Worker, allowance: Allowance) -> bytes:
    """Its next message, if that comes soon."""
    process, connection = worker
    with suppress(psutil.NoSuchProcess):
        if psutil.Process(process.pid).memory_info().rss > allowance.memory_bytes:
            raise Refusal("job-too-large")
    return connection.recv_bytes() if connection.poll(_WATCH_SECONDS) else b""


def _stop_worker(worker: _Worker) -> None:
    process, connection = worker
    process.kill()
    connection.close()
