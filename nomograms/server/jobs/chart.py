"""One chart, and the boxes that its page needs."""

from typing import Any, TypeGuard

from nomoengine.formula.expression import list_names
from nomoengine.formula.parser import is_name, parse_equation
from nomograms.charting.sources.library import BUILT_IN_CHARTS, find_chart
from nomograms.documents.chart_document import publish_chart
from nomograms.documents.chart_words import word_errors, word_example
from nomograms.files.input_file import Reference
from nomograms.server.jobs.task import Task
from nomograms.settings.checking import check_chart_settings, check_settings
from nomograms.settings.file_options import CHARTS_OPTION
from nomopages.text.phrase import Phrase

_BY_VARIABLE = ("ranges", "constants", "names")


def make_chart(task: Task) -> None:
    reference, options = CHARTS_OPTION.read_one(task.order.source), dict(task.order.options)
    variables = _list_variables(reference, options, task)
    task.tell({"variables": variables})
    # The page still holds the boxes of the formula as it was a moment ago.
    names = [variable["name"] for variable in variables]
    for key in _BY_VARIABLE:
        if isinstance(own := options.get(key), dict):
            options[key] = {name: own[name] for name in names if name in own}
    if _is_typed(reference) and options.get("answer") not in names:
        options.pop("answer", None)
    if isinstance(reference, str) and is_name(reference) and not options.get("ranges"):
        return
    made, drawn = publish_chart(reference, check_chart_settings(options))
    summary = [
        word_errors(drawn.chart, drawn),
        *(word_example(drawn.chart, one) for one in drawn.cases),
    ]
    task.deliver(made, drawn.chart.source.key, summary=list(map(task.speech.say, summary)))


def _is_typed(reference: Reference) -> TypeGuard[str]:
    return isinstance(reference, str) and reference not in BUILT_IN_CHARTS


def _list_variables(
    reference: Reference, options: dict[str, Any], task: Task
) -> list[dict[str, Any]]:
    if _is_typed(reference):
        names = (
            [reference] if is_name(reference) else list_names(parse_equation(reference).difference)
        )
        return [{"name": name} for name in dict.fromkeys(names) if name not in ("pi", "π")]
    settings = check_settings({key: options.get(key) for key in ("units", "gallon", "tolerance")})
    file = find_chart(reference, settings.edition.gallon, settings.overrides).file
    is_english = settings.edition.units == "english"
    usual = {
        name: (one.name, (is_english and one.english) or one.range)
        for name, one in file.variables.items()
    }
    usual |= {name: (one.name, str(one.value)) for name, one in file.constant_entries.items()}
    return [
        {
            "name": name,
            "about": task.speech.say(Phrase(about)),
            "usual": text,
            "fixed": name in file.constants,
        }
        for name, (about, text) in usual.items()
    ]
