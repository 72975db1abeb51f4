"""A chart's page. Words that would crowd the chart move to a page beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nomoengine.findings import Finding
from nomoengine.forms.choice import foresee_steps
from nomograms.charting.cases import Case, choose_examples
from nomograms.charting.chart import Chart
from nomograms.charting.drawn import DrawnChart, draw_chart
from nomograms.charting.examples import part_lines
from nomograms.charting.fitting import FittedChart, fit_chart
from nomograms.charting.standard import (
    find_most_reading_error,
    find_shortfalls,
    is_bound,
)
from nomograms.diagnostics import warn
from nomograms.documents.chart_page.strip import BACKGROUND, FOLLOWERS, Share, Strip, list_shares
from nomograms.documents.chart_page.text import ChartText, write_chart_text
from nomopages.chart.canvas import Canvas
from nomopages.layout.blocks import BODY, Block
from nomopages.layout.page_rules import find_page_faults
from nomopages.layout.sheet import Sheet, lay_title, report_overflow
from nomopages.scene import Page
from nomopages.text.language import ENGLISH
from nomopages.text.phrase import Words
from nomopages.text.typesetter import Typesetter

_STRIP_SIZE = 8.5
_STRIP_SLACK_MM = 1.0
"""How far the final words may reach into the gap under the chart."""


@dataclass(frozen=True)
class ChartPage:
    """A chart on its page. `share` names the parts of the text that belong on another page."""

    drawn: DrawnChart
    page: Page
    text: ChartText
    share: Share

    def list_moved_blocks(self, parts: Sequence[str]) -> list[Block]:
        text, moved = replace(self.text, size=BODY), set(self.share.moved)
        return [
            block
            for part in parts
            if FOLLOWERS.get(part, part) in moved
            for block in text.make_part(part)
        ]


def make_chart_page(
    chart: Chart,
    sheet: Sheet,
    ts: Typesetter,
    *,
    without: Sequence[str] = (),
    cases: Sequence[Case] | None = None,
    compact: bool = False,
) -> ChartPage:
    """`without` names parts of the text to leave off in any case."""
    cases = choose_examples(chart) if cases is None else cases
    chart, frame = _drop_spare_marks(chart, sheet, ts), sheet.frame
    title = lay_title(chart.title, chart.word(chart.file.subtitle), sheet, ts)
    strip = Strip(frame._replace(top=frame.top - title.height), ts)
    text = write_chart_text(chart, cases, None, _STRIP_SIZE)
    shares = list_shares(BACKGROUND if chart.source.built_in else without, ts)
    fitted, text, share = _share_page(text, strip, sheet, shares, compact)
    drawn, words = draw_chart(fitted, text.cases, sheet.size, ts), strip.lay(text, share)
    items = (
        *title.at(frame.left, frame.top),
        drawn.scene,
        *words.at(frame.left, frame.bottom + words.height),
    )
    page = Page(sheet.size, items, ts.translate_first(chart.title))
    _warn_of_shortfalls(drawn, text.crowding, sheet, ts)
    # The tests hold the usual editions to the standard. Any other is looked over here.
    edition = chart.edition
    is_usual = ts.languages == (ENGLISH,) and not (
        edition.pipes_chosen or edition.flow or edition.bore
    )
    if not (is_usual and is_bound(chart, sheet, ts, compact=compact)):
        _warn_of_clashes(drawn, page, ts)
    return ChartPage(drawn, page, text, share)


def _share_page(
    text: ChartText, strip: Strip, sheet: Sheet, shares: list[Share], compact: bool
) -> tuple[FittedChart, ChartText, Share]:
    """Plan the page, then fit the chart to the box that the plan leaves.

    Once is enough, unless the fit adds words, such as a warning, or needs more room.
    """
    chart, ts, wanted = text.chart, strip.ts, text.cases
    steps = len(foresee_steps(chart.relation))
    example = wanted[0].values if wanted else {}
    for _round in range(len(shares) + 3):
        plan = strip.plan_page(text, shares, sheet.frame.height, compact=compact)
        most_error = find_most_reading_error(chart, steps, sheet, ts)
        fitted = fit_chart(chart, plan.box, ts, example, most_error)
        cases = [part_lines(chart, fitted.nomogram, case) for case in wanted]
        text = write_chart_text(chart, cases, fitted, text.size)
        steps, shares = len(fitted.nomogram.steps), shares[shares.index(plan.share) :]
        can_spare = len(shares) > 1 and shares[1].stands_alone
        is_held = is_bound(chart, sheet, ts, compact=compact)
        if can_spare and is_held and find_shortfalls(chart, fitted, sheet, ts):
            shares = shares[1:]
        elif strip.lay(text, plan.share).height <= plan.strip_height + _STRIP_SLACK_MM:
            return fitted, text, plan.share
    raise report_overflow(chart.title, ts)


def _drop_spare_marks(chart: Chart, sheet: Sheet, ts: Typesetter) -> Chart:
    """Without its shortest lists of marks, for as long as the scales cannot stand side by side."""
    looks = dict(chart.looks)
    spare = [name for name, look in looks.items() if look.lanes and look.numbered]
    for name in sorted(spare, key=lambda name: len(looks[name].lanes[0].marks)):
        space = Canvas(sheet.frame, looks, ts).measure_space(100)
        needed = sum(room.left + room.right for room in space.rooms.values())
        entry = chart.file.variables[name]
        if needed <= space.width or chart.file.sideways or entry.bore or len(entry.marks) > 4:
            break
        warn("marks-left-off", field="paper", chart=chart.source.key, name=name)
        looks[name] = replace(looks[name], lanes=())
    return replace(chart, looks=looks)


def _warn_of_shortfalls(
    fitted: FittedChart, crowding: Words | None, sheet: Sheet, ts: Typesetter
) -> None:
    key = fitted.chart.source.key
    if found := find_shortfalls(fitted.chart, fitted, sheet, ts):
        warn("below-standard", field="paper", chart=key, shortfalls=found)
    if crowding:
        warn("crowded", field="ranges", chart=key, printed=crowding)


def _warn_of_clashes(drawn: DrawnChart, page: Page, ts: Typesetter) -> None:
    bare = [
        Finding("end-crowded", scale=scale.variable)
        for scale in drawn.drawing.scales
        if scale.unit
        and drawn.drawing.looks[scale.variable].numbered
        and not (scale.ticks[0].label and scale.ticks[-1].label)
    ]
    if faults := bare + find_page_faults(page, ts):
        warn("page-crowded", field="paper", chart=drawn.chart.source.key, first=faults[0])
