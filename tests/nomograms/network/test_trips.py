"""A pump's trip, against theory and a separately written simulation of the same mains."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import nomograms
from nomograms.hydraulics.transient import Segment, find_extreme_heads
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


def make_main(count, impedance, friction, tank=0.0):
    """One pipe with a flow of 1, which ends at a head of 0 at the inlet of a tank."""
    pipe = [Segment(n, impedance, 1.0, friction * (1 - (n + 1) / count)) for n in range(count)]
    return [*pipe[:-1], Segment(count - 1, impedance, 1.0, 0.0, tank)]


def find_lowest_heads(*arguments):
    return find_extreme_heads(*arguments).lowest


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
    trunk = [Segment(n, 40, 1.0, 0.0) for n in range(5)]
    branches = [
        Segment(5 if n == 0 else first + n, 80, 0.5, 0.0, 0.0 if n == 4 else np.nan)
        for first in (5, 10)
        for n in range(5)
    ]
    whole = find_lowest_heads(0, make_main(10, 40, 0), 0.1, 0.5)
    assert find_lowest_heads(0, trunk + branches, 0.1, 0.5) == pytest.approx(whole + whole[6:])


def test_an_orifice_at_the_inlet_lets_the_head_there_fall():
    # The wave leaves 0 − 40 m and no flow. The tank, 50 m down, then takes q: 40q + 50q² = 10.
    lowest = find_lowest_heads(0, make_main(10, 40, 0, tank=-50), 0.1, 0.1)
    # Later the column stops and swings back a little, against the orifice.
    assert -51 < lowest[-1] <= -50 + 50 * 0.2**2


def test_an_air_valve_passes_on_no_more_than_its_own_fall():
    lowest = find_lowest_heads(0, make_main(20, 40, 0), 0.1, 0.1, [(1, -10)])
    assert lowest[1] == pytest.approx(-10)
    # A rigid column would come back at its first speed, and strike with Joukowsky's 40 m.
    highest = find_extreme_heads(0, make_main(20, 40, 0), 0.1, 0.1, [(0, -10)]).highest
    assert 40 - 1e-9 <= highest[0] <= 40 + 2 * 10 + 1e-9


def design_main(rows, keys="hours = 8\ngrowth = 1.3\n[pump]", pipes=PIPES):
    scheme = Scheme(write_scheme(rows, keys, pipes))
    return scheme, " ".join(" ".join(text_of(scheme.document)).split())


def list_air_inlets(scheme):
    works = ((name, work) for name, point in scheme.points.items() for work in point["works"])
    return [name for name, work in works if work.get("lets_air_in")]


def test_a_main_over_a_ridge_has_an_air_inlet_and_an_ordinary_size():
    rows = "Well,,,200 / Foot,,400,208 / Ridge,,500,268 / Dip,,600,222 / Tank,,450,250,tank"
    scheme, text = design_main(rows + " / V,,400,220,tap,6,950")
    assert scheme.checks["surge"] == "passed" and list_air_inlets(scheme) == ["Ridge"]
    # With no air let in, only 0.3 m/s would keep the water whole.
    assert all(pipe["speed"] > 0.6 for pipe in scheme.reaches["Ridge"]["pipes"])
    assert "lets air in as well as out at Ridge (900 m from the source)" in text
    assert "Air valve that also lets air in" in text.partition("Bill of quantities")[2]


def test_a_brow_gets_an_air_inlet_in_place_of_a_wide_main():
    rows = "Well,,,100 / Brow,,300,150 / Tank,,1200,152,tank / V,,300,125,tap,8,1000"
    scheme, _text = design_main(rows)
    assert scheme.checks["surge"] == "passed" and list_air_inlets(scheme) == ["Brow"]
    assert scheme.reaches["Tank"]["pipes"][-1]["speed"] > 0.6


@pytest.mark.parametrize(
    ("fork", "top"), [("Fork,,400,100", "Fork"), ("Fork,,400,92", "Well")], ids=["level", "falling"]
)
def test_a_main_that_drains_to_a_low_tank_lets_air_in_at_its_top(fork, top):
    rows = f"Well,,,100 / {fork} / High,,500,140,tank / A,,200,120,tap,3,300"
    scheme, text = design_main(rows + " / Low,Fork,400,80,tank / B,,200,60,tap,3,300")
    assert list_air_inlets(scheme) == [top]
    assert "drains to Low. The inlet at High must end above the overflow" in text


def test_a_tap_that_would_hang_above_a_draining_main_has_an_air_inlet():
    rows = "Well,,,100 / Fork,,300,105 / Tank,,400,115,tank / A,,200,95,tap,3,300"
    scheme, _text = design_main(rows + " / School,Fork,300,130,tap,1,100")
    assert "School" in list_air_inlets(scheme)


THIN = "name,material,OD (mm),wall (mm),pressure (bar),price per m\n32 PN10,PVC,32,1.6,10,40\n"
THIN += "".join(f"{od} PN4,PVC,{od},{od / 60:.2f},4,{od}\n" for od in (75, 90, 110, 140, 160))
GENTLE = "Well,,,100 / Tank,,1500,130,tank / V,,200,105,tap,10,1500"


def test_a_pipe_that_a_vacuum_would_flatten_gives_way_to_a_thicker_one():
    # 2E/(1 − ν²)·(e/D)³ is 3.5 m for PVC whose wall is a sixtieth of its width.
    thick = "".join(f"{od} PN10,PVC,{od},{od / 21:.2f},10,{1.5 * od}\n" for od in (75, 90, 110))
    scheme, _text = design_main(GENTLE, pipes=THIN + thick)
    assert scheme.checks["surge"] == "passed"
    assert all("PN10" in pipe["name"] for pipe in scheme.reaches["Tank"]["pipes"])


def test_a_stated_pipe_that_a_vacuum_would_flatten_fails():
    _line, text = design_line('flow = "3 L/s"\n[pump]', (1500, 420), size="110 PN4", pipes=THIN)
    assert "which may flatten so thin a pipe" in text and "Do not build" in text


def test_a_reach_of_two_pipes_bears_the_surge_at_their_joint():
    rows = "Sump,,,200 / Clinic,,150,206 / A,,600,240 / Tank,,500,285,tank / T,,300,262,tap,5,500"
    scheme = Sums(write_scheme(rows, "hours = 8\n[pump]", PIPES))
    assert scheme.checks["surge"] == "passed"
    assert scheme.points["A"]["still_pressure"] == pytest.approx(285 + 2 - 240)


def design_line(keys, *sections, size="", pipes=PIPES):
    Path("pipes.csv").write_text(pipes)
    header = "[[sections]]\n" + (f'size = "{size}"\n' if size else "")
    tables = "".join(f'{header}length = "{a} m"\nend_level = "{b} m"\n' for a, b in sections)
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
    assert all(section["pipe"].endswith("PN6") for section in line["sections"])
    assert {"name": "surge", "status": "passed"} in line["checks"]


def test_a_vacuum_between_two_points_is_told_with_its_place():
    line, text = design_line('flow = "2 L/s"\n[pump]', (1200, 440))
    assert {"name": "surge", "status": "passed"} in line["checks"]
    assert re.search(
        r"in section 1 falls for a moment to −[\d.]+ m, at \d+ m from the source", text
    )


def test_a_main_is_widened_to_keep_a_tap_on_it_under_its_greatest_head():
    rows = "Sump,,,200 / Clinic,,100,204,tap,1,50 / Tank,,2000,246,tank / T,,300,220,tap,6,600"
    scheme = Sums(write_scheme(rows, "hours = 6\n[pump]", PIPES))
    assert scheme.checks["tap head"] == "passed" and scheme.points["Clinic"]["pressure"] < 60


def test_a_line_that_is_slowed_for_a_trip_says_why():
    line, text = design_line('flow = "4 L/s"\n[pump]', (1000, 415))
    assert line["sections"][0]["speed"]["value"] < 1
    assert "narrower ones that were tried fail a check" in text


def test_a_pumped_line_over_a_ridge_must_let_air_in_there():
    # With no air let in, the 30 m leg to the outlet would hang on the ridge once the pump stops.
    line, text = design_line('flow = "1.5 L/s"\n[pump]', (800, 470), (700, 440))
    assert "lets air in as well as out at the end of section 1 (800 m from the source)" in text
    assert {"name": "surge", "status": "passed"} in line["checks"]
    assert "Fit an orifice plate with a hole of" in text and "Close a valve" not in text


def test_a_sudden_stop_is_checked_and_both_stops_are_printed():
    rows = "Well,,,100 / Tank,,1500,190,tank / V,,200,165,tap,10,1500"
    scheme, text = design_main(rows)
    # Just below the tank there is 2 m of pressure, and a sudden stop takes off over 12 m.
    assert "Lowest, if it stops at once −10 m" in text
    assert "does not part if the pump's flow takes 2 s to stop" in text
    assert "the water parts for a moment in the pipe to Tank" in text
    # PN6 polyethylene buckles at 16 m, which is under twice that vacuum.
    assert "PN6" not in scheme.reaches["Tank"]["pipes"][-1]["name"]


def test_a_pump_that_stops_quickly_gets_a_wider_main():
    rows = "Well,,,100 / Tank,,1500,190,tank / V,,200,165,tap,10,1500"
    usual, quick = (
        design_main(rows, f"hours = 8\n[pump]\n{key}")[0].reaches["Tank"]["pipes"][-1]["bore"]
        for key in ("", 'stopping_time = "0.3 s"')
    )
    assert quick > usual


def test_no_main_of_one_size_is_both_cheaper_and_of_less_head():
    def design(size):
        rows = f"Well,,,100 / Edge,,500,205,,,,,{size} / Tank,,2500,215,tank,,,,{size}"
        keys = "hours = 12\n[pump]"
        scheme = Scheme(write_scheme(rows + " / V,,200,190,tap,12,2500", keys, PIPES))
        return scheme.checks["surge"], scheme.json["bill_cost"], scheme.json["pump"]["head"]

    status, cost, head = design("")
    assert status == "passed"
    for other_status, other_cost, other_head in map(design, ("90 mm", "110 mm")):
        assert other_status != "passed" or other_cost >= cost or other_head >= head


def test_a_tap_on_the_main_gives_water_only_while_the_pump_runs():
    # 240 people need 10,800 L. A tap of 0.2 L/s gives 4,320 L in 6 hours.
    rows = "Sump,,,200 / Clinic,,100,204,tap,2,240 / Tank,,600,230,tank / T,,300,210,tap,6,600"
    scheme, text = design_main(rows, 'hours = 6\n[pump]\n[rules]\ntap_flow = "0.2 L/s"')
    assert scheme.checks["taps"] == "failed" and "Taps needed: Clinic (3)" in scheme.warnings
    assert "The taps at Clinic give water only while the pump runs" in text


def test_an_inlet_with_much_spare_head_has_plates_in_series():
    rows = "Well,,,100 / Fork,,300,105 / High,,600,190,tank / A,,200,170,tap,3,400"
    scheme, text = design_main(rows + " / Low,Fork,300,115,tank / B,,200,95,tap,3,400")
    (plates,) = (work for work in scheme.points["Low"]["works"] if work["item"] == "orifice")
    assert plates["count"] == 2 and plates["head"] <= 40
    assert 2 * plates["head"] + 2 == pytest.approx(scheme.points["Low"]["pressure"])
    assert "Fit the plates at Low one after another" in text


def test_a_pumped_line_names_its_check_valve_and_a_class_to_spare():
    _line, text = design_line('flow = "2 L/s"\n[pump]', (400, 480), (900, 495))
    assert "Fit a check valve just after the pump" in text
    assert "A weaker class would do in section 2" in text


def test_taps_that_overdraw_their_source_need_a_tank_and_not_more_hours():
    scheme = Sums(write_scheme("S,,,100 / T,,300,80,tap,6,200", 'source_flow = "0.3 L/s"'))
    assert "Put a tank between them" in scheme.warnings and "more hours" not in scheme.warnings


def test_a_pumped_line_is_not_kept_narrow_at_a_great_cost_in_head():
    line, _text = design_line('flow = "1.4 L/s"\n[pump]', (1800, 490))
    # 50 mm PN16 would run at 1.07 m/s, and lose over 50 m.
    assert line["values"]["friction"]["value"] < 25


def test_a_stated_size_gets_the_class_that_it_needs_in_a_line_too():
    line, text = design_line('flow = "2 L/s"\n[pump]', (600, 480), size="75 mm")
    assert line["sections"][0]["pipe"] == "HDPE 75 PN10"
    assert "never run the pump against a shut valve" in text


def test_a_stated_size_that_is_too_weak_is_shown_in_its_strongest_class():
    rows = "Well,,,100 / Tank,,1500,260,tank,,,,63 mm / V,,200,240,tap,6,600"
    scheme, text = design_main(rows)
    assert scheme.checks["class"] == "failed"
    assert scheme.reaches["Tank"]["pipes"][0]["name"] == "HDPE 63 PN16"
    assert "Fit an air vent just below the outlet valve" in text


def test_a_short_steel_riser_is_not_failed_for_a_surge_that_it_never_has():
    """A separate simulation gave 137 m in such a riser, where Joukowsky's figure makes 312."""
    Path("pipes.csv").write_text(PIPES + "GI 2 in,GI,60.3,3.6,25,900\n")
    Path("line.toml").write_text(
        'pipes = "pipes.csv"\nflow = "2.9 L/s"\n[pump]\n'
        '[[sections]]\nlength = "42 m"\nend_level = "42 m"\nsize = "GI 2 in"\n'
        '[[sections]]\nlength = "1950 m"\nend_level = "110 m"\n'
    )
    with ignoring_warnings():
        line = json.loads(nomograms.design("line.toml").to_bytes("json"))
    assert {"name": "surge", "status": "passed"} in line["checks"]
    # The main starts 42 m above the pump, so its class need not hold the pump's head.
    assert line["sections"][1]["pipe"] in ("HDPE 90 PN16", "HDPE 110 PN10")


def test_a_float_valve_on_a_narrow_pipe_is_large_enough_for_its_flow():
    rows = "S,,,960 / K,,300,950,tank / B,,60,900,box,,,,20 mm / T,,200,880,,4,400"
    scheme = Scheme(write_scheme(rows, '[rules]\ntap_flow = "0.12 L/s"'))
    # 0.48 L/s on 3 m needs a seat of 11.4 mm, and so a body of 19 mm. The pipe's bore is 16 mm.
    (valve,) = (one for one in scheme.json["bill"] if one["item"] == "float valve")
    assert valve["size"] == "25 mm"
