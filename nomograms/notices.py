"""Warnings: things that the user should know, but that do not stop the work."""

import warnings


class ChartWarning(UserWarning):
    """A chart or an answer is usable, but has a limit that the user should know."""


def warn(message: str) -> None:
    warnings.warn(message, ChartWarning, stacklevel=3)
