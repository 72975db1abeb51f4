from pathlib import Path

import pytest

import nomograms
from straightedge import Straightedge
from support import STORED, geometry, refusal, run, run_json, text_of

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
    assert "Hydraulic gradient" in " ".join(text_of(nomograms.design(SPRING)))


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
