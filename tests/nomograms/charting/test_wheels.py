"""Wheels, turned by their printed ticks and held against sums made elsewhere."""

import random
import re
from itertools import product
from math import dist, pi, sqrt
from pathlib import Path

import msgspec
import numpy as np
import pytest

import nomograms
from nomograms.charting.straightedge import lay_straightedge
from nomopages.chart.wheel.graduation import is_reversible
from nomopages.layout.page_rules import find_page_faults
from nomopages.scene import Page, Text, flatten
from nomopages.text.typesetter import Typesetter
from planting import alter_ticks
from support import (
    ROOT,
    draw,
    geometry,
    ignoring_warnings,
    list_faults,
    pages_of,
    refusal,
    slow_except,
    text_of,
)
from wheels import Wheel, find_flow

SI = {"h": "m", "L": "m", "d": "m", "Q": "m^3/s"}
PIPES = {"hdpe-sdr11": (1.5e-6, 0.007), "gi-medium": (1.5e-4, 0.017)}
"""Each material's roughness, and the bound on its wheel's error."""


def list_cases(wheel, roughness, count=300):
    """Seeded falls, lengths and bores on the wheel, with true flows of 0.3 to 3 m/s."""
    chance, cases = random.Random(1), []
    while len(cases) < count:
        ends = (np.log(wheel.rings[name].values[[0, -1]]) for name in "hLd")
        h, L, d = (np.exp(chance.uniform(*own)) for own in ends)
        if not 1e-4 < h / L < 2:
            continue
        flow = find_flow(h, L, d, roughness)
        if (
            0.3 <= flow / (pi / 4 * d**2) <= 3
            and wheel.rings["Q"].covers(flow * 1.02)
            and (wheel.rings["Q"].covers(flow / 1.02))
        ):
            cases.append(({"h": h, "L": L, "d": d}, flow))
    return cases


EDITIONS = [("metric", "a4"), ("english", "letter"), ("both", "a4")]


@pytest.mark.parametrize(("units", "paper"), slow_except(EDITIONS, EDITIONS[0]))
@pytest.mark.parametrize("pipes", PIPES)
def test_the_pipe_wheel_gives_colebrooks_flow(pipes, units, paper):
    (roughness, bound), chart = (
        PIPES[pipes],
        geometry("pipe-wheel", pipes=pipes, units=units, paper=paper),
    )
    assert chart["steps"] == [{"kind": "turn", "set": ["h", "L"], "read": ["d", "Q"]}]
    assert chart["accuracy"]["worst_reading_error_percent"] <= 1.5
    for page in (1, 3) if units == "both" else (1,):
        wheel = Wheel(chart, SI, page)
        for given, flow in list_cases(wheel, roughness):
            assert wheel.read(**given) == pytest.approx(flow, rel=bound)


def test_each_pipe_points_at_its_own_bore_and_shows_its_greatest_flow():
    with ignoring_warnings():
        document = nomograms.chart("pipe-wheel", pipes="hdpe-sdr11", rules={"most_speed": "2 m/s"})
    (bores,) = (
        one for one in msgspec.json.decode(document.to_bytes("json"))["scales"] if one["id"] == "d"
    )
    (mark,) = (one for one in bores["marks"] if one["name"] == "32 mm")
    (tick,) = (one for one in bores["ticks"] if one["value"] == 26)
    assert (bores["disc"], bores["page"]) == ("top", 2) and dist(mark["at"], tick["at"]) < 0.01
    # 26 mm at 2 m/s carries 63.7 L/min.
    words = [one.text for one in flatten(pages_of(document)[1].items) if isinstance(one, Text)]
    assert "32 mm pipe ≤\xa063" in words


def test_fall_and_length_stand_on_logarithmic_scales():
    wheel = Wheel(geometry("pipe-wheel", pipes="hdpe-sdr11"), SI)
    decades = [
        wheel.rings[name].find_angle(10 * start) - wheel.rings[name].find_angle(start)
        for name, start in (("h", 0.3), ("h", 20), ("L", 10), ("L", 400))
    ]
    assert decades == pytest.approx([decades[0]] * 4, rel=0.002)


@pytest.mark.parametrize("pipes", PIPES)
def test_no_setting_wraps_round_to_a_wrong_flow(pipes):
    wheel = Wheel(geometry("pipe-wheel", pipes=pipes), SI)
    for h, L, d in product(*(np.geomspace(*wheel.rings[n].values[[0, -1]], 7) for n in "hLd")):
        if (read := wheel.read(h=h, L=L, d=d)) is not None:
            rough = (
                pi / 4 * d**2 * sqrt(2 * 9.81 * d * h / L / 0.03)
            )  # With a usual friction factor.
            assert rough / 3 < read < rough * 3


def test_the_page_says_what_a_pin_off_centre_costs():
    with ignoring_warnings():
        document = nomograms.chart("pipe-wheel", pipes="hdpe-sdr11")
    stated = float(re.search(r"0.5 mm off centre adds up to ([\d.]+)%", text_of(document)[0])[1])
    chart = msgspec.json.decode(document.to_bytes("json"))
    true = Wheel(chart, SI)
    cases, errors = list_cases(true, 1.5e-6, 60), []
    for angle in np.linspace(0, 2 * pi, 12, endpoint=False):

        def move_pin(disc, point, centre, angle=angle):
            off = 0.5 * np.array([np.cos(angle), np.sin(angle)]) if disc == "top" else 0
            return np.array(centre) + off if point is None else np.array(point)

        wheel = Wheel(chart, SI, change=move_pin)
        reads = ((wheel.read(**given), true.read(**given)) for given, _flow in cases)
        errors += [100 * abs(read / right - 1) for read, right in reads if read]
    assert 0.85 * stated <= max(errors) <= stated


def test_the_test_marks_show_a_copy_that_is_stretched_by_one_per_cent():
    base, top = draw("pipe-wheel").drawing.discs
    centre = np.array(base.scales[0].place.centre)

    def find_miss(stretch):
        """How far a mark of the top disc is from the ruler, once the first diagonal is in line."""
        below, above = (
            (np.array(one.test_marks) - centre) * (stretch, 1) @ (1, 1j) for one in (base, top)
        )
        turned = above * np.exp(1j * (np.angle(below[1]) - np.angle(above[0])))
        return abs((turned[1] * np.exp(-1j * np.angle(below[2]))).imag)

    assert find_miss(1) < 1e-6 and find_miss(1.01) > 0.5


@pytest.mark.parametrize("seed", slow_except(range(12), 0, 1))
def test_a_product_of_powers_makes_an_exact_wheel(seed):
    chance = random.Random(seed)
    powers = {name: chance.choice((-2, -1, -0.5, 0.5, 1, 2)) for name in "abc"[: 2 + seed % 2]}
    ends = {
        name: (low := chance.choice((0.1, 1, 5, 20)), low * chance.choice((5, 10, 40)))
        for name in powers
    }
    formula = "y = 3 * " + " * ".join(f"{name}^({power})" for name, power in powers.items())
    options = {
        "ranges": {name: f"{low}..{high}" for name, (low, high) in ends.items()},
        "form": "wheel",
    }
    chart = geometry(formula, **options)
    wheel = Wheel(chart)
    assert not chart["fitted"] and list_faults(formula, **options) == ""
    for _ in range(30):
        given = {name: chance.uniform(*own) for name, own in ends.items()}
        answer = 3 * np.prod([given[name] ** power for name, power in powers.items()])
        assert wheel.read(**given) == pytest.approx(answer, rel=0.001)
        first = given.pop("a")
        assert wheel.read(y=answer, **given) == pytest.approx(first, rel=0.002)


def test_a_wheel_of_three_variables_has_an_arrow_with_one_mark():
    chart = geometry("c = a - b", ranges={"a": "0..100", "b": "0..50"}, form="wheel")
    (arrow,) = (one for one in chart["scales"] if one["id"] == "arrow")
    assert len(arrow["marks"]) == 1 and not arrow["ticks"] and "arrow" in chart["steps"][0]["set"]
    assert Wheel(chart).read(a=30, b=42) == pytest.approx(-12, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["v-notch", "--form", "wheel"], "three or four variables, and this chart has 2"),
        (["y = a*b*c*e", *(f"--range={n}=1..9" for n in "abce"), "--form", "wheel"], "has 5"),
        (["y = a*b", "--range=a=0..9", "--range=b=1..9", "--form", "wheel"], "a multiplies"),
        (["pipe-wheel", "--poster", "a2"], "cannot be pasted together"),
    ],
)
def test_what_cannot_be_a_wheel_is_refused_with_its_cause(arguments, words):
    assert words in " ".join(refusal("chart", *arguments, "-o", "wheel.pdf").split())


def test_only_numbers_that_read_otherwise_upside_down_are_underlined():
    assert all(map(is_reversible, ["6", "9", "18", "60", "90", "600", "16", "68"]))
    assert not any(map(is_reversible, ["1", "8", "10", "80", "110", "69", "0.6", "26", "7"]))


CHECKED = [
    {"pipes": "hdpe-sdr11"},
    {"pipes": "gi-medium", "units": "english", "paper": "letter"},
    {"units": "both", "lang": "en+es"},
    {"pipes": ROOT / "docs" / "hills" / "pipes.csv", "lang": "ar"},
    {"lang": "hi", "paper": "a5"},
    {"lang": "fr", "flow_unit": "L/s", "rules": {"hazen_williams": 140}},
    {"lang": "sw", "paper": "a3"},
]


@pytest.mark.parametrize("options", slow_except(CHECKED, CHECKED[0]))
def test_the_pipe_wheel_meets_the_print_standard(options):
    with ignoring_warnings():
        assert list_faults("pipe-wheel", **options) == ""
    assert not any(disc.unmarked for disc in draw("pipe-wheel", **options).drawing.discs)


def test_the_check_finds_a_wheel_whose_scale_is_printed_out_of_place():
    drawn = draw("pipe-wheel", pipes="hdpe-sdr11")
    planted = alter_ticks(
        drawn, "L", lambda tick: msgspec.structs.replace(tick, value=1.1 * tick.value)
    )
    assert lay_straightedge(drawn)[2] and not lay_straightedge(planted)[2]


def test_turned_words_clash_only_where_they_truly_overlap():
    slanting = Text("a long slanting name", (50, 50), angle=45)

    def list_codes(at):
        page = Page((210, 297), (slanting, replace_place(at)))
        return [fault.code for fault in find_page_faults(page, Typesetter())]

    def replace_place(at):
        return msgspec.structs.replace(slanting, at=at)

    assert list_codes((54, 46)) == [] and list_codes((51, 50)) == ["texts-touch"]


def test_a_list_too_long_for_one_wheel_is_shared_among_several():
    rows = (
        f"{size} mm {kind} PN{bar},{kind},{size},{size / sdr:.2f},{bar}"
        for kind, series in (("HDPE", ((6, 26), (10, 17), (16, 11))), ("PVC", ((6, 34), (10, 21))))
        for bar, sdr in series
        for size in (25, 32, 40, 50, 63, 75, 90, 110)
    )
    Path("pipes.csv").write_text(
        "name,material,OD (mm),wall (mm),pressure (bar)\n" + "\n".join(rows)
    )
    bores = [one for one in geometry("pipe-wheel", pipes="pipes.csv")["scales"] if one["id"] == "d"]
    assert len(bores) > 1 and sum(len(one["marks"]) for one in bores) == 40


@pytest.mark.parametrize(
    "charts", slow_except([["gravity"], ["pipe-wheel", "pipe-gauge"]], ["pipe-wheel", "pipe-gauge"])
)
def test_a_booklet_ends_with_the_wheel_and_has_nothing_behind_it(charts):
    with ignoring_warnings():
        pages = text_of(nomograms.booklet(charts=charts, pipes="hdpe-sdr11"))
    *_, base, back, top = pages
    assert "A pin 0.5 mm" in base and back == "" and "How to make it" in top
    assert len(pages) % 2 == 1


def list_words(page):
    return [one.text for one in flatten(page.items) if isinstance(one, Text)]


def test_the_discs_of_one_wheel_share_letters_that_another_wheel_has_not():
    codes = []
    for options in ({"pipes": "hdpe-sdr11", "units": "both"}, {"pipes": "gi-medium"}):
        with ignoring_warnings():
            pages = pages_of(nomograms.chart("pipe-wheel", **options))
        codes += [
            word for page in pages for word in list_words(page) if re.fullmatch("[A-Z]{3}", word)
        ]
    assert len(codes) == 6 and codes[::2] == codes[1::2] and len(set(codes)) == 3


def test_pipes_that_have_no_room_on_a_small_wheel_are_listed_with_their_bores():
    pipes = ROOT / "docs" / "hills" / "pipes.csv"
    with ignoring_warnings():
        text = " ".join(
            text_of(nomograms.chart("pipe-wheel", pipes=pipes, paper="a5", large_print=True))
        )
    assert "in a table on its last page" in text and "32 mm HDPE 10 kgf 24.8 ≤ 86" in text


def test_a_chart_that_was_written_for_a_ruler_does_not_ask_for_one_as_a_wheel():
    with ignoring_warnings():
        text = " ".join(text_of(nomograms.chart("pipe-friction", form="wheel")))
    assert "The ruler must cross" not in text and "To join two values, turn the wheel" in text
    assert "V = 0." not in text
