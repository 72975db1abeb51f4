"""Times each form beside PyNomo's: python benchmarks/forms.py PYTHON_WITH_PYNOMO"""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from run import OURS, PEER, timed

FORMS = {
    "parallel": ["V = 0.21221 * Q / d^2", "Q=2..10000", "d=1.2..30", "V=0.1..10"],
    "n": ["V = I * R", "I=0..10", "R=0..24"],
    "reciprocal": ["w = 1 / (1/u + 1/v)", "u=1..100", "v=1..100"],
    "proportion": ["a / b = c / d", *(f"{name}=1..10" for name in "abcd")],
    "sum": ["s = a + b + c - d + 2*e", *(f"{name}=0..10" for name in "abcde")],
    "quadratic": ["z^2 + p*z + q = 0", "p=-10..10", "q=-10..-0.5", "z=0.05..11"],
    "network": ["w = u + v^2/(19.62*u^2)", "u=0.2..4", "v=0.5..5"],
    "ladder": ["y = (a + b) * c", "a=10..100", "b=10..100", "c=10..100"],
}

with TemporaryDirectory() as parent:
    for form, (formula, *ranges) in FORMS.items():
        ours = [OURS, "chart", formula, *(f"--range={one}" for one in ranges)]
        if form == "network":
            ours.append("--form=network")
        commands = ours, [sys.argv[1], PEER, "chart.pdf", form]
        runs = [[timed(command, Path(parent))[0] for command in commands] for _ in range(5)]
        print(form, *(f"{median(column):.2f}" for column in zip(*runs, strict=True)))
