"""Pages and messages that must agree with what the user stated."""

import pytest

import nomograms
from support import text_of


def read_booklet(**options):
    return " ".join(" ".join(text_of(nomograms.booklet(workers=1, **options))).split())


@pytest.mark.slow
@pytest.mark.parametrize("split", [True, False])
def test_two_sizes_are_offered_only_if_the_rules_allow_them(split):
    text = read_booklet(charts="gravity", rules={"split": split})
    assert ("Two sizes cost less. Mark" in text) == split


@pytest.mark.parametrize(("stated", "speed", "pipe"), [(2.2, 2.2, "2 1/2"), (5, 3.5, "2")])
def test_the_pump_outlet_follows_a_lower_stated_speed(stated, speed, pipe):
    # 400 L/min needs a bore of 62.1 mm at 2.2 m/s, and of 49.2 mm at 3.5 m/s.
    rules = {"most_speed": f"{stated} m/s"}
    text = read_booklet(charts="pump-power,rules-of-thumb", rules=rules)
    assert f"The speed is then under {speed} m/s" in text
    assert f"outlet, at most {speed} m/s" in text
    assert f"Pump outlet: {pipe} in" in text


@pytest.mark.slow
def test_the_course_is_metric_on_its_cover_too_and_says_so():
    with pytest.warns(Warning, match="printed in metric units"):
        course = nomograms.lesson(units="english", rules={"organisation": "Hill Water Board"})
    cover = text_of(course)[0]
    assert "L/min" in cover
    assert "gal" not in cover


@pytest.mark.parametrize(
    ("key", "bare", "unit"),
    [("tap_flow", "13", "L/min"), ("tap_flow", "0.2", "L/s"), ("use", "0.05", "m3/day")],
)
def test_a_bare_figure_is_offered_a_unit_in_which_it_is_plausible(key, bare, unit):
    with pytest.raises(nomograms.InputError, match=f"'{bare} {unit}'"):
        nomograms.chart("v-notch", rules={key: bare})


@pytest.mark.parametrize("rules", [{}, {"tap_pressure": "8 m"}], ids=str)
def test_a_taps_cross_may_be_lowered_only_if_no_pressure_is_stated_for_it(rules):
    text = read_booklet(charts="tank-to-taps", rules=rules)
    assert ("Never lower a tap's cross" in text) == bool(rules)
    assert ("a tap's cross may be lowered" in text) != bool(rules)
