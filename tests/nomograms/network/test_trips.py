"""A pump's trip, against theory and a separately written simulation of the same mains."""

import json
from pathlib import Path

import numpy as np
import pytest

import nomograms
from nomograms.hydraulics.transient import Segment, find_lowest_heads
from schemes import Scheme, Sums, write_scheme
from support import ignoring_warnings, text_of

WALLS = {
    6: {40: 1.8, 50: 2.0, 63: 2.5, 75: 2.9, 90: 3.5, 110: 4.2},
    10: {25: 1.8, 32: 2.0, 40: 2.4, 50: 3.0, 63: 3.8, 75: 4.5, 90: 5.4, 110: 6.6},
    16: {20: 2.0, 25: 2.3, 32: 3.0, 40: 3.7, 50: 4.6, 63: 5.8, 75: 6.8, 90: 8.2, 110: 10},
}
PIPES = "name,material,OD (mm),wall (mm),pressure (bar),price per m\n" + "".join(
    f"HDPE {od} PN{bar},HDPE,{od},{wall},{bar},{1.146 * wall * (od - wall):.0f}\n"
    for bar, walls in WALLS.items()
    for od, wall in walls.items()
)


def make_main(count, impedance, friction):
    """One pipe with a flow of 1, into a tank at a head of 0."""
    return [
        Segment(n, impedance, 1.0, friction * (1 - (n + 1) / count), n == count - 1)
        for n in range(count)
    ]


def test_a_slow_stop_takes_off_michauds_head():
    # The wave is back in 1 s and the stop takes 4, so the fall is a quarter of Joukowsky's 40 m.
    lowest = find_lowest_heads(0, make_main(10, 40, 0), 0.05, 4)
    assert lowest == pytest.approx(np.linspace(-10, 0, 11), abs=1e-9)


@pytest.mark.parametrize("friction", [1, 5, 20, 60])
def test_the_head_that_friction_took_drains_away_too(friction):
    lowest = find_lowest_heads(friction, make_main(100, 40, friction), 0.05, 0.05)[0]
    # Line packing: the extreme is Joukowsky's head from the still level, less a little.
    assert -40 < lowest < -40 + 0.4 * friction


def test_two_like_branches_fall_as_one_pipe_of_both_their_areas():
    trunk = [Segment(n, 40, 1.0, 0.0, False) for n in range(5)]
    branches = [
        Segment(5 if n == 0 else first + n, 80, 0.5, 0.0, n == 4)
        for first in (5, 10)
        for n in range(5)
    ]
    whole = find_lowest_heads(0, make_main(10, 40, 0), 0.1, 0.5)
    assert find_lowest_heads(0, trunk + branches, 0.1, 0.5) == pytest.approx(whole + whole[6:])


@pytest.mark.slow
def test_a_brow_near_the_pump_is_named_with_its_vacuum():
    rows = "River,,,300 / Brow,,250,349 / Mid,,2000,305 / Foot,,2000,310 / Tank,,300,350,tank"
    keys = "hours = 8\ngrowth = 1.3\n[pump]"
    scheme = Scheme(write_scheme(rows + " / T,,300,325,tap,14,1500", keys, PIPES))
    text = " ".join(" ".join(text_of(scheme.document)).split())
    lowest, place = text.partition("Lowest, if the pump trips ")[2].split(" m", 1)
    # Joukowsky's 23 m from the working 47 m would leave 24. The other simulation gives −7.2.
    assert float(lowest.replace("−", "-")) == pytest.approx(-7.2, abs=0.3)
    assert place.startswith(": the pipe to Brow")
    assert "A vacuum at Brow when the pump stops. The air valve there must also let air in" in text


def test_a_reach_of_two_pipes_bears_the_surge_at_their_joint():
    rows = "Sump,,,200 / Clinic,,150,206 / A,,600,240 / Tank,,500,285,tank / T,,300,262,tap,5,500"
    scheme = Sums(write_scheme(rows, "hours = 8\n[pump]", PIPES))
    assert scheme.checks["surge"] == "passed"
    assert scheme.points["A"]["still_pressure"] == pytest.approx(285 + 2 - 240)


def design_line(keys, *sections):
    Path("pipes.csv").write_text(PIPES)
    tables = "".join(f'[[sections]]\nlength = "{a} m"\nend_level = "{b} m"\n' for a, b in sections)
    Path("line.toml").write_text(f'pipes = "pipes.csv"\nsource_level = "410 m"\n{keys}\n{tables}')
    with ignoring_warnings():
        document = nomograms.design("line.toml")
    return json.loads(document.to_bytes("json")), " ".join(" ".join(text_of(document)).split())


def test_a_pumped_line_takes_a_wider_pipe_where_no_class_bears_the_surge():
    line, text = design_line('flow = "3.05 L/s"\n[pump]', (700, 478), (350, 455), (750, 505))
    # 75 mm is slow enough, but reaches 161 m where PN16 may bear 147.
    assert {section["pipe"] for section in line["sections"]} == {"HDPE 90 PN16"}
    assert {"name": "surge", "status": "passed"} in line["checks"]
    assert "Do not build" not in text


def test_a_line_that_fails_a_check_is_not_to_be_built():
    _line, text = design_line('flow = "3 L/s"\n[pump]', (700, 600))
    assert "Do not build this design" in text


def test_a_gravity_line_with_head_to_spare_says_to_throttle_it():
    _line, text = design_line('flow = "30 L/min"', (600, 360), (500, 396), (1300, 345))
    assert "Close a valve at the end of section 3 until the line gives 30 L/min" in text


def test_a_flat_pumped_line_takes_a_wide_thin_pipe_before_a_narrow_thick_one():
    line, _text = design_line('flow = "2.5 L/s"\n[pump]', (1500, 415), (1500, 425))
    assert {section["pipe"] for section in line["sections"]} == {"HDPE 75 PN6"}
    assert {"name": "surge", "status": "passed"} in line["checks"]


def test_a_vacuum_at_a_knee_is_told():
    _line, text = design_line('flow = "2 L/s"\n[pump]', (900, 462), (700, 470))
    assert "If the pump trips, the pressure in section 1–2 falls to −" in text


def test_a_main_is_widened_to_keep_a_tap_on_it_under_its_greatest_head():
    rows = "Sump,,,200 / Clinic,,100,204,tap,1,50 / Tank,,2000,246,tank / T,,300,220,tap,6,600"
    scheme = Sums(write_scheme(rows, "hours = 6\n[pump]", PIPES))
    assert scheme.checks["tap head"] == "passed" and scheme.points["Clinic"]["pressure"] < 60


def test_a_line_that_is_slowed_for_a_trip_says_why():
    line, text = design_line('flow = "4 L/s"\n[pump]', (1000, 415))
    assert line["sections"][0]["speed"]["value"] < 1
    assert "The pumped main is made wide enough to keep under" in text


def test_a_pumped_line_over_a_ridge_must_let_air_in_there():
    # With no air let in, the 30 m leg to the outlet would hang on the ridge once the pump stops.
    line, text = design_line('flow = "1.5 L/s"\n[pump]', (800, 470), (700, 440))
    assert "A vacuum at the end of section 1 when the pump stops. The air valve there must" in text
    assert "ask whether the pipe bears a vacuum" not in text
    assert {"name": "surge", "status": "not checked"} in line["checks"]
    assert "Close a valve at the end of section 2 until the line gives 90 L/min" in text
