"""A chart's page. Words that would crowd the chart move to a page beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nomoengine.forms.choice import Design, Wanted
from nomoengine.geometry.plane import Box, Point
from nomoengine.layout.space import Space
from nomoengine.units.numerals import write_percent
from nomograms.charting.cases import Case, choose_examples
from nomograms.charting.chart import Chart
from nomograms.charting.fitting import crowded_stretch, true_design
from nomograms.diagnostics import warn
from nomograms.documents.chart_page.text import ChartText
from nomopages.chart.copy_marks import place_copy_marks
from nomopages.chart.drawing import Canvas, Drawing
from nomopages.chart.examples import draw_examples
from nomopages.chart.signs import draw_target_sign
from nomopages.layout.blocks import BODY, Block, Laid, in_columns
from nomopages.layout.page_rules import find_page_faults
from nomopages.layout.sheet import Sheet, does_not_fit, lay_title
from nomopages.scene import Group, Item, Page
from nomopages.text.language import ENGLISH
from nomopages.text.phrase import Words
from nomopages.text.typesetter import Typesetter

# In the order of the page, and of leaving it.
PARTS = ("sketch", "steps", "examples", "limits", "formula", "accuracy")
_LEAVING = ("sketch", "formula", "limits", "steps", "examples")
_STRIP_SIZE, _STRIP_GAP = 8.0, 3.0
_LEAST_HEIGHT, _AMPLE_HEIGHT, _SCALES_SHARE = 142.0, 156.0, 0.64


@dataclass(frozen=True)
class ChartPage:
    """A chart on its page. `moved` names the parts of the text that belong on another page."""

    chart: Chart
    design: Design
    canvas: Canvas
    drawing: Drawing
    page: Page
    text: ChartText
    moved: tuple[str, ...]
    copy_marks: Sequence[Point]

    def moved_blocks(self, parts: Sequence[str]) -> list[Block]:
        text = replace(self.text, size=BODY)
        return [block for part in parts if part in self.moved for block in getattr(text, part)()]


def wanted_length(scales: int) -> float:
    return 130.0 if scales <= 3 else 100.0


def wanted_reading_error(steps: int) -> float:
    return 0.025 if steps == 1 else 0.04


def make_chart_page(
    chart: Chart,
    form: Wanted,
    sheet: Sheet,
    ts: Typesetter,
    *,
    without: Sequence[str] = (),
    cases: Sequence[Case] | None = None,
) -> ChartPage:
    """`without` names parts of the text to leave off in any case."""
    cases = choose_examples(chart) if cases is None else cases
    chart = _narrowed(chart, sheet, ts)
    layout = _Layout(chart, sheet, ts)
    text = ChartText(chart, None, _likely_alignments(chart), cases, None, _STRIP_SIZE)
    wanted = chart.file.form if form == "auto" else form
    leaving = [part for part in _LEAVING if part not in without]
    # A built-in chart that misses the print standard takes more room from the words.
    insists = (
        chart.source.built_in and not sheet.is_small and ts.scale == 1 and not chart.has_own_ranges
    )
    insists = insists and (form == "auto" or len(chart.looks) == 3)
    moved = tuple(without)
    for _attempt in range(len(leaving) + 3):
        canvas, moved, room = layout.planned(text, moved)
        design = true_design(chart, _space(canvas, text, wanted), wanted)
        warning = crowded_stretch(chart, design)
        text = replace(text, design=design, alignments=design.nomogram.alignments, warning=warning)
        strip = layout.strip(text, moved)
        staying = [part for part in leaving[:-1] if part not in moved]
        if insists and staying and shortfalls(chart, design):
            moved = (*moved, staying[0])
        elif strip.height <= room + 1.0:
            break
    else:
        raise does_not_fit(chart.title, ts)
    drawing = canvas.drawn(design.nomogram)
    on_chart = [case for case in cases if set(case.knowns) <= set(design.nomogram.scales)]
    tags = "ABCDEF" if len(cases) > 1 else [""]
    lines = draw_examples(
        drawing,
        [(case.given, tag) for case, tag in zip(on_chart, tags, strict=False)],
        len(chart.file.steps) + 1,
    )
    marks = place_copy_marks(drawing)
    frame = sheet.frame
    items: list[Item] = [
        *layout.title.at(frame.left, frame.top),
        Group(
            (*drawing.items, lines, *(item for mark in marks for item in draw_target_sign(*mark))),
            "chart",
        ),
        *strip.at(frame.left, frame.bottom + strip.height),
    ]
    page = Page(sheet.size, tuple(items), ts.first(chart.title))
    _warn_of_shortfalls(chart, design, text.warning)
    # The tests hold the usual editions to the standard. Any other is looked over here.
    if not insists or chart.edition.pipes_chosen or ts.languages != (ENGLISH,):
        _warn_of_clashes(chart, drawing, page, ts)
    return ChartPage(
        chart,
        design,
        canvas,
        drawing,
        page,
        text,
        moved,
        marks,
    )


def _narrowed(chart: Chart, sheet: Sheet, ts: Typesetter) -> Chart:
    """Without its shortest lists of marks, for as long as the scales cannot stand side by side."""
    looks = dict(chart.looks)
    spare = [name for name, look in looks.items() if look.lanes and look.numbered]
    for name in sorted(spare, key=lambda name: len(looks[name].lanes[0].marks)):
        space = Canvas(sheet.frame, looks, ts).space(100)
        needed = sum(room.left + room.right for room in space.rooms.values())
        entry = chart.file.variables[name]
        if needed <= space.width or chart.file.sideways or entry.bore or len(entry.marks) > 4:
            break
        warn(
            f"{chart.source.key}: the page is too narrow "
            f"for the marks on {name}, so they are left off."
        )
        looks[name] = replace(looks[name], lanes=())
    return replace(chart, looks=looks)


def _space(canvas: Canvas, text: ChartText, form: Wanted) -> Space:
    relation = text.chart.relation
    count = len(relation.variables) - (
        form == "n" and len(relation.answers) == len(relation.knowns) > 1
    )
    # Aims that the page cannot meet would only crowd the numbers.
    reach = min(1.0, (canvas.box.height - canvas.heading_height) / _LEAST_HEIGHT)
    reach *= 1 if count <= 5 else 0.5
    space = canvas.space((wanted_length(count) + 3) * (1 if canvas.sideways else reach))
    return replace(
        space, reading_error=0.96 * wanted_reading_error(len(text.alignments)) / reach**2
    )


def _likely_alignments(chart: Chart) -> list[tuple[str, ...]]:
    """As many steps as the chart will have, for measuring the words before it is designed."""
    order = [*chart.relation.knowns, *chart.relation.answers]
    if len(order) <= 3 or len(chart.relation.knowns) == 2:
        return [tuple(order)]
    inner = chart.relation.answers[:-1] or [f"index {n}" for n in range(1, len(order) - 2)]
    links = [order[0], *inner, order[-1]]
    return list(zip(links, chart.relation.knowns[1:], links[1:], strict=False))


class _Layout:
    def __init__(self, chart: Chart, sheet: Sheet, ts: Typesetter) -> None:
        self.chart, self.sheet, self.ts = chart, sheet, ts
        self.title = lay_title(chart.title, chart.words(chart.file.subtitle), sheet, ts)

    def strip(self, text: ChartText, moved: Sequence[str]) -> Laid:
        sections = [getattr(text, part)() for part in PARTS if part not in moved]
        width = self.sheet.frame.width
        return in_columns(sections, max(1, min(4, round(width / 63 / self.ts.scale))))(
            width, self.ts
        )[0]

    def planned(
        self, text: ChartText, moved: tuple[str, ...]
    ) -> tuple[Canvas, tuple[str, ...], float]:
        """The chart's place, the parts that must leave for it, and the height of the rest."""
        frame = self.sheet.frame
        top = frame.top - self.title.height
        for leaving in (*(part for part in _LEAVING if part not in moved), None):
            room = self.strip(text, moved).height
            box = Box(frame.left, frame.bottom + room + _STRIP_GAP, frame.right, top)
            canvas = Canvas(box, self.chart.looks, self.ts, self.chart.file.sideways)
            scales = box.height - canvas.heading_height
            # Words belong beside their chart. Once some must go, the chart may as well be ample.
            is_parted = self.ts.bilingual or set(moved) - {"sketch"}
            needed = min(
                _AMPLE_HEIGHT if is_parted else _LEAST_HEIGHT, _SCALES_SHARE * frame.height
            )
            if leaving is None or scales >= max(0.5 * frame.height, needed * (not canvas.sideways)):
                break
            moved = (*moved, leaving)
        if scales < 50:
            raise does_not_fit(self.chart.title, self.ts)
        return canvas, moved, room


def shortfalls(chart: Chart, design: Design) -> list[str]:
    """Where the chart misses the print standard's scale length or reading error."""
    scales = {name: scale for name, scale in design.nomogram.scales.items() if not scale.is_index}
    length = wanted_length(len(scales))
    error = wanted_reading_error(len(design.nomogram.alignments))
    short = [
        f"{name} ({scale.length:.0f} mm)"
        for name, scale in scales.items()
        if scale.length < length and not chart.looks[name].short
    ]
    found = [f"scales are shorter than {length:.0f} mm: {', '.join(short)}"] if short else []
    if design.accuracy.reading_error > error:
        found.append(
            f"the reading error is {write_percent(design.accuracy.reading_error)}%, over {error:.1%}"
        )
    return found


def _warn_of_shortfalls(chart: Chart, design: Design, crowding: Words | None) -> None:
    if found := shortfalls(chart, design):
        warn(f"{chart.source.key}: {'; '.join(found)}. Larger paper or narrower ranges would help.")
    if crowding:
        warn(f"{chart.source.key}: {Typesetter().say(crowding, ENGLISH)}")


def _warn_of_clashes(chart: Chart, drawing: Drawing, page: Page, ts: Typesetter) -> None:
    bare = [
        f"scale {scale.variable} has no room for a number at one end"
        for scale in drawing.scales
        if scale.unit
        and drawing.looks[scale.variable].numbered
        and not (scale.ticks[0].label and scale.ticks[-1].label)
    ]
    if faults := bare + find_page_faults(page, ts):
        warn(
            f"{chart.source.key}: the page is too crowded: "
            f"{faults[0]}. Use larger --paper, or fewer names and units."
        )
