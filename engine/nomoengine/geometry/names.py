"""The names of a chart's lines. They hold spaces, and so cannot clash with a variable's name."""

from collections.abc import Collection, Iterable

INDEX = "index "
"""The prefix of the names of index lines, which hold intermediate results and not variables."""
POINTS, TOTAL = f"{INDEX}points", f"{INDEX}total"
ARROW = f"{INDEX}arrow"
"""The name of the arrow that takes the place of a fourth scale on a wheel."""


def name_entry(variable: str, number: int) -> str:
    """Name one of several scales of the same variable: "x (2)" for the second scale of x."""
    return f"{variable} ({number})"


def name_twin(variable: str) -> str:
    """Name the hidden copy of `variable` that serves as the answer in a chart of only one scale."""
    return f"{variable}__"


def find_variable(line: str) -> str:
    return line.partition(" (")[0]


def list_entries(lines: Iterable[str], variables: Collection[str]) -> list[str]:
    """Return those scale names in `lines` that belong to any of `variables`."""
    return [line for line in lines if find_variable(line) in variables]
