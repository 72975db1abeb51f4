"""A chart file made ready for one edition: its relation, and what each scale shows."""

from collections.abc import Mapping
from dataclasses import dataclass

from nomoengine.forms.choice import Tolerance
from nomoengine.formula.expression import Equation
from nomoengine.relation.relation import Condition, Relation
from nomograms.charting.chart_file import ChartFile
from nomograms.charting.constants import Constant
from nomograms.charting.library import Source
from nomograms.settings.edition import Edition
from nomopages.chart.look import Look
from nomopages.text.phrase import Phrase, Words


@dataclass(frozen=True)
class Chart:
    source: Source
    edition: Edition
    relation: Relation
    written: tuple[Equation, ...]
    """The equations with their constants still named."""
    looks: Mapping[str, Look]
    constants: Mapping[str, Constant]
    conditions: tuple[tuple[Condition, str], ...]
    """Each with what it means when it fails."""
    tolerance: Tolerance
    figures: tuple[tuple[str, Words], ...]
    has_own_ranges: bool

    @property
    def file(self) -> ChartFile:
        return self.source.file

    @property
    def title(self) -> Words:
        return self.words(self.file.title) if self.file.title else self.file.formulas[0]

    @property
    def symbols(self) -> dict[str, str]:
        return {
            name: one.symbol
            for group in (self.looks, self.constants)
            for name, one in group.items()
        }

    def words(self, text: str) -> Words:
        """Text of the chart file, with this edition's figures in its {placeholders}."""
        return Phrase(text, self.figures) if text else ""
