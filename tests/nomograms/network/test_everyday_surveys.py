"""Surveys and tracks as field workers write them."""

from math import hypot, pi, radians, sin, tan
from pathlib import Path
from random import Random

import pytest

from schemes import strip_units
from support import refusal, run, run_json

pytestmark = pytest.mark.usefixtures("without_friction_charts")

DEGREE_M = 2 * pi * 6_378_137 / 360
POINTS = "point,length (m),level (m) / Spring,,100 / A,200,92 / B,150,85 / C,300,70"


def write(text, keys='format = 2 / flow = "0.2 L/s"', name="survey.csv"):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    design = f"survey = '{name}' / pipes = 'hdpe-sdr11' / {keys}"
    Path("design.toml").write_text(design.replace(" / ", "\n"))
    return "design", "design.toml"


def read(given, *options):
    """The points' names, the reaches' lengths, and each point's depth below the source."""
    found = strip_units(run_json(*given, *options))
    lengths = [sum(pipe["length"] for pipe in one["pipes"]) for one in found["reaches"]]
    top, *levels = [point["level"] for point in found["points"]]
    return [point["name"] for point in found["points"]], lengths, [top - one for one in levels]


@pytest.mark.parametrize(
    "text",
    [
        "STATION,CHAINAGE,R.L. (M) / S,0+000,100 / A,0+300,90 / B,0+500,70",
        "Point,Cum. Dist. (m),G.L. (m) / S,0,100 / A,300,90 / B,500,70",
        "N° piquet;Distances cumulées (m);Altitude TN / S;0;100 / A;300;90 / B;500;70",
        "Repère;PK (km);Z TN (m) / S;0+000;100 / A;0+300;90 / B;0+500;70",
        "Punto;Progresiva;Cota terreno / S;K0+000;100 / A;K0+300,00;90 / B;K0+500;70",
        "Punto,Km,Elevación msnm / S,0,100 / A,0.3,90 / B,0.5,70",
        "place,distance from source,height,ground type / S,0,100 / A,0.3 km,90 / B,0.5 km,70",
        "Tramo;Distancia (m);Desnivel (m) / S;; / A;300;-10 / B;200;-20",
        "Point,Tape (m),Fall (m) / S,, / A,300,10 / B,200,20",
        "Point,Tape (m),Fall (m) / S,, / A,300,-10 / B,200,-20",
        "Point,Length,Rise,Fall,RL / S,,,,100 / A,300,-,10, / B,200,-,20,",
        "Point,Length,Height difference,U/D / S,,, / A,300,10,D / B,200,20,D",
        "From,To,Length,Level difference / S,A,300,-10 / A,B,200,-20",
        "From,To,Length,Level at start,Level at end / S,A,300,100,90 / A,B,200,90,70",
        "point,length,level / MAIN LINE,, / S,,100 / A,300,90 / B,200,70",
        "Tank in 20 ft of rock / point,length,level / S,,100 / A,300,90 / B,200,70",
        "Distances in km, levels in metres / point,length,level / S,,100 / A,0.3,90 / B,0.2,70",
    ],
)
def test_one_line_is_read_however_it_is_written(text):
    assert read(write(text)) == (["S", "A", "B"], pytest.approx([300, 200]), [10, 30])


@pytest.mark.parametrize(
    ("text", "length", "fall"),
    [
        ("All distances and levels in feet / length,level / ,1000 / 600,900", 182.88, 30.48),
        ("length,level / ,1000 / 600,900 / Units: ft", 182.88, 30.48),
        ("Distances in metres; levels in feet / length,level / ,1000 / 600,900", 600, 30.48),
        ("Survey (feet) / length (m),level / ,1000 / 600,900", 600, 30.48),
        ("horizontal distance,level / ,100 / 40,70", 50, 30),
        ("horizontal distance,angle / , / 100,-30", 115.47, 100 * tan(radians(30))),
        ("length,Angle (deg.min) / , / 300,-5.3", 300, 300 * sin(radians(5.5))),
        ("length,Angle (deg),Min / ,, / 300,-5,30", 300, 300 * sin(radians(5.5))),
        ("length,Angle,Up/Down / ,, / 300,5.5,down", 300, 300 * sin(radians(5.5))),
        ("length,Angle / 300,-5.5 / 10,-1", 300, 300 * sin(radians(5.5))),
    ],
)
def test_a_reach_has_its_units_and_its_sense(text, length, fall):
    _, lengths, falls = read(write(text))
    assert (lengths[0], falls[0]) == pytest.approx((length, fall), abs=0.01)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "My survey / peg,paces,level / S,,9",
            "no column of lengths among 'peg', 'paces', 'level'",
        ),
        ("My survey / peg,length,staff / S,,9", "no column of levels among 'peg', 'length'"),
        ("length,angle / , / 300,5 / 200,8", "Give each fall a minus sign"),
        ("length,angle,up/down / ,, / 300,5,down / 200,8,", "row 4: '' under 'up/down'"),
        ("length,angle,up/down / ,, / 300,5,down / 200,-8,up", "row 4: 'up' under"),
        ("length,angle (deg.min) / , / 300,-5.75", "is not an angle"),
        (f"{POINTS} / BRANCH,, / D,80,60", "Row 6 holds only 'BRANCH'"),
        (f"{POINTS} / Total,660,30", "Row 6 is called a total"),
        (f"{POINTS} / Total,500,70", "Row 6 is called a total"),
        (f"{POINTS} / Subtotal,600,70 / D,80,60", "Row 6 is called a total"),
        (f"{POINTS} / Average,200,80", "Row 6 is called a total"),
    ],
)
def test_a_refusal_names_the_cause(text, words):
    assert words in refusal(*write(text))


@pytest.mark.parametrize(
    "rows",
    [
        "Average,217,86.75",
        "Total,650, / Max,300,100 / Min,150,70",
        ",650,30",
        "Longitud total,650, / Elevation drop,,30",
    ],
)
def test_a_summary_is_no_point(rows):
    assert read(write(f"{POINTS} / {rows}"))[1] == [200, 150, 300]


def test_a_garage_on_the_way_is_a_point():
    assert read(write(f"{POINTS} / Total garage,90,66 / D,80,60"))[1] == [200, 150, 300, 90, 80]


def test_a_heading_says_where_its_branch_starts():
    rows = "S,,100, / A,200,92, / B,150,75,1 / BRANCH TO SCHOOL (from A),,, / School,80,68,1"
    found = run_json(*write(f"point,length,level,taps / {rows}", "format = 2"))
    assert [(one["from"], one["to"]) for one in found["reaches"]][-1] == ("A", "School")


def test_falls_that_only_grow_are_asked_about():
    given = write("chainage,drop / 0,0 / 250,9 / 500,21 / 750,28")
    assert 'rises = "total"' in refusal(*given)
    assert [read(given, "--rises", one)[2][-1] for one in ("reach", "total")] == [58, 28]


def test_angles_that_look_like_minutes_are_asked_about():
    given = write("length,angle / , / 300,-5.30 / 100,-12.40 / 200,-8.10")
    assert 'slope_unit = "deg.min"' in refusal(*given)
    falls = [read(given, "--slope-unit", one)[2][0] for one in ("degrees", "deg.min")]
    assert falls == pytest.approx([300 * sin(radians(5.3)), 300 * sin(radians(5.5))])


@pytest.mark.parametrize(
    "option",
    [
        "--slope-unit percent",
        "--source-end last",
        "--track-part 2",
        "--draw-unit L/s",
        "--rises total",
    ],
)
def test_an_answer_that_is_not_used_is_told(option):
    told = run(*write(POINTS), "--lengths", "reach", *option.split(), "--json").stderr
    assert f"{option.split()[0]} is not used" in told
    assert "--lengths" not in told


def test_a_decimal_sign_that_the_file_overrules_is_told():
    given = write("length;level / ;100,5 / 650,5;90 / 1.200;80")
    assert "shows that it is 1200" in run(*given, "--decimal", "point", "--json").stderr


def write_track(fixes):
    """Write a GPS track. Each fix is its metres north and east, and its height."""
    points = "".join(
        f'<trkpt lat="{north / DEGREE_M}" lon="{east / DEGREE_M}"><ele>{height}</ele></trkpt>'
        for north, east, height in fixes
    )
    return write(f'<gpx version="1.1"><trk><trkseg>{points}</trkseg></trk></gpx>', name="walk.gpx")


def walk(start, end, step=10):
    """Make GPS fixes along a straight line that falls 1 in 20."""
    return [(n, 0, 900 - n / 20) for n in range(start, end, step if end > start else -step)]


@pytest.mark.parametrize(("step", "end"), [(10, 0), (10, 600), (100, 0), (100, 400)])
def test_the_way_back_is_left_out(step, end):
    random = Random(step + end)
    back = [(n - 3, random.uniform(-8, 8), h) for n, _, h in walk(800, end, step)[1:]]
    given = write_track([*walk(0, 801, step), *back])
    assert sum(read(given)[1]) == pytest.approx(hypot(800, 40), abs=11)
    assert sum(read(given, "--track-part", "all")[1]) > 980


def test_a_detour_is_asked_about():
    spur = [(400, east, 880) for east in (*range(0, 200, 10), *range(200, 0, -10))]
    given = write_track([*walk(0, 400), *spur, *walk(400, 801)])
    assert 'track_part = "direct"' in refusal(*given)
    assert sum(read(given, "--track-part", "direct")[1]) == pytest.approx(801, abs=25)
    assert sum(read(given, "--track-part", "1")[1]) == pytest.approx(600, abs=11)


def test_a_way_back_by_another_path_is_asked_about():
    back = [(n, 150 * sin(pi * n / 800), h) for n, _, h in walk(800, 0)]
    given = write_track([*walk(0, 800), *back])
    assert "comes back to where it has been" in refusal(*given)
    assert sum(read(given, "--track-part", "1")[1]) == pytest.approx(801, abs=11)


@pytest.mark.parametrize(("places", "height"), [([4], 0), ([0, 1], 0), ([7, 8, 9], 0), ([5], 700)])
def test_a_false_height_is_filled_in(places, height):
    fixes = walk(0, 801)
    for place in places:
        fixes[place] = (*fixes[place][:2], height)
    _, lengths, falls = read(write_track(fixes))
    assert (sum(lengths), max(falls)) == pytest.approx((801, 40), abs=1.1)


def test_a_true_height_of_0_is_kept():
    assert read(write_track([(0, 0, 60), (300, 0, 30), (600, 0, 0)]))[2] == [30, 60]
