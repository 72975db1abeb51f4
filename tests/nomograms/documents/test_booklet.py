"""What a booklet holds, and its filled examples worked again from the printed figures."""

import json
import math
import re
from functools import cache

import numpy as np
import pytest
from fluids import friction_factor

import nomograms
from nomopages.chart.tags import STEP_NUMBER
from nomopages.scene import Circle, Line, Text, find_groups, flatten
from support import ignoring_warnings, pages_of, refusal, text_of


def read_pages(**options):
    with ignoring_warnings():
        return text_of(nomograms.booklet(**options))


@cache
def read_example(key, **options):
    """Return the text of a worksheet's filled example."""
    page = [one for one in read_pages(charts=key, **options) if "A filled example" in one][-1]
    return re.sub(r"(?<=\d) (?=\d{3}\b)", "", page) if key == "tank-storage" else page


def read_row(page, label, count):
    after = re.search(re.escape(label) + r" \([^)]*\) (.*)", page)[1]
    return [float(text) for text in re.findall(r"\d+(?:\.\d+)?", after)[:count]]


def test_the_gravity_job_fits_24_pages_and_cites_none_that_it_lacks():
    pages = read_pages(charts="gravity", compact=True, pipes="hdpe-sdr11")
    wheel = next(n for n, page in enumerate(pages) if page.startswith("How much will each pipe"))
    assert wheel <= 24 and not any(page.startswith("Sources") for page in pages[wheel:])
    assert "PE100" in pages[0]
    titles = ["How much does a spring", "How much water will", "Worksheet: a level book"]
    titles += ["What pipe will", "Worksheet: a gravity", "Air valves", "Worksheet: reach by reach"]
    places = [next(n for n, page in enumerate(pages) if page.startswith(one)) for one in titles]
    assert places == sorted(places)
    reaches = " ".join(pages[places[-1] :][:2])
    numbers = re.findall(r"\d+", " ".join(re.findall(r"\(page[^)]*\)", reaches)))
    cited = {pages[int(number) - 1][:14] for number in numbers}
    assert cited == {
        "Worksheet: a p", "Worksheet: a g", "Air valves, wa", "Pipe table The", "How much flows",
        "How much will ",
    }  # fmt: skip


@pytest.mark.slow
def test_jobs_combine_and_repeat_nothing():
    text = " ".join(page[:40] for page in read_pages(charts="pumps,measure", compact=True))
    assert [
        text.count(title) for title in ("V-notch", "What motor", "a spring or tap", "bamboo")
    ] == [1, 1, 1, 0]


def test_each_material_has_its_own_friction_chart_with_its_own_pipes():
    pages = read_pages(charts="pipe-friction", compact=True, pipes="hdpe-sdr11,gi-medium,pvc-sdr21")
    plastic, iron = (
        page.partition("Metric units")[0] for page in pages if page.startswith("What pipe")
    )
    assert "k = 0.0015 mm" in plastic and "PVC 21" in plastic and "GI-M" not in plastic
    assert "k = 0.15 mm" in iron and "GI-M" in iron and "SDR" not in iron
    assert "room for 3" in refusal("booklet", "--pipes", "gi-light,gi-medium,gi-heavy,pvc-sdr21")


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"paper": "a5", "lang": "en+sw"}], ids=str)
def test_steps_face_their_chart_and_nothing_backs_the_strips(options):
    pages = read_pages(**options)
    for place, page in enumerate(pages):
        if "Test your copy" in page and "What to do" not in page:
            assert place % 2 == 0 and "What to do" in pages[place - 1]
    (strips,) = (place for place, page in enumerate(pages) if "cut out the strips" in page)
    assert strips % 2 == 0 and not "".join(pages[strips + 1 : strips + 2])
    assert all(pages[:strips]) and not any("Your own readings" in page for page in pages)


@pytest.mark.parametrize("pipes", ["steel-sch40", "hdpe-sdr11"])
def test_the_gravity_example_checks_both_pressures(pipes):
    page = read_example("gravity-line", pipes=pipes)
    assert "Not checked" not in page and "Warnings" not in page
    assert ("makes one up" in page) == (pipes == "steel-sch40")
    whole, part, pressure = (
        float(re.search(rf"{label}.*? ([\d.]+) m", page)[1])
        for label in ("Head lost Turn", "Head lost on the way", "Pressure there")
    )
    assert part == pytest.approx(whole * 500 / 1200, abs=0.1)
    assert pressure == pytest.approx(22 - part)


def test_the_reaches_example_follows_colebrook_and_its_own_sums():
    page = read_example("tank-to-taps", pipes="hdpe-sdr11")
    length, ground, flow, start, lost, end = (
        np.array(read_row(page, label, 5))
        for label in (
            "Length", "Ground level at its end", "Flow", "Pressure line at its start",
            "Head lost", "Pressure line at its end",
        )
    )  # fmt: skip
    names = re.findall(r"(\d+) mm", page.partition("Pipe to buy")[2])[:5]
    bore = np.array(
        [{"20": 0.016, "25": 0.0204, "32": 0.026, "40": 0.0326}[name] for name in names]
    )
    speed = flow / 60_000 / (math.pi / 4 * bore**2)
    factor = np.vectorize(friction_factor)(speed * bore / 1.004e-6, 1.5e-6 / bore)
    assert lost == pytest.approx(length * factor * speed**2 / (2 * 9.81 * bore), abs=0.11)
    assert end == pytest.approx(start - lost) and (end - ground >= 10).all()


def test_the_tank_example_holds_what_a_day_worked_hour_by_hour_needs():
    need, volume, lowest = 600 * 45 * 1.5, 0.0, 0.0
    for share in [35 / 3] * 3 + [30 / 7] * 7 + [35 / 3] * 3 + [0] * 11:
        volume = min(0, volume + round(need / 24) - need * share / 100)
        lowest = min(lowest, volume)
    stored = float(re.search(r"two figures (\d+)", read_example("tank-storage"))[1])
    assert -lowest <= stored <= -lowest + need / 100  # The share is rounded up to a whole percent.


def test_the_borehole_example_adds_the_surge_to_the_head_at_the_pump():
    page = read_example("borehole", pipes="hdpe-sdr11")
    # 25 L/min in 26 mm is 0.785 m/s. With a 3 mm wall, Korteweg gives 331 m/s, and so 26.5 m.
    surge = float(re.search(r"\[19\] Surge.*? ([\d.]+) m", page)[1])
    greatest = float(re.search(r"\[17\] \+ \[19\] ([\d.]+)", page)[1])
    assert surge == pytest.approx(26.5, abs=0.1)
    assert greatest == pytest.approx(38.5 + 14 + 2 + 3.1 * 1.985 + 26.5, abs=0.7)


def test_a_poster_enlarges_its_pens_with_its_words():
    def measure(**options):
        marks = list(flatten(pages_of(nomograms.chart("jet-flow", **options))[0].items))
        return max(mark.width for mark in marks if isinstance(mark, Line) and len(mark.points) == 2)

    assert measure(poster="a1") / measure() == pytest.approx(2.7, rel=0.1)


def test_a_sideways_chart_shows_which_unit_is_on_which_side():
    with ignoring_warnings():
        page = pages_of(document := nomograms.chart("bucket-flow", units="both", sideways=True))[0]
    texts = {mark.text for mark in flatten(page.items) if isinstance(mark, Text)}
    assert {"↓\xa0L/min", "↑\xa0US gal/min"} <= texts
    flows = [
        one for one in json.loads(document.to_bytes("json"))["scales"] if one["variable"] == "Q"
    ]
    (level,) = {round(tick["at"][1], 2) for one in flows for tick in one["ticks"]}
    top = next(
        mark for mark in flatten(page.items) if isinstance(mark, Text) and mark.text == "2000"
    )
    assert top.at[1] < level


def test_a_gradient_keeps_the_unit_in_which_the_worksheets_give_it():
    made = nomograms.booklet(charts="pipe-friction,gravity-line", ranges={"J": "1..100 m/km"})
    assert "m/km" not in " ".join(text_of(made))
    assert "0.1..10 m/100 m" in " ".join(made.notes)


def test_the_rams_form_follows_the_efficiency_of_its_chart():
    pages = read_pages(charts="ram-delivery,ram-order", constants={"eta": 0.4})
    assert "would deliver 6910 L/day" in " ".join(pages)  # 0.4 × 60 L/min × 3 m ÷ 15 m


def test_a_range_of_flows_is_put_in_imperial_gallons_once():
    pages = read_pages(charts="pump-kinds", units="english", gallon="imperial")
    assert "92–108 imp" in " ".join(pages)  # 417 to 500 L/min


def test_the_factors_for_galvanised_pipe_cover_colebrook():
    page = " ".join(read_pages(charts="pipe-table", pipes="hdpe-sdr11"))
    factors = re.search(r"gradient by ([\d.]+), or by ([\d.]+) if .* than 1 m/s", page).groups()
    for factor, speed in zip(map(float, factors), (1, 3), strict=True):
        rough, smooth = (friction_factor(speed * 16_000, k / 16) for k in (0.15, 0.0015))
        assert 1 <= factor / (rough / smooth) < 1.03
    assert "galvanised pipe" not in " ".join(read_pages(charts="pipe-table", pipes="gi-medium"))


def test_the_greatest_still_head_is_from_the_tanks_overflow():
    page = read_example("tank-to-taps", pipes="hdpe-sdr11")
    assert "overflow at 72" in page
    assert read_row(page, "Greatest still head", 5) == [72 - low for low in (54, 46, 42, 42, 30)]


def test_a_poster_is_its_tiles_and_no_more():
    assert nomograms.chart("jet-flow", poster="a2").page_count == 4


@pytest.mark.slow
def test_a_jobs_friction_chart_stops_at_village_sizes_unless_more_are_asked_for():
    def read_friction(**options):
        pages = read_pages(compact=True, pipes="hdpe-sdr11", **options)
        return next(page for page in pages if page.startswith("What pipe will"))

    village = read_friction(charts="gravity")
    assert "110 mm pipe" in village and "125 mm pipe" not in village
    assert "160 mm pipe" in read_friction(charts="gravity,pipe-friction")
    assert "4000" in read_friction(charts="gravity", ranges={"d": "12..150 mm"})


def test_jobs_joined_by_a_plus_are_told_of_commas():
    assert '--charts "gravity,pumps"' in refusal("booklet", "--charts", "Gravity+pumps")


@pytest.mark.slow
@pytest.mark.parametrize("key", ["main-friction", "two-sizes", "slope-height", "rect-weir"])
def test_practice_answers_are_unlike(key):
    guide = pages_of(nomograms.booklet(charts=key))[3]
    texts = [mark for mark in flatten(guide.items) if isinstance(mark, Text)]
    last = sorted(texts, key=lambda text: (-round(text.at[0]), text.at[1]))
    cells = [text.text for text in last if text.anchor == "centre" and text.text[0].isdigit()][:3]
    low, middle, high = sorted(
        float(re.sub(r"\s", "", re.match(r"[\d.\s]+", cell)[0])) for cell in cells
    )
    assert middle > 1.15 * low and high > 1.15 * middle


@pytest.mark.parametrize("key", ["canal-speed", "ram-delivery", "water-demand", "pump-power"])
def test_a_steps_number_is_plainly_nearer_its_own_line(key):
    document = nomograms.chart(key, compact=True)
    lines = np.array(json.loads(document.to_bytes("json"))["example_lines"])
    rings = [
        next(mark.centre for mark in flatten([group]) if isinstance(mark, Circle))
        for group in find_groups(pages_of(document)[0].items, [STEP_NUMBER])
    ]
    assert len(rings) == len(lines) == 2
    for place, ring in enumerate(rings):
        gaps = [np.hypot(*(np.linspace(*line, 2000) - ring).T).min() for line in lines]
        assert gaps[1 - place] > 1.9 * gaps[place]


def test_a_product_is_not_parted_at_the_end_of_a_line():
    for key in ("partial-pipe", "canal-speed", "main-friction"):
        marks = flatten(pages_of(nomograms.chart(key))[0].items)
        lines = [mark.text for mark in marks if isinstance(mark, Text)]
        assert any("÷" in line for line in lines)
        assert not [line for line in lines if re.search("^[×÷]|[×÷]$", line)]
