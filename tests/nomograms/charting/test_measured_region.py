"""A chart from a table stays where there are measurements."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest
import tomli_w

import nomograms
from browsing import read_words
from support import (
    CASES,
    SAVED,
    faults,
    geometry,
    ignoring_warnings,
    refusal,
    run,
    run_json,
    text_of,
)

BY_VOLTAGE, SHUT_OFF = (
    CASES / "tables" / f"pump-{name}.csv" for name in ("by-voltage", "shut-off")
)
GUESSES = "This chart goes beyond the measurements"
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def find_loss(bore, flow):
    """Head loss by Hazen-Williams with C = 140, in m per 100 m."""
    return 1067 * (flow / 60_000 / 140) ** 1.852 / (bore / 1000) ** 4.87


FRICTION = "d (mm),Q (L/min),J (%)\n" + "".join(
    f"{bore},{flow},{find_loss(bore, flow):.4g}\n"
    for bore in (20, 25, 32, 40, 50, 63, 90)
    for flow in (5, 10, 20, 40, 80, 150, 300, 600, 1000)
    if 0.3 < 21.2 * flow / bore**2 < 3
)


def list_ends(source, **options):
    scales = geometry(source, **options)["scales"]
    return {one["variable"]: [one["ticks"][end]["value"] for end in (0, -1)] for one in scales}


def solve(source, *given):
    return {name: one["value"] for name, one in run_json("solve", source, *given)["values"].items()}


@pytest.mark.slow
@pytest.mark.parametrize("source", [BY_VOLTAGE, SAVED / "table.toml"], ids=["table", "format 1"])
def test_a_pumps_flow_runs_from_zero_and_its_page_shows_the_region(source):
    assert list_ends(source)["Q"] == [0, pytest.approx(50, abs=1)]
    page = text_of(nomograms.chart(source))[0]
    assert "is from" not in page, "the ranges make a rectangle, which is wider than the region"
    assert "Nothing was measured outside the thick line" in page and GUESSES not in page
    assert nomograms.check(source).faults == ()


def test_a_pump_gives_no_flow_at_its_shut_off_head():
    assert list_ends(SHUT_OFF) == {"H": [0, 44], "Q": [0, pytest.approx(61, abs=1)]}
    assert solve(SHUT_OFF, "H=44")["Q"] == 0
    assert solve(SHUT_OFF, "Q=0")["H"] == pytest.approx(44, abs=0.01)
    assert "thick line" not in text_of(nomograms.chart(SHUT_OFF))[0]


@pytest.mark.slow
@pytest.mark.parametrize("options", [(), ("--extrapolate", "--range", "Q=10..2000")])
def test_exercises_lie_among_the_measurements(options):
    Path("friction.csv").write_text(FRICTION)
    sheet = run_json("worksheet", "friction.csv", "--count", 12, "-o", "a.pdf", *options)
    for problem in sheet["problems"]:
        values = {name: one["value"] for name, one in problem["given"].items()}
        values[problem["unknown"]] = problem["answer"]["value"]
        assert 0.3 < 21.2 * values["Q"] / values["d"] ** 2 < 3.1


@pytest.mark.parametrize("source", [BY_VOLTAGE, SHUT_OFF])
def test_solve_takes_every_measured_row_and_gives_no_negative_flow(source):
    rows = np.loadtxt(source, delimiter=",", skiprows=1)
    names = ["V", "H"][3 - rows.shape[1] :]
    saved = nomograms.chart(source).to_bytes("toml")
    for *inputs, flow in rows.tolist():
        found = nomograms.solve(saved, dict(zip(names, inputs, strict=True)))
        assert 0 <= found.values["Q"].value == pytest.approx(flow, abs=0.6)
        assert found.warnings == ()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("chart", SHUT_OFF, "--range", "H=0..50"), "H was measured only from 0 to 44 m"),
        (("chart", SHUT_OFF, "--range", "H=0..150 ft"), "from 0 to 144.4 ft"),
        (("chart", SHUT_OFF, "--range", "Q=0..100"), "Q was measured only from 0 to 61"),
        (("chart", BY_VOLTAGE, "--set", "V=130"), "V was measured only from 60 to 120 V"),
        (("chart", BY_VOLTAGE, "--set", "V=90", "--range", "H=0..40"), "At V = 90 V, H was"),
        (("solve", SHUT_OFF, "H=45"), "from 0 to 44 m"),
        (("solve", BY_VOLTAGE, "V=90", "H=37"), "At V = 90 V, H was measured only from 0 to 36 m"),
        (("solve", BY_VOLTAGE, "H=50", "Q=30"), "V was measured only from 60 to 120 V"),
        (("solve", "friction.csv", "d=20", "Q=300"), "At d = 20 mm, Q was measured only from 10"),
    ],
)
def test_going_past_the_rows_is_refused_until_it_is_asked_for(arguments, cause):
    Path("friction.csv").write_text(FRICTION)
    message = refusal(*arguments)
    assert cause in message and "add --extrapolate" in message
    if arguments[0] == "solve":
        assert "is a guess" in " ".join(run_json(*arguments, "--extrapolate")["warnings"])
    else:
        assert run(*arguments, "--extrapolate", "-o", "a.toml").exit_code == 0
        with ignoring_warnings():
            assert GUESSES in text_of(nomograms.chart("a.toml"))[0]


def test_the_hollow_of_an_l_shaped_table_was_not_measured():
    pairs = [(a, b) for a in range(1, 9) for b in range(1, 9) if a < 3 or b < 3]
    Path("l.csv").write_text("a,b,y\n" + "".join(f"{a},{b},{a * b}\n" for a, b in pairs))
    assert solve("l.csv", "a=7.5", "b=1.5")["y"] == pytest.approx(11.25)
    assert "b was measured only from 1 to 2" in refusal("solve", "l.csv", "a=4", "b=4")


def test_a_formula_that_turns_back_is_not_extrapolated():
    Path("t.csv").write_text("x,y\n" + "".join(f"{x},{100 - (x - 10) ** 2}\n" for x in range(1, 9)))
    assert "turns back" in refusal("chart", "t.csv", "--range", "x=1..18", "--extrapolate")


@pytest.mark.parametrize(
    ("options", "ends"),
    [
        ({"constants": {"V": "90 V"}}, {"H": [0, 36], "Q": [0, 38]}),
        ({"ranges": {"V": "60..75"}}, {"V": [60, 75], "H": [0, 25], "Q": [0, 32]}),
    ],
)
def test_narrowing_one_input_shortens_the_other_scales(options, ends):
    assert list_ends(BY_VOLTAGE, **options) == ends


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "options"),
    [
        (BY_VOLTAGE, {}),
        (BY_VOLTAGE, {"answer": "Head"}),
        (BY_VOLTAGE, {"constants": {"V": "90 V"}}),
        (BY_VOLTAGE, {"ranges": {"V": "60..120", "H": "30..50"}}),
        (BY_VOLTAGE, {"ranges": {"V": "50..140"}, "extrapolate": True}),
        (SHUT_OFF, {"ranges": {"H": "0..48"}, "extrapolate": True}),
    ],
)
def test_a_saved_chart_draws_the_same_and_records_whether_it_extrapolates(source, options):
    with ignoring_warnings():
        drawn = nomograms.chart(source, **options)
        again = nomograms.chart(saved := drawn.to_bytes("toml"))
    assert again.to_bytes() == drawn.to_bytes()
    is_beyond = "extrapolate" in options
    assert (GUESSES in text_of(drawn)[0]) == is_beyond
    assert tomllib.loads(saved.decode()).get("extrapolate", False) == is_beyond


def test_a_format_1_chart_that_went_past_its_rows_still_does_and_says_so():
    stored = tomllib.loads((SAVED / "table.toml").read_text("utf-8"))
    stored["variables"]["V"]["range"] = "60..130 V"
    Path("old.toml").write_text(tomli_w.dumps(stored))
    Path("new.toml").write_text(tomli_w.dumps(stored | {"format": 2}))
    with ignoring_warnings():
        assert GUESSES in text_of(nomograms.chart("old.toml"))[0]
    assert "--extrapolate" in refusal("chart", "new.toml")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_scattered_table_covers_its_rows_and_not_its_empty_corners(seed):
    random = np.random.default_rng(seed)
    speeds = random.uniform(900, 2900, 30).round()
    heads = (speeds / 100 * random.uniform(0.5, 1.2, 30)).round(1)
    rows = "".join(f"{n},{h},{n * h / 20}\n" for n, h in zip(speeds, heads, strict=True))
    document = nomograms.chart(f"n (rpm),H (m),P (W)\n{rows}".encode())
    assert faults(document) == [] and len(json.loads(document.to_bytes("json"))["rows"]) == 30
    Path("saved.toml").write_bytes(document.to_bytes("toml"))
    for n, h in zip(speeds, heads, strict=True):
        assert solve("saved.toml", f"n={n}", f"H={h}")["P"] == pytest.approx(n * h / 20, rel=1e-4)
    assert "measured only" in refusal(
        "solve", "saved.toml", f"n={speeds.min()}", f"H={heads.max()}"
    )


@pytest.mark.slow
@pytest.mark.parametrize("extrapolate", [False, True])
def test_the_phone_gives_no_unmeasured_answer_as_if_it_were_measured(opened, extrapolate):
    with ignoring_warnings():
        page = opened(nomograms.chart(FRICTION.encode(), extrapolate=extrapolate), "phone")
    page.fill("[data-known=d]", "40")
    page.fill("[data-known=Q]", "100")
    assert read_words(page, "[role=status]") == ""
    assert float(read_words(page, "[data-formula=J]")) == pytest.approx(find_loss(40, 100), 1e-2)
    page.fill("[data-known=Q]", "220")
    assert "othing was measured at these values" in read_words(page, "[role=status]")
    assert (read_words(page, "[data-formula=J]") == "–") != extrapolate
