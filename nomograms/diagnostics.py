"""Warnings: things that the user should know, but that do not stop the work."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collector: ContextVar[list[str] | None] = ContextVar("collector", default=None)


class ChartWarning(UserWarning):
    """A chart or an answer is usable, but has a limit that the user should know."""


def warn(message: str) -> None:
    messages = _collector.get()
    if messages is None:
        warnings.warn(message, ChartWarning, stacklevel=3)
    elif message not in messages:
        messages.append(message)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Keep the warnings of a piece of work in a list, each once, in place of raising them."""
    messages: list[str] = []
    token = _collector.set(messages)
    try:
        yield messages
    finally:
        _collector.reset(token)
