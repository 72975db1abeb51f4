"""Loads and draws the sketches on the booklet's worksheets and reference pages."""

import tomllib
from functools import cache
from pathlib import Path

from nomograms.files.sketches import parse_sketch
from nomopages.layout.blocks import Block
from nomopages.layout.sketch import Stroke, sketch


@cache
def load_sketches() -> dict[str, tuple[Stroke, ...]]:
    sources = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return {name: parse_sketch(source) for name, source in sources.items()}


def show_sketch(name: str, widest: float) -> Block:
    return sketch(load_sketches()[name], {}, widest)
