"""The keys of a format 1 chart file that its migration reads. Others pass through unchecked."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

_Value = str | float


class OldMark(Struct):
    value: _Value


class OldPipeMarks(Struct):
    formula: str


class OldVariable(Struct):
    unit: str | None = None
    range: str = ""
    english: str = ""
    also: list[str] = []
    english_also: list[str] = []
    bare: str = ""
    english_bare: str = ""
    holds: str = ""
    widens: str = ""
    marks: list[OldMark] = []
    pipe_marks: OldPipeMarks | None = None


class OldConstant(Struct):
    value: _Value
    unit: str | None = None
    english: str = ""
    booklet_values: list[str] = []


class OldCondition(Struct):
    when: str


class OldProblem(Struct):
    given: dict[str, str] = {}


class OldTable(Struct):
    columns: list[str]
    rows: list[list[float]]


class OldChart(Struct):
    formula: str | Annotated[list[str], Meta(min_length=1, max_length=8)] = ""
    variables: dict[str, OldVariable] = {}
    constants: dict[str, OldConstant | _Value] = {}
    answer: str | list[str] = []
    as_written: bool = False
    angles: Literal["", "deg", "rad"] = ""
    valid: Annotated[list[str | OldCondition], Meta(max_length=20)] = []
    cautions: Annotated[list[OldCondition], Meta(max_length=20)] = []
    examples: list[dict[str, dict[str, _Value]]] = []
    problems: list[OldProblem] = []
    table: Any = None
