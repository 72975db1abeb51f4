"""The last step for every document: folding it, and saying what was left untranslated."""

from collections.abc import Sequence

from nomograms.document import Document
from nomograms.notices import warn
from nomopages.scene import Page
from nomopages.typesetter import Typesetter


def finished(title: str, pages: Sequence[Page], ts: Typesetter, *, fold: bool = False) -> Document:
    for language, texts in ts.untranslated.items():
        warn(
            f"{len(texts)} of {len(ts.used)} entries have no "
            f"{language} translation, and are printed as written."
        )
    if fold:
        from nomopages.imposition import imposed

        pages = imposed(pages, rtl=ts.rtl)
    return Document(title, pages, ts)
