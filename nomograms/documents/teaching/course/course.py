"""A short course for a 14-year-old, then its answers and the teacher's notes."""

from nomograms.documents.teaching.course import first_lessons as first
from nomograms.documents.teaching.course import further_lessons as further
from nomograms.documents.teaching.course.lesson import SIZE, Lesson
from nomograms.settings.rules import Rules
from nomopages.layout.blocks import Block, heading, panel, paragraph, steps, together
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Page
from nomopages.text.phrase import Joined, Phrase, Words, _, _n
from nomopages.text.typesetter import Typesetter

_TEACHING = (
    first.teach_reading,
    first.teach_adding,
    first.teach_weighing,
    first.teach_logarithms,
    first.teach_multiplying,
    first.teach_building,
    further.teach_n_chart,
    further.teach_chains,
    further.teach_carrying,
    further.teach_networks,
    further.teach_curves,
    further.teach_trust,
)
"""The functions that make the course's lessons, but for the first and last, which take rules."""


def make_course_pages(rules: Rules, sheet: Sheet, ts: Typesetter) -> list[Page]:
    middle = (teach() for teach in _TEACHING)
    lessons = [first.teach_why(rules), *middle, further.teach_mistakes(rules)]
    pages, answers = [], []
    for number, lesson in enumerate(lessons, 1):
        questions, own = zip(*lesson.exercises, strict=True)
        task = panel(paragraph(_("Your turn"), 11, bold=True), steps(questions, SIZE))
        title = Joined((f"{number}.", lesson.title))
        body = (
            paragraph(one, SIZE, before=2.2) if isinstance(one, Phrase) else one
            for one in lesson.body
        )
        pages += flow(title, [*body, task], sheet, ts)
        answers.append(together(heading(title, 10, before=2), steps(own, 9)))
    closeness = _("Accept a reading within 3% of these, or within 5% if it took two steps.")
    pages += flow(_("Answers"), answers, sheet, ts, subtitle=closeness)
    return pages + flow(_("Notes for the teacher"), _write_notes(lessons), sheet, ts)


def _write_notes(lessons: list[Lesson]) -> list[Block]:
    rows: list[list[Words]] = [
        [str(number), one.title, _n("{count} minute", "{count} minutes", one.minutes), one.note]
        for number, one in enumerate(lessons, 1)
    ]
    return [
        paragraph(
            _(
                "Each pupil needs a ruler in millimetres, best a clear one, and a sharp pencil. "
                "Lessons 1 to 7 are a whole course by themselves. The rest may be taken singly. "
                "The times are estimates, and have not been tried with a class."
            )
        ),
        paragraph(_("Print every page at true size, since pupils measure on them."), bold=True),
        table(("", _("Lesson"), _("Time"), _("Notes")), rows, (0.7, 4.5, 2.4, 10), "clll"),
    ]
