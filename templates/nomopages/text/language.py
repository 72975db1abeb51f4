"""A language: its translations, its direction and its decimal sign."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

PLACEHOLDER = re.compile(r"\{([^\W\d]\w*)\}")
"""Filled by plain replacement: a translation is never used as a format string."""


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    name: str
    messages: Mapping[str, str] = field(default_factory=dict)
    rtl: bool = False
    decimal_sign: str = "."
    machine_translated: bool = False


ENGLISH = Language("en", "English")
