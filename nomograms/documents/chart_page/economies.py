"""What a chart gives up, a little at a time, where its page is too crowded for it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import msgspec

from nomoengine.findings import Finding
from nomoengine.forms.form import AUTO
from nomograms.charting.chart import Chart
from nomopages.chart.look import Look, NamedMark
from nomopages.text.typesetter import Typesetter

_FEW_MARKS = 5
"""A longer list of marks is what its chart is for."""


@dataclass(frozen=True)
class Economy:
    """`ts` letters the scales. `losses` are what the user must be told of."""

    chart: Chart
    ts: Typesetter
    losses: tuple[Finding, ...] = ()


def list_economies(chart: Chart, ts: Typesetter) -> Iterator[Economy]:
    """The chart as it is, and then each time with one thing less."""
    economy = Economy(chart, ts)
    yield economy
    for save in (_shorten_pipes, _free_form, _drop_spare_units, _keep_first_language):
        if (saved := save(economy)) is not None:
            yield (economy := saved)
    looks = economy.chart.looks
    for name in sorted(looks, key=lambda name: sum(len(one.marks) for one in looks[name].lanes)):
        if (saved := _drop_marks(economy, name)) is not None:
            yield (economy := saved)


def _change_looks(economy: Economy, change: Callable[[str, Look], Look]) -> Economy | None:
    looks = {name: change(name, look) for name, look in economy.chart.looks.items()}
    if looks == economy.chart.looks:
        return None
    return replace(economy, chart=replace(economy.chart, looks=looks))


def _shorten_pipes(economy: Economy) -> Economy | None:
    """ "32 mm pipe" becomes "#32", under the lane's title."""

    def shorten(mark: NamedMark) -> NamedMark:
        if isinstance(mark.label, str) or not isinstance(mark.name, str):
            return mark
        return replace(mark, label="#" + re.sub(r"[^\d¼½¾⅜]+$", "", mark.name))

    def change(name: str, look: Look) -> Look:
        lanes = (replace(lane, marks=tuple(map(shorten, lane.marks))) for lane in look.lanes)
        return replace(look, lanes=tuple(lanes))

    return _change_looks(economy, change)


def _free_form(economy: Economy) -> Economy | None:
    """A built-in N chart may have parallel scales, which need less width."""
    chart = economy.chart
    if not (chart.source.built_in and chart.file.form == "n" and chart.overrides.form == AUTO):
        return None
    source = replace(chart.source, file=msgspec.structs.replace(chart.file, form=AUTO))
    return replace(economy, chart=replace(chart, source=source))


def _drop_spare_units(economy: Economy) -> Economy | None:
    """The second unit of a built-in scale that is only passed through, such as water power."""
    chart = economy.chart
    passed = set(chart.relation.answers) - {chart.asked}
    if not chart.source.built_in or chart.edition.units == "both":
        return None
    return _change_looks(
        economy, lambda name, look: replace(look, faces=look.faces[:1]) if name in passed else look
    )


def _keep_first_language(economy: Economy) -> Economy | None:
    """The steps name each scale in both languages, with the symbol that heads it."""
    return replace(economy, ts=economy.ts.in_first_language()) if economy.ts.bilingual else None


def _drop_marks(economy: Economy, name: str) -> Economy | None:
    chart = economy.chart
    look, entry = chart.looks[name], chart.file.variables[name]
    if (
        not (look.lanes and look.numbered)
        or chart.file.is_lone
        or entry.bore
        or entry.wave_speed
        or len(entry.marks) > _FEW_MARKS
    ):
        return None
    loss = Finding("marks-left-off", field="paper", chart=chart.source.key, name=name)
    looks = {**chart.looks, name: replace(look, lanes=())}
    return Economy(replace(chart, looks=looks), economy.ts, (*economy.losses, loss))
