from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit, rosen

from nomoengine.numerics.least_squares import minimise_squares
from nomoengine.numerics.search import Search, find_threshold, race
from nomoengine.numerics.ties import find_least, sort_costs


def test_the_search_finds_rosenbrocks_valley_floor_the_same_way_each_time():
    searches = [Search(lambda genes: rosen(4 * genes.T - 2), 2, 30) for _ in range(2)]
    for search in searches:
        search.run(120)
    assert 4 * searches[0].best - 2 == pytest.approx([1, 1], abs=1e-3)
    assert searches[0].best.tolist() == searches[1].best.tolist()


def test_the_search_passes_over_rastrigins_false_minima():
    def rastrigin(genes):
        x = 10 * genes - 4
        return (x**2 + 10 - 10 * np.cos(2 * pi * x)).sum(axis=1)

    search = Search(rastrigin, 2, 48)
    search.run(100)
    assert search.least < 1e-4


def test_a_race_finishes_the_better_search():
    searches = [
        Search(lambda g, floor=floor: floor + (g[:, 0] - 0.3) ** 2, 1, 12) for floor in (2, 1, 3)
    ]
    assert race(searches, 40) == 1
    assert searches[1].best == pytest.approx([0.3], abs=1e-4)


@given(st.floats(1e-3, 1e3))
def test_a_threshold_is_found(limit):
    assert find_threshold(lambda value: value >= limit, 1e-4, 1e4) == pytest.approx(limit)


class Decay:
    """y = a·exp(−b·t)"""

    t = np.linspace(0, 4, 15)

    def __init__(self, noise):
        self.y = 3 * np.exp(-0.8 * self.t) + noise * np.random.default_rng(1).normal(size=15)

    def find_residuals(self, ab):
        return ab[0] * np.exp(-ab[1] * self.t) - self.y

    def measure_squares(self, ab):
        return (self.find_residuals(ab) ** 2).sum()

    def linearise(self, ab):
        curve = np.exp(-ab[1] * self.t)
        return self.find_residuals(ab), np.column_stack([curve, -ab[0] * self.t * curve])


def test_an_inexact_fit_agrees_with_scipys():
    model = Decay(noise=0.05)
    expected, _ = curve_fit(lambda t, a, b: a * np.exp(-b * t), model.t, model.y)
    found = minimise_squares(model, np.array([0.1, 3.0]), 50)
    assert found == pytest.approx(expected, rel=1e-4)


def test_a_fit_forgets_the_last_digits_of_its_start():
    starts = np.array([0.1, 3.0]), np.array([0.1 + 1e-13, 3.0 - 1e-13])
    first, second = (minimise_squares(Decay(noise=0.05), start, 5).tolist() for start in starts)
    assert first == second


def test_the_first_of_equal_costs_wins():
    costs = np.array([np.inf, 2.0, 1.0 + 1e-13, 1.0, 2.0 - 1e-13])
    assert find_least(costs) == 2
    assert sort_costs(costs).tolist() == [2, 3, 1, 4, 0]


@pytest.mark.parametrize("seed", range(1, 6))
def test_rounding_does_not_choose_between_mirror_images(seed):
    def search(bias):
        def cost(genes):
            return (abs(genes[:, 0] - 0.5) - 0.25) ** 2 + bias * genes[:, 0]

        found = Search(cost, 1, 24, seed)
        found.run(100)
        return found.best.tolist()

    assert search(1e-14) == search(-1e-14)
