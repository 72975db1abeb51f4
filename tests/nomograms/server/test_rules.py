"""Rules are filled in, saved and loaded on every page, and each job obeys them."""

import tomllib
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

from browsing import SCREENS, read_words
from forms import HILLS, assert_well_made, download, load, make, upload, write
from nomograms.settings.checking import check_settings
from nomograms.settings.rules_file import DEFAULT_RULES_FILE, RulesEntry
from serving import ask, list_errors, serving

pytestmark = pytest.mark.slow

RULES = """organisation = "Maji Safi"
logo = "art/logo.png"
use = "62.5 L/day"
growth = 1.125
tap_flow = "0.125 L/s"
class_margin = 0
split = false
daily_pattern = [[5, 8, 0.333], [11, 13, 0.333], [22, 1, 0.333]]
"""


@pytest.fixture
def agency():
    Path("art").mkdir()
    Image.new("RGB", (30, 20), "navy").save("art/logo.png")
    Image.new("RGB", (30, 20), "navy").save("logo.png")
    Path("agency.toml").write_text(RULES)
    return "agency.toml", "art/logo.png"


def load_rules(page, *paths):
    page.set_input_files("[data-rules] input", list(paths))
    loaded = page.locator("[data-rules] .note", has_text=Path(paths[0]).name)
    expect(loaded).to_have_count(1)


def save_rules(page):
    with page.expect_download() as caught:
        page.click("[data-rules] button")
    caught.value.save_as("saved.toml")
    return read("saved.toml")


def read(path):
    return check_settings({"rules": path}).edition.rules


@pytest.mark.parametrize("path", ["en/booklet", "fr/scheme", "ar/teach"])
def test_a_rules_file_comes_back_from_the_fields_unchanged(go, agency, path):
    page = go(path)
    load_rules(page, *agency)
    assert save_rules(page) == read("agency.toml")
    Path("defaults.toml").write_bytes(DEFAULT_RULES_FILE.read_bytes())
    load_rules(page, "defaults.toml")
    assert save_rules(page) == read(DEFAULT_RULES_FILE) and not read_words(page, "#kept")
    names = page.eval_on_selector_all("form [name]", "(all) => all.map(({ name }) => name)")
    assert set(RulesEntry.__struct_fields__) <= {name.rpartition(".")[2] for name in names}


@pytest.mark.parametrize("screen", SCREENS)
def test_rules_that_cannot_be_meant_are_told_beside_their_field_and_not_saved(go, screen):
    page = go("en/teach", screen)
    page.get_by_text("Fill in the rules").click()
    page.get_by_label("Growth").fill("3%")
    page.click("[data-rules] button")
    expect(page.locator("[data-for=growth] .error")).to_contain_text("write 1.56")
    assert_well_made(page)
    page.get_by_label("Growth").fill("1.56")
    expect(page.locator(".error")).to_have_count(0)
    save_rules(page)
    assert tomllib.loads(Path("saved.toml").read_text()) == {"format": 2, "growth": 1.56}


def test_a_lesson_and_a_chart_are_made_under_the_rules(go, agency):
    page = go("en/teach")
    page.check("[value=lesson]")
    load_rules(page, *agency)
    make(page)
    assert download(page, "pdf") == write("pdf", "lesson", "pipe-velocity", "--rules", agency[0])
    page = go("en/chart")
    page.check("[value=built]")
    page.select_option("#built", "water-demand")
    load_rules(page, *agency)
    make(page)
    assert download(page, "pdf") == write("pdf", "chart", "water-demand", "--rules", agency[0])


def test_a_design_that_names_its_rules_fills_the_one_set_of_fields(go, agency):
    names = [HILLS / "survey.csv", HILLS / "pipes.csv"]
    for path in names:
        Path(path.name).write_bytes(path.read_bytes())
    keys = 'survey = "survey.csv"\npipes = "pipes.csv"\ngrowth = 1.4\nrules = "agency.toml"\n'
    Path("village.toml").write_text(keys)
    page = go("en/scheme")
    page.set_input_files("[data-stored] input", "village.toml")
    expect(page.locator("[data-stored] .error")).to_contain_text("'agency.toml' is named")
    page.set_input_files("[data-stored] input", [*agency, "village.toml", *names])
    expect(page.get_by_label("Use by each person")).to_have_value("62.5 L/day")
    expect(page.get_by_label("Growth")).to_have_value("1.4")
    make(page)
    assert download(page, "pdf") == write("pdf", "design", "village.toml")


def test_loading_rules_keeps_a_villages_own_growth_but_not_that_of_earlier_rules(go, agency):
    Path("other.toml").write_text('use = "30 L/day"\ngrowth = 1.0')
    page = go("en/scheme")
    load_rules(page, *agency)
    page.get_by_label("Growth").fill("1.4")
    load_rules(page, "other.toml")
    expect(page.get_by_label("Use by each person")).to_have_value("30 L/day")
    expect(page.get_by_label("Growth")).to_have_value("1.4")
    assert "The rules give 1." in read_words(page, "[data-for=growth]")


def test_a_logo_that_was_not_chosen_is_asked_for(go, agency):
    Path("edition.toml").write_text('charts = "v-notch"\nrules = "agency.toml"')
    page = go("en/booklet")
    load(page, "edition.toml", agency[0])
    expect(page.locator("[data-upload=logo] .warning")).to_contain_text("logo.png")
    upload(page, "logo", agency[1])
    make(page)
    assert download(page, "pdf") == write("pdf", "booklet", "edition.toml")


def test_no_upload_leads_to_rules_or_a_logo_on_the_server(agency):
    rules, logo = (str(Path(name).resolve()) for name in agency)
    survey = {"survey.csv": (HILLS / "survey.csv").read_bytes()}
    orders = [
        ("booklet", {"options": {"rules": rules}}),
        ("booklet", {"options": {"rules.logo": logo}}),
        ("rules", {"options": {"rules.logo": "logo.png"}}),
        (
            "course",
            {"options": {"rules": "a.toml"}, "files": {"a.toml": f"logo='{logo}'".encode()}},
        ),
        ("scheme", {"design": {"survey": "survey.csv", "rules": rules}, "files": survey}),
        ("scheme", {"design": {"survey": "survey.csv", "rules.logo": logo}, "files": survey}),
        ("load", {"source": "e", "format": "edition", "files": {"e": f"rules='{rules}'".encode()}}),
    ]
    with serving() as port:
        for job, order in orders:
            assert "was not uploaded" in str(list_errors(ask(port, job, **order))), order
