"""Jobs that run side by side give the bytes of a job run alone."""

import subprocess
import sys
from base64 import b64decode
from concurrent.futures import ThreadPoolExecutor

import pytest

import nomograms
from serving import ask, serving
from support import ignoring_warnings

pytestmark = pytest.mark.slow

# Their guides print fractions, roots and powers, which draw on the most fonts.
OPTIONS = {"charts": "pipe-friction,reservoir-flow,canal-speed"}


def test_three_downloads_at_a_time_are_each_the_booklet_made_alone():
    with ignoring_warnings():
        alone = nomograms.booklet(**OPTIONS).to_bytes()
    with serving() as port, ThreadPoolExecutor(3) as clients:
        heard = list(
            clients.map(lambda _: ask(port, "booklet", options=OPTIONS, format="pdf"), range(6))
        )
    assert [b64decode(one["file"]["content"]) == alone for one in heard] == [True] * 6


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork")
def test_a_process_that_has_drawn_holds_no_file_open_for_its_forks_to_share():
    script = """
import psutil, nomograms, nomograms.server.warming
nomograms.booklet(charts="pipe-friction", lang="hi+ar").to_bytes()
print([file.path for file in psutil.Process().open_files()])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr
