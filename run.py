"""Runs the project from a checkout, setting up .venv on first use.

python3 run.py                         the program in your browser; a double click does this too
python3 run.py booklet -o field.pdf    any nomograms command
python3 run.py test                    the quick tests; further arguments go to pytest
python3 run.py test --all              every test
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SHARING = ("-n", "auto", "--dist", "worksteal")  # The slow tests stand together.


def install(extras: str) -> None:
    stamp, wanted = VENV / f"installed{extras}", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing into {VENV} ...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "-e", f".{extras}"], cwd=ROOT):
        sys.exit("The install failed. It needs Python 3.11 or later, and a network connection.")
    stamp.write_bytes(wanted)


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("[test,lint]")
        return subprocess.call([PYTHON, "-m", "pytest", *SHARING, *arguments[1:]], cwd=ROOT)
    install("")
    command = [PYTHON, "-m", "nomograms", *(arguments or ["serve"])]
    if os.name != "nt":
        os.execv(PYTHON, command)  # So that a signal to this process reaches the program.
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
