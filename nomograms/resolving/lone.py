"""Supporting a chart file that has one variable and no formula, and so draws a single scale.

Later stages expect an input and an answer, so a hidden copy of the variable is added as the answer.
"""

import msgspec

from nomoengine.findings import Refusal
from nomoengine.geometry.names import name_twin
from nomograms.charting.spec.chart_file import ChartFile, VariableEntry


def add_twin(file: ChartFile) -> ChartFile:
    if len(file.variables) != 1:
        raise Refusal("formula-lacking")
    ((name, entry),) = file.variables.items()
    twin = VariableEntry(name=entry.name, symbol=entry.symbol or name, unit="")
    return msgspec.structs.replace(
        file,
        title=file.title or entry.name or name,
        formula=f"{name_twin(name)} = {name}",
        variables={name: entry, name_twin(name): twin},
        answer=name_twin(name),
        as_written=True,
    )
