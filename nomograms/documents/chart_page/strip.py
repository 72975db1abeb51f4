"""The strip of words under a chart, and the room that it leaves. Nothing here fits a chart."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomoengine.geometry.plane import Box
from nomograms.charting.standard import LEAST_HEIGHT_MM
from nomograms.documents.chart_page.text import ChartText
from nomopages.chart.canvas import Canvas
from nomopages.layout.blocks import (
    Laid,
    balance_columns,
    lay_out,
    measure_column,
    paragraph,
    pile_up,
)
from nomopages.layout.sheet import report_overflow
from nomopages.text.phrase import _
from nomopages.text.typesetter import Typesetter

BACKGROUND = ("sketch", "formula")
"""The parts that a reader can do without. `ChartText.make_part` gives each part."""
_IN_COLUMNS = ("sketch", "steps", "examples", "limits", "formula", "test")
_LIMITS_FIRST = ("sketch", "steps", "limits", "test", "examples", "formula")
_WORTH_REORDERING_MM = 3
_WARNING_SIZE = 18
FOLLOWERS = {"correction": "limits", "test": "accuracy"}
"""Parts that go wherever another does."""
_SHORTENING = ("limits", "accuracy", "examples", "steps")
_LEAVING = ("limits", "steps", "examples")

_COLUMN_MM, _GAP_MM = 63, 2.5
_AMPLE_HEIGHT_MM, _COMPACT_HEIGHT_MM, _SMALLEST_HEIGHT_MM = 156.0, 95, 50
_LEAST_SHARE, _MOST_SHARE = 0.5, 0.58
"""Of the page's height, what the scales may claim."""


@dataclass(frozen=True)
class Share:
    """The parts that are `moved` to a guide page. Those kept `brief` also stay, in one language."""

    moved: tuple[str, ...]
    brief: tuple[str, ...] = ()

    @property
    def needs_guide(self) -> bool:
        return bool(set(self.moved) - set(BACKGROUND))

    @property
    def stands_alone(self) -> bool:
        """Whether a copy of the chart's page can be used without the guide."""
        return set(self.moved) <= {*BACKGROUND, *self.brief}

    def keeps(self, part: str) -> bool:
        return part in self.brief or part not in self.moved


def list_shares(without: Sequence[str], ts: Typesetter) -> list[Share]:
    """Each gives the chart more room than the one before."""
    shares = [Share(tuple(without))]
    for part in (part for part in BACKGROUND if part not in without):
        shares.append(Share((*shares[-1].moved, part)))
    for part in _SHORTENING if ts.bilingual else ():
        shares.append(Share((*shares[-1].moved, part), (*shares[-1].brief, part)))
    for part in _LEAVING:
        brief = tuple(other for other in shares[-1].brief if other != part)
        shares.append(Share(tuple(dict.fromkeys((*shares[-1].moved, part))), brief))
    return shares


@dataclass(frozen=True)
class PagePlan:
    """The chart's place, the words that must leave for it, and the height kept for the rest."""

    box: Box
    share: Share
    strip_height: float


class Strip:
    """It lays out each part once, however often the page is planned."""

    def __init__(self, frame: Box, ts: Typesetter, scales_ts: Typesetter) -> None:
        """`frame` is the page below its title. `scales_ts` letters the chart above the strip."""
        self.frame, self.ts, self.scales_ts = frame, ts, scales_ts
        self.columns = max(1, min(4, round(frame.width / _COLUMN_MM / ts.zoom)))
        self._laid: dict[tuple[str, bool, object], list[Laid]] = {}

    def lay(self, text: ChartText, share: Share) -> Laid:
        orders = (
            [self._lay_part(text, part, share) for part in order if share.keeps(part)]
            for order in (_IN_COLUMNS, _LIMITS_FIRST)
        )
        usual, other = (
            balance_columns(one, self.frame.width, self.columns, self.ts) for one in orders
        )
        pieces = [other if other.height < usual.height - _WORTH_REORDERING_MM else usual]
        if text.unfitness:
            pieces[:0] = paragraph(text.unfitness, _WARNING_SIZE, bold=True)(
                self.frame.width, self.ts
            )
        if share.keeps("limits"):
            pieces += self._lay_part(text, "correction", share)
        if not share.stands_alone:
            reminder = _("Keep this chart with its other page, which has the steps and limits.")
            pieces += paragraph(reminder, text.size)(self.frame.width, self.ts.in_first_language())
        return pile_up([*pieces, *self._lay_part(text, "accuracy", share)])

    def _lay_part(self, text: ChartText, part: str, share: Share) -> list[Laid]:
        is_brief = FOLLOWERS.get(part, part) in share.brief
        key = part, is_brief, text.list_inputs(part)
        if key not in self._laid:
            width = measure_column(self.frame.width, self.columns if part in _IN_COLUMNS else 1)
            ts = self.ts.in_first_language() if is_brief else self.ts
            self._laid[key] = lay_out(text.make_part(part), width, ts)
        return self._laid[key]

    def plan_page(
        self, text: ChartText, shares: Sequence[Share], page_height: float, *, compact: bool
    ) -> PagePlan:
        """By the first of the shares that leaves the scales room."""
        chart, frame = text.chart, self.frame
        headings = Canvas(frame, chart.looks, self.scales_ts, chart.file.sideways).heading_height
        for share in shares:
            height = self.lay(text, share).height
            box = frame._replace(bottom=frame.bottom + height + _GAP_MM)
            # While words can leave and the page still stand alone, the chart may as well be ample.
            can_spare = (
                self.ts.bilingual and len(share.brief) < len(_SHORTENING) and share.stands_alone
            )
            wanted = min(
                _AMPLE_HEIGHT_MM if can_spare else LEAST_HEIGHT_MM, _MOST_SHARE * page_height
            )
            needed = max(_LEAST_SHARE * page_height, 0 if chart.file.sideways else wanted)
            if compact and not share.needs_guide:
                needed = min(needed, _COMPACT_HEIGHT_MM)
            if box.height - headings >= needed:
                break
        if box.height - headings < _SMALLEST_HEIGHT_MM:
            raise report_overflow(chart.title, self.ts)
        return PagePlan(box, share, height)
