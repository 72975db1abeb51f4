"""A village's wall sheets, made in Chromium and read on a phone."""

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


def test_a_phone_says_what_to_do(visit):
    write("html", "site", HILLS / "site.toml")
    page = visit(Path("own.html").resolve().as_uri(), "phone")
    for section, name, value, said in (
        (1, "t", "300", "Get help today"),
        (1, "t", "100", "Buckets a day for each person: 1½"),
        (2, "h", "150", "Hours of water: 15"),
        (3, "h", "150", "Spoons: 3"),
        (5, "c", "0.3", "Too low"),
    ):
        page.goto(f"{page.url.partition('#')[0]}#chart{section}")
        page.fill(f"#chart{section} [data-known={name}]", value)
        expect(page.locator(f"#chart{section} .answers")).to_contain_text(said, timeout=5000)
    assert fits_the_screen(page)
