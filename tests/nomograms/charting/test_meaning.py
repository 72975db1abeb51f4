"""What a typed formula means, by the rules of docs/formulas.md."""

import json
import re
import shlex
from math import asin, atan, degrees, pi, sin, sqrt
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nomograms
from nomograms.sources.library import BUILT_IN_CHARTS, load_built_in_chart
from straightedge import UNITS, Straightedge
from support import CASES, ROOT, STORED, geometry, refusal, run, run_json, text_of


def solve(line):
    """The answer's value, the warnings and the notes. The formula ends at a "|"."""
    formula, _, rest = line.partition("|")
    found = run_json("solve", formula, *shlex.split(rest))
    value = found["values"][re.match(r"\w+", formula)[0]]["value"]
    return value, " ".join(found["warnings"]), " ".join(found["notes"])


@pytest.mark.parametrize(
    "case", json.loads((CASES / "sums.json").read_text("utf-8")), ids=lambda case: case["solve"]
)
def test_the_known_sums(case):
    found = run_json("solve", *shlex.split(case["solve"]))["values"][case["name"]]
    assert found == {"value": pytest.approx(case["value"], rel=2e-4), "unit": case["unit"]}


QUIET = {
    "E = 0.5*m*v^2 | m=1000kg v=72km/h --range E=kJ": 200,
    "h = f*L/d*V^2/(2*g) | f=0.02 L=1km d=50mm V=1m/s g=10m/s2 --range h=m": 20,
    "I = b*h^3/12 | b=12cm h=100mm --range I=cm4": 1000,
    "V = V0*exp(-t/tau) | V0=10V t=500ms tau=1s --range V=V": 6.0653,
    "y = min(a, b) | a=2m b=50cm --range y=m": 0.5,
    "c = p*L | p=20Rs/m L=2km --range c=Rs": 40_000,
    "W = N*q | N=400people q=45L/day --range W=m3/day": 18,
    "t = R*C | R=10kohm C=0.001F --range t=s": 10,
    "Re = V*d/nu | V=1m/s d=50mm nu=1e-6m2/s --range Re=m/m": 50_000,
    "e = a/b | a=50cm b=2m --range e=%": 25,
    "P = rho*g*Q*H | ρ=1000kg/m3 g=10m/s2 Q=1L/s H=1m --range P=W": 10,
    # A conversion that is written out.
    "V = 0.408*Q/d^2 | Q=50gpm d=2in --range V=ft/s": 5.1,
    "V = 0.21221*Q/d^2 | Q=1L/min d=1cm --range V=m/s": 0.21221,
    "I = P*r/100 | P=1000Rs r=5% --range I=Rs": 50,
    "y = x*(100-r)/100 | x=2m r=5% --range y=m": 1.9,
    "L = a + b/100 | a=2m b=50cm --range L=m": 2.5,
    "F = 1.8*C + 32 | C=100degC --range F=degF": 212,
    "Q = A*V | A=20cm2 V=2m/s --range Q=L/s --as-written": 40,
    # Angles.
    "s = R*a | R=50cm a=90deg --range s=m": pi / 4,
    "a = s/R | R=50cm s=1m --range a=deg": degrees(2),
    "a = 180*s/(pi*R) | R=50cm s=1m --range a=deg": degrees(2),
    "a = 360/n | n=6 --range a=deg": 60,
    "a = 2*pi/n | n=6 --range a=deg": 60,
    "a = 5*sin(x) | x=30deg --range a=deg": 2.5,
    "y = L*sin(a*pi/180) | L=10 a=0.5236rad": 5,
    "y = L*(1 - a/pi + sin(2*a)/(2*pi)) | L=10 a=90deg": 5,
    "y = L*a/(2*pi) | L=10 a=90deg": 2.5,
    "y = L*(1 - sin(a)/a) | L=10 a=90deg": 3.6338,
    "y = L*(a/sin(a) - 1) | L=10 a=30deg": 0.47198,
    "y = L*(k - 2*sin(a)/(3*a)) | L=10 k=2 a=90deg": 15.756,
    "y = 1 - sin(a)^2/a^2 | a=90deg": 0.59472,
    "y = 1 + 2*a*tan(b) | a=90deg b=45deg": 4.1416,
    "y = 1 - (sin(a) - sin(b))/(a - b) | a=90deg b=30deg": 0.52254,
    "y = L*sin(a/57.3) | L=10 a=30deg": 5,
    "y = L*sin(a) | L=10 a=30 --angles deg": 5,
    "y = L*sin(a) | L=10 a=60%": 10 * sin(atan(0.6)),
    "y = L*sin(30)*cos(a) | L=10 a=60deg": 2.5,
    "y = L*sin(30°) | L=10": 5,
    "y = 0.02*a^2 + 0.1*a | a=10deg": 3,
    "y = A*sin(w*t + p) | A=1V w=1rad/s t=500ms p=30deg --range y=V": sin(0.5 + pi / 6),
    "b = asin(sin(a)/n) | a=30deg n=1.5 --range b=deg": degrees(asin(1 / 3)),
    "b = asin(x) | x=0.5 --angles deg": 30,
    "b = atan(x)*180/pi | x=1 --range b=deg": 45,
    "b = atan(x)*180/pi | x=1 --range b=rad": pi / 4,
    "b = hypot(atan(x), atan(y)) | x=1 y=1 --range b=deg": 45 * sqrt(2),
    "b = pi/2 - a | a=30deg --range b=deg": 60,
    "m = 60*a | a=2deg --range m=arcmin": 120,
    "M = E - e*sin(E) | E=60deg e=0.5 --range M=deg": degrees(pi / 3 - sin(pi / 3) / 2),
    "x = r*sin(a)/a | r=1 a=90deg": 2 / pi,
    "A = R^2*(pi*a/360 - sin(a)/2) | R=2 a=90deg": pi - 2,
    "A = a/360*pi*R^2 | R=200cm a=90deg --range A=m2": pi,
    "y = sin(a*pi/200) | a=50gon": sin(pi / 4),
    "y = sin(a*pi/90) | a=15deg": 0.5,
    "y = sin(a*pi/10800) | a=1800arcmin": 0.5,
    "y = sin(a*k) | a=30deg --set k=0.0174533": 0.5,
    "y = sin(a/114.6) | a=60deg": 0.5,
    "y = sin(a*22/7/180) | a=30deg": 0.50018,
    "a = 90/pi*asin(x) | x=0.5 --range a=deg": 15,
    "a = k*atan(x) | x=1 --set k=57.2958 --range a=deg": 45,
    "R = 1/tan(h + 7.31/(h + 4.4)) | h=10deg": 5.3915,
    "a = atan(h/s) | h=3m s=500cm --range a=%": 60,
    "a = asin(h/L) | h=3m L=5m --range a=%": 75,
    "a = 90 - b | b=100% --range a=deg": 45,
    "y = sin(a/2) | a=100%": sin(pi / 8),
    "c + a + b = pi | a=30deg b=40deg --range 'c=0..180 deg'": 110,
    "S = tan(a) | a=45deg --range S=%": 100,
    # Turning.
    "P = 2*pi*n*T | T=10Nm n=1500rpm --range P=kW": pi / 2,
    "P = T*n/9549 | T=10Nm n=1500rpm --range P=kW": pi / 2,
    "w = 2*pi*f | f=50Hz --range w=rad/s": 100 * pi,
    "v = f*L | f=2kHz L=50cm --range v=m/s": 1000,
    # Temperatures.
    "Q = m*c*dT | m=2kg c=4kJ/kg/K dT=18F --range Q=kJ": 80,
    "Q = m*c*(T2 - T1) | m=2kg c=4kJ/kg/K T2=86F T1=20C --range Q=kJ": 80,
    "x = T2 - T1 | T2=86F T1=20C --range x=C": 10,
    "T2 = T1 + dT | T1=20C dT=18F --range T2=C": 30,
    "x = T2 - T1 | T2=30degC T1=20degC --range x=degF": 18,
    "x = T2 - T1 | T2=303K T1=293K --range x=degC": 10,
    "T1 = T2 - x | T2=30degC x=18degF --range T1=degC": 20,
    "m = (d1 - d2)/ln(d1/d2) | d1=50degC d2=20degC --range m=degC": 32.741,
    "r = p/(R*(T + 273.15)) | p=101.3kPa R=287J/kgK T=20degC --range r=kg/m3": 1.2040,
    "R = R0*(1 + a*dT) | R0=100ohm a=0.004/K dT=50C --range R=ohm": 120,
    "C = (F - 32)/1.8 | F=212degF --range C=degC": 100,
    "F = 9/5*C + 32 | C=100degC --range F=degF": 212,
    "F = f*N | f=0.2mm/rev N=600rpm --range F=mm/min": 120,
    "n = N*a/b | N=600rpm a=10cm b=200mm --range n=rpm": 300,
    "P = pi^2*E*I/L^2 | E=200GPa I=100cm4 L=3m --range P=kN": 219.32,
    "V = D/c | D=250mg 'c=125 mg/5mL' --range V=mL": 10,
    "P = V*I | V=230v I=10amps --range P=kW": 2.3,
    "y = 2*dT | dT=18F --range 'dT=1..50 K'": 20,
    "P = T*w | T=10Nm w=1500rpm --range P=kW": pi / 2,
    "v = w*r | w=10Hz r=50cm --range v=m/s": 10 * pi,
    "P = pi*d^3*s/16*w | d=50mm s=40MPa w=1500rpm --range P=kW": 154.21,
    "P = T*N/k | T=100Nm N=1500rpm --set k=9550 --range P=kW": 15.707,
    "V = k*Q/d^2 | Q=1L/min d=1cm --set k=0.21221 --range V=m/s": 0.21221,
    "p = n*R*T/V | n=1mol R=8.314J/mol/K T=0C V=22.4L --range p=kPa": 101.38,
    "s = 2*R*sin(180/n) | R=1 n=6": 1,
    "y = L*sin(a) | L=10 a=30deg --as-written": 5,
    # Constants that suit their units, and numbers that can only be plain factors.
    "F = m*9.81 | m=5kg --range F=N": 49.05,
    "P = 9.81*Q*H*0.7 | Q=2m3/s H=30m --range P=kW": 412.02,
    "P = 1000*9.81*Q*H/1000 | Q=2m3/s H=30m --range P=kW": 588.6,
    "Q = m*4.186*dT | m=2kg dT=30degC --range Q=kJ": 251.16,
    "p = F/A | F=100lb A=2in2 --range p=psi": 50,
    "m = c*V | c=2ppm V=10m3 --range m=g": 20,
    "V = 0.785*d^2*h | d=50cm h=2m --range V=L": 392.5,
    "Q = 0.6*A*V | A=10cm2 V=2m/s --range Q=m3/s": 0.0012,
    "A = (w+5)*L | w=20cm L=2m --range A=m2": 0.5,
    "C = m*p | m=3ton p=20USD/ton": 60,
    "F = p*A | p=30psig A=2in2 --range F=lbf": 60,
    "w = c/f | c=3e8m/s f=6e5GHz --range w=nm": 500,
    # Per cents.
    "A = P*(1+r)^n | P=1000 r=5% n=10": 1628.9,
    "A = P*(1+r/100)^n*(1-t) | P=1000 r=5% n=10 t=20%": 1303.1,
    "A = P*(1+r)^n | P=1000USD r=5%/yr n=10years": 1628.9,
    "M = L*r/(1-(1+r)^-n) | L=10000USD r=1% n=24months": 470.73,
    "I = P*r*t | P=1000USD r=5%/yr t=6months": 25,
    "P = rho*g*Q*H*eta | rho=1000kg/m3 g=10m/s2 Q=2L/s H=3m eta=70% --range P=W": 42,
    "P = Q*p/(600*eta) | Q=60L/min p=200bar eta=85% --range P=kW": 23.529,
    "C = S*W*E/10 | S=8km/h W=6m E=80% --range C=ha/h": 3.84,
    "Q = C*i*A/360 | C=60% i=50mm/h A=12ha --range Q=m3/s": 1,
    "P = 9.81*Q*H*eff | Q=0.2m3/s H=15m eff=80% --range P=kW": 23.544,
    # Empirical formulas.
    "Ca = C + 0.8*(4 - alb) | C=8mg/dL alb=2.5g/dL": 9.2,
    "S = sqrt(h*m/3600) | m=70kg h=170cm --range S=m2": 1.8181,
    "d = 3.57*sqrt(h) | h=100m --range d=km": 35.7,
    "W = D^2/162*L | D=18mm L=12m --range W=kg": 24,
    "w = 300/f | f=100MHz --range w=m": 3,
    "H = 220 - a | a=40years --range H=bpm": 180,
    "D = T - (100-RH)/5 | T=25degC RH=60%": 17,
    "C = (140-a)*m/(72*s) | a=60years m=72kg s=1mg/dL --range C=mL/min": 80,
    "V = 1.486/n*R^(2/3)*sqrt(S) | R=1ft S=0.01 n=0.02 --range V=ft/s": 7.43,
    "p = 4.52*L*Q^1.85/(C^1.85*d^4.87) | L=100ft Q=100gpm C=100 d=1in --range p=psi": 452,
    "m = 8.34*Q*c | Q=2MGD c=3mg/L --range m=lb/day": 50.04,
}


@pytest.mark.parametrize("line", QUIET)
def test_a_formula_with_one_meaning_gets_it_with_no_warning(line):
    assert solve(line)[:2] == (pytest.approx(QUIET[line], rel=2e-4), "")


FOLLOWING = {
    "L = a + b | a=2m b=50cm": "2.5 m",
    "V1 = C2*V2/C1 | C1=1000ppm C2=50ppb V2=100mL": "0.005 mL",
    "C2 = C1*V1/V2 | C1=1000ppm V1=5mL V2=1L": "5 ppm",
    "v = d/t | d=100km t=2h": "50 km/h",
    "v = d/t | d=100mile t=2h": "50 mph",
    "E = P*t | P=2kW t=5h": "10 kWh",
    "E = P*t/1000 | P=200W t=5h": "1 kWh",
    "V = A*r*0.8 | A=100m2 r=20mm": "1600 L",
    "B = 703*m/h^2 | m=150lb h=68in": "22.8 kg/m²",
    "V = 0.21221*Q/d^2 | Q=50L/min d=2.5cm": "1.698 m/s",
    "F = m*9.81 | m=5kg": "49.05 N",
    "T = 2*pi*sqrt(L/9.81) | L=0.5m": "1.419 s",
    "T = F*r | F=100N r=20cm": "20 N·m",
    "P = T*n | T=10Nm n=1500rpm": "1571 W",
    "R = V/I | V=12V I=20mA": "600 ohm",
    "t = C/I | C=2000mAh I=0.5A": "4 h",
    "R = L/(k*A) | L=10cm k=0.04W/mK A=2m2": "1.25 K/W",
    "p = m*v | m=500g v=36km/h": "5 kg·m/s",
    "T = (T1+T2)/2 | T1=10degC T2=68degF": "15 °C",
    "N = N0*exp(-k*t) | N0=100mg k=0.1 t=5h": "60.65 mg",
    "b = asin(sin(a)/n) | a=30deg n=1.5": "19.47 °",
    "b = 90 - atan(x) | x=1": "45 °",
    "a = atan(h/L) | h=50cm L=2m": "0.245 rad",
    "C = n*p | n=5bags p=3USD": "15 USD",
    "p = C/L | C=500USD L=2km": "250 USD/km",
    "d = N/A | N=500people A=2km2": "250 people/km²",
    "W = N*q | N=400people q=45L/day": "18000 L/day",
    "Re = V*d/nu | V=1m/s d=50mm nu=1e-6m2/s": "50000",
    "e = 1 - Tc/Th | Tc=30degC Th=500degC": "0.6079",
    "V = 0.785*D^2*H*7.48 | D=10ft H=20ft": "11740 US gal",
    "V = 0.785*D^2*H*1000 | D=1m H=2m": "1570 L",
    "P = V*I*pf/1000 | V=230V I=10A pf=85%": "1.955 kW",
    "P = T*n/5252 | T=300ft-lb n=4500rpm": "257 HP",
    "V = D*m/c | D=15mg/kg m=20kg c=30mg/mL": "10 mL",
    "E = H*A | H=1700kWh/m2 A=3m2": "5100 kWh",
    "s = F/A | F=50kN A=200mm2": "250 MPa",
    "n = c*V | c=500mM V=20mL": "10 mmol",
    "t = R*C | R=1kohm C=100uf": "0.1 s",
    "kVA = V*I*1.732/1000 | V=415V I=100A": "71.88 kVA",
    "P = p*Q/(600*eff) | p=200bar Q=60L/min eff=85%": "23.53 kW",
    "V = A*coats/c | A=700ft2 coats=3 c=350ft2/gal": "6 US gal",
    "D = m*r | m=44lb r=15mg/kg": "299.4 mg",
    "C = n*p | n=5 p=$3.50": "17.5 $",
    "F = mu*N | mu=0.3 N=200N": "60 N",
    # No unit follows where a number may have one of its own.
    "D = 15*m | m=70kg": "1050",
    "m = 2*(age + 4) | age=5years": "18",
    "P = 7*Q*H | Q=0.1m3/s H=10m": "7",
    "d = t/3 | t=9s": "3",
    "I = V/R | V=12V R=4": "3",
    "K = C + 273.15 | C=100degC": "373.1",
    "S = 0.007184*m^0.425*h^0.725 | m=70kg h=170cm": "1.81",
}


@pytest.mark.parametrize("line", FOLLOWING)
def test_an_answer_with_no_unit_gets_the_one_that_follows(line):
    formula, _, rest = line.partition("|")
    found = nomograms.solve(formula, dict(text.split("=") for text in rest.split()))
    assert (str(found.values[formula.split()[0]]), found.warnings) == (FOLLOWING[line], ())


def test_a_unit_that_follows_is_printed_and_saved():
    made = nomograms.chart("B = m / h^2", ranges={"m": "30..150 kg", "h": "130..210 cm"})
    assert "kg/m²" in text_of(made)[0]
    assert Straightedge(geometry(made.to_bytes("toml"))).read(m=81, h=180)["B"] == pytest.approx(
        [25], rel=1e-4
    )


def test_a_saved_chart_whose_unit_followed_opens_with_no_question():
    made = nomograms.chart("Q = 0.6*A*V", ranges={"A": "5..50 cm2", "V": "1..3 m/s"})
    assert str(nomograms.solve(made.to_bytes("toml"), {"A": 10, "V": 2}).values["Q"]) == "1.2 L/s"


def test_a_formula_taken_as_written_says_so_on_its_page():
    ranges = {"m": "10..150 kg", "h": "80..210 cm"}
    page = text_of(nomograms.chart("S = 0.007184*m^0.425*h^0.725", ranges=ranges))[0]
    assert "taken as written, for these units only: m [kg], h [cm]" in page


@pytest.mark.parametrize(
    "key", ["canal-speed", "partial-pipe", "reservoir-flow", "suction-lift", "pipe-friction"]
)
def test_a_formula_made_for_its_own_units_only_lists_them(key):
    Path("rules.toml").write_text("hazen_williams = 140")
    pages = " ".join(text_of(nomograms.chart(key, rules="rules.toml")))
    assert "Its units:" in pages
    assert "as written" not in pages


def test_a_conversion_is_told_on_the_terminal_and_the_page_and_is_saved():
    ranges = (
        "--range=A=1..100 cm2",
        "--range=V=0.1..3 m/s",
        "--range=Q=L/s",
        "--example=A=20,V=0.35",
    )
    done = run("chart", "Q = A*V", *ranges, "-o", "a.toml", "-o", "a.json")
    assert "Example: A = 20 cm², V = 0.35 m/s gives Q = 0.7 L/s." in done.stdout
    assert "Note: The formula balances" in done.stderr
    assert geometry("a.toml") == json.loads(Path("a.json").read_text())
    assert Straightedge(geometry("a.toml")).read(A=50, V=2)["Q"] == pytest.approx([10], rel=1e-4)
    assert "The scales convert them" in text_of(nomograms.chart("a.toml"))[0]
    run("chart", "Q = A*V", *ranges, "--as-written", "-o", "b.toml")
    assert nomograms.solve("b.toml", {"A": 50, "V": 2}).values["Q"].value == pytest.approx(100)


def test_a_chart_in_degrees_reads_true():
    chart = geometry("p = H*tan(45 - phi/2)^2", ranges={"H": "1..10", "phi": "20..45 deg"})
    assert Straightedge(chart).read(H=6, phi=30)["p"] == pytest.approx([2], rel=1e-4)


def test_helpers_and_conditions_are_converted_too():
    file = b"""
        format = 2
        formula = ["Q = A * V", "A = pi * d^2 / 4"]
        valid = ["d < L / 9", "d < 90"]
        variables.d.range = "10..100 mm"
        variables.V.range = "0.1..3 m/s"
        variables.Q.range = "L/s"
        constants.L = "0.6 m"
    """
    found = [nomograms.solve(file, {"d": d, "V": 2}) for d in (50, 70)]
    assert found[0].values["Q"].value == pytest.approx(3.927, rel=1e-4)
    assert [len(solution.warnings) for solution in found] == [0, 1]


def test_a_stored_chart_whose_ten_hides_a_conversion_keeps_its_answer():
    given = {"vol": 10, "dose": 2, "strength": 65}
    assert nomograms.solve(STORED / "chart.toml", given).values["m"].value == pytest.approx(2 / 65)


@pytest.mark.parametrize("key", BUILT_IN_CHARTS)
def test_a_copy_of_a_built_in_chart_means_what_the_chart_does(key):
    given = load_built_in_chart(key).file.examples[0].metric
    copy = nomograms.solve(ROOT / "nomograms" / "charts" / f"{key}.toml", given)
    own = nomograms.solve(key, given)
    assert (copy.values, copy.warnings) == (own.values, own.warnings)


LENGTH, TIME, ANGLE = "m mm cm km in ft yd mile", "s min h day", "deg rad arcmin"
AREA, SPEED, FLOW = "m**2 cm**2 ha ft**2 in**2", "m/s km/h ft/s m/min", "m**3/s L/s L/min gal/min"
GRAVITY, MASS = "m/s**2 ft/s**2 cm/s**2", "kg g lb tonne"
# A formula, its value in SI, and the units of each name.
BALANCED = [
    ("y = A*V", lambda A, V: A * V, {"y": FLOW, "A": AREA, "V": SPEED}),
    ("y = pi*d^2/4*V", lambda d, V: pi * d**2 / 4 * V, {"y": FLOW, "d": LENGTH, "V": SPEED}),
    ("y = sqrt(2*g*h)", lambda g, h: sqrt(2 * g * h), {"y": SPEED, "g": GRAVITY, "h": LENGTH}),
    ("y = m*V^2/2", lambda m, V: m * V**2 / 2, {"y": "J kJ kWh", "m": MASS, "V": SPEED}),
    ("y = h + V*t", lambda h, V, t: h + V * t, {"y": LENGTH, "h": LENGTH, "V": SPEED, "t": TIME}),
    (
        "y = h + L*sin(a)",
        lambda h, L, a: h + L * sin(a),
        {"y": LENGTH, "h": LENGTH, "L": LENGTH, "a": ANGLE},
    ),
    (
        "y = atan(h/L) + a/2",
        lambda h, L, a: atan(h / L) + a / 2,
        {"y": ANGLE, "h": LENGTH, "L": LENGTH, "a": ANGLE},
    ),
    (
        "y = R^2/2*(a - sin(a))",
        lambda R, a: R**2 / 2 * (a - sin(a)),
        {"y": AREA, "R": LENGTH, "a": ANGLE},
    ),
    (
        "y = V^2*sin(2*a)/g",
        lambda V, a, g: V**2 * sin(2 * a) / g,
        {"y": LENGTH, "V": SPEED, "a": ANGLE, "g": GRAVITY},
    ),
    ("y = R*a", lambda R, a: R * a, {"y": LENGTH, "R": LENGTH, "a": ANGLE}),
]


@settings(max_examples=150)
@given(st.sampled_from(BALANCED), st.data())
def test_a_balanced_formula_has_one_physical_answer_in_any_units(entry, data):
    formula, calculate, choices = entry
    units = {name: data.draw(st.sampled_from(each.split())) for name, each in choices.items()}
    sizes = {
        name: UNITS.Quantity(1, unit).to_base_units().magnitude for name, unit in units.items()
    }
    si = {name: data.draw(st.floats(0.2, 1.4)) for name in units if name != "y"}
    knowns = {name: f"{value / sizes[name]!r} {units[name]}" for name, value in si.items()}
    found = nomograms.solve(formula, knowns, ranges={"y": units["y"]})
    assert found.values["y"].value * sizes["y"] == pytest.approx(calculate(**si))
    assert found.warnings == ()


@pytest.mark.parametrize("answer", [(), ("--range", "f=m/m")])
def test_unlike_units_inside_a_logarithm_are_converted(answer):
    colebrook = "1/sqrt(f) = -2*log10(k/(3.7*D) + 2.51/(Re*sqrt(f)))"
    found = run_json("solve", colebrook, "k=0.1mm", "D=0.1m", "Re=1e5", *answer)
    assert found["values"]["f"]["value"] == pytest.approx(0.02217, rel=1e-3)
    assert not found["warnings"]


def test_a_bare_angle_is_said_to_be_in_radians():
    made = nomograms.chart("z = L*sin(a)", ranges={"L": "10..50", "a": "0.1..1.2"})
    assert "a [rad]" in text_of(made)[0]


def test_keplers_equation_is_said_to_be_in_radians():
    spans = {"M": "10..170 deg", "e": "0.05..0.8", "E": "deg"}
    assert "M [rad], E [rad]" in text_of(nomograms.chart("M = E - e*sin(E)", ranges=spans))[0]


def test_an_x_between_two_terms_is_suspected_of_meaning_times():
    assert "write * in its place" in refusal(
        "chart", "A = w x h", "--range", "w=1..2", "--range", "h=1..2"
    )
    assert "write *" not in refusal(
        "chart", "y = m x + c", "--range", "m=1..2", "--range", "c=1..2"
    )
