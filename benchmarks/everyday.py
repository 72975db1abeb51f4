"""Draws each formula of everyday.txt, and reads its chart against Python's own evaluation.

Exit status 1 if a chart is wrong, or falls in a worse class than in the results given as --against.
"""

import argparse
import json
import re
import sys
import warnings
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CLASSES = GOOD, POOR, REFUSED, WRONG = (
    "True, and within 5%", "True, but read less well", "Refused, or asked about", "Wrong",
)  # fmt: skip
POINTS = 60
MOST_READING_ERROR = 5
LEAST_READ = 0.85
"""The share of the points that must be read. The reader gives up beside a network's last curve."""


def read_cases():
    """Yield each formula's name, text, ranges, and the column that says what it means."""
    for line in Path(__file__).with_suffix(".txt").read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            name, formula, ranges, *meaning = line.split(" | ")
            yield name, formula, dict(one.split("=") for one in ranges.split("; ")), meaning


def write_in_si(equation, chart):
    """Rewrite an equation that holds in SI for the units that the chart prints, by pint alone."""
    from straightedge import UNITS

    scales = chart["scales"] + chart.get("grid", [])
    for name, unit in {one["variable"]: one["unit"] for one in scales}.items():
        if unit:
            zero, one = (UNITS.Quantity(n, unit).to_base_units().magnitude for n in (0, 1))
            equation = re.sub(rf"\b{name}\b", f"({name}*{one - zero} + {zero})", equation)
    return equation


def judge(formula, ranges, meaning):
    """Draw and read one formula. Returns its class, and the figures or message behind that."""
    import numpy as np

    import nomograms
    from step_reader import read_at_random

    left, right = formula.split(" = ")
    is_explicit = left.isidentifier() and ".." not in ranges.get(left, "")
    answer = left if is_explicit else list(ranges)[-1]
    options = {} if is_explicit else {"answer": answer}
    try:
        chart = json.loads(nomograms.chart(formula, ranges=ranges, **options).to_bytes("json"))
    except nomograms.InputError as error:
        return {"class": REFUSED, "message": str(error)}
    equation = re.sub(r"\ba(sin|cos)\(", r"arc\1(", f"{left} - ({right})".replace("^", "**"))
    if meaning != ["bare"]:
        equation = write_in_si(equation, chart)
    excesses = read_at_random(chart, equation, answer, POINTS)
    read, error = excesses[np.isfinite(excesses)], chart["accuracy"]["reading_error_percent"]
    if read.max(initial=0) > 1:
        verdict = WRONG
    else:
        verdict = GOOD if error <= MOST_READING_ERROR and len(read) >= LEAST_READ * POINTS else POOR
    figures = {"points_read": len(read), "share_of_bound": round(float(read.max(initial=0)), 2)}
    return {"class": verdict, "form": chart["form"], **figures, **chart["accuracy"]}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tree", type=Path, default=ROOT, help="the checkout that draws")
    parser.add_argument("--save", type=Path, help="write each formula's result to this JSON file")
    parser.add_argument("--against", type=Path, help="compare with results that were saved before")
    parser.add_argument("--only", default="", help="a pattern for the names of the formulas to try")
    options = parser.parse_args()
    folders = (options.tree, options.tree / "engine", options.tree / "templates", ROOT / "tests")
    sys.path[:0] = map(str, folders)
    warnings.simplefilter("ignore")
    before = json.loads(options.against.read_text()) if options.against else {}
    results, has_failed = {}, False
    for name, *case in read_cases():
        if re.search(options.only, name):
            result = results[name] = judge(*case)
            old = before.get(name, result)
            is_worse = CLASSES.index(result["class"]) > CLASSES.index(old["class"])
            has_failed |= is_worse or result["class"] == WRONG
            if result["class"] != GOOD:
                print(name, result, f"WORSE than {old}" if is_worse else "", flush=True)
    if options.save:
        options.save.write_text(json.dumps(results, indent=1))
    counts = Counter(result["class"] for result in results.values())
    print(f"| Formulas | {' | '.join(CLASSES)} |\n|---|---|---|---|---|")
    print(f"| {len(results)} | {' | '.join(str(counts[one]) for one in CLASSES)} |")
    sys.exit(has_failed)


if __name__ == "__main__":
    main()
