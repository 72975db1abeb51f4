"""Numbers in lists, surveys and tables, and their decimal sign."""

from pathlib import Path

import pytest
from babel.numbers import format_decimal
from hypothesis import given, strategies

import nomograms
from nomograms.files.numbers import read_number
from support import CASES, ignoring_warnings, refusal, run, run_json


@pytest.mark.parametrize(
    ("cell", "value", "unit"),
    [
        ("26,6", 26.6, ""), ("1.200.000", 1_200_000, ""), ("12,34,567.5", 1_234_567.5, ""),
        ("1.200,5 mm", 1200.5, "mm"), ("1 200,5", 1200.5, ""), ("1’200.5", 1200.5, ""),
        ("0,125", 0.125, ""), ("1.2k", 1200, ""), ("1.250k", 1250, ""), ("10K", 10, "k"),
        ("1.2km", 1.2, "km"), ("−3,5", -3.5, ""), ("1¼″", 1.25, '"'), ("١٢٫٥", 12.5, ""),
        ("१२०", 120, ""), ("1,5E+03", 1500, ""),
    ],
)  # fmt: skip
def test_a_number_with_one_reading_needs_no_sign(cell, value, unit):
    assert {read_number(cell, sign) for sign in (".", ",", None)} == {(value, unit)}


@given(
    strategies.decimals(-(10**8), 10**8, places=3),
    strategies.sampled_from(["en .", "de ,", "fr ,", "en_IN .", "de_CH .", "es_CL ,"]),
)
def test_a_number_is_read_as_any_locale_writes_it(number, style):
    locale, sign = style.split()
    assert read_number(format_decimal(number, locale=locale), sign) == (float(number), "")


def write(text, name="file.csv"):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    return name


def list_prices(*arguments):
    return [pipe["price"] for pipe in run_json("pipes", *arguments)["pipes"]]


def write_prices(cells, header="price per m"):
    rows = (
        f"{od}\t{wall}\t{cell}"
        for od, wall, cell in zip((25, 32, 40), (2.3, 2.9, 3.7), cells.split("|"), strict=True)
    )
    return write(" / ".join([f"OD (mm)\twall (mm)\t{header}", *rows]))


def test_the_known_prices():
    assert list_prices(CASES / "lists" / "price-dot-thousands.csv") == [950, 1450, 2300]
    assert list_prices(CASES / "lists" / "price-in-k.csv") == [850, 1200, 1900]


@pytest.mark.parametrize(
    ("cells", "prices"),
    [
        ("1,450|2,300|3,100", [1450, 2300, 3100]),
        ("0.950|1.450|2.300", [0.95, 1.45, 2.3]),
        ("1.5|2.125|3", [1.5, 2.125, 3]),
        ("950.000|1.450.000|2.300.000", [950e3, 1450e3, 2300e3]),
        ("Ksh 850|1.2K|1.950 k", [850, 1200, 1950]),
        ("9 mil|12,5 mil|1.2 lakh", [9000, 12_500, 120_000]),
        ("850 kr|900 KES|950 Kz", [850, 900, 950]),
        ("900|1.2M|950 K", [900, None, None]),
    ],
)
def test_a_price_is_read_whole(cells, prices):
    assert list_prices(write_prices(cells)) == prices


@pytest.mark.parametrize("header", ["price per m ('000)", "precio por m (miles de pesos)"])
def test_a_header_may_put_prices_in_thousands(header):
    assert list_prices(write_prices("1.5|2|3", header)) == [1500, 2000, 3000]


def test_prices_that_could_be_either_are_asked_about():
    name = write_prices("1.450|2.300|3.100")
    asked = refusal("pipes", name)
    assert "It is 1.45: add --decimal point" in asked and "It is 1450: add --decimal comma" in asked
    assert list_prices(name, "--decimal", "point") == [1.45, 2.3, 3.1]
    described = run_json("pipes", name, "--decimal", "comma")["pipes"]
    assert [(pipe["price"], pipe["wall_mm"]) for pipe in described[:2]] == [
        (1450, 2.3),
        (2300, 2.9),
    ]


def test_an_answer_meant_for_another_file_changes_none_that_is_plain():
    assert list_prices(write_prices("1,450|2,300|3,100"), "--decimal", "comma")[0] == 1450


def design(survey, *options):
    """Each reach's length, the last level, and the first reach's flow in L/s."""
    found = run_json("design", survey, "--pipes", "hdpe-sdr11", "--flow-unit", "L/s", *options)
    lengths = [sum(pipe["length"]["value"] for pipe in one["pipes"]) for one in found["reaches"]]
    return lengths, found["points"][-1]["level"]["value"], found["reaches"][0]["flow"]["value"]


def test_the_known_surveys():
    assert design(CASES / "surveys" / "length-dot-thousands.csv")[0] == pytest.approx([650, 1200])
    flow = design(CASES / "surveys" / "people-dot-thousands.csv")[2]
    assert flow == pytest.approx(1200 * 45 / 86400)


@pytest.mark.parametrize(
    ("text", "lengths", "level"),
    [
        ("length (km),level (m),taps / ,100, / 1.250,80,1", [1250], 80),
        ("length (m),level (m),taps / ,100.000, / 17.942,98.460,1", [17.942], 98.46),
        ("length (m);level (m);taps / ;1.020; / 1.250;990;1", [1250], 990),
        ("length (m);level (m);taps / ;100,5; / 1.250;80;1", [1250], 80),
        ("length (m);level (m);people / ;1.520; / 1.250;1.480;1.200", [1250], 1480),
        ("length (m),level (m),taps / ,100, / 50,90, / 1.200,70,1", [50, 1200], 70),
    ],
)
def test_a_survey_is_settled_by_what_its_columns_are(text, lengths, level):
    assert design(write(text))[:2] == (pytest.approx(lengths), pytest.approx(level))


def test_a_survey_that_shows_no_sign_is_asked_about():
    name = write("length (m),level (m),taps / ,100, / 1.200,99,1")
    assert "row 3: In '1.200', under 'length (m)'" in refusal("design", name)
    assert design(name, "--decimal", "comma")[0] == pytest.approx([1200])
    write(f'survey = "{name}" / decimal = "point"', "design.toml")
    assert design("design.toml")[0] == pytest.approx([1.2])


def solve_table(name, **options):
    with ignoring_warnings():
        return nomograms.solve(name, {"x": 2.5}, **options).values["y"].value


@pytest.mark.parametrize("row", ['{0},"{0},000"', "{0};{0},000", "{0},{0}.000", "{0};{0}.000"])
def test_a_table_that_shows_no_sign_is_asked_about(row):
    name = write(" / ".join([f"x{row[3]}y", *(row.format(n) for n in range(1, 6))]))
    assert "--decimal comma" in refusal("solve", name, "x=2")
    decimal, thousands = ("point", "comma") if "." in row else ("comma", "point")
    assert solve_table(name, decimal=decimal) == pytest.approx(2.5)
    assert solve_table(name, decimal=thousands) == pytest.approx(2500)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x,y / 1,1.237 / 2,2.474 / 3,3.711 / 4,4.948", 2.5 * 1.237),
        ("x;y / 1;400 / 2;800 / 3;1.200 / 4;1.600", 1000),
        ("x;y / 1;0,400 / 2;0,800 / 3;1,200 / 4;1,600", 1),
    ],
)
def test_an_everyday_table_is_not_asked_about(text, value):
    assert solve_table(write(text)) == pytest.approx(value, rel=1e-3)


def test_the_ends_of_bands_settle_each_other():
    name = write("Weight from (g);to;Dose / 500;1.000;a / 1.000;2.500;b")
    assert run("chart", name, "-o", "bands.toml").exit_code == 0
    assert "1000..2500 g" in Path("bands.toml").read_text()
