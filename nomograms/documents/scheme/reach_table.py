"""The table of a scheme's reaches. Its columns are numbered like the booklet's worksheet rows."""

from collections.abc import Iterator

from nomoengine.units.numerals import write_plain, write_rounded
from nomograms.documents.finding_words import shorten_name
from nomograms.documents.scheme.model_words import LOOP_KEY, LOOP_SIGN, SHUT, is_shut, name_device
from nomograms.documents.scheme.review import SchemeReview
from nomograms.documents.scheme.signs import set_in_columns
from nomograms.network.model.design import Model
from nomograms.settings.edition import Edition
from nomopages.layout.blocks import Block, paragraph
from nomopages.layout.table import table
from nomopages.text.phrase import Joined, Number, Words, _

_COLUMNS = {
    1: (_("From and to"), ""),
    2: (_("Length"), "head"),
    3: (_("Ground level at its end"), "head"),
    4: (_("Flow"), "flow"),
    5: (_("Greatest pressure"), "head"),
    7: (_("Water level at its start"), "head"),
    8: (_("Least pressure"), "head"),
    10: (_("Pipe to buy"), ""),
    11: (_("The pipe's class, as head"), "head"),
    12: (_("Gradient in that pipe"), "slope"),
    13: (_("Water level at its end"), "head"),
    14: (_("Pressure at its end"), "head"),
}
_SUMS = {13: "= [7] − [12] × [2] ÷ 100", 14: "= [13] − [3]"}
_LEFT_OFF_SMALL_PAPER = (7, 8)
_UNITS = {"head": ("m", "ft"), "flow": ("L/min", "gal/min"), "slope": ("m/100 m", "ft/100 ft")}


def make_reach_table(review: SchemeReview, edition: Edition, *, is_small: bool) -> list[Block]:
    """Make the table of reaches and its key. `edition` must have just one system of units."""
    kept = [number for number in _COLUMNS if not (is_small and number in _LEFT_OFF_SMALL_PAPER)]
    key = []
    for number in kept:
        name, kind = _COLUMNS[number]
        unit = f"({edition.list_units(*_UNITS[kind])[0].symbol})" if kind else ""
        unit = unit.replace(" ", "\u00a0")
        words = f"[{number}]", name, unit, "" if is_small else _SUMS.get(number, "")
        key.append(paragraph(Joined(tuple(filter(None, words))), 8, before=0.3))
    how = _(
        "To check a reach, join its flow [4] to its pipe's dot on the friction chart, and read "
        "the gradient [12]. A reach with several pipes has a row for each, from upstream down."
    )
    rows = [[row[number] for number in kept] for row in _list_rows(review, edition)]
    widths = [{1: 3.2, 10: 0.7}.get(number, 1.1) for number in kept]
    header = [f"[{number}]" for number in kept]
    names = tuple(f"#{n}\u00a0=\u00a0{stock.name}" for stock, n in review.numbers.items())
    return [
        paragraph(how, 8.5),
        *set_in_columns(key, 2),
        paragraph(Joined(("[10]", Joined(names, "; "))), 8),
        *([paragraph(LOOP_KEY, 8)] if review.design.closers else []),
        table(header, rows, widths, "l" + "r" * len(kept[1:]), size=8, padding=0.5),
    ]


def _list_rows(review: SchemeReview, edition: Edition) -> Iterator[dict[int, Words]]:
    metre, flow = (edition.list_units(*_UNITS[kind])[0].factor for kind in ("head", "flow"))

    def show(head: float) -> Words:
        return Number(f"{round(head / metre, 1) + 0.0:.1f}")

    design = review.design
    dry = set()
    if isinstance(design, Model):
        dry = {design.solution.nodes[node].name for node in design.solution.cut_off[0]}
    first_closer = len(design.links) - len(design.closers)
    for number, reach in enumerate(design.links):
        start, end = design.get_start(reach).point.name, reach.point.name
        ends = " – ".join(map(shorten_name, (start, end)))
        ends += f"\u00a0{LOOP_SIGN}" if number >= first_closer else ""
        device = name_device(reach)
        for run in reach.runs:
            row: dict[int, Words] = {
                1: ends if run is reach.runs[0] else "…",
                2: Number(write_plain(round(run.length / metre, 1))),
                3: show(run.levels[1]),
                4: SHUT if is_shut(reach) else Number(write_rounded(reach.flow.peak / flow + 0.0)),
                5: show(run.greatest_pressure),
                7: "–" if start in dry else show(run.grades[0]),
                8: show(reach.zone.least) if run is reach.runs[-1] else "",
                10: f"#{review.numbers[run.stock]}",
                11: show(run.stock.holds) if run.stock.holds else "?",
                12: Number(write_rounded(round(100 * run.gradient, 4) + 0.0)),
                13: show(run.grades[1]),
                14: show(run.grades[1] - run.levels[1]),
            }
            if device:
                row |= {1: Joined((ends, device), ": "), 2: "", 10: "", 11: "", 12: ""}
            if end in dry:
                row |= dict.fromkeys((8, 13, 14), "–")
            yield row
