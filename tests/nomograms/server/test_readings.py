"""A button for each kind of setting that a reading may have. The questions here are made up."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from browsing import SCREENS
from forms import ODD_LIST, assert_well_made, catch_order, type_ranges, upload
from nomoengine.findings import Finding, Reading, ask
from nomograms.server.wording import BrowserWording

pytestmark = pytest.mark.slow


def answer_with(page, *readings, job):
    """Make the job's next run ask a question, and press its first button."""
    buttons = [
        {"text": f"Take {value}", "setting": setting, "value": value} for setting, value in readings
    ]
    question = {"level": "error", "text": "Which is it?", "fields": [], "readings": buttons}
    body = json.dumps({"findings": [question]})
    expect(page.locator("#working")).to_be_hidden()
    page.route(f"**/work/{job}", lambda route: route.fulfill(body=body))
    page.click("[name=make]")
    expect(page.locator(".question button")).to_have_count(len(readings))
    assert_well_made(page)
    page.unroute(f"**/work/{job}")
    with page.expect_request(f"**/work/{job}") as caught:
        page.locator(".question button").first.dblclick()
    return caught.value.post_data_json


def start_formula(go, screen="desktop"):
    page = go("en/chart", screen)
    page.fill("[name=formula]", "y = k*a")
    type_ranges(page, a=("1", "9", "m"))
    page.fill("[name='box formula k fixed']", "2.5 kg")
    expect(page.locator("#leaf img")).to_be_visible()
    return page


@pytest.mark.parametrize(
    ("setting", "value", "changed"),
    [
        ("options.angles", "deg", {"angles": "deg"}),
        ("options.compact", True, {"compact": True}),
        ("options.notes", "Mind", {"notes": ["Mind"]}),
        ("options.also", "a=ft", {"also": {"a": "ft"}}),
        ("options.ranges", "a=0.5..4.5 ft", {"ranges": {"a": "0.5..4.5 ft"}}),
        ("options.constants", "k=70 %", {"constants": {"k": "70 %"}}),
        ("unit.k", "lb", {"constants": {"k": "2.5 lb"}}),
        ("unit.y", "g*m", {"ranges": {"a": "1..9 m", "y": "g*m"}}),
    ],
)
def test_a_choice_is_applied_shown_and_undone_and_ends_with_its_formula(
    go, setting, value, changed
):
    page = start_formula(go)
    plain = catch_order(page)["options"]
    assert answer_with(page, (setting, value), job="chart")["options"] == plain | changed
    page.reload()
    expect(page.locator(".choice")).to_contain_text(f"Your choice: Take {value}Which is it?")
    page.get_by_label("A built-in chart").check()
    other = catch_order(page)["options"]
    assert other == {"lang": "en", "ranges": {}, "constants": {}, "names": {}}
    page.get_by_label("A formula").check()
    assert catch_order(page)["options"] == plain | changed
    page.get_by_role("button", name="Undo").click()
    assert catch_order(page)["options"] == plain
    # A real job brings the variables' boxes back. The cancelled ones may not have got so far.
    page.click("[name=make]")
    expect(page.locator("[name='box formula k fixed']")).to_be_visible()
    answer_with(page, (setting, value), job="chart")
    page.fill("[name=formula]", "y = k/a")
    assert catch_order(page)["options"] == plain
    expect(page.locator("[data-source=lapsed]")).to_contain_text(f"Take {value}")


@pytest.mark.parametrize("screen", SCREENS)
def test_choices_build_on_each_other_and_give_way_to_the_users_own_word(go, screen):
    page = start_formula(go, screen)
    answer_with(page, ("options.angles", "rad"), ("options.angles", "deg"), job="chart")
    answer_with(page, ("formula", "y = 2*k*a"), job="chart")
    order = answer_with(page, ("formula", "y = 3*k*a"), job="chart")
    assert (order["source"], order["options"]["angles"]) == ("y = 3*k*a", "rad")
    assert_well_made(page)
    page.locator(".choice", has_text="2*k").get_by_role("button").click()
    assert page.input_value("[name=formula]") == "y = k*a" and page.locator(".choice").count() == 1
    type_ranges(page, a=("2",))
    assert page.input_value("[name='options.angles']") == "rad"
    type_ranges(page, a=("2", "9", "ft"))
    assert page.input_value("[name='options.angles']") == ""
    answer_with(page, ("options.angles", "rad"), job="chart")
    page.select_option("[name='options.angles']", "deg")
    page.fill("[name=formula]", "y = k/a")
    assert page.input_value("[name='options.angles']") == "deg"
    assert page.locator(".choice").count() == 0


def test_a_schemes_choices_end_with_their_own_file(go):
    for name in ("one.csv", "two.csv"):
        Path(name).write_text(f"point,length,level\n{name},,100\nTap,500,60\n")
    Path("odd.csv").write_text(ODD_LIST)
    page = go("fr/scheme")
    upload(page, "survey", "one.csv")
    upload(page, "pipes", "odd.csv")
    page.fill("[name='design.growth']", "0,03")
    answer_with(page, ("design.growth", "1.8"), job="scheme")
    assert page.input_value("[name='design.growth']") == "1,8"
    answer_with(page, ("design.rules.least_speed", "0.5 m/s"), job="scheme")
    answer_with(page, ("options.pipe_columns", "od=3"), job="scheme")
    order = answer_with(page, ("design.pipe_columns", "wall=4"), job="scheme")
    assert (order["design"]["growth"], order["design"]["rules.least_speed"]) == (1.8, "0.5 m/s")
    assert order["options"]["pipe_columns"] == ["od=3", "wall=4"]
    upload(page, "survey", "two.csv")
    order = catch_order(page)
    assert order["design"] == {"survey": "two.csv", "growth": 0.03, "pipes": ["odd.csv"]}
    page.locator(".choice", has_text="od=3").get_by_role("button").click()
    assert catch_order(page)["options"]["pipe_columns"] == ["wall=4"]
    upload(page, "pipes", "one.csv")
    assert catch_order(page)["options"] == {"lang": "fr"}


@pytest.mark.quick
def test_a_question_that_is_quoted_in_another_finding_has_buttons_and_names_no_flag():
    reading = Reading(Finding("no-pipe-rows"), "options.pipe_unit", "in")
    question = ask(Finding("list-empty", file="a.csv"), reading).finding
    said = BrowserWording("en").describe(Finding("list-refused", problem=question), "error")
    assert "--" not in said["text"]
    assert [(one["setting"], one["value"]) for one in said["readings"]] == [reading[1:]]
