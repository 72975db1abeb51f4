"""A village's wall sheets, made in Chromium."""

import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import expect

from browsing import SCREENS, fits_the_screen
from forms import HILLS, assert_well_made, download, load, make, start_again, upload, write

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("screen", SCREENS)
def test_sheets_are_made_from_the_fields_and_their_file_loads_again(go, screen):
    Path("dips.csv").write_text("depth (cm),volume (L)\n0,0\n50,2300\n100,6300\n150,10100\n")
    page = go("en/site", screen)
    page.click("[name=make]")
    expect(page.locator("#findings-people")).to_contain_text("how many people")
    page.select_option("[name='design.tank.shape']", "table")
    upload(page, "dips", "dips.csv")
    typed = {"people": "420", "chlorine.strength": "650 %", "chlorine.dose": "2 mg/L"}
    for key, text in (typed | {"chlorine.spoon": "14 g"}).items():
        page.fill(f"[name='design.{key}']", text)
    page.click("[name=make]")
    expect(page.locator("#findings-strength")).to_contain_text("65 %")
    page.fill("[name='design.chlorine.strength']", "65 %")
    make(page)
    assert_well_made(page)
    Path("site.toml").write_bytes(download(page, "toml"))
    expected = write("pdf", "site", "site.toml")
    assert download(page, "pdf") == expected
    start_again(page)
    load(page, "site.toml", "dips.csv")
    make(page)
    assert download(page, "pdf") == expected


def test_a_design_file_is_loaded_and_given_its_tank(go):
    page = go("es/site")
    load(page, HILLS / "scheme.toml", HILLS / "survey.csv", HILLS / "pipes.csv")
    page.select_option("[name='design.tank.shape']", "round")
    page.fill("[name='design.tank.diameter']", "3,4 m")
    page.fill("[name='design.tank.depth']", "2 m")
    make(page)
    assert b'diameter = "3.4 m"' in download(page, "toml")
    assert b'"tank-level"' in download(page, "json")


def test_a_bare_number_takes_the_unit_that_its_field_names(go):
    page = go("en/site")
    typed = {"people": "420", "chlorine.strength": "0.65", "chlorine.dose": "2"}
    for key, text in (typed | {"chlorine.spoon": "14 g", "chlorine.stock": "1"}).items():
        page.fill(f"[name='design.{key}']", text)
    page.click("[name=make]")
    expect(page.locator("#findings-strength")).to_contain_text("0.65 %")
    page.fill("[name='design.chlorine.strength']", "65")
    make(page)
    saved = tomllib.loads(download(page, "toml").decode())["chlorine"]
    assert saved == {"strength": "65 %", "dose": "2 mg/L", "spoon": "14 g", "stock": "1 %"}


def test_loaded_tanks_are_listed_in_words_and_removed_one_by_one(go):
    Path("two.toml").write_text(
        'format = 2\npeople = 420\nbucket = "20 L"\n'
        '[[tank]]\nname = "Top"\nshape = "round"\ndiameter = "2.5 m"\ndepth = "2 m"\n'
        '[[tank]]\nname = "Low"\nshape = "lying"\ndiameter = "1 m"\nlength = "3 m"\n'
        'people = 100\nfed_by = "Top"\n'
    )
    page = go("en/site", "phone")
    load(page, "two.toml")
    tanks = page.locator("#kept-tanks .actions")
    expect(tanks).to_contain_text(["Diameter: 2.5 m", "Shape: A cylinder on its side"])
    expect(tanks.last).to_contain_text("Filled by: Top")
    assert page.inner_text("#kept") == "" and fits_the_screen(page)
    tanks.last.get_by_role("button").click()
    make(page)
    saved = tomllib.loads(download(page, "toml").decode())["tank"]
    assert [tank["name"] for tank in saved] == ["Top"]
