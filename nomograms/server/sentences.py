"""Where a page words a finding otherwise than the command line: it has fields, and no flags."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from nomograms.server.order import DESIGN_FILE
from nomograms.server.speech import t

# In order. The quoted words are labels on the pages.
_FIELD_NAMES = {
    "with --form {form}. Use --form auto": "in that form. Leave “Form” as automatic",
    "--form {form} has": "That form has",
    "use --form auto": "leave “Form” as automatic",
    "old a variable with --set": "old a variable at a fixed value",
    "read another with --answer": "choose another under “Answer”",
    "use --answer": "change “Answer”",
    "add --angles rad": "set “Angles” to radians",
    "Choose one with --material": "Choose one under “Material”",
    "Give it as --set {name}={text}": "Give it a fixed value",
    'Add --range "{first}=1..10", or fix its value with --set {first}=2': (
        "Give {first} a range, or a fixed value"
    ),
    "Fix some with --set": "Give some a fixed value",
    "allow more with --tolerance": "allow more under “Tolerance”",
    "or fewer marks or --sizes": "or fewer marks or sizes",
    "larger paper with --paper": "larger paper",
    "larger --paper": "larger paper",
    "Check the name after --font": "Choose it together with the edition file",
    "Give --font a .ttf file": "Use a .ttf file",
    "Add a TrueType font that has it with --font FILE": (
        "Leave it out, or name a font that has it in an edition file"
    ),
    " --{quantity}-unit chooses another.": "",
    "--charts takes": "The contents take",
    "commas: --charts ": "commas: ",
    "Use --paper a5, or make a booklet with --charts": "Use A5 paper, or make a booklet",
    "Change --count": "Change their number",
    "--seed must": "The number of the sheet must",
    "Try another --seed": "Try another number for the sheet",
    'Choose some of {schedules:list600}, as in --schedule "{schedules[0]}"': (
        "Choose some of them: {schedules:list600}."
    ),
    "with --sizes, by name or by bore, as in --sizes ": "under “Sizes”, by name or by bore, as in ",
    "Give --lang one or two, as in en+es": "Choose one or two",
    " For another, see: nomograms translate --help": "",
    "Make a file to fill in with: nomograms translate CODE": "Choose a translation file",
    'Choose by header or by number: --pipe-column "{role}={first}", or {role}={number}': (
        "Choose it beside its column"
    ),
    'name it with --pipe-column "bore=HEADER", "od=HEADER" or "wall=HEADER"': (
        "say which beside it"
    ),
    "State it with --pipe-unit mm, cm, m or in": "Choose it under “Unit of the list”",
    "Name the columns, as in --pipe-column bore=HEADER": ("Say what each column holds"),
    " To replace that, add --replace-materials.": "",
    ", or give --price-per": "",
    " `nomograms pipes` shows them all.": "",
    "--schedule '{name:short}'": "'{name:short}'",
    "Cannot read --pipe-column": "Cannot read the column",
    "use --pipe-unit": "change “Unit of the list”",
    ", or choose with --schedule": "",
    "in the design file, as source_flow": "under “What the source gives”",
    "the design file's source_level": "“Level of the source”",
    "Remove flow, people and [pump] from the design file": "Leave the flow, people and pump empty",
    "The design file's flow or people are": "The flow or the people are",
    "The design file's people": "The people",
    "Remove people from the design file,": "Leave “People” empty,",
    "The design file's flow is": "“Flow” is",
    ' To change that, put use = "{use}" in the design file.': "",
    "Unless the design file has a flow": "Unless “Flow” is filled in",
    'Put pipes = "hdpe-sdr11", or your supplier\'s list, in the design file': (
        "Choose standard pipes, or your supplier's list"
    ),
    "Choose your pipes with --pipes": "Choose yours under “Standard pipes”",
    "box_price is not": "The price of a box is not",
    "{role:role}": "{role}",
}
ROLES = {
    "name": t("Name"),
    "bore": t("Bore"),
    "od": t("Outside diameter"),
    "wall": t("Wall"),
    "sdr": "SDR",
    "pressure": t("Pressure class"),
    "schedule": t("Series"),
    "material": t("Material"),
    "price": t("Price"),
    "length": t("Length"),
}
PLACES = {
    "range": t("The range of {name}"),
    "variable": t("The variable {name}"),
    "worked-out range": t("The range worked out for {name}"),
    "constant": "",
    "table": t("Table {name}"),
    "row": t("Row {name}"),
    "sizes": t("Sizes"),
    "key": "",
}
FIELDS = {
    "use-guessed": "use",
    "no-draws": "survey",
    "people-twice": "people",
    "people-shared": "people",
    "box-price-idle": "box_price",
    "source-level-twice": "source_level",
    "no-pipe-holds": "standard",
    "no-pipe-slow-enough": "most_speed",
    "pipes-unnamed": "standard",
    "pipes-unmarked": "standard",
    "options-unsaved": "download",
}
"""For findings that name no field, since on the command line it is a key of a file."""
OPTION_LABELS = {
    "pipes": t("Standard pipes"),
    "units": t("Units"),
    "paper": t("Paper"),
    "lang": t("Language"),
    "large_print": t("Large print"),
}
"""The fields of the chart's page that a chart file does not hold."""
_KINDS = {
    "unit": t("Unit"),
    "variable": t("Variable"),
    "function": t("Function"),
    "chart": t("Chart"),
    "size": t("Size"),
    "schedule": t("Series"),
    "column": t("Column"),
}
_Values = Mapping[str, Any]


def name_fields(sentence: str) -> str:
    for flags, fields in _FIELD_NAMES.items():
        sentence = sentence.replace(flags, fields)
    return sentence


def word_kind(kind: str) -> str:
    return _KINDS.get(kind, kind.capitalize())


def _word_expected(values: _Values) -> list[str]:
    if values["found"] == ",":
        return [t("write decimals with a point")]
    if values["wanted"] == "equals":
        return [t("it needs a sign here, or an answer and '=' at its start, as in B = m / h^2")]
    return [t("something is missing or out of place")]


def _word_past_tolerance(values: _Values) -> list[str]:
    return [
        t("The best chart found is wrong by more than the tolerance, near {near}."),
        t("It works with these ranges: {ranges}.")
        if values["cure"]
        else t("Narrow the ranges, or hold a variable at a fixed value."),
    ]


def _word_point_too_high(values: _Values) -> list[str]:
    if values["still"] < 0:
        return [
            t(
                "No design works. '{name}' is {above:.1f} m above the water at '{top}'. Find a "
                "lower route or a higher source, or use a pump."
            ),
            t("GPS heights may be out by 10 m, so level that stretch first.")
            * values["is_from_gps"],
        ]
    return [
        t(
            "No design works. '{name}' is only {still:.1f} m below the water at '{top}', and needs "
            "{least:.1f} m of pressure. Ask for less under “Least pressure”, or leave it empty."
        )
    ]


def _word_no_pipe_holds(values: _Values) -> list[str]:
    return [
        t(
            "No design works. At '{name}' the head is {head:.0f} m, and the best pipe bears "
            "{most:.0f} m."
        ),
        t("Add a stronger pipe to the list, or pump in two stages.")
        if values["is_pumped"]
        else t("Add a stronger pipe to the list, or find a higher route."),
    ]


def add_derived(code: str, values: _Values) -> dict[str, Any]:
    """With the values that only these sentences use."""
    if code == "past-tolerance":
        near = (f"{name} = {value:.3g} {unit}".strip() for name, value, unit in values["at"])
        ranges = (f"{name} = {a:g}..{b:g} {unit}".strip() for name, a, b, unit in values["cure"])
        return {**values, "near": ", ".join(near), "ranges": ", ".join(ranges)}
    if code == "point-too-high":
        return {**values, "above": -values["still"]}
    if code == "syntax":
        position = values["position"]
        return {**values, "place": position + 1, "rest": values["formula"][: position + 1][-30:]}
    return dict(values)


OWN_SENTENCES: dict[str, Callable[[_Values], Sequence[str]]] = {
    "unknown": lambda values: [
        t("{kind}: '{name:short}' is not known."),
        t("Did you mean '{nearest[0]}'?") * bool(values["nearest"]),
        t("Choose from: {choices:list300}.") * (0 < len(values["choices"]) <= 40),
    ],
    "syntax": lambda values: [
        t("Cannot read the formula at character {place}, at “{rest}”: {problem}.")
    ],
    "expected": _word_expected,
    "units-differ": lambda values: [
        t("The unit '{given}' does not suit here.") if values["given"] else t("This needs a unit."),
        t("Use a unit such as {wanted}.")
        if values["wanted"]
        else t("Give the number without a unit."),
    ],
    "list-refused": lambda values: ["{problem}"],
    "faulty-rows": lambda values: [
        t("Correct these rows, or tick “Leave out rows that cannot be read”: {faults:clauses900}.")
    ],
    "no-draws": lambda values: [
        t("The survey does not say where water is drawn."),
        t("Add a column headed taps, people or flow (L/s)."),
        t("Or fill in “People” or “Flow”.") * (not values["is_branched"]),
    ],
    "schema-breach": lambda values: [
        "{problem}" if values["file"] in (None, DESIGN_FILE) else "'{file}', {key}: {problem}"
    ],
    "no-pipe-slow-enough": lambda values: [
        t("No design works. The water runs too fast in every pipe, on the way to '{name}'."),
        t("Add a larger pipe to the list, check the flow's unit, or raise “Greatest speed”."),
    ],
    "options-unsaved": lambda values: [
        t(
            "A chart file does not hold these choices. "
            "Make them again when you open it: {fields:list}."
        )
    ],
    "no-pipe-holds": _word_no_pipe_holds,
    "past-tolerance": _word_past_tolerance,
    "point-too-high": _word_point_too_high,
}
