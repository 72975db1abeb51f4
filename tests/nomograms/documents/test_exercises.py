import re
from pathlib import Path

import pytest

import nomograms
from nomograms.sources.library import BUILT_IN_CHARTS, load_built_in_chart
from straightedge import Straightedge
from support import faults, refusal, run, run_json, slow_except, text_of
from wheels import Wheel

FIELD = """formula = "A = w * h"
[variables]
w = { range = "10..100 m" }
h = { range = "10..100 m" }
A = { range = "100..10000 m2" }
[[problems]]
find = "A"
"""


@pytest.mark.parametrize(
    "key", slow_except(BUILT_IN_CHARTS, "pipe-friction", "pump-power", "v-notch")
)
def test_the_keys_answers_agree_with_a_straightedge_on_the_sheets_own_chart(key):
    sheet = run_json("worksheet", key, "--count", 8, "--seed", 4)
    chart = sheet["charts"][key]
    assert len(sheet["problems"]) == 8
    assert len({problem["text"] for problem in sheet["problems"]}) == 8
    for problem in sheet["problems"]:
        given = {name: one["value"] for name, one in problem["given"].items()}
        if chart["form"] == "wheel":
            read = Wheel(chart).read(**given)
        else:
            read = Straightedge(chart).read(**given)[problem["unknown"]][0]
        answer = problem["answer"]
        assert problem["text"].endswith("?") and problem["decision"]
        assert answer["low"] < read < answer["high"]
        assert answer["low"] < answer["value"] < answer["high"]


def test_the_same_seed_gives_the_same_sheet():
    first, again, other = (
        nomograms.worksheet(["jet-flow", "stream-flow"], count=5, seed=seed) for seed in (1, 1, 2)
    )
    assert first.to_bytes() == again.to_bytes() != other.to_bytes()
    assert faults(first) == []
    assert "Example" not in " ".join(text_of(first)[1:])


def test_the_key_can_be_kept_apart(tmp_path):
    assert run("worksheet", "jet-flow", "-o", "sheet.pdf", "--key", "key.pdf").exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["key.pdf", "sheet.pdf"]


def test_too_many_problems_or_none_that_are_valid_is_explained():
    assert "1 to 100" in refusal("worksheet", "jet-flow", "--count", 101)
    assert "ranges" in refusal("worksheet", "jet-flow", "--range", "Q=1e6..2e6 L/min")


@pytest.mark.slow
def test_twenty_problems_on_four_charts_take_thirteen_pages_and_face_their_charts():
    charts = ["pipe-velocity", "pipe-friction", "jet-flow", "tank-size"]
    sheet = nomograms.worksheet(charts, count=20)
    assert sheet.page_count <= 13 and faults(sheet) == []
    pages = text_of(sheet)
    for left in range(1, 9, 2):
        assert "Your name" in pages[left] and "Reading error" in pages[left + 1]


@pytest.mark.parametrize("seed", slow_except([1, 2, 3], 1))
def test_the_villages_problems_lead_into_one_another(seed):
    need, spring, pipe, tank = run_json("worksheet", "village", "--seed", seed)["problems"]
    people, use, growth = (need["given"][name]["value"] for name in ("N", "q", "G"))
    assert people == int(people)
    assert need["answer"]["value"] == pytest.approx(people * use * growth)
    assert spring["answer"]["value"] * 1440 > need["answer"]["value"]
    assert pipe["given"]["Q"]["value"] == pytest.approx(spring["answer"]["value"])
    litres = 785.398 * tank["answer"]["value"] ** 2 * tank["given"]["h"]["value"]
    assert litres == pytest.approx(need["answer"]["value"] / 2, rel=1e-4)


def test_a_users_problem_ends_in_the_decision_that_its_figures_call_for():
    text = "A plot is {w} by {h}. A garden needs {limit}. Is the plot large enough?"
    Path("field.toml").write_text(f'{FIELD}text = "{text}"\nyes = "over"\n')
    problems = run_json("worksheet", "field.toml", "--count", 6)["problems"]
    for one in problems:
        limit = float(re.sub(r"\s", "", re.search(r"needs ([\d\s]+)m", one["text"])[1]))
        area = one["given"]["w"]["value"] * one["given"]["h"]["value"]
        assert one["decision"].startswith("Yes" if area > limit else "No")
        assert not one["answer"]["low"] <= limit <= one["answer"]["high"]
    assert {one["decision"][:2] for one in problems} == {"Ye", "No"}


@pytest.mark.parametrize(
    ("text", "said"), [("{w} by {h}: over {limit}?", "`yes`"), ("{w} by {hh}?", "hh")]
)
def test_a_problem_that_cannot_be_set_is_explained(text, said):
    Path("field.toml").write_text(f'{FIELD}text = "{text}"\n')
    assert said in refusal("worksheet", "field.toml")


def test_the_command_counts_the_problems_that_it_set():
    assert "4 problems" in run("worksheet", "village", "-o", "village.pdf").output


def test_a_sheets_steps_find_what_its_chart_asks_for():
    text = " ".join(" ".join(text_of(nomograms.worksheet("pipe-friction", count=2))).split())
    assert re.search(
        r"through (gradient J and flow Q|flow Q and gradient J)\. Read .*?bore d", text
    )


@pytest.mark.parametrize("key", BUILT_IN_CHARTS)
def test_no_problem_leaves_a_pupil_to_guess_within_a_band(key):
    file = load_built_in_chart(key).file
    held = {pair for problem in file.problems for pair in problem.given.items()}
    marks = ((name, mark) for name, entry in file.variables.items() for mark in entry.marks)
    assert not held & {(name, mark.name) for name, mark in marks if ".." in str(mark.value)}
