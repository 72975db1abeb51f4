"""What a worksheet or reference page is made for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from nomograms.settings.edition import Edition
from nomograms.settings.overrides import NO_OVERRIDES, Overrides
from nomopages.layout.sheet import Sheet
from nomopages.text.phrase import Joined, PageNumber, Words, _
from nomopages.text.typesetter import Typesetter


@dataclass(frozen=True)
class Context:
    edition: Edition
    sheet: Sheet
    ts: Typesetter
    sections: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each chart or page of the booklet, with the key of each printing of it."""
    overrides: Overrides = NO_OVERRIDES

    @property
    def is_cramped(self) -> bool:
        """Whether small paper or a second language leaves a page little room."""
        return self.sheet.is_small or self.ts.bilingual

    def cite_page(self, *names: str) -> Words:
        """Their page numbers, or nothing if this booklet holds none of them."""
        pages = tuple(PageNumber(key) for name in names for key in self.sections.get(name, ()))
        return Joined(pages, ", ") if pages else ""

    def refer(self, words: Words, *names: str) -> Words:
        """The words, and after them the page to turn to."""
        page = self.cite_page(*names)
        cited = _("(page\u00a0{number})", number=page)
        return Joined(tuple(filter(None, (words, cited)))) if page else words
