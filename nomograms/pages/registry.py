"""The booklet's pages that are not charts, by the names that --charts takes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import import_module

from nomograms.pages.context import Context
from nomopages.blocks import Block
from nomopages.phrase import Phrase, _
from nomopages.scene import Page
from nomopages.sheet import Filler, flow


@dataclass(frozen=True)
class Entry:
    """`maker` is "module.function" in this package, loaded only for a booklet that holds it."""

    title: Phrase
    subtitle: Phrase
    maker: str

    def pages(self, context: Context) -> list[Page]:
        module, function = self.maker.split(".")
        made: list[Page] = getattr(import_module(f"nomograms.pages.{module}"), function)(
            self, context
        )
        return made

    def flowed(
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
        return pages + replace(self, subtitle=_("A filled example")).flowed(
            filled, context, continued=True
        )


PAGES = {
    "stream-survey": Entry(
        _("Worksheet: a stream survey"),
        _("Draw the cross-section, and add up its strips"),
        "stream_survey.stream_survey",
    ),
    "gravity-line": Entry(
        _("Worksheet: a gravity line"),
        _("From the spring to the tank: what pipe to buy"),
        "line_sheets.gravity_line",
    ),
    "pumped-line": Entry(
        _("Worksheet: a pumped line"),
        _("From the well to the tank: what pump and motor to buy"),
        "line_sheets.pumped_line",
    ),
    "pump-kinds": Entry(
        _("Which kind of pump?"),
        _("Choosing one, building one, and finding faults"),
        "reference.pump_kinds",
    ),
    "pump-order": Entry(
        _("Form: asking for a pump"), _("What a supplier needs to know"), "order_forms.pump_order"
    ),
    "ram-order": Entry(
        _("Form: ordering a ram"), _("What a supplier needs to know"), "order_forms.ram_order"
    ),
    "head": Entry(
        _("What is head?"), _("Why water flows, and where its pressure goes"), "head_page.head"
    ),
    "rules-of-thumb": Entry(
        _("Rules of thumb"),
        _("Rough friction, and speeds to design for"),
        "reference.rules_of_thumb",
    ),
    "conversions": Entry(
        _("Conversions"), _("Metric and English units"), "conversions.conversions"
    ),
    "pipe-table": Entry(
        _("Pipe table"),
        _("The true bore of each size, and what it carries"),
        "pipe_pages.pipe_table",
    ),
    "pipe-gauge": Entry(
        _("What size is this pipe?"), _("Rings and a strip at true size"), "pipe_pages.pipe_gauge"
    ),
}
