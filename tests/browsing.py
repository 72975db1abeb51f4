"""What a user does in a browser, and what every page must be."""

from axe_playwright_python.sync_playwright import Axe

SCREENS = ("desktop", "phone")


def knowns(page):
    return {
        field.get_attribute("data-known"): field.input_value()
        for field in page.locator("[data-known]").all()
    }


def drag(page, handle, screen, pixels):
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    aside = 3 if screen == "desktop" else 0
    drag_along(page, screen, [(x + aside * share, y + pixels * share) for share in (0, 0.8, 1)])


def drag_along(page, screen, points):
    """Press at the first point, move through the others and let go: by mouse, or by finger."""
    if screen == "desktop":
        page.mouse.move(*points[0])
        page.mouse.down()
        for point in points[1:]:
            page.mouse.move(*point)
        page.mouse.up()
        return
    session = page.context.new_cdp_session(page)
    for number, (x, y) in enumerate(points):
        kind = "touchMove" if number else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def list_barriers(page):
    """List the serious and critical accessibility faults that axe-core finds."""
    found = Axe().run(page).response["violations"]
    grave = (one for one in found if one["impact"] in ("serious", "critical"))
    return [(one["id"], one["nodes"][0]["html"][:200]) for one in grave]


def read_words(page, selector):
    """Return the elements' text, with plain spaces and no marks of direction."""
    text = " ".join(page.locator(selector).all_inner_texts())
    return " ".join("".join(one for one in text if one.isprintable() or one.isspace()).split())
