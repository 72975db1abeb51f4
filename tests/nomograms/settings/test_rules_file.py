"""A rules file is read as its writer meant it, or refused with what was likely meant."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from nomoengine.findings import Refusal
from nomograms.diagnostics import collect_warnings
from nomograms.files.input_file import InputFile
from nomograms.settings.checking import check_booklet_settings, check_settings
from nomograms.settings.daily_pattern import read_daily_pattern, write_daily_pattern
from nomograms.settings.plausibility import refuse_unlikely_flow
from nomograms.settings.rules import Rules
from nomograms.settings.rules_file import DEFAULT_RULES_FILE, RulesEntry, read_rules
from nomograms.wording.sentence import word_finding, word_findings
from support import ROOT, refusal, run


def read(text):
    return check_settings({"rules": text.encode()}).edition.rules


def word_refusal(action, *arguments):
    with pytest.raises(Refusal) as caught:
        action(*arguments)
    return word_finding(caught.value.finding)


def test_the_shipped_file_holds_the_defaults():
    shipped = read(DEFAULT_RULES_FILE.read_text())
    assert shipped.use == pytest.approx(Rules().use)
    assert replace(shipped, stated=frozenset(), use=Rules().use) == Rules()


def test_the_shipped_file_and_the_manual_have_every_key():
    keys = set(RulesEntry.__struct_fields__)
    uncommented = re.sub(r"(?m)^# (?=\w+ = )", "", DEFAULT_RULES_FILE.read_text())
    assert set(tomllib.loads(uncommented)) == keys | {"format"}
    assert keys == set(Rules.__dataclass_fields__) - {"stated"}
    assert keys <= set(re.findall(r"(?m)^\| `(\w+)` \|", (ROOT / "docs/rules.md").read_text()))


def test_the_command_writes_the_defaults_and_checks_a_file():
    assert run("rules", "-o", "ours.toml").exit_code == 0
    assert Path("ours.toml").read_bytes() == DEFAULT_RULES_FILE.read_bytes()
    Path("ours.toml").write_text('most_tap_head = "4 bar"')
    assert re.search(r"most_tap_head +stated +40.8\d m", run("rules", "ours.toml").stdout)
    assert re.search(r"tap_flow +0.15 L/s", run("rules", "ours.toml").stdout)
    assert run("rules", "-o", "ours.toml").exit_code == 2
    assert Path("ours.toml").read_text() == 'most_tap_head = "4 bar"'


def test_rules_may_be_a_path_bytes_or_a_dict():
    Path("a.toml").write_text('format = 2\ntap_flow = "12 L/min"')
    for given in (
        "a.toml",
        Path("a.toml"),
        b'[rules]\ntap_flow="0.2 L/s"',
        {"tap_flow": "720 L/h"},
    ):
        assert check_settings({"rules": given}).edition.rules.tap_flow == pytest.approx(0.0002)


def test_an_edition_finds_its_rules_beside_it_and_the_option_goes_over_them():
    Path("nepal").mkdir()
    Path("nepal/rules.toml").write_text('least_pressure = "7 m"\ngrowth = 1.5')
    Path("nepal/edition.toml").write_text('rules = "rules.toml"')
    rules = check_booklet_settings("nepal/edition.toml", {"rules": {"growth": 1.2}}).edition.rules
    assert (rules.least_pressure, rules.pumped_pressure, rules.growth) == (7, 7, 1.2)
    assert check_booklet_settings(b"[rules]\ngrowth = 1.3", {}).edition.rules.growth == 1.3


def test_rules_are_checked_against_each_other_once_they_are_joined():
    own, home = RulesEntry(least_pressure="70 m"), InputFile("design.toml")
    assert read_rules(own, home, read('most_tap_head = "90 m"'), "us").least_pressure == 70
    assert "most_tap_head must be more" in word_refusal(read_rules, own, home, Rules(), "us")


MORNING_AND_EVENING = ((6, 9, 0.6), (9, 17, 0), (17, 19, 0.4), (19, 6, 0))


@pytest.mark.parametrize(
    "written",
    [
        "[{from = 6, to = 9, share = 0.6}, {from = 17, to = 19, share = 0.4}]",
        '[{from = "17:00", to = "19:00", share = "40%"}, {from = "6 am", to = 9, share = "60 %"}]',
        "[{from = 06:00:00, to = 09:00:00, share = 60}, {from = 17, to = 19, share = 40}]",
        '[{hours = "6-9", share = 60}, {hours = [17, 19], share = 40}]',
        "[[6, 9, 60], [9, 17, 0], [17, 19, 40], [19, 6, 0]]",
        '[["6-9", 0.6], ["5pm-7pm", 0.4]]',
        '{"6-9" = 0.6, "17–19" = 0.4}',
        '{"06:00-09:00" = "60%", "17h to 19h" = "40%"}',
        '"6-9: 60%, 17-19: 40%"',
        '"6-9 0,6; 17-19 0,4"',
        '"6-9\xa0: 60\xa0%\xa0; 17-19\xa0: 40\xa0%"',
        '["6:00-9:00 = 60", "17:00-19:00 = 40"]',
        str([0] * 6 + [20] * 3 + [0] * 8 + [20] * 2 + [0] * 5),
        str([0] * 6 + [4.8] * 3 + [0] * 8 + [4.8] * 2 + [0] * 5),
    ],
)
def test_each_way_to_write_a_day_gives_the_same_periods(written):
    assert read(f"daily_pattern = {written}").daily_pattern == MORNING_AND_EVENING


@pytest.mark.parametrize(
    ("written", "hours"),
    [("0-24: 100%", 24), ("22-2: 50; 6-24: 0", None), ("22-2: 50%; 6-7: 50%", 5), ("18-0: 1", 6)],
)
def test_a_day_runs_round_the_clock(written, hours):
    if hours is None:
        assert "22-2 and 6-24 overlap" in word_refusal(read_daily_pattern, written)
        return
    pattern = read_daily_pattern(written)
    assert sum(period.hours for period in pattern) == 24
    assert Rules(daily_pattern=pattern).hours_of_use == hours
    assert read_daily_pattern(write_daily_pattern(pattern)) == pattern


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("growth = 0.03", "For 3% a year over 15 years, write 1.56."),  # 1.03^15 = 1.558
        ("growth = 3", "For 3% a year over 15 years, write 1.56."),
        ('growth = "3%"', "For 3% a year over 15 years, write 1.56."),
        ('growth = "2 % a year"', "write 1.35."),
        ("growth = 40", "For 40% more people, write 1.4."),
        ("growth = 0.4", "For 40% more people, write 1.4."),
        ("growth = 0", "Write 1 for no growth"),
        ("growth = nan", "Write 1 for no growth"),
        ('use = "45 L/s"', "Did you mean '45 L/day'?"),
        ('use = "45 m3/day"', "Did you mean '45 L/day'?"),
        ('use = "0.045 L/day"', "Did you mean '0.045 m3/day'?"),
        ('use = "18000 L/day"', "Give one person's use"),
        ("use = 45", "as in '45 L/day'"),
        ('tap_flow = "9 L/s"', "Did you mean '9 L/min'?"),
        ('tap_flow = "0.15 L/min"', "Did you mean '0.15 L/s'?"),
        ('tap_flow = "0 L/s"', "No tap runs"),
        ("least_pressure = 10", "as in '10 m'"),
        ('most_tap_head = "60 bar"', "Did you mean '60 m'?"),
        ('most_tap_head = "6 m"', "least_pressure is 10 m, so most_tap_head must be more"),
        ('tap_pressure = "7 bar"', "tap_pressure is 71.5 m"),
        ('least_speed = "2 m/s"\nmost_speed = "1.5 m/s"', "least_speed is 2 m/s"),
        ("class_margin = 10", "For 10%, write 0.1."),
        ("class_margin = 1", "Did you mean 0?"),
        ("class_margin = 0.9", "Did you mean 0.1?"),
        ("class_margin = 1.25", "Did you mean 0.2?"),
        ("class_margin = -0.1", "not a share"),
        ("taps_open = 0", "not a share"),
        ('shortest_run = "1.200 m"', "Write 1200 m"),
        ('daily_pattern = "6-9: 35%; 16-19: 35%"', "add up to 70%"),
        ("daily_pattern = [[6, 9, 0.5], [16, 19, 0.6]]", "add up to 110%"),
        ("daily_pattern = [[6, 10, 50], [9, 12, 50]]", "6-10 and 9-12 overlap"),
        ("daily_pattern = [[6.5, 9, 100]]", "'6.5' is not a whole hour"),
        ("daily_pattern = [[6, 25, 100]]", "'25' is not a whole hour"),
        ("daily_pattern = [[6, 9, 150], [9, 12, -50]]", "Cannot read '-50'"),
        ("daily_pattern = [35, 30, 35]", "There are 3 figures"),
        ("daily_pattern = []", "Cannot read"),
        ("daily_pattern = true", "Cannot read"),
        ('organization = "A"', "Did you mean 'organisation'?"),
    ],
)
def test_what_cannot_be_meant_is_refused_with_what_was(text, said):
    assert said in word_refusal(read, text)


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        ("growth = 2", "growth", 2),
        ('growth = "3 times"', "growth", 3),
        ('use = "15 L"', "use", 0.015 / 86400),
        ('use = "135 L/person/day"', "use", 0.135 / 86400),
        ('use = "55 lpcd"', "use", 0.055 / 86400),
        ('use = "0.045 m3/day"', "use", 0.045 / 86400),
        ("class_margin = 0", "class_margin", 0),
        ('class_margin = "25%"', "class_margin", 0.25),
        ('most_gradient = "5 %"', "most_gradient", 0.05),
        ('most_gradient = "1 m/100 m"', "most_gradient", 0.01),
        ('most_tap_head = "1000 m"', "most_tap_head", 1000),
        ('most_speed = "20 m/s"', "most_speed", 20),
        ('most_speed = "0.5 m/s"', "most_speed", 0.5),
    ],
)
def test_what_can_be_meant_is_read_with_no_word(text, key, value):
    with collect_warnings() as warnings:
        assert getattr(read(text), key) == pytest.approx(value)
    assert not warnings


def test_a_growth_that_is_large_but_may_be_meant_is_pointed_out():
    with collect_warnings() as warnings:
        assert read("growth = 2.5").growth == 2.5
    assert "For 2.5% a year over 15 years, write 1.45." in word_findings(warnings)[0]


@pytest.mark.parametrize(
    ("key", "text", "litres", "need", "said"),
    [
        ("source_flow", "0.35 m3/s", 350, 0.3, "Did you mean '0.35 L/s'?"),
        ("source_flow", "0.05 m3/s", 50, 0.3, "If it is truly so large, write '50 L/s'."),
        ("source_flow", "30000 L/s", 30000, 0.3, "'30000 L/day'"),
        ("source_flow", "0.35 L/day", 0.35 / 86400, 0.3, "'0.35 L/s'"),
        ("flow", "900 L/s", 900, 0.2, "'900 L/h'"),
        ("flow", "12 m3/s", 12000, None, "'12 L/s'"),
        ("flow", "0.3 L/day", 0.3 / 86400, None, "'0.3 L/s'"),
        ("source_flow", "350 L/s", 350, 0.3, None),
        ("source_flow", "0.5 m3/s", 500, 120, None),
        ("source_flow", "0.005 L/s", 0.005, 10, None),
        ("source_flow", "0 L/s", 0, 0.3, None),
        ("flow", "0.0003 m3/s", 0.3, 0.0026, None),
        ("flow", "1.2 m3/s", 1200, None, None),
    ],
)
def test_a_flow_is_held_against_the_need(key, text, litres, need, said):
    arguments = key, text, litres / 1000, need and need / 1000
    if said:
        assert said in word_refusal(refuse_unlikely_flow, *arguments)
    else:
        assert refuse_unlikely_flow(*arguments) is None


@pytest.mark.parametrize(
    "route", ['survey = "survey.csv"', '[[sections]]\nlength = "600 m"\nend_level = "-30 m"']
)
@pytest.mark.parametrize(
    ("key", "said"),
    [
        ('growth = "3%"', "write 1.56"),
        ("growth = 40", "write 1.4"),
        ('use = "45 L/s"', "'45 L/day'"),
        ('source_flow = "0.35 m3/s"', "'0.35 L/s'"),
        ('source_flow = "30000 L/s"', "'30000 L/day'"),
    ],
)
def test_a_line_and_a_scheme_refuse_the_same_figures(route, key, said):
    Path("survey.csv").write_text("point,length (m),level (m)\nSpring,,100\nTank,600,70\n")
    Path("design.toml").write_text(f'people = 300\npipes = "hdpe-sdr11"\n{key}\n{route}')
    assert said in refusal("design", "design.toml")


def test_a_design_says_when_its_own_use_replaces_that_of_the_rules():
    Path("rules.toml").write_text('use = "60 L/day"\ngrowth = 1.4')
    done = run("design", ROOT / "docs/hills/scheme.toml", "--rules", "rules.toml", "--json")
    assert "own use, 45 L/day, is taken in place of the rules' 60 L/day" in done.stderr
    assert "own growth" not in done.stderr
