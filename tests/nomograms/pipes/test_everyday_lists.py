"""Price lists and quotations as suppliers write them."""

from pathlib import Path

import pytest

from support import refusal, run, run_json

COILS = "HDPE / OD (mm),Wall (mm),PN,Coil length (m),Price"
QUOTATION = "DESCRIPTION,UNIT,RATE / HDPE PIPE 25MM PN16 (100M ROLL),ROLL,7500"


def write(text, name="list.csv"):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    return name


def list_of(key, text, *options):
    return [pipe[key] for pipe in run_json("pipes", write(text), *options)["pipes"]]


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        (f"{COILS} / 25,2.3,16,200,0.75 / 32,3,16,100,1.2 / 63,5.8,16,50,4.4", [1, 1, 1]),
        (f"{COILS} / 25,2.3,16,200,150 / 32,3,16,100,120 / 63,5.8,16,50,220", [200, 100, 50]),
        (f"{COILS} / 25,2.3,16,100,0.75 / 32,3,16,100,1.2", [None, None]),
        (f"{COILS},priced length (m) / 25,2.3,16,100,75,100 / 32,3,16,100,1.2,1", [100, 1]),
        ("OD (mm),Wall (mm),Length (m),Rate / 25,2.3,600,0.8 / 32,3,1250,1.3", [1, 1]),
        ("OD (mm),Wall (mm),Qty (m),Unit price / 32,3,600,1.3", [1]),
        ("OD (mm),Wall (mm),Price,Per / 32,3,12000,100m / 90,8.2,950,m", [100, 1]),
        ("uPVC PIPE (6m lengths) / OD (mm),Wall (mm),Price / 50,2.2,159", [6]),
        ("uPVC (6m lengths) / Class 6 / OD (mm),Wall (mm),Price per length / 50,2.2,159", [6]),
        ("PVC in 20 ft sticks / OD (mm),Wall (mm),Each / 50,2.2,159", [6.096]),
        ("HDPE in 50/100 m coils / OD (mm),Wall (mm),Price per coil / 32,3,120", [None]),
        ("Price list: HDPE in 100 m coils / OD (mm),Wall (mm),Price / 32,3,1.2", [None]),
        ("HDPE in 100 m coils. Prices per metre / OD (mm),Wall (mm),Price / 32,3,1.2", [1]),
        (
            "GI in 6 m lengths / OD (mm),Wall (mm),Price / 33.7,3.2,60 /  / "
            "HDPE / OD (mm),Wall (mm),Price / 32,3,1.2",
            [6, None],
        ),
    ],
)
def test_a_price_buys_the_length_that_the_list_shows(text, lengths):
    assert list_of("priced_length_m", text) == lengths


def test_a_price_beside_a_coils_length_is_asked_about():
    survey = write("length (m),level (m),taps / ,100, / 300,80,1", "survey.csv")
    given = "design", survey, "--pipes", write(f"{COILS} / 32,3,16,100,1.2")
    assert all(f'--price-per "{one} m"' in refusal(*given) for one in (1, 100))
    assert run_json(*given, "--price-per", "1m")["pipe_cost"] == pytest.approx(360)
    stored = write(f"format = 1 / survey = '{survey}' / pipes = 'list.csv'", "design.toml")
    assert run_json("design", stored)["pipe_cost"] == pytest.approx(3.6)


@pytest.mark.parametrize(
    ("key", "value"), [("price_per", "6m"), ("pipe_unit", "in"), ("pe_grade", "PE80")]
)
def test_an_answer_that_is_not_used_is_told(key, value):
    listed = write("OD (mm),Wall (mm),Price per m / 32,3,1.2")
    told = run("pipes", listed, f"--{key.replace('_', '-')}", value).stderr
    assert f"--{key.replace('_', '-')} is not used" in told


@pytest.mark.parametrize(
    ("text", "options", "bar"),
    [
        ("HDPE PE100 SDR 17 PN 10, / Size,Price/m / 32 x 2.0,66", [], 10),
        ("HDPE PN 10 / PE100 pipes / OD (mm),Wall (mm) / 32,2", [], 10),
        ("GI, tested to 50 bar / GI medium / OD (mm),Wall (mm) / 33.7,3.2", [], None),
        ("OD (mm),Wall (mm),Max W.P. PSI / 33.4,3.4,450", [], 31.026),
        ("OD (mm),Wall (mm),PSI / 33.4,3.4,450", [], 31.026),
        ("OD (mm),Wall (mm),Holds psi / 33.4,3.4,450", ["--pipe-column", "pressure=3"], 31.026),
    ],
)
def test_a_class_is_found(text, options, bar):
    assert list_of("pressure_bar", text, *options) == [bar]


@pytest.mark.parametrize(
    "text",
    [
        "HDPE,,,,,, / OD (mm),Wall (mm),Price/m,,GI,, / 32,2,66,,OD (mm),Wall (mm),Price/m / "
        "40,2.4,99,,33.7,3.2,300",
        "HDPE,,,GI,, / OD (mm),Wall (mm),Price/m,,, / 32,2,66,OD (mm),Wall (mm),Price/m / "
        "40,2.4,99,33.7,3.2,300",
        "HDPE,,,GI, / OD (mm),Wall (mm),,Size,ID (mm) / 32,2,,1 in,27.3 / 40,2.4,,,",
    ],
)
def test_a_table_beside_another_is_read(text):
    assert list_of("id_mm", text) == pytest.approx([28, 35.2, 27.3])
    assert list_of("schedule", text) == ["HDPE", "HDPE", "GI"]


def test_a_gap_within_a_table_does_not_part_it():
    text = "Size,OD (in),Wall (in),,OD (mm),Wall (mm) / 1,1.315,0.133,,33.4,3.38"
    assert list_of("id_mm", text) == pytest.approx([26.64])


@pytest.mark.parametrize(
    "text",
    [QUOTATION, "HDPE / OD (mm),PN,Price per m / 25,16,75", "HDPE prices / Size (mm),PN16 / 25,75"],
)
def test_polyethylene_of_no_grade_is_asked_about(text):
    assert "its bore is 19.4 mm: add --pe-grade PE80" in refusal("pipes", write(text))
    # ISO 4427-2: PN 16 is SDR 11 in PE100, with a wall of 2.3 mm, and SDR 9 in PE80.
    assert list_of("id_mm", text, "--pe-grade", "PE100") == [20.4]


def test_a_grade_gives_no_wall_to_other_plastics():
    text = "PE100 pipes, / Description,Price / HDPE 32mm PN10,66 / uPVC 63mm PN10,200"
    assert list_of("id_mm", text) == [28]


def test_a_description_with_no_size_is_no_name():
    rows = "PEHD PN10 (rouleau de 100 m);32;2;45 000 / PEHD PN10 (rouleau de 50 m);63;3,8;82 000"
    text = f"Désignation;Diamètre;Epaisseur;P.U. / {rows}"
    assert list_of("name", text) == ["32 mm", "63 mm"]
    assert list_of("priced_length_m", text) == [100, 50]


def write_two_series(first, second):
    return write(
        f"HDPE pipes / Code,OD (mm),Wall (mm) / {first} / A,32,3.0 / B,40,3.7 / "
        f"{second} / C,32,2.0 / D,40,2.4"
    )


@pytest.mark.parametrize(
    ("first", "second", "bars"),
    [
        ("16 bar", "10 bar", (16, 10)),
        ("16 ATM", "10 ATM", (16, 10)),
        ("1600 kPa", "1000 kPa", (16, 10)),
        ("10 kg/cm2", "6 kg/cm2", (9.807, 5.884)),
        ("PN16", "Low pressure", (16, None)),
    ],
)
def test_a_headings_class_ends_at_the_next_heading(first, second, bars):
    pipes = run_json("pipes", write_two_series(first, second))["pipes"]
    assert [pipe["pressure_bar"] for pipe in pipes] == [bars[0], bars[0], bars[1], bars[1]]


def test_series_that_are_headed_by_class_take_the_titles_material():
    printed = run("pipes", write_two_series("PN16", "PN10")).stdout
    assert "PN16: plastic" in printed and "PN10: plastic" in printed


@pytest.mark.parametrize(
    ("cell", "price"), [(".98", 0.98), ("$.98", 0.98), ("Rs.98", 98), ("S/.98", 98)]
)
def test_a_point_before_a_price_is_the_numbers_or_the_currencys(cell, price):
    assert list_of("price", f"OD (mm),Wall (mm),Price per m / 32,3.0,{cell}") == [price]


@pytest.mark.parametrize("rows", ["P20,16.2 / P40,32.6", "P20,16.2,Rp 21 / P40,32.6,Rp 60"])
def test_rows_above_the_first_table_that_may_be_pipes_are_named(rows):
    text = f"Kode,Lubang / {rows} /  / Name,OD mm,Wall mm / GS 27,26.9,2.6"
    assert "row 2, 3" in run("pipes", write(text)).stderr


@pytest.mark.parametrize("name", ["B HDPE PN16", "HDPE PN16"])
def test_a_series_is_chosen_with_or_without_its_headings_letter(name):
    text = (
        "Item,Description,OD (mm),Wall (mm) / A,HDPE PN10,, / 1,32mm pipe,32,2.0 / "
        "B,HDPE PN16,, / 1,32mm pipe,32,3.0"
    )
    assert list_of("id_mm", text, "--schedule", name) == [26]
