"""Installs the lowest version of each dependency that we declare, and runs each library once.

python3 scripts/smoke_lowest.py
"""

import re
import subprocess
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
STORED = ROOT / "tests" / "nomograms" / "format-1"
MAKE_WORKBOOK = """
import openpyxl
book = openpyxl.Workbook()
for row in (("Size", "Bore (mm)"), ("32 mm", 26)):
    book.active.append(row)
book.save("pipes.xlsx")
"""
ASK_SERVER = """
import re, subprocess, sys
from urllib.request import Request, urlopen
command = [sys.executable, "-m", "nomograms", "serve", "--port", "0", "--no-browser"]
server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
try:
    address = re.search(r"http://\\S+", server.stdout.readline())[0]
    for path in ("ar/booklet", "static/main.js", "static/numbers.js", "static/NotoSans-Bold.ttf"):
        urlopen(address + path)
    order = b'{"source": "v-notch"}', {"Content-Type": "application/json"}
    assert b'"preview"' in urlopen(Request(address + "es/work/chart", *order)).read()
finally:
    server.terminate()
"""
COMMANDS = [
    ["booklet", "--charts", "pipe-friction,gravity-line", "--lang", "hi+ar"],
    ["chart", STORED / "chart.toml", *(f"-oa.{end}" for end in ("svg", "png", "html", "toml"))],
    ["chart", "z^2 + p*z + q = 0", "--range=p=1..5", "--range=q=-5..-1", "--range=z=0.2..1.8"],
    ["solve", "pipe-velocity", "Q=3 hL/min", "V=2 knot", "--pipes", "pipes.xlsx"],
    ["pipes", STORED / "pipes.csv"],
    ["design", ROOT / "tests" / "cases" / "epanet" / "open-valve.inp"],
    ["check", "pipe-velocity"],
]


def list_lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [re.sub(r">=([^,]+).*", r"==\1", entry) for entry in project["dependencies"]]


def main():
    with TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        for arguments in (
            ["-m", "pip", "install", "--quiet", "--no-compile", ROOT, *list_lowest_versions()],
            ["-c", MAKE_WORKBOOK],
            ["-c", ASK_SERVER],
            *(["-m", "nomograms", *command] for command in COMMANDS),
        ):
            subprocess.run([Path(folder, "bin", "python"), *arguments], cwd=folder, check=True)


if __name__ == "__main__":
    main()
