"""A line and the same pipe as a scheme: one friction, and one set of checks."""

from pathlib import Path

import numpy as np
import pytest

from schemes import Sums, strip_units, write_scheme
from support import run_json

SIZES = {
    "hdpe-sdr11": ["25 mm", "32 mm", "50 mm"],
    "hdpe-sdr26": ["50 mm", "63 mm"],
    "gi-medium": ["1 in", "2 in"],
}
SHARED_CHECKS = ("yield", "least pressure", "class", "speed", "surge")


def design_both(keys, pipes, sections):
    """Design one pipe as a line and as a scheme.

    `sections` are each a length, a level, a size, and whether it ends in a box.
    """
    keys = f'pipes = "{pipes}"\n{keys}\n'
    line, rows = f'source_level = "100 m"\n{keys}', ["S,,,100"]
    for number, (length, level, size, is_box) in enumerate(sections):
        line += f'[[sections]]\nlength = "{length} m"\nend_level = "{level} m"\nsize = "{size}"\n'
        line += f"break_pressure = {str(is_box).lower()}\n"
        rows.append(f"P{number},,{length},{level},{'box' if is_box else ''},,,,{size}")
    Path("line.toml").write_text(line)
    write_scheme(" / ".join(rows))
    Path("scheme.toml").write_text(f'survey = "survey.csv"\nlengths = "reach"\n{keys}')
    return strip_units(run_json("design", "line.toml")), Sums("scheme.toml")


def assert_alike(line, scheme):
    for section, (name, reach) in zip(line["sections"], scheme.reaches.items(), strict=True):
        (pipe,) = reach["pipes"]
        for key in ("bore", "speed", "friction", "greatest_pressure", "class"):
            assert section[key] == pytest.approx(pipe[key], abs=1e-6), key
        assert section["end_pressure"] == pytest.approx(scheme.points[name]["pressure"], abs=1e-6)
    checks = {check["name"]: check["status"] for check in line["checks"]}
    assert [checks[name] for name in SHARED_CHECKS] == [scheme.checks[n] for n in SHARED_CHECKS]


def test_a_slow_pipe_loses_the_same_and_passes_either_way():
    line, scheme = design_both('flow = "3 L/min"', "hdpe-sdr11", [(1000, 70, "32 mm", False)])
    assert_alike(line, scheme)
    assert line["sections"][0]["friction"] == pytest.approx(0.50, abs=0.01)
    assert scheme.checks["speed"] == "passed"


@pytest.mark.parametrize("seed", range(40))
def test_no_line_differs_from_the_same_pipe_as_a_scheme(seed):
    random, is_pumped = np.random.default_rng(seed), seed % 3 == 0
    pipes, level, sections = random.choice(list(SIZES)), 100, []
    for left in reversed(range(random.integers(1, 5))):
        step = int(random.integers(-12, 45))
        level = level + step if is_pumped else min(level - step, 99)
        is_box = bool(left and not is_pumped and random.random() < 0.2)
        sections.append((int(random.integers(60, 900)), level, random.choice(SIZES[pipes]), is_box))
    flow = 10 ** random.uniform(0.3, 2)
    keys = f'flow = "{flow:.2f} L/min"\nsource_flow = "{random.integers(10, 99)} L/min"\n'
    keys += f'outlet_pressure = "{random.choice([0, 5, 20])} m"\n'
    keys += f'temperature = "{random.choice([10, 20, 35])} degC"\n'
    assert_alike(*design_both(keys + ("[pump]" if is_pumped else ""), pipes, sections))


LINE = 'flow = "40 L/min"\nsource_level = "120 m"\npipes = "hdpe-sdr11"\n{}\n' + "".join(
    f'[[sections]]\nlength = "{length} m"\nend_level = "{level} m"\n'
    for length, level in ((400, 80), (500, 95), (600, 60))
)


@pytest.mark.parametrize(
    ("keys", "size", "least"), [("", "50 mm", 10), ('[rules]\nleast_pressure = "0 m"', "40 mm", 0)]
)
def test_a_line_keeps_the_least_pressure_on_its_ridge(keys, size, least):
    Path("line.toml").write_text(LINE.format(keys))
    sections = strip_units(run_json("design", "line.toml"))["sections"]
    assert {one["pipe"][:5] for one in sections} == {size}
    assert sections[1]["end_pressure"] > least


def test_a_line_takes_the_class_before_the_size():
    Path("line.toml").write_text(
        'flow = "30 L/min"\nsource_level = "80 m"\npipes = "hdpe-sdr26,hdpe-sdr17,hdpe-sdr11"\n'
        '[[sections]]\nlength = "3 km"\nend_level = "0 m"\n'
    )
    (section,) = run_json("design", "line.toml")["sections"]
    # SDR 26 holds 6 bar and SDR 17 holds 10, which is the lightest that bears 80 m with its margin.
    assert section["pipe"] == "40 mm SDR 17"
