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
    """Tell whether reading a file with another answer gives the same `result`.

    If it does, the answer that the user gave was not used.
    """
    with collect_warnings():
        try:
            return read_otherwise() == result
        except Refusal:
            return False


def answer_questions(read: Callable[[Answers], _Read], *, may_guess: bool) -> _Read:
    """Return what `read` gives. If `may_guess`, answer each question with its first reading.

    Each guess is a warning. `read` is then called again with the answers so far, by option.
    """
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
