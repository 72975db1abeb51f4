"""What a design does when nothing is stated: each case is one that could not be signed."""

import re
from math import pi
from pathlib import Path

import numpy as np
import pytest

from nomoengine.findings import Refusal
from schemes import (
    HILLS,
    PRICES,
    Scheme,
    Sums,
    assert_passed_checks_hold,
    list_chains,
    list_short_runs,
    make_random_tree,
    solve_in_epanet,
    write_scheme,
)
from support import CASES, refusal, slow_except, text_of

PLASTIC = "".join(line for line in PRICES.splitlines(keepends=True) if " GI" not in line)
KGF = 10.018
"""Metres of water at 20 °C in 1 kgf/cm²."""


def design(name):
    return Sums(str(CASES / "designs" / f"{name}.toml"))


def list_pipes(scheme):
    return [pipe for reach in scheme.reaches.values() for pipe in reach["pipes"]]


def list_failed(scheme):
    return [name for name, status in scheme.checks.items() if status == "failed"]


def test_boxes_spare_a_deep_tap_and_each_others_float_valves():
    scheme = design("tap-143m")
    assert list_failed(scheme) == [] and scheme.checks["tap head"] == "passed"
    boxes = [scheme.points[name]["level"] for name in scheme.list_with("float valve")]
    assert len(boxes) == 2 and max(-np.diff([1775 + 2, *boxes, 1632])) <= 60


def test_a_tap_that_no_box_can_spare_fails_by_name():
    rows = "S,,,200 / Low,,400,110,,1,50 / High,,400,180,,1,50"
    scheme = Sums(write_scheme(rows))
    assert list_failed(scheme) == ["tap head"] and not scheme.list_with("box")
    assert "at Low (90" in scheme.warnings
    assert not list_failed(Sums(write_scheme(rows, '[rules]\nmost_tap_head = "90 m"')))


def test_one_box_serves_all_the_branches_that_it_can():
    rows = "S,,,200 / J,,800,140 / A,,200,120,,1 / B,J,200,115,,1 / C,J,200,110,,1"
    scheme = Sums(write_scheme(rows))
    assert len(scheme.list_with("box")) == 1 and not list_failed(scheme)


def test_a_ridge_that_cannot_have_its_pressure_fails_by_name():
    scheme = design("ridge-1m")
    assert list_failed(scheme) == ["least pressure"]
    assert "too low at Ridge (1" in scheme.warnings and "as little as 2" in scheme.warnings
    assert scheme.points["Tank"]["pressure"] > 10 - 1e-6


def test_a_stated_least_pressure_is_kept_wherever_the_ground_allows():
    scheme = design("least-pressure-5m")
    assert not list_failed(scheme) and 0 < scheme.points["Peg1"]["pressure"] < 4
    assert min(scheme.points[name]["pressure"] for name in ("Tank", "Tap")) > 5 - 1e-6


@pytest.mark.parametrize("height", [5, 8, 10, 10.2])
def test_a_low_tower_fails_by_name_and_still_gets_sensible_pipes(height):
    rows = f"Tower,,,{height} / Foot,,{height},0 / J,,200,0 / A,,300,0,,2,100 / B,J,400,0,,2,100"
    scheme = Sums(write_scheme(rows, 'lengths = "reach"'))
    assert list_failed(scheme) == ["least pressure"]
    assert "A (" in scheme.warnings and "B (" in scheme.warnings and "Foot" not in scheme.warnings
    assert min(scheme.points[name]["pressure"] for name in "AB") >= height / 2 - 1e-6
    assert min(pipe["speed"] for pipe in list_pipes(scheme)) > 0.2


def test_a_tank_that_its_spring_cannot_fill_fails():
    scheme = Sums(write_scheme("S,,,100 / K,,20,98.5,tank / T,,300,70,,1,50"))
    assert list_failed(scheme) == ["least pressure"] and "at K (" in scheme.warnings


def test_class_counts_from_the_overflow_and_keeps_its_margin():
    *_, deepest = design("class-no-margin").reaches["Village"]["pipes"]
    assert deepest["greatest_pressure"] == pytest.approx(1775 + 2 - 1735)
    for pipe in list_pipes(design("class-no-margin")):
        assert pipe["greatest_pressure"] <= 0.9 * KGF * int(pipe["name"].split()[-2]) + 0.005


def test_a_pipe_with_no_class_is_not_chosen_where_one_with_a_class_serves():
    scheme = design("unrated-pipe")
    assert all("PN10" in pipe["name"] for pipe in list_pipes(scheme))
    assert scheme.checks["class"] == "passed"


def test_metal_with_no_class_is_a_last_resort_and_is_not_passed():
    pipes = PLASTIC + "1 in GI,GI,33.7,3.2,,1\n"
    gully = "S,,,1000 / Gully,,500,860 / T,,500,970,,1"
    scheme = Sums(write_scheme(gully, pipes=pipes))
    metal = [pipe for pipe in list_pipes(scheme) if "GI" in pipe["name"]]
    assert 0 < sum(pipe["length"] for pipe in metal) < 450
    assert scheme.checks["class"] == "not checked"
    assert not any("GI" in one["name"] for one in list_pipes(Sums(write_scheme(
        "S,,,1000 / T,,1500,860,,1", pipes=pipes
    ))))  # fmt: skip


def test_a_pipe_with_no_class_is_not_unbreakable():
    pipes = "name,material,bore (mm)\n1 in,GI,27\n"
    scheme = Sums(write_scheme("S,,,1000 / End,,3000,400,,,,0.2", pipes=pipes))
    assert max(pipe["greatest_pressure"] for pipe in list_pipes(scheme)) <= 250


def test_warm_water_is_derated_by_iso_4427():
    scheme = design("warm-water")
    assert list_failed(scheme) == ["class"]
    assert list_pipes(scheme)[0]["class"] == pytest.approx(0.87 * 10 * 10.212, rel=0.001)


def find_trip(scheme, wall_share):
    """Find the head at the pump after a trip, by Joukowsky and Korteweg, for PVC pipe."""
    (pipe,) = list_pipes(scheme)
    wave = 1481 / (1 + 2.19 / (3 * wall_share(pipe["bore"]))) ** 0.5
    return scheme.json["pump"]["head"] - wave * pipe["speed"] / 9.81


def test_a_low_lift_gets_a_main_that_a_trip_does_not_part():
    scheme = design("low-lift")
    assert scheme.checks["surge"] == "passed"
    outside = int(list_pipes(scheme)[0]["name"].split()[0])
    assert find_trip(scheme, lambda bore: (outside - bore) / 2 / bore) > -8


@pytest.mark.parametrize(("length", "status"), [(1000, "failed"), (40, "not checked")])
def test_a_stated_main_that_a_trip_would_part_does_not_pass(length, status):
    pipes = "name,material,OD (mm),wall (mm),pressure (bar)\n90 mm,PVC,90,5,10\n"
    scheme = Sums(write_scheme(f"Well,,,0 / K,,{length},10,tank,,,5,90 mm", "[pump]", pipes))
    assert find_trip(scheme, lambda bore: 5 / bore) < -8 and scheme.checks["surge"] == status
    assert ("Keep the speed under" in scheme.warnings) == (status == "failed")


def test_taps_must_give_the_days_water():
    scheme = design("one-tap-500-people")
    # 22,500 L, at 0.15 L/s for the 13 hours of use, is the work of 3.2 taps.
    assert list_failed(scheme) == ["taps"] and "Taps needed: Bazaar (4)" in scheme.warnings


@pytest.mark.parametrize(
    ("draw", "keys", "status"),
    [
        ("1,150", "", "passed"),
        ("1,251", 'use = "15 L"', "failed"),
        ("1,251", 'use = "15 L"\n[rules]\npeople_per_tap = 300', "passed"),
        ("10,1500", "[rules]\ntaps_open = 0.4", "failed"),
        ("2,", "", "not checked"),
    ],
)
def test_a_tap_serves_only_so_many(draw, keys, status):
    assert Sums(write_scheme(f"S,,,100 / T,,300,60,,{draw}", keys)).checks["taps"] == status


def test_a_main_changes_pipe_seldom_and_is_galvanised_at_its_crossing():
    scheme = design("valley")
    assert all("GI" in pipe["name"] for pipe in scheme.reaches["Khola R"]["pipes"])
    assert len(list_chains(scheme)[0]) <= 8 and not list_short_runs(scheme)
    assert scheme.checks["tap head"] == scheme.checks["least pressure"] == "passed"


def test_a_stated_material_may_be_shorter_than_the_shortest_run():
    rows = (
        "point,length (m),level (m),taps,material\nS,,100,,\nA,500,75,,\nB,30,74,,GI\nT,500,50,1,"
    )
    (chain,) = list_chains(Sums(write_scheme(rows, header="")))
    assert [length for name, length in chain if "GI" in name] == [30]
    assert "must be of GI" in refusal("design", write_scheme(rows, "", PLASTIC, header=""))


def test_a_borehole_has_one_riser():
    scheme = design("borehole")
    assert len(scheme.reaches["Wellhead"]["pipes"]) == 1 and not list_short_runs(scheme)
    assert list_failed(scheme) == ["least pressure"] and "at K5 (" in scheme.warnings


def test_with_no_shortest_run_the_design_is_the_least_cost():
    rows = "S,,,100 / T,,1000,60,,,,0.5"
    pipes = "name,material,bore (mm),price per m\na,pe,20,1\nb,pe,26,2\n"
    rules = '[rules]\nhazen_williams = 140\nleast_pressure = "0 m"\nshortest_run = "{}"'
    small, large = (10.67 * (0.0005 / 140) ** 1.852 / bore**4.87 for bore in (0.020, 0.026))
    rows = rows.replace("60", f"{100 - 40 * small - 960 * large:.3f}")
    costs = [
        Sums(write_scheme(rows, rules.format(run), pipes)).json["pipe_cost"]
        for run in ("0 m", "100 m")
    ]
    assert costs == pytest.approx([40 + 2 * 960, 2000], abs=2)


def test_the_greatest_gradient_binds():
    rows, rules = "S,,,100 / T,,500,50,,2{}", '[rules]\nmost_gradient = "10 m/km"'
    scheme = Sums(write_scheme(rows.format(""), rules))
    assert all(pipe["friction"] <= 0.01 * pipe["length"] for pipe in list_pipes(scheme))
    assert list_failed(Sums(write_scheme(rows.format(",,,25 mm"), rules))) == ["gradient"]


def solve_taps_in_epanet(scheme, opened):
    """The flow of one tap at each point. A plate and a tap together are an emitter."""
    points, lines = scheme.json["points"], {}
    lines["RESERVOIRS"] = [f"{points[0]['name']} {points[0]['level']}"]
    lines["JUNCTIONS"] = [f"{one['name']} {one['level']}" for one in points[1:]]
    lines["PIPES"] = [
        f"to{name} {reach['from']} {name} {pipe['length']} {pipe['bore']} 0.0015"
        for name, reach in scheme.reaches.items()
        for pipe in reach["pipes"]
    ]
    each = {}
    for name in opened:
        (hole,) = (one["size"] for one in scheme.points[name]["works"] if one["item"] == "orifice")
        plate = 1 / (2 * 9.81 * (0.61 * pi / 4 * (hole / 1000) ** 2) ** 2)
        each[name] = 1000 / (plate + 1 / 2e-8) ** 0.5
    lines["EMITTERS"] = [f"{name} {count * each[name]}" for name, count in opened.items()]
    lines["OPTIONS"] = ["UNITS LPS", "HEADLOSS D-W"]
    Path("taps.inp").write_text("".join(f"[{k}]\n" + "\n".join(v) + "\n" for k, v in lines.items()))
    pressures = solve_in_epanet("taps.inp")
    return {name: each[name] * pressures[name] ** 0.5 for name in opened}


@pytest.mark.parametrize("share", [1, 0.5])
def test_a_taps_flow_with_all_open_and_alone_is_epanets(share):
    rows = "S,,,100 / J,,600,70 / A,,200,78,,2 / B,J,300,55,,4"
    scheme = Sums(write_scheme(rows, f"[rules]\nsplit = false\ntaps_open = {share}", PLASTIC))
    together = solve_taps_in_epanet(scheme, {"A": 2, "B": 4})
    for name in "AB":
        alone = solve_taps_in_epanet(scheme, {name: 1})[name]
        expected = {"all_open": together[name], "alone": alone}
        assert scheme.points[name]["tap_flow"] == pytest.approx(expected, rel=0.01)
        assert (together[name] == pytest.approx(0.15, rel=0.01)) == (share == 1)


@pytest.mark.parametrize("seed", slow_except(range(12), 0))
def test_no_random_tree_breaks_a_rule_that_it_passes(seed):
    random, designed = np.random.default_rng(seed), 0
    for count in range(4, 24, 2):
        rules = {
            "least": random.choice([3, 10, 15]),
            "tap_head": random.choice([40, 60, 80]),
            "margin": random.choice([0, 0.1, 0.25]),
            "depth": random.choice([0, 2, 4]),
            "speed": random.choice([1.5, 3]),
        }
        keys = (
            '[rules]\nleast_pressure = "{least} m"\nmost_tap_head = "{tap_head} m"\n'
            'class_margin = {margin}\ntank_depth = "{depth} m"\nmost_speed = "{speed} m/s"'
        )
        path = write_scheme(
            make_random_tree(random, count), "lengths = 'reach'\n" + keys.format(**rules)
        )
        try:
            scheme = Sums(path)
        except Refusal as refused:
            assert refused.finding.values["name"].startswith(("N", "Box"))
            continue
        designed += 1
        assert_passed_checks_hold(scheme, **rules)
        assert scheme.checks["class"] == scheme.checks["speed"] == "passed"
    assert designed >= 3


def test_the_report_says_where_the_least_pressure_was_eased():
    page = text_of(Scheme(CASES / "designs" / "least-pressure-5m.toml").document)[0]
    assert "Half of the still head is kept instead, at Peg1" in " ".join(page.split())


def test_a_knee_in_a_stated_main_gets_an_air_valve():
    """With no air let in, a separate transient model gave −14.7 m beyond the knee."""
    pipes = "name,material,OD (mm),wall (mm),pressure (bar)\n75 mm,HDPE,75,4.5,10\n"
    rows = "Sump,,,200 / Knee,,100,240,,,,,75 mm / K,,500,241,tank,,,3,75 mm"
    scheme = Sums(write_scheme(rows, "[pump]", pipes))
    assert scheme.checks["surge"] == "passed" and scheme.list_with("air valve") == ["Knee"]


def test_a_tank_below_another_has_a_float_valve_and_a_box_to_spare_it():
    scheme = Sums(write_scheme("S,,,960 / K1,,300,930,tank / K2,,1700,815,tank / T,,200,790,,1,90"))
    assert scheme.list_with("float valve") == ["Box1", "K2"]
    assert scheme.points["K2"]["still_pressure"] <= 60


def test_stated_metal_is_not_carried_on_to_fill_out_a_short_run():
    rows = (
        "point,length (m),level (m),kind,taps,people,material\nWell,,1055,,,,\n"
        "Head,45,1100,,,,GI\nFoot,900,1122,,,,\nK,8,1130,tank,,,GI\nBase,8,1122,,,,GI\n"
        "T,70,1110,,4,600,"
    )
    scheme = Sums(write_scheme(rows, "hours = 12\n[pump]", header=""))
    assert sum(pipe["length"] for pipe in list_pipes(scheme) if "GI" in pipe["name"]) == 61


def test_a_point_far_down_a_gentle_slope_has_its_pressure_if_a_pipe_can_give_it():
    scheme = Sums(write_scheme("S,,,100 / A,,800,88 / T,,400,50,,1,50"))
    assert scheme.points["A"]["pressure"] > 10 - 1e-6


def test_a_short_run_goes_once_the_pipes_below_it_have_head_to_spare():
    rules = 'use = "60 L/day"\ngrowth = 1.5\nleast_pressure = "7 m"\nmost_tap_head = "50 m"'
    Path("rules.toml").write_text(rules)
    scheme = Scheme(HILLS / "scheme.toml", rules="rules.toml")
    assert list_short_runs(scheme) == [] and scheme.checks["least pressure"] == "passed"


def test_a_report_gives_a_tank_one_volume_and_the_times_of_pumping():
    # The tank needs 10,253 L, which would become 10,200 L if it were rounded twice.
    keys = (
        'hours = 8\n[pump]\n[rules]\nuse = "50 L/day"\ngrowth = 1.4\n'
        'daily_pattern = "6-9: 40%; 11-14: 20%; 16-19: 40%"'
    )
    scheme = Scheme(write_scheme("Sump,,,0 / Tank,,400,30,tank / T,,300,5,,3,217", keys))
    text = "".join(" ".join(text_of(scheme.document)).split())
    assert "8(8:00–16:00)" in text
    assert set(re.findall(r"10[23]00(?=L)", text)) == {"10300"}
