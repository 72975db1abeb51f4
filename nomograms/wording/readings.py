"""What to type to choose one reading of a question."""

import json

from nomoengine.findings import Reading

_SINGULAR_FLAGS = {
    "ranges": "range", "constants": "set", "fonts": "font", "pipe_columns": "pipe-column",
    "names": "name", "notes": "note", "examples": "example",
}  # fmt: skip


def name_flag(keyword: str) -> str:
    """The command line's flag for an option of the Python API."""
    return "--" + _SINGULAR_FLAGS.get(keyword, keyword.replace("_", "-"))


def write_flag(keyword: str, value: str | bool) -> str:
    """An option and its value, as they are typed on the command line."""
    if isinstance(value, bool):
        return name_flag(keyword)
    return f"{name_flag(keyword)} " + (value if value.isalnum() else f'"{value}"')


def word_setting(reading: Reading) -> str:
    kind, _, key = reading.setting.partition(".")
    value = reading.value
    if kind == "file":
        place = value if str(value).isdecimal() else f'"{value}"'
        return f"add {place} to the list {key} = […] in the chart file"
    if kind in ("formula", "word"):
        return f'write "{value}"'
    if kind == "unit":
        return f'give {key} in "{value}"'
    if kind == "design":
        return f"put {key} = {json.dumps(value, ensure_ascii=False)} at the top of the design file"
    return f"add {write_flag(key, value)}"
