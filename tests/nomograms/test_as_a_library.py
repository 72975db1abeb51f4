"""Inside another program: among its threads, its plots and its own PDFs."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import nomograms
from nomopages.text.mathtext import trace_mathtext

CHARTS = ("pump-power", "jet-flow", "suction-lift", "orifice-flow", "v-notch", "bamboo-flow")


def run_python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.slow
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


@pytest.mark.slow
def test_matplotlib_is_never_imported_so_its_settings_change_nothing():
    run_python(
        "import sys, nomograms; nomograms.chart('jet-flow').to_bytes();"
        "assert 'matplotlib' not in sys.modules"
    )


@pytest.mark.slow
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


def test_warnings_reach_the_caller_before_an_error():
    pipes = b"Size,Bore\n25 mm,20\n32 mm,26\n"
    with pytest.warns(nomograms.ChartWarning) as caught, pytest.raises(nomograms.InputError):
        nomograms.chart("no-such-chart", pipes=pipes)
    assert caught[0].filename == __file__
