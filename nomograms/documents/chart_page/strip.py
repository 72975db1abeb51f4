"""The strip of words under a chart, and the room that it leaves. Nothing here fits a chart."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomoengine.geometry.plane import Box
from nomograms.charting.standard import LEAST_HEIGHT_MM
from nomograms.documents.chart_page.text import ChartText
from nomopages.chart.canvas import Canvas
from nomopages.layout.blocks import Laid, balance_columns, lay_out, measure_column
from nomopages.layout.sheet import report_overflow
from nomopages.text.typesetter import Typesetter

PARTS = ("sketch", "steps", "examples", "limits", "formula", "accuracy")
"""In the order of the page. `ChartText.make_part` gives each."""
LEAVING = ("sketch", "formula", "limits", "steps", "examples")
"""The order in which parts move to another page, to give the chart room."""

_COLUMN_MM, _GAP_MM = 63, 3.0
_AMPLE_HEIGHT_MM, _SMALLEST_HEIGHT_MM = 156.0, 50
_LEAST_SHARE, _MOST_SHARE = 0.5, 0.64
"""Of the page's height, what the scales may claim."""


@dataclass(frozen=True)
class PagePlan:
    """The chart's place, the parts that must leave for it, and the height kept for the rest."""

    box: Box
    moved: tuple[str, ...]
    strip_height: float


class Strip:
    """It lays out each part once, however often the page is planned."""

    def __init__(self, frame: Box, ts: Typesetter) -> None:
        """`frame` is the page below its title."""
        self.frame, self.ts = frame, ts
        self.columns = max(1, min(4, round(frame.width / _COLUMN_MM / ts.scale)))
        self._laid: dict[tuple[str, object], list[Laid]] = {}

    def lay(self, text: ChartText, moved: Sequence[str]) -> Laid:
        sections = [self._lay_part(text, part) for part in PARTS if part not in moved]
        return balance_columns(sections, self.frame.width, self.columns, self.ts)

    def _lay_part(self, text: ChartText, part: str) -> list[Laid]:
        key = part, text.list_inputs(part)
        if key not in self._laid:
            width = measure_column(self.frame.width, self.columns)
            self._laid[key] = lay_out(text.make_part(part), width, self.ts)
        return self._laid[key]

    def plan_page(self, text: ChartText, moved: tuple[str, ...], page_height: float) -> PagePlan:
        """Parts leave, after those already `moved`, until the scales have room."""
        chart, frame = text.chart, self.frame
        headings = Canvas(frame, chart.looks, self.ts, chart.file.sideways).heading_height
        for leaving in (*(part for part in LEAVING if part not in moved), None):
            height = self.lay(text, moved).height
            box = frame._replace(bottom=frame.bottom + height + _GAP_MM)
            # Words belong beside their chart. Once some must go, the chart may as well be ample.
            is_parted = self.ts.bilingual or set(moved) - {"sketch"}
            wanted = min(
                _AMPLE_HEIGHT_MM if is_parted else LEAST_HEIGHT_MM, _MOST_SHARE * page_height
            )
            needed = max(_LEAST_SHARE * page_height, 0 if chart.file.sideways else wanted)
            if leaving is None or box.height - headings >= needed:
                break
            moved = (*moved, leaving)
        if box.height - headings < _SMALLEST_HEIGHT_MM:
            raise report_overflow(chart.title, self.ts)
        return PagePlan(box, moved, height)
