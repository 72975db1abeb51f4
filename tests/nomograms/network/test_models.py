"""EPANET files. The true figures are from owa-epanet, another build of EPANET, or by hand."""

import re
import tempfile
import warnings
from math import pi
from pathlib import Path

import pytest
from epanet import toolkit

import nomograms
from nomograms.network.model import solving
from schemes import HILLS, Scheme, solve_in_epanet
from support import CASES, faults, ignoring_warnings, refusal, text_of

MODELS = CASES / "epanet"
VILLAGE = (MODELS / "looped-village.inp").read_text()
LINE = """[JUNCTIONS]
A 60 0.3
B 50 0.5
[RESERVOIRS]
R 100
[PIPES]
1 R A 500 40 140
2 A B 500 32 140
[OPTIONS]
Units LPS
"""
FEET = """[JUNCTIONS]
J 200 40 Day
K 180 0
[RESERVOIRS]
R 330
[TANKS]
T 290 6 0 12 20 0
[PIPES]
1 J R 3000 4 0.5 6 Open
2 J K 1000 2 0.5
3 J T 2000 3 0.005 0 Open
4 K T 900 2 0.5 0 Closed
[DEMANDS]
K 10
K 15 Day
[PATTERNS]
Day 1.5 0.5
[OPTIONS]
Units GPM
Headloss D-W
Demand Multiplier 1.2
"""


def write(text, name="town.inp", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def check(text, **options):
    return Scheme(write(text), **options)


def list_pressures(scheme, key="pressure"):
    return {name: point[key] for name, point in scheme.points.items()}


def read_pages(scheme):
    return " ".join(text_of(scheme.document))


def list_links(scheme):
    return {reach["link"]: reach for reach in scheme.json["reaches"]}


def run_in_epanet(path):
    """Run EPANET, for the pressure at each node and the flow in each link at each step."""
    project, steps = toolkit.createproject(), []
    toolkit.open(project, str(path), "epanet.rpt", "")
    nodes, links = (
        range(1, toolkit.getcount(project, kind) + 1)
        for kind in (toolkit.NODECOUNT, toolkit.LINKCOUNT)
    )
    toolkit.openH(project)
    toolkit.initH(project, 0)
    with warnings.catch_warnings(action="ignore"):
        while not steps or toolkit.nextH(project):
            toolkit.runH(project)
            pressures = {
                toolkit.getnodeid(project, n): toolkit.getnodevalue(project, n, toolkit.PRESSURE)
                for n in nodes
            }
            flows = {
                toolkit.getlinkid(project, n): toolkit.getlinkvalue(project, n, toolkit.FLOW)
                for n in links
            }
            steps.append((pressures, flows))
    toolkit.deleteproject(project)
    return steps


@pytest.mark.parametrize(
    ("name", "pressure", "status"),
    [
        ("empty-tank", -38.8, "failed"),
        ("pattern-start", -32.0, "failed"),
        ("demand-multiplier", -32.0, "failed"),
        ("full-tank", 35.0, "passed"),
        ("short-keywords", 35.0, "passed"),
        ("open-valve", 18.3, "passed"),
        ("pipe-drawn-twice", 20.3, "passed"),
    ],
)
def test_each_case_has_epanets_pressure(name, pressure, status):
    scheme = Scheme(MODELS / f"{name}.inp")
    assert scheme.points["B"]["pressure"] == pytest.approx(pressure, abs=0.05)
    assert scheme.checks["least pressure"] == status
    assert not faults(scheme.document)


@pytest.mark.parametrize("name", ["status-range", "reversed-check-valve"])
def test_a_node_that_is_cut_off_fails_by_name(name):
    scheme = Scheme(MODELS / f"{name}.inp")
    assert scheme.points["B"]["pressure"] is None and scheme.reaches["B"]["shut"]
    assert scheme.checks["least pressure"] == "failed"
    assert "No water reaches B." in scheme.warnings and "Do not build" in read_pages(scheme)


def test_a_looped_pumped_model_has_epanets_heads_and_flows():
    scheme, steps = check(VILLAGE), run_in_epanet(MODELS / "looped-village.inp")
    (pressures, flows), links = steps[0], list_links(scheme)
    assert list_pressures(scheme) == pytest.approx(pressures, abs=0.001)
    lowest = {name: min(step[0][name] for step in steps) for name in pressures}
    assert list_pressures(scheme, "lowest_pressure") == pytest.approx(lowest, abs=0.001)
    sizes = {name: abs(flow) for name, flow in flows.items()}
    assert {name: one["flow"] for name, one in links.items()} == pytest.approx(sizes, abs=1e-4)
    assert scheme.points["Below"]["pressure"] == pytest.approx(15, abs=0.001)
    assert [links[name]["kind"] for name in ("P1", "V1", "main1")] == ["pump", "PRV", "CV"]
    lift = pressures["Outlet"] - pressures["Inlet"]
    power = 9.81 * flows["P1"] * lift / 1000 / 0.75  # EPANET's usual efficiency.
    duty = {"flow": flows["P1"], "head": lift, "motor_power": power}
    assert scheme.json["pump"].pop("name") == "P1"
    assert scheme.json["pump"] == pytest.approx(duty, rel=0.002)
    assert "failed" not in scheme.checks.values() and scheme.json["hours_checked"] == 24
    assert scheme.checks["surge"] == scheme.checks["class"] == "not checked"


@pytest.mark.slow
def test_a_loop_follows_the_larger_flow_and_its_last_pipe_is_kept():
    scheme = check(VILLAGE)
    links, text = list_links(scheme), read_pages(scheme)
    assert [name for name, one in links.items() if one["closes_loop"]] == ["ring4"]
    assert (links["ring4"]["from"], links["ring4"]["to"]) == ("Clinic", "Market")
    assert 0 < links["ring4"]["flow"] < links["ring2"]["flow"]
    bill = {one["name"]: one for one in scheme.json["bill"]}
    assert bill["Ø 28 mm"]["length"] == pytest.approx(280 + 150 + 500)
    assert [bill[name]["quantity"] for name in ("Pump", "Check valve", "Regulating valve")] == [
        1
    ] * 3
    assert "Clinic – Market" in text and "Profile: Tank to River" in text
    assert not faults(scheme.document)


def test_still_heads_count_from_a_full_tank_and_from_a_reducing_valve():
    still = list_pressures(check(VILLAGE), "still_pressure")
    assert (still["Market"], still["River"]) == pytest.approx((153 - 118, 115 - 72))


def test_a_pipe_that_closes_a_loop_is_checked_for_speed():
    # The short pipe carries less than the long one beside it, and yet runs much faster.
    model = LINE.replace("B 50 0.5", "B 50 1").replace("[OPTIONS]", "3 A B 5 10 140\n[OPTIONS]")
    scheme = check(model)
    closer = list_links(scheme)["3"]
    speed = run_in_epanet("town.inp")[0][1]["3"] / 1000 / (pi / 4 * 0.01**2)
    assert closer["closes_loop"] and closer["pipes"][0]["speed"] == pytest.approx(speed, rel=1e-4)
    assert speed > 3 and scheme.checks["speed"] == "failed" and "B (3) is faster" in scheme.warnings


def test_a_model_that_passes_at_its_start_fails_at_its_peak():
    peak = "[PATTERNS]\n1 1 1 2.5 1\n[TIMES]\nDuration 3\n"
    scheme = check(LINE + peak)
    assert scheme.points["B"]["pressure"] == pytest.approx(35.0, abs=0.05)
    assert scheme.points["B"]["lowest_pressure"] == pytest.approx(-32.0, abs=0.05)
    assert scheme.checks["least pressure"] == "failed" and "worst at 2:00" in scheme.warnings
    short = check(LINE + peak.replace("Duration 3", "Duration 1"))
    assert short.checks["least pressure"] == "passed" and short.checks["model"] == "not checked"


def test_a_tank_that_runs_dry_fails_when_it_does():
    # 3.14 m³ at 0.8 L/s lasts 65 minutes, which EPANET sees at its next whole step.
    model = LINE.replace("[RESERVOIRS]\nR 100", "[TANKS]\nR 100 1 0 2 2 0")
    scheme = check(model + "[TIMES]\nDuration 4\n")
    assert "At 2:00 hours into the run, the water stops reaching A, B." in scheme.warnings


def test_a_pump_that_cannot_lift_the_water_fails():
    scheme = check(VILLAGE.replace("2.5     58", "2.5     30"))
    assert scheme.checks["model"] == "failed" and "head that it must: P1" in scheme.warnings


def test_a_pump_may_not_suck_higher_than_the_air_lifts():
    scheme = check(VILLAGE.replace("Inlet    102", "Inlet    108"))
    assert scheme.checks["least pressure"] == "failed" and "Inlet (-8" in scheme.warnings.replace(
        "−", "-"
    )


def test_only_a_node_beside_open_water_may_have_little_pressure():
    model = LINE.replace("[PIPES]", "[TANKS]\nT 50 2 0 4 5 0\n[PIPES]\n3 B T {} 100 140")
    assert check(model.format(5)).checks["least pressure"] == "passed"
    assert check(model.format(900)).checks["least pressure"] == "failed"


def test_a_model_obeys_its_design_files_rules_and_yield():
    write(LINE)
    keys = 'survey = "town.inp"\nsource_flow = "0.7 L/s"\n[rules]\nleast_pressure = "36 m"'
    scheme = Scheme(write(keys, "town.toml"))
    assert scheme.checks["yield"] == scheme.checks["least pressure"] == "failed"


def test_a_model_in_feet_with_a_tank_has_epanets_pressures():
    scheme = check(FEET)
    true = {name: psi / 0.4333 * 0.3048 for name, psi in solve_in_epanet("town.inp").items()}
    assert list_pressures(scheme) == pytest.approx(true, abs=0.001)
    assert "later steps of its patterns" in " ".join(scheme.json["not_checked"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("unit", "litres"),
    {
        "CFS": 28.3168, "GPM": 0.0630902, "MGD": 43.8126, "IMGD": 52.6168, "AFD": 14.2764,
        "LPM": 1 / 60, "MLD": 11.5741, "CMH": 1 / 3.6, "CMD": 1 / 86.4, "CMS": 1000,
    }.items(),
)  # fmt: skip
def test_each_unit_of_flow_is_converted(unit, litres):
    scheme = check(LINE.replace("LPS", unit).replace("0.3", "0").replace("0.5", f"{5 / litres}"))
    assert scheme.reaches["B"]["flow"] == pytest.approx(5, rel=1e-4)


def test_mannings_formula_is_named_and_has_no_chart():
    text = read_pages(check(LINE.replace("140", "0.009") + "Headloss C-M"))
    assert "Chézy–Manning" in text and "Friction in this scheme" not in text


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("A 60", "A high", "row 2: EPANET rejects 'A high 0.3': illegal numeric value high"),
        ("2 A B", "2 A C", "row 8: EPANET rejects '2 A C 500 32 140': undefined node C"),
        ("B 50 0.5", "A 60 0.3", "row 3: EPANET rejects 'A 60 0.3': duplicate ID"),
        ("Units LPS", "Units buckets", "row 10: EPANET rejects 'Units buckets'"),
        ("[OPTIONS]", "[OPTION]", "row 9: EPANET rejects '[OPTION]': invalid section"),
        ("2 A B 500 32 140", "", "row 3: No pipes join 'B' to a reservoir"),
        ("1 R A", "1 B A", "row 2: No pipes join 'A', 'B' to a reservoir"),
        ("[RESERVOIRS]", "", "needs a pipe, and a reservoir"),
        ("[RESERVOIRS]\nR 100", "[TANKS]\nR 100 9 0 4 5 0", "invalid lower/upper levels"),
        ("LPS", "LPS\n[RULES]\nRULE 1\nIF NODE Z PRESSURE > 1", "row 13: EPANET rejects"),
        ("B 50 0.5", "B nan 0.5", "The level or size of 'B' cannot be meant"),
        ("A 60", "A " + "x" * 900, "row 2: EPANET cannot read"),
        ("A 60", 'A "' + "x " * 400, "row 2: EPANET cannot read"),
        ("LPS", "LPS\n[TIMES]\nDuration 1:1:1:1", "row 12: EPANET cannot read '1:1:1:1'"),
        ("500 32", "500 0.032", "finds at 'B' are impossible"),
        ("0.5", "nan", "cannot balance"),
        ("LPS", "LPS\nTrials 1", "cannot balance"),
        ("LPS", "LPS\nTrials 1\nUnbalanced Continue", "cannot balance"),
        ("0.5", "0.5" + " 1" * 600, "row 3: The line is over 1000"),
        ("0.5", "0.5" + "\nJ 1" * 5000, "5000 nodes"),
    ],
    ids=lambda text: text[:20],
)
def test_a_model_that_cannot_be_checked_is_refused_with_the_cause(old, new, words):
    assert words in " ".join(refusal("design", write(LINE.replace(old, new))).split())


def test_a_model_that_settles_only_with_its_valves_held_fails():
    scheme = check(LINE + "Trials 1\nUnbalanced Continue 10\n[REPORT]\nMessages No")
    assert scheme.checks["model"] == "failed" and "do not settle" in scheme.warnings


def test_a_long_run_is_cut_short_and_that_is_said():
    scheme = check(LINE + "Trials 1e12\n[TIMES]\nDuration 100000\n")
    assert scheme.checks["model"] == "not checked" and scheme.json["hours_checked"] == 2499


def test_epanet_is_stopped_if_it_takes_too_long(monkeypatch):
    monkeypatch.setattr(solving, "MOST_SECONDS", 0.001)
    assert "did not finish" in refusal("design", write(LINE))


@pytest.mark.slow
@pytest.mark.parametrize(
    "lines",
    [
        "HYDRAULICS SAVE {}",
        "hydraulics use {}",
        "HydrXYZ Usefully {}",
        '"Hydraulics" "Use" "{}"',
        "\tHYDR\tUSE\t{}",
        "\x00HYDRAULICS USE {}",
        "; a comment\rHYDRAULICS USE {}",
        ";" + " " * 1022 + "HYDRAULICS USE {}",
        '[TITLE]\n"[options]"x\nHYDRAULICS USE {}',
        "[TITLE]\n" + "x" * 1023 + "[OPTIONS]\n[OPTIONS]\nMAP {}",
        "[REPORT]\nfilename {}",
        "[BACKDROP]\nFILE {}",
    ],
    ids=range(12),
)
def test_a_model_names_no_file_and_leaves_none(lines, tmp_path, monkeypatch):
    (scratch := tmp_path / "é scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    scheme = check(LINE + lines.format(tmp_path / "named.hyd"))
    assert scheme.points["B"]["pressure"] == pytest.approx(35.0, abs=0.05)
    assert b"named.hyd" not in scheme.document.to_bytes("inp")
    assert {path.name for path in tmp_path.rglob("*")} == {"town.inp", "é scratch"}


def test_a_pipe_may_be_named_like_an_option():
    scheme = check(LINE.replace("2 A B", "Hydrant A B").replace("1 R A", "File R A"))
    assert list(list_links(scheme)) == ["File", "Hydrant"]


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
def test_a_model_opens_however_windows_saved_it(encoding):
    name = "École_élémentaire_de_Sévérac_30"  # 31 letters, but more bytes in UTF-8.
    text = re.sub(r"\bB\b", name, LINE).replace("\n", "\r\n")
    scheme = Scheme(write(text, "réseau गाँव.INP", encoding))
    assert scheme.points[name]["pressure"] == pytest.approx(35.0, abs=0.05)
    scheme.assert_epanet_agrees()


def test_a_model_is_given_back_whole():
    with ignoring_warnings():
        written = nomograms.design(write(VILLAGE)).to_bytes("inp")
    Path("again.inp").write_bytes(written)
    assert run_in_epanet("again.inp") == run_in_epanet("town.inp")


@pytest.mark.slow
def test_our_own_model_is_read_back():
    first = Scheme(HILLS / "scheme.toml")
    Path("hills.inp").write_bytes(first.document.to_bytes("inp"))
    second, true = Scheme("hills.inp"), solve_in_epanet("hills.inp")
    assert list_pressures(second) == pytest.approx(true, abs=0.001)
    assert {one["epanet_id"] for one in first.points.values()} <= set(second.points)
