"""Warnings: findings that the user should know of, but that do not stop the work."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from nomoengine.findings import Finding

_collected: ContextVar[list[Finding]] = ContextVar("warnings")


def warn(code: str | Finding, /, field: str = "", **values: object) -> None:
    """Takes a finding, or the arguments of one. Each way in collects them, so none is lost."""
    _collected.get().append(code if isinstance(code, Finding) else Finding(code, field, **values))


@contextmanager
def collect_warnings() -> Iterator[list[Finding]]:
    """The warnings of a piece of work, on this thread alone."""
    findings: list[Finding] = []
    token = _collected.set(findings)
    try:
        yield findings
    finally:
        _collected.reset(token)


def list_warnings() -> list[Finding]:
    """Those of the work in hand, so far."""
    return list(_collected.get())


def note(code: str, /, field: str = "", **values: object) -> None:
    """Say what was assumed about an input, where there is little doubt of it."""
    warn(Finding(code, field, **values).as_note())
