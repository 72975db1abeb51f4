"""Surveys as they come."""

import json
from math import hypot, radians, sin
from pathlib import Path

import pytest
from openpyxl import Workbook

from schemes import HILLS, Scheme, write_scheme
from support import refusal, run, run_json, text_of

pytestmark = pytest.mark.usefixtures("without_friction_charts")

FLOW = 'flow = "0.3 L/s"'


def list_ground(scheme):
    lengths = (sum(pipe["length"] for pipe in one["pipes"]) for one in scheme.reaches.values())
    return [*lengths, *(point["level"] for point in scheme.points.values())]


@pytest.mark.parametrize(
    "text",
    [
        "point,chainage (m),level (m) / S,0,100 / A,0+300,80.5 / B,0+500,60",
        "Levels / Name;Length_m;Elevation in m / S;;100 / A;300;80,5 / B;200;60 / Total;500;",
        "Punto,Longitud (km),Cota (m) / S,0,100 / A,0.3,80.5 / B,200 m,60",
        "point,length,level / ,km,(m) / S,,100 / A,0.3,80.5 / B,0.2,60 / Total,0.5,240.5",
        "point,length \uff08m\uff09,level / S,,100 / A,300,80.5 / B,200,60",
        "station,distance (m),RL / S,,100 / A,300,80.5 / B,200,60",
    ],
)
def test_a_survey_is_read_however_it_is_headed(text):
    scheme = Scheme(write_scheme(text, FLOW, header=""))
    assert list_ground(scheme) == pytest.approx([300, 200, 100, 80.5, 60])


@pytest.mark.parametrize("header", ["GPS level (m),level (m)", "alt,elevation_m"])
def test_of_two_columns_of_levels_the_plainer_is_read(header):
    Path("s.csv").write_text(f"point,length (m),{header},taps\nA,,108,100,\nB,300,75,70,1\n")
    done = run("design", "s.csv", "--pipes", "hdpe-sdr11", "--json")
    assert [point["level"]["value"] for point in json.loads(done.stdout)["points"]] == [100, 70]
    assert f"not read: '{header.split(',')[0]}'" in done.stderr


@pytest.mark.parametrize(
    "header", ["Taps", "Standpipes", "No of tap stands", "Bornes fontaines", "N° de piletas"]
)
def test_taps_are_counted_under_their_usual_names(header):
    Path("s.csv").write_text(f"point,length (m),level (m),{header}\nA,,100,\nB,300,70,3\n")
    done = run("design", "s.csv", "--pipes", "hdpe-sdr11", "--json")
    assert json.loads(done.stdout)["reaches"][0]["flow"]["value"] == pytest.approx(3 * 0.15 * 60)


def test_counts_under_unknown_headers_are_asked_about():
    Path("s.csv").write_text("point,length (m),level (m),Vituo,Watu\nA,,100,,\nB,300,70,3,1.200\n")
    design = ["design", "s.csv", "--pipes", "hdpe-sdr11", "--json"]
    assert "They are under 'Vituo': add --taps-column Vituo" in refusal(*design)
    assert "add --people-column Watu" in refusal(*design, "--taps-column", "Vituo")
    done = run(*design, "--taps-column", "Vituo", "--people-column", "Watu")
    assert json.loads(done.stdout)["reaches"][0]["flow"]["value"] == pytest.approx(3 * 0.15 * 60)
    assert "Taps needed: B (8)" in done.stderr


def test_a_stored_design_leaves_unknown_counts_unread_as_it_did():
    Path("s.csv").write_text("point,length (m),level (m),taps,Watu\nA,,100,,\nB,300,70,3,200\n")
    Path("s.toml").write_text('format = 1\nsurvey = "s.csv"\npipes = "hdpe-sdr11"\n')
    done = run("design", "s.toml", "--json")
    assert done.exit_code == 0
    assert "not read: 'Watu'" in done.stderr


def list_kinds(*arguments):
    done = run("design", *arguments, "--pipes", "hdpe-sdr11", "--json")
    return [point["kind"] for point in json.loads(done.stdout)["points"]]


def write_remarked(name, remark):
    Path("s.csv").write_text(
        "point,length (m),level (m),people,Ouvrage\nS,,100,,Captage\n"
        f"{name},300,80,,{remark}\nB,200,60,90,Borne fontaine\n"
    )
    return "s.csv"


@pytest.mark.parametrize(
    ("name", "remark", "kind"),
    [
        ("R", "Réservoir 20 m³", "tank"),
        ("Tanque de distribución", "", "tank"),
        ("R", "Masonry tank 50m3", "tank"),
        ("R", "Break pressure tank", "box"),
        ("BPT-2", "", "box"),
        ("R", "Caja rompepresión 1", "box"),
        ("R", "near the old tank", None),
        ("R", "Valve box", None),
    ],
)
def test_a_name_or_a_remark_says_what_a_point_is(name, remark, kind):
    assert list_kinds(write_remarked(name, remark)) == ["source", kind, "tap"]
    assert list_kinds("s.csv", "--remarks", "none") == ["source", None, None]
    Path("s.toml").write_text('format = 1\nsurvey = "s.csv"\n')
    assert list_kinds("s.toml") == ["source", None, None]


def test_households_become_people_once_their_size_is_known():
    Path("s.csv").write_text(
        "point,length (m),level (m),kind,Ménages\nS,,100,,\nR,300,90,tank,\nB,200,60,tap,32\n"
    )
    design = ["design", "s.csv", "--pipes", "hdpe-sdr11", "--json"]
    assert "Each household has 5 people: add --household 5" in refusal(*design)
    feed = json.loads(run(*design, "--household", "5").stdout)["reaches"][0]
    assert feed["flow"]["value"] == pytest.approx(32 * 5 * 45 / 1440)
    Path("s.toml").write_text('format = 2\nsurvey = "s.csv"\nhousehold = 5\n')
    assert json.loads(run(*design[:1], "s.toml", *design[2:]).stdout)["reaches"][0] == feed


def test_a_level_books_sights_are_no_counts_and_its_remarks_give_taps():
    Path("s.csv").write_text(
        "point,length (m),BS,FS,RL,Remarks\nS,,1.250,,100,\n"
        "A,90,1.400,3.650,90,\nB,60,,3.100,70,Tap\n"
    )
    assert list_kinds("s.csv") == ["source", None, "tap"]


def test_where_kinds_mark_a_tank_no_name_makes_another():
    Path("s.csv").write_text(
        "point,length (m),level (m),kind\nS,,100,\nR,300,90,tank\nTank 2,90,80,\nB,200,60,tap\n"
    )
    assert list_kinds("s.csv") == ["source", "tank", None, "tap"]


def test_a_name_that_may_only_be_a_place_is_asked_about():
    said = refusal("design", write_remarked("Tank Hill", ""), "--pipes", "hdpe-sdr11")
    assert "'Tank Hill'" in said and "add --remarks plain" in said
    assert list_kinds("s.csv", "--remarks", "all") == ["source", "tank", "tap"]
    assert list_kinds("s.csv", "--remarks", "plain") == ["source", None, "tap"]


@pytest.mark.parametrize(
    "text",
    [
        "Tramo,Longitud (m),Cota inicial,Cota final,Grifos / S - J,200,100,80, / "
        "J - A,300,80,60,1 / J - B,100,80,65,1",
        "Tramo,,Longitud (m),Cota inicial,Cota final,Grifos / De,A / S,J,200,100,80, / "
        "J,A,300,80,60,1 / J,B,100,80,65,1",
        "Est.,P.O.,Distancia (m),Cota (m),Grifos / ,S,,100, / S,J,200,80, / J,A,300,60,1 / "
        "J,B,100,65,1",
        "point,reach length (m),level (m),taps,notes / S,,100,, / J,200,80,, / A,300,60,1, / "
        "B,100,65,1,Branch from J",
    ],
)
def test_a_branch_is_found_with_no_column_headed_from(text):
    Path("s.csv").write_text(text.replace(" / ", "\n"))
    found = json.loads(run("design", "s.csv", "--pipes", "hdpe-sdr11", "--json").stdout)
    assert {one["to"]: one["from"] for one in found["reaches"]} == {"J": "S", "A": "J", "B": "J"}
    assert [point["level"]["value"] for point in found["points"]] == [100, 80, 60, 65]


@pytest.mark.parametrize("cells", [("Main", "Main", "Main"), ("1", "2", "3"), ("Main", "0", "0")])
def test_other_columns_before_the_points_make_no_branches(cells):
    rows = zip(cells, ("0,,100,", "1,300,80,", "2,200,60,1"), strict=True)
    lines = ["Line,point,length (m),level (m),taps", *map(",".join, rows)]
    Path("s.csv").write_text("\n".join(lines))
    found = json.loads(run("design", "s.csv", "--pipes", "hdpe-sdr11", "--json").stdout)
    assert [(one["from"], one["to"]) for one in found["reaches"]] == [("0", "1"), ("1", "2")]


def test_pegs_are_named_wherever_their_column_stands():
    Path("s.csv").write_text("Distance (m),Altitude (m),N° piquet,BF\n0,100,S,\n300,70,P1,1\n")
    done = run("design", "s.csv", "--pipes", "hdpe-sdr11", "--json")
    assert [point["name"] for point in json.loads(done.stdout)["points"]] == ["S", "P1"]


def test_an_empty_survey_is_told_what_it_needs():
    Path("s.csv").write_text("")
    assert "needs its source and at least one more point" in refusal("design", "s.csv")


def test_abney_angles_give_the_levels():
    text = "point,length (ft),angle / S,, / A,1000,-5°30' / B,500,-10% / C,100,2"
    scheme = Scheme(write_scheme(text, FLOW + '\nsource_level = "50 m"', header=""))
    falls = [304.8 * sin(radians(5.5)), 152.4 * 0.1 / hypot(1, 0.1), -30.48 * sin(radians(2))]
    assert scheme.points["C"]["level"] == pytest.approx(50 - sum(falls))


def test_a_workbook_gives_what_its_csv_does():
    book = Workbook()
    for line in (HILLS / "survey.csv").read_text().splitlines():
        book.active.append([int(one) if one.isdigit() else one or None for one in line.split(",")])
    book.save("survey.xlsx")
    options = {"pipes": HILLS / "pipes.csv"}
    assert Scheme("survey.xlsx", **options).json == Scheme(HILLS / "survey.csv", **options).json


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("S,,,100 / A,B,90,80 / B,A,90,70,,1", "row 3: These points feed each other in a loop"),
        ("S,,,100 / A,Sprng,90,80,,1", "row 3: 'A' has no way to the source"),
        ("S,,,100 / A,,90,80 / A,S,90,70,,1", "row 4: 'A' is also on row 3"),
        ("S,,,100 / A,,90, / B,,90,70,,1", "row 3: 'A' has no level"),
        ("S,,,100 / A,,,80,,1", "row 3: 'A' has no length"),
        ("S,,,100 / A,,0,100,,1", "row 3: 'A' is no farther along"),
        ("S,,,100 / A,,-90,80,,1", "row 3: '-90'"),
        ("S,,,100 / A,,9O 0,80,,1", "is not a number"),
        ('S,,,100 / A,,"1,200",80,,1', "decimals or thousands"),
        ("S,,,100 / A,,90,80,tnak,1", "Did you mean 'tank'"),
        ("S,,,100 / A,,90,80,source", "row 3: 'A' is a second source"),
        ("A,S,90,80,,1 / S,,,100", "must be the source"),
        ("S,,,100 / A,,90,80", "does not say where water is drawn"),
        ("S,,,100", "at least one more point"),
        (" / ".join(f"P{n},,9,{9000 - n},,1" for n in range(5001)), "5,000 points at most"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_survey_is_named_by_row(rows, words):
    assert words in refusal("design", write_scheme(rows))
    assert not Path("scheme.pdf").exists()


def test_a_length_shorter_than_its_rise_is_named_by_row():
    told = run("design", write_scheme("S,,,100 / A,,14,76 / T,,90,60,,1")).stderr
    assert "row 3: The reach to 'A' is 14 m long, but rises or falls 24 m" in told


def test_the_bill_never_replaces_the_survey():
    refusal("design", write_scheme("S,,,100 / T,,90,60,,1"), "-o", "survey.csv")
    assert Path("survey.csv").read_text().startswith("point")


def write_track(heights):
    fixes = (
        f'<trkpt lat="{0.001 * n}" lon="30">{"" if one is None else f"<ele>{one}</ele>"}</trkpt>'
        for n, one in enumerate(heights)
    )
    Path("walk.gpx").write_text(
        '<?xml version="1.0"?><gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">'
        '<wpt lat="0.00201" lon="30"><name>School</name></wpt>'
        f"<trk><trkseg>{''.join(fixes)}</trkseg></trk></gpx>"
    )
    Path("walk.toml").write_text(f'survey = "walk.gpx"\npipes = "hdpe-sdr11"\n{FLOW}')
    return "walk.toml"


def test_a_tracks_noise_gets_no_valves_and_its_hill_does():
    scheme = Scheme(write_track([100, 90, 92, 80, 83, 60, 62, 61, 75, 50, 52, 40]))
    assert scheme.list_with("air valve") + scheme.list_with("air plug") == ["P9"]
    assert scheme.list_with("washout") == ["P6"]
    assert "GPS heights" in refusal("design", write_track([100, 101, 70]))


def test_a_track_is_read_with_a_warning_of_its_heights():
    scheme = Scheme(write_track([100, 80, 70]))
    # A thousandth of a degree of latitude is 111 m.
    assert list_ground(scheme)[:2] == pytest.approx([hypot(111, 20), hypot(111, 10)], rel=0.005)
    assert list(scheme.points) == ["P1", "P2", "School"] and "from GPS" in scheme.warnings
    assert scheme.checks["air locks"] == "not checked"
    assert "Point 2 of the track has no height" in refusal("design", write_track([100, None, 70]))


def write_survey(header, *cells, keys=""):
    rows = zip(("S,,100", "R,300,80", "A,200,60"), cells, strict=True)
    text = " / ".join(",".join(row) for row in rows)
    return write_scheme(text, f"{keys}\n{FLOW}", header=f"point,length (m),level (m),{header}\n")


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Material", "GI"), ("Material de la tubería", "hierro galvanizado"), ("Matériau", "galva")],
)
def test_a_pipe_is_made_of_the_material_that_the_survey_asks(header, cell):
    scheme = Scheme(write_survey(header, "", cell, "-"))
    assert all("GI" in pipe["name"] for pipe in scheme.reaches["R"]["pipes"])
    assert all("HDPE" in pipe["name"] for pipe in scheme.reaches["A"]["pipes"])
    assert "not read" not in scheme.warnings


def test_an_unknown_material_is_refused_by_row_but_a_stored_design_opens():
    words = refusal("design", write_survey("Material", "", "GI", "rock"))
    assert "row 4: 'rock' is not one material" in words
    stored = Scheme(write_survey("Material", "", "GI", "rock", keys="format = 1"))
    assert "not read: 'Material'" in stored.warnings


@pytest.mark.parametrize("header", ["Remarks", "Observaciones", "Remarques"])
def test_remarks_are_printed_and_still_tell_a_tank(header):
    scheme = Scheme(write_survey(header, "under the fig", "Reservoir 10 m3", ""))
    assert [one["remarks"] for one in scheme.points.values()] == [
        "under the fig",
        "Reservoir 10 m3",
        "",
    ]
    assert scheme.points["R"]["kind"] == "tank" and "not read" not in scheme.warnings
    assert "under the fig" in " ".join(text_of(scheme.document))


@pytest.mark.parametrize(
    "header", ["Persons per household", "Avg HH size", "Hab/vivienda", "Taille du ménage"]
)
def test_households_are_multiplied_by_a_column_of_their_sizes(header):
    Path("s.csv").write_text(
        f"point,length (m),level (m),kind,Households,{header}\n"
        "S,,100,,,\nR,300,80,tank,,\nA,200,60,tap,24,6\nB,100,50,tap,36,4.5\n"
    )
    feed = run_json("design", "s.csv", "--pipes", "hdpe-sdr11")["reaches"][0]
    assert feed["flow"]["value"] == pytest.approx((24 * 6 + 36 * 4.5) * 45 / 1440)


def test_levels_at_a_reachs_two_ends_are_read():
    Path("s.csv").write_text(
        "Amont,Point,Longueur (m),Cote TN amont (m),Cote TN aval (m),taps\n"
        "S,R,700,512,494,\nR,B,300,494,466,1\n"
    )
    points = run_json("design", "s.csv", "--pipes", "hdpe-sdr11")["points"]
    assert [point["level"]["value"] for point in points] == [512, 494, 466]
