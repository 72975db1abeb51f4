"""Writing schemes, and judging their JSON by sums that share no code with the program."""

import json
import warnings
from collections import Counter
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from epanet import toolkit
from fluids import friction_factor

import nomograms
from nomograms.diagnostics import collect_warnings
from nomograms.documents.scheme.description import describe_scheme
from nomograms.documents.scheme.review import SchemeReview
from nomograms.files.input_file import InputFile
from nomograms.network.designer import design_scheme
from nomograms.network.reading.scheme import read_scheme
from nomograms.settings.checking import check_settings
from support import ROOT, ignoring_warnings

HILLS = ROOT / "docs" / "hills"
PRICES = (HILLS / "pipes.csv").read_text()
HEADER = "point,from,length (m),level (m),kind,taps,people,flow (L/s),size\n"


def write_scheme(rows, keys="", pipes=PRICES, header=HEADER):
    """Write a survey, a pipe list and their design file. In `rows`, " / " ends a row."""
    Path("survey.csv").write_text(header + rows.replace(" / ", "\n"), encoding="utf-8")
    Path("pipes.csv").write_text(pipes, encoding="utf-8")
    Path("scheme.toml").write_text(f'survey = "survey.csv"\npipes = "pipes.csv"\n{keys}')
    return "scheme.toml"


class Scheme:
    """A designed scheme's JSON, in metres and litres a second."""

    def __init__(self, path, **options):
        with ignoring_warnings():
            self.document = nomograms.design(path, flow_unit="L/s", **options)
        self._take(json.loads(self.document.to_bytes("json")))

    def _take(self, described):
        self.json = strip_units(described)
        self.points = {point["name"]: point for point in self.json["points"]}
        self.reaches = {reach["to"]: reach for reach in self.json["reaches"]}
        self.checks = {check["name"]: check["status"] for check in self.json["checks"]}
        self.warnings = " ".join(self.json["warnings"])

    def list_with(self, item):
        works = {name: point["works"] for name, point in self.points.items()}
        return [name for name, own in works.items() if item in [one["item"] for one in own]]

    def assert_epanet_agrees(self):
        Path("model.inp").write_bytes(self.document.to_bytes("inp"))
        pressures, frictions = solve_in_epanet("model.inp"), {}
        for name, point in self.points.items():
            reach = self.reaches.get(name)
            own = sum(abs(pipe["friction"]) for pipe in reach["pipes"]) if reach else 0
            is_fed = reach and self.points[reach["from"]]["kind"] not in ("source", "tank", "box")
            frictions[name] = own + (frictions[reach["from"]] if is_fed else 0)
            slack = 0.2 + 0.03 * frictions[name]
            assert pressures[point["epanet_id"]] == pytest.approx(point["pressure"], abs=slack)


class Sums(Scheme):
    """A scheme with no pages, which take most of the time."""

    def __init__(self, path):
        settings = check_settings({"flow_unit": "L/s"}, for_scales=False)
        with collect_warnings():
            design = design_scheme(read_scheme(InputFile(path), settings, {}))
            self._take(describe_scheme(SchemeReview(design, settings.edition)))


def strip_units(data):
    if isinstance(data, dict):
        return data["value"] if "unit" in data else {k: strip_units(v) for k, v in data.items()}
    return [strip_units(one) for one in data] if isinstance(data, list) else data


def solve_in_epanet(path):
    project = toolkit.createproject()
    toolkit.open(project, str(path), "epanet.rpt", "")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It warns of a negative pressure, which is compared.
        toolkit.solveH(project)
    nodes = range(1, toolkit.getcount(project, toolkit.NODECOUNT) + 1)
    pressures = {
        toolkit.getnodeid(project, node): toolkit.getnodevalue(project, node, toolkit.PRESSURE)
        for node in nodes
    }
    toolkit.deleteproject(project)
    return pressures


USUAL_RULES = {"least": 10, "tap_head": 60, "margin": 0.1, "depth": 2, "speed": 3, "run": 100}
"""The default design rules, written out here so that the tests do not take the program's."""


def assert_passed_checks_hold(scheme, share=1.0, **stated):
    """Work out again each check that a scheme of `PRICES` pipes passed.

    `share` is the fraction of its pressure class that plastic keeps.
    """
    rules, passed = USUAL_RULES | stated, {n for n, one in scheme.checks.items() if one == "passed"}
    rows = (line.split(",") for line in PRICES.splitlines()[1:])
    listed = {
        name: (float(od) - 2 * float(wall), 10.212 * float(bar) * (1 if "GI" in name else share))
        for name, _, od, wall, bar, _ in rows
    }
    source = scheme.json["points"][0]
    is_pumped = scheme.json["pump"] is not None
    pump = scheme.json["pump"]["head"] if is_pumped else 0
    # At each point: the flowing and the still water's levels, a tank's depth, and the way there.
    waters = {source["name"]: (source["level"] + pump, source["level"], 0, 0, is_pumped)}
    for name, reach in scheme.reaches.items():
        point, level = scheme.points[name], scheme.points[reach["from"]]["level"]
        head, still, depth, distance, is_pumped = waters[reach["from"]]
        length = sum(pipe["length"] for pipe in reach["pipes"])
        slope, full = (point["level"] - level) / length, still + depth
        for pipe in reach["pipes"]:
            bore, holds = listed[pipe["name"]]
            speed = reach["flow"] / (np.pi / 4 * bore**2) * 1000
            reynolds, roughness = speed * bore * 1000, 0.15 if "GI" in pipe["name"] else 0.0015
            loss = pipe["friction"]
            if reynolds > 4100 and share == 1:
                gradient = friction_factor(reynolds, roughness / bore) * speed**2 / bore * 51
                assert loss == pytest.approx(gradient * pipe["length"], rel=0.01)
            end = level + slope * pipe["length"]
            greatest = max(max(full, head) - level, max(full, head - loss) - end)
            assert greatest <= holds * (1 - rules["margin"]) + 0.02 or "class" not in passed
            assert speed <= rules["speed"] + 0.001 or "speed" not in passed
            head, level = head - loss, end
            assert head - level > -0.11 or "least pressure" not in passed
        assert point["pressure"] == pytest.approx(head - level, abs=1e-6)
        distance, fall = distance + length, still - level
        wanted = min(2, rules["least"]) if is_pumped else rules["least"]
        items = [work["item"] for work in point["works"]]
        is_near = distance <= 100 or (fall >= distance / 100 and "tap" not in items)
        if is_near and fall < wanted + 1 + distance / 500:
            wanted = min(wanted, fall / 2, fall - 0.1)
        assert head - level > wanted - 0.01 or "least pressure" not in passed, name
        is_open = point["kind"] in ("tank", "box")
        if "float valve" in items or ("tap" in items and not is_open):
            assert max(full, head) - level <= rules["tap_head"] + 0.01 or "tap head" not in passed
        waters[name] = (
            (level, level, rules["depth"] if point["kind"] == "tank" else 0, 0, False)
            if is_open
            else (head, still, depth, distance, is_pumped)
        )


def list_chains(scheme):
    """List the runs of pipe between junctions and open waters, by name and length."""
    starts = Counter(reach["from"] for reach in scheme.reaches.values())
    chains, chain_to = [], {}
    for name, reach in scheme.reaches.items():
        start = reach["from"]
        if starts[start] > 1 or scheme.points[start]["kind"] in ("source", "tank", "box"):
            chains.append([])
            chain_to[name] = chains[-1]
        chain_to.setdefault(name, chain_to.get(start)).extend(reach["pipes"])
    return [
        [
            (name, sum(pipe["length"] for pipe in pipes))
            for name, pipes in groupby(chain, lambda pipe: pipe["name"])
        ]
        for chain in chains
    ]


def list_short_runs(scheme, shortest=100):
    chains = (chain for chain in list_chains(scheme) if len(chain) > 1)
    return [run for chain in chains for run in chain if run[1] < shortest - 1e-3]


def make_random_tree(random, count):
    levels, rows = [1000.0], ["N0,,,1000"]
    parents = [max(0, place - int(random.choice([1, 1, 1, 2, 5]))) for place in range(1, count)]
    drop = random.choice([6, 25, 70])
    for place, parent in enumerate(parents, 1):
        levels.append(round(min(levels[parent] - random.normal(drop, drop), 997), 1))
        length = int(abs(levels[-1] - levels[parent])) + random.integers(5, 400)
        is_end = place not in parents
        kind = "" if is_end else random.choice(["", "tank", "box"], p=[0.92, 0.06, 0.02])
        draw = random.choice(["1,60,", "2,,", ",,0.2", ",30,"]) if is_end else ""
        rows.append(f"N{place},N{parent},{length},{levels[-1]},{kind},{draw}")
    return " / ".join(rows)
