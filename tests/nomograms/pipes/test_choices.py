"""What a user says of a list: its columns, its material, its schedules and its sizes."""

import re
from pathlib import Path

import pytest
from openpyxl import Workbook

from nomograms.files.input_file import InputFile
from nomograms.files.spreadsheet import read_tabs
from nomograms.pipes.options import ListOptions, parse_column
from nomograms.pipes.overview import describe_tables
from support import CASES, refusal, run, run_json

LISTS = CASES / "lists"
TWO_TABLES = LISTS / "two-tables.csv"
BORES = [15.4, 20.4, 26, 32.6, 16.1, 21.7, 27.3]


def list_of(key, *arguments):
    return [pipe[key] for pipe in run_json("pipes", *arguments)["pipes"]]


def write(text, name="list.csv"):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    return name


@pytest.mark.parametrize("choice", ["1:bore=3", "bore=Waterway mm", "1:bore=Waterway mm"])
def test_one_table_is_corrected_by_itself(choice):
    assert list_of("id_mm", TWO_TABLES, "--pipe-column", choice) == BORES


def test_a_number_that_means_another_thing_in_each_table_is_asked_about():
    given = (TWO_TABLES, "--pipe-column", "bore=3")
    asked = refusal("pipes", *given)
    assert "'Waterway mm', in table 1" in asked and "'OD mm', in table 2" in asked
    first, second = re.findall(r'add --pipe-column "(.*)"', asked)
    assert list_of("id_mm", *given, "--pipe-column", first) == BORES
    assert list_of("id_mm", *given, "--pipe-column", second) == [21.3, 26.9, 33.7]


def test_a_number_holds_for_every_table_with_the_same_header():
    book = Workbook()
    for sheet, bore in ((book.active, 26), (book.create_sheet("PVC"), 28)):
        sheet.append(["Size", "OD mm", "Waterway mm"])
        sheet.append(["32 mm", 32, bore])
    book.save("list.xlsx")
    assert list_of("id_mm", "list.xlsx", "--pipe-column", "bore=3") == [26, 28]
    assert list_of("id_mm", "list.xlsx", "--pipe-column", "2:bore=3") == [28]
    assert "no table 3" in refusal("pipes", "list.xlsx", "--pipe-column", "3:bore=3")


def test_a_sheet_with_no_known_header_is_a_table_too():
    book = Workbook()
    for row in (["Ware", "Lichte Weite"], ["a", 26], ["b", 33]):
        book.active.append(row)
    book.create_sheet("GI").append(["Size", "Bore mm"])
    book["GI"].append(["1 in", 27.3])
    book.save("list.xlsx")
    options = ("--pipe-column", "2:bore=2", "--pipe-unit", "mm")
    assert list_of("id_mm", "list.xlsx", *options) == [27.3, 26, 33]


def test_each_table_is_shown_with_its_own_columns():
    options = ListOptions(columns=(parse_column("1:bore=3"),))
    tables = describe_tables(read_tabs(InputFile(str(TWO_TABLES))), options)
    assert [(one.number, one.title, [own.role for own in one.columns]) for one in tables] == [
        (1, "HDPE pipes PN16", ["name", "od", "bore", "price"]),
        (2, "Galvanised pipes", ["name", "bore", "od", "price"]),
    ]
    shown = run("pipes", TWO_TABLES, "--pipe-column", "1:bore=3").stdout
    assert "table 1: bore: column 'Waterway mm'" in shown
    assert "table 2: bore: column 'Bore mm'" in shown


def list_materials(*arguments):
    return [schedule["material"] for schedule in run_json("pipes", *arguments)["schedules"]]


def test_a_material_fills_gaps_and_changes_none_that_is_stated():
    stated = LISTS / "stated-materials.csv"
    assert list_materials(stated, "--material", "plastic") == ["galvanised", "plastic"]
    bare = write("name,bore (mm) / a,26", "steel merchants.csv")
    assert list_materials(f"{bare},gi-medium", "--material", "plastic") == ["plastic", "galvanised"]
    named = write("name,bore (mm) / 1 in GI,27.3 / 32 mm PN10,28")
    assert list_materials(named, "--material", "plastic") == ["galvanised", "plastic"]


def test_a_material_that_fills_no_gap_says_how_to_replace_one():
    given = ("steel-sch40", "--material", "galvanised")
    assert list_materials(*given) == ["steel"]
    assert "--replace-materials" in run("pipes", *given).stderr
    assert list_materials(*given, "--replace-materials") == ["galvanised"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("SDR 13,6,SDR 11", ["SDR 13,6", "SDR 11"]),
        ("SDR 17, SDR 17,6", ["SDR 17", "SDR 17,6"]),
        ("17,6,13,6,11", ["SDR 17,6", "SDR 13,6", "SDR 11"]),
        ("sdr13.6,sdr17", ["SDR 13,6", "SDR 17"]),
    ],
)
def test_a_series_with_a_comma_is_chosen_with_another(text, names):
    found = run_json("pipes", LISTS / "series-with-comma.csv", "--schedule", text)
    assert [schedule["name"] for schedule in found["schedules"]] == names


@pytest.mark.parametrize(
    ("pipes", "sizes", "first", "last"),
    [
        ("hdpe-sdr11", "20..110mm", "20 mm", "110 mm"),
        ("hdpe-sdr11", "20..110 mm", "20 mm", "110 mm"),
        ("hdpe-sdr11", "25..63", "25 mm", "63 mm"),
        ("hdpe-sdr11", "bore 20..110mm", "25 mm", "125 mm"),
        ("steel-sch40", "1/2..2in", "1/2 in", "2 in"),
        ("steel-sch40", '3/4"..1 1/2"', "3/4 in", "1 1/2 in"),
        ("steel-sch40", "1..3", "1 in", "3 in"),
        ("gi-medium", "20..50mm", "3/4 in", "2 in"),
        ("gi-medium", "DN15..DN25", "1/2 in", "1 in"),
    ],
)
def test_a_range_of_sizes_is_by_their_names(pipes, sizes, first, last):
    names = [name.replace("-", " ") for name in list_of("name", pipes, "--sizes", sizes)]
    assert (names[0], names[-1]) == (first, last)


@pytest.mark.parametrize(
    "name",
    ["{} mm HDPE PN16", "PE100 SDR 11 D{}", "{}_PE_100_SDR_11", "Tubo 4427 Ø{} x 100 m", "{}"],
)
def test_a_size_is_found_within_a_longer_name(name):
    sizes = {20: 16, 25: 20.4, 90: 73.6, 110: 90, 125: 102.2}
    rows = (f"{name.format(size)},{bore}" for size, bore in sizes.items())
    listed = write(" / ".join(["name,bore (mm)", *rows]))
    assert list_of("id_mm", listed, "--sizes", "20..110mm") == [16, 20.4, 73.6, 90]


def test_options_for_a_design_files_own_pipes_need_not_suit_the_default_ones():
    write("length (m),level (m),taps / ,100, / 300,80,1", "survey.csv")
    write("name,bore (mm),PN / a,20,10 / b,26,10")
    write('survey = "survey.csv" / pipes = "list.csv"', "design.toml")
    found = run_json("design", "design.toml", "--sizes", "b", "--material", "plastic")
    assert [pipe["name"] for pipe in found["reaches"][0]["pipes"]] == ["b"]
    assert not any("steel" in warning for warning in found["warnings"])


PE_ROWS = "PE 25,21,30 / PE 32,27,44 / PE 50,42,90"
STEEL_TABLE = "Name,OD mm,Wall mm,Price / St 34,33.7,3.2,130 / St 48,48.3,3.2,190"


@pytest.mark.parametrize("gap", ["", ",, / "], ids=["touching", "apart"])
@pytest.mark.parametrize(
    ("header", "place"),
    [
        (header, place)
        for header in ("Name,Waterway mm,Price", "Jina,Kipenyo,Bei")
        for place in (1, 2)
    ]
    + [("", 1)],
)
def test_a_table_with_an_unknown_header_is_reported_and_can_be_read(header, place, gap):
    unknown = f"{header} / {PE_ROWS}" if header else PE_ROWS
    first, second = (unknown, STEEL_TABLE) if place == 1 else (STEEL_TABLE, unknown)
    name = write(f"{first} / {gap}{second}")
    assert f"table {place}: The table at row" in run("pipes", name).stderr
    assert list_of("id_mm", name) == pytest.approx([27.3, 41.9])
    bores = list_of("id_mm", name, "--pipe-column", f"{place}:bore=2")
    assert sorted(bores) == pytest.approx([21, 27, 27.3, 41.9, 42])


def test_an_unread_table_gives_the_next_neither_its_material_nor_a_new_name():
    second = STEEL_TABLE.replace("St ", "Size ")
    name = write(f"HDPE pipes / Name,Waterway mm,Price / {PE_ROWS} /  / GI pipes / {second}")
    assert "list: galvanised, roughness 0.15 mm" in run("pipes", name).stdout


def test_a_letterhead_is_no_table():
    result = run("pipes", write(f"Acme Ltd,Nairobi / Tel,123456 / Quote,77 /  / {STEEL_TABLE}"))
    assert "St 48" in result.stdout and result.stderr == ""


def test_a_refusal_is_about_the_table_that_is_likeliest_to_be_of_pipes():
    said = refusal("pipes", LISTS / "network-sheet.csv")
    assert "'Diameter', 'C', 'Price'" in said and "--pipe-column bore=Diameter" in said
