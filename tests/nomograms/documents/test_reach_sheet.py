"""The worksheets of the gravity job, followed as a reader would: with a ruler on the profile, the
printed tables and the wheel's printed ticks. `design` then judges the pipes."""

import csv
import json
import re
from dataclasses import dataclass
from functools import cache
from math import ceil, radians, sin

import numpy as np
import pytest

import nomograms
from support import ROOT, geometry, ignoring_warnings, slow_except, text_of
from wheels import Wheel

DESIGNS = ROOT / "tests" / "cases" / "designs"
RATES = DESIGNS / "rates.csv"
LEAST, TANK_DEPTH = 10, 2


@cache
def read_pages(charts, **options):
    with ignoring_warnings():
        return text_of(nomograms.booklet(charts=charts, compact=True, **options))


def list_sheets(pages):
    """The text of the worksheets among a booklet's pages but the profile's, without footers."""
    sheets = (one for one in pages if re.match("Worksheet(?!: a profile)", one))
    return [re.sub(r"(?:(?<= )\d )?Rules: .*", "", one) for one in sheets]


def read_sheet(key, **options):
    """The text of a worksheet's blank page, and of its filled example."""
    return list_sheets(read_pages(key, **options))


def read_row(page, label):
    """The numbers that follow the last `label` on a page."""
    numbers = re.match(r"[\d. ]+", page.rpartition(f"{label} ")[2])[0]
    return [float(one) for one in numbers.split()]


@dataclass
class Spot:
    name: str
    parent: "Spot | None"
    length: float
    level: float
    taps: int = 0

    @property
    def distance(self):
        return self.parent.distance + self.length if self.parent else 0

    def is_fed_by(self, other):
        return self is other or bool(self.parent and self.parent.is_fed_by(other))


class Reader:
    """A technician with the sheet and the wheel for the HDPE of rates.csv."""

    def __init__(self):
        blank = read_sheet("tank-to-taps", pipes=RATES, schedule="HDPE")[0]
        self.flows = dict(
            zip(read_row(blank, "Taps"), read_row(blank, "Flow (L/min)"), strict=True)
        )
        limits, classes = read_row(blank, "at most (m)"), read_row(blank, "Class needed (m)")
        self.classes = list(zip(limits, classes, strict=True))
        chart = geometry("pipe-wheel", pipes=RATES, schedule="HDPE")
        self.wheel = Wheel(chart)
        marks = next(one["marks"] for one in chart["scales"] if one["id"] == "d")
        self.bores = {mark["name"]: mark["value"] for mark in marks}
        rows = csv.reader(RATES.read_text("utf-8").splitlines())
        self.sold = {
            row[0]: (10 * float(row[4]), float(row[2])) for row in rows if row[1] == "HDPE"
        }

    def find_flow(self, taps):
        return self.flows.get(taps) or self.flows[10] + self.flows[taps - 10]

    def work(self, start, end, spots, water, overflow, flow=None):
        """Work one column. Return the point that governs, the pipe and the water level at `end`."""
        fed = [one for one in spots if one.is_fed_by(end)]
        within = [one for one in spots if end.is_fed_by(one) and one.is_fed_by(start)]
        flow = flow or self.find_flow(sum(one.taps for one in fed))
        still = overflow - min(one.level for one in within)
        needed = next(own for limit, own in self.classes if limit >= still)

        def measure(spot):
            cross = spot.level + LEAST
            if cross >= water and spot.distance <= 100:
                cross = (spot.level + water) / 2
            return water - cross, spot.distance - start.distance

        def find_ruler_angle(spot):
            return np.arctan2(*measure(spot))

        governor = min((one for one in within + fed if one is not start), key=find_ruler_angle)
        fall, length = measure(governor)
        enough = [
            name
            for name, bore in self.bores.items()
            if self.sold[name][0] >= needed
            and (self.wheel.read(h=fall, L=length, d=bore) or 0) > 1.02 * flow  # No close call.
        ]
        pipe = min(enough, key=lambda name: self.sold[name][::-1])  # By size, then by class.
        lost = self.wheel.read(Q=flow, d=self.bores[pipe], L=end.distance - start.distance) or 0.2
        return governor.name, pipe, water - ceil(10 * lost) / 10


@pytest.fixture(scope="module")
def reader():
    return Reader()


def design(path, **options):
    with ignoring_warnings():
        return json.loads(nomograms.design(path, **options).to_bytes("json"))


def assert_safe(report, waters):
    """The checks on pipes pass, and the reader's water levels are a little low, if anything."""
    checks = {one["name"]: one["status"] for one in report["checks"]}
    assert {checks[name] for name in ("least pressure", "class", "speed")} == {"passed"}
    for point in (one for one in report["points"] if one["name"] in waters):
        true = point["level"]["value"] + point["pressure"]["value"]
        assert -0.15 < true - waters[point["name"]] < 0.8, point["name"]


def test_reaches_of_the_valley_get_pipes_that_design_finds_safe(reader, tmp_path):
    rows = list(csv.DictReader((DESIGNS / "valley.csv").read_text("utf-8").splitlines()))
    spots = {"Intake": Spot("Intake", None, 0, 1850)}
    for row in rows[1:]:
        parent = spots.get(row["From"]) or list(spots.values())[-1]
        sign, degrees, minutes = re.fullmatch(r"(.)(\d+)°(\d+)'", row["Vertical angle"]).groups()
        length = float(row["Ground distance (m)"])
        rise = length * sin(radians(float(sign + "1") * (int(degrees) + int(minutes) / 60)))
        name, taps = row["Station"], int(row["Taps"] or 0)
        spots[name] = Spot(name, parent, length, round(parent.level + rise, 1), taps)
    tank = spots["RVT"]
    above = [one for one in spots.values() if tank.is_fed_by(one)]
    below = [one for one in spots.values() if one.is_fed_by(tank)]
    columns = {"Ridge": reader.work(spots["Intake"], spots["Ridge"], above, 1850, 1850, flow=27)}
    water = tank.level
    for end in (spots["J1"], spots["J2"], spots["J3"]):
        columns[end.name] = reader.work(end.parent, end, below, water, tank.level + TANK_DEPTH)
        water = columns[end.name][2]
    # The first three were also read by eye from pictures of the wheel.
    assert [column[:2] for column in columns.values()][:3] == [
        ("Ridge", "HDPE 50 mm 6 kgf"), ("T5", "HDPE 63 mm 4 kgf"), ("T5", "HDPE 50 mm 4 kgf"),
    ]  # fmt: skip

    sizes = {one.name: columns["Ridge"][1] for one in above[1:] if spots["Ridge"].is_fed_by(one)}
    sizes |= {name: column[1] for name, column in columns.items()}
    with (tmp_path / "valley.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, [*rows[0], "Size"])
        writer.writeheader()
        writer.writerows(row | {"Size": sizes.get(row["Station"], "")} for row in rows)
    for name in ("valley.toml", "rates.csv"):
        (tmp_path / name).write_bytes((DESIGNS / name).read_bytes())
    report = design(tmp_path / "valley.toml")
    assert_safe(report, {"Ridge": columns["Ridge"][2]})
    # `design` adds a box below the tank, for the lowest taps. So compare losses, and not levels.
    lost = {one["to"]: one["pipes"][0]["friction"]["value"] for one in report["reaches"]}
    for start, end in (("J1", "J2"), ("J2", "J3")):
        assert columns[start][2] - columns[end][2] == pytest.approx(lost[end], abs=0.15)


@pytest.mark.parametrize("seed", slow_except(range(25), 0, 1, 2))
def test_any_branched_scheme_worked_by_the_sheet_is_safe(seed, reader, tmp_path):
    random, spots = np.random.default_rng(seed), [Spot("P0", None, 0, 100)]
    for number in range(1, 10):
        parent = spots[random.integers(max(0, number - 3), number)]
        lowest = 43 if number == 9 else 48  # The strongest class is not sold in a main's sizes.
        length, level = int(random.integers(60, 400)), int(random.integers(lowest, 77))
        spots.append(Spot(f"P{number}", parent, length, level, int(random.integers(1, 3))))
    waters, lines = {"P0": 100}, ["point,from,length (m),level (m),kind,taps,size", "P0,,,100,tank"]
    for spot in spots[1:]:
        start = spot.parent
        _governor, pipe, waters[spot.name] = reader.work(
            start, spot, spots, waters[start.name], 102
        )
        lines.append(f"{spot.name},{start.name},{spot.length},{spot.level},tap,{spot.taps},{pipe}")
    (path := tmp_path / "survey.csv").write_text("\n".join(lines))
    del waters["P0"]
    assert_safe(design(path, pipes=RATES, lengths="reach"), waters)


def test_the_filled_example_can_be_worked_again_on_the_wheel(reader):
    filled = read_sheet("tank-to-taps", pipes=RATES, schedule="HDPE")[1].partition("From and to")[2]
    spots, waters = [Spot("A", None, 0, 70)], {"A": 70}
    rows = (read_row(filled, label) for label in ("Length (m)", "Ground level at its end (m)"))
    for name, parent, length, level in zip("BCDEF", (0, 1, 1, 3, 3), *rows, strict=True):
        spots.append(Spot(name, spots[parent], length, level, taps=name in "CEF"))
    governors, pipes = [], []
    for spot in spots[1:]:
        column = reader.work(spot.parent, spot, spots, waters[spot.parent.name], 72)
        governors.append(column[0])
        pipes.append(column[1])
        waters[spot.name] = column[2]
    assert f"governs {' '.join(governors)} " in filled and f"buy {' '.join(pipes)} " in filled
    ends = read_row(filled, "Pressure line at its end (m)")
    assert ends == pytest.approx(list(waters.values())[1:], abs=0.4)


def test_the_tables_follow_the_rules():
    rules = {"tap_flow": "12 L/min", "taps_open": 0.6, "class_margin": 0.25}
    with ignoring_warnings():
        made = nomograms.booklet(charts="tank-to-taps", pipes=RATES, rules=rules)
    blank = list_sheets(text_of(made))[0]
    assert read_row(blank, "Flow (L/min)")[:4] == [12, 14.4, 21.6, 28.8]
    assert read_row(blank, "Class needed (m)") == [40, 60, 100, 250]  # 1 kgf/cm² is 10 m.
    assert read_row(blank, "at most (m)") == [30, 45, 75, 187]


def test_the_sheet_gives_the_most_people_for_one_tap():
    blank = read_sheet("tank-to-taps", pipes=RATES)[0]
    # 9 L/min for 13 hours is 7020 L, and the rules allow 250 people at most.
    growths = read_row(blank, "Growth")
    for use in (25, 45, 100):
        most = [min(250, int(7020 / (use * growth) + 1e-9)) for growth in growths]
        assert read_row(blank, f"at {use} L/day")[: len(most)] == most
    assert 1.35 in growths and "Sold as 4 kgf 6 kgf 10 kgf medium" in blank


def test_the_air_table_has_every_pipe_of_a_village():
    text = " ".join(read_pages("valves", pipes=RATES)).rpartition("Pipe table")[0]
    assert all(bore in text for bore in ("44.8", "56.5", "67.2"))


def test_pipe_of_no_known_class_gets_a_table_of_the_common_classes():
    blank = read_sheet("tank-to-taps", pipes="steel-sch40")[0]
    assert read_row(blank, "Class needed (m)") == [40, 61, 102, 163, 255]  # PN 4 to PN 25.


@pytest.mark.parametrize("key", ["tank-to-taps", "gravity-line", "tank-storage", "level-book"])
def test_no_gravity_worksheet_divides_or_cites_a_line_by_number(key):
    text = " ".join(read_sheet(key, pipes="hdpe-sdr11"))
    assert "A filled example" in text and not re.search(r"÷|\[\d+\]", text)
    assert text.count("×") == (2 if key == "tank-storage" else 0)


@pytest.mark.parametrize("key", ["tank-to-taps", "gravity-line"])
def test_a_sheet_that_needs_the_wheel_brings_it(key):
    pages = read_pages(key, pipes="hdpe-sdr11")
    assert sum(page.startswith("How much will each pipe carry?") for page in pages) == 2


@pytest.mark.slow
def test_the_gravity_job_has_no_large_main_and_no_colebrook_unless_they_are_asked_for():
    def read(charts):
        with ignoring_warnings():
            return " ".join(text_of(nomograms.booklet(charts=charts, pipes="hdpe-sdr11")))

    village, wider = read("gravity"), read("gravity,pipe-friction")
    for words in ("Colebrook", "ν = 1.004", "125 mm", "315 mm"):
        assert words in wider and words not in village, words
    assert "110 mm" in village and "Darcy–Weisbach" in village
