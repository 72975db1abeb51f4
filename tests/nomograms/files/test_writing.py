"""Nothing is lost, and no failure to write is a traceback."""

import os
import subprocess
import sys
from pathlib import Path
from shutil import copytree

import pytest

import nomograms
from support import STORED, refusal, run, run_json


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


def list_files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_a_run_with_no_output_named_replaces_no_earlier_chart():
    run("chart", "y = 2*x", "--range=x=1..9")
    first = list_files()
    assert "Wrote chart-2.pdf" in run("chart", "y = 3*x", "--range=x=1..9").stdout
    assert "Wrote chart.pdf" in run("chart", "y = 2*x", "--range=x=1..9").stdout
    assert list_files() == {**first, "chart-2.pdf": Path("chart-2.pdf").read_bytes()} != first


@pytest.mark.parametrize("failure", [PermissionError(13, "Access is denied"), KeyboardInterrupt()])
def test_if_one_output_cannot_be_replaced_none_is(monkeypatch, failure):
    for name in ("a.pdf", "a.csv"):
        Path(name).write_text("old")
    before, replace = list_files(), os.replace

    def replace_unless_open(source, target):
        """Refuse to replace a.csv, as Windows does while Excel has it open."""
        if Path(target).name == "a.csv":
            raise failure
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace_unless_open)
    done = run("chart", "v-notch", "-o", "a.pdf", "-o", "new.json", "-o", "a.csv")
    assert done.exit_code and list_files() == before
    assert ("'a.csv': it is locked" in done.stderr) == isinstance(failure, OSError)


@pytest.mark.parametrize(
    "output", [("-o", "none/a.pdf"), ("-o", "a.txt/a.pdf"), ("--key", "none/a.pdf")]
)
def test_a_missing_folder_is_refused_before_the_input_is_read(output):
    Path("a.txt").touch()
    assert "folder does not exist" in refusal("worksheet", "no-such-chart", *output)


@pytest.mark.parametrize("options", [(), ("--font", "missing.ttf")])
def test_a_lacking_font_stops_only_what_is_drawn(options):
    Path("s.csv").write_text("point,length (m),level (m),taps\nምንጭ,,100,\n水,300,70,1\n", "utf-8")
    design = ("design", "s.csv", "--pipes", "hdpe-sdr11", *options)
    assert "水" in str(run_json(*design))
    assert run(*design, "-o", "bill.xlsx").exit_code == 0
    assert "--font" in refusal(*design, "-o", "bill.csv", "-o", "report.pdf")
    assert sorted(list_files()) == ["bill.xlsx", "s.csv"]
