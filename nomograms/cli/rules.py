"""The `rules` command."""

from pathlib import Path

import typer

from nomoengine.findings import Refusal
from nomograms.cli.console import print_table
from nomograms.cli.flags import Flags
from nomograms.files.writing import choose_format, find_free_path, write_all
from nomograms.settings.checking import check_settings
from nomograms.settings.rules import Rules
from nomograms.settings.rules_file import DEFAULT_RULES_FILE, RulesEntry, write_figure


def show_rules(name: str | None, given: Flags, outputs: list[Path]) -> None:
    if name is not None:
        if outputs:
            raise Refusal("rules-checked-or-written")
        return _print_rules(check_settings({**given, "rules": name}).edition.rules)
    content = DEFAULT_RULES_FILE.read_bytes()
    if not outputs:
        return typer.echo(content, nl=False)
    for path in outputs:
        choose_format(path, ["toml"])
        # Unlike a document, a file of rules that was edited cannot be made again.
        if find_free_path(path, content) != path:
            raise Refusal("rules-would-be-lost", file=path)
    write_all(dict.fromkeys(outputs, content))
    return typer.echo(f"Wrote {', '.join(map(str, outputs))}.")


def _print_rules(rules: Rules) -> None:
    rows = [
        (key, "stated" if key in rules.stated else "", write_figure(rules, key))
        for key in RulesEntry.__struct_fields__
    ]
    print_table([("Key", "", "Value"), *rows])
