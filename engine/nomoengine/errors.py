"""The error that bad input raises, and help with wording it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the cure."""


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """An error for a name that is not among `known`, with the nearest one suggested."""
    choices = list(known)
    by_lower = {choice.lower(): choice for choice in reversed(choices)}
    nearest = get_close_matches(name[:80].lower(), by_lower, n=1, cutoff=0.55)
    message = f"Unknown {kind} '{shorten(name)}'."
    if nearest:
        message += f" Did you mean '{by_lower[nearest[0]]}'?"
    if 0 < len(choices) <= 40:
        message += f" Choose from: {', '.join(choices)}."
    return InputError(message)


def shorten(text: str, limit: int = 60) -> str:
    """`text`, cut to a length that can be quoted in a message."""
    return text if len(text) <= limit else text[: limit - 1] + "…"


@contextmanager
def concerning(subject: str) -> Iterator[None]:
    """Say what any bad input found inside concerns: a file, a key, an option."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None
