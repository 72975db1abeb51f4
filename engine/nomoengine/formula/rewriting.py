"""Small changes to a formula's text, which leave the rest as the user typed it."""

import re
from collections.abc import Callable

from nomoengine.findings import Finding, Reading, ask
from nomoengine.formula.parser import TOKEN


def replace_name(text: str, name: str, new: str) -> str:
    """Replace each use of variable `name` in a formula's text with `new`, adding no brackets."""

    def write(token: re.Match[str]) -> str:
        # "a x" is a product, but "a (x/100)" would be a call of a function.
        follows_name = re.search(r"[^\W\d]\w* +$", text[: token.start()])
        return ("* " + new if follows_name else new) if token["name"] == name else token[0]

    return TOKEN.sub(write, text)


def replace_number(text: str, value: float, new: str) -> str:
    """Replace each number equal to `value` in a formula's text with the text `new`."""
    return _replace_tokens(text, lambda one: bool(one["number"]) and float(one[0]) == value, new)


def remove_factor(text: str, value: float) -> str:
    """Delete the number `value` from a formula's text wherever it multiplies or divides. Any
    other occurrence of it is replaced by 1."""
    marked = replace_number(text, value, "\0")
    marked = re.sub(r" *[*/×·÷] *\0(?! *(?:\^|\*\*|[\w(]))|\0 *[*×·](?!\*) *", "", marked)
    return marked.replace("\0", "1")


def has_bare_log(text: str) -> bool:
    """Whether a formula calls `log`, whose base is e to some people and 10 to others."""
    return any(map(_is_log_call, TOKEN.finditer(text)))


def refuse_bare_log(text: str) -> None:
    """Raise a `Refusal` that asks whether `log` in `text` means ln or log10, if it occurs. Used
    for conditions and unit formulas, where no sample answer can be shown for each base."""
    if has_bare_log(text):
        natural = Reading(Finding("log-natural"), "word", "ln")
        raise ask(Finding("log-doubtful"), natural, Reading(Finding("log-common"), "word", "log10"))


def name_logarithm(text: str, function: str) -> str:
    """Replace each call of `log` in a formula's text with a call of `function`."""
    return _replace_tokens(text, _is_log_call, function)


def _replace_tokens(text: str, is_wanted: Callable[[re.Match[str]], bool], new: str) -> str:
    return TOKEN.sub(lambda token: new if is_wanted(token) else token[0], text)


def _is_log_call(token: re.Match[str]) -> bool:
    return token[0].lower() == "log" and token.string[token.end() :].lstrip()[:1] in ("(", "[")
