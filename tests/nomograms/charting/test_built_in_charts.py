import csv
import re
from math import atan2, degrees

import numpy as np
import pytest

import nomograms
from nomograms.sources.library import BUILT_IN_CHARTS, CORE
from oracles import ORACLES, friction, jet, valid_points
from straightedge import Straightedge, converted
from support import SHARED, geometry, ignoring_warnings, run_json, slow_except, text_of

EDITIONS = ("metric", "english", "both")
CASES = [(key, form) for key in CORE for form in ("parallel", "n")]
CASES += [(key, "auto") for key in BUILT_IN_CHARTS if key not in (*CORE, "pipe-wheel")]


def assert_reads_true(chart, oracle, side=0):
    edge = Straightedge(chart, oracle.knowns | oracle.answers, side)
    points = valid_points(edge, oracle)
    read = edge.read(**{name: points[name] for name in oracle.knowns})
    assert read
    for name, values in read.items():
        np.testing.assert_allclose(values, points[name], rtol=oracle.bound)


@pytest.mark.parametrize("units", slow_except(EDITIONS, "metric"))
@pytest.mark.parametrize(
    ("key", "form"), slow_except(CASES, *(case for case in CASES if case[1] != "n"))
)
def test_a_straightedge_on_the_ticks_agrees_with_an_independent_sum(key, form, units):
    oracle = jet(0.3048) if (key, units) == ("jet-flow", "english") else ORACLES[key]
    chart = geometry(key, units=units, form=form)
    for side in (0, -1) if units == "both" else (0,):
        assert_reads_true(chart, oracle, side)
    slants = [
        degrees(atan2(*np.abs(np.subtract(one["path"][-1], one["path"][0]))))
        for one in chart["scales"]
    ]
    if form != "auto":
        assert max(slants) >= 10 if form == "n" else max(slants) < 1e-6


def test_the_bamboo_n_chart_leaves_out_the_speed():
    assert set(geometry("bamboo-flow", form="n")["alignments"][0]) == {"d", "S", "Q"}


@pytest.mark.parametrize(
    ("key", "options", "k", "nu"),
    [
        ("pipe-friction", {"pipes": "hdpe-sdr11"}, 0.0015, 1.004e-6),
        ("pipe-friction", {"pipes": "gi-medium"}, 0.15, 1.004e-6),
        ("main-friction", {"constants": {"k": "0.4mm"}}, 0.4, 1.31e-6),
        ("main-friction", {"constants": {"k": "1 mm"}}, 1, 1.31e-6),
        ("main-friction", {"constants": {"k": "3 mm"}}, 3, 1.31e-6),
    ],
)
def test_friction_is_refitted_for_the_roughness(key, options, k, nu):
    assert_reads_true(geometry(key, **options), friction(k / 1000, nu))


def test_small_pipes_with_a_very_rough_wall():
    chart = geometry("pipe-friction", constants={"k": "1 mm"})
    assert_reads_true(chart, friction(0.001, 1.004e-6, bound=0.0017))


@pytest.mark.skipif(not (SHARED / "head-loss-table.csv").exists(), reason="the table is absent")
@pytest.mark.parametrize("k", ["0.1", "0.4"])
def test_the_mains_chart_gives_the_published_head_losses(k):
    rows = [
        row
        for row in csv.DictReader((SHARED / "head-loss-table.csv").read_text().splitlines())
        if row["k_mm"] == k
    ]
    columns = {"Q": "Q_l_per_s", "d": "d_mm", "V": "V_m_per_s", "J": "J_m_per_km"}
    table = {
        name: np.array([float(row[column]) for row in rows]) for name, column in columns.items()
    }
    edge = Straightedge(
        geometry("main-friction", constants={"k": f"{k} mm"}), {"Q": "L/s", "J": "m/km"}
    )
    inside = edge.covers(table)
    assert inside.sum() > 0.7 * len(rows)
    read = edge.read(Q=table["Q"][inside], d=table["d"][inside])
    np.testing.assert_allclose(read["J"], table["J"][inside], rtol=0.001, atol=0.002)


GPM, LPM = "gallon/minute", "liter/minute"
ENGLISH, ROUGH = {"units": "english"}, {"constants": {"k": "0.4 mm"}}
# Each worked example of the source books, with the corrected answer where a book misreads.
EXAMPLES = [
    ("stream-flow", {"A": "4 m**2", "V": "12 m/min", "K": "0.85"}, "Q", 40_800, LPM, {}),
    ("stream-flow", {"A": "15 ft**2", "V": "40 ft/min", "K": "0.85"}, "Q", 3800, GPM, ENGLISH),
    ("partial-pipe", {"d": "5 cm", "K": "0.3"}, "Q", 17.1, LPM, {}),
    ("reservoir-flow", {"h": "10 m", "d": "3 cm", "LD": "1000"}, "Q", 117, LPM, {}),
    (
        "reservoir-flow",
        {"h": "10 m", "d": "3 cm", "LD": "1000"},
        "Q",
        103,
        LPM,
        {"pipes": "gi-medium"},
    ),
    (
        "reservoir-flow",
        {"h": "10 m", "d": "3 cm", "LD": "1000"},
        "Q",
        132.8,
        LPM,
        {"pipes": "hdpe-sdr11"},
    ),
    ("jet-flow", {"d": "3 cm", "x": "60 cm"}, "Q", 102.9, LPM, {}),
    ("pipe-velocity", {"Q": "50 L/min", "V": "1.8 m/s"}, "d", 2.43, "cm", {}),
    ("fitting-resistance", {"n": "33", "d": "10 cm"}, "Le", 3.3, "m", {}),
    ("pump-power", {"Q": "400 L/min", "H": "17 m", "eta": "0.5"}, "P", 1.49, "hp", {}),
    ("pump-power", {"Q": "400 L/min", "H": "17 m", "eta": "0.5"}, "Pm", 2.98, "hp", {}),
    ("pump-power", {"Q": "5 gal/min", "H": "162 ft", "eta": "0.25"}, "Pm", 0.815, "hp", ENGLISH),
    ("main-friction", {"J": "2 m/km", "d": "400 mm"}, "Q", 122, "L/s", {}),
    ("main-friction", {"J": "2 m/km", "d": "300 mm"}, "Q", 57, "L/s", {}),
    ("main-friction", {"J": "2 m/km", "d": "400 mm"}, "Q", 109.4, "L/s", ROUGH),
    ("main-friction", {"J": "2 m/km", "d": "300 mm"}, "Q", 51.2, "L/s", ROUGH),
    ("main-friction", {"J": "1.099 m/km", "d": "200 mm"}, "Q", 14.1, "L/s", {}),
    ("main-friction", {"J": "1.099 m/km", "d": "250 mm"}, "Q", 25.5, "L/s", {}),
    ("suction-lift", {"z": "2000 m", "T": "25 degC"}, "H", 4, "m", {}),
    ("pressure-head", {"p": "40 psi"}, "h", 92.4, "ft", ENGLISH),
    ("v-notch", {"h": "10 cm"}, "Q", 1380 * 0.1**2.5 * 1.01, "L/s", {}),
    ("two-sizes", {"J1": "6 m/100 m", "J2": "2 m/100 m", "J": "3 m/100 m"}, "a", 25, "percent", {}),
    ("chlorine-dose", {"vol": "10 m**3", "dose": "2 mg/L", "strength": "HTH"}, "m", 28.6, "g", {}),
    (
        "solar-array",
        {"vol": "1200 gal", "H": "170 ft", "t": "4.9 h"},
        "P",
        386,
        "W",
        ENGLISH | {"constants": {"eta": 0.34}},
    ),
    ("surge-head", {"V": "1 m/s", "c": "1400 m/s"}, "H", 142.7, "m", {}),
    ("rect-weir", {"b": "1 m", "h": "0.2 m"}, "Q", 158, "L/s", {}),
    ("canal-speed", {"R": "0.2 m", "S": "0.2 %", "n": "Earth"}, "V", 0.695, "m/s", {}),
    ("hydro-power", {"Q": "40 L/s", "H": "14 m"}, "P", 2.74, "kW", {}),
    ("rain-harvest", {"A": "60 m**2", "r": "800 mm", "C": "Iron"}, "vol", 43.2, "m**3", {}),
    ("orifice-flow", {"d": "3 mm", "h": "60 m"}, "Q", 0.148, "L/s", {}),
    ("stream-flow", {"A": "1 m**2", "V": "10 m/min", "K": "0.4"}, "Q", 4000, LPM, {}),
]


@pytest.mark.parametrize(("key", "given", "name", "expected", "unit", "options"), EXAMPLES)
def test_the_books_examples_by_sum_and_by_straightedge(key, given, name, expected, unit, options):
    solution = nomograms.solve(key, given, **options)
    found = solution.values[name]
    assert converted(found.value, found.unit, unit) == pytest.approx(expected, rel=0.007)
    units = {known: solution.values[known].unit for known in given} | {name: unit}
    read = Straightedge(geometry(key, **options), units).read(
        **{known: solution.values[known].value for known in given}
    )
    assert read[name][0] == pytest.approx(expected, rel=0.03 if key == "reservoir-flow" else 0.008)


def test_the_handbooks_fittings_add_up():
    fittings = ("Gate valve, open", "Ordinary entrance", "Enlargement, d/D 1/2")
    lengths = [
        nomograms.solve("fitting-resistance", {"n": name, "d": "5 cm"}).values["Le"].value
        for name in fittings
    ]
    assert lengths == pytest.approx([0.4, 1.0, 1.0], abs=0.101)
    assert 10 + sum(lengths) == pytest.approx(12.4, rel=0.02)


def test_solve_names_the_next_larger_pipe_and_the_pump_outlet():
    given = {"Q": "50 L/min", "V": "1.8 m/s"}
    assert nomograms.solve("pipe-velocity", given).next_pipes[0].name == "1 in"
    assert nomograms.solve("pipe-velocity", given, pipes="hdpe-sdr11").next_pipes[0].name == "32 mm"
    assert (
        nomograms.solve("pump-power", {"Q": "400", "H": "17", "eta": 0.5}).next_pipes[0].name
        == "2 in"
    )


def test_a_size_by_name_is_its_true_bore():
    values = nomograms.solve(
        "pipe-friction", {"d": "32 mm pipe", "Q": "30"}, pipes="hdpe-sdr11"
    ).values
    assert values["d"].value == pytest.approx(26)


@pytest.mark.parametrize(
    ("key", "given", "word"),
    [
        ("pipe-friction", {"Q": "2 L/min", "d": "20 mm"}, "laminar"),
        ("pipe-friction", {"J": "0.01 m/km", "d": "15 mm"}, "laminar"),
        ("ram-delivery", {"Q": "60", "fall": "0.5 m", "lift": "10 m"}, "too little"),
        ("suction-lift", {"H": "8 m", "T": "20 degC"}, "cannot lift"),
        ("partial-pipe", {"d": "5 cm", "K": "0.9"}, "outside"),
    ],
)
def test_solve_warns_outside_the_valid_region(key, given, word):
    assert word in " ".join(nomograms.solve(key, given).warnings)


def test_pipe_sizes_stand_at_their_true_bores():
    chart = geometry("pipe-velocity", pipes="gi-medium,hdpe-sdr11")
    bore = next(scale for scale in chart["scales"] if scale["variable"] == "d")
    marks = {mark["name"]: mark for mark in bore["marks"]}
    for name, mm in (("32 mm", 26), ("1 in", 27.4)):
        assert marks[name]["value"] == pytest.approx(mm)
        assert marks[name]["at"] == pytest.approx(
            Straightedge(chart).scales["d"].at([mm])[0], abs=0.02
        )


def test_a_range_widens_to_the_sizes_only_where_the_formula_holds():
    names = [
        mark["name"]
        for one in geometry("jet-flow", pipes="hdpe-sdr11")["scales"]
        for mark in one["marks"]
    ]
    assert "315 mm" in names
    with pytest.warns(nomograms.ChartWarning, match="left off.*315 mm"):
        nomograms.chart("partial-pipe", pipes="hdpe-sdr11")


def test_solve_takes_the_pages_symbols_and_warns_of_a_rams_falling_efficiency():
    low, high = (
        nomograms.solve("ram-delivery", {"Q": 60, "F": 3, "H": lift}, constants={"η": 0.5})
        for lift in (15, 30)
    )
    assert (low.values["q"].value, low.warnings) == (pytest.approx(6), ())
    assert "44% at 10" in high.warnings[0]


def test_solve_tells_a_bore_from_the_pipe_of_that_name():
    assert 'd="1 in pipe"' in nomograms.solve("pipe-velocity", {"d": "1 in", "V": 1}).notes[0]


def test_a_count_may_say_what_it_counts():
    given = {"N": "500 people", "q": "40 L/person/day", "G": 1}
    assert nomograms.solve("water-demand", given).values["W"].value == pytest.approx(20_000)
    with pytest.raises(nomograms.InputError, match="Unknown unit"):
        nomograms.solve("water-demand", given | {"q": "40 L/dya"})


@pytest.mark.parametrize(
    ("pipes", "modulus"),
    [("hdpe-sdr11", 1), ("pvc-sdr26", 3), ("pvc-sch40", 3), ("gi-medium", 207)],
)
def test_the_surge_chart_marks_the_fastest_wave_in_any_size(pipes, modulus):
    sizes = run_json("pipes", pipes)["pipes"]
    korteweg = [1481 / (1 + 2.19 * one["id_mm"] / modulus / one["wall_mm"]) ** 0.5 for one in sizes]
    scale = next(one for one in geometry("surge-head", pipes=pipes)["scales"] if one["marks"])
    (mark,) = scale["marks"]
    assert mark["value"] == pytest.approx(max(korteweg), rel=0.002)
    named = nomograms.solve("surge-head", {"V": "1 m/s", "c": mark["name"]}, pipes=pipes)
    assert named.values["H"].value == pytest.approx(max(korteweg) / 9.81, rel=0.002)


@pytest.mark.parametrize(("plastic", "speed"), [("HDPE PE80", 293), ("PVC", 488)])
def test_a_lists_own_words_say_which_plastic_it_is(plastic, speed):
    pipes = f"Description,OD (mm),Wall (mm)\n{plastic} 32 mm,32,2.436\n".encode()
    found = nomograms.solve("surge-head", {"V": "1 m/s", "c": "pipe"}, pipes=pipes)
    assert found.values["c"].value == pytest.approx(speed, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "name"),
    [("pipe-friction", "J"), ("main-friction", "J"), ("bamboo-flow", "S"), ("canal-speed", "S")],
)
def test_a_steps_sum_gives_the_unit_that_the_scale_prints(key, name):
    with ignoring_warnings():
        usual, other = (
            " ".join(text_of(nomograms.chart(key, ranges=ranges)))
            for ranges in ({}, {name: "1..30 m/km"})
        )
    assert f"{name} is 100 ×" in usual and f"{name} is 1000 ×" in other
    assert "÷ 100." not in other


def test_on_its_side_a_square_grid_does_not_say_down():
    with ignoring_warnings():
        assert "straight down" not in text_of(nomograms.chart("two-sizes", sideways=True))[0]


def test_the_rams_page_has_the_pocketbooks_table_as_a_correction_to_its_own_efficiency():
    usual, own = (
        text_of(nomograms.chart("ram-delivery", constants=held))[0] for held in ({}, {"eta": 0.5})
    )
    assert "72 61 52 44 37 31 14 4 Multiply q by 1.08 0.91 0.78 0.66" in usual
    assert "Multiply q by 1.44 1.22" in own and "Drawn for Efficiency η = 0.5" in own


def test_pe80_holds_four_fifths_of_what_pe100_does_in_the_same_bore():
    strong, weak = (run_json("pipes", key)["pipes"] for key in ("hdpe-sdr11", "hdpe-pe80-sdr11"))
    assert [(one["id_mm"], one["pressure_bar"]) for one in weak] == [
        (one["id_mm"], 12.8) for one in strong
    ]


@pytest.mark.parametrize("units", slow_except(EDITIONS, "both"))
@pytest.mark.parametrize("key", ["reservoir-flow", "pump-power", "stream-flow", "water-demand"])
def test_an_examples_two_lines_stand_apart(key, units):
    first, second = (np.subtract(*ends) for ends in geometry(key, units=units)["example_lines"])
    cosine = abs(first @ second) / np.linalg.norm(first) / np.linalg.norm(second)
    assert np.degrees(np.arccos(cosine)) >= 10


@pytest.mark.parametrize("lang", slow_except(["en", "es", "fr", "sw"], "en"))
def test_the_chlorine_page_asks_for_whos_residual(lang):
    """WHO: at least 0.5 mg/L after 30 minutes at a pH under 8, and 0.2 mg/L at the tap."""
    page, guide = text_of(nomograms.chart("chlorine-dose", lang=lang))
    assert len(re.findall(r"0[.,]5 mg/L", page)) == 2
    assert len(re.findall(r"0[.,]2 mg/L", page)) == 1
    assert not re.search(r"0[.,]2 \w+ 0[.,]5 mg/L", page + guide)
    assert "pH" in page and re.search("WHO|OMS", guide)
