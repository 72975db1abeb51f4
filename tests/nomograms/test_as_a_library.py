"""Inside another program: among its threads, its plots and its own PDFs."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import pytest

import nomograms
from nomopages.text.mathtext import trace_mathtext

CHARTS = ("pump-power", "jet-flow", "suction-lift", "orifice-flow", "v-notch", "bamboo-flow")
RC = "mathtext.fontset: stix\nmathtext.default: bf\ntext.hinting: default\nfont.family: serif\n"


def run_python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_four_threads_draw_what_is_drawn_in_turn():
    def draw(key):
        chart = nomograms.chart(key, lang="en+ar" if key == "jet-flow" else "en")
        return [chart.to_bytes(ending) for ending in ("pdf", "svg", "png")]

    trace_mathtext.cache_clear()
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(draw, CHARTS * 2))
    finally:
        sys.setswitchinterval(usual)
    trace_mathtext.cache_clear()
    assert together == list(map(draw, CHARTS)) * 2


def test_each_thread_gets_its_own_warnings():
    def warn(share):
        return bool(nomograms.solve("partial-pipe", {"d": "5 cm", "K": share}).warnings)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(warn, [0.3, 0.9] * 20)) == [False, True] * 20


@pytest.mark.parametrize(
    "code",
    [
        "import nomograms; nomograms.chart('jet-flow').save('jet-flow.pdf')",
        "import sys, nomograms.__main__ as m; sys.argv[1:] = ['chart', 'jet-flow']; m.main()",
    ],
)
@pytest.mark.parametrize("backend", ["agg", "qt4agg"])
def test_a_matplotlibrc_changes_nothing(code, backend, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", backend)
    Path("matplotlibrc").write_text(RC)
    run_python(code)
    assert Path("jet-flow.pdf").read_bytes() == nomograms.chart("jet-flow").to_bytes()


def test_matplotlibs_settings_are_left_alone():
    before = dict.copy(matplotlib.rcParams)
    nomograms.chart("y = sqrt(x) / 7.25", ranges={"x": "1..9"}).to_bytes()
    assert dict.copy(matplotlib.rcParams) == before


def test_reportlabs_globals_are_left_alone():
    run_python(
        """
from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen import canvas

def look():
    spaces = [vars(module) for module in (rl_config, pdfmetrics, ttfonts, canvas)]
    return [dict(space) for space in spaces], pdfmetrics.getRegisteredFontNames()

before = look()
import nomograms
nomograms.chart("jet-flow", lang="en+hi").to_bytes()
assert look() == before
"""
    )


def test_a_matplotlibrc_that_matplotlib_cannot_read_changes_nothing():
    Path("matplotlibrc").write_text("# café\n", "latin-1")
    code = "import nomograms; nomograms.chart('v-notch').save('a.pdf')"
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
    assert Path("a.pdf").read_bytes() == nomograms.chart("v-notch").to_bytes()


def test_warnings_reach_the_caller_before_an_error():
    pipes = b"Size,Bore\n25 mm,20\n32 mm,26\n"
    with pytest.warns(nomograms.ChartWarning) as caught, pytest.raises(nomograms.InputError):
        nomograms.chart("no-such-chart", pipes=pipes)
    assert caught[0].filename == __file__
