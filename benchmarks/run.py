"""Times whole processes, each with an empty home and cache, side by side with PyNomo.

    python benchmarks/run.py PYTHON_WITH_PYNOMO [ROUNDS]

Exit status 1 if a budget is missed. docs/measurements.md has the set-up and the last results.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

OURS = Path(sys.executable).with_name("nomograms")
PEER = Path(__file__).resolve().with_name("pynomo_chart.py")
ANNUITY = ["F = ((1 + r/100)^y - 1) / (r/100)", "--range", "r=0.5..10", "--range", "y=2..40"]
# Each case's arguments, the case that it is measured against, and its budgets: a ratio, and MiB.
CASES = {
    "One chart": (["chart", "pipe-velocity"], "PyNomo", 0.55, None),
    "Core booklet": (["booklet", "--charts", "core"], "PyNomo", 1.4, 300),
    "Whole booklet": (["booklet"], "PyNomo", 3.5, 300),
    "Whole booklet, one worker": (["booklet", "--workers", "1"], "PyNomo", 5, 300),
    "Fitted chart": (["chart", *ANNUITY], "PyNomo", 1.5, 200),
    "Course": (["lesson"], "PyNomo", 5, None),
    "Booklet, en+es": (["booklet", "--lang", "en+es"], "Whole booklet", 1.5, None),
    "Booklet, en+ar": (["booklet", "--lang", "en+ar"], "Whole booklet", 1.5, None),
    "Booklet, en+hi": (["booklet", "--lang", "en+hi"], "Whole booklet", 1.5, None),
    "Scheme of 300 points": (["design", "../300.toml"], "PyNomo", 5, 1024),
    "Scheme of 3,000 points": (["design", "../3000.toml"], "Scheme of 300 points", 15, 1024),
    "10,000 pipes, CSV": (["pipes", "../list.csv"], "One chart", 2, None),
    "10,000 pipes, xlsx": (["pipes", "../list.xlsx"], "One chart", 2, None),
}


def write_lists(folder):
    from openpyxl import Workbook

    rows = [["Name", "Outside diameter (mm)", "Wall (mm)", "PN"]]
    rows += [[f"P{n}", 20 + n / 20, round(2 + n / 400, 2), 10] for n in range(10_000)]
    (folder / "list.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(folder / "list.xlsx")


def write_scheme(folder, count):
    """Write a survey of a branched main over rolling ground, and a list of 42 priced pipes."""
    random, levels = Random(1), [1000]
    rows = ["point,from,length (m),level (m),flow (L/s)", "N0,,,1000"]
    for place in range(1, count):
        parent = place - 1 if random.random() < 0.85 else random.randrange(place)
        levels.append(min(990, max(870, levels[parent] - random.gauss(2, 4))))
        flow = random.uniform(0.02, 0.2)
        if random.random() >= 0.3:
            flow = 0.01
        rows.append(f"N{place},N{parent},{random.randint(30, 120)},{levels[-1]:.1f},{flow:.3f}")
    (folder / f"{count}.csv").write_text("\n".join(rows))
    pipes = ["name,material,OD (mm),wall (mm),PN,price per m"] + [
        f"{size} mm PN{bar},HDPE,{size},{size / ratio:.1f},{bar},{size**2 / ratio:.0f}"
        for size in (20, 25, 32, 40, 50, 63, 75, 90, 110, 125, 160, 200, 250, 315)
        for ratio, bar in ((26, 6), (17, 10), (11, 16))
    ]
    (folder / "prices.csv").write_text("\n".join(pipes))
    (folder / f"{count}.toml").write_text(f'survey = "{count}.csv"\npipes = "prices.csv"')


def timed(command, parent):
    """Run a command. Returns its seconds, its peak MiB in all, and the megabytes that it wrote.

    The system gives the peak of the largest process. A booklet's three share much of their memory,
    and together take less than twice that.
    """
    processes = 2 if "booklet" in command and "--workers" not in command else 1
    with TemporaryDirectory(dir=parent) as home:
        environment = {"PATH": os.environ["PATH"], "HOME": home, "LANG": "C.UTF-8"}
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=home, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"Failed: {' '.join(map(str, command))}")
        written = sum(path.stat().st_size for path in Path(home).glob("*.pdf"))
    return seconds, processes * usage.ru_maxrss / 1024, written / 1e6


def main(peer_python, rounds="7"):
    commands = {"PyNomo": [peer_python, PEER, "v.pdf"]}
    commands |= {name: [OURS, *case[0]] for name, case in CASES.items()}
    with TemporaryDirectory() as parent:
        write_lists(Path(parent))
        for count in (300, 3000):
            write_scheme(Path(parent), count)
        # Interleaved, so that a busy spell slows every case alike.
        runs = [
            {name: timed(one, parent) for name, one in commands.items()} for _ in range(int(rounds))
        ]
    results = {name: [median(run[name][n] for run in runs) for n in range(3)] for name in commands}
    print("| Case | Seconds | MiB | PDF, MB | Ratio | Budget |\n|---|---|---|---|---|---|")
    missed = False
    for name, (seconds, memory, size) in results.items():
        verdict = "| |"
        if name in CASES:
            _, against, most, most_memory = CASES[name]
            ratio = seconds / results[against][0]
            over = ratio > most or memory > (most_memory or memory) or size > 3
            verdict = f"{ratio:.2f} × {against} | {most} {'MISSED ' if over else ''}|"
            missed |= over
        print(f"| {name} | {seconds:.2f} | {memory:.0f} | {size:.2f} | {verdict}")
    sys.exit(missed)


if __name__ == "__main__":
    main(*sys.argv[1:])
