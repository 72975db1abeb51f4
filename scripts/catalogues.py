"""Bring the built-in catalogues, of printed pages and of the browser, up to date with the source.

Translations are kept. New phrases get empty entries, which are counted.
"""

from nomograms.documents.translation_file import collect_phrases, load_rewordings, write_catalogue
from nomograms.i18n.languages import BUILT_IN_LANGUAGES, LOCALES, load_language
from nomograms.i18n.updating import extract_phrases, merge_entries
from nomograms.server.translator import CATALOGUES, load_translator
from nomograms.wording.messages.table import list_browser_templates

BROWSER_HEADER = """\
# Machine-translated. No speaker of the language has checked it.
# Keep each {placeholder} exactly, with anything after its colon. {@this} and {#this} become the
# label of a field, in quotes.

"""
KEPT_NOTE = "No longer printed, but a saved chart file may hold it"


def collect_browser_phrases():
    return list_browser_templates() | dict(extract_phrases(CATALOGUES.parent, "t"))


def main():
    printed = collect_phrases() | dict.fromkeys(load_rewordings(), KEPT_NOTE)
    shown = collect_browser_phrases()
    for code in BUILT_IN_LANGUAGES[1:]:
        of_pages, of_browser = load_language(code).messages, load_translator(code).translations
        (LOCALES / f"{code}.po").write_bytes(write_catalogue(code, printed, of_pages).encode())
        text = BROWSER_HEADER + merge_entries(code, shown, of_browser)
        (CATALOGUES / f"{code}.po").write_bytes(text.encode())
        gaps = len(printed.keys() - of_pages.keys()), len(shown.keys() - of_browser.keys())
        print(f"{code}: untranslated are {gaps[0]} printed phrases, and {gaps[1]} of the browser's")


if __name__ == "__main__":
    main()
