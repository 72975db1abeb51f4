"""What a chart's lines are called. No variable's name can hold a space, so none can clash."""

from collections.abc import Collection, Iterable

INDEX = "index "
"""Begins the name of each line that shows no variable."""
POINTS, TOTAL = f"{INDEX}points", f"{INDEX}total"


def name_entry(variable: str, number: int) -> str:
    """One of the scales of a variable that is entered more than once."""
    return f"{variable} ({number})"


def name_twin(variable: str) -> str:
    """The answer of a lone scale, which equals its known."""
    return f"{variable}__"


def find_variable(line: str) -> str:
    return line.partition(" (")[0]


def list_entries(lines: Iterable[str], variables: Collection[str]) -> list[str]:
    """The lines that show these variables."""
    return [line for line in lines if find_variable(line) in variables]
