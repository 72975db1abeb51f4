"""What a column of a pipe list holds, judged by its header in English, Spanish or French."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

MEASURES = ("bore", "od", "wall", "sdr")
ROLES = ("name", *MEASURES, "pressure", "schedule", "material")
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
PRESSURE_UNITS = {
    "bar": 1.0,
    "psi": 0.0689476,
    "mpa": 10.0,
    "kpa": 0.01,
    "kgf": 0.980665,
    "m": 0.0979234,
    "ft": 0.0298471,
}

_UNIT_WORDS = {
    "mm": r"mm|mill?imet\w+",
    "cm": r"cm|centimet\w+",
    "in": r'in|ins|inch|inches|pulg|pulgadas?|plg|po|pouces?|"',
    "m": r"m|met(?:er|re|ro)s?|mca|mce",
    "bar": "bars?",
    "psi": "psig?",
    "mpa": "mpa",
    "kpa": "kpa",
    "kgf": "kgf?",
    "ft": "ft|feet",
}
_UNITS = {unit: re.compile(rf"(?<!\S)(?:{words})(?!\S)") for unit, words in _UNIT_WORDS.items()}
SERIES = re.compile(
    r"(?<![a-z])(?:(?:sdr|dr|rde|pn|sch|schedule|class|clase|classe|serie|series|cedula)[ ._-]*"
    r"(?:\d+(?:[.,]\d+)?s?|[a-e])(?![a-z\d])|light|medium|heavy|livian[oa]|median[oa]|pesad[oa])",
    re.IGNORECASE,
)
# In order: the first that matches decides.
_ROLE_WORDS = (
    (
        "other",
        r"tol\w*|ovali\w+|weight|mass|peso|poids|masse|price|cost|precio|prix|area|surface|section|seccion|"
        r"length|longitud|largo|longueur|radius|radio|rayon|insulation|socket|bell|coil|volume\w*|"
        r"circumference|roughness|lbs?|qty|stock|thread\w*|(?:product|item|part|pipe|row) id",
    ),
    ("sdr", r"sdr|dr|rde|dimension ratio"),
    ("wall", r"wall|thick\w*|thk|espesor|pared|epaisseur|paroi|esp|ep|^(?:e|t|s|en|wt|w t|emin)$"),
    (
        "od",
        r"od|o d|outside|outer|external|extern[oae]|"
        r"exterior|exterieur|ext|dext|^(?:de|d e|do|dem)$",
    ),
    ("nominal", r"nominal\w*|nom (?:bore|id|size|dia\w*)|nb|n b|dn|nps"),
    (
        "bore",
        r"id|i d|bore|inside|inner|internal|intern[oae]|"
        r"interior|interieur|int|dint|alesage|^(?:di|d i)$",
    ),
    ("pressure", r"pn|pressure|presion|pression|rating"),
    ("name", r"name|nombre|nom|designation|designacion|denominacion|std type|label"),
    ("nominal", r"size|psize|medida|tamano|taille|calibre|dimension"),
    ("schedule", r"schedule|sch|series?|class|clase|classe|cedula|grade"),
    ("material", r"material|materiau|matiere"),
    ("diameter", r"diam\w*|dia|ø|⌀|^d$"),
    (
        "code",
        r"descrip\w+|part\w*|code|codigo|ref\w*|sku|item|article|articulo|produ\w+|type|tipo|pipe|tub[eo]|tuberia|tuyau",
    ),
)
_ROLES = [(role, re.compile(rf"(?<!\S)(?:{words})(?!\S)")) for role, words in _ROLE_WORDS]
_QUALIFIERS = re.compile(
    r"(?<!\S)(?:min\w*|max\w*|mean|average|avg|medio|"
    r"moyen|promedio|approx|en(?= |$)(?<=. en))(?!\S)"
)


@dataclass(frozen=True)
class Column:
    """`series` names the schedule that it belongs to, where several stand side by side."""

    place: int
    header: str
    role: str
    unit: str = ""
    series: str = ""

    @property
    def preference(self) -> int:
        """Of several columns for one measure, the lowest is read."""
        text = simplify_header(self.header)
        limit = 4 if re.search(r"\bmax", text) else 2 if re.search(r"\bmin", text) else 0
        return 8 * (text == "id") + limit + (self.unit not in ("mm", ""))


@lru_cache(maxsize=2000)
def simplify_header(text: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    text = "".join(
        letter
        for letter in unicodedata.normalize("NFKD", text.lower())
        if not unicodedata.combining(letter)
    )
    return " ".join(
        re.sub(
            r'["ø⌀]', r" \g<0> ", re.sub(r'[^\w"ø⌀]|_', " ", re.sub("[″”]|''|′′", '"', text))
        ).split()
    )


def find_units(text: str) -> list[str]:
    """In "Bore in mm", "in" is no unit."""
    words = simplify_header(text)
    found = [unit for unit, pattern in _UNITS.items() if pattern.search(words)]
    is_preposition = len(found) > 1 and not re.search(r'inch|pulg|pouce|"|in$', words)
    return [unit for unit in found if not (unit == "in" and is_preposition)]


@lru_cache(maxsize=2000)
def find_role(text: str) -> str:
    words = simplify_header(SERIES.sub(" ", text))
    if re.search(r"kg ?/ ?m\b", text.lower()):
        return "other"
    for pattern in _UNITS.values():
        words = pattern.sub(" ", words)
    words = " ".join(_QUALIFIERS.sub(" ", words).split())
    return next((role for role, pattern in _ROLES if pattern.search(words)), "")


def read_columns(rows: Sequence[Sequence[str]]) -> list[Column]:
    """From the rows of a header. A merged cell of an upper row reaches over the blanks after it."""
    width = max(map(len, rows))
    padded = [[*row, *[""] * (width - len(row))] for row in rows]
    last_naming = max(
        n for n, row in enumerate(padded) if n == 0 or any(map(_says_more_than_a_unit, row))
    )
    for upper in range(last_naming):
        for place in range(1, width):
            if not padded[upper][place] and any(row[place] for row in padded[upper + 1 :]):
                padded[upper][place] = padded[upper][place - 1]
    columns = []
    for place, cells in enumerate(zip(*padded, strict=True)):
        roles = [find_role(cell) for cell in reversed(cells)]
        header = " ".join(dict.fromkeys(filter(None, cells)))
        role = next(filter(None, roles), "")
        if role in ("bore", "diameter") or "other" in roles:
            role = find_role(header) or role
        units = next(filter(None, map(find_units, reversed(cells))), [])
        usable = [
            unit
            for unit in units
            if unit in (PRESSURE_UNITS if role == "pressure" else (*LENGTH_UNITS, "ft"))
        ]
        unit = (
            "kgf" if "kgf" in usable else usable[0] if len(usable) == 1 else "?" if usable else ""
        )
        series = " ".join(dict.fromkeys(found[0] for found in SERIES.finditer(header)))
        if (
            not series
            and role in MEASURES
            and last_naming
            and not find_role(cells[0])
            and _says_more_than_a_unit(cells[0])
        ):
            series = cells[0]
        columns.append(Column(place, header, role, unit, series))
    return columns


def _says_more_than_a_unit(cell: str) -> bool:
    words = simplify_header(cell)
    for pattern in _UNITS.values():
        words = pattern.sub("", words)
    return bool(words.strip())
