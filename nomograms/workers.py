"""Sharing tasks among processes, with the same results and warnings as doing them in turn."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from tempfile import TemporaryFile
from typing import IO, Any, TypeAlias, TypeVar

from nomoengine.findings import Finding, Refusal
from nomograms.diagnostics import collect_warnings, warn

Task = TypeVar("Task")
Result = TypeVar("Result")
Progress: TypeAlias = Callable[[Sequence[Any]], Iterable[Any]]
"""Wraps the tasks, and may show how many of them have been taken."""
_Outcome: TypeAlias = tuple[Result, list[Finding]]


def map_in_workers(
    work: Callable[[Task], Result], tasks: Sequence[Task], workers: int, progress: Progress = iter
) -> list[Result]:
    """`work` must change nothing that outlasts it: another process may be the one to run it."""
    done = _share_tasks(work, tasks, workers, progress) if _can_fork(workers) else {}
    results = []
    for number, task in enumerate(tasks if done else progress(tasks)):
        # A task that failed is run again here, so that the first error in order is the one raised.
        result, findings = done.get(number) or _attempt(work, task)
        results.append(result)
        for finding in findings:
            warn(finding)
    return results


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1


def _can_fork(workers: int) -> bool:
    """A process started afresh would lose its gain to imports. A fork among threads can hang."""
    if workers == 1 or sys.platform != "linux" or threading.active_count() > 1:
        return False
    from multiprocessing import current_process

    return not current_process().daemon


def _attempt(work: Callable[[Task], Result], task: Task) -> _Outcome[Result]:
    with collect_warnings() as findings:
        return work(task), findings


def _share_tasks(
    work: Callable[[Task], Result], tasks: Sequence[Task], workers: int, progress: Progress
) -> dict[int, _Outcome[Result]]:
    """The outcomes of the tasks that succeed, by number. This process is one of the workers."""
    from multiprocessing import get_context

    context = get_context("fork")
    with ExitStack() as stack:
        try:
            taken = context.Value("i", 0)
            files = [stack.enter_context(TemporaryFile()) for _ in range(workers - 1)]
            take = partial(_take_tasks, work, tasks, taken)
            children = [
                context.Process(target=_serve, args=(take, file, os.getpid())) for file in files
            ]
            for child in children:
                child.start()
                stack.callback(child.join)
                stack.callback(child.kill)
        except OSError:  # The system has no process or semaphore to spare. One worker suffices.
            return {}
        done, shown = {}, enumerate(progress(tasks))
        for number, outcome in take():
            done[number] = outcome
            any(place >= number for place, _ in shown)
        for child, file in zip(children, files, strict=True):
            child.join()
            if child.exitcode == 0:
                done |= _read_outcomes(file)
        list(shown)
    return done


def _take_tasks(
    work: Callable[[Task], Result], tasks: Sequence[Task], taken: Any
) -> Iterator[tuple[int, _Outcome[Result]]]:
    """Each next task that no worker has taken, until one is refused."""
    while True:
        with taken.get_lock():
            number, taken.value = taken.value, taken.value + 1
        if number >= len(tasks):
            return
        try:
            yield number, _attempt(work, tasks[number])
        except Refusal:
            taken.value = len(tasks)


def _serve(take: Callable[[], Iterator[object]], file: IO[bytes], parent: int) -> None:
    # A pipe would fill, and stall this worker while its parent is busy.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    try:
        for outcome in take():
            if os.getppid() != parent:  # It was killed, and nobody waits for these.
                return
            pickle.dump(outcome, file, pickle.HIGHEST_PROTOCOL)
        file.flush()
    except OSError:  # The disk is full. The parent does these tasks again, and needs no file.
        sys.exit(1)


def _read_outcomes(file: IO[bytes]) -> dict[int, Any]:
    end, outcomes = file.seek(0, os.SEEK_END), []
    file.seek(0)
    while file.tell() < end:
        outcomes.append(pickle.load(file))
    return dict(outcomes)
