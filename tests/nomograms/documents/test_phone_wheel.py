"""A wheel in the HTML page, and as a picture. Expected flows come from `fluids`."""

import re
from io import BytesIO
from math import cos, floor, log10, pi, radians, sin
from pathlib import Path
from random import Random

import pytest
from fluids.friction import Colebrook
from PIL import Image
from scipy.optimize import brentq

import nomograms
from browsing import SCREENS, drag_along, fits_the_screen, knowns, list_barriers, read_words
from support import ignoring_warnings

pytestmark = pytest.mark.slow

BORES = {20: 16.0, 25: 20.4, 32: 26.0, 40: 32.6, 50: 40.8, 63: 51.4, 75: 61.4, 90: 73.6, 110: 90.0}
"""Bores of SDR 11 pipe by its outside diameter, in mm, from the least walls of ISO 4427."""
TURN = """() => { const { a, b } = document.querySelector(".dial .top").getScreenCTM();
    return Math.atan2(-b, a) * 180 / Math.PI; }"""
SETTLED = "() => document.getAnimations().length === 0"
SMALLEST_TYPE = """() => Math.min(...
    [...document.querySelectorAll(".board :is(text, i, b, bdi, span)")]
    .map((text) => parseFloat(getComputedStyle(text).fontSize)
        * (text.getScreenCTM ? Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b) : 1)))"""
OFF_HAIRLINE = """([name, digits]) => {
    const svg = document.querySelector(`[data-meets=${name}] + svg`);
    const text = [...svg.querySelectorAll("text")].find((one) => one.textContent === digits);
    const [own, view] = [text, svg].map((one) => one.getBoundingClientRect());
    return (own.left + own.right - view.left - view.right) / 2; }"""
UNDER_BADGES = """() => [...document.querySelectorAll(".dial .hairline circle")].flatMap((badge) =>
    [...document.querySelectorAll(".dial > g:first-child text:not(.cut)")].filter((text) => {
        const toText = text.getScreenCTM().inverse().multiply(badge.getScreenCTM());
        const at = new DOMPoint(badge.cx.baseVal.value, badge.cy.baseVal.value);
        const { x, y } = at.matrixTransform(toText);
        const past = Math.max(0, Math.abs(x) - text.getComputedTextLength() / 2);
        return Math.hypot(past, Math.max(0, Math.abs(y) - 4.5)) < badge.r.baseVal.value;
    }).map((text) => text.textContent))"""


def find_flow(fall, length, bore):
    """Return the flow in L/min of smooth plastic pipe, for metres of fall and length and mm."""
    bore /= 1000

    def find_excess(speed):
        friction = Colebrook(speed * bore / 1.004e-6, 1.5e-6 / bore)
        return friction * length / bore * speed**2 / (2 * 9.81) - fall

    return brentq(find_excess, 0.02, 30) * pi / 4 * bore**2 * 60_000


def make_pipe_wheel(**options):
    with ignoring_warnings():
        return nomograms.chart("pipe-wheel", pipes="hdpe-sdr11", **options)


def make_product_wheel(**options):
    return nomograms.chart("c = a*b", ranges={"a": "1..10", "b": "1..100"}, form="wheel", **options)


def read_answer(page, name):
    return float(page.inner_text(f"[data-chart={name}]"))


def to_three_figures(true, error):
    """Match a reading that is within the share `error` of `true`, and was then rounded."""
    return pytest.approx(true, abs=error * true + 0.005 * 10 ** floor(log10(true)))


def read_knowns(page):
    return {name: float(text) for name, text in knowns(page).items()}


def fill(page, **values):
    for name, value in values.items():
        page.fill(f"[data-known={name}]", str(value))


def measure_turn(page):
    page.wait_for_function(SETTLED)
    return page.evaluate(TURN)


def find_middle(page, selector):
    part = page.locator(selector)
    part.evaluate("(part) => part.scrollIntoView({ block: 'center' })")
    box = part.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def turn_disc(page, screen, *stops):
    """Drag the top disc from its top through each angle in turn, in degrees anticlockwise."""
    (x, y), angles = find_middle(page, ".dial"), [0]
    for stop in stops:
        angles += [angles[-1] + (stop - angles[-1]) * step / 8 for step in range(1, 9)]
    drag_along(
        page, screen, [(x - 75 * sin(one), y - 75 * cos(one)) for one in map(radians, angles)]
    )


def read_table(page):
    rows = page.locator("[data-marks] tbody tr").all()
    return {
        int(read_words(row, "th").split()[0]): (read_words(row, "b"), read_words(row, "small"))
        for row in rows
    }


@pytest.mark.parametrize("screen", SCREENS)
def test_the_disc_follows_the_finger_and_the_flow_is_colebrooks(opened, screen):
    page = opened(make_pipe_wheel(), screen)
    before = measure_turn(page)
    turn_disc(page, screen, 30)
    assert (measure_turn(page) - before) % 360 == pytest.approx(30, abs=1)
    now = read_knowns(page)
    assert (now["L"], now["d"]) == (500, 26) and now["h"] != 20
    assert read_answer(page, "Q") == to_three_figures(find_flow(now["h"], 500, 26), 0.007)


def test_turning_spares_a_typed_value_and_stops_at_the_end_of_the_scale(opened):
    page = opened(make_pipe_wheel(), "phone")
    fill(page, h=12)
    turn_disc(page, "phone", -20)
    assert knowns(page)["h"] == "12" and knowns(page)["L"] != "500"
    turn_disc(page, "phone", 170)
    assert knowns(page)["h"] == "12" and knowns(page)["L"] in ("10", "5000")


def test_past_one_scales_end_the_other_value_gives_way_and_comes_back(opened):
    page = opened(make_pipe_wheel())
    turn_disc(page, "desktop", 110, 0)
    assert knowns(page) == {"h": "20", "L": "500", "d": "26"}
    before = measure_turn(page)
    turn_disc(page, "desktop", 110)
    assert knowns(page)["L"] != "500"
    assert (measure_turn(page) - before) % 360 == pytest.approx(110, abs=1)


def test_typed_values_meet_at_the_hairline_and_every_pipe_has_its_flow(opened):
    page, random = opened(make_pipe_wheel(), "phone"), Random(24)
    for _ in range(6):
        fall, length = random.choice((10, 20, 30)), random.choice((500, 700, 1000))
        fill(page, h=fall, L=length)
        page.wait_for_function(SETTLED)
        for name, value in (("h", fall), ("L", length)):
            assert page.evaluate(OFF_HAIRLINE, [name, str(value)]) == pytest.approx(0, abs=1)
        table = read_table(page)
        for size, bore in BORES.items():
            flow = find_flow(fall, length, bore)
            if 0.3 <= flow / 60_000 / (pi / 4 * (bore / 1000) ** 2) <= 2.8:
                # The wheel's 0.7%, and rounding to three figures.
                assert (float(table[size][0]), table[size][1]) == (pytest.approx(flow, 0.012), "")


def test_a_flow_that_cannot_be_used_is_flagged_in_the_table_and_the_answer(opened):
    page = opened(make_pipe_wheel(), "phone")
    fill(page, h=62, L=500)
    assert 530 < find_flow(62, 500, BORES[75]) < 3.2 * pi / 4 * 0.0614**2 * 60_000
    table = read_table(page)
    assert table[63][1] == "" and table[75][1] == "Over its limit of 530 L/min."
    assert table[110][0] == "–" and table[110][1].startswith("Not valid: the water is faster")
    assert table[180] == ("–", "Past the end of the scale.")
    page.get_by_role("button", name=re.compile(r"^75\smm")).tap()
    assert knowns(page)["d"] == "61.4"
    assert read_words(page, "[role=status]") == "75 mm pipe: Over its limit of 530 L/min."
    page.get_by_role("button", name=re.compile(r"^110\smm")).tap()
    assert read_words(page, "[data-chart=Q], [data-meets=Q] b") == "– –"
    fill(page, h=9999)
    assert page.is_hidden("[data-marks]") and "the scale runs" in read_words(page, "[role=status]")


def test_a_caution_goes_with_its_number_in_the_answer_and_the_table(opened):
    caution = '\n[[cautions]]\nwhen = "V >= 1"\notherwise = "Silt may settle."\n'
    with ignoring_warnings():
        file = make_pipe_wheel().to_bytes("toml").decode() + caution
        page = opened(nomograms.chart(file.encode(), pipes="hdpe-sdr11"), "phone")
    flow = find_flow(20, 500, 26)  # At 0.9 m/s.
    assert read_answer(page, "Q") == to_three_figures(flow, 0.007)
    assert re.fullmatch(r"\d\d\.\d", page.inner_text("[data-chart=Q]"))
    assert read_words(page, "[role=status]") == "Silt may settle."
    assert read_table(page)[32] == (page.inner_text("[data-chart=Q]"), "Silt may settle.")


def test_two_typed_values_come_back_when_a_second_drag_undoes_the_first(opened):
    page = opened(make_pipe_wheel(), "phone")
    fill(page, L=300, h=20)
    for angle in (-80, 80, 110, -110):
        turn_disc(page, "phone", angle)
        assert (knowns(page) == {"h": "20", "L": "300", "d": "26"}) == (angle in (80, -110))


def test_the_badges_cover_no_words_and_the_help_is_above_the_disc(opened):
    page = opened(make_pipe_wheel(), "phone")
    for fall in (0.5, 2, 6, 12, 20, 45, 100, 250):
        fill(page, h=fall)
        assert page.evaluate(UNDER_BADGES) == []
    told = page.get_by_text(re.compile("Drag the top disc.*Touch a name")).bounding_box()
    assert told["y"] < page.locator(".dial").bounding_box()["y"]


def test_practice_keeps_to_the_ranges_of_the_charts_own_problems(opened):
    page = opened(make_pipe_wheel(), "phone")
    page.check("[name=practice]")
    for _ in range(12):
        given = re.findall(r"= ([\d.]+)", read_words(page, "[data-problem]"))
        fall, length, bore = map(float, given)
        assert 5 <= fall <= 30 and 400 <= length <= 2000 and 20 <= bore <= 55
        page.click("[name=another]")


def test_each_variable_can_be_found(opened):
    page = opened(make_pipe_wheel(), "phone")
    case = {"h": 35, "L": 1200, "d": 40.8, "Q": round(find_flow(35, 1200, 40.8), 2)}
    for name, label in {"h": "Fall h", "L": "Length L", "d": "Bore d", "Q": "Flow Q"}.items():
        page.select_option("[name=find]", label=label)
        fill(page, **{known: value for known, value in case.items() if known != name})
        # Head goes as nearly the square of the flow, so its error is twice as great.
        assert read_answer(page, name) == to_three_figures(case[name], 0.014)
        assert page.locator(f".close-up:last-child [data-meets={name}]").count() == 1
        before = measure_turn(page)
        turn_disc(page, "phone", 12)
        assert (measure_turn(page) - before) % 360 == pytest.approx(12, abs=1)


@pytest.mark.parametrize("screen", SCREENS)
def test_an_enlarged_scale_is_slid_to_a_number_or_tapped_at_a_pipe(opened, screen):
    page = opened(make_pipe_wheel(), screen)
    page.wait_for_function(SETTLED)
    x, y = find_middle(page, "[data-handle=L]")
    gap = page.evaluate(OFF_HAIRLINE, ["L", "1000"])
    drag_along(page, screen, [(x - gap * share, y) for share in (0, 0.5, 1)])
    assert knowns(page) == {"h": "20", "L": "1000", "d": "26"}
    before = measure_turn(page)
    x, y = find_middle(page, "[data-meets=d] + svg")
    gap = page.evaluate(OFF_HAIRLINE, ["d", page.inner_text("[data-pick=d] [value='3']")])
    (page.touchscreen.tap if screen == "phone" else page.mouse.click)(x + gap - 5, y)
    page.wait_for_function("document.querySelector('[data-known=d]').value === '32.6'")
    assert measure_turn(page) == before
    assert read_answer(page, "Q") == to_three_figures(find_flow(20, 1000, 32.6), 0.007)


def test_a_tap_on_the_disc_picks_a_pipe(opened):
    page = opened(make_pipe_wheel(), "phone")
    page.wait_for_function(SETTLED)
    page.touchscreen.tap(*find_middle(page, ".dial text:text-matches('^50.mm')"))
    assert knowns(page) == {"h": "20", "L": "500", "d": "40.8"}


@pytest.mark.parametrize("part", [".dial .hub", "[data-handle=h]", "[data-handle=d]"])
def test_the_page_scrolls_from_the_hub_and_the_enlarged_views(opened, part):
    page = opened(make_pipe_wheel(), "phone")
    x, y = find_middle(page, part)
    top = page.evaluate("scrollY")
    drag_along(page, "phone", [(x + step, y - 20 * step) for step in range(8)])
    page.wait_for_function(f"scrollY > {top + 50}")
    assert knowns(page) == {"h": "20", "L": "500", "d": "26"}


def test_a_wheel_with_an_arrow_is_turned_by_keys_and_by_finger(opened):
    page = opened(make_product_wheel(), "phone")
    fill(page, b=7)
    for key, value in (("Home", 1), ("End", 10)):
        page.press("[data-disc]", key)
        assert read_knowns(page) == {"a": value, "b": 7}
        assert read_answer(page, "c") == to_three_figures(7 * value, 1e-3)
    page.press("[data-disc]", "PageDown")
    page.press("[data-handle=b]", "ArrowUp")
    turn_disc(page, "phone", 15)
    now = read_knowns(page)
    assert 1 < now["a"] < 10 and 7 < now["b"] < 7.3
    assert read_answer(page, "c") == to_three_figures(now["a"] * now["b"], 1e-3)
    assert float(page.get_attribute("[data-disc]", "aria-valuenow")) == now["a"]


def test_english_units_keep_the_setting_and_have_their_own_limits(opened):
    page = opened(make_pipe_wheel(units="both"), "phone")
    page.select_option("[name=units]", "1")
    fill(page, h=100, L=2000)
    gallons = find_flow(30.48, 609.6, 26) / 3.785411784
    assert read_answer(page, "Q") == to_three_figures(gallons, 0.007)
    assert float(read_table(page)[32][0]) == pytest.approx(gallons, 0.012)
    assert read_words(page, "[aria-current=true] th") == "32 mm pipe ≤ 25"
    page.wait_for_function(SETTLED)
    assert page.evaluate(OFF_HAIRLINE, ["h", "100"]) == pytest.approx(0, abs=1)


def test_practice_hides_every_reading_and_marks_colebrooks_flow_right(opened):
    page = opened(make_pipe_wheel(), "phone")
    page.check("[name=practice]")
    assert read_words(page, "[data-chart=Q], [data-meets=Q] b") == "? ?"
    assert page.is_hidden("[data-marks]")
    given = re.findall(r"= ([\d.]+)", read_words(page, "[data-problem]"))
    flow = find_flow(*map(float, given))
    for answer, verdict in ((1.1 * flow, "Too high. Check the wheel"), (flow, "Right.")):
        page.fill("[name=yours]", f"{answer:.2f}")
        page.click("[name=mark]")
        assert read_words(page, "[data-verdict]").startswith(verdict)
    assert page.is_visible("[data-marks]")


@pytest.mark.parametrize("lang", ["en", "es", "fr", "sw", "hi+en", "ar"])
def test_the_wheel_is_legible_on_a_phone_in_every_language(opened, lang):
    page = opened(make_pipe_wheel(lang=lang), "phone")
    fill(page, h=62)
    page.wait_for_function(SETTLED)
    assert page.evaluate(SMALLEST_TYPE) >= 11
    assert fits_the_screen(page) and list_barriers(page) == []
    assert ("top disc" in read_words(page, ".board")) == ("en" in lang)
    assert page.evaluate(OFF_HAIRLINE, ["L", "500"]) == pytest.approx(0, abs=1)


def test_a_booklets_wheel_turns_and_follows_its_other_charts_units(opened):
    with ignoring_warnings():
        booklet = nomograms.booklet(
            charts="bucket-flow,pipe-wheel", pipes="hdpe-sdr11", units="both"
        )
    page = opened(booklet, "phone")
    page.locator("[name=units]").first.select_option("1")
    turn_disc(page, "phone", 15)
    wheel = page.locator("section:has(.dial)")
    now = read_knowns(wheel)
    flow = find_flow(now["h"] * 0.3048, now["L"] * 0.3048, now["d"] * 25.4) / 3.785411784
    assert float(wheel.locator("[data-chart=Q]").inner_text()) == to_three_figures(flow, 0.007)


@pytest.mark.quick
@pytest.mark.parametrize(("units", "rows"), [("metric", 1), ("both", 2)])
def test_a_picture_holds_every_disc_at_true_size(units, rows):
    make_pipe_wheel(units=units).save("wheel.svg", "wheel.png")
    svg = Path("wheel.svg").read_text("utf-8")
    assert f'width="420mm" height="{297 * rows}mm"' in svg
    assert ">Fall h (m)<" in svg and ">Length L (m)<" in svg
    assert (">Length L (ft)<" in svg) == (units == "both")
    picture = Image.open(BytesIO(Path("wheel.png").read_bytes()))
    assert picture.width / picture.info["dpi"][0] * 25.4 == pytest.approx(420, abs=0.5)
    assert picture.height / picture.width == pytest.approx(297 * rows / 420, 0.01)
