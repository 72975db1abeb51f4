"""Three generations on a pale, a fair and a dark copier, and what can still be read.

The copier is a model: blur, grain and a threshold. It has not been calibrated against a real one.
"""

import os
import re
import subprocess
from io import BytesIO

import numpy as np
import pdfplumber
import pypdfium2
from PIL import Image
from scipy import ndimage

DOTS_PER_MM, DOTS_PER_POINT = 300 / 25.4, 300 / 72
COPIERS = {"pale": (0.08, 0.58), "fair": (0.07, 0.50), "dark": (0.08, 0.36)}
"""Each copier's blur in millimetres, and the darkness at which a spot takes toner."""
GRAIN, DRIFT, GENERATIONS = 0.12, 0.25, 3


class Copy:
    def __init__(self, content, place, copier):
        with pypdfium2.PdfDocument(content) as pdf:
            grey = pdf[place].render(scale=DOTS_PER_POINT, grayscale=True).to_numpy().squeeze()
            self.ink = 1 - grey.astype("f4") / 255
        blur, threshold = COPIERS[copier]
        random = np.random.default_rng(1)
        for _ in range(GENERATIONS):
            seen = ndimage.gaussian_filter(self.ink, blur * DOTS_PER_MM)
            seen = ndimage.shift(seen, DRIFT, order=1, mode="nearest")
            grain = ndimage.gaussian_filter(random.normal(size=seen.shape).astype("f4"), 1.0)
            self.ink = (seen + GRAIN * grain > threshold).astype("f4")
        with pdfplumber.open(BytesIO(content)) as pdf:
            page = pdf.pages[place]
            self.words = page.extract_words(x_tolerance=1, y_tolerance=1)
            strokes = [one["pts"] for one in page.lines + page.curves if len(one["pts"]) == 2]
            self.strokes = np.array(strokes) * DOTS_PER_POINT

    def find_ink(self, spots, reach):
        spread = ndimage.maximum_filter(self.ink, 2 * reach + 1) if reach else self.ink
        return spread[spots[:, 1].astype(int), spots[:, 0].astype(int)] > 0.5

    def measure_strokes(self):
        """The share of ticks, leaders and other short lines with ink 70% of the way along."""
        starts, runs = self.strokes[:, 0], self.strokes[:, 1] - self.strokes[:, 0]
        is_short = np.abs(np.hypot(*runs.T) / DOTS_PER_MM - 3) < 2.1
        return self.find_ink((starts + 0.7 * runs)[is_short], 1).mean()

    def measure_gaps(self, before_line=0.0):
        """The share of close pairs of ticks that still have paper between them, 0.9 mm from their
        line. The ticks start `before_line` mm on its other side."""
        starts, runs = self.strokes[:, 0], self.strokes[:, 1] - self.strokes[:, 0]
        spots = starts + (0.9 + before_line) * DOTS_PER_MM * runs / np.hypot(*runs.T)[:, None]
        gaps = np.hypot(*np.diff(spots, axis=0).T) / DOTS_PER_MM
        ways = runs / np.hypot(*runs.T)[:, None]
        is_parallel = np.abs((ways[1:] * ways[:-1]).sum(axis=1)) > 0.9  # Not the arms of a cross.
        between = ((spots[1:] + spots[:-1]) / 2)[(gaps > 0.79) & (gaps < 1.2) & is_parallel]
        return 1 - self.find_ink(between, 0).mean()

    def measure_numbers(self):
        """The share of the page's numbers that Tesseract reads rightly."""
        numbers = [word for word in self.words if re.fullmatch(r"\d+(\.\d+)?", word["text"])]
        return self.read([word["text"] for word in numbers], map(self.crop, numbers))

    def measure_turned_numbers(self, texts, page_height):
        """The same for numbers that turn with a wheel. Each of `texts` is centred on its place."""
        numbers = [one for one in texts if re.fullmatch(r"\d+(\.\d+)?", one.text)]

        def crop(text):
            x, y = text.at[0] * DOTS_PER_MM, (page_height - text.at[1]) * DOTS_PER_MM
            em = text.size * DOTS_PER_POINT
            half = (0.29 * len(text.text) + 0.1) * em
            around = Image.fromarray(
                (255 * (1 - self.ink[int(y) - 90 : int(y) + 90, int(x) - 90 : int(x) + 90])).astype(
                    "u1"
                )
            )
            upright = around.rotate(-text.angle, Image.Resampling.BICUBIC)
            own = upright.crop((90 - half, 90 - 0.82 * em, 90 + half, 90 + 0.12 * em))
            return Image.fromarray(np.pad(np.asarray(own), 20, constant_values=255))

        return self.read([one.text for one in numbers], map(crop, numbers))

    def read(self, numbers, pictures):
        first, *rest = pictures
        first.save("numbers.tif", save_all=True, append_images=rest, dpi=(300, 300))
        options = "--psm", "7", "-c", "tessedit_char_whitelist=0123456789."
        read = subprocess.check_output(
            ["tesseract", "numbers.tif", "-", *options],
            text=True,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        )
        pairs = zip(read.split("\f"), numbers, strict=False)
        return sum(text.strip() == number for text, number in pairs) / len(numbers)

    def crop(self, word):
        top, bottom, left, right = (
            int(word[edge] * DOTS_PER_POINT) for edge in ("top", "bottom", "x0", "x1")
        )
        ink = np.pad(self.ink[top + 1 : bottom - 1, left - 1 : right + 1], 20)
        return Image.fromarray((255 * (1 - ink)).astype("u1"))
