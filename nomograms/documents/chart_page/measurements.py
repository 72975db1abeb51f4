"""For a chart from a table: how far its formula is from each row."""

from nomoengine.units.numerals import write_plain
from nomograms.charting.chart import measure_row_errors
from nomograms.charting.drawn import DrawnChart
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Number, Words, _
from nomopages.text.typesetter import Typesetter


def make_measurement_pages(drawn: DrawnChart, sheet: Sheet, ts: Typesetter) -> list[Page]:
    chart, measured = drawn.chart, drawn.chart.file.table
    assert measured is not None
    looks = [chart.looks[name] for name in measured.columns]
    header: list[Words] = [
        f"{look.symbol} ({look.unit.symbol})".removesuffix(" ()") for look in looks
    ]
    header.append(Joined((_("Error of the fit"), "(%)")))
    rows = [
        [
            *(Number(write_plain(value)) for value in row),
            Number(f"{round(100 * error, 2) + 0.0:.2f}".replace("inf", "∞")),
        ]
        for row, error in zip(measured.rows, measure_row_errors(chart).tolist(), strict=True)
    ]
    listing = table(header, rows, [1] * len(header), "r" * len(header), padding=0.8)
    return flow(chart.title, [listing], sheet, ts, subtitle=_("The measurements"))
