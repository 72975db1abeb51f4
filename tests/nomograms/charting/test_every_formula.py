"""Networks, joined panels and added points, read by a stranger from the JSON alone."""

import csv
import io
import json
import re
from functools import partial

import numpy as np
import pytest
from fluids import friction_factor
from hypothesis import strategies as st

import nomograms
import support
from formula_cases import FORMULAS, assert_reads_true, draw_case, flags, ranges
from nomoengine.scales.ticks import choose_ticks
from random_formulas import assert_mostly_accepted
from step_reader import Reader
from support import ignoring_warnings, refusal, run, slow_except, text_of

geometry = partial(support.geometry, angles="rad")  # The bare angles here are all in radians.
IMPLICIT_ANSWERS = {"quadratic": "z", "both-roots": "z", "retaining-wall": "h", "moody": "f"}
IMPLICIT_ANSWERS |= {"star-bearing": "a", "reciprocals-from-zero": "c"}


@pytest.mark.parametrize(
    "name", slow_except(FORMULAS, "loan", "stopping-distance", "risk-score", "both-roots", "fagan")
)
def test_each_hard_case_reads_true_and_within_five_per_cent(name):
    case, document = FORMULAS[name], draw_case(name)
    chart = json.loads(document.to_bytes("json"))
    assert (document.page_count, chart["page_mm"]) == (1, [210, 297])
    assert_reads_true(chart, case["equation"], IMPLICIT_ANSWERS.get(name, case["formula"][0]))
    assert chart["accuracy"]["reading_error_percent"] <= 5
    rulers = [step for step in chart["steps"] if step["kind"] in ("ruler", "grid")]
    assert len(rulers) == len(chart["alignments"]) == len(chart["example_lines"])
    assert nomograms.check(case["formula"], ranges=ranges(case["ranges"])).faults == ()


def test_the_full_moody_chart_is_within_three_per_cent_everywhere():
    chart = json.loads(draw_case("moody").to_bytes("json"))
    reader, errors = Reader(chart), []
    for Re in np.geomspace(4001, 0.999e8, 23).tolist():
        for k in np.geomspace(1.01e-6, 0.0499, 23).tolist():
            if (true := friction_factor(Re, k)) > 0.0083:
                errors.append(abs(reader.read({"Re": Re, "k": k})[1][0] / true - 1))
    assert len(errors) > 450
    assert 100 * max(errors) + chart["accuracy"]["worst_reading_error_percent"] <= 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "spans", "kinds"),
    [
        ("y = a + b", "a=1..100 b=1..100", "ruler"),
        ("y = (a + b) * c", "a=10..100 b=10..100 c=1..100", "ruler carry ruler"),
        # Rulers would misread this sum's small end by 15%.
        ("y = (a + b) * c", "a=1..100 b=1..100 c=1..100", "network ruler"),
        ("y = a * b / (b + c)", "a=1..24 b=100..1e5 c=100..1e5", "ruler carry ruler"),
        ("y = a**c / (b**c + a**c)", "a=0.1..10 b=0.5..5 c=1..3", "ruler carry ruler"),
        (
            "y = a*b / (a*b + (1 - c)*(1 - b))",
            "a=0.5..0.99 b=0.001..0.5 c=0.5..0.99",
            "ruler ruler",
        ),
        ("y = sin(a + b) * c", "a=0..2 b=0..1 c=1..10", "ruler carry network"),
        ("y = erf(a / (2*sqrt(b*c)))", "a=0.5..2 b=0.036..0.18 c=4..24", "ruler ruler"),
        ("y = (a - b) / ln(a/b)", "a=5..100 b=5..100", "ruler"),
        ("y = a * 6.022e23", "a=0.1..10", "ruler"),
        ("y = a + b + c + d + f + g", "a=0..9 b=0..20 c=0..5 d=0..9 f=0..9 g=0..9", "add"),
        ("y = sin(a) / a", "a=0.1..10", "ruler"),
    ],
)
def test_the_engine_finds_the_grouping(formula, spans, kinds):
    chart = geometry(formula, ranges=ranges(spans))
    assert [step["kind"] for step in chart["steps"]] == kinds.split()
    assert chart["accuracy"]["reading_error_percent"] <= 5
    assert_reads_true(chart, f"y - ({formula[4:]})", "y")


def test_a_plain_sum_is_parallel_and_a_fit_that_reads_better_beats_an_exact_chart():
    assert geometry("c = a + b", ranges=ranges("a=1..100 b=1..100"))["form"] == "parallel"
    weir = geometry("Q = 1840*(b - 0.2*h)*h^1.5", ranges=ranges("b=0.3..3 h=0.03..0.6"))
    errors = weir["accuracy"]
    assert weir["fitted"]
    assert errors["chart_error_percent"] + errors["worst_reading_error_percent"] < 2


def test_a_variable_entered_twice_has_two_scales_and_a_reminder():
    document = draw_case("stopping-distance")
    scales = json.loads(document.to_bytes("json"))["scales"]
    assert [one["id"] for one in scales if one["variable"] == "V"] == ["V (1)", "V (2)"]
    assert "same value on every scale of V" in " ".join(text_of(document)[0].split())


@pytest.mark.parametrize(("form", "kind"), [("network", "network"), ("points", "add")])
def test_a_new_form_can_be_asked_for(form, kind):
    chart = geometry("y = a * b^2", ranges=ranges("a=1..10 b=1..5"), form=form)
    assert [step["kind"] for step in chart["steps"]] == [kind]
    assert_reads_true(chart, "y - a * b**2", "y")


def test_a_networks_curves_are_in_the_printed_unit():
    chart = geometry(
        "Q = A*V", ranges={"A": "10..100 cm2", "V": "1..5 ft/s", "Q": "L/s"}, form="network"
    )
    assert_reads_true(chart, "Q - A * V * 0.03048", "Q")


OPERANDS = st.sampled_from(["{}", "{}**2", "sqrt({})", "1/{}", "exp({}/9)", "(3 + sin({}))"])


@st.composite
def formulas(draw):
    names = draw(
        st.lists(st.sampled_from("abcd"), min_size=2, max_size=5).filter(
            lambda own: len({*own}) > 1
        )
    )
    parts = [draw(OPERANDS).format(name) for name in names]
    while parts[1:]:
        place = draw(st.integers(0, len(parts) - 2))
        parts[place : place + 2] = [
            f"(({parts[place]}) {draw(st.sampled_from('+-*/'))} ({parts[place + 1]}))"
        ]
    spans = {
        name: draw(st.sampled_from(["1..2", "1..10", "0.5..30", "0..5"]))
        for name in sorted({*names})
    }
    return parts[0], spans


def is_drawn_true(case):
    formula, spans = case
    try:
        chart = geometry(f"y = {formula}", ranges=spans)
    except nomograms.InputError as error:
        assert re.search("pole|no effect|wrong by|No chart|undefined|too narrow", str(error))
        return False
    assert_reads_true(chart, f"y - ({formula})", "y", count=40)
    return True


@pytest.mark.slow
def test_most_random_formulas_are_drawn_and_all_those_read_true():
    assert_mostly_accepted(is_drawn_true, formulas(), count=25, least=0.8)


@pytest.mark.slow
def test_a_chart_that_cannot_be_read_says_so_and_fails_its_check():
    options = {"ranges": ranges("a=0.001..100 b=0.001..100 c=0.001..100"), "form": "n"}
    with pytest.warns(nomograms.ChartWarning) as told:
        document = nomograms.chart("y = (a + b) * c", **options)
    assert any("not fit for use" in str(warning.message) for warning in told)
    assert "NOT FIT FOR USE" in text_of(document)[0]
    assert "NOT FIT FOR USE" in document.to_bytes("html").decode()
    assert any("not fit" in fault for fault in nomograms.check("y = (a + b) * c", **options).faults)
    assert "NOT FIT" not in text_of(draw_case("coil"))[0]


def test_a_small_term_does_not_push_two_lines_into_one():
    options = {"ranges": ranges("L=1..10 w=0.1..0.6 g=0.002..0.01")}
    lines = [np.array(one["path"]) for one in geometry("n = L/(w + g)", **options)["scales"]]
    middles = np.sort([line[:, 0].mean() for line in lines])
    assert np.diff(middles).min() > 6


RISK = b"""formula = "p = 1/(1 + exp(5 - 0.05*age - s))"
form = "points"
[variables]
age.range = "20..80"
s = { range = "0..1.5", numbers = false, marks = [
  { name = "Never", value = 0 }, { name = "Gave up", value = 0.4 }, { name = "Daily", value = 1.5 },
] }
p = {}
"""


def test_named_levels_have_no_ticks_between_them():
    (row,) = (one for one in geometry(RISK)["scales"] if one["id"] == "s")
    assert [(tick["value"], tick["label"]) for tick in row["ticks"]] == [
        (0, None),
        (0.4, None),
        (1.5, None),
    ]
    assert nomograms.check(RISK).faults == ()


def test_a_chart_that_cannot_lie_on_its_side_stands_upright():
    result = run("chart", "y = a*b", *flags("a=1..9 b=1..9"), "--form", "network", "--sideways")
    assert result.exit_code == 0 and "stands upright" in result.stderr


@pytest.mark.parametrize(
    "name", slow_except(["loan", "stopping-distance", "risk-score", "both-roots"], "loan")
)
def test_every_form_has_a_table_to_redraw_from_a_lesson_and_problems(name):
    case, document = FORMULAS[name], draw_case(name)
    chart = json.loads(document.to_bytes("json"))
    rows = list(csv.DictReader(io.StringIO(document.to_bytes("csv").decode("utf-8-sig"))))
    kinds = {row["value"]: row["label"] for row in rows if row["kind"] == "step"}
    assert list(kinds.values()) == [step["kind"] for step in chart["steps"]]
    curves = {float(row["value"]) for row in rows if row["kind"] == "curve"}
    assert curves == {curve["value"] for curve in chart.get("grid", [])}
    with ignoring_warnings():
        lesson = " ".join(text_of(nomograms.lesson(case["formula"], ranges=ranges(case["ranges"]))))
        sheet = nomograms.worksheet([case["formula"]], ranges=ranges(case["ranges"]), count=4)
    assert "Draw it with a ruler" in lesson and ("in stages" in lesson) == (
        chart["form"] == "joined"
    )
    for problem in json.loads(sheet.to_bytes("json"))["problems"]:
        answer = problem["answer"]
        assert answer["low"] < answer["value"] < answer["high"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "spans", "kinds"),
    [
        ("y = sqrt(a**2 + b**2 - 2*a*b*cos(c))", "a=2..20 b=2..20 c=0.4..2.8", 4),
        ("y = (a*(b + c*a))**(5/3)/(b + 2*a*sqrt(1 + c**2))**(2/3)", "a=0.2..3 b=1..10 c=0..3", 4),
        ("y = a*b/(1 + (a - 1)*b)", "a=1.2..10 b=0.01..0.99", 1),
        (
            "y = a*b*(c*f + d*sqrt(1 - f**2))",
            "a=10..400 b=0.02..1 c=0.1..2 d=0.07..0.35 f=0.6..1",
            7,
        ),
    ],
    ids=["cosine rule", "trapezoid", "volatility", "voltage drop"],
)
def test_a_hidden_ratio_factor_or_sum_is_found(formula, spans, kinds):
    chart = geometry(formula, ranges=ranges(spans))
    assert len(chart["steps"]) <= kinds and chart["accuracy"]["reading_error_percent"] <= 5
    assert_reads_true(chart, f"y - ({formula[4:]})", "y")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("Q**2*(b + 2*z*y)", "9.81*((b + z*y)*y)**3"),
        ("Q", "2*(y*(b + z*y))**(5/3)/(b + 2*y*sqrt(1 + z**2))**(2/3)"),
    ],
    ids=["critical", "normal"],
)
def test_the_depth_in_a_trapezoid_is_read(left, right):
    spans = ranges("Q=0.5..50 b=1..6 z=0.5..3 y=0.1..3")
    chart = geometry(f"{left} = {right}", ranges=spans, answer="y")
    assert chart["accuracy"]["reading_error_percent"] <= 5
    assert_reads_true(chart, f"{left} - ({right})", "y")


def test_fagans_chart_is_three_parallel_lines():
    chart = json.loads(draw_case("fagan").to_bytes("json"))
    assert chart["form"] == "parallel"
    # Odds of 1 to 9, times 9, are even.
    assert Reader(chart).read({"p": 10, "LR": 9})[1] == pytest.approx([50], rel=0.002)


@pytest.mark.slow
def test_a_grid_is_never_a_sliver_that_passes():
    formula, spans = "A = 2*pi*r*(r + h) + w*h", ranges("r=2..20 h=5..50 w=1..5")
    assert geometry(formula, ranges=spans)["form"] == "joined"
    faults = nomograms.check(formula, ranges=spans, form="curved").faults
    assert any("run so close" in fault for fault in faults)


@pytest.mark.slow
def test_a_chart_whose_ticks_read_wrongly_is_refused(monkeypatch):
    def choose_few_ticks(*arguments, **options):
        *ticks, last = choose_ticks(*arguments, **options)
        return [*ticks[::8], last]

    monkeypatch.setattr("nomopages.chart.graduation.choose_ticks", choose_few_ticks)
    case = FORMULAS["star-bearing"]
    flagged = [word for span in case["ranges"] for word in ("--range", span)]
    assert "straightedge on its ticks is wrong" in refusal("chart", case["formula"], *flagged)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["canal", "loan", "impedance", "wall-heat", "moody"])
def test_a_made_up_example_starts_from_printed_numbers(name):
    chart = json.loads(draw_case(name).to_bytes("json"))
    printed = {(one["variable"], one["value"]) for one in chart.get("grid", [])}
    for scale in chart["scales"]:
        printed |= {(scale["variable"], one["value"]) for one in scale["ticks"] if one["label"]}
    flagged = [word for span in FORMULAS[name]["ranges"] for word in ("--range", span)]
    told = run("chart", FORMULAS[name]["formula"], *flagged).stdout
    given = re.findall(r"(\w+) = ([\d.e-]+)", told.partition("Example")[2].partition("gives")[0])
    assert given and {(known, float(value)) for known, value in given} <= printed


@pytest.mark.slow
def test_a_crowded_stretch_is_never_a_whole_scale():
    page = " ".join(text_of(draw_case("star-bearing"))[0].split())
    assert "crowded in places. Near" in page and "from 0 to 90" not in page


def test_a_score_with_named_levels_is_added_up_unasked():
    file = RISK.replace(b'form = "points"', b"").replace(b"- s)", b"- s - 0.1*m - 0.2*n)")
    file += b'm.range = "18..45"\nn.range = "0..5"\n'
    assert geometry(file)["form"] == "points"


@pytest.mark.slow
def test_a_loans_rate_is_read_from_curves_that_stand_apart():
    payment = "P*(r/1200)/(1-(1+r/1200)^(-12*n))"
    spans = ranges("M=200..3000 P=20000..300000 r=1..15 n=5..30")
    with ignoring_warnings():
        chart = json.loads(
            nomograms.chart(f"M = {payment}", ranges=spans, answer="r").to_bytes("json")
        )
    assert_reads_true(chart, f"M - {payment}".replace("^", "**"), "r")
    assert len({curve["value"] for curve in chart["grid"]}) < 60


@pytest.mark.slow
def test_curves_that_run_together_fail_the_check():
    spans = ranges(["a=2..20", "b=2..20", "C=20..160 deg"])
    with ignoring_warnings():
        faults = nomograms.check("c = sqrt(a^2 + b^2 - 2*a*b*cos(C))", ranges=spans).faults
    assert ["curves of C run together" in fault for fault in faults] == [True]
