"""The sums against `fluids`, the Handbook, and the charts that print them."""

import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nomograms
from nomograms.documents.booklet.pages.rules_of_thumb import ROUGH_LOSSES
from nomograms.hydraulics.fittings import FITTING_BORES
from nomograms.hydraulics.friction import find_friction_factor
from nomograms.hydraulics.pumps import find_suction_limit
from nomograms.hydraulics.water import find_air_pressure, find_vapour_pressure
from nomograms.sources.library import load_built_in_chart
from oracles import VAPOUR


@given(st.floats(4000, 1e8), st.floats(0, 0.05))
def test_the_friction_factor_is_colebrooks(reynolds, roughness):
    # fluids divides the roughness by 3.7, and the European tables by 3.71.
    expected = fluids.Colebrook(reynolds, roughness * 3.7 / 3.71)
    assert find_friction_factor(reynolds, roughness, 1) == pytest.approx(expected, rel=1e-9)


@given(st.floats(0, 5000))
def test_the_air_pressure_is_the_standard_atmospheres(altitude):
    assert find_air_pressure(altitude) == pytest.approx(fluids.ATMOSPHERE_1976(altitude).P, 1e-3)


def test_the_vapour_pressure_is_within_its_stated_error_of_the_steam_table():
    np.testing.assert_allclose([*map(find_vapour_pressure, range(0, 70, 5))], VAPOUR, rtol=0.012)


def test_the_printed_rough_losses_are_the_handbooks_and_near_new_steel():
    bores, losses = zip(*ROUGH_LOSSES, strict=True)
    assert losses == (16, 7, 5, 3, 2, 1.5, 1, 0.5)
    exact = [
        100 * fluids.friction_factor(1.8 * d / 1.004e-6, 0.045e-3 / d) * 1.8**2 / (2 * 9.81 * d)
        for d in np.array(bores) / 100
    ]
    # The Handbook rounds to one figure, which is coarse for the two mains.
    np.testing.assert_allclose(losses[:6], exact[:6], rtol=0.16)
    np.testing.assert_allclose(losses[6:], exact[6:], atol=0.25)


def test_the_fittings_are_those_of_the_chart():
    marks = load_built_in_chart("fitting-resistance").file.variables["n"].marks
    assert {mark.name.lower(): mark.value for mark in marks} == FITTING_BORES


@pytest.mark.parametrize(("altitude", "celsius"), [(0, 5), (1500, 30), (3000, 45)])
def test_the_suction_limit_is_that_of_the_chart(altitude, celsius):
    solved = nomograms.solve("suction-lift", {"z": altitude, "T": celsius}).values["H"].value
    assert find_suction_limit(altitude, celsius) == pytest.approx(solved, abs=0.001)
