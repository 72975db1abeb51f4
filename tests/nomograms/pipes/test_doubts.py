"""Lists that were once read wrongly, and the questions that a list can raise."""

import json
from pathlib import Path

import pytest

from support import CASES, refusal, run, run_json

LISTS = CASES / "lists"


def write(text, name="list.csv"):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    return name


def list_of(key, *arguments):
    return [pipe[key] for pipe in run_json("pipes", *arguments)["pipes"]]


def bores(*arguments):
    return [round(bore, 2) for bore in list_of("id_mm", *arguments)]


def test_a_wall_with_no_schedule_is_in_none():
    assert bores(LISTS / "blank-schedule.csv", "--schedule", "40") == [52.50, 62.71]
    assert len(bores(LISTS / "blank-schedule.csv")) == 11


def test_a_blank_class_is_filled_only_where_it_can_be_a_merged_cell():
    header = "OD (mm),wall (mm),PN / "
    merged = write(header + "32,3,16 / 40,3.7, / 32,2,10 / 40,2.4,")
    assert sorted(list_of("pressure_bar", merged)) == [10, 10, 16, 16]
    unrated = write(header + "32,3,16 / 32,1.6, / 40,2.4,10 / 40,1.6,")
    assert list_of("pressure_bar", unrated) == [16, None, 10, None]


def test_a_stated_bore_is_read():
    assert bores(LISTS / "stated-bore-not-used.csv") == [26.14, 51.99]
    assert bores(LISTS / "bore-column-not-used.csv") == [55.42, 81.64, 104.98]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("OD (mm),Wall (mm),Nominal bore (mm) / 33.4,3.38,26.1 / 60.3,3.91,51.9", [26.1, 51.9]),
        ("OD (mm),Wall (mm),Nom. ID (mm) / 33.4,3.38,25 / 60.3,3.91,50", [26.64, 52.48]),
        ("OD (mm),Wall (mm),ID / 33.4,3.38,1.029 / 60.3,3.91,2.047", [26.14, 51.99]),
        ("OD,Wall / 1.315,0.133 / 2.375,0.154", [26.64, 52.5]),
        ("Size,OD,Wall / 1,33.4,3.38 / 2,60.3,3.91", [26.64, 52.48]),
    ],
)
def test_a_bore_is_found_however_it_is_headed(text, expected):
    assert bores(write(text)) == expected


def test_a_groups_name_is_not_a_pipes():
    names = list_of("name", LISTS / "long-list-names-clash.csv")
    assert names == ["0.5", "0.75", "1", "1.25", "1.5"]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Item", "1", "2"),
        ("Item", "3", "7"),
        ("Sr. No.", "1.", "2."),
        ("Serial", "SN-0045", "SN-0071"),
        ("Name", "Black PE100 pipe", "Black PE100 pipe"),
    ],
)
def test_a_pipe_with_no_name_of_its_own_is_named_by_its_size(header, first, second):
    listed = write(f"{header},OD (mm),Wall (mm) / {first},32,3 / {second},40,3.7")
    assert list_of("name", listed) == ["32 mm", "40 mm"]


def test_sizes_that_became_dates_are_named():
    told = refusal("pipes", LISTS / "sizes-as-dates.csv")
    assert "row 2: a spreadsheet made the date '2-Jan' of 1/2" in told
    assert "row 3: a spreadsheet made the date '4-Mar' of 3/4" in told


@pytest.mark.parametrize(
    "cell", ["03-Apr", "Mar-04", "3-abr.", "03-avr", "3/4/2025", "03.04.25", "2025-03-04", "45720"]
)
def test_a_date_is_known_however_it_is_shown(cell):
    assert " of 3/4;" in refusal("pipes", write(f"size,bore (mm) / {cell},21.7 / 1,27.4"))


@pytest.mark.parametrize("header", ["PN", "Class", "Pressure (bar)", "Price per m", "Material"])
@pytest.mark.parametrize("error", ["#N/A", "#¡REF!", "#DIV/0!"])
def test_a_cell_that_holds_an_error_is_named_by_row(header, error):
    done = run("pipes", write(f"OD (mm),Wall (mm),{header} / 32,3,16 / 40,3.7,{error}"), "--json")
    assert f"under '{header}' cannot be read, and is taken as empty: row 3" in done.stderr
    assert error not in json.dumps(json.loads(done.stdout)["pipes"], ensure_ascii=False)


def test_a_rolls_price_is_left_out_until_its_length_is_given():
    listed = LISTS / "price-per-roll.csv"
    assert list_of("price", listed) == [None] * 3
    assert "--price-per" in run("pipes", listed).stderr
    assert list_of("price", listed, "--price-per", "100m") == [1000, 2000, 3000]
    assert list_of("priced_length_m", listed, "--price-per", "100m") == [100] * 3


@pytest.mark.parametrize(
    ("header", "cells", "length"),
    [
        ("precio por rollo", "900", None),
        ("Rate/pc", "900", None),
        ("Unit,Price", "coil,900", None),
        ("Price", "900/roll", None),
        ("Roll length (m),Price per roll", "50,900", 50),
        ("Price per 100 m roll", "900", 100),
        ("Precio por 1.000 m", "900", 1000),
    ],
)
def test_the_price_of_a_piece_needs_its_length(header, cells, length):
    (pipe,) = run_json("pipes", write(f"OD (mm),Wall (mm),{header} / 32,3,{cells}"))["pipes"]
    assert (pipe["price"], pipe["priced_length_m"]) == (length and 900, length)


def design(pipes):
    survey = write("length (m),level (m),taps / ,100, / 300,80,1", "survey.csv")
    return "design", survey, "--pipes", write(pipes)


def test_a_design_asks_what_a_price_buys():
    given = design("name,bore (mm),PN,price / PVC 25,22,10,600")
    assert 'Each is for 6 m: add --price-per "6 m"' in refusal(*given)
    assert run_json(*given, "--price-per", "6 m")["pipe_cost"] == pytest.approx(300 * 100)


def test_a_design_asks_for_a_material():
    given = design("name,bore (mm),PN / A,22,10")
    assert "They are of plastic: add --material plastic" in refusal(*given)
    smooth, rough = (
        run_json(*given, "--material", name)["points"][-1]["pressure"]["value"]
        for name in ("plastic", "galvanised")
    )
    assert smooth > rough


def test_a_row_that_contradicts_itself_is_not_used_unasked():
    given = design("name,material,OD (mm),wall (mm) / 25 mm,PE,25,2.3 / 32 mm,PE,63,5.8")
    asked = refusal(*given)
    assert all(words in asked for words in ("Row 3", "add --trust-list", "add --skip-bad-rows"))
    for answer in (["--trust-list"], ["--skip-bad-rows"], ["--sizes", "25 mm"]):
        assert run_json(*given, *answer)["reaches"][0]["pipes"][0]["name"] == "25 mm PE"
    assert bores("list.csv", "--skip-bad-rows") == [20.4]


def test_bores_that_are_the_names_of_sizes_are_not_used_unasked():
    given = design("size,material,bore (mm) / 20 mm,PE,20 / 25 mm,PE,25 / 32 mm,PE,32")
    assert "are the names of the sizes" in refusal(*given)
    assert run(*given, "--trust-list", "--json").exit_code == 0


def test_a_series_is_one_however_it_is_typed():
    rows = "HDPE,SDR 11,32,3 / hdpe,sdr11,40,3.7 / HDPE.,SDR  11,50,4.6"
    listed = write(f"material,series,OD (mm),wall (mm) / {rows}")
    assert list_of("schedule", listed) == ["SDR 11"] * 3


def test_an_unknown_column_that_looks_like_the_bore_is_asked_about():
    listed = write("OD (mm),Wall (mm),Waterway (mm) / 118,6,98 / 170,6,150")
    assert 'They are the bores: add --pipe-column "bore=Waterway (mm)"' in refusal("pipes", listed)
    assert bores(listed, "--pipe-column", "bore=Waterway (mm)") == [98, 150]
    assert bores(listed, "--pipe-column", "other=Waterway (mm)") == [106, 158]


def test_a_thinner_pipe_does_not_get_the_class_above_it():
    listed = write("OD (mm),Wall (mm),PN / 32,3,16 / 40,2, / 50,2.4,")
    assert list_of("pressure_bar", listed) == [16, None, None]


def test_whole_inches_are_no_serial_numbers():
    listed = write("Pipe,OD (mm),Wall (mm) / 1,33.4,3.4 / 2,60.3,3.9 / 3,88.9,5.5")
    assert list_of("name", listed) == ["1", "2", "3"]


def test_a_date_in_the_first_row_of_a_quotation_is_named():
    assert "of 1/2" in refusal("pipes", write("GI pipe medium / Size,Price / 2-Jan,16 / 1,27"))


def test_a_description_with_a_size_names_a_pipe_before_a_stock_code_does():
    listed = write(
        "Code,Description,OD (mm),Wall (mm) / 1001,PVC pipe 1 in,33,1.8 / 1007,PVC pipe 2 in,60,2.2"
    )
    assert list_of("name", listed) == ["PVC pipe 1 in", "PVC pipe 2 in"]
