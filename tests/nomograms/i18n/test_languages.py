import re
import shutil
from pathlib import Path

import pytest
from babel.messages.pofile import read_po

import nomograms
from nomograms.documents.translation_file import load_rewordings
from nomograms.files.input_file import InputFile
from nomograms.i18n.languages import BUILT_IN_LANGUAGES, load_language
from nomopages.text.language import Language
from nomopages.text.phrase import Phrase
from nomopages.text.typesetter import Typesetter
from support import CASES, STORED, ignoring_warnings, refusal, run, text_of, typesetter_of


@pytest.mark.parametrize("code", BUILT_IN_LANGUAGES[1:])
def test_no_entry_is_untranslated_or_left_over(code, phrases):
    messages = load_language(code).messages
    assert set(messages) == {*phrases, *load_rewordings()}
    for english, own in messages.items():
        assert sorted(re.findall(r"\[\d+\]", own)) == sorted(re.findall(r"\[\d+\]", english))


@pytest.mark.slow
def test_every_printed_phrase_is_in_the_catalogue(phrases):
    documents = [
        nomograms.booklet(lang="es", units="both"),
        nomograms.lesson(lang="es"),
        nomograms.lesson("jet-flow", lang="es"),
        nomograms.worksheet("jet-flow", lang="es"),
    ]
    documents[0].to_bytes("html")
    assert set().union(*(typesetter_of(one).used for one in documents)) <= set(phrases)
    assert "traducción automática" in " ".join(text_of(documents[0]))


def test_the_decimal_sign_follows_the_first_language_in_both():
    spanish_first, english_first = (
        text_of(nomograms.chart("pump-power", lang=lang)) for lang in ("es+en", "en+es")
    )
    assert not re.search(r"\d\.\d", " ".join(spanish_first).replace(nomograms.__version__, ""))
    assert not re.search(r"\d,\d", " ".join(english_first))
    assert "Caudal" in english_first[0] and "Flow" in english_first[0]


@pytest.mark.parametrize(("code", "word"), [("hi", "प्रवाह"), ("ar", "التدفق"), ("fr", "Débit")])
def test_the_text_can_be_searched(code, word):
    assert word in text_of(nomograms.chart("pipe-velocity", lang=code))[0]


@pytest.mark.slow
def test_a_users_language_falls_back_to_english_and_keeps_its_work():
    assert run("translate", "pt", "-o", "mine.po").exit_code == 0
    path = Path("mine.po")
    path.write_text(
        path.read_text().replace('msgid "Flow"\nmsgstr ""', 'msgid "Flow"\nmsgstr "Vazão <b>"')
    )
    filled = path.read_text()
    assert run("translate", "pt", "-o", "mine.po").exit_code == 0
    assert path.read_text() == filled
    with pytest.warns(nomograms.ChartWarning, match=r"\d+ of \d+ entries have no"):
        page = text_of(nomograms.chart("pipe-velocity", lang=path))[0]
    assert "Vazão <b>" in page and "Speed" in page and "24,3" in page


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('msgid "Flow"\nmsgstr "Vazão\n', "line 2"),
        ('msgid "Flow"\n\nmsgid "Bore"\nmsgstr "x"\n', "line 1"),
        ('msgid "Pipes: {pipes}"\nmsgstr "Tubos: {tubos}"\n', "{pipes}"),
        ('msgid "Pipes: {pipes}"\nmsgstr "{pipes.__class__}"\n', "{pipes}"),
        ('msgid "Flow"\nmsgstr "a"\n\nmsgid "Flow"\nmsgstr "b"\n', "line 4"),
        ('msgid "Flow"\nmsgstr "流量"\n', "--font"),
        ("", "no entries"),
    ],
)
def test_a_broken_translation_is_named(text, message):
    Path("bad.po").write_text(text)
    assert message in refusal("chart", "pipe-velocity", "--lang", "bad.po")


def test_text_that_cannot_fit_is_reported():
    Path("long.po").write_text(
        f'msgid "What size of pipe suits this flow?"\nmsgstr "{"word " * 500}"\n'
    )
    assert "does not fit" in refusal("chart", "pipe-velocity", "--lang", "long.po")


def test_a_font_adds_a_script():
    import matplotlib

    serif = Path(matplotlib.get_data_path(), "fonts/ttf/STIXGeneral.ttf")
    assert "--font" in refusal("chart", "jet-flow", "--title", "\N{ERROR-BARRED WHITE SQUARE}")
    assert (
        run(
            "chart", "jet-flow", "--title", "\N{ERROR-BARRED WHITE SQUARE}", "--font", serif
        ).exit_code
        == 0
    )


def test_an_edition_file_rebuilds_its_booklet_byte_for_byte_from_anywhere():
    shutil.copytree(STORED, "elsewhere")
    assert run("booklet", STORED / "edition.toml", "-o", "first.pdf").exit_code == 0
    with ignoring_warnings():
        again = nomograms.booklet("elsewhere/edition.toml")
    assert again.to_bytes() == Path("first.pdf").read_bytes()
    assert all(words in text_of(again)[0] for words in ("Comité de Agua", "Tubos: PE", "Português"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "word"),
    [("cp1251.po", "Расход"), ("two-contexts.po", "Vazão"), ("after-msgmerge.po", "Flow")],
)
def test_a_file_that_gettext_takes_is_read_and_topped_up(name, word):
    shutil.copy(CASES / "translations" / name, "mine.po")
    for _ in range(2):
        with ignoring_warnings():
            assert word in text_of(nomograms.chart("pipe-velocity", lang="mine.po"))[0]
        assert run("translate", "xx", "-o", "mine.po").exit_code == 0
    assert "charset=UTF-8" in Path("mine.po").read_text("utf-8")


def test_translate_restores_an_obsolete_phrase_and_no_flag_strays():
    Path("mine.po").write_text(
        '#, fuzzy\n#~ msgid "Gone"\n#~ msgstr "Ido"\n\nmsgid "Bore"\nmsgstr "Furo"\n\n'
        '#~| msgid "Flows"\n#~ msgid "Flow"\n#~ msgstr ""\n#~ "Vazão"\n',
        "utf-8",
    )
    assert run("translate", "pt", "-o", "mine.po").exit_code == 0
    assert load_language(InputFile("mine.po")).messages == {"Bore": "Furo", "Flow": "Vazão"}
    assert '#~ msgid "Gone"' in Path("mine.po").read_text("utf-8")


@pytest.mark.slow
def test_the_direction_is_that_of_the_letters():
    run("translate", "ff", "-o", "mine.po")
    text = Path("mine.po").read_text("utf-8")
    Path("mine.po").write_text(text.replace('"Flow"\nmsgstr ""', '"Flow"\nmsgstr "𞤀𞤣𞤤"'), "utf-8")
    assert load_language(InputFile("mine.po")).rtl


def test_a_soft_hyphen_is_not_printed():
    assert "Durchfluss" in text_of(nomograms.chart("v-notch", title="Durch\xadfluss"))[0]


def test_two_fonts_may_share_a_name():
    import matplotlib
    from fontTools.ttLib import TTFont

    font = TTFont(Path(matplotlib.get_data_path(), "fonts/ttf/STIXGeneral.ttf"))
    for record in font["name"].names:
        record.string = "NotoSans-Bold" if record.nameID == 6 else record.string
    font.save("other.ttf")
    title = "A \N{ERROR-BARRED WHITE SQUARE}"
    with pytest.warns(nomograms.ChartWarning, match=r"^v-notch: the font other\.ttf is lighter"):
        assert title in text_of(nomograms.chart("v-notch", title=title, fonts=["other.ttf"]))[0]


def write_po(charset, body, encoding):
    header = f'msgid ""\nmsgstr "Content-Type: text/plain; charset={charset}\\n"\n\n'
    Path("mine.po").write_text(header + body, encoding)


def test_windows_letters_under_a_latin_1_header_and_three_plurals_are_read():
    plural = 'msgid "a"\nmsgid_plural "b"\nmsgstr[0] "c"\nmsgstr[1] "d"\nmsgstr[2] ""\n"e"\n\n'
    write_po("ISO-8859-1", plural + 'msgid "Flow"\nmsgstr "L’œuvre"\n', "cp1252")
    messages = load_language(InputFile("mine.po")).messages
    assert messages == {"Flow": "L’œuvre", "a\0b": "c\0d\0e"}


def test_translate_never_saves_a_guess_at_the_charset():
    write_po("UTF-8", 'msgid "Flow"\nmsgstr "Расход"\n', "cp1251")
    assert "only be guessed" in refusal("translate", "ru", "-o", "mine.po")
    assert "Расход" in Path("mine.po").read_text("cp1251")


def test_an_untranslated_sentence_stays_left_to_right():
    ts = Typesetter((Language("fa", "فارسی", {"Flow": "دبی"}, rtl=True),))
    assert not ts.list_versions(Phrase("Read {name}.", (("name", Phrase("Flow")),)))[0].rtl


def test_each_rewording_leads_from_a_phrase_that_is_gone_to_one_that_is_printed(phrases):
    for old, new in load_rewordings().items():
        assert old not in phrases and (new in phrases or not new)


@pytest.mark.slow
@pytest.mark.parametrize("mark", ["", "#~ "])
def test_translate_carries_a_reworded_phrase_over_as_fuzzy(mark):
    old = "Head lost in {run} of pipe, at {speed}"
    entry = f'{mark}msgid "{old}"\n{mark}msgstr "Perda em {{run}}, a {{speed}}"\n'
    Path("mine.po").write_text(f'msgid "Flow"\nmsgstr "Vazão"\n\n{entry}', "utf-8")
    assert run("translate", "pt", "-o", "mine.po").exit_code == 0
    with Path("mine.po").open("rb") as file:
        carried = read_po(file)["Head lost as a percentage of the length, at {speed}"]
    assert (carried.fuzzy, carried.string) == (True, "Perda em {run}, a {speed}")
    text = Path("mine.po").read_text("utf-8")
    assert entry in text and f'#| msgid "{old}"' in text
    with ignoring_warnings():
        pages = text_of(nomograms.booklet(charts="rules-of-thumb", lang="mine.po"))
    assert "Vazão" in " ".join(pages) and "Perda" not in " ".join(pages)
