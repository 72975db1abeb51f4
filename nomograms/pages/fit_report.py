"""For a chart from a table: how far its formula is from each row."""

from nomoengine.numerals import plain
from nomograms.model.honesty import row_errors
from nomograms.pages.chart_page import Sheeted
from nomopages.phrase import Joined, Number, Words, _
from nomopages.scene import Page
from nomopages.sheet import Sheet, flow
from nomopages.table import table
from nomopages.typesetter import Typesetter


def fit_report(sheeted: Sheeted, sheet: Sheet, ts: Typesetter) -> list[Page]:
    chart, measured = sheeted.chart, sheeted.chart.file.table
    assert measured is not None
    looks = [chart.looks[name] for name in measured.columns]
    header: list[Words] = [
        f"{look.symbol} ({look.unit.symbol})".removesuffix(" ()") for look in looks
    ]
    header.append(Joined((_("Error of the fit"), "(%)")))
    rows = [
        [*(Number(plain(value)) for value in row), Number(f"{round(100 * error, 2) + 0.0:.2f}")]
        for row, error in zip(measured.rows, row_errors(chart).tolist(), strict=True)
    ]
    listing = table(header, rows, [1] * len(header), "r" * len(header), padding=0.8)
    return flow(chart.title, [listing], sheet, ts, subtitle=_("The measurements"))
