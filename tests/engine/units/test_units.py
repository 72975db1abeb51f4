from math import isfinite, pi

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomoengine.findings import Refusal
from nomoengine.units.amounts import Amount, parse_amount, parse_span
from nomoengine.units.common import COMMON
from nomoengine.units.reading import parse_unit
from nomograms.wording.sentence import word_finding
from straightedge import UNITS
from support import refused


def test_every_common_unit_is_as_pint_defines_it():
    for name, dimension, factor, offset in COMMON.values():
        zero, one = (UNITS.Quantity(n, name).to_base_units() for n in (0.0, 1.0))
        powers = sorted(one.dimensionality.items())
        assert dimension == " ".join(f"{base.strip('[]')}{power:g}" for base, power in powers), name
        assert (factor, offset) == pytest.approx(
            (one.magnitude - zero.magnitude, zero.magnitude), rel=1e-5
        ), name


@pytest.mark.parametrize(
    ("text", "gallon", "litres"),
    [
        ("gpm", "us", 3.785412),
        ("gpm", "imperial", 4.54609),
        ("gallon/minute", "imperial", 4.54609),
        ("m3/h", "us", 16.66667),
        ("mL/s", "us", 0.06),
    ],
)
def test_flows_as_people_write_them(text, gallon, litres):
    assert parse_unit(text, gallon).to(parse_unit("L/min"), 1.0) == pytest.approx(litres)


def test_temperatures_have_an_offset():
    assert parse_unit("°F").to(parse_unit("degC"), 212.0) == pytest.approx(100)


def test_an_unknown_word_may_be_a_label():
    assert parse_span("1..10 people", "us", labels=True).unit.symbol == "people"


@pytest.mark.parametrize("text", ["1,5 m", "nan m", "1e999", "m", "5 m**9**9**9"])
def test_a_doubtful_amount_is_refused(text):
    with pytest.raises(Refusal):
        parse_amount(text, "us")


MEANT = {
    "L/S": "L/s", "MM": "mm", "M3/H": "m**3/h", "F": "degF", "º C": "degC", "deg F": "degF",
    "kg/cm2": "kgf/cm**2", "KG/CM²": "kgf/cm**2", "lb/sq in": "psi", "Nm": "N*m", "N-m": "N*m",
    "ft-lb": "ft*lbf", "cfm": "ft**3/min", "º": "degree", "KWH": "kWh", "MG/L": "mg/L",
    "imperial gallons": "imperial_gallon", "UK gal per hour": "imperial_gallon/h",
    "cubic metres per second": "m**3/s", "Kilometers": "km", "J/kg K": "J/kg/K", "W/mK": "W/m/K",
    "kpsi": "kpsi", "°R": "degR", "inch_H2O_60F": "inch_H2O_60F",
    "W/m2K": "W/m**2/K", "m s-1": "m/s", "mm Hg": "mmHg", "mil": "thou", "mAh": "mA*h",
    "ppb": "ug/kg", "PPB": "ug/kg", "ppmv": "ppm", "parts per billion": "ug/kg", "KB": "kB",
    "Mb/s": "Mbit/s", "Gb": "Gbit", "mbps": "Mbit/s", "MBps": "MB/s", "Calories": "kcal",
    "MHZ": "MHz", "ghz": "GHz", "mv": "mV", "MV": "MV", "ma": "mA", "pa": "Pa", "hpa": "hPa",
    "kWp": "kW", "MWe": "MW", "wk": "week", "yrs": "year", "Nm3/h": "m**3/h", "cp": "cP",
    "m.a.s.l.": "m", "kts": "knot", "% p.a.": "percent/year", "l/h/d": "L/day",
}  # fmt: skip


@pytest.mark.parametrize("text", MEANT)
def test_a_unit_means_what_a_person_means(text):
    unit = parse_unit(text)
    assert UNITS.Quantity(7.0, unit.name).to(MEANT[text]).magnitude == pytest.approx(7)
    base = UNITS.Quantity(7.0, MEANT[text]).to_base_units().magnitude
    assert 7 * unit.factor + unit.offset == pytest.approx(base)
    assert parse_unit(unit.symbol) == unit


@pytest.mark.parametrize("text", ["pcs", "Rs", "units", "bags", "cats", "pH", "dB", "CO2 in air"])
def test_a_count_or_a_coin_is_a_label(text):
    unit = parse_unit(text, labels=True)
    assert (unit.name, unit.symbol, unit.dimension, unit.factor) == ("", text, "", 1)
    with refused("units-differ"):
        unit.to(parse_unit("kg"), 1.0)


@pytest.mark.parametrize(("gallon", "litres"), [("us", 3.785412), ("imperial", 4.54609)])
@pytest.mark.parametrize(
    ("text", "gallons"),
    [
        ("gals/day", 1),
        ("Gallons per day", 1),
        ("GPD", 1),
        ("kgal/day", 1e3),
        ("MGD", 1e6),
        ("gph", 24),
        ("pints/day", 1 / 8),
    ],
)
def test_every_gallon_follows_the_option(text, gallons, gallon, litres):
    unit = parse_unit(text, gallon)
    assert unit.to(parse_unit("L/day"), 1.0) == pytest.approx(gallons * litres)
    assert unit.symbol == "pints/day" or parse_unit(unit.symbol) == unit


@pytest.mark.parametrize(
    ("given", "wanted", "expected"),
    [
        ("25 Hz", "rpm", 1500), ("60 rpm", "rad/s", 2 * pi), ("1 Hz", "deg/s", 360),
        ("1 Hz", "1/min", 60), ("100 %", "deg", 45), ("45 deg", "m/km", 1000), ("5 %", "m/km", 50),
        ("18 F", "delta_degC", 10), ("10 °C difference", "F", 18), ("2 Rs/m", "Rs/km", 2000),
        ("2 million people", "people", 2e6), ("30 M", "ft", 98.425), ("5 nm", "N m", 5),
    ],
)  # fmt: skip
def test_a_conversion_is_true(given, wanted, expected):
    amount = parse_amount(given, "us", labels=True)
    found = amount.unit.to(parse_unit(wanted, labels=True), amount.value)
    assert found == pytest.approx(expected, rel=1e-5)


NUMBERS = {
    "10^3": 1000, "1.5x10^3": 1500, "1.5 × 10³": 1500, "10**-3": 0.001, "2*pi": 2 * pi,
    "-π/2": -pi / 2, "10k": 10_000, "1 000": 1000, "1,000,000": 1e6, "1,000.5": 1000.5,
    "1-1/4": 1.25, "1¼": 1.25, "½": 0.5, "२५": 25,
}  # fmt: skip


@pytest.mark.parametrize("text", NUMBERS)
def test_a_number_is_read_as_it_is_typed(text):
    assert parse_amount(text, "us", labels=True) == Amount(pytest.approx(NUMBERS[text]), None)
    span = parse_span(f"-9..{text} bags", "us", labels=True)
    assert (span.high, span.unit.symbol) == (pytest.approx(NUMBERS[text]), "bags")


@pytest.mark.parametrize(
    ("text", "value", "symbol"),
    [
        ("5 ft 6 in", 5.5, "ft"),
        ("5'6\"", 5.5, "ft"),
        ("5ft6in", 5.5, "ft"),
        ("1 h 30 min", 1.5, "h"),
        ("-30°15'", -30.25, "°"),
    ],
)
def test_two_units_may_make_one_amount(text, value, symbol):
    amount = parse_amount(text, "us", labels=True)
    assert (amount.value, amount.unit.symbol) == (pytest.approx(value), symbol)


@pytest.mark.parametrize(
    "text",
    [
        "1,5",
        "1,000",
        "5 ft 6",
        "1h30",
        "10-20",
        "1:10",
        "1 in 10",
        "5±1",
        "2+3",
        "2M",
        "4k7",
        "10 k",
        "1.2.3",
        "10^3^2",
        "5 or 6",
    ],
)
def test_the_rest_of_a_number_never_becomes_a_label(text):
    with refused("number-has-comma" if "," in text else "number-runs-on"):
        parse_amount(text, "us", labels=True)


@given(st.text("0123456789.,-+*/^ xekπ'\"°²%mftsLin()", max_size=12))
def test_any_text_is_an_amount_or_is_refused(text):
    try:
        amount = parse_amount(text, "us", labels=True)
    except Refusal as refusal:
        assert word_finding(refusal.finding)
    else:
        assert isfinite(amount.value)
