"""A chart file that cites the edition's rules, in its words and on its scales."""

from collections.abc import Iterable

from msgspec.structs import replace

from nomoengine.findings import concerning, unknown
from nomoengine.units.unit import Unit
from nomograms.charting.sources.chart_file import ChartFile, RuleEntry
from nomograms.settings.edition import Edition
from nomograms.settings.quoting import QUOTABLE, get_rule, is_usual, list_rule_amounts

_SENTENCES = ("steps", "last_steps", "limits", "notes", "guidance")


def list_cited_figures(file: ChartFile) -> dict[str, str]:
    """The rule that each of these figures stands for."""
    return {name: one.rule for name, one in file.figures.items() if isinstance(one, RuleEntry)}


def _list_keys(file: ChartFile) -> list[str]:
    """The rules that its scales and problems name."""
    entries = file.variables.values()
    named = [key for entry in entries for key in (entry.rule, entry.reaches)]
    return [key for key in (*named, *(problem.limit for problem in file.problems)) if key]


def cites_rules(file: ChartFile) -> bool:
    """Whether its page prints any rule's figure."""
    entries = (entry for key in _SENTENCES for entry in getattr(file, key))
    text = " ".join((file.title, file.subtitle, file.uncertainty, *entries))
    return any(f"{{{name}}}" in text for name in list_cited_figures(file))


def drop_unset_rules(file: ChartFile, edition: Edition) -> ChartFile:
    """The file without any sentence that cites a rule which this edition does not set."""
    cited = list_cited_figures(file)
    for key in (*cited.values(), *_list_keys(file)):
        if key not in QUOTABLE:
            raise unknown("rule", key, QUOTABLE)
    unset = [f"{{{name}}}" for name, key in cited.items() if get_rule(edition.rules, key) is None]

    def keep(texts: Iterable[str]) -> tuple[str, ...]:
        return tuple(text for text in texts if not any(name in text for name in unset))

    return replace(file, **{key: keep(getattr(file, key)) for key in _SENTENCES})


def read_rule(key: str, unit: Unit, edition: Edition) -> float:
    """A rule's figure as it is first printed, in a formula's `unit`."""
    digits, printed = list_rule_amounts(edition, key)[0]
    with concerning("rule", key):
        return printed.to(unit, float(digits))


def read_users_rule(key: str, unit: Unit, edition: Edition) -> float | None:
    """Likewise, but None for a default, which a chart's own examples and ranges already suit."""
    is_users = key and not is_usual(edition.rules, key) and get_rule(edition.rules, key)
    return read_rule(key, unit, edition) if is_users else None


def write_out_rules(file: ChartFile, edition: Edition) -> ChartFile:
    """The file with this edition's figures in place of its citations, so that it stands alone."""
    figures, both = dict(file.figures), Edition("both", "us", (), rules=edition.rules)
    for name, key in list_cited_figures(file).items():
        del figures[name]
        if get_rule(edition.rules, key) is not None:
            amounts = list_rule_amounts(both, key)
            metric, english = (f"{digits} {unit.symbol}".strip() for digits, unit in amounts)
            figures[name] = metric, english
    return replace(file, figures=figures)
