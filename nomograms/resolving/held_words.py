"""Rewording a chart file, so that it asks the reader nothing about a variable that is held."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from nomograms.charting.spec.chart_file import AboutEntry, ChartFile
from nomograms.diagnostics import note
from nomograms.sources.library import Source
from nomopages.text.language import PLACEHOLDER
from nomopages.text.notation import to_symbol

_SENTENCE_END = re.compile(r"(?<=[.!?।؟])\s+")
_ORDERS = re.compile(
    r"(?i)(?<!\w)(measure|choose|pick|select|read|find|count|weigh|estimate"
    r"|mid[ae]|medir|elija|elige|lea|halle|busque|mesure[rz]|choisi(?:r|ssez)|lisez|trouvez"
    r"|pima|chagua|soma|tafuta|[नम]ापें|चुनें|पढ़ें|قِ?س|اختر|اقرأ|أوجد)(?!\w)"
)
"""Verbs that tell a reader to get a value, in each built-in language."""
_ALSO_WORDS = ("a", "A", "I", "y")
"""Variable symbols that are also ordinary words. In a text, each is taken as a symbol only if no
word follows it."""
_LINKING_WORDS = frozenset(
    re.findall(
        r"\S+",
        "a an the of in on at to by for from per s  el la los las de del en por  le les l du des d "
        "par  ya wa za cha kwa  का की के में  في من",
    )
)
"""Articles and prepositions of the built-in languages, which tell nothing of what a name means."""


class Change(NamedTuple):
    """How fixing some variables at one value each (`held`) changes what a chart's reader does."""

    held: Sequence[str]
    left_off: Sequence[str]
    """The variables that are not held, but have lost their scales."""
    sought: str
    """The variable that the reader now finds, or "" if it is the same one as before."""
    is_new_question: bool
    """Whether the chart now answers a different question, so that its title is out of date."""


def adapt_words(file: ChartFile, change: Change, source: Source) -> ChartFile:
    """Drop or replace the texts of a chart file that are about variables which lost their scales.

    The file's `about` table says which variables a text concerns. In a text not listed there, a
    sentence that names such a variable is dropped, with a note, if it is in `steps` or tells the
    reader to measure, choose or read. Unless the chart is built in, another note asks the user to
    check the unlisted steps that remain. Texts that were typed as options are kept.
    """
    editor = _Editor(file, change, source.typed_words)
    lists = {
        key: tuple(new for text in getattr(file, key) for new in editor.adapt(text, key))
        for key in ("steps", "last_steps", "limits", "notes", "guidance")
    }
    lines = {
        key: " ".join(editor.adapt(getattr(file, key), key)) for key in ("story", "uncertainty")
    }
    title, subtitle, sketch = editor.adapt_title(), editor.adapt_subtitle(), editor.adapt_sketch()
    if editor.dropped:
        note("held-words-dropped", field="constants", sentences=editor.dropped)
    if editor.unchecked and not source.is_built_in:
        note("held-steps-unchecked", field="constants", names=change.held, steps=editor.unchecked)
    return replace(
        file, title=title, subtitle=subtitle, sketch=sketch, about=editor.about, **lists, **lines
    )


def _list_significant_words(text: str) -> set[str]:
    """Return a text's words in lower case, with no final "s", and without "the", "of" and such."""
    words = re.findall(r"[^\s.,;:!?()'’“”«»।؟،-]+", text.lower())
    return {word.removesuffix("s") for word in words if word not in _LINKING_WORDS}


class _Editor:
    """Rewords a chart file's texts, one at a time, after some variables are fixed. Each new text
    is added to the file's `about` table (which variables a text concerns), for any saved copy."""

    def __init__(self, file: ChartFile, change: Change, typed_words: Collection[str]) -> None:
        self.file, self.change = file, change
        self.gone = {*change.held, *change.left_off}
        self.about = file.about | dict.fromkeys(typed_words, ())
        self.dropped: list[str] = []
        self.unchecked: list[str] = []

    def _look_up(self, text: str) -> AboutEntry | None:
        """Find which variables a text is about, and what replaces it, in the file's `about`
        table. That table is keyed by the first words of texts, and the longest matching key
        wins."""
        openings = [opening for opening in self.about if text.startswith(opening)]
        if not (text and openings):
            return None
        entry = self.about[max(openings, key=len)]
        return entry if isinstance(entry, AboutEntry) else AboutEntry(names=entry)

    def adapt(self, text: str, key: str) -> list[str]:
        """Return the texts to print in place of `text`, now that some variables are fixed. `key`
        is the chart file's field that the text comes from, such as "steps"."""
        # What the reader now finds is no longer measured first.
        gone = self.gone | ({self.change.sought} - {""} if key == "steps" else set())
        if (entry := self._look_up(text)) is None:
            kept = self._drop_sentences(text, gone, is_step=key == "steps")
            self.unchecked += kept if key in ("steps", "last_steps") else []
            return kept
        if gone.isdisjoint(entry.variables):
            return [text]
        said = {new: () for name, new in entry.held.items() if name in self.change.held}
        lost = self.gone & entry.variables
        said |= {new: () for name, new in entry.only.items() if lost == {name}}
        parts = {new: (name,) for name, new in entry.free.items() if name not in gone}
        new = said | parts | ({entry.instead: ()} if entry.instead else {})
        self.about |= new
        return list(new)

    def _drop_sentences(self, text: str, gone: Collection[str], *, is_step: bool) -> list[str]:
        sentences = _SENTENCE_END.split(text)
        unwanted = [
            one
            for one in sentences
            if self._mentions(one, gone) and (is_step or _ORDERS.search(one))
        ]
        self.dropped += unwanted
        kept = " ".join(one for one in sentences if one not in unwanted) if unwanted else text
        return [kept] if kept else []

    def _mentions(self, text: str, names: Collection[str]) -> bool:
        """Whether a text mentions any of these variables, by symbol, key or printed name. The
        words of a name may come in any order: "the diameter of the wheel" mentions "wheel
        diameter"."""
        text, patterns = PLACEHOLDER.sub("", text), []
        for name in names:
            entry = self.file.variables[name]
            for symbol in {name, entry.symbol or to_symbol(name)}:
                patterns.append(re.escape(symbol) + (r"(?! \w)" if symbol in _ALSO_WORDS else ""))
            patterns += [f"(?i:{re.escape(entry.name)})"] if entry.name else []
            wanted = _list_significant_words(entry.name)
            if len(wanted) > 1 and wanted <= _list_significant_words(text):
                return True
        # The "t" of "don't" is no symbol, nor is the "L" of "L/min".
        return any(
            re.search(rf"(?<![\w/])(?<!\w['’](?=[st]\b)){one}(?![\w/])", text) for one in patterns
        )

    def adapt_title(self) -> str:
        """Return a title that suits the chart now that some variables are fixed. An outdated
        title gives way to the file's fallback title (`subject`), or else to a list of the
        scales' names."""
        file, title = self.file, self.file.title
        if title in ("", file.formulas[0], file.subject):
            return title
        if self._look_up(title) is not None:
            new = " ".join(self.adapt(title, "title"))
        elif title.endswith(("?", "؟")):
            new = "" if self.change.is_new_question else title
        else:
            new = "" if self._mentions(title, self.gone) else title
        names = (one.name or name for name, one in file.variables.items() if name not in self.gone)
        return new or file.subject or ", ".join(names)[:200]

    def adapt_subtitle(self) -> str:
        """Return the subtitle, or "" if it names a fixed variable or the chart has a new answer.
        A subtitle with a {placeholder} is kept, unless the file's `about` table replaces it."""
        subtitle = self.file.subtitle
        entry = self._look_up(subtitle)
        new = " ".join(self.adapt(subtitle, "subtitle")) if entry else subtitle
        if PLACEHOLDER.search(new):
            return new
        is_stale = self.change.is_new_question or (not entry and self._mentions(new, self.gone))
        return "" if is_stale else new

    def adapt_sketch(self) -> str:
        """Return the source text of the chart's sketch, with the lines that concern fixed
        variables dropped or replaced, as the file's `about` table directs."""
        lines = self.file.sketch.split("\n")
        return "\n".join(
            new
            for line in lines
            for new in (self.adapt(line, "sketch") if self._look_up(line) else [line])
        )
