"""What the Python API raises and issues. Inside the program these are findings."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the cure."""


class ChartWarning(UserWarning):
    """A chart or an answer is usable, but has a limit that the user should know."""
