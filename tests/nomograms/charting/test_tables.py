"""Charts from tables of measurements."""

from pathlib import Path

import pytest

import nomograms
from straightedge import Straightedge
from support import CASES, geometry, refusal


def test_a_chart_from_a_table_recovers_its_law_and_reports_each_row():
    rows = "".join(
        f"{h};{b};{1.84 * b * h**1.5:.4f}\n"
        for h in (0.1, 0.15, 0.2, 0.3, 0.5)
        for b in (0.5, 1, 2)
    )
    Path("weir.csv").write_text(
        "Weir tests\nHead h (m);Width b (m);Flow Q (m3/s)\n" + rows.replace(".", ",")
    )
    chart = geometry("weir.csv")
    assert Straightedge(chart).read(h=0.25, b=1.5)["Q"][0] == pytest.approx(
        1.84 * 1.5 * 0.25**1.5, rel=0.003
    )
    assert (
        len(chart["rows"]) == 15
        and max(abs(row["fit_error_percent"]) for row in chart["rows"]) < 0.3
    )


def test_a_table_with_a_wild_row_is_refused_by_row():
    Path("t.csv").write_text(
        "x,y\n" + "".join(f"{x},{x * x * (3 if x == 5 else 1)}\n" for x in range(1, 12))
    )
    assert "row 6" in refusal("chart", "t.csv")


@pytest.mark.parametrize(
    ("name", "variable", "ends", "unit"),
    [
        ("percent-format.xlsx", "S", [1, 20], "percent"),
        ("percent-signs.csv", "Efficiency_e", [60, 70], "percent"),
        ("thousands-commas.csv", "n", [1000, 3500], "revolutions_per_minute"),
    ],
)
def test_the_known_tables(name, variable, ends, unit):
    (scale,) = (
        one for one in geometry(CASES / "tables" / name)["scales"] if one["variable"] == variable
    )
    assert ([scale["ticks"][end]["value"] for end in (0, -1)], scale["unit"]) == (ends, unit)


def test_all_that_is_left_out_of_a_table_is_named():
    rows = "".join(f"{n},{2 * n},fine,{6 * n}\n" for n in range(1, 6))
    Path("t.csv").write_text(f"No.,x (m),Remark,y (m)\n{rows}rain stopped work\nTotal,30,,90\n")
    found = nomograms.solve("t.csv", {"x": 5})
    assert found.values["y"].value == pytest.approx(15)
    assert all(
        words in " ".join(found.warnings + found.notes) for words in ("'No.'", "'Remark'", "7, 8")
    )
