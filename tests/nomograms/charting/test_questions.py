"""A formula with two likely readings stops, shows both, and says what to type for each."""

import json
import re
import shlex
from math import e, isfinite, pi, sin
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nomograms
from straightedge import UNITS, Straightedge
from support import CASES, geometry, refusal, run, run_json, text_of

# A formula and its values, and the answer in each reading.
ASKED = {
    "pH = -log(H) | H=1e-7": (16.118, 7),
    "I = P*r | P=1000 r=5%": (50, 5000),
    "I = P*r*t | P=1000USD r=5% t=2years": (10_000, 100),
    "e = a/b | a=750 b=1000 --range e=%": (0.75, 75),
    "P = Q*H*eta | Q=2 H=3 eta=70": (420, 4.2),
    "P = p*Q*eta | p=1bar Q=1L/s eta=70": (7000, 70),
    # Known constants.
    "F = m*9.81 | m=500g --range F=N": (4905, 4.905),
    "F = m*9.81 | m=500g": (4905, 4.905),
    "F = m*g | m=500g g=9.81 --range F=N": (4905, 4.905),
    "P = 9.81*Q*H | Q=20L/s H=30m --range P=kW": (5886, 5.886),
    "P = rho*g*Q*H | Q=1L/s H=1m rho=1000 g=10 --range P=kW": (10_000, 0.01),
    "V = sqrt(2*9.81*h) | h=50cm --range V=m/s": (31.321, 3.1321),
    "p = n*8.314*T/V | V=0.0224m3 n=1mol T=25degC --range p=Pa": (9279, 110_662),
    "P = 5.67e-8*A*T^4 | A=2m2 T=100degC --range P=W": (11.34, 2198.6),
    "Q = 1.84*L*H^1.5 | L=2m H=25cm --range Q=m3/s": (460, 0.46),
    "V = R^(2/3)*sqrt(S)/n | R=20cm S=0.002 n=0.022 --range V=m/s": (14.978, 0.6952),
    "E = 57000*sqrt(f) | f=4ksi --range E=psi": (114_000, 3_604_997),
    "m = 7850*L*W*t | L=2m W=1m t=5mm": (78_500, 78.5),
    "F = k*x | k=200 x=5cm --range F=N": (1000, 10),
    "T = F*r | F=100lb r=6in --range T=ft-lb": (600, 50),
    "q = p*T/293 | p=2bar T=80C --range q=bar": (0.54608, 2.4106),
    # Numbers that may be conversions.
    "n = 4*v/D | v=100ft/min D=0.5in": (9600, 800),
    "V = 4*W*A | W=70kg A=30%": (8400, 84),
    "r = V*k/t | V=1000mL t=8h k=20 --range r=gtt/min": (2500, 41.667),
    "B = 703*W/H^2 | W=185lb H=6ft": (3612.6, 17_638, 25.088),
    "V = L*W*t/27 | L=24ft W=12ft t=4in --range V=yd3": (42.667, 0.13169, 3.5556),
    "t = 72/r | r=6% --range t=years": (12, 1200),
    "Q = 0.6*A*V | A=10cm2 V=2m/s --range Q=L/s": (12, 1.2),
    "v = pi*D*n/60 | D=500mm n=60rpm --range v=m/s": (500 * pi, pi / 120, pi / 2),
    "E = P*t/1000 | P=2kW t=5h --range E=kWh": (0.01, 10),
    "V = 0.21221*Q/d^2 | Q=50L/min d=25mm --range V=m/s": (0.016977, 0.28295, 1.6977),
    "P = Q*p/(6*e) | Q=600L/min p=1bar e=50 --range P=kW": (2, 1 / 300),
    "V = pi*d^2*h/12 | d=2ft h=36in --range V=ft3": (12 * pi, pi),
    "C = S*W*k | S=6km/h W=3m --set k=0.08 --range C=ha/h": (0.144, 1.44),
    "D = 15*m | m=70kg --range D=mg": (1.05e9, 1050),
    "c = E*p | E=300kWh p=15cents/kWh --range c=dollars": (4500, 45),
    # Angles, turns and temperatures.
    "y = L*sin(a) | L=10 a=30": (10 * sin(30), 5),
    "z = L*sin(a) | L=10 a=2": (10 * sin(2), 10 * sin(pi / 90)),
    "y = sin(a + 45) | a=0rad": (sin(45), sin(pi / 4)),
    "s = R*a | R=2 a=90deg": (180, pi),
    "r = exp(m*a) | m=0.01 a=100deg": (e, e ** (pi / 180)),
    "v = N*p | N=100rpm p=5mm --range v=mm/min": (500, 1000 * pi),
    "Q = m*c*T | m=2kg c=4kJ/kg/K T=10C --range Q=kJ": (80, 2265.2),
    # Words.
    "W = m | m=2ton --range W=kg": (1814.4, 2000, 2032.1),
    "t = E/P | E=2000calories P=100W --range t=h": (0.023244, 23.244),
    "W = m | m=2quintal --range W=kg": (200, 90.718),
    "t = d/v | d=100nm v=10knots --range t=h": (5.3996e-12, 10),
    "q = p*a/b | p=30psig a=10L b=5L": (60, 74.696),
    # With no second reading to offer, the formula is likely mistaken.
    "h = z + p | z=2m p=3bar": (5,),
    "t = R*C | R=1kohm C=10xf": (10,),
    "P = Q*H | Q=2L/s H=10m --range P=W": (20,),
    "P = V*I | V=230V I=10blorps --range P=kW": (2300,),
}


def obey(arguments, advice):
    """The command line of a user who does as one line of a question says."""
    if flag := re.search(r": add (--.*)$", advice):
        return [*arguments, *shlex.split(flag[1])]
    if formula := re.search(r': write "(.*)"$', advice):
        return [formula[1], *arguments[1:]]
    name, unit = re.search(r': give (\w+) in "(.*)"$', advice).groups()
    return [re.sub(rf"^({name}=[\d.]+).*", rf"\1 {unit}", text) for text in arguments]


def list_readings(message):
    return [line for line in message.splitlines() if line.startswith("  - ")]


@pytest.mark.parametrize("line", ASKED)
def test_each_reading_shows_its_answer_and_what_it_says_to_type_gives_that(line):
    formula, _, rest = line.partition(" | ")
    arguments, name = [formula, *shlex.split(rest)], formula.split()[0]
    readings = list_readings(refusal("solve", *arguments))
    shown = [float(re.search(rf", {name} = (\S+?):? ", one)[1]) for one in readings]
    found = [run_json("solve", *obey(arguments, one)) for one in readings]
    assert shown == pytest.approx(ASKED[line], rel=1e-3)
    assert [one["values"][name]["value"] for one in found] == pytest.approx(ASKED[line], rel=2e-4)
    assert [one["warnings"] for one in found] == [[]] * len(found)


@pytest.mark.parametrize(
    "case",
    json.loads((CASES / "doubtful-sums.json").read_text("utf-8")),
    ids=lambda case: case["solve"],
)
def test_a_sum_is_right_or_one_of_its_readings_is(case):
    arguments = shlex.split(case["solve"])
    done = run("solve", *arguments, "--json")
    if "eta=70" in case["solve"]:
        assert "For 70%, write 0.7" in done.stderr
        tries = [[text.replace("=70", "=0.7") for text in arguments]]
    elif done.exit_code:
        assert case["may_ask"]
        tries = [obey(arguments, one) for one in list_readings(done.stderr)]
    else:
        tries = [arguments]
    found = [run_json("solve", *one)["values"][case["name"]] for one in tries]
    values = [UNITS.Quantity(one["value"], one["unit"]).to(case["unit"]).m for one in found]
    assert pytest.approx(case["value"], rel=1e-3) in values


def test_readings_that_agree_are_not_asked_about():
    assert nomograms.solve("y = x + log(a)", {"x": 2, "a": 1}).values["y"].value == 2


def test_a_chart_asks_too_and_its_file_records_the_choice():
    arguments = ["P = 9.81*Q*H", "--range=Q=1..50 L/s", "--range=H=5..100 m", "--range=P=kW"]
    assert len(list_readings(refusal("chart", *arguments))) == 2
    assert list(Path().iterdir()) == []
    assert run("chart", *arguments, "--convert", "-o", "a.toml").exit_code == 0
    assert Straightedge(geometry("a.toml")).read(Q=20, H=30)["P"] == pytest.approx(
        [5.886], rel=1e-3
    )
    assert "9.81 [kN/m³]" in text_of(nomograms.chart("a.toml"))[0]


def test_python_is_told_the_keyword():
    with pytest.raises(nomograms.InputError, match="add convert=True"):
        nomograms.solve("F = m*9.81", {"m": "500 g"})
    assert nomograms.solve("F = m*9.81", {"m": "500 g"}, convert=True).values["F"].symbol == "N"


def test_one_formula_of_several_is_answered_by_its_number():
    file = """format = 2
        formula = ["Q = A*V", "P = 9.81*Q*H"]
        variables = { A.range = "10..100 cm2", V.range = "1..3 m/s", H.range = "1..9 m", Q.range = "L/s", P.range = "kW" }
    """  # noqa: E501
    given = {"A": 50, "V": 2, "H": 4}
    with pytest.raises(nomograms.InputError, match=r"add 2 to the list convert"):
        nomograms.solve(file.encode(), given)
    for key, power in (("convert", 0.3924), ("as_written", 392.4)):
        found = nomograms.solve(f"{key} = [2]\n{file}".encode(), given).values
        assert (found["Q"].value, found["P"].value) == pytest.approx((10, power))


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["solve", "A = L*W", "L=4 M", "W=3 M"], 'give L in "m"'),
        (["solve", "tank-size", "vol=5 ML", "h=2"], 'give vol in "megalitre"'),
        (["chart", "y = 2*m", "--range=m=1..9 ton", "--also=m=kg"], 'write "tonne"'),
        (["chart", "y = 2*x", "--range=x=1..9", "--valid=log(x) > 0.5"], 'write "log10"'),
        (["chart", "y = 2*x", "--range=x=1..9", "--also=x=level: log(x)"], 'write "log10"'),
    ],
)
def test_a_doubtful_word_is_asked_about_outside_a_formula_too(arguments, advice):
    assert advice in refusal(*arguments)


def test_both_choices_at_once_are_refused():
    assert "never both" in refusal("solve", "y = 2*x", "x=1", "--convert", "--as-written")


TERMS = st.sampled_from(["a", "b", "c", "2", "4", "0.61", "9.81", "100", "1000", "pi", "273"])
EXPRESSIONS = st.recursive(
    TERMS,
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            [
                "{}*{}",
                "{}/({})",
                "({} + {})",
                "({} - {})",
                "({})^2*{}",
                "sqrt({})*{}",
                "sin({})*{}",
                "atan({})*{}",
                "log({})*{}",
                "({})^({})",
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=6,
)
TYPED_UNITS = st.sampled_from(
    [
        "",
        "",
        "m",
        "mm",
        "kg",
        "lb",
        "h",
        "min",
        "%",
        "deg",
        "degC",
        "rpm",
        "L/s",
        "kW",
        "USD",
        "ton",
        "psig",
        "ppm",
        "gtt/min",
    ]
)


@settings(max_examples=300)
@given(
    EXPRESSIONS,
    st.lists(TYPED_UNITS, min_size=4, max_size=4),
    st.sampled_from(["", "convert", "as_written"]),
)
def test_any_formula_in_any_units_is_answered_asked_about_or_refused(expression, units, choice):
    formula = f"y = {expression}" if re.search(r"\b[abc]\b", expression) else f"y = a*{expression}"
    knowns = {
        name: f"3 {unit}"
        for name, unit in zip("abc", units, strict=False)
        if re.search(rf"\b{name}\b", formula)
    }
    options = {choice: True} if choice else {}
    try:
        found = nomograms.solve(
            formula, knowns, ranges={"y": units[3]} if units[3] else {}, **options
        )
    except nomograms.InputError as error:
        assert str(error)
    else:
        assert isfinite(found.values["y"].value)


def test_a_per_cent_that_is_added_to_a_fraction_is_not_asked_about():
    given = ["V=80km/h", "e=6%", "f=0.14", "--range", "R=m"]
    assert "R = 252 m" in run("solve", "R = V^2/(127*(e + f))", *given).stdout  # 6400 / 25.4
