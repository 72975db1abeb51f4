"""On a phone, what the reader has typed keeps its size, and every value can be reached."""

from math import pi

import pytest

import nomograms
from browsing import SCREENS, drag, knowns, read_words
from support import ignoring_warnings

pytestmark = pytest.mark.slow

LOCATE = """([name, shown]) => {
    const [{ picture }] = charts;
    const line = picture.findLine(name);
    return picture.locate(line, line.placeOf(line.fromShown(shown)));
}"""
SEED = "let seed = 7; Math.random = () => (seed = (seed * 16807) % 2147483647) / 2147483647; 0"
QUADRATIC = {"p": "-6..0", "q": "0..7", "z": "0.2..5"}


def drag_to(page, name, value, screen="desktop"):
    """Drag the handle of an upright scale to a value, to the nearest whole pixel."""
    start = page.evaluate("(name) => charts[0].knowns.get(name).at[1]", name)
    pixels = round(page.evaluate(LOCATE, [name, value])[1] - start)
    drag(page, page.locator(f"[data-handle={name}]"), screen, pixels)


def tap(page, name, value, aside=0):
    x, y = page.evaluate(LOCATE, [name, value])
    page.locator(".picture").tap(position={"x": x + aside, "y": y})


def test_a_tank_keeps_its_size_when_another_chart_switches_the_units(opened):
    page = opened(nomograms.booklet(charts="tank-size,bucket-flow", units="both"), "phone")
    tank = page.locator("section:has([data-chart=vol])")
    other = page.locator("section:has([data-known=t]) [name=units]")
    width, depth = tank.locator("[data-known]").all()
    width.fill("4")
    depth.fill("2.5")
    other.select_option("1")
    assert [width.input_value(), depth.input_value()] == ["13.12", "8.202"]
    gallons = float(tank.locator("[data-formula]").inner_text())
    assert gallons == pytest.approx(pi * 2**2 * 2.5 / 3.785411784e-3, rel=1e-3)
    assert tank.get_by_role("button", name="I meant").count() == 0
    other.select_option("0")
    assert [width.input_value(), depth.input_value()] == ["4", "2.5"]
    width.fill("20")  # It is off the scale in metres, and must not come onto it as feet.
    other.select_option("1")
    assert (width.input_value(), tank.locator("[data-formula]").inner_text()) == ("65.62", "–")


def test_a_number_in_doubt_and_a_pupils_answer_keep_their_units(opened):
    page = opened(nomograms.chart("pipe-friction", lang="es", units="both"), "phone")
    page.fill("[data-known=Q]", "2.500")
    page.select_option("[name=units]", "1")
    assert read_words(page, "[data-known=Q] + span") == "L/min"
    page.get_by_role("button", name="2500").click()
    assert knowns(page)["Q"] == "660,4"
    page.check("[name=practice]")
    page.fill("[name=yours]", "2")
    page.select_option("[name=units]", "0")
    assert page.input_value("[name=yours]") == "50,8"
    page.uncheck("[name=practice]")
    assert knowns(page)["Q"] == "2500"


@pytest.mark.parametrize("screen", SCREENS)
def test_every_round_value_can_be_dragged_to_beside_the_pipes_dots(opened, screen):
    page = opened(nomograms.chart("pump-power"), screen)
    for flow in (190, 30, 220, 45, 180, 15, 110, 190):
        drag_to(page, "Q", flow, screen)
        assert knowns(page)["Q"] == str(flow)


def test_each_given_value_of_a_problem_is_reached_exactly(opened):
    page = opened(nomograms.chart("pump-power"), "phone")
    page.evaluate(SEED)
    page.check("[name=practice]")
    shown = "charts[0].knowns.get('Q').scale.rounded(charts[0].practice.problem.exact.get('Q'), 4)"
    for _ in range(50):
        page.click("[name=another]")
        drag_to(page, "Q", given := page.evaluate(shown))
        assert float(knowns(page)["Q"]) == given


def test_a_tap_on_the_answers_scale_moves_only_what_was_not_typed(opened):
    page = opened(nomograms.chart("pipe-velocity", pipes="hdpe-sdr11"), "phone")
    page.fill("[data-known=Q]", "60")
    for size, bore in ((40, 32.6), (50, 40.8), (32, 26.0)):
        page.locator(".picture .name", has_text=str(size)).first.tap()
        assert knowns(page)["Q"] == "60"
        assert float(knowns(page)["V"]) == pytest.approx(1000 / (pi / 4 * bore**2), rel=1e-3)
        assert read_words(page, "[data-next]") == f"Next larger pipe: {size} mm SDR 11"
    page.fill("[data-known=V]", "1.5")
    tap(page, "d", 50)
    assert read_words(page, "[role=status]").startswith("Your values were kept")
    tap(page, "Q", 200, aside=25)
    assert knowns(page) == {"Q": "60", "V": "1.5"}
    tap(page, "Q", 200)
    assert float(knowns(page)["Q"]) == pytest.approx(200, rel=0.02)


def test_a_tap_changes_no_value_that_is_out_of_view_or_given_in_practice(opened):
    with ignoring_warnings():
        page = opened(
            nomograms.chart("y = a*b*c*d", ranges=dict.fromkeys("abcd", "1..10")), "phone"
        )
    while page.is_enabled("[name=next]"):
        page.click("[name=next]")
    before = knowns(page)
    hidden = [name for name in before if page.is_hidden(f"[data-handle={name}]")]
    for factor in (1.5, 0.7, 1.2):
        tap(page, "y", factor * float(page.inner_text("[data-formula]")))
    assert knowns(page) != before
    assert hidden and all(knowns(page)[name] == before[name] for name in hidden)
    page = opened(nomograms.chart("pipe-velocity"), "phone")
    page.check("[name=practice]")
    before = knowns(page)
    tap(page, "d", 40)
    assert knowns(page) == before


@pytest.mark.parametrize(("lang", "both"), [("en", "2 or 3"), ("es+en", "2 o 3"), ("ar", "2 أو 3")])
def test_two_answers_are_not_written_as_a_fraction(opened, lang, both):
    with ignoring_warnings():
        page = opened(nomograms.chart("z^2 + p*z + q = 0", ranges=QUADRATIC, lang=lang), "phone")
    page.fill("[data-known=p]", "-5")
    page.fill("[data-known=q]", "6")
    assert read_words(page, "[data-formula]") == both


def test_a_typed_value_comes_back_from_among_two_answers(opened):
    with ignoring_warnings():
        page = opened(nomograms.chart("z^2 + p*z + q = 0", ranges=QUADRATIC), "phone")
    page.select_option("[name=find]", label="q")
    page.fill("[data-known=p]", "-5")
    page.fill("[data-known=z]", "3")
    page.select_option("[name=find]", label="z")
    page.select_option("[name=find]", label="q")
    assert knowns(page) == {"p": "-5", "z": "3"}


@pytest.mark.parametrize(
    ("lang", "typed", "small"), [("en", "1.200", "1.2"), ("es", "1,200", "1,2")]
)
def test_the_pages_own_decimal_sign_may_part_thousands(opened, lang, typed, small):
    ranges = {"a": "1..2000", "b": "1..9"}
    with ignoring_warnings():
        page = opened(nomograms.chart("y = a*b", ranges=ranges, lang=lang), "phone")
    page.fill("[data-known=b]", "2.125" if lang == "en" else "2,125")
    assert page.get_by_role("button", name="2125").count() == 0  # That is off its scale.
    page.fill("[data-known=b]", "2")
    for label, answer in (("1200", 2400), (small, 2.4)):
        page.fill("[data-known=a]", typed)
        assert read_words(page, "[data-formula]") == "–"
        page.get_by_role("button", name=label).click()
        shown = read_words(page, "[data-formula]").replace(",", ".").replace(" ", "")
        assert float(shown) == answer
