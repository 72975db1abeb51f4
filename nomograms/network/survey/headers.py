"""What a survey's headers call its columns, in English, Spanish and French."""

import re
from typing import NamedTuple
from unicodedata import combining, normalize

LENGTHS = ("reach", "chainage", "length", "distance")
"""The roles of a column of lengths, the plainest first."""
_WORDS = {
    "point": "point|points|name|point name|point no|point id|id|no|node|peg|punto|nombre|nom|to",
    "from": "from|from point|upstream|parent|previous|fed from|desde|de|amont|depuis",
    "chainage": "chainage|ch|running total|(?:cumulative|accumulated|total|running) "
    "(?:length|distance)|distance so far|progresiva|abscisa|abscisse|pk|"
    "(?:distancia|longitud) acumulada|(?:distance|longueur) cumulee",
    "reach": "(?:reach|section|segment|partial) (?:length|distance)|distancia parcial|"
    "distance partielle",
    "length": "length|len|(?:pipe|taped|tape|ground|slope) (?:length|distance)|longitud|longueur",
    "distance": "distance|dist|distancia",
    "level": "level|ground level|ground|reduced level|rl|gl|elevation|elev|height|altitude|z|"
    "cota|nivel|elevacion|altura|altitud|cote|niveau",
    "angle": "angle|vertical angle|abney|abney angle|slope|angulo|angulo vertical|pente|pendiente",
    "flow": "flow|draw|demand|caudal|demanda|debit",
    "taps": "taps|tap|(?:number|no) of taps|grifos|llaves|robinets",
    "people": "people|population|users|persons|(?:number|no) of people|personas|poblacion|"
    "habitantes|personnes|habitants",
    "kind": "kind|type|tipo",
    "size": "size|pipe|pipe size|tubo|tuyau",
    "bore": "bore|inside diameter|internal diameter|diametro interior|diametre interieur",
    "station": "station|stn|estacion",
}
_PATTERN = re.compile(
    "(?:" + "|".join(f"(?P<{role}>{words})" for role, words in _WORDS.items()) + r")(?: in| en)?"
)
_UNIT = re.compile(r"(?P<words>.*?)(?:\s*[(\[](?P<inside>.*)[)\]]|[ _,]+(?P<last>[^ _]+))")
_KINDS = {
    "source": "source|spring|intake|well|borehole|fuente|manantial|captacion|captage",
    "tank": "tank|reservoir|storage tank|tanque|deposito",
    "box": "box|bpt|bpb|break pressure (?:box|tank)|caja|rompepresion|brise charge",
    "tap": "tap|tap ?stand|standpipe|grifo|llave|robinet|borne fontaine",
    "": "|point|junction|tee|node",
}
KINDS = tuple(filter(None, _KINDS))


class Column(NamedTuple):
    place: int
    header: str
    unit: str


def simplify_words(text: str) -> str:
    bare = "".join(sign for sign in normalize("NFKD", text.lower()) if not combining(sign))
    return " ".join(re.sub(r"[\W_]+", " ", bare).split())


def read_header(header: str) -> tuple[str, str] | None:
    """Its role, and any unit after that: "Level (m)", "level_m" and "level in ft" all do."""
    ways = [(header, "")]
    if parted := _UNIT.fullmatch(normalize("NFKC", header[:100])):
        ways.insert(bool(parted["last"]), (parted["words"], parted["inside"] or parted["last"]))
    for words, unit in ways:
        if found := _PATTERN.fullmatch(simplify_words(words)):
            return str(found.lastgroup), unit or ""
    return None


def find_kind(text: str) -> str | None:
    words = simplify_words(text)
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, words)), None)
