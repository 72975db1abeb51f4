import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

import nomograms
from straightedge import UNITS
from support import refusal, run, run_json, text_of


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["pipe-velocty"], "Did you mean 'pipe-velocity'"),
        (["pipe-velocity", "--units", "metrc"], "Did you mean 'metric'"),
        (["pipe-velocity", "--paper", "a44"], "Did you mean 'a4'"),
        (["pipe-velocity", "--paper", "9000x9000mm"], "limits"),
        (["pipe-velocity", "--pipes", "hdpe-sdr1"], "Did you mean"),
        (["pipe-velocity", "--lang", "xx"], "en, es, fr, sw, hi, ar"),
        (["pipe-velocity", "--range", "q=1..2 L/min"], "Did you mean 'Q'"),
        (["pipe-velocity", "--range", "Q=1..2 kg"], "does not measure"),
        (["pipe-velocity", "--range", "Q=1..2 L/mni"], "Did you mean 'L/min'"),
        (["pipe-velocity", "--range", "Q=500..5 L/min"], "reversed"),
        (["pipe-velocity", "--range", "Q=0..5 L/min"], "more than 0"),
        (["pipe-velocity", "--range", "Q=5"], "5..500"),
        (["pipe-velocity", "--set", "k=1mm"], "Unknown constant"),
        (["reservoir-flow", "--set", "k=-1mm"], "never less than 0"),
        (["pipe-velocity", "--title", "水"], "--font"),
        (["pipe-velocity", "-o", "no/such/folder.pdf"], "folder does not exist"),
        (["pipe-velocity", "-o", "chart.doc"], ".pdf"),
        (["missing.toml"], "no file"),
    ],
)
def test_bad_input_is_explained_and_leaves_the_output_alone(arguments, message):
    Path("out.pdf").write_text("before")
    assert message in refusal("chart", "-o", "out.pdf", *arguments)
    assert [path.name for path in Path().iterdir()] == ["out.pdf"]
    assert Path("out.pdf").read_text() == "before"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('title = "x"\nformula = y = a\n', "line 2"),
        ('formula = "y = a"\n[variables.a]\nrnage = "1..2"\n', "Did you mean 'range'"),
        ('formula = "y = a"\n[variables.a]\nrange = 3\n', "range"),
        ('title = "x"\n', "formula"),
        ("format = 3\n", "Upgrade"),
        ('formula = "y = a * b"\n[variables.a]\nrange = "1..2"\n[variables.y]\n', "variables.b"),
    ],
)
def test_a_broken_chart_file_is_named_by_line_or_key(text, message):
    Path("c.toml").write_text(text)
    assert message in refusal("chart", "c.toml")


def test_one_command_writes_every_format():
    names = [f"v.{ending}" for ending in ("pdf", "svg", "png", "json", "csv", "html", "toml")]
    assert (
        run("chart", "pipe-velocity", *(word for name in names for word in ("-o", name))).exit_code
        == 0
    )
    assert all(Path(name).stat().st_size > 500 for name in names)
    with Image.open("v.png") as picture:
        assert picture.height / picture.width == pytest.approx(297 / 210, rel=0.01)
    assert "What size of pipe" in Path("v.svg").read_text()
    assert Path("v.html").stat().st_size < 500_000


def test_range_and_set_change_what_the_page_prints():
    page = text_of(
        nomograms.chart("reservoir-flow", constants={"k": "0.4mm"}, ranges={"Q": "0.05..50 L/s"})
    )[0]
    assert "k = 0.4 mm" in page and "L/s" in page


def test_the_english_edition_has_its_own_round_example():
    page = text_of(nomograms.chart("jet-flow", units="english"))[0]
    assert "x = 24 in" in page and "12 in below" in page and "US gallons" in page


def test_json_units_are_spelled_as_pint_reads_them():
    values = run_json(
        "solve", "pipe-velocity", "Q=10 gpm", "V=4", "--units", "english", "--gallon", "imperial"
    )["values"]
    assert values["Q"] == {"value": pytest.approx(10), "unit": "imperial_gallon/minute"}
    Q, V, d = (UNITS.Quantity(values[name]["value"], values[name]["unit"]) for name in "QVd")
    assert (Q / V / d**2).to("").magnitude == pytest.approx(0.785398)


def test_list_and_pipes_give_json():
    assert sum(chart["core"] for chart in run_json("list")["charts"]) == 8
    assert len(run_json("pipes")["schedules"]) == 21
    assert {"name": "1 in", "id_mm": 26.64}.items() <= run_json("pipes", "steel-sch40")["pipes"][
        2
    ].items()


def test_the_program_runs_as_a_process():
    done = subprocess.run(
        [sys.executable, "-m", "nomograms", "chart", "pump-power"], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert Path("pump-power.pdf").read_bytes() == nomograms.chart("pump-power").to_bytes()


def test_the_public_names_stay_and_a_chart_shows_itself():
    released = {
        "booklet",
        "chart",
        "check",
        "design",
        "lesson",
        "solve",
        "worksheet",
        "Document",
        "InputError",
        "ChartWarning",
    }
    assert all(callable(getattr(nomograms, name)) for name in released)
    assert "<svg" in nomograms.chart("v-notch")._repr_svg_()
