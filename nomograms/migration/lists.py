"""Upgrading the keys of format 1 editions and designs that say how pipe lists are read."""

from typing import Any

from nomoengine.units.amounts import is_span
from nomograms.diagnostics import note


def upgrade_list_keys(table: dict[str, Any]) -> dict[str, Any]:
    """Return an edition's or a design's keys, with format 1's implicit choices written out."""
    table = dict(table)
    sizes = table.get("sizes")
    if isinstance(sizes, str) and is_span(sizes):
        table["sizes"] = f"bore {sizes}"
        if "format" not in table:
            note("sizes-are-bores", field="sizes", text=sizes)
    # A file that states no format may have been written today, so it is asked like any other.
    if "format" in table:
        table.setdefault("guess", True)
        if table.get("skip_bad_rows"):  # It left out only the impossible ones.
            table.setdefault("trust_list", True)
        if table.get("material"):
            table.setdefault("replace_materials", True)
    return table
