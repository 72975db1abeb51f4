"""The `lesson` command's document."""

from nomograms.document import Document
from nomograms.options import Options
from nomograms.printing import finished
from nomopages.binding import Section, bound
from nomopages.phrase import _


def lesson_document(name: str | None, options: Options) -> Document:
    sheet, ts = options.sheet(), options.typesetter()
    if name is None:
        from nomograms.teaching.course import course_pages

        title, pages = _("How a nomogram works"), course_pages(sheet, ts)
    else:
        from nomograms.teaching.explanation import explanation_pages

        title, pages = _("How this chart was made"), explanation_pages(name, options, sheet, ts)
    return finished(
        ts.first(title), bound([Section("lesson", pages)], title, sheet, ts), ts, fold=options.fold
    )
