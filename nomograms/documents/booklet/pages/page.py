"""What a page of the booklet is, and what it is made for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from nomograms.documents.context import Context
from nomopages.layout.blocks import Block
from nomopages.layout.sheet import Filler, flow
from nomopages.scene import Page
from nomopages.text.phrase import Phrase, _


@dataclass(frozen=True)
class BookletPage:
    """A page that is not a chart. `make` may give more than one side of paper."""

    title: Phrase
    subtitle: Phrase
    make: Callable[["BookletPage", Context], list[Page]]
    make_apart: Callable[["BookletPage", Context], list[Page]] | None = None
    """If its last page is to be cut up: the same, with that alone on its page."""
    quotes_rules: bool = False
    """Its pages then say whose rules they are."""

    def flow(
        self, blocks: Sequence[Block], context: Context, *, continued: bool = False
    ) -> list[Page]:
        pages = flow(self.title, blocks, context.sheet, context.ts, subtitle=self.subtitle)
        return [replace(page, bookmark="") for page in pages] if continued else pages

    def with_example(
        self,
        blank: Sequence[Block],
        filled: Sequence[Block],
        context: Context,
        filler: Filler | None = None,
    ) -> list[Page]:
        pages = flow(
            self.title, blank, context.sheet, context.ts, subtitle=self.subtitle, filler=filler
        )
        return pages + replace(self, subtitle=_("A filled example")).flow(
            filled, context, continued=True
        )
