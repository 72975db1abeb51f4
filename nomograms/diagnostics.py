"""Warnings: findings that the user should know of, but that do not stop the work."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from typing import Any, TypeAlias, TypeVar

from nomoengine.findings import Finding, Refusal

Answers: TypeAlias = Mapping[str, Any]
_Read = TypeVar("_Read")
_collected: ContextVar[list[Finding]] = ContextVar("warnings")


def warn(code: str | Finding, /, field: str = "", **values: object) -> None:
    """Record a warning, given a finding or the arguments of one, within `collect_warnings`."""
    _collected.get().append(code if isinstance(code, Finding) else Finding(code, field, **values))


@contextmanager
def collect_warnings() -> Iterator[list[Finding]]:
    """Yield a list that receives the warnings and notes of this block, on this thread alone."""
    findings: list[Finding] = []
    token = _collected.set(findings)
    try:
        yield findings
    finally:
        _collected.reset(token)


def list_warnings() -> list[Finding]:
    """Return the warnings and notes that the innermost `collect_warnings` has so far."""
    return list(_collected.get())


def note(code: str, /, field: str = "", **values: object) -> None:
    """Record a note: what was assumed about an input, where there is little doubt of it."""
    warn(Finding(code, field, **values).as_note())


def is_read_alike(result: _Read, read_otherwise: Callable[[], _Read]) -> bool:
    """Whether `read_otherwise`, which rereads a file with one option changed, also gives `result`.

    If it does, the user's value for that option had no effect.
    """
    with collect_warnings():
        try:
            return read_otherwise() == result
        except Refusal:
            return False


def answer_questions(read: Callable[[Answers], _Read], *, may_guess: bool) -> _Read:
    """Call `read` and return its result. With `may_guess`, if it refuses input as ambiguous,
    take the first suggested answer, warn, and call `read` again with all the answers so far."""
    answers: dict[str, str | bool] = {}
    while True:
        try:
            return read(answers)
        except Refusal as refusal:
            question = copy(refusal.finding)
            if not may_guess or len(question.readings) < 2:
                raise
            _, setting, value = question.readings[0]
            key = setting.partition(".")[2]
            if answers.get(key) == value:
                raise
            answers[key] = value
            guess = Finding("reading-guessed", question.field, question=question)
            guess.readings, question.readings = question.readings, ()
            warn(guess)
