"""Times this checkout side by side with an earlier one: release.py ITS_FOLDER [ROUNDS]

Both run on this Python and its libraries. Exit status 1 if a budget is missed.
"""

import json
import sys
from compileall import compile_dir
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from run import timed

ROOT = Path(__file__).resolve().parents[1]
FORMULAS = json.loads((ROOT / "tests" / "cases" / "formulas.json").read_text())
MOODY = next(case for case in FORMULAS if "moody" in case["name"].lower())
# Each case's arguments, and the most of the earlier checkout's time that it may take.
CASES = {
    "One chart": (["chart", "pipe-velocity"], 1.0),
    "Moody chart": (["chart", MOODY["formula"], *(f"--range={r}" for r in MOODY["ranges"])], 0.8),
    "Core booklet": (["booklet", "--charts", "core"], 0.8),
    "Whole booklet": (["booklet"], 0.8),
}


def make_command(tree):
    for folder in ("nomograms", "engine", "templates"):
        compile_dir(tree / folder, quiet=1)
    path = f"PYTHONPATH={tree}:{tree / 'engine'}:{tree / 'templates'}"
    return ["env", path, sys.executable, "-m", "nomograms"]


def main(earlier, rounds="9"):
    commands, missed = [make_command(Path(earlier).resolve()), make_command(ROOT)], False
    print("| Case | Earlier, s | Now, s | Ratio | Budget |\n|---|---|---|---|---|")
    with TemporaryDirectory() as parent:
        for name, (arguments, most) in CASES.items():
            runs = [
                [timed([*command, *arguments], Path(parent))[0] for command in commands]
                for _ in range(int(rounds))
            ]
            before, now = map(median, zip(*runs, strict=True))
            missed |= now > most * before
            print(f"| {name} | {before:.2f} | {now:.2f} | {now / before:.2f} | {most} |")
    sys.exit(missed)


if __name__ == "__main__":
    main(*sys.argv[1:])
