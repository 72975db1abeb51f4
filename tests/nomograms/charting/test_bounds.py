"""Impossible values are refused: in a constant, a range, an example or `solve`."""

import pytest

import nomograms
from nomograms.charting.spec.chart_file import BoundsEntry
from nomograms.sources.library import BUILT_IN_CHARTS, load_built_in_chart
from support import geometry, refusal

EFFICIENCY = b"""format = 2
    formula = "eta = out / into"
    variables.out = { range = "10..100 W", bounds = { least = 0 } }
    variables.into = { range = "20..200 W", bounds = { above = 0, below = "1 kW" } }
    variables.eta = { range = "%", bounds = { above = 0, most = 100 } }
"""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve hydro-power Q=1600 H=8 --set eta=70", "For 70%, write 0.7"),
        ("chart solar-array --set eta=27", "For 27%, write 0.27"),
        ("booklet --charts ram-delivery --set eta=1.5", "eta is never more than 1"),
        ("solve pump-power Q=400 H=17 eta=70", "For 70%, write 0.7"),
        ("chart pump-power --range eta=20..90", "For 20%, write 0.2"),
        ("chart pump-power --set eta=50", "For 50%, write 0.5"),
        ("chart pump-power --example Q=400,H=17,eta=50", "For 50%, write 0.5"),
        ("solve pump-power Q=400 H=17 Pm=0.5", "These values give eta = 2.22"),
        ("solve chlorine-dose vol=1000 dose=2 strength=650", "never more than 100 %"),
        ("solve partial-pipe d=50 K=1.2", "K is never more than 1"),
        ("solve solar-array vol=5000 H=30 t=30", "never more than 24 h"),
        ("solve suction-lift z=0 T=250F", "T = 250 °F is impossible. T is never more than 212 °F"),
        ("solve water-demand N=400 q=45 G=0.03", "G is never less than 0.5"),
        ("solve two-sizes J1=6 J2=2 J=8", "These values give a = 150 %"),
        ("solve pipe-velocity Q=-5 d=25", "Q is always more than 0"),
        ("chart pipe-velocity --range Q=0..50", "Q is always more than 0"),
        ("chart pipe-friction --set k=-1mm", "k is never less than 0 mm"),
    ],
)
def test_an_impossible_value_is_refused_with_its_bound(arguments, message):
    assert message in refusal(*arguments.split())


def test_a_value_on_a_closed_bound_or_in_per_cent_is_taken():
    given = {"Q": "1600 L/min", "H": "8 m"}
    for eta, kilowatts in (("70%", 1.462), (1, 2.089)):
        found = nomograms.solve("hydro-power", given, constants={"eta": eta})
        assert found.values["P"].value == pytest.approx(kilowatts, rel=1e-3)


@pytest.mark.parametrize("key", BUILT_IN_CHARTS)
def test_each_quantity_of_a_built_in_chart_has_bounds_unless_it_can_have_any_value(key):
    file = load_built_in_chart(key).file
    entries = {**file.variables, **file.constant_entries}
    free = [name for name, entry in entries.items() if entry.bounds == BoundsEntry()]
    assert free == {"slope-height": ["z"], "suction-lift": ["H"]}.get(key, [])


def test_a_chart_files_bounds_hold_in_solve_and_end_a_scale_that_is_worked_out():
    with pytest.raises(nomograms.InputError, match="always less than 1000 W"):
        nomograms.solve(EFFICIENCY, {"out": 50, "into": 1000})
    scale = next(one for one in geometry(EFFICIENCY)["scales"] if one["variable"] == "eta")
    assert max(tick["value"] for tick in scale["ticks"]) == 100


def test_a_saved_chart_keeps_the_bounds_of_a_variable_that_was_held():
    saved = nomograms.chart("stream-flow", constants={"K": 0.85}).to_bytes("toml")
    with pytest.raises(nomograms.InputError, match="For 85%"):
        nomograms.chart(saved, constants={"K": 85})
