"""Options are checked once, and a file may be given by its path or as its bytes."""

from functools import partial
from pathlib import Path
from shutil import copytree

import pypdfium2
import pytest

import nomograms
from support import ROOT, STORED, geometry, ignoring_warnings, refusal, run, text_of

TABLE = "x,y\n" + "".join(f"{x},{3 * x**2}\n" for x in range(1, 9))
FONT = next((ROOT / "templates" / "nomopages" / "fonts").glob("NotoSans*SemiBold.ttf"))


def test_a_bad_tolerance_is_refused_for_a_table_too():
    Path("table.csv").write_text(TABLE)
    assert "tolerance" in refusal("chart", "table.csv", "--tolerance", "1..5%")


def test_solve_refuses_an_unknown_form():
    assert "nonsense" in refusal("solve", "pipe-velocity", "Q=50", "V=1", "--form", "nonsense")


@pytest.mark.parametrize("folder", ["Nepal, 2026", "A+B"])
def test_an_edition_opens_in_a_folder_whose_name_holds_a_separator(folder):
    copytree(STORED, folder)
    with ignoring_warnings():
        moved, usual = (nomograms.booklet(Path(at, "edition.toml")) for at in (folder, STORED))
        assert moved.to_bytes() == usual.to_bytes()
        nomograms.chart("pipe-velocity", pipes=f"{folder}/pipes.csv", lang=f"{folder}/language.po")


@pytest.mark.parametrize(
    "make",
    [partial(nomograms.design, STORED / "design.toml"), partial(nomograms.worksheet, "jet-flow")],
)
def test_a_folded_document_is_imposed_on_whole_sheets(make):
    with ignoring_warnings(), pypdfium2.PdfDocument(make(fold=True).to_bytes()) as pdf:
        assert {tuple(round(side * 25.4 / 72) for side in page.get_size()) for page in pdf} == {
            (297, 210)
        }
        assert len(pdf) % 2 == 0


def test_a_bore_named_q_is_no_pump_outlet():
    Path("own.toml").write_text(
        'formula = "A = Q^2"\n[variables.Q]\nrange = "10..100 mm"\nbore = true\n[variables.A]\n'
        "[[examples]]\nmetric = { A = 900 }\n"
    )
    with ignoring_warnings():
        page = text_of(nomograms.chart("own.toml"))[0]
    for printed in (page, run("solve", "own.toml", "A=900").stdout):
        assert "Next larger pipe" in printed
        assert "Pump outlet" not in printed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "path"),
    [
        (nomograms.chart, STORED / "chart.toml"),
        (nomograms.design, STORED / "design.toml"),
        (nomograms.lesson, STORED / "chart.toml"),
        (lambda given: nomograms.chart("pipe-velocity", pipes=given), STORED / "pipes.csv"),
        (
            lambda given: nomograms.chart("pipe-velocity", lang=["en", given]),
            STORED / "language.po",
        ),
        (lambda given: nomograms.chart("pipe-velocity", fonts=[given]), FONT),
    ],
)
def test_bytes_give_the_pages_that_their_file_gives(make, path):
    with ignoring_warnings():
        assert text_of(make(path.read_bytes())) == text_of(make(path))


def test_a_table_and_an_edition_may_be_bytes():
    assert nomograms.solve(TABLE.encode(), {"x": 2.5}).values["y"].value == pytest.approx(18.75)
    booklet = nomograms.booklet(b'organisation = "Maji Safi"\ncharts = ["v-notch"]')
    assert "Maji Safi" in text_of(booklet)[0]


def test_an_edition_given_as_bytes_cannot_name_a_file():
    copytree(STORED, ".", dirs_exist_ok=True)
    with pytest.raises(nomograms.InputError, match=r"pipes\.csv"):
        nomograms.booklet(b'pipes = "pipes.csv"')


def test_a_set_of_names_serves_as_a_list():
    assert (
        nomograms.booklet(charts={"head"}).to_bytes() == nomograms.booklet(charts="head").to_bytes()
    )


def test_folded_problems_face_their_chart():
    run("worksheet", "v-notch", "--count", 2, "--fold", "--key", "key.pdf", "-o", "a.pdf")
    with pypdfium2.PdfDocument("a.pdf") as pdf:
        inside = pdf[1].get_textpage().get_text_range()
    assert "Your name" in inside and "Chart error" in inside


def test_pipes_may_be_given_twice_or_as_a_list():
    Path("edition.toml").write_text('pipes = ["gi-medium", "hdpe-sdr11"]\ncharts = "pipe-table"')
    run("booklet", "edition.toml", "-o", "stored.pdf")
    run(
        "booklet",
        "--charts",
        "pipe-table",
        "--pipes",
        "gi-medium",
        "--pipes",
        "hdpe-sdr11",
        "-o",
        "typed.pdf",
    )
    wanted = nomograms.booklet(charts="pipe-table", pipes="gi-medium,hdpe-sdr11").to_bytes()
    assert Path("stored.pdf").read_bytes() == Path("typed.pdf").read_bytes() == wanted


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"title = ", "TOML"),
        (b"A = w*h", "TOML"),
        ("title = ".encode("utf-16"), "TOML"),
        (b'# Mine\ntitle = "x"\n[variables.x\n', "TOML"),
        (b"", "empty"),
    ],
)
def test_broken_chart_bytes_are_not_taken_for_a_table(content, cause):
    with pytest.raises(nomograms.InputError, match=cause):
        nomograms.chart(content)


def test_a_chart_file_with_no_formula_may_be_bytes():
    assert geometry(b'[variables.x]\nrange = "1..10 m"\n')["scales"][0]["unit"] == "meter"


def test_an_error_in_python_names_the_keyword():
    with pytest.raises(nomograms.InputError, match="Unknown form= value 'nonsense'"):
        nomograms.chart("pipe-velocity", form="nonsense")
    with pytest.raises(nomograms.InputError, match=r'Add ranges=\{"w": "1..10"\}'):
        nomograms.chart("A = w*h")
    assert 'Add --range "w=1..10"' in refusal("chart", "A = w*h")


def test_the_unit_that_an_answer_is_given_is_remarked_on():
    (note,) = nomograms.chart("A = w*h", ranges={"w": "1..10 m", "h": "1..10 m"}).notes
    assert "A is in m²" in note


@pytest.mark.parametrize(
    ("chart", "answer"), [("pipe-velocity", "Q"), ("pipe-friction", "Q"), ("tank-size", "h")]
)
def test_a_chart_saved_with_another_answer_keeps_asking_for_it(chart, answer, tmp_path):
    saved = tmp_path / "mine.toml"
    first = run("chart", chart, "--answer", answer, "-o", saved).stdout.splitlines()[1]
    again = run("chart", saved, "-o", tmp_path / "mine.pdf").stdout.splitlines()[1]
    assert f" {answer} = " in again.partition("gives")[2]
    assert again == first
