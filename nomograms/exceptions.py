"""The exception and the warning of the Python API. Inside the program, both are findings."""


class InputError(ValueError):
    """Input that cannot be used. The message says what is wrong, and how to correct it."""


class ChartWarning(UserWarning):
    """A chart or an answer is usable, but has a limit that the user should know."""
