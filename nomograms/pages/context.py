"""What every page of a booklet is made for."""

from dataclasses import dataclass

from nomograms.edition import Edition
from nomopages.phrase import PageNumber, Words
from nomopages.sheet import Sheet
from nomopages.typesetter import Typesetter


@dataclass(frozen=True)
class Context:
    edition: Edition
    sheet: Sheet
    ts: Typesetter
    sections: frozenset[str] = frozenset()

    def page_of(self, section: str) -> Words:
        """Its page number, or nothing if this booklet does not hold it."""
        return PageNumber(section) if section in self.sections else ""
