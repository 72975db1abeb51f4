"""Remakes the samples in output/, the gallery, and the docs' pictures."""

import shlex
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"
SAMPLES = {
    "booklet-metric.pdf": "booklet",
    "booklet-english.pdf": "booklet --units english",
    "booklet-both.pdf": "booklet --units both",
    "booklet-en-es.pdf": "booklet --lang en+es --pipes hdpe-sdr11",
    "booklet-folded.pdf": "booklet --fold --charts core",
    "course.pdf": "lesson",
    "worksheet.pdf": "worksheet pipe-velocity --count 8",
    "pipe-friction.html": "chart pipe-friction",
}
# Each entry's title, formula, ranges, and further options.
GALLERY = {
    "two-sided": ("Two-sided", "F = 1.8*C + 32", ["C=-40..100"], ""),
    "parallel": (
        "Parallel scales, with two units",
        "B = m / h^2",
        ["m=30..150 kg", "h=1.3..2.1 m"],
        "--also m=lb",
    ),
    "sideways": (
        "On its side",
        "S = 0.007184 * m^0.425 * h^0.725",
        ["m=10..150 kg", "h=80..210 cm"],
        "--sideways",
    ),
    "n": ("An N chart from zero", "V = I * R", ["I=0..10", "R=0..24"], ""),
    "reciprocal": ("A reciprocal sum", "w = 1 / (1/u + 1/v)", ["u=1..100", "v=1..100"], ""),
    "proportion": ("A proportion", "a / b = c / d", ["a=1..10", "b=1..10", "c=1..10"], ""),
    "sum": ("A long sum", "s = a + b + c - d + 2*e", [f"{name}=0..10" for name in "abcde"], ""),
    "mixed": ("Sums and products", "A = (a + b) * h / 2", ["a=2..10", "b=2..10", "h=2..10"], ""),
    "quadratic": (
        "One curved scale",
        "z^2 + p*z + q = 0",
        ["p=-10..10", "q=-10..-0.5", "z=0.05..11"],
        "",
    ),
    "two-curves": (
        "Two curved scales",
        "w = (a^2 + b^2) / (a + b)",
        ["a=0.25..2", "b=0.25..2"],
        "",
    ),
    "annuity": (
        "Fitted curves: an annuity",
        "F = ((1 + r/100)^y - 1) / (r/100)",
        ["r=0.5..10", "y=2..40"],
        "",
    ),
    "moody": (
        "Fitted curves: the Moody chart",
        "1/sqrt(f) = -2*log10(e/3.7 + 2.51/(Re*sqrt(f)))",
        ["Re=4000..1e7", "e=1e-5..0.02"],
        "",
    ),
    "grid": (
        "A grid of curves",
        "z^3 + a*z^2 + b*z = c",
        ["a=0..5", "b=0..10", "c=1..30", "z=0.5..2.5"],
        "",
    ),
}


def nomograms(command, output):
    arguments = [sys.executable, "-m", "nomograms", *shlex.split(command), "-o", output]
    return subprocess.run(arguments, check=True, stdout=subprocess.PIPE, text=True).stdout


def picture(command, name, dots):
    """Draws a chart's picture, and gives what the command said of its form and errors."""
    with TemporaryDirectory() as folder:
        said = nomograms(command, Path(folder, "chart.pdf"))
        with pypdfium2.PdfDocument(Path(folder, "chart.pdf")) as pdf:
            image = pdf[0].render(scale=dots / 72, grayscale=True).to_pil()
    image.convert("L").quantize(16).save(PICTURES / f"{name}.png", optimize=True)
    return said[said.index("Form:") :].strip()


def main():
    for folder in (PICTURES, ROOT / "output"):
        folder.mkdir(exist_ok=True)
    for name, command in SAMPLES.items():
        nomograms(command, ROOT / "output" / name)
    picture("chart pipe-friction --pipes gi-medium", "pipe-friction", 120)
    page = ["# Gallery", "Made by `python scripts/samples.py`."]
    for name, (title, formula, ranges, more) in GALLERY.items():
        command = " ".join(
            [f'chart "{formula}"', *(f'--range "{one}"' for one in ranges), more]
        ).strip()
        page += [f"## {title}", f"```sh\nnomograms {command}\n```", picture(command, name, 90)]
        page.append(f'<img src="pictures/{name}.png" alt="{title}" width="480">')
    (ROOT / "docs" / "gallery.md").write_text("\n\n".join(page) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
