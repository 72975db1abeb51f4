"""A short course for a 14-year-old, then its answers and the teacher's notes."""

from nomograms.documents.edition_words import word_whose_rules
from nomograms.documents.teaching.course import first_lessons as first
from nomograms.documents.teaching.course import further_lessons as further
from nomograms.documents.teaching.course.lesson import SIZE, Lesson
from nomograms.documents.teaching.course.wheel_lesson import make_blank_discs, teach_wheel
from nomograms.settings.rules import Rules
from nomopages.layout.blocks import Block, heading, panel, paragraph, steps, together
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.press.binding import Section
from nomopages.text.phrase import Joined, Phrase, Words, _, _n
from nomopages.text.typesetter import Typesetter


def _list_lessons(rules: Rules, ts: Typesetter) -> list[Lesson]:
    return [
        first.teach_why(rules),
        first.teach_reading(),
        first.teach_adding(),
        first.teach_weighing(),
        first.teach_logarithms(),
        first.teach_multiplying(),
        first.teach_building(),
        teach_wheel(rules, ts),
        further.teach_n_chart(),
        further.teach_chains(),
        further.teach_carrying(),
        further.teach_networks(),
        further.teach_curves(),
        further.teach_trust(),
        further.teach_mistakes(rules),
    ]


def make_course_sections(rules: Rules, sheet: Sheet, ts: Typesetter) -> list[Section]:
    """Make the lessons, the page of discs to cut out, and then the teacher's pages."""
    lessons = _list_lessons(rules, ts)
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
    for_teacher = flow(_("Answers"), answers, sheet, ts, subtitle=closeness)
    for_teacher += flow(_("Notes for the teacher"), _write_notes(lessons), sheet, ts)
    whose = word_whose_rules(rules)  # The lessons about pipes quote the rules.
    return [
        Section("lesson", pages, footnote=whose),
        make_blank_discs(sheet, ts),
        Section("teacher", for_teacher, footnote=whose),
    ]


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
