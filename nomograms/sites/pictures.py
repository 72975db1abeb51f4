"""The pictures on a site's sheets, in the sketch commands of docs/chart-files.md."""

from math import ceil

from nomograms.sites.site import Vessel
from nomopages.text.phrase import Phrase, _

_MOST_DRAWN = 8
"""The most spoons or buckets that are drawn to be counted. More are given only as a number."""


def _name(side: str, point: str, name: Phrase) -> str:
    return f"{side} {point} {name.text}"


def _join(*lines: str) -> str:
    return "\n".join(lines) + "\n"


def _draw_watch(x: float, y: float) -> str:
    return (
        f"circle {x},{y} 7; thick {x},{y + 7} {x},{y + 9}; thick {x - 2},{y + 9} {x + 2},{y + 9}; "
        f"thick {x},{y + 5} {x},{y} {x + 3},{y - 2}"
    )


def _draw_valve(x: float, y: float) -> str:
    """Draw a shut valve on a level pipe, with a cross above it."""
    return (
        f"solid {x - 2.5},{y - 2} {x + 2.5},{y + 2} {x + 2.5},{y - 2} {x - 2.5},{y + 2}; "
        f"line {x},{y} {x},{y + 4}; thick {x - 2},{y + 4} {x + 2},{y + 4}"
    )


def _draw_tank(vessel: Vessel, level: float) -> str:
    """Draw a tank, cut open, from x = 32 to 68, with water up to `level`."""
    if vessel.shape == "lying":
        half = (18**2 - (level - 22) ** 2) ** 0.5
        return f"circle 50,22 18; water {50 - half:.1f},{level} {50 + half:.1f},{level}"
    return f"thick 32,37 32,4.3 68,4.3 68,37; water 32,{level} 68,{level}"


def _draw_stick(x: float, wet: float) -> str:
    """Draw an upright dipstick, black up to the height `wet`."""
    ticks = "; ".join(f"thin {x - 1},{y} {x + 0.2},{y}" for y in range(ceil(wet) + 2, 48, 3))
    body = f"{x - 1},4.5 {x + 1},4.5 {x + 1},{wet} {x - 1},{wet}"
    return f"box {x - 1},4.5 {x + 1},49; solid {body}; {ticks}"


def draw_timing(*, is_pumped: bool) -> str:
    """Draw a bucket being filled from a spring or a pump, while someone times it."""
    spring = (
        "ground 1,47 7,44 10,33 22,32; ground 29,30 32,4 99,4; water 8.3,39.5 22.8,39.5; "
        "shape 21,32 24,44 28,44 29,30; box 19,35.5 40,38.5; "
        + _name("above", "11,39.5", _("Source"))
    )
    pump = (
        "ground 1,4 99,4; pipe 16,14 16,37 40,37 3; box 8,4.3 24,8; circle 16,13 6; dot 16,13 1.5; "
        + _name("below", "12,10", _("Pump"))
    )
    return _join(
        pump if is_pumped else spring,
        "curve 40,38.3 47,37 51,19; curve 40,35.7 45,34 48,19",
        "thick 39,22.6 41.6,4.3 58.4,4.3 61,22.6; water 39.5,19 60.5,19",
        "person 88,4 38; thick 88,32 78,30",
        _draw_watch(71, 31),
        _name("below", "56,4.3", _("Bucket")),
        _name("above", "71,40", _("Watch")),
    )


def draw_dipping(vessel: Vessel) -> str:
    """Draw a stick standing in a tank, and the same stick lifted out to read its wet part."""
    return _join(
        "ground 1,4 99,4; pipe 2,33 36,33 2",
        _draw_tank(vessel, 26),
        _draw_stick(50, 26),
        "arrow 55,45 76,45; dashed 69,26 78,26",
        _draw_stick(80, 26),
        "person 92,4 38; thick 92,32 81,36; measure 75,4.5 75,26",
        _name("above", "50,48", _("Stick")),
        _name("below", "38,8" if vessel.shape != "lying" else "42,10", _("Tank")),
        _name("below", "75,14", _("Depth")),
    )


def draw_night_test(vessel: Vessel) -> str:
    """Draw a tank with its inlet and taps shut, and its level by moonlight and at sunrise."""
    return _join(
        "ground 1,4 99,4; pipe 2,34 37,34 2; pipe 62,9 94,9 94,6 2",
        _draw_tank(vessel, 19),
        _draw_valve(14, 34),
        _draw_valve(88, 9),
        "dashed 36,31 74,31; dashed 68,19 74,19",
        _draw_stick(50, 19),
        "thick 47,31 53,31; measure 55,19 55,31",
        "solid 80,36 77,35 75.5,32.5 76,29.5 78.5,27.5 81.5,28 79,29.5 78.2,32.5",
        "circle 79,19 2; line 79,22 79,23.5; line 79,16 79,14.5; line 82,19 83.5,19; line 76,19 "
        "74.8,19",
        "line 81.2,21.2 82.3,22.3; line 76.8,21.2 75.7,22.3; line 81.2,16.8 82.3,15.7; line "
        "76.8,16.8 75.7,15.7",
        _name("above", "14,38", _("Shut")),
        _name("above", "48,31", _("Thread")),
        _name("above", "79,35", _("Evening")),
        _name("below", "55,24", _("Gap")),
        _name("below", "79,17", _("Morning")),
        _name("below", "90,8", _("Shut")),
    )


def draw_dosing() -> str:
    """Draw chlorine being spooned into a bucket of water, which is then poured into a tank."""
    return _join(
        "ground 1,4 99,4; thick 58,33 58,4.3 96,4.3 96,33; water 58,26 96,26",
        "thick 2,41 12,39; solid 12,39.5 13.5,36.5 18.5,36.5 20,39.5; arrow 16,34 16,23",
        "thick 7,20 9,4.3 23,4.3 25,20; water 7.6,16 24.4,16; line 18,7 27,27; arrow 30,22 44,35",
        "thick 60,47 48,47.5 47.3,38 60.5,35; curve 60.5,37.5 65,36 67,26; curve 60.5,35 63,33 "
        "64,26",
        _draw_stick(84, 26),
        "measure 90,4.8 90,26",
        _name("above", "16,39", _("Spoon")),
        _name("above", "84,48", _("Stick")),
        _name("below", "13,4.3", _("Bucket")),
        _name("below", "64,4.3", _("Tank")),
        _name("below", "90,12", _("Depth")),
    )


def draw_drip() -> str:
    """Draw the inflow being timed with a bucket, and a can's drip being caught in a small cup."""
    return _join(
        "ground 1,4 99,4; pipe 1,28 12,28 3; curve 12,29.3 17,28 20,17; curve 12,26.7 15,25 17,17",
        "thick 10,20 12,4.3 26,4.3 28,20; water 10.5,16.5 27.5,16.5",
        _draw_watch(38, 32),
        "thick 52,26 72,26; line 54,26 54,4; line 70,26 70,4; box 54,26.5 70,45; box 57,45 61,47.5",
        "water 54,41 70,41; pipe 70,29 85,29 85,25 1.4; thick 78,26 78,33",
        "dot 85,22.5 0.6; dot 85,19 0.6; dot 85,15.5 0.6",
        "thick 80,14 81,4.3 89,4.3 90,14; thin 80.6,8.5 89.4,8.5; thin 87,11 89.6,11; thin 87,6.4 "
        "89.2,6.4",
        _name("above", "6,29.5", _("Inlet")),
        _name("above", "38,41", _("Watch")),
        _name("above", "65,43", _("Solution")),
        _name("below", "16,4.3", _("Bucket")),
        _name("below", "84,4.3", _("Measuring cup")),
    )


def draw_test() -> str:
    """Draw a tube of water taking a test tablet, and then standing beside a card of shades."""
    shades = "; ".join(
        f"circle 84,{y} {2.6}; dot 84,{y} {dot}"
        for y, dot in ((12, 0.4), (21, 1.1), (30, 1.8), (39, 2.6))
    )
    return _join(
        "pipe 1,42 14,42 14,37 3; line 8,43.5 8,47; thick 5,47 11,47; dashed 14,36 14,27",
        "thick 10,31 10,6 18,6 18,31; thin 10,25 18,25; arrow 22,18 33,18",
        "thick 38,31 38,6 46,6 46,31; thin 38,25 46,25; dot 42,44 1.8; arrow 42,40.5 42,29",
        "arrow 50,18 61,18; thick 66,36 66,11 74,11 74,36; solid 66,11 74,11 74,30 66,30",
        "box 78,6 90,45",
        shades,
        _name("below", "14,6", _("Water")),
        _name("above", "42,45", _("Test tablet")),
        _name("below", "84,6", _("Colour card")),
    )


def draw_spoons(count: float) -> str:
    """Draw so many spoons in a row, the last half filled for a half. Return "" for too many."""
    spoons = []
    for place in range(ceil(count) if count <= _MOST_DRAWN else 0):
        x = 4 + 12 * place
        right = f"{x},20 {x + 2},19 {x + 3.3},16 {x + 3.3},13.5 {x + 2},11 {x},10"
        left = f"{x - 2},11 {x - 3.3},13.5 {x - 3.3},16 {x - 2},19"
        is_half = count - place < 1
        bowl = f"shape {right} {left}; solid {right}" if is_half else f"solid {right} {left}"
        spoons.append(f"{bowl}; solid {x - 0.3:g},10 {x + 0.3:g},10 {x + 0.9:g},0 {x - 0.9:g},0")
    return "; ".join(spoons)


def draw_cans(count: float, *, is_jerrycan: bool) -> str:
    """Draw so many buckets or jerrycans beside a person, the last part filled for a fraction.
    Return "" for more than fit in a row."""
    cans = ["person 5,0 18"]
    for place in range(ceil(count)):
        x, level = 14 + 17 * place, 12 * min(1, count - place)
        taper = 0 if is_jerrycan else 2
        inset = taper * (1 - level / 12)
        foot = f"{x + taper},0 {x + 13 - taper},0"
        cans.append(f"shape {foot} {x + 13},12 {x},12")
        cans.append(f"solid {foot} {x + 13 - inset:.1f},{level:.1f} {x + inset:.1f},{level:.1f}")
        handle = f"line {x + 5},12 {x + 5},15 {x + 11},15 {x + 11},12; box {x + 1},12 {x + 3},14"
        cans.append(handle if is_jerrycan else f"curve {x},12 {x + 6.5},20 {x + 13},12")
    return "; ".join(cans) if count <= 5 else ""
