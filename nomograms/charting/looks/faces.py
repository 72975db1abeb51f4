"""The units and ranges in which an edition prints a variable."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil, floor, log10

from nomoengine.findings import Finding, Reading, Refusal, ask
from nomoengine.scales.ticks import round_inwards, round_outwards
from nomoengine.units.amounts import is_span, parse_range_unit, parse_span
from nomoengine.units.numerals import shorten_digits, write_plain
from nomoengine.units.reading import parse_unit
from nomoengine.units.unit import NUMBER, Unit
from nomograms.charting.spec.chart_file import VariableEntry
from nomograms.charting.spec.chart_spec import ChartSpec, ScaleSpec
from nomograms.diagnostics import warn
from nomograms.settings.edition import Edition
from nomopages.chart.look import Face
from nomopages.text.phrase import Joined, Number, Words

Extent = tuple[float, float]


def read_formula_unit(entry: VariableEntry, edition: Edition) -> Unit:
    return parse_range_unit(entry.range if entry.unit is None else entry.unit, edition.gallon)


def read_extent(text: str, unit: Unit, edition: Edition) -> Extent:
    """Read a range, and convert it to `unit`. A bare range is taken to be in that unit."""
    span = parse_span(text, edition.gallon, labels=True)
    own = span.unit or unit
    return own.to(unit, span.low), own.to(unit, span.high)


def measure_extent(faces: tuple[Face, ...], unit: Unit) -> Extent:
    return (
        min(face.unit.to(unit, face.low) for face in faces),
        max(face.unit.to(unit, face.high) for face in faces),
    )


def choose_faces(
    entry: VariableEntry,
    scale: ScaleSpec,
    unit: Unit,
    edition: Edition,
    worked_out: Extent | None,
    most: int,
) -> tuple[Face, ...]:
    """Choose the units in which a variable's scale is numbered, at most `most`, and each one's
    ends.

    `unit` is the formula's. `worked_out` is the range to use if the chart file states none.
    """
    whole = worked_out or read_extent(entry.range, unit, edition)
    metric = [entry.range, *entry.also]
    english = [entry.english, *entry.english_also] if entry.english else metric
    texts = {
        "metric": metric,
        "english": english,
        "both": [metric[0], english[0], *metric[1:]] if most == 2 else metric + english,
    }[edition.units]
    faces: list[Face] = []
    for text in texts:
        own = parse_range_unit(text, edition.gallon)
        own = unit if text == entry.range and own == NUMBER else match_unit(own, unit)
        ends = read_extent(text, own, edition) if is_span(text) else _cover(whole, unit, own)
        twin = next((face for face in faces if face.unit.has_the_size_of(own)), None)
        if twin is None:
            faces.append(Face(own, *ends, halves=own.name == "inch" and scale.halves_inches))
        elif twin.unit != own:
            # "m/100 m" and "ft/100 ft" share one graduation.
            both = replace(twin.unit, symbol=f"{twin.unit.symbol}, {own.symbol}")
            faces[faces.index(twin)] = replace(twin, unit=both)
    if entry.ticks and (edition.units != "english" or not entry.english):
        faces[0] = _add_own_ticks(faces[0], entry.ticks)
    return keep_faces(tuple(faces), most, entry.name or unit.symbol)


def hold_inside(faces: tuple[Face, ...], entry: VariableEntry, unit: Unit) -> tuple[Face, ...]:
    """Round a scale's ends in its other units inwards, to lie within its range in the first
    unit. Skipped if the range was computed, or the file gives English units or a second range."""
    if not is_span(entry.range) or entry.english or any(map(is_span, entry.also)):
        return faces
    ends, held = measure_extent(faces[:1], unit), [faces[0]]
    for face in faces[1:]:
        low, high = sorted(unit.to(face.unit, end) for end in ends)
        held.append(_stretch(face, round_inwards(low, high)))
    return tuple(held)


def keep_faces(faces: tuple[Face, ...], most: int, name: str) -> tuple[Face, ...]:
    if left_off := [face.unit.symbol for face in faces[most:]]:
        warn(Finding("units-left-off", name=name, units=left_off).as_note())
    return faces[:most]


def match_unit(given: Unit, wanted: Unit, name: str = "") -> Unit:
    """Resolve a unit `given`, which may have two meanings, to the one that converts to `wanted`.

    Refuse it if none does. If a word such as "ton" leaves several sizes possible, raise a question.
    The user's reply sets the unit of the variable `name`.
    """
    given.to(wanted, 0.0)
    meant = given if given.measures_the_same_as(wanted) else given.otherwise or given
    for unit in (meant, wanted) if meant.doubt != wanted.doubt else ():
        setting = f"unit.{name}" if name and unit is meant else "word"
        texts = [
            text
            for text in unit.meanings
            if parse_unit(text, labels=True).dimension == unit.dimension
        ]
        # Beside lengths under a kilometre, nm is the nanometre.
        if len(texts) > 1 and not (unit.doubt == "nm" and max(meant.factor, wanted.factor) < 1000):
            readings = (Reading(Finding("unit-meaning", unit=one), setting, one) for one in texts)
            raise ask(Finding("unit-doubtful", word=unit.doubt), *readings)
    return replace(meant, is_difference=True) if wanted.is_difference else meant


def _cover(ends: Extent, unit: Unit, printed: Unit) -> Extent:
    return round_outwards(unit.to(printed, ends[0]), unit.to(printed, ends[1]))


def _add_own_ticks(face: Face, ticks: tuple[float, ...]) -> Face:
    if outside := [tick for tick in ticks if not face.low <= tick <= face.high]:
        raise Refusal("tick-outside", tick=outside[0])
    return replace(face, own_ticks=tuple(sorted({face.low, *ticks, face.high})))


def apply_range(key: str, unit: Unit, faces: tuple[Face, ...], spec: ChartSpec) -> tuple[Face, ...]:
    """Set the scale of variable `key` to the user's range, in each printed unit (`faces`). Warn
    if it goes beyond the formula's valid range. A bare range is in the first printed unit."""
    entry, scale, edition = spec.file.variables[key], spec.scales[key], spec.edition
    span = parse_span(spec.overrides.ranges[key], edition.gallon, labels=unit.is_label)
    printed = scale.choose_unit(faces[0].unit)
    own = match_unit(span.unit, unit, key) if span.unit else printed
    ends = own.to(unit, span.low), own.to(unit, span.high)
    if entry.holds:
        low, high = read_extent(entry.holds, unit, edition)
        if ends[0] < low - 1e-9 * abs(low) or ends[1] > high * (1 + 1e-9):
            warn("range-past-validity", field="ranges", name=key, holds=entry.holds)
    given = Face(own, span.low, span.high, halves=own.name == "inch" and scale.halves_inches)
    alike = (n for n, face in enumerate(faces) if span.unit and face.unit.has_the_size_of(own))
    place = next(alike, 0)
    return tuple(
        given if n == place else _stretch(face, _cover(ends, unit, face.unit))
        for n, face in enumerate(faces)
    )


def apply_unit_choices(faces: tuple[Face, ...], scale: ScaleSpec) -> tuple[Face, ...]:
    """Convert a scale's numberings to the edition's preferred units, dropping any duplicates."""
    chosen: dict[Unit, Face] = {}
    for face in faces:
        unit = scale.choose_unit(face.unit)
        chosen.setdefault(unit, face if unit == face.unit else _convert(face, unit))
    return tuple(chosen.values())


def _convert(face: Face, unit: Unit) -> Face:
    return Face(unit, *round_closely(*(face.unit.to(unit, end) for end in (face.low, face.high))))


def round_closely(low: float, high: float) -> Extent:
    """Round a range outwards: to two figures, or to round steps if it is narrow or not positive."""
    if low <= 0 or high < 2 * low:
        return round_outwards(low, high)
    return _round_to_two_figures(low, floor), _round_to_two_figures(high, ceil)


def _round_to_two_figures(value: float, direction: Callable[[float], int]) -> float:
    step = 10.0 ** floor(log10(value) - 1) * (2 if f"{value:e}"[0] > "2" else 1)
    return float(write_plain(direction(round(value / step, 6)) * step))


def _stretch(face: Face, ends: Extent) -> Face:
    return replace(face, low=ends[0], high=ends[1], own_ticks=())


def widen_faces(faces: tuple[Face, ...], unit: Unit, ends: Extent) -> tuple[Face, ...]:
    """Widen a scale in each of its units to include `ends`, rounded outwards to two figures."""
    wider = []
    for face in faces:
        low, high = (unit.to(face.unit, end) for end in ends)
        low = _round_to_two_figures(low, floor) if low < face.low else face.low
        high = _round_to_two_figures(high, ceil) if high > face.high else face.high
        wider.append(face if (low, high) == (face.low, face.high) else _stretch(face, (low, high)))
    return tuple(wider)


def cut_faces(faces: tuple[Face, ...], share: float) -> tuple[Face, ...]:
    """Lower a scale's upper end, in each of its units, to about `share` times its value."""
    return tuple(
        _stretch(one, (one.low, _round_to_two_figures(share * one.high, ceil))) for one in faces
    )


def word_multiplier(faces: tuple[Face, ...]) -> Words:
    """Return the text of the number by which a plain ratio is multiplied to give a scale's
    printed values: 100 for m/100 m, and 1000 for m/km."""
    symbols = {write_plain(1 / face.unit.factor): face.unit.symbol for face in faces}
    figures = (
        Joined((Number(digits), f"({symbol})") if len(symbols) > 1 else (Number(digits),))
        for digits, symbol in symbols.items()
    )
    return Joined(tuple(figures), "; ")


def write_range(face: Face) -> str:
    low, high = (shorten_digits(write_plain(end)) for end in (face.low, face.high))
    return f"{low}..{high} {write_unit(face)}".strip()


def write_unit(face: Face) -> str:
    """Return a scale's unit symbol as a user would type it: the first, if two share its numbers."""
    return face.unit.symbol.partition(", ")[0]
