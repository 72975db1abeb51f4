"""The names of a chart's lines. They hold spaces, and so cannot clash with a variable's name."""

from collections.abc import Collection, Iterable

INDEX = "index "
"""The start of the name of each line that shows no variable."""
POINTS, TOTAL = f"{INDEX}points", f"{INDEX}total"


def name_entry(variable: str, number: int) -> str:
    """Return the name of one of the scales of a variable that is entered more than once."""
    return f"{variable} ({number})"


def name_twin(variable: str) -> str:
    """Return the name of the dummy copy of `variable` that is a one-scale chart's answer."""
    return f"{variable}__"


def find_variable(line: str) -> str:
    return line.partition(" (")[0]


def list_entries(lines: Iterable[str], variables: Collection[str]) -> list[str]:
    """Return the names of the lines that show any of the variables."""
    return [line for line in lines if find_variable(line) in variables]
