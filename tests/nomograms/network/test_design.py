import re
from pathlib import Path

import pytest

import nomograms
from straightedge import Straightedge
from support import CASES, STORED, geometry, ignoring_warnings, refusal, run, run_json, text_of

SPRING = STORED / "design.toml"


def section(length, end, *more):
    return "\n".join(["[[sections]]", f'length = "{length}"', f'end_level = "{end}"', *more, ""])


def worked(text, *options):
    Path("line.toml").write_text(text)
    return run_json("design", "line.toml", *options)


def figure(design, name):
    return design["values"][name]["value"]


ROUGH = 'roughness = "0.4 mm"'


def test_the_gtz_pumping_mains():
    first = worked('flow = "50 L/s"\n[pump]\n' + section("6 km", "49 m", 'bore = "300 mm"', ROUGH))
    assert figure(first, "total_head") == pytest.approx(60.5, rel=0.01)
    sections = section("100 m", "90 m", 'bore = "150 mm"', ROUGH) + section(
        "2 km", "140 m", 'bore = "250 mm"', ROUGH
    )
    assert figure(worked('flow = "30 L/s"\n[pump]\n' + sections), "total_head") == pytest.approx(
        146.2, rel=0.01
    )


@pytest.mark.parametrize(("wall", "total"), [("hazen_williams = 100", 162), ("", 153)])
def test_the_bulletins_farm_pump(wall, total):
    top = 'flow = "5 gpm"\noutlet_pressure = "40 psi"\n[pump]\nefficiency = 0.25\n'
    design = worked(
        top + section("570 ft", "50 ft", 'size = "1 in"', 'extra_length = "12 ft"', wall),
        "--units",
        "english",
    )
    assert figure(design, "total_head") == pytest.approx(total, rel=0.01)
    if wall:
        assert figure(design, "motor_power") == pytest.approx(0.81, rel=0.01)


def test_the_printed_pages_agree_with_the_design():
    design = run_json("design", SPRING)
    edge = Straightedge(geometry("pipe-friction", pipes="hdpe-sdr11"))
    flow, gradient = 400 * 45 / 1440, 100 * 35 / 1800
    assert design["sections"][0]["pipe"].startswith("32 mm")
    assert figure(design, "bore_needed") == pytest.approx(
        edge.read(Q=flow, J=gradient)["d"][0], rel=0.01
    )
    assert figure(design, "friction") == pytest.approx(
        18 * edge.read(Q=flow, d=26)["J"][0], rel=0.01
    )
    assert figure(design, "capacity") == pytest.approx(
        edge.read(J=gradient, d=26)["Q"][0], rel=0.01
    )
    assert "level of the flowing water" in " ".join(text_of(nomograms.design(SPRING)))


GRAVITY = 'flow = "30 L/min"\npipes = "hdpe-sdr26"\nsource_level = "100 m"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            GRAVITY + section("3 km", "99 m", 'size = "50 mm"') + section("500 m", "60 m"),
            "Negative pressure",
        ),
        (GRAVITY + section("900 m", "0 m"), "Too much pressure"),
        (GRAVITY + section("900 m", "99 m", 'bore = "15 mm"'), "carries only"),
        (GRAVITY + section("900 m", "120 m"), "carries only 0"),
        (GRAVITY + section("900 m", "90 m", 'bore = "300 mm"'), "laminar"),
        (
            'flow = "1 L/s"\n[pump]\n' + section("10 m", "8 m", "suction = true"),
            "suction lift is too high",
        ),
    ],
)
def test_a_faulty_line_is_warned_of(text, message):
    assert message in " ".join(worked(text)["warnings"])
    assert message in run("design", "line.toml").stderr


def test_a_break_pressure_box_halves_the_still_head():
    design = worked(
        GRAVITY + section("450 m", "50 m", "break_pressure = true") + section("450 m", "0 m")
    )
    assert (figure(design, "greatest_pressure"), design["warnings"]) == (50, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRAVITY + section("900", "0 m"), "section 1: length: Give the unit"),
        (GRAVITY + section("900 m", "0 m", 'fittings = { "standard elbo" = 1 }'), "Did you mean"),
        (section("900 m", "0 m"), "either flow"),
        (GRAVITY, "sections"),
    ],
)
def test_a_broken_design_file_is_named_by_key(text, message):
    Path("line.toml").write_text(text)
    assert message in refusal("design", "line.toml")


def status(design, name):
    return next(check["status"] for check in design["checks"] if check["name"] == name)


def test_a_line_whose_surge_would_pass_its_class_is_made_wider():
    design = run_json("design", CASES / "lines" / "overdrawn-borehole.toml")
    assert design["sections"][1]["pipe"] == "110 mm 6 kg"
    assert not any("surge" in warning for warning in design["warnings"])


def test_an_overdrawn_borehole_and_its_surge_are_warned_of():
    line = (CASES / "lines" / "overdrawn-borehole.toml").read_text()
    line = line.replace('6kg"', '6kg"\nsize = "63 mm"').replace('medium"', 'medium"\nsize = "2 in"')
    Path("line.toml").write_text(line)
    design = run_json("design", "line.toml")
    draws, _past_margin, surge = design["warnings"][:3]
    assert "2.8 times" in draws
    # 63 mm uPVC with a 2.2 mm wall, by Korteweg and Joukowsky.
    wave = 1481 / (1 + 2.19 * 58.6 / (3 * 2.2)) ** 0.5
    peak = design["sections"][1]["greatest_pressure"]["value"] + wave * 0.869 / 9.81
    assert f"section 2 to {peak:.3g} m" in surge
    assert [status(design, name) for name in ("yield", "surge", "class")] == [
        "failed",
        "failed",
        "failed",
    ]


def test_a_pressure_with_no_class_is_not_checked_and_says_so_everywhere():
    path = CASES / "lines" / "no-pressure-class.toml"
    done = run("design", path, "-o", "a.pdf")
    with ignoring_warnings():
        page = " ".join(text_of(nomograms.design(path)))
    for printed in (done.stderr, page):
        assert "400 m in section 1–2 is not checked" in printed
        assert "Air locks" in printed
    assert re.search(r"Break-pressure boxes +Not checked", done.stdout)


def test_each_section_is_held_to_its_own_class():
    design = worked(
        GRAVITY + section("400 m", "50 m") + section("400 m", "0 m", 'pipes = "hdpe-sdr11"')
    )
    assert (status(design, "class"), design["warnings"]) == ("passed", [])
    assert [round(one["class"]["value"]) for one in design["sections"]] == [61, 163]


@pytest.mark.parametrize(
    ("beyond", "advice"), [("20 m", "or a break-pressure box"), ("80 m", "would starve")]
)
def test_a_box_is_advised_only_where_it_can_feed_the_ground_beyond(beyond, advice):
    design = worked(GRAVITY + section("400 m", "0 m") + section("400 m", beyond))
    assert advice in design["warnings"][0]


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        GRAVITY + section("900 m", "120 m"),
        GRAVITY + section("90 m", "105 m") + section("900 m", "60 m"),
        'flow = "900 L/s"\npipes = "gi-light"\n[pump]\n' + section("900 m", "20 m"),
    ],
)
def test_no_pipe_is_named_where_none_works(text):
    assert worked(text)["sections"][0]["pipe"] is None
    assert re.search(r"Pipe to buy +None in the list works\n", run("design", "line.toml").stdout)


PUMPED = 'flow = "1 L/s"\npipes = "hdpe-sdr11"\n'


@pytest.mark.parametrize(
    ("text", "check", "expected", "words"),
    [
        (
            GRAVITY
            + section("300 m", "130 m", 'size = "63 mm"')
            + section("300 m", "60 m", 'size = "63 mm"'),
            "capacity",
            "failed",
            "carries only 0 L/min",
        ),
        (
            GRAVITY + section("900 m", "30 m", 'pressure_class = "10 bar"'),
            "class",
            "failed",
            "is listed for 61",
        ),
        (
            'hours = 8\nsource_flow = "20 L/min"\n' + GRAVITY + section("900 m", "60 m"),
            "yield",
            "failed",
            "draw for more hours",
        ),
        (
            PUMPED + 'temperature = "45 C"\n[pump]\n' + section("900 m", "60 m", 'size = "63 mm"'),
            "surge",
            "not checked",
            "",
        ),
        (PUMPED + "[pump]\n" + section("900 m", "-200 m"), "class", "failed", "200 m, in pipe"),
        (GRAVITY + section("900 m", "120 m"), "class", "not checked", "is above the water"),
    ],
)
def test_no_check_passes_falsely(text, check, expected, words):
    design = worked(text)
    assert status(design, check) == expected
    assert words in " ".join(design["warnings"])


@pytest.mark.parametrize(("crest", "is_told"), [("95 m", True), ("70 m", False)])
def test_the_sheet_says_when_a_high_point_sets_the_size(crest, is_told):
    head = 'flow = "40 L/min"\nsource_level = "120 m"\npipes = "hdpe-sdr11"\n'
    Path("line.toml").write_text(head + section("900 m", crest) + section("600 m", "60 m"))
    with ignoring_warnings():
        text = " ".join(text_of(nomograms.design("line.toml")))
    assert ("end of section 1, not by the" in text) == is_told != ("For the flow, at" in text)
