"""`ChartSpec`, the immutable description that every chart is built from, and its parts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from nomoengine.units.amounts import Amount
from nomoengine.units.unit import Unit
from nomograms.charting.spec.chart_file import ChartFile
from nomograms.settings.edition import Edition
from nomograms.settings.overrides import Overrides
from nomopages.chart.look import Lane, NamedMark
from nomopages.text.phrase import Words


@dataclass(frozen=True)
class Sizes:
    """The standard sizes, or other named values, that an edition marks on one scale."""

    unit: Unit | None = None
    """The unit of the marks' values, or None if they are in the formula's unit for the variable."""
    lanes: tuple[Lane, ...] = ()
    """The rows of size marks for the scale, before any that lie outside its range are dropped."""
    lanes_if_asked: tuple[Lane, ...] = ()
    """The rows of size marks to print instead of `lanes`, if this variable is the one to find."""
    has_columns: bool = False
    """Whether the sizes shown when this variable is the unknown have a column per pressure
    class."""
    marks: tuple[NamedMark, ...] = ()
    """Named values, such as pipes' wave speeds, printed in one row with the chart file's own
    marks. An example marked `movable` uses the first as its value."""
    covered: tuple[NamedMark, ...] = ()
    """The standard sizes that the scale's range is widened to include."""
    example_stops: tuple[NamedMark, ...] = ()
    """The standard sizes to which an example's value is rounded, taking the nearest."""
    is_essential: bool = False
    """Whether these marks are kept when a crowded page is simplified, unless the chart's file
    has a long list of named marks that needs the room."""
    find: Callable[[str], NamedMark | None] | None = None
    """Returns the size that a typed text names, or None if the text names none."""

    def convert_mark(self, mark: NamedMark, unit: Unit) -> NamedMark:
        """Return a size mark with its value converted from `self.unit` to `unit`."""
        return replace(mark, value=self.unit.to(unit, mark.value)) if self.unit else mark

    def convert_lane(self, lane: Lane, unit: Unit) -> Lane:
        """Return a row of size marks with its values converted from `self.unit` to `unit`."""
        own = self.unit or unit
        columns = (
            replace(column, values=frozenset(own.to(unit, value) for value in column.values))
            for column in lane.columns
        )
        marks = (self.convert_mark(mark, unit) for mark in lane.marks)
        return replace(lane, marks=tuple(marks), columns=tuple(columns))


@dataclass(frozen=True)
class ScaleSpec:
    """What an edition adds to one variable of a chart file."""

    choose_unit: Callable[[Unit], Unit]
    """Maps a default unit to the one that the edition prints, such as the user's flow unit."""
    halves_inches: bool
    """Whether inches are divided into halves and quarters, and not into tenths."""
    sizes: Sizes
    follows_sizes: float
    """When the bore scale is widened by a factor k to include the edition's pipes, this scale is
    widened by k to this power. 0 leaves it alone."""
    list_most_flows: Callable[[float], tuple[tuple[float, Unit], ...]]
    """Maps a bore in metres to its flow at the variable's `most_speed`, in each printed unit."""
    example: Amount | None
    """The value that a user's design rule gives this variable in examples and problems, or None."""
    reaches: tuple[Amount, ...]
    """Values that the scale widens to hold, unless the user states its range."""


@dataclass(frozen=True)
class ChartSpec:
    """A chart file with its edition and options settled. `resolving.resolve_chart` makes one."""

    key: str
    """The chart's name in messages and in default file names."""
    place: tuple[str, str]
    """The location for error messages, as a kind and a name. Both are "" for a typed formula."""
    file: ChartFile
    edition: Edition
    overrides: Overrides
    """The options that the file's own keys cannot hold, such as ranges in printed units."""
    scales: Mapping[str, ScaleSpec]
    constants: Mapping[str, tuple[str | float, Words | None]]
    """The constants that the edition sets: each one's value, and a remark to print after it."""
    figures: tuple[tuple[str, Words], ...]
    """The text that fills each {placeholder} defined in the chart file's `figures` table."""
    cites_rules: bool
    """Whether the page or its examples use a design rule, and so must say whose rules they are."""
    examples_as_printed: bool
    """Whether the user typed the examples. If so, their bare numbers are in the printed units,
    and design rules do not replace their values."""
    answers: tuple[str, ...] = ()
    """The variables to solve for once some variable is fixed, the main one last. An empty tuple
    leaves the choice to the chart file."""
    left_off: tuple[str, ...] = ()
    """Variables that lose their scale because others are fixed. `solve` still computes them."""
