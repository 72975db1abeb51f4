"""Exercises and lessons on wheels, worked from what their pages print."""

import csv
import io
import json
import re
from math import atan2, degrees, dist, log10

import numpy as np
import pytest

import nomograms
from nomopages.scene import Circle, Line, Text, flatten
from support import faults, ignoring_warnings, pages_of, run, slow_except, text_of
from wheels import Wheel, find_flow

POWER = {"ranges": {"a": "1..10", "b": "1..5", "c": "2..50"}, "form": "wheel"}
PRODUCT = {"ranges": {"a": "1..10", "b": "1..100"}, "form": "wheel"}


def make(command, *sources, **options):
    with ignoring_warnings():
        return getattr(nomograms, command)(*sources, **options)


def measure_angle(centre, point):
    """Degrees clockwise from the top."""
    return degrees(atan2(point[0] - centre[0], point[1] - centre[1])) % 360


def measure_gap(first, second):
    return abs((first - second + 180) % 360 - 180)


SHEETS = [
    ("pipe-wheel", {"pipes": "hdpe-sdr11"}),
    ("pipe-wheel", {"units": "english", "paper": "letter"}),
    ("pipe-wheel", {"pipes": "gi-medium", "paper": "a5"}),
    ("y = a*b^2/c", POWER),
    ("c = a*b", PRODUCT),
    ("jet-flow", {"form": "wheel"}),
]


@pytest.mark.parametrize(("source", "options"), slow_except(SHEETS, SHEETS[0], SHEETS[4]), ids=str)
@pytest.mark.parametrize("seed", [1, 7])
def test_a_keys_bounds_hold_what_the_printed_ticks_read(source, options, seed):
    document = make("worksheet", source, count=12, seed=seed, **options)
    sheet = json.loads(document.to_bytes("json"))
    (chart,) = sheet["charts"].values()

    def pin_badly(disc, point, centre):
        return np.add(centre, (0.2, 0.2) if disc == "top" else 0) if point is None else point

    assert faults(document) == [] and len(sheet["problems"]) == 12
    for wheel in (Wheel(chart), Wheel(chart, change=pin_badly)):
        for problem in sheet["problems"]:
            read = wheel.read(**{name: one["value"] for name, one in problem["given"].items()})
            answer = problem["answer"]
            assert answer["low"] < read < answer["high"]
            # Twice four slips of 0.25 mm, and a pin's 1 mm, are 1.4 mm each way, plus the fit's.
            scale = next(one for one in chart["scales"] if one["id"] == problem["unknown"])
            ends = wheel.rings[scale["id"]].find_angle([answer["low"], answer["high"]])
            assert np.ptp(ends) * dist(scale["centre"], scale["ticks"][0]["at"]) < 4.5


def test_the_pipe_wheels_problems_ask_for_each_scale_and_follow_colebrook():
    sheet = make("worksheet", "pipe-wheel", pipes="hdpe-sdr11", count=20)
    problems = json.loads(sheet.to_bytes("json"))["problems"]
    assert {one["unknown"] for one in problems} == {"Q", "d", "h", "L"}
    assert {one["decision"][:2] for one in problems} == {"Ye", "No", "Bu"}
    for one in problems:
        amounts = one["given"] | {one["unknown"]: one["answer"]}
        h, length, d, flow = (amounts[name]["value"] for name in "hLdQ")
        assert 60_000 * find_flow(h, length, d / 1000, 1.5e-6) == pytest.approx(flow, rel=1e-3)


def test_a_sheet_has_one_wheel_with_blank_backs_where_it_says():
    pages = text_of(make("worksheet", ["jet-flow", "pipe-wheel"], count=24))
    (base,) = (n for n, page in enumerate(pages) if "A pin 0.5 mm off centre" in page)
    problems = [page for page in pages if "Make the wheel" in page]
    assert len(problems) > 1 and all(f"starts on page {base + 1}." in one for one in problems)
    assert base % 2 == 0 and "How to make it" in pages[base + 2]
    assert pages[base + 1] == pages[base + 3] == ""
    assert pages[base + 4].startswith("Answers")


def test_a_sheet_of_wheels_alone_has_no_page_about_rulers_and_its_key_has_pictures():
    first, *_rest, key = text_of(make("worksheet", "pipe-wheel", count=4))
    assert "ruler" not in first and "To find length L: Turn the top disc" in first
    assert re.findall(r"Problem (\d), on the wheel", key) == list("1234")


def test_a_wheels_key_can_be_kept_apart(tmp_path):
    assert run("worksheet", "pipe-wheel", "-o", "sheet.pdf", "--key", "key.pdf").exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["key.pdf", "sheet.pdf"]


def test_a_sheet_says_what_each_class_holds_if_a_problem_chooses_one():
    first = text_of(make("worksheet", "pipe-wheel", pipes=["hdpe-sdr11", "hdpe-sdr17"]))[0]
    heads = re.search(r"SDR 17: (\d+) m; .*?SDR 11: (\d+) m", first).groups()
    assert list(map(int, heads)) == pytest.approx([100, 160], rel=0.025)  # PN 10 and PN 16


def read_angle_table(text, heading):
    """Map each number of one scale to its angle, from the lesson's tables for drawing by hand."""
    rows = re.search(rf"{heading} · [\w ]+, radius [\d.]+ mm(.*?)(·|$)", text)[1]
    pairs = re.findall(r"(?<!\S)([\d.]+) ([\d.]+)°", rows)
    return {float(number): float(angle) for number, angle in pairs}


def test_a_wheel_drawn_from_its_lessons_angles_multiplies():
    text = text_of(make("lesson", "c = a*b", **PRODUCT))[-1]
    a, b, c = (read_angle_table(text, name) for name in "abc")
    arrow = float(re.search(r"Arrow · Top disc, radius [\d.]+ mm ([\d.]+)°", text)[1])
    cases = [(x, y) for x in a for y in b if x * y in c]
    assert len(cases) > 50
    assert max(measure_gap(b[y] + a[x] - arrow, c[x * y]) for x, y in cases) < 0.21
    start, end = map(float, re.search(r"from ([\d.]+)° to ([\d.]+)°", text).groups())
    assert all((angle - start) % 360 < (end - start) % 360 for angle in b.values())
    assert (arrow - start) % 360 > (end - start) % 360


def test_an_exact_wheels_lesson_states_the_angle_that_its_terms_have():
    pages = text_of(make("lesson", "y = a*b^2/c", **POWER))
    pitch = float(re.search(r"One unit of a term takes ([\d.]+)°", " ".join(pages))[1])
    for name, power in (("a", 1), ("b", 2), ("c", 1)):
        angles = read_angle_table(pages[-1], name)
        assert measure_gap(angles[5], angles[2]) == pytest.approx(
            pitch * power * log10(2.5), abs=0.11
        )
    assert "fitted" not in " ".join(pages)


LESSONS = [*SHEETS, ("c = a + 2*b", {"ranges": {"a": "0..10", "b": "-5..5"}, "form": "wheel"})]


@pytest.mark.parametrize(("source", "options"), slow_except(LESSONS, LESSONS[0]), ids=str)
def test_every_sum_of_angles_in_a_lesson_is_right_and_proves_the_example(source, options):
    lesson = make("lesson", source, **options)
    text = " ".join(text_of(lesson))
    sums = re.findall(r"([\d.]+°(?: [+−] [\d.]+°)+) = ([\d.]+)°", text)
    for written, total in sums:
        terms = re.findall(r"-?[\d.]+", written.replace("− ", "-"))
        assert sum(map(float, terms)) == pytest.approx(float(total))
    miss = re.search(r"That misses .*? by ([\d.]+)°", text)
    assert len(sums) >= 2 and (float(miss[1]) < 0.6 if miss else "just where" in text)
    assert faults(lesson) == [] and "Draw it with a ruler" not in text


def test_the_pipe_wheels_lesson_tells_its_plain_scales_from_its_fitted_ones():
    pages = text_of(make("lesson", "pipe-wheel", pipes="hdpe-sdr11"))
    plain = dict(re.findall(r"of (\w) is logarithmic: .*? is ([\d.]+)°", " ".join(pages)))
    falls = read_angle_table(pages[-1], r"Fall h \(m\)")
    assert plain.keys() == {"h", "L"} and plain["h"] == plain["L"]
    assert measure_gap(falls[100], falls[10]) == pytest.approx(float(plain["h"]), abs=0.11)
    assert pages[1] == pages[3] == ""


def read_table(source, **options):
    content = make("chart", source, **options).to_bytes("csv").decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(content)))


def test_a_wheel_redrawn_from_the_angles_of_its_csv_follows_colebrook():
    rows = read_table("pipe-wheel", pipes="hdpe-sdr11")
    ticks = {
        name: [one for one in rows if (one["kind"], one["variable"]) == ("tick", name)]
        for name in "hLdQ"
    }

    def find_angle(name, value):
        values, angles = (
            [float(one[key]) for one in ticks[name]] for key in ("value", "angle_deg")
        )
        return np.interp(log10(value), np.log10(values), np.unwrap(angles, period=360))

    discs, radii = (
        {n: {one[key] for one in ticks[n]} for n in ticks} for key in ("disc", "radius_mm")
    )
    assert discs == {"h": {"base"}, "L": {"top"}, "d": {"top"}, "Q": {"base"}}
    assert radii["h"] == radii["L"] != radii["d"] == radii["Q"]
    for h, length, d in ((20, 500, 26), (5, 1200, 51), (80, 900, 20)):
        flow = 60_000 * find_flow(h, length, d / 1000, 1.5e-6)
        turned = find_angle("d", d) + find_angle("h", h) - find_angle("L", length)
        assert measure_gap(turned, find_angle("Q", flow)) < 0.25  # That is 0.7% of the flow.


def test_other_charts_tables_have_no_angles():
    assert list(read_table("jet-flow")[0])[-3:] == ["x_mm", "y_mm", "along_mm"]


@pytest.fixture(scope="module")
def course():
    document = nomograms.lesson()
    return list(zip(text_of(document), pages_of(document), strict=True))


def find_page(course, words):
    return next(number for number, (text, _page) in enumerate(course) if words in text)


def list_rim_ticks(marks, rim):
    """List the (angle, whether outside) of the strokes that start on a circle and are short."""
    lines = (one.points for one in marks if isinstance(one, Line) and len(one.points) == 2)
    return [
        (measure_angle(rim.centre, start), dist(rim.centre, end) > rim.radius)
        for start, end in lines
        if abs(dist(rim.centre, start) - rim.radius) < 1e-6 and dist(start, end) < 4
    ]


def test_the_courses_blank_discs_are_alike_with_100_parts_and_a_blank_back(course):
    number = find_page(course, "Discs for your wheel")
    assert f"discs on page {number + 1}." in course[find_page(course, "Make a wheel")][0]
    assert number % 2 == 0 and course[number + 1][0] == ""
    marks = list(flatten(course[number][1].items))
    base, top = (one for one in marks if isinstance(one, Circle))
    assert base.radius == top.radius > 45
    for rim, is_outside in ((base, False), (top, True)):
        ticks = list_rim_ticks(marks, rim)
        parts = [angle for angle, side in ticks if side == is_outside]
        assert len(parts) == 100 and len(ticks) == 101
        assert max(measure_gap(angle, 3.6 * n) for n, angle in enumerate(parts)) < 1e-6


def test_the_courses_pictured_wheel_doubles_every_number(course):
    marks = list(flatten(course[find_page(course, "To multiply 2 × 3")][1].items))
    rim = next(one for one in marks if isinstance(one, Circle) and one.width == 0.7)
    ticks, numbers = list_rim_ticks(marks, rim), {True: [], False: []}
    for text in (one for one in marks if isinstance(one, Text)):
        middle = text.at[0], text.at[1] + 1.2
        if abs(away := dist(rim.centre, middle) - rim.radius) < 8 and text.anchor == "centre":
            own = (angle for angle, side in ticks if side == (away > 0))
            place = min(own, key=lambda one: measure_gap(one, measure_angle(rim.centre, middle)))
            numbers[away > 0].append((float(text.text), place))
    assert len(numbers[True]) == len(numbers[False]) == 16
    for is_base, factor in ((True, 1), (False, 2)):
        for number, angle in numbers[is_base]:
            assert measure_gap(angle, 360 * log10(factor * number)) < 0.01


def test_a_wheel_marked_from_the_courses_answers_gives_its_other_answers(course):
    key = " ".join(text for text, _page in course[find_page(course, "Accept a reading") :])
    whole = re.search(r"logarithmic scale 1 (.*?) mm", key)[1].split("; ")
    own = re.search(r"Make a wheel 1 (.*?) 2 (.*?) 3 (.*?) 4 (.*?) L 5 30 m", key).groups()
    between, products, quotients, litres = (re.findall(r"[\d.]+", one) for one in own)
    numbers = [*range(1, 11), 1.2, 1.4, 1.6, 1.8, 2.5, 3.5, 4.5]
    values, parts = np.array(sorted(zip(numbers, map(float, whole + between), strict=True))).T
    asked = re.findall(
        r"([\d.]+) ([×÷]) (\d+(?:\.\d+)?)", course[find_page(course, "Find these")][0]
    )
    asked = [*asked[-6:], *(("12", "×", minutes) for minutes in ("5", "15", "25"))]

    def find_figures(number):
        return 10 ** (log10(float(number)) % 1)

    for (first, sign, second), answer in zip(asked, products + quotients + litres, strict=True):
        start, step = np.interp([find_figures(first), find_figures(second)], values, parts)
        read = np.interp((start + (step if sign == "×" else -step)) % 100, parts, values)
        assert read == pytest.approx(find_figures(answer), rel=0.01)
        true = float(first) * float(second) ** (1 if sign == "×" else -1)
        assert float(answer) == pytest.approx(true)


def test_the_courses_questions_can_be_answered_from_its_pictures(course):
    words = " ".join(text for text, _page in course)
    picture = words.partition("no decimal point to place.")[2].partition("SDR 11 means")[0]
    assert "Fall h = 15 m" in picture and {"30", "1000"} <= set(picture.split())
    assert "Judge their place between the marks" in words


def test_a_key_names_the_arrow_of_the_pipe_to_buy():
    words = " ".join(text_of(make("worksheet", "pipe-wheel", pipes="hdpe-sdr11", count=2)))
    bore, size = re.search(r"arrow at ([\d.]+) mm is the pipe to buy: (\d+) mm", words).groups()
    assert float(bore) == pytest.approx(int(size) * 9 / 11, 0.01)
    assert f"Buy the next larger pipe: {size} mm" in words


def test_the_example_uses_an_arrow_though_no_pipes_are_chosen():
    # ASME B36.10 gives 1 in Schedule 40 a bore of 1.049 in.
    assert "Bore d = 26.6 mm: 1 in Sch 40" in text_of(make("chart", "pipe-wheel"))[0]
