"""Brings the browser pages' catalogues up to date. It keeps translations, and lists the gaps."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

from nomograms.i18n.languages import BUILT_IN_LANGUAGES
from nomograms.server.sentences import OWN_SENTENCES, name_fields
from nomograms.server.speech import CATALOGUES, load_speech
from nomograms.wording.entry import list_templates
from nomograms.wording.sentence import SENTENCES

HEADER = """# Machine-translated. No speaker of the language has checked it.
# Keep each {placeholder} exactly, with anything after its colon. Words in “quotes” name a field."""
NEVER_ON_A_PAGE = (
    "output-locked",
    "schedule-unnamed",
    "key-is-output",
    "worker-count",
    "cannot-listen",
    "rules-would-be-lost",
    "rules-checked-or-written",
)
METHODS = [("**.py", "python"), ("**.jinja", "jinja2.ext:babel_extract")]


def collect_page_words():
    found = extract_from_dir(CATALOGUES.parent, METHODS, keywords={"t": None})
    return {text: f"Page: {Path(file).stem}" for file, _, text, *_ in found if text}


def collect_findings():
    return {
        name_fields(template): f"Message: {code}"
        for code, entry in SENTENCES.items()
        if code not in (*OWN_SENTENCES, *NEVER_ON_A_PAGE)
        for template in list_templates(entry)
    }


def main():
    texts = collect_page_words()
    texts |= {text: place for text, place in collect_findings().items() if text not in texts}
    for code in BUILT_IN_LANGUAGES[1:]:
        path = CATALOGUES / f"{code}.po"
        known = load_speech(code).messages if path.exists() else {}
        catalogue = Catalog()
        for text, place in texts.items():
            catalogue.add(text, known.get(text, ""), auto_comments=[place]).flags.clear()
        with path.open("wb") as file:
            file.write(f"{HEADER}\n\n".encode())
            write_po(file, catalogue, width=None, omit_header=True)
        print(f"{path.name}: {len(texts.keys() - known.keys())} of {len(texts)} are untranslated")


if __name__ == "__main__":
    main()
