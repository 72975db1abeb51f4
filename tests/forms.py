"""What a user does on the server's four pages."""

from pathlib import Path

from playwright.sync_api import expect

from browsing import fits_the_screen, list_barriers, read_words
from support import ROOT, run

HILLS = ROOT / "docs" / "hills"
ODD_LIST = "Item,Code,Measure A,Measure B\nSmall,7001,25,2.3\nMiddle,7002,32,3\nLarge,7003,50,4.6\n"
expect.set_options(timeout=90_000)


def upload(page, key, *paths):
    page.set_input_files(f"[data-upload={key}] [type=file]", list(paths))
    expect(page.locator(f"[data-upload={key}] .actions b")).to_have_text(Path(paths[0]).name)


def make(page):
    page.click("[name=make]")
    page.wait_for_selector("#preview:not(.stale) img")
    expect(page.locator("#working")).to_be_hidden()


def download(page, format):
    with page.expect_download() as caught:
        page.click(f"[data-format={format}]")
    return Path(caught.value.path()).read_bytes()


def write(ending, *arguments):
    assert run(*arguments, "-o", f"own.{ending}").exit_code == 0
    return Path(f"own.{ending}").read_bytes()


def type_ranges(page, **ranges):
    for name, parts in ranges.items():
        for part, text in zip(("low", "high", "unit"), parts, strict=False):
            page.fill(f"[name='box formula {name} {part}']", text)


def assert_well_made(page):
    assert fits_the_screen(page) and list_barriers(page) == []
    assert "--" not in read_words(page, ".finding")


def load(page, stored, *others):
    page.set_input_files("[data-stored] input", [stored, *others])
    expect(page.locator("[data-stored] .note").first).to_contain_text(Path(stored).name)


def follow(page, link):
    with page.expect_event("load"):
        page.get_by_role("link", name=link).click()


def start_again(page):
    with page.expect_event("load"):
        page.click("[name=clear]")


def catch_order(page):
    """What the page sends when its main button is pressed. The job is then cancelled."""
    with page.expect_request(lambda sent: sent.url.endswith(page.url.rpartition("/")[2])) as caught:
        page.click("[name=make]")
    page.evaluate("document.querySelector('[name=cancel]').click()")
    return caught.value.post_data_json
