"""A statement in, and its meaning or its doubt out. Expected values are worked out by hand."""

from math import asin, degrees, log, log10, pi, radians, sin, sqrt

import pytest

from nomoengine.findings import Refusal
from nomoengine.formula.algebra import isolate
from nomoengine.formula.expression import Equation, evaluate
from nomoengine.formula.parser import parse_condition, parse_equation
from nomoengine.meaning.interpretation import interpret
from nomoengine.meaning.statement import Statement, choose_answers
from nomoengine.units.reading import parse_unit


def state(line, conditions=(), **choices):
    """The statement for "FORMULA; FORMULA | KNOWN=VALUE UNIT, … | ANSWER UNIT"."""
    formulas, knowns, wanted = line.split(" | ")
    answer, _, unit = wanted.partition(" ")
    units, reach = {answer: parse_unit(unit, labels=True)}, {}
    for name, amount in (known.split("=") for known in knowns.split(", ")):
        value, _, unit = amount.partition(" ")
        units[name], reach[name] = parse_unit(unit, labels=True), (float(value),) * 2
    formulas = tuple(formulas.split("; "))
    return Statement(formulas, conditions, units, {}, (answer,), reach, **choices)


def solve(statement):
    """The answer's value, from formulas that each give one name, in order."""
    values = statement.fixed
    for equation in interpret(statement).equations:
        (name,) = equation.names - values.keys()
        values[name] = float(evaluate(isolate(equation, name), values))
    return values[statement.answers[0]]


CLEAR = {
    # Physics is converted.
    "Q = A*V | A=20 cm2, V=0.35 m/s | Q L/s": 0.7,
    "E = m*v^2/2 | m=1000 kg, v=72 km/h | E kJ": 200,
    "c = sqrt(a^2 + b^2) | a=3 ft, b=48 in | c m": 1.524,
    "y = max(a, b) | a=2 m, b=250 cm | y mm": 2500,
    "1/f = 1/u + 1/v | u=30 cm, v=0.6 m | f mm": 200,
    "N = M*exp(-t/T) | M=1 kg, t=30 min, T=1 h | N g": 606.531,
    "A = pi*d^2/4; V = Q/A | d=100 mm, Q=10 L/s | V m/s": 1.27324,
    "c = p*L | p=20 Rs/m, L=2 km | c Rs": 40_000,
    # A conversion or a constant that is written out is not applied twice.
    "L = 12*f | f=2 ft | L in": 24,
    "V = 0.21221*Q/d^2 | Q=60 L/min, d=2 cm | V m/s": 3.1831,
    "P = T*n/9550 | T=100 N*m, n=1500 rpm | P kW": 15.707,
    "F = m*9.81 | m=2 kg | F N": 19.62,
    # An empirical formula is taken as written.
    "S = 0.007184*m^0.425*h^0.725 | m=70 kg, h=170 cm | S m2": 1.8097,
    "v = 1.34*sqrt(L) | L=25 ft | v knot": 6.7,
    # Angles.
    "y = L*sin(a) | L=2 m, a=30 deg | y m": 1,
    "y = sin(a*pi/180) | a=30 deg | y": 0.5,
    "K = tan(45 - p/2)^2 | p=30 deg | K": 1 / 3,
    "r = asin(sin(i)/n) | i=45 deg, n=1.5 | r deg": degrees(asin(sqrt(0.5) / 1.5)),
    "A = R^2/2*(a - sin(a)) | R=1 m, a=90 deg | A m2": (pi / 2 - 1) / 2,
    "s = R*a | R=2 m, a=90 deg | s m": pi,
    "h = L*sin(a) | L=5 m, a=75 % | h m": 3,
    # Per cents.
    "A = P*(1 + r)^n | P=100, r=10 %, n=2 | A": 121,
    "I = P*r/100 | P=1000 Rs, r=5 % | I Rs": 50,
    "P = W/eta | W=3 kW, eta=60 % | P kW": 5,
    # Temperatures and turns.
    "Q = U*(T2 - T1) | U=10 W/K, T2=68 degF, T1=10 degC | Q W": 100,
    "Q = m*c*dT | m=2 kg, c=4.2 kJ/(kg*K), dT=18 degF | Q kJ": 84,
    "p = n*R*T/V | n=1 mol, R=8.314 J/(mol*K), T=0 degC, V=22.414 L | p kPa": 101.32,
    "P = T*n | T=100 N*m, n=1500 rpm | P kW": 5 * pi,
    "v = pi*D*n | D=1 m, n=60 rpm | v m/s": pi,
}


@pytest.mark.parametrize("line", CLEAR)
def test_a_clear_formula_gives_its_physical_value_with_no_question(line):
    assert interpret(state(line)).doubts == ()
    assert solve(state(line)) == pytest.approx(CLEAR[line], rel=1e-4)


DOUBTFUL = {
    "pH = -log(H) | H=0.001 | pH": ("log-doubtful", -log(0.001), -log10(0.001)),
    "F = m*9.81 | m=500 g | F N": ("constant-doubtful", 4905, 4.905),
    "Q = 1.84*b*h^1.5 | b=100 cm, h=25 cm | Q L/s": ("constant-doubtful", 23_000, 230),
    "v = 4.43*sqrt(h) | h=400 cm | v m/s": ("constant-doubtful", 88.6, 8.86),
    "Q = 0.6*A*V | A=10 cm2, V=2 m/s | Q L/s": ("number-doubtful", 12, 1.2),
    "E = P*t/1000 | P=2 kW, t=3 h | E kWh": ("number-doubtful", 0.006, 6),
    "I = P*r | P=1000 Rs, r=5 % | I Rs": ("share-doubtful", 50, 5000),
    "P = W/eta | W=3 kW, eta=60 | P kW": ("efficiency-doubtful", 0.05, 5),
    "y = sin(a) | a=30 | y": ("angle-without-unit", sin(30), 0.5),
    "Q = m*c*T | m=1 kg, c=4 kJ/(kg*K), T=20 degC | Q kJ": ("temperature-doubtful", 80, 1172.6),
    "v = r*n | r=1 m, n=60 rpm | v m/s": ("turning-doubtful", 1, 2 * pi, 60),
    "m = 2*w | w=1 ton | m kg": ("unit-doubtful", 1814.37, 2000, 2032.09),
}


@pytest.mark.parametrize("line", DOUBTFUL)
def test_each_reading_of_a_doubt_gives_its_own_value_and_settles_it(line):
    statement, (code, *expected) = state(line), DOUBTFUL[line]
    doubt = interpret(statement).doubts[0]
    chosen = [statement.choose(reading, doubt.place) for reading in doubt.readings]
    assert doubt.question.code == code
    assert list(map(solve, chosen)) == pytest.approx(expected, rel=1e-4)
    assert all(again.question.code != code for one in chosen for again in interpret(one).doubts)


@pytest.mark.parametrize(
    ("line", "unit", "value"),
    [
        ("P = V*I | V=12 V, I=500 mA | P", "W", 6),
        ("v = d/t | d=100 km, t=2 h | v", "km/h", 50),
        ("P = V*I/1000 | V=230 V, I=10 A | P", "kW", 2.3),
        ("a = atan(h/s) | h=1 m, s=100 cm | a", "rad", radians(45)),
        ("Re = V*d/nu | V=1 m/s, d=50 mm, nu=1e-6 m2/s | Re", None, 50_000),
        ("D = 15*m | m=20 kg | D", None, 300),
    ],
)
def test_an_answers_unit_follows_from_the_others_where_it_can(line, unit, value):
    statement = state(line)
    found = interpret(statement).answer_units.get(statement.answers[0])
    assert (found and found.symbol, solve(statement)) == (unit, pytest.approx(value))


@pytest.mark.parametrize(
    ("line", "choices", "value"),
    [
        ("Q = A*V | A=20 cm2, V=0.35 m/s | Q L/s", {"as_written": True}, 7),
        ("y = sin(a) | a=30 deg | y", {"as_written": True}, 0.5),
        ("y = sin(a) | a=30 | y", {"angles": "deg"}, 0.5),
        ("P = Q*H | Q=10 L/s, H=200 cm | P kW", {"convert": True}, 2e-5),
    ],
)
def test_the_users_choice_is_followed_with_no_question(line, choices, value):
    statement = state(line, **choices)
    assert (interpret(statement).doubts, solve(statement)) == ((), pytest.approx(value))


def test_converting_and_taking_as_written_exclude_each_other():
    with pytest.raises(Refusal, match="convert-and-as-written"):
        interpret(state("y = 2*x | x=1 m | y m", convert=True, as_written=True))


def test_a_condition_compares_quantities_and_not_their_numbers():
    conditions = tuple(Equation(*pair) for pair in parse_condition("d < L"))
    (condition,) = interpret(state("A = d*L | d=500 mm, L=2 m | A m2", conditions)).conditions
    smaller, larger = (evaluate(side, {"d": 500, "L": 2}) for side in condition.sides)
    assert smaller / larger == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("lacking", "stated", "answer"), [((), (), "V"), ((), ("I",), "I"), (("R",), ("I",), "R")]
)
def test_the_answer_lacks_a_range_or_is_stated_or_stands_alone(lacking, stated, answer):
    equations = [parse_equation("V = I*R")]
    assert choose_answers(equations, "VIR", (), lacking=lacking, stated=stated) == (answer,)
