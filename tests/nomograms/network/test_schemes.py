"""Sizing a branched scheme, against published costs, EPANET, and sums by hand."""

from itertools import product
from math import pi, sqrt

import numpy as np
import pytest

import nomograms
from schemes import (
    HILLS,
    PRICES,
    Scheme,
    Sums,
    assert_passed_checks_hold,
    make_random_tree,
    solve_in_epanet,
    write_scheme,
)
from support import SHARED, refusal, slow_except

PLASTIC = "".join(line for line in PRICES.splitlines(keepends=True) if " GI" not in line)


def find_shared(name):
    if not (path := SHARED / "schemes" / name).exists():
        pytest.skip("Other people's schemes are not in the project")
    return path


@pytest.mark.parametrize(("name", "cost"), [("khardi", 42_170_244), ("shahpur", 28_895_049)])
def test_a_published_network_costs_its_published_least(name, cost):
    scheme = Scheme(find_shared(name) / "scheme.toml", rules={"class_margin": 0})
    assert scheme.json["pipe_cost"] == pytest.approx(cost, rel=0.001)
    assert min(point["pressure"] for point in scheme.json["points"][1:]) > 7 - 1e-4
    scheme.assert_epanet_agrees()


def test_with_one_pipe_to_a_reach_shahpur_costs_its_least():
    folder = find_shared("shahpur")
    keys = (folder / "scheme.toml").read_text().partition("[rules]")[2]
    rows, pipes = ((folder / name).read_text() for name in ("survey.csv", "pipes.csv"))
    scheme = Scheme(write_scheme(rows, f"[rules]\nsplit = false{keys}", pipes, header=""))
    assert scheme.json["pipe_cost"] == pytest.approx(29_523_430, rel=0.002)
    assert all(len(reach["pipes"]) == 1 for reach in scheme.reaches.values())


@pytest.mark.parametrize("name", ["20428_Nyakamanga.inp", "2048_Agatare.inp"])
def test_a_real_model_has_epanets_pressures(name):
    scheme = Scheme(path := find_shared("epanet") / name)
    pressures = {name: point["pressure"] for name, point in scheme.points.items()}
    assert pressures == pytest.approx(solve_in_epanet(path), abs=0.001)
    assert (scheme.checks["least pressure"] == "failed") == ("Agatare" in name)
    scheme.assert_epanet_agrees()


def test_a_long_slow_profile_gets_an_air_valve_at_each_peak():
    text = (find_shared("long-profile") / "survey.csv").read_text()
    pipes = "name,material,bore (mm)\n3 in,pvc,82.1\n4 in,pvc,105.5\n"
    scheme = Scheme(write_scheme(text, 'flow = "2.41 L/s"', pipes, header=""))
    levels = np.array([point["level"] for point in scheme.json["points"]])
    peaks = np.flatnonzero((levels[1:-1] > levels[:-2]) & (levels[1:-1] > levels[2:])) + 1
    assert scheme.list_with("air valve") == [f"P{place}" for place in peaks]
    assert "running total, of 2167" in scheme.warnings


def test_hills_is_safe_with_no_hand_work():
    scheme = Scheme(HILLS / "scheme.toml")
    assert scheme.checks == {
        **dict.fromkeys(["yield", "least pressure", "class", "speed", "air locks"], "passed"),
        **dict.fromkeys(["tap head", "taps"], "passed"),
        "surge": "not checked",
    }
    assert_passed_checks_hold(scheme)
    scheme.assert_epanet_agrees()
    assert scheme.reaches["Tank"]["flow"] == pytest.approx(420 * 45 * 1.4 / 86400)
    assert scheme.reaches["J1"]["flow"] == pytest.approx(7 * 0.225)
    assert scheme.points["S22"]["still_pressure"] == 140 and "S22" in scheme.list_with("washout")
    # The tap at the ford is 100 m under the tank's overflow.
    assert scheme.list_with("box") == ["Box1"] and scheme.points["Ford"]["still_pressure"] <= 60
    assert scheme.list_with("air valve") == ["S12"]
    tank, orifice, _valve = scheme.points["Tank"]["works"]
    assert tank["size"] == pytest.approx(26.46 * 11 / 24)
    passed = 0.61 * pi / 4 * (orifice["size"] / 1000) ** 2 * sqrt(2 * 9.81 * orifice["head"])
    assert 1000 * passed == pytest.approx(scheme.reaches["Tank"]["flow"])


@pytest.mark.parametrize("seed", slow_except(range(16), 0, 1))
def test_a_random_tree_breaks_no_rule_that_it_passes(seed):
    random, least = np.random.default_rng(seed), 3 if seed % 4 == 1 else 10
    keys = [
        "hours = 8\n[pump]\n[rules]\n",
        '[rules]\nleast_pressure = "3 m"\n',
        "[rules]\nbox_price = 5000\n",
        "[rules]\n",
    ][seed % 4]
    keys += f"split = {str(seed % 3 > 0).lower()}\ntaps_open = {random.choice([0.5, 1])}"
    try:
        scheme = Scheme(write_scheme(make_random_tree(random, 5 + 2 * seed), keys))
    except nomograms.InputError as error:
        assert "No design works" in str(error) and "'N" in str(error)
    else:
        assert_passed_checks_hold(scheme, least=least)
        scheme.assert_epanet_agrees()


def test_no_choice_of_whole_pipes_is_cheaper():
    rules = '[rules]\nleast_pressure = "5 m"\nhazen_williams = 140\nsplit = false'
    scheme = Scheme(
        write_scheme("S,,,100 / J,,700,75 / A,,400,62,,,,0.6 / B,J,900,30,,,,0.4", rules, PLASTIC)
    )
    pipes = [
        ((float(od) - 2 * float(wall)) / 1000, 10.2 * float(bar), float(price))
        for _, _, od, wall, bar, price in (row.split(",") for row in PLASTIC.splitlines()[1:])
    ]

    def lose(pipe, length, flow):
        return 10.67 * length * (flow / 140_000) ** 1.852 / pipe[0] ** 4.87

    costs = [
        700 * j[2] + 400 * a[2] + 900 * b[2]
        for j, a, b in product(pipes, repeat=3)
        if j[1] >= 25 and a[1] >= 38 and b[1] >= 70
        and lose(j, 700, 1) + max(-20, lose(a, 400, 0.6) - 33, lose(b, 900, 0.4) - 65) <= 0
    ]  # fmt: skip
    assert scheme.json["pipe_cost"] == pytest.approx(min(costs))


def test_the_larger_pipe_comes_first():
    rows = " / ".join(["S,,,100", *(f"P{n},,100,{80 - n / 2}" for n in range(20))]) + ",,,,0.4"
    one_class = "name,material,bore (mm),price per m\na,pe,20,1\nb,pe,26,2\nc,pe,33,3\n"
    scheme = Scheme(write_scheme(rows, '[rules]\nshortest_run = "0 m"', one_class))
    bores = [pipe["bore"] for reach in scheme.reaches.values() for pipe in reach["pipes"]]
    assert bores == sorted(bores, reverse=True) and len(set(bores)) == 2
    assert scheme.checks["class"] == "not checked" and "not checked" in scheme.warnings


def test_boxes_stand_between_points_where_no_pipe_holds():
    scheme = Scheme(write_scheme("S,,,1000 / T,,3000,720,,1", pipes=PLASTIC))
    assert scheme.list_with("box") == ["Box1", "Box2", "Box3"]  # 3 × 90 m, and 60 m to a tap.
    assert sum(
        pipe["length"] for one in scheme.reaches.values() for pipe in one["pipes"]
    ) == pytest.approx(3000)
    assert_passed_checks_hold(scheme)
    assert scheme.checks["class"] == scheme.checks["least pressure"] == "passed"
    scheme.assert_epanet_agrees()


def test_a_box_stands_above_later_high_ground():
    rows = "S,,,1000 / A,,300,970 / B,,300,930 / Dip,,300,880 / Ridge,,400,945 / T,,300,920,,1"
    scheme = Scheme(write_scheme(rows, pipes=PLASTIC))
    (box,) = scheme.list_with("box")
    assert 945 < scheme.points[box]["level"] <= 980
    assert scheme.checks["class"] == scheme.checks["least pressure"] == "passed"


@pytest.mark.slow
def test_a_box_is_placed_for_money_only_if_it_saves_some():
    rows = "S,,,1000 / A,,1500,965 / B,,1500,930 / T,,1500,905,,,,0.6"
    plain, cheap, dear = (
        Scheme(write_scheme(rows, f"[rules]\n{keys}"))
        for keys in ("", "box_price = 2000", "box_price = 1e6")
    )
    assert not plain.list_with("box") and not dear.list_with("box") and cheap.list_with("box")
    assert cheap.json["pipe_cost"] + 2000 * len(cheap.list_with("box")) < plain.json["pipe_cost"]


@pytest.mark.parametrize(
    ("rows", "keys", "words"),
    [
        ("S,,,100 / Hill,,300,104 / T,,300,60,,1", "", "'Hill' is 4.0 m above the water at 'S'"),
        (
            "S,,,1000 / Gully,,500,860 / T,,500,985,,1",
            "",
            "'Gully' the still head is 1",
        ),
        ("S,,,1000 / F,,50,990 / Low,,900,800,,1 / Up,F,99,1005,,1", "", "'Up' is 5.0 m above"),
        ("S,,,1000 / F,,50,990 / Up,,99,1005,,1 / Low,F,900,800,,1", "", "'Up' is 5.0 m above"),
        ("S,,,100 / T,,9000,98,,,,2", "", "'T' has -"),
        ("S,,,100 / T,,100,50,,,,20", "", "too fast in every pipe. Add one of 93 mm"),
        ("S,,,0 / T,,900,95,tank,,,0.5", "[pump]", "with the surge"),
    ],
)
def test_with_no_design_the_point_and_a_cure_are_named(rows, keys, words):
    assert words in refusal("design", write_scheme(rows, keys, PLASTIC))


def test_a_fixed_size_is_kept_and_checked():
    rows = "S,,,100 / A,,500,20,,,,,32 mm / T,,900,10,,,,0.5,20 mm HDPE 10 kgf"
    scheme = Scheme(write_scheme(rows))
    assert [pipe["name"] for pipe in scheme.reaches["A"]["pipes"]] == [
        "32 mm HDPE 6 kgf",
        "32 mm HDPE 10 kgf",
    ]
    assert (
        scheme.checks["least pressure"] == "failed" and "Negative pressure at T" in scheme.warnings
    )
    weak = Scheme(write_scheme("S,,,100 / T,,500,20,,1,,,40 mm HDPE 4 kgf"))
    assert weak.checks["class"] == "failed"
    assert "Did you mean" in refusal(
        "design", write_scheme("S,,,100 / T,,500,20,,1,,,41 mm HDPE 4 kgf")
    )


def test_warm_water_needs_stronger_pipe():
    scheme = Scheme(write_scheme("S,,,100 / T,,2000,25,,,,0.15", 'temperature = "40 degC"'))
    assert_passed_checks_hold(scheme, share=0.74)
    assert scheme.reaches["T"]["pipes"][-1]["name"] == "1/2 in GI"
    scheme.assert_epanet_agrees()


def test_a_pumped_main_bears_its_surge_and_feeds_a_tank():
    rows = "Well,,,0 / Top,,600,55 / Tank,,200,50,tank / T,,300,20,,2,400"
    scheme = Scheme(write_scheme(rows, 'hours = 6\nsource_flow = "0.5 L/s"\n[pump]'))
    assert scheme.reaches["Top"]["flow"] == pytest.approx(400 * 45 / 6 / 3600)
    assert min(scheme.points[name]["pressure"] for name in ("Top", "Tank")) == pytest.approx(2)
    for pipe in scheme.reaches["Top"]["pipes"]:
        # No polyethylene here has a wave slower than 160 m/s.
        assert pipe["greatest_pressure"] + 160 * pipe["speed"] / 9.81 < pipe["class"]
    assert [scheme.checks[name] for name in ("yield", "surge", "valve surge")] == [
        "failed",
        "passed",
        "not checked",
    ]
    assert scheme.list_with("air valve") == ["Top"]
    assert scheme.list_with("pump") == scheme.list_with("check valve") == ["Well"]
    scheme.assert_epanet_agrees()


def test_few_open_taps_still_leave_each_its_whole_flow():
    rows = "S,,,100 / J,,100,70 / A,,50,60,,1 / B,J,50,60,,9"
    scheme = Scheme(write_scheme(rows, "[rules]\ntaps_open = 0.4"))
    assert [scheme.reaches[name]["flow"] for name in "JAB"] == pytest.approx([0.6, 0.15, 0.54])


def test_with_no_prices_the_least_material_is_used_and_said():
    write_scheme("S,,,100 / T,,1000,60,,2")
    scheme = Scheme("survey.csv", pipes="hdpe-sdr11,hdpe-sdr17")
    assert scheme.json["pipe_cost"] is None and "least material" in scheme.warnings
    assert all(pipe["bore"] < 30 for pipe in scheme.reaches["T"]["pipes"])


def test_a_main_that_only_climbs_passes_its_surge_and_its_pump_is_billed_with_its_duty():
    scheme = Scheme(write_scheme("Well,,,0 / Tank,,200,30,tank,,,0.5", "[pump]"))
    assert scheme.checks["surge"] == "passed"
    (pump,) = (one for one in scheme.json["bill"] if one["item"] == "pump")
    assert " ".join(pump["size"].split()) == f"0.5 L/s, {scheme.json['pump']['head']:.1f} m"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("S,,,100 / Near,,170,99,,1", "taps at Near have too little pressure"),
        ("S,,,300 / B,,150,210,box / T,,200,190,,,,0.02", "The valve at B uses up over 60 m"),
    ],
)
def test_a_head_that_a_fitting_cannot_work_with_is_told(rows, words):
    assert words in " ".join(Scheme(write_scheme(rows)).warnings.split())


def test_a_surveyed_box_whose_float_valve_is_too_deep_gets_another_above_it():
    scheme = Scheme(write_scheme("S,,,300 / K,,99,290,tank / B,,2500,220,box / T,,200,200,,3"))
    assert scheme.list_with("float valve") == ["Box1", "B"]
    assert scheme.checks["tap head"] == "passed"


def test_a_valve_on_the_line_is_billed_with_its_tee():
    scheme = Scheme(write_scheme("S,,,100 / Dip,,200,60 / Top,,200,80 / T,,200,50,,1"))
    assert sum(one["quantity"] for one in scheme.json["bill"] if one["item"] == "tee") == 2


def test_a_pumped_main_does_not_widen_for_a_few_metres():
    rows = (
        f"{od} mm PN{bar},HDPE,{od},{od / sdr:.1f},{bar},{od**2 / sdr:.0f}\n"
        for od in (50, 63, 75, 90)
        for bar, sdr in ((6, 26), (10, 17), (16, 11))
    )
    pipes = PRICES.splitlines(keepends=True)[0] + "".join(rows)
    survey = "Well,,,100 / P,,300,120 / Hill,,500,178 / Tank,,700,165,tank,,,1.25"
    laid = Scheme(write_scheme(survey, 'lengths = "reach"\n[pump]', pipes)).reaches["P"]["pipes"]
    sizes = [int(pipe["name"][:2]) for pipe in laid]
    assert sizes == sorted(sizes, reverse=True) and laid[0]["length"] >= 100


def test_a_pump_with_several_mains_and_some_taps_shut_has_epanets_pressures():
    rows = "Well,,,0 / A,,200,20,,1 / B,Well,200,15,,1 / C,Well,200,10,,2"
    Scheme(write_scheme(rows, "[pump]\n[rules]\ntaps_open = 0.5")).assert_epanet_agrees()


def test_people_with_no_taps_get_the_tap_pressure_and_their_even_flow_is_told():
    rows = "Spring,,0,100,source / School,Spring,900,70,,,{}"
    keys = '[rules]\nleast_pressure = "2 m"\ntap_pressure = "25 m"'
    scheme = Scheme(write_scheme(rows.format(600), keys))
    assert scheme.points["School"]["pressure"] > 25 - 1e-4
    assert "No taps are counted at 'School'" in scheme.warnings
    assert "No taps" not in Scheme(write_scheme(rows.replace(",,,{}", ",,2,600"), keys)).warnings


@pytest.mark.parametrize(
    ("header", "length", "keys", "rolls"),
    [
        ("roll length (m)", 50, "", 21),
        ("length (m)", 350, "", 11),
        ("roll length (m)", 50, '[bill]\nroll_length = "200 m"', 6),
    ],
)
def test_the_bill_buys_the_rolls_that_the_list_sells(header, length, keys, rolls):
    pipes = f"name,material,bore (mm),{header},price per m\n32,HDPE,26,{length},90\n"
    scheme = Scheme(write_scheme("Spring,,0,100,source / Tap,Spring,1000,70,,1", keys, pipes))
    (bought,) = (one for one in scheme.json["bill"] if one["item"] == "pipe")
    assert (
        bought["quantity"] == rolls
    )  # 1,000 m and a twentieth, in 50 m, the usual 100 m or 200 m.


def test_the_search_for_whole_pipes_prints_nothing_of_its_own(capfd):
    random = np.random.default_rng(749)
    keys = f'lengths = "reach"\n[rules]\nsplit = false\ntaps_open = {random.choice([0.5, 1])}'
    Sums(write_scheme(make_random_tree(random, 33), keys))
    assert capfd.readouterr().out == ""
