"""Nothing is lost, and no failure to write is a traceback."""

import subprocess
import sys
from pathlib import Path
from shutil import copytree

import pytest

import nomograms
from support import STORED, refusal


@pytest.mark.parametrize(
    "arguments",
    [
        ("chart", "chart.toml", "-o", "chart.toml"),
        ("chart", "chart.toml", "-o", "new.pdf", "-o", "link.toml"),
        ("chart", "pipe-velocity", "--pipes", "pipes.csv", "-o", "sub/../pipes.csv"),
        ("pipes", "pipes.csv", "-o", "pipes.csv"),
    ],
)
def test_an_output_never_replaces_an_input(arguments):
    copytree(STORED, ".", dirs_exist_ok=True)
    Path("sub").mkdir()
    Path("link.toml").symlink_to("chart.toml")
    assert "one of this run's inputs" in refusal(*arguments)
    assert all(Path(file.name).read_bytes() == file.read_bytes() for file in STORED.iterdir())
    assert not Path("new.pdf").exists()


def test_nor_does_a_document_that_is_saved_later():
    Path("t.csv").write_text("x,y\n1,2\n2,4\n3,6\n4,8\n")
    chart = nomograms.chart("t.csv")
    with pytest.raises(nomograms.InputError, match="inputs"):
        chart.save("t.csv")


def test_a_loop_of_links_is_named():
    Path("a.pdf").symlink_to("a.pdf")
    Path("a.toml").symlink_to("a.toml")
    assert "symbolic links" in refusal("chart", "v-notch", "-o", "a.pdf")
    assert "symbolic links" in refusal("chart", "a.toml")


@pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's limits and /dev/full")
@pytest.mark.parametrize(
    "command", ["ulimit -f 20; {} chart v-notch -o a.pdf", "{} list >/dev/full"]
)
def test_a_full_disk_is_a_message_and_the_old_file_stays(command):
    Path("a.pdf").write_text("old")
    done = subprocess.run(
        ["bash", "-c", command.format(f"'{sys.executable}' -B -m nomograms")],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr[:19], done.stderr.count("\n")) == (
        2,
        "Error: Cannot write",
        1,
    )
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("a.pdf", "old")]
