"""What a page asks for."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

Job = Literal[
    "booklet", "chart", "scheme", "course", "exercises", "pipes", "prices", "load", "rules"
]
DESIGN_FILE = "scheme.toml"
"""What an order's `design` is called, once it has been written as a file."""
_Name = Annotated[str, Meta(max_length=255)]


class Order(Struct, frozen=True, forbid_unknown_fields=True):
    source: Annotated[str, Meta(max_length=5000)] = ""
    """As on the command line: a formula, or the name of a chart or a file."""
    options: dict[str, Any] = {}
    """Under their names in the Python API. A rule is written "rules.tap_flow"."""
    design: dict[str, Any] = {}
    """The keys of a design file. One in a table is written "rules.tap_flow"."""
    files: Annotated[dict[_Name, bytes], Meta(max_length=40)] = {}
    """All the files that the order may name."""
    format: _Name = ""
    """What to download. Without it, the answer is a preview."""
