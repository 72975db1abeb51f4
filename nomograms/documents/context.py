"""What a worksheet or reference page is made for."""

from dataclasses import dataclass

from nomograms.settings.edition import Edition
from nomopages.layout.sheet import Sheet
from nomopages.text.phrase import PageNumber, Words
from nomopages.text.typesetter import Typesetter


@dataclass(frozen=True)
class Context:
    edition: Edition
    sheet: Sheet
    ts: Typesetter
    sections: frozenset[str] = frozenset()

    def cite_page(self, section: str) -> Words:
        """Its page number, or nothing if this booklet does not hold it."""
        return PageNumber(section) if section in self.sections else ""
