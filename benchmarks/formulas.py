"""Times the 23 hard formulas beside PyNomo's plain chart: formulas.py PYTHON_WITH_PYNOMO"""

import json
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from run import OURS, PEER, timed

CASES = json.loads((Path(__file__).parents[1] / "tests" / "cases" / "formulas.json").read_text())
MOST_RATIO, MOST_SECONDS, ROUNDS = 1.5, 10, 3

ours, peers = {}, []
with TemporaryDirectory() as parent:
    for case in CASES:
        command = [OURS, "chart", case["formula"], *(f"--range={one}" for one in case["ranges"])]
        ours[case["name"]] = median(timed(command, Path(parent))[0] for _ in range(ROUNDS))
        peers.append(timed([sys.argv[1], PEER, "chart.pdf"], Path(parent))[0])
        print(case["name"], f"{ours[case['name']]:.2f}")
usual, slowest, peer = median(ours.values()), max(ours.values()), median(peers)
print(f"Median {usual:.2f} s, slowest {slowest:.2f} s, PyNomo {peer:.2f} s: {usual / peer:.2f} ×")
sys.exit(usual > MOST_RATIO * peer or slowest > MOST_SECONDS)
