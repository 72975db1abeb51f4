"""The `list` command."""

from nomograms.commands.console import print_json, print_table
from nomograms.contents import EVERYTHING
from nomograms.model.library import CORE, built_in
from nomograms.pages.registry import PAGES


def print_listing(json: bool) -> None:
    files = {key: built_in(key).file for key in EVERYTHING if key not in PAGES}
    if not json:
        rows = [(key, ", ".join(file.variables), file.title) for key, file in files.items()]
        rows += [(key, "(a page)", entry.title.text) for key, entry in PAGES.items()]
        return print_table([("Name", "Variables", "What it answers"), *rows])
    charts = [
        {
            "name": key,
            "title": file.title,
            "core": key in CORE,
            "formulas": file.formulas,
            "variables": {
                name: {"name": one.name, "range": one.range} for name, one in file.variables.items()
            },
            "constants": {name: one.value for name, one in file.constant_entries.items()},
        }
        for key, file in files.items()
    ]
    return print_json(
        {
            "charts": charts,
            "pages": [{"name": key, "title": one.title.text} for key, one in PAGES.items()],
        }
    )
