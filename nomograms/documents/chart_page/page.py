"""A chart's page. Words that would crowd the chart move to a page beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import takewhile

from nomoengine.findings import Finding, Refusal
from nomoengine.forms.choice import foresee_steps
from nomoengine.forms.form import Form
from nomoengine.geometry.plane import Box
from nomograms.charting.cases.case import Case
from nomograms.charting.cases.choosing import choose_examples
from nomograms.charting.chart import Chart
from nomograms.charting.drawn import DrawnChart, draw_chart
from nomograms.charting.examples import part_lines, turn_forwards
from nomograms.charting.fitting import FittedChart, fit_chart, refit_height
from nomograms.charting.legibility import find_drawing_faults
from nomograms.charting.plain_example import choose_plain_example
from nomograms.charting.standard import (
    find_most_reading_error,
    find_shortfalls,
    is_bound,
    measure_usual_error,
)
from nomograms.charting.straightedge import judge_ticks
from nomograms.diagnostics import collect_warnings, warn
from nomograms.documents.chart_page.economies import Economy, list_economies
from nomograms.documents.chart_page.strip import (
    BACKGROUND,
    FOLLOWERS,
    PagePlan,
    Share,
    Strip,
    list_shares,
)
from nomograms.documents.chart_page.text import ChartText, write_chart_text
from nomograms.documents.chart_words import word_errors
from nomopages.layout.blocks import BODY, Block, Laid
from nomopages.layout.formulas import formulas
from nomopages.layout.page_rules import find_page_faults
from nomopages.layout.sheet import Sheet, lay_heading, lay_title, report_overflow
from nomopages.scene import Page
from nomopages.text.language import ENGLISH
from nomopages.text.phrase import Words
from nomopages.text.typesetter import Typesetter

_STRIP_SIZE = 8.5
_CURED_BY_ROOM = {
    "end-unnumbered",
    "decade-unnumbered",
    "numbers-far",
    "step-unnumbered",
    "mark-hides-ticks",
    "arrow-far",
    "arrow-by-other-number",
    "no-copy-marks",
    "scales-touch",
}
_STRIP_SLACK_MM = 1.0
"""How far the final words may reach into the gap under the chart."""
_IDLE_MM = 3.0


@dataclass(frozen=True)
class ChartPage:
    """A chart on its page. `share` names the parts of the text that belong on another page."""

    drawn: DrawnChart
    page: Page
    text: ChartText
    share: Share
    untrue: Finding | None = None
    """Why its ticks cannot be trusted, if they cannot."""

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
    shares = list_shares(BACKGROUND if chart.source.built_in else without, ts)
    tried = []
    for economy in list_economies(chart, ts):
        with collect_warnings() as findings:
            made = _draw_page(economy, cases, sheet, ts, shares, compact)
        clashes = _find_clashes(made, sheet, ts, compact)
        is_held = is_bound(chart, sheet, ts, compact=compact)
        count = len(clashes) + len(find_shortfalls(chart, made.drawn, sheet, ts) if is_held else ())
        tried.append((count, made, [*findings, *economy.losses], clashes))
        if not count:
            break
    _count, made, findings, clashes = min(tried, key=lambda attempt: attempt[0])
    if made.untrue:
        raise Refusal(made.untrue)
    for finding in findings:
        warn(finding)
    _warn_of_shortfalls(made.drawn, made.text.crowding, sheet, ts)
    if made.text.unfitness:
        warn("not-fit", field="ranges", share=measure_usual_error(made.drawn))
    if clashes:
        warn("page-crowded", field="paper", chart=chart.source.key, first=clashes[0])
    return made


def _draw_page(
    economy: Economy,
    cases: Sequence[Case],
    sheet: Sheet,
    ts: Typesetter,
    shares: list[Share],
    compact: bool,
) -> ChartPage:
    chart, frame = economy.chart, sheet.frame
    title = lay_chart_title(chart, sheet, ts)
    strip = Strip(frame._replace(top=frame.top - title.height), ts, economy.ts)
    text = write_chart_text(chart, cases, None, _STRIP_SIZE)
    fitted, text, share = _share_page(text, strip, sheet, shares, compact)
    drawn, untrue = judge_ticks(draw_chart(fitted, text.cases, sheet.size, economy.ts))
    if drawn.accuracy.chart_error > fitted.accuracy.chart_error:
        text = replace(text, errors=word_errors(chart, drawn))
    words = strip.lay(text, share)
    items = (
        *title.at(frame.left, frame.top),
        drawn.scene,
        *words.at(frame.left, frame.bottom + words.height),
    )
    page = Page(sheet.size, items, ts.translate_first(chart.title))
    return ChartPage(drawn, page, text, share, untrue)


def lay_chart_title(chart: Chart, sheet: Sheet, ts: Typesetter) -> Laid:
    """A chart that has no title is headed by its formula."""
    subtitle = chart.word(chart.file.subtitle)
    if not chart.is_headed_by_formula:
        return lay_title(chart.title, subtitle, sheet, ts)
    typeset = formulas(
        chart.written, chart.symbols, 12 if sheet.is_small else 15, before=0, is_low=True
    )
    return lay_heading(typeset, subtitle, sheet, ts)


def _find_clashes(made: ChartPage, sheet: Sheet, ts: Typesetter, compact: bool) -> list[Finding]:
    """Faults that more room would cure. The tests have looked for them in the usual editions."""
    chart = made.drawn.chart
    edition = chart.edition
    is_usual = ts.languages == (ENGLISH,) and not (
        edition.pipes_chosen or edition.flow or edition.bore
    )
    if is_usual and is_bound(chart, sheet, ts, compact=compact):
        return []
    faults = (fault for fault in find_drawing_faults(made.drawn) if fault.code in _CURED_BY_ROOM)
    return [*faults, *find_page_faults(made.page, ts)]


def _share_page(
    text: ChartText, strip: Strip, sheet: Sheet, shares: list[Share], compact: bool
) -> tuple[FittedChart, ChartText, Share]:
    """Plan the page, then fit the chart to the box that the plan leaves.

    Once is enough, unless the fit adds words, such as a warning, or needs more room.
    """
    chart, ts, wanted = text.chart, strip.ts, text.cases
    steps = len(foresee_steps(chart.relation))
    example = wanted[0].values if wanted else {}
    first: FittedChart | None = None
    is_held = is_bound(chart, sheet, ts, compact=compact)

    @cache
    def fit(box: Box, most_error: float, likely: Form | None) -> FittedChart:
        return fit_chart(chart, box, strip.scales_ts, example, most_error, likely)

    def plan_page(among: Sequence[Share]) -> PagePlan:
        return strip.plan_page(text, among, sheet.frame.height, compact=compact)

    for attempt in range(len(shares) + 3):
        plan = plan_page(shares)
        most_error = find_most_reading_error(chart, steps, sheet, ts)
        likely = first.proposer if first and not chart.source.built_in else None
        fitted = refit_height(first, plan.box, strip.scales_ts) if first else None
        if fitted is None:
            first = fitted = fit(plan.box, most_error, likely)
        cases = [choose_plain_example(fitted, turn_forwards(fitted, case)) for case in wanted]
        cases = [part_lines(chart, fitted.nomogram, case) for case in cases]
        text = write_chart_text(chart, cases, fitted, text.size)
        steps, shares = len(fitted.nomogram.steps), shares[shares.index(plan.share) :]
        spare = list(takewhile(lambda share: share.stands_alone, shares[1:]))
        if spare and is_held and find_shortfalls(chart, fitted, sheet, ts):
            # A fit that falls short is slow. If the most room will not do, nor will less.
            roomiest = fit(plan_page(shares[len(spare) :]).box, most_error, likely)
            shares = shares[len(spare) if find_shortfalls(chart, roomiest, sheet, ts) else 1 :]
        elif strip.lay(text, plan.share).height <= plan.strip_height + _STRIP_SLACK_MM:
            final = plan_page([plan.share]) if attempt else plan
            return *_take_up_slack(fitted, text, strip, final), plan.share
    raise report_overflow(chart.title, ts)


def _take_up_slack(
    fitted: FittedChart, text: ChartText, strip: Strip, plan: PagePlan
) -> tuple[FittedChart, ChartText]:
    """The words have turned out shorter than was planned, and the chart can have their room."""
    is_slack = plan.box.height > fitted.box.height + _IDLE_MM
    if is_slack and (taller := refit_height(fitted, plan.box, strip.scales_ts)):
        words = write_chart_text(text.chart, text.cases, taller, text.size)
        if strip.lay(words, plan.share).height <= plan.strip_height + _STRIP_SLACK_MM:
            return taller, words
    return fitted, text


def _warn_of_shortfalls(
    fitted: FittedChart, crowding: Words | None, sheet: Sheet, ts: Typesetter
) -> None:
    key = fitted.chart.source.key
    if found := find_shortfalls(fitted.chart, fitted, sheet, ts):
        warn("below-standard", field="paper", chart=key, shortfalls=found)
    if crowding:
        warn("crowded", field="ranges", chart=key, printed=crowding)
