"""One unit for a flow and for a bore, and what a bare number means."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nomograms
from nomoengine.units.amounts import parse_range_unit
from nomograms.settings.edition import Edition
from nomograms.sources.library import BUILT_IN_CHARTS, load_built_in_chart
from nomopages.text.typesetter import Typesetter
from support import geometry, ignoring_warnings, refusal, text_of


def read_booklet(**options):
    with ignoring_warnings():
        pages = text_of(nomograms.booklet(**options))
    return " ".join(page for page in pages if not page.startswith("Conversions"))


@pytest.mark.slow
def test_the_chosen_units_reach_every_chart_table_and_sum():
    text = read_booklet(flow_unit="m3/h", bore_unit="cm").replace("1 L/s is 60 L/min", "")
    assert "L/s" not in text and set(re.findall(r".{4}L/min.", text)) <= {
        " Q [L/min]",
        " q [L/min]",
    }
    assert "60 L in 4 min is a flow of 0.9 m³/h" in " ".join(text.split())
    assert "Flow (m³/h) 0.00833 0.0208" in text and "[1] ÷ [2] ÷ 1000" in text
    assert "Bore (cm)" in text and not re.search(r"Bore (d )?\(?mm", text)


@pytest.mark.slow
def test_by_default_every_bore_is_in_mm_and_every_flow_in_litres_a_minute():
    for key in BUILT_IN_CHARTS:
        scales = geometry(key)["scales"]
        for name, unit in (("d", "millimeter"), ("Q", "liter/minute")):
            assert next((one["unit"] for one in scales if one["variable"] == name), unit) == unit


def test_in_both_systems_a_chosen_unit_takes_its_own_side():
    scales = geometry("pipe-velocity", units="both", flow_unit="L/s")["scales"]
    assert [one["unit"] for one in scales if one["variable"] == "Q"] == [
        "liter/second",
        "gallon/minute",
    ]
    text = read_booklet(units="both", flow_unit="L/s", charts="gravity-line")
    assert "Flow (L/s) 0.00231 " in text and "Flow (US gal/min) 0.139 " in text  # For 200 a day.


def test_a_range_in_litres_a_second_brings_the_worksheets_with_it():
    made = nomograms.booklet(charts="pipe-friction,gravity-line", ranges={"Q": "0.05..50 L/s"})
    text = " ".join(text_of(made))
    assert "Flow (L/s) 0.00231 " in text and "0.469 L/s" in text and "(L/min) 0.139" not in text
    assert "every flow in the booklet" in " ".join(made.notes)


@pytest.mark.parametrize(
    ("key", "given", "options", "name", "value", "unit"),
    [
        ("pipe-velocity", {"Q": 50, "d": 25}, {}, "V", 1.698, "meter/second"),
        ("pipe-velocity", {"Q": 50, "V": 1.8}, {}, "d", 24.3, "millimeter"),
        ("jet-flow", {"d": 30, "x": 60}, {}, "Q", 102.9, "liter/minute"),
        ("main-friction", {"J": 0.2, "d": 400}, {}, "Q", 122 * 60, "liter/minute"),
        (
            "main-friction",
            {"J": 0.2, "d": 400},
            {"constants": {"k": 0.4}},
            "Q",
            109.4 * 60,
            "liter/minute",
        ),
        ("pipe-velocity", {"Q": 50}, {"constants": {"d": 25}}, "V", 1.698, "meter/second"),
        (
            "pipe-velocity",
            {"V": 1},
            {"constants": {"Q": 0.491}, "flow_unit": "L/s"},
            "d",
            25,
            "millimeter",
        ),
        # 0.61 × π/4 in² × √(2 × 32.185 ft/s² × 4 ft), in US gal/min.
        ("orifice-flow", {"d": 1, "h": 4}, {"units": "english"}, "Q", 23.96, "gallon/minute"),
    ],
)
def test_a_bare_number_is_in_the_unit_that_the_chart_prints(key, given, options, name, value, unit):
    found = nomograms.solve(key, given, **options)
    assert (found.values[name].value, found.values[name].unit, found.warnings) == (
        pytest.approx(value, rel=0.005),
        unit,
        (),
    )


@pytest.mark.parametrize("units", ["metric", "english", "both"])
@pytest.mark.parametrize("key", BUILT_IN_CHARTS)
def test_solve_takes_and_gives_bare_numbers_as_each_scale_prints_them(key, units):
    example = load_built_in_chart(key).file.examples[0].metric
    first = nomograms.solve(key, example, units=units).values
    bare = {name: first[name].value for name in example}
    again = nomograms.solve(key, bare, units=units).values
    assert [one.value for one in again.values()] == pytest.approx(
        [one.value for one in first.values()]
    )
    for name, entry in load_built_in_chart(key).file.variables.items():
        printed = entry.english if units == "english" and entry.english else entry.range
        assert first[name].unit == parse_range_unit(printed, "us").name


def test_a_unit_option_changes_what_a_bare_number_means():
    found = nomograms.solve("jet-flow", {"d": 30, "x": 60}, bore_unit="mm", flow_unit="L/s")
    assert (found.values["Q"].value, found.warnings) == (pytest.approx(102.9 / 60, rel=0.001), ())


def test_a_bare_range_is_in_the_unit_that_the_chart_prints():
    chart = geometry("jet-flow", ranges={"d": "20..100"})
    bore = next(one for one in chart["scales"] if one["variable"] == "d")
    assert (bore["ticks"][0]["value"], bore["ticks"][-1]["value"]) == (20, 100)


def test_a_typed_example_is_in_the_printed_unit_and_is_saved_with_it():
    made = nomograms.chart("bucket-flow", flow_unit="L/s", examples=[{"Q": 0.5, "t": 40}])
    assert "= 20 L" in text_of(made)[0]
    with pytest.warns(nomograms.ChartWarning, match="does not hold.*flow_unit="):
        saved = made.to_bytes("toml")
    assert "Q = 30 L/min" in text_of(nomograms.chart(saved))[0]


def test_a_range_given_in_an_english_edition_is_saved_as_the_english_one():
    made = nomograms.chart("pipe-velocity", units="english", ranges={"Q": "5..200"})
    with pytest.warns(nomograms.ChartWarning, match='does not hold.*units="english"'):
        saved = made.to_bytes("toml")
    for units, flow in (("metric", "liter/minute"), ("english", "gallon/minute")):
        assert nomograms.solve(saved, {"Q": 50, "V": 2}, units=units).values["Q"].unit == flow


def test_a_bare_mark_is_in_the_unit_of_its_range():
    file = b"""format = 2
        formula = "A = d^2"
        variables.d = { unit = "m", range = "10..100 mm", marks = [{ name = "Usual", value = 25 }] }
        variables.A.range = "mm^2\""""
    assert nomograms.solve(file, {"d": "Usual"}).values["A"].value == pytest.approx(625)


def test_a_booklets_range_may_be_for_one_chart():
    ranges = {"d": "30..90", "jet-flow.d": "20..100"}
    text = read_booklet(charts="jet-flow,partial-pipe", ranges=ranges)
    assert text != read_booklet(charts="jet-flow,partial-pipe", ranges={"d": "30..90"})
    assert "Did you mean 'jet-flow.d'" in refusal("booklet", "--range", "jet-flow.dd=1..2")


def test_no_option_changes_a_stored_example():
    file = b"""formula = "Q = A * V"
        examples = [{ metric = { Q = 120, A = 20 } }]
        variables = { Q.range = "10..1000 L/min", A.range = "5..50 cm^2", V.range = "m/s" }"""
    with ignoring_warnings():
        assert "Q = 2 L/s" in text_of(nomograms.chart(file, flow_unit="L/s"))[0]


@pytest.mark.parametrize(
    "flag",
    ["--flow-unit=mm", "--flow-unit=buckets", "--bore-unit=L/s", "--bore-unit=km", "--bore-unit="],
)
def test_a_wrong_unit_is_refused_with_some_that_work(flag):
    assert "Use one such as" in refusal("booklet", flag)


@given(st.integers(1, 99_999), st.integers(1, 999), st.sampled_from(["us", "imperial"]))
def test_a_figure_in_brackets_is_true_whatever_the_file_offers(litres, gallons, gallon):
    words = Edition("both", gallon, ()).word_figure(f"{litres / 100} L", f"{gallons} gal")
    shown = re.search(r"\(([\d.]+)", Typesetter().write_plain_text(words))[1]
    size = 3.785411784 if gallon == "us" else 4.54609
    assert float(shown) == pytest.approx(litres / 100 / size, rel=0.0205)
