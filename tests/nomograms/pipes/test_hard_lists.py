"""Lists that contradict themselves, hide their classes or give only names."""

import csv
import json
import shlex
from io import StringIO
from math import pi
from pathlib import Path
from random import Random

import openpyxl
import pytest

import nomograms
from nomograms.files.input_file import InputFile
from nomograms.pipes.options import ListOptions
from nomograms.pipes.selection import load_schedules
from nomograms.results.edge import raising_input_errors
from support import CASES, run, run_json

EXPECTED = json.loads((CASES / "lists" / "expected.json").read_text("utf-8"))


def follow_cure(message):
    """The JSON of the command that a refusal ends with."""
    return run_json(*shlex.split(message.strip().splitlines()[-1])[1:])


@pytest.mark.parametrize("name", EXPECTED)
def test_the_known_lists(name):
    expected = EXPECTED[name]
    done = run("pipes", CASES / "lists" / name, *expected.get("options", ()), "--json")
    assert done.exit_code == 0 or expected.get("may_refuse"), done.stderr
    pipes = (follow_cure(done.stderr) if done.exit_code else json.loads(done.stdout))["pipes"]
    assert sorted(pipe["id_mm"] for pipe in pipes) == pytest.approx(
        sorted(expected["bores_mm"]), abs=0.006
    )
    if "classes_bar" in expected:
        assert sorted({round(pipe["pressure_bar"], 2) for pipe in pipes}) == expected["classes_bar"]


def read(text, *options):
    Path("list.csv").write_text(text, "utf-8")
    return run("pipes", "list.csv", *options, "--json")


def column(done, key="id_mm"):
    assert done.exit_code == 0, done.stderr
    return [pipe[key] and round(pipe[key], 2) for pipe in json.loads(done.stdout)["pipes"]]


def known(name):
    return run("pipes", CASES / "lists" / name, "--json")


def test_what_the_known_lists_say_besides_their_bores():
    assert "Row 4 contradicts itself" in known("nominal-inside-masks-typo.csv").stderr
    assert "ASTM D2241" in known("quotation-by-trade-name.csv").stderr
    assert len(set(column_of("several-walls-no-label.csv", "name"))) == 4
    assert column_of("merged-size-cells.csv", "name") == ['1"', '1 1/2"'] * 2
    assert {name[-2:] for name in column_of("type-row-above-header.csv", "schedule")} == {
        "40",
        "80",
    }
    described = json.loads(known("material-in-description.csv").stdout)
    assert [schedule["material"] for schedule in described["schedules"]] == ["plastic"]
    assert [(pipe["price"], pipe["priced_length_m"]) for pipe in described["pipes"][::6]] == [
        (68.5, 6),
        (1095, 6),
    ]


def column_of(name, key):
    return [pipe[key] for pipe in json.loads(known(name).stdout)["pipes"]]


@pytest.mark.parametrize(
    ("text", "bores", "warning"),
    [
        ("OD (mm),Wall (mm),ID\n32,3,7\n63,5.8,19\n", [26, 51.4], "'ID' does not fit"),
        (
            "OD (mm),Wall (mm),Bore (mm)\n33.4,3.4,25\n60.3,3.9,50\n21.3,2.8,20\n",
            [15.7, 26.6, 52.5],
            "does not fit",
        ),
        (
            "OD (mm),Wall (mm),Thickness (mm),Bore (mm)\n32,4.5,3,26\n63,9,5.8,51.4\n",
            [26, 51.4],
            "",
        ),
        ("Name,Bore (mm)\nA,50\nB,63\nC,75\n", [50, 63, 75], "standard sizes"),
        ("OD (mm),SDR,Wall (mm)\n63,11,2.5\n", [58], "÷ SDR"),
        ("Size,OD (mm),Wall (mm)\n32 mm,63,5.8\n", [51.4], "no standard"),
        ("Name,Bore (mm)\nA,26\nB,ask us\nC,51.4\n", [26, 51.4], "row 3"),
        ("OD (mm),Wall (mm)\n32-32.3,3.0 +0.4\n63,5.8±0.3\n", [26, 51.4], ""),
        ("SDR,11,17\nOD (mm),Wall (mm),Wall (mm)\n32,3,2\n63,5.8,3.8\n", [26, 51.4, 28, 55.4], ""),
        ("OD (mm),Wall (mm) by SDR,\n,11,17\n32,3,2\n63,5.8,3.8\n", [26, 51.4, 28, 55.4], ""),
        ("Size,Inside diameter (in),\n,K,L\n1,0.995,1.025\n", [25.27, 26.04], ""),
        (
            "OD (mm),Wall (mm)\n32,3\n\nElbows\nSize,Price\n32,4\n63,9\n",
            [26],
            "row 6, 7",
        ),
        (
            "Item,Price\nHDPE pipe 63 mm SDR 11,4\nElbow 63 mm SDR 11,2\nGlue,1\n",
            [51.4],
            "ISO 4427",
        ),
        ("Item,Price\nTube PE100 PN16 Ø32,4\nTube PEHD 63 x 5.8,9\n", [26, 51.4], "assumed"),
        ("Size,OD (in),Bore (in),,\n,,K,L,M\n1/2,.625,.527,.545,.569\n", [13.39, 13.84, 14.45], ""),
        ("OD (mm),K9 wall (mm),K7 wall (mm),Cement lining (mm)\n118,6,5,3\n", [100, 102], ""),
        ("OD (mm),Wall (mm),OD (mm),Wall (mm)\n32,3,63,5.8\n40,3.7,,\n", [26, 32.6, 51.4], ""),
        ("OD in (mm),Wall in (mm)\n1.315 (33.4),0.133 (3.38)\n", [26.64], ""),
        ("OD (mm),Wall (mm)\n40,3.7\n50,0.46\n", [32.6, 49.08], "half the wall"),
        ("Item,OD (mm),Wall (mm)\nPE pipe,32,3\nPE tee,63,5.8\n", [26], ""),
        (
            "HDPE PE100 price list\nSize (mm),PN 10,PN 16\n32,-,80\n63,220,320\n",
            [55.4, 26, 51.4],
            "ISO 4427",
        ),
        ("Item,Rate\nHDPE PE100 PN16,\n32 mm,120\nCouplers PN16,\n40 mm,135\n", [26], "row 5"),
        ("Item,Price\nCopper tube 15mm x 0.7mm x 3m,8\nTube cuivre 20x22,9\n", [13.6, 20], "names"),
        ("Size,OD (in),Wall (in)\n3.5,6.625,0.12\n", [162.18], "no standard"),
        ("Classe d'épaisseur,DE (mm),Épaisseur (mm)\n9,118,6\n9,170,6\n", [106, 158], ""),
        ("OD (in),OD (mm),ID\n3.5,88.9,3.068\n4.5,114.3,4.026\n", [77.93, 102.26], ""),
        ("DEmm,eSDR11mm\n32,3\n63,5.8\n", [26, 51.4], ""),
        ("NPS,OD_in,10,40,xs\n1,1.315,.109,.133,.179\n", [27.86, 26.64, 24.31], ""),
        ("GI pipe medium\nSize (in),Rate\n1,4\n2,9\n", [27.4, 53.1], "BS 1387"),
    ],
)
def test_a_list_is_checked_against_itself(text, bores, warning):
    done = read(text)
    assert column(done) == bores
    assert warning in done.stderr if warning else not done.stderr


@pytest.mark.parametrize(
    ("text", "bar"),
    [
        ("OD (mm),Wall PN 16 (mm)\n32,3\n", 16),
        ("OD (mm),Wall (mm) 160 psi\n32,3\n", 11.03),
        ("OD (mm),Wall (mm),Class (kgf/cm2)\n32,3,6\n", 5.88),
        ("OD (mm),Wall (mm),Class\n32,3,PN 12.5\n", 12.5),
        ("OD (mm),Wall (mm),Description\n32,3,PE pipe 1.6 MPa\n", 16),
        ("HDPE pipe 10 bar\nOD (mm),Wall (mm)\n32,3\n", 10),
        ("HDPE pipe PN 6 to PN 16\nOD (mm),Wall (mm)\n32,3\n", None),
        ("OD (mm),Wall (mm),Class\n32,3,4\n", None),
    ],
)
def test_a_class_is_read_wherever_it_stands_with_its_unit(text, bar):
    assert column(read(text), "pressure_bar") == [bar]


BAD_ROW = "Name,OD (mm),Wall (mm)\n32 mm,32,3\n63 mm,63,5.8\n200 mm,200,182\n"


@pytest.mark.parametrize("sizes", ["20..70mm", "32 mm,63 mm"])
def test_a_bad_row_blocks_only_a_run_that_asks_for_it(sizes):
    assert column(read(BAD_ROW, "--sizes", sizes)) == [26, 51.4]
    assert "row 4" in read(BAD_ROW, "--sizes", "20..200mm").stderr


@pytest.mark.parametrize(
    "text",
    [
        BAD_ROW,
        "Size,Diameter,Wall\nA,3.2,0.3\nB,6.3,0.58\n",
        "Size (mm),Wall (mm)\n32,3\n63,5.8\n",
        "Name,Diameter (mm)\nA,26\nB,51.4\n",
        "Name,Bore\nA,0.026\nB,0.0514\n",
        "Name,Bore mm,Inside diameter mm\nA,26,27\nB,51.4,52\n",
        "OD (cm),Wall\n3.2,3\n6.3,5.8\n",
        "OD mm,PN 16\n32,3\n63,5.8\n",
        '1",4.5,0.026\n2",11,0.0514\n',
    ],
)
def test_a_refusal_names_a_command_that_reads_the_list(text):
    done = read(text)
    assert done.exit_code == 2
    assert [round(pipe["id_mm"], 2) for pipe in follow_cure(done.stderr)["pipes"]] == [26, 51.4]


@pytest.mark.parametrize(
    "text",
    [
        "Nominal bore (mm),Price\n25,3\n50,7\n",
        "PVC pipe\nOD (mm),PN 10,PN 16\n63,2.3,3.5\n90,4.6,7\n110,6.9,10.5\n",
        "NPS,Unit,OD,Wall\n1,in,1.315,0.133\n,mm,33.4,3.38\n",
    ],
)
def test_names_prices_and_mixed_units_are_offered_no_false_cure(text):
    done = read(text)
    assert run(*shlex.split(done.stderr.splitlines()[-1])[1:]).stdout.startswith("Wrote mine.csv")


def test_prices_are_written_and_read_back():
    run("pipes", CASES / "lists" / "class-in-series-name.csv", "-o", "mine.csv")
    again = run("pipes", "mine.csv", "--json")
    assert column(again, "price") == [64, 99, 153, 94, 145, 225]
    assert set(column(again, "priced_length_m")) == {1}


HEADERS = {
    "name": ["Size", "Nominal size", "Medida", "Désignation"],
    "od": ["OD", "Outside diameter", "Nominal OD", "Diámetro exterior", "Ø ext.", "O.D."],
    "wall": ["Wall", "Min. wall thickness", "Espesor", "Épaisseur", "Thk"],
    "bore": ["ID", "Bore", "Nominal inside diameter", "Diámetro interior", "Ø int."],
}
OTHERS = {
    "Weight (kg/m)": lambda od, wall: od * wall / 350,
    "Price": lambda od, wall: od * wall,
    "Wall to diameter ratio": lambda od, wall: wall / od,
    "Thickness class": lambda od, wall: 1,
    "Wall tolerance (mm)": lambda od, wall: wall / 10,
    "Length (m)": lambda od, wall: 6,
    "Internal area (cm2)": lambda od, wall: (od - 2 * wall) ** 2 * pi / 400,
    "Nominal bore (mm)": lambda od, wall: 5 * round(od / 6),
}
MILLIMETRES = {"mm": 1, "cm": 10, "in": 25.4, "m": 1000}


def write_random_list(random, pipes):
    """Write a pipe list whose columns, units, signs and stray lines are chosen at random."""
    roles = random.choice([["bore"], ["od", "wall"], ["od", "wall", "bore"], ["od", "bore"]])
    place, delimiter = random.choice(["header", "row", "cells", "none"]), random.choice(",;\t")
    sign = random.choice(".,")
    table = []
    for role in roles:
        unit = random.choice(list(MILLIMETRES))
        title, unit = random.choice(HEADERS[role]), "mm" if place == "none" else unit
        values = [
            {"od": od, "wall": wall, "bore": od - 2 * wall}[role] / MILLIMETRES[unit]
            for od, wall in pipes
        ]
        cells = [
            f"{value:.6g}".replace(".", sign) + (f" {unit}" if place == "cells" else "")
            for value in values
        ]
        header = f"{title} ({unit})" if place == "header" else title
        table.append([header, unit if place == "row" else "", *cells])
    for title in random.sample(sorted(OTHERS), random.randint(0, 3)):
        table.append(
            [title, "", *(f"{OTHERS[title](*pipe):.3g}".replace(".", sign) for pipe in pipes)]
        )
    if random.random() < 0.7:
        table.append([random.choice(HEADERS["name"]), "", *(f"{od} mm" for od, _ in pipes)])
    random.shuffle(table)
    rows = [*[["Acme Pipes"], []] * random.randint(0, 1), *zip(*table, strict=True)]
    rows += [[], ["Elbows"], ["Code", "Price", "Stock"], ["7", "40", "3"]] * random.randint(0, 1)
    text = StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def test_a_random_list_gives_its_bores_or_a_refusal_and_mostly_its_bores():
    random, read_rightly = Random(11), 0
    for _ in range(400):
        sdr = random.choice([9, 11, 17, 26])
        sizes = sorted(
            random.sample([20, 25, 32, 40, 50, 63, 75, 90, 110, 160, 315], random.randint(2, 6))
        )
        pipes = [(od, max(2, round(od / sdr, 1))) for od in sizes]
        text = write_random_list(random, pipes)
        try:
            with raising_input_errors():
                found = load_schedules([InputFile("list.csv", text.encode())], ListOptions())
        except (nomograms.InputError, nomograms.ChartWarning):
            continue
        bores = sorted(pipe.id_mm for schedule in found for pipe in schedule.pipes)
        assert bores == pytest.approx([od - 2 * wall for od, wall in pipes], abs=0.01), text
        read_rightly += 1
    assert read_rightly > 360


def test_a_repeated_header_and_ditto_marks_leave_one_schedule():
    header = "Material,Class,OD (mm),Wall (mm)\n"
    done = read(
        f"{header}PE,PN16,32,3\ndo,-do-,40,3.7\n{header}PE,PN16,63,5.8\n", "--schedule", "PN16"
    )
    assert (column(done), column(done, "pressure_bar")) == ([26, 32.6, 51.4], [16] * 3)


@pytest.mark.parametrize(
    ("text", "price", "length"),
    [
        ("OD (mm),Wall (mm),Total price,Unit price\n32,3,600,60\n", 60, None),
        ("OD (mm),Wall (mm),Length (m),Rate/RM\n32,3,100,72.8\n", 72.8, 1),
        ("All prices are per metre\nOD (mm),Wall (mm),Length (m),Price\n32,3,100,72.8\n", 72.8, 1),
        ("OD (mm),Wall (mm),Length (m),Price\n32,3,100,7280\n", 7280, None),
        ("OD (mm),Wall (mm),Length (m),Price\n32,3,6,437\n", 437, 6),
        ("OD (mm),Wall (mm),price,length_m\n32,3,7280,100\n", 7280, 100),
        ("OD (mm),Wall (mm),Rate (Rs/kg)\n32,3,260\n", None, None),
    ],
)
def test_a_price_comes_with_the_length_that_it_buys(text, price, length):
    done = read(text)
    assert (column(done, "price"), column(done, "priced_length_m")) == ([price], [length])


def test_a_heading_just_under_the_header_names_its_rows_and_hides_no_fitting():
    done = read(
        "No.,Item,Size,OD (mm),Thickness (mm)\n,GI PIPES CLASS B,,,\n1,GI pipe,1 in,33.7,3.2\n"
        ",uPVC PIPES,,,\n2,uPVC class D,2 in,63,3\n3,GI elbow 90 deg,1 in,33.7,3.2\n"
    )
    assert column(done) == [27.3, 57]
    assert [pipe["schedule"] for pipe in json.loads(done.stdout)["pipes"]] == [
        "GI PIPES CLASS B",
        "uPVC PIPES",
    ]


def test_a_description_whose_header_names_a_class_still_shows_a_fitting():
    text = "Item (class B),Size,OD (mm),Wall (mm)\nGI pipe,1 in,33.7,3.2\nElbow,2 in,60.3,3.6\n"
    assert column(read(text)) == [27.3]


def test_a_header_of_two_rows_is_read_where_some_cells_are_merged_over_both():
    book = openpyxl.Workbook()
    book.active.append(["Item code", "Outside Dia. (mm)", "Wall (mm)", None, "Price/m"])
    book.active.append([None, None, "Min", "Max"])
    book.active.append(["H32", 32, 3, 3.4, 92])
    for cells in ("A1:A2", "B1:B2", "C1:D1"):
        book.active.merge_cells(cells)
    book.save("list.xlsx")
    done = run("pipes", "list.xlsx", "--json")
    assert (column(done), column(done, "price")) == ([26], [92])


def test_a_last_column_with_no_header_can_be_chosen_by_its_number():
    text = "name;bore (mm)\nA;26;92\nB;33;140\n"
    assert column(read(text, "--pipe-column", "price=3"), "price") == [92, 140]
    assert "Unknown column '4'" in read(text, "--pipe-column", "price=4").stderr
