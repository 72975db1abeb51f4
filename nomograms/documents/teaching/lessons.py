"""The `lesson` command's document."""

from nomograms.documents.publication import Document, publish
from nomograms.settings.options import Options
from nomopages.press.binding import Section, bind
from nomopages.text.phrase import _


def make_lesson_document(name: str | None, options: Options) -> Document:
    sheet, ts = options.sheet(), options.typesetter()
    if name is None:
        from nomograms.documents.teaching.course import make_course_pages

        title, pages = _("How a nomogram works"), make_course_pages(sheet, ts)
    else:
        from nomograms.documents.teaching.explanation import make_explanation_pages

        title = _("How this chart was made")
        pages = make_explanation_pages(name, options, sheet, ts)
    return publish(
        ts.first(title), bind([Section("lesson", pages)], title, sheet, ts), ts, fold=options.fold
    )
