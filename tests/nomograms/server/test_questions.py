"""The program's own questions, answered on the pages. Each answer is saved with the work."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from browsing import SCREENS
from forms import assert_well_made, download, upload, write


def press(page, words):
    assert_well_made(page)
    page.locator(".question button", has_text=words).click()
    expect(page.locator(".choice").last).to_be_visible()


def wait_for_preview(page):
    page.wait_for_selector("#preview:not(.stale) img")


@pytest.mark.parametrize("screen", SCREENS)
def test_a_tables_decimal_sign_is_asked_for_each_table(go, screen):
    for name, factor in (("tank.csv", 500), ("pond.csv", 400)):
        rows = "".join(f"{depth};{depth * factor / 1000:.3f}\n" for depth in range(3, 12))
        Path(name).write_text("h (cm);V (L)\n" + rows)
    page = go("en/chart", screen)
    page.get_by_label("A table or a chart file").check()
    upload(page, "table", "tank.csv")
    expect(page.locator(".question button")).to_have_count(2)
    assert page.locator(".variable > p b").all_inner_texts() == ["h", "V"]
    press(page, "1500")
    wait_for_preview(page)
    assert download(page, "pdf") == write("pdf", "chart", "tank.csv", "--decimal", "comma")
    Path("saved.toml").write_bytes(download(page, "toml"))
    assert "5500.0" in Path("saved.toml").read_text()
    upload(page, "table", "pond.csv")
    expect(page.locator(".question")).to_contain_text("1.200")
    assert page.locator(".choice").count() == 0
