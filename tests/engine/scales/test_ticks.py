from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomoengine.scales.labels import spread_out
from nomoengine.scales.ticks import choose_ticks, round_outwards
from nomoengine.units.numerals import write_fraction, write_plain, write_rounded_up


def logarithmic(low, high, length):
    return lambda values: length * np.log(values / low) / np.log(high / low)


def test_one_long_decade_is_divided_as_a_slide_rule_is():
    values = [tick.value for tick in choose_ticks(1, 10, logarithmic(1, 10, 250))]
    assert values[:3] == [1, 1.02, 1.04] and values[-3:] == [9.8, 9.9, 10]


def test_log_ticks_thin_out_when_crowded():
    values = [tick.value for tick in choose_ticks(1, 1e6, logarithmic(1, 1e6, 60))]
    assert {1, 2, 5, 10, 1e5, 1e6} <= set(values) and len(values) < 50


def test_inches_are_halved_and_quartered():
    labels = [
        write_fraction(tick.value) for tick in choose_ticks(0, 4, lambda v: 25.4 * v, halves=True)
    ]
    assert labels[:3] == ["0", "1/16", "1/8"] and "1 1/4" in labels


@given(
    st.floats(1e-3, 1e3),
    st.floats(1.01, 1e5),
    st.floats(100, 260),
    st.sampled_from([-1, 0, 0.5, 1, 2]),
)
def test_any_scale_keeps_the_rules_for_ticks(low, ratio, length, power):
    low, high = round_outwards(low, low * (ratio if power == 0 else min(ratio, 30)))

    def distance(values):
        if power == 0:
            return logarithmic(low, high, length)(values)
        return length * (values**power - low**power) / (high**power - low**power)

    found = choose_ticks(low, high, distance)
    gaps = np.diff([tick.distance for tick in found])
    assert (found[0].value, found[-1].value) == (low, high)
    assert gaps.min() >= 0.8 and gaps.max() <= 6
    assert np.diff([tick.distance for tick in found if tick.rank < 2]).max() <= 30
    assert len({tick.rank for tick in found}) >= 3
    assert all(len(write_plain(tick.value).replace(".", "").strip("0")) <= 6 for tick in found)


@given(st.lists(st.floats(0, 100), min_size=1, max_size=20).map(sorted))
def test_spread_labels_keep_their_order_and_never_overlap(wanted):
    centres = spread_out(wanted, [4] * len(wanted), 0, 100)
    assert all(after - before >= 4 - 1e-9 for before, after in pairwise(centres))
    assert centres[0] >= 2 - 1e-9 and centres[-1] <= 98 + 1e-9


@pytest.mark.parametrize(
    ("value", "digits"), [(0.1 + 0.2, "0.3"), (1e4, "10000"), (1e-5, "0.00001")]
)
def test_numbers_are_printed_plainly(value, digits):
    assert write_plain(value) == digits


def test_an_error_is_never_printed_smaller_than_measured():
    assert (write_rounded_up(2.41), write_rounded_up(2.4)) == ("2.5", "2.4")
