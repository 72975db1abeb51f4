"""Class before size: on the charts, in the worksheets and in the exercises."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

import nomograms
from nomopages.scene import Line, Text, walk
from support import ROOT, faults, ignoring_warnings, pages_of, slow_except, text_of
from wheels import find_flow

RATES = ROOT / "tests" / "cases" / "designs" / "rates.csv"
LISTS = [RATES, RATES.with_name("borehole-pipes.csv"), ROOT / "docs" / "hills" / "pipes.csv"]
METRES_IN_KGF, METRES_IN_BAR = 10.018, 10.212
SUPPLIER = ROOT / "tests" / "cases" / "designs" / "class-column.csv"
SMALL = ["20 mm PN16", "25 mm PN16"]
MIDDLE = ["32 mm PN10", "40 mm PN10"]
LARGE = (50, 63, 75, 90)


def read_plastic(path: Path):
    """Each plastic pipe's name, bore, class as head, and price, straight from the file."""
    header, *rows = csv.reader(path.read_text().splitlines())
    metres = METRES_IN_KGF if "kgf" in header[4] else METRES_IN_BAR
    return [
        (name, float(outside) - 2 * float(wall), float(held) * metres, float(price))
        for name, _material, outside, wall, held, price in rows
        if "HDPE" in name
    ]


def find_cheapest(pipes, bore, head):
    serving = [(price, name) for name, own, held, price in pipes if own >= bore and held >= head]
    return min(serving)[1] if serving else None


def make_booklet(**options):
    with ignoring_warnings():
        return nomograms.booklet(workers=1, **options)


def read_all(document):
    return " ".join(" ".join(text_of(document)).split())


def read_columns(page):
    """Read each column's heading, and the pipe names level with its squares, upwards."""
    texts, squares = [], []
    for mark, dx, dy in walk(page.items):
        if isinstance(mark, Text):
            texts.append((mark.text.replace("\xa0", " "), mark.at[0] + dx, mark.at[1] + dy))
        elif isinstance(mark, Line) and mark.fill == "black" and len(mark.points) == 4:
            squares.append(np.mean(mark.points, axis=0) + np.array([dx, dy]))
    _caption, names_x, top = next(one for one in texts if one[0] == "Class (m)")
    left = min(x for x, _y in squares) - 4
    headings = [(x, int(text)) for text, x, y in texts if y == top and left < x < names_x]
    names = [(y, text) for text, x, y in texts if abs(x - names_x) < 2 and y < top]
    columns = {head: [] for _x, head in headings}
    for x, y in sorted(squares, key=lambda square: square[1]):
        head = max(one for one in headings if one[0] < x)[1]
        columns[head].append(min(names, key=lambda name: abs(name[0] + 1 - y))[1])
    return columns


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.parent.name + path.stem)
@pytest.mark.parametrize("chart", slow_except(["pipe-friction", "pipe-velocity"], "pipe-friction"))
def test_the_next_square_in_a_column_is_the_cheapest_pipe_that_holds_its_head(path, chart):
    document = make_booklet(charts=chart, pipes=path, compact=True)
    page = next(one for one in pages_of(document) if one.section == chart)
    pipes, columns = read_plastic(path), read_columns(page)
    assert set(columns) == {int(held) for _name, _bore, held, _price in pipes}
    for head, printed in columns.items():
        bought = (find_cheapest(pipes, bore, head) for bore in np.arange(10, 100, 0.1))
        wanted = [name.replace("HDPE ", "") for name in dict.fromkeys(filter(None, bought))]
        assert [name.replace("HDPE ", "") for name in printed] == wanted
    assert not faults(document)


def test_one_class_is_told_over_its_dots_and_needs_no_column():
    text = " ".join(text_of(nomograms.chart("pipe-velocity", pipes="hdpe-sdr11")))
    assert "Class 163 m" in text and "squares" not in text  # PN 16


def test_each_materials_friction_chart_has_its_own_title_in_the_contents_too():
    _cover, contents, *pages = text_of(make_booklet(charts="pipe-friction", pipes=RATES))
    for material in ("plastic", "galvanised iron"):
        title = f"What pipe will carry this flow? ({material})"
        assert sum(page.startswith(title) for page in pages) == 2
        assert title in contents


def test_the_example_the_solver_and_the_phone_name_a_pipe_of_each_class():
    wanted = ["HDPE 50 mm 4 kgf", "HDPE 50 mm 6 kgf", "HDPE 50 mm 10 kgf"]
    options = {"pipes": RATES, "schedule": "HDPE"}
    with ignoring_warnings():
        chart = nomograms.chart("pipe-friction", **options)
        solved = nomograms.solve("pipe-friction", {"Q": "60 L/min", "J": "3 m/100 m"}, **options)
    page, web = text_of(chart)[0], chart.to_bytes("html").decode().replace("\xa0", " ")
    for head, name in zip((40, 60, 100), wanted, strict=True):
        assert f"In class {head} m: {name}" in page
        assert re.search(rf"In class {head}( |\\u00a0)m", web)
    assert [pipe.name for pipe in solved.next_pipes] == wanted


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.parent.name + path.stem)
def test_the_gravity_example_buys_the_cheapest_pipe_of_a_class_that_holds(path):
    pages = text_of(make_booklet(charts="gravity-line", pipes=path))
    page = next(one for one in pages if "A filled example" in one)
    still, flow, fall, length = (
        float(re.search(rf"{label}.*? ([\d.]+) [mL]", page)[1])
        for label in ("add a box above", "make the need", "Fall that you may", "Total length")
    )
    bore = brentq(lambda d: 60_000 * find_flow(fall, length, d / 1000, 1.5e-6) - flow, 10, 100)
    assert f" {find_cheapest(read_plastic(path), bore, still / 0.9)} Most that" in page


@pytest.mark.parametrize("key", ["gravity-line", "tank-to-taps", "pumped-line", "borehole"])
def test_each_worksheet_asks_for_the_still_head_then_the_class_then_the_pipe(key):
    pages = text_of(make_booklet(charts=key))
    page = next(one for one in pages if re.match("Worksheet(?!: a profile)", one))
    places = [page.index(words) for words in ("Greatest still", "Class needed", "Pipe to buy")]
    assert places == sorted(places)


def test_an_exercise_gives_a_still_head_and_its_key_buys_by_class():
    with ignoring_warnings():
        sheet = nomograms.worksheet("pipe-friction", pipes=RATES, schedule="HDPE", count=24)
    problems = [
        one for one in json.loads(sheet.to_bytes("json"))["problems"] if one["unknown"] == "d"
    ]
    classes = set()
    for problem in problems:
        still = float(re.search(r"still head is ([\d.]+)\sm", problem["text"])[1])
        name = find_cheapest(read_plastic(RATES), problem["answer"]["value"], still / 0.9)
        assert problem["decision"].replace("\xa0", " ").endswith(f": {name}.")
        classes.add(name.split()[-2])
    assert len(problems) >= 6 and len(classes) > 1


@pytest.mark.parametrize("schedule", [None, "HDPE PN6,HDPE PN10,HDPE PN16"])
def test_classes_share_a_scale_and_borrow_the_sizes_that_they_lack(schedule):
    booklet = make_booklet(pipes=SUPPLIER, schedule=schedule, charts="pipe-friction")
    page = next(
        page
        for page in pages_of(booklet)
        if any(
            isinstance(mark, Text) and mark.text == "Class (m)" for mark, _x, _y in walk(page.items)
        )
    )
    assert read_columns(page) == {
        61: [*SMALL, *MIDDLE, *(f"{size} mm PN6" for size in LARGE)],
        102: [*SMALL, *MIDDLE, *(f"{size} mm PN10" for size in LARGE)],
        163: [*SMALL, *(f"{size} mm PN16" for size in (32, 40, *LARGE))],
    }
    assert ("(galvanised iron)" in read_all(booklet)) == (schedule is None)


@pytest.mark.parametrize("name", ["HDPE PN10 32 mm", "32 mm HDPE PN10 pipe"])
def test_a_joined_pipe_answers_to_its_series_name(name):
    with ignoring_warnings():
        solved = nomograms.solve("pipe-velocity", {"d": name, "V": "1 m/s"}, pipes=SUPPLIER)
    assert solved.values["d"].value == pytest.approx(32 - 2 * 2.0)


def test_solve_borrows_a_small_size_for_a_weak_class():
    with ignoring_warnings():
        solved = nomograms.solve("pipe-velocity", {"Q": "14 L/min", "V": "1 m/s"}, pipes=SUPPLIER)
    # The bore is 17.2 mm, and PN6 is not sold under 50 mm.
    assert "25 mm HDPE PN16" in str(solved.next_pipes)
    assert "50 mm" not in str(solved.next_pipes)


def test_a_worksheet_names_the_material_and_class_to_buy():
    text = read_all(make_booklet(pipes=SUPPLIER, charts="tank-to-taps"))
    bought = re.findall(r"Pipe to buy (\d.*?) Head lost", text)[0]
    assert re.fullmatch(r"(\d+ mm HDPE PN\d+ ?){5}", bought)


def test_a_design_names_a_size_that_only_one_class_has(tmp_path):
    (tmp_path / "survey.csv").write_text(
        "point,length (m),level (m),taps\nSource,0,100,\nTap,200,60,1\n"
    )
    with ignoring_warnings():
        assert "20 mm HDPE PN16" in read_all(
            nomograms.design(tmp_path / "survey.csv", pipes=SUPPLIER)
        )


def test_a_chart_for_two_materials_names_each():
    with ignoring_warnings():
        text = read_all(
            nomograms.chart("pipe-friction", pipes=SUPPLIER, rules={"hazen_williams": 135})
        )
    assert "Pipe HDPE" in text
    assert "PN25, galvanised iron" in text


def test_the_pump_outlet_is_marked_for_a_list_of_several_classes():
    assert "20 mm PN16" in read_all(make_booklet(pipes=SUPPLIER, charts="pump-power"))
