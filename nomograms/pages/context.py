"""What every page of a booklet is made for."""

from dataclasses import dataclass

from nomograms.edition import Edition
from nomopages.phrase import PageNumber, Words, _
from nomopages.sheet import Sheet
from nomopages.typesetter import Typesetter


@dataclass(frozen=True)
class Context:
    edition: Edition
    sheet: Sheet
    ts: Typesetter
    sections: frozenset[str] = frozenset()

    def page_of(self, section: str) -> Words:
        """ "Page 12", or nothing if this booklet does not hold that section."""
        return _("page {number}", number=PageNumber(section)) if section in self.sections else ""
