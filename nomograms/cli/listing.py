"""The `list` command."""

from nomograms.cli.console import print_json, print_table
from nomograms.documents.booklet.contents import EVERYTHING
from nomograms.documents.booklet.other_pages import PAGES
from nomograms.sources.library import CORE, load_built_in_chart


def print_listing(json: bool) -> None:
    files = {key: load_built_in_chart(key).file for key in EVERYTHING if key not in PAGES}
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
                name: {"name": variable.name, "range": variable.range}
                for name, variable in file.variables.items()
            },
            "constants": {name: constant.value for name, constant in file.constant_entries.items()},
        }
        for key, file in files.items()
    ]
    pages = [{"name": key, "title": page.title.text} for key, page in PAGES.items()]
    return print_json({"charts": charts, "pages": pages})
