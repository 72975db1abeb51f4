"""The exception and the warning class that the Python API raises and issues."""


class InputError(ValueError):
    """Input that cannot be used. The message says what is wrong, and how to correct it."""


class ChartWarning(UserWarning):
    """A chart or an answer is usable, but has a limit that the user should know."""
