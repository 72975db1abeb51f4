import pytest

from nomoengine.findings import Refusal
from nomoengine.units.amounts import parse_amount, parse_span
from nomoengine.units.common import COMMON
from nomoengine.units.unit import parse_unit
from straightedge import UNITS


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
