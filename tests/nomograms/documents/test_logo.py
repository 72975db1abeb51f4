"""An organisation's name and logo, as an independent reader finds them on the pages."""

import re
from base64 import b64decode
from io import BytesIO
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image

import nomograms
from nomograms.settings.checking import check_settings
from nomopages.layout.page_rules import find_page_faults
from support import ROOT, ignoring_warnings, pages_of, text_of, typesetter_of

RED, WHITE = (200, 0, 0), (255, 255, 255)


def draw_logo(kind="PNG", mode="RGBA", size=(300, 100), **options):
    """Draw a logo that is red in its top left quarter, and transparent black elsewhere."""
    picture, file = Image.new("RGBA", size, (0, 0, 0, 0) if kind == "PNG" else "white"), BytesIO()
    picture.paste(RED, (0, 0, size[0] // 2, size[1] // 2))
    picture.convert(mode).save(file, kind, **options)
    return file.getvalue()


def write_rules():
    Path("agency").mkdir()
    Path("agency/logo.png").write_bytes(draw_logo())
    Path("agency/rules.toml").write_text('organisation = "Maji & <Co>"\nlogo = "logo.png"')
    return "agency/rules.toml"


def check_first_page(pdf, name="Maji & <Co>"):
    with pypdfium2.PdfDocument(pdf) as document:
        page = document[0]
        assert name in page.get_textpage().get_text_range()
        (image,) = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        left, bottom, right, top = image.get_bounds()
        assert (right - left) / (top - bottom) == pytest.approx(3, rel=0.01)
        seen = page.render().to_pil().convert("RGB")
        y = page.get_height() - top + 3
        assert (seen.getpixel((left + 3, y)), seen.getpixel((right - 3, y))) == (RED, WHITE)


def test_a_booklet_bears_them_on_paper_and_on_a_phone():
    rules = write_rules()
    made, again = (nomograms.booklet(charts="v-notch", rules=rules) for _ in range(2))
    check_first_page(made.to_bytes())
    assert made.to_bytes() == again.to_bytes()
    made.save("b.html")
    html = Path("b.html").read_text()
    assert "Maji &amp; &lt;Co&gt;" in html
    picture = Image.open(BytesIO(b64decode(re.search('image/png;base64,([^"]+)', html)[1])))
    assert (picture.getpixel((0, 0)), picture.getpixel((299, 0))) == (RED, WHITE)


def test_the_option_names_the_cover():
    made = nomograms.booklet(charts="v-notch", rules=write_rules(), organisation="District")
    check_first_page(made.to_bytes(), "District")


def test_a_lesson_gains_a_cover():
    check_first_page(nomograms.lesson("pipe-velocity", rules=write_rules()).to_bytes())


def load(content):
    return check_settings({"rules": {"logo": content}}).edition.rules.logo


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "P"), ("JPEG", "RGB"), ("JPEG", "CMYK")])
def test_each_kind_of_picture_keeps_its_colours(kind, mode):
    pixels = load(draw_logo(kind, mode)).pixels
    assert tuple(pixels[:3] + pixels[-3:]) == pytest.approx(RED + WHITE, abs=6)


def test_sixteen_bits_of_grey_are_scaled():
    file = BytesIO()
    Image.new("I;16", (4, 4), 0x8000).save(file, "PNG")
    assert set(load(file.getvalue()).pixels) == {128}


def test_a_photograph_is_turned_upright_and_reduced():
    exif = Image.Exif()
    exif[0x0112] = 6
    logo = load(draw_logo("JPEG", "RGB", (3000, 1000), exif=exif))
    assert (logo.columns, logo.rows) == (160, 480)


def save_blank(mode, size, colour):
    file = BytesIO()
    Image.new(mode, size, colour).save(file, "PNG")
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: draw_logo("GIF", "P"), "not a PNG or JPEG"),
        (lambda: b"<svg/>", "not a PNG or JPEG"),
        (lambda: draw_logo()[:100], "damaged"),
        (lambda: draw_logo()[:12], "damaged"),
        (lambda: draw_logo("JPEG", "RGB")[:700], "damaged"),
        (lambda: draw_logo() + bytes(5_000_000), "limit of 5 MB"),
        (lambda: save_blank("1", (6000, 6000), 0), "25 million pixels"),
        (lambda: save_blank("RGBA", (9, 9), (255, 255, 255, 200)), "would not show"),
    ],
)
def test_a_picture_that_cannot_be_printed_is_refused(make, said):
    with pytest.raises(nomograms.InputError, match=said):
        nomograms.booklet(rules={"logo": make()})


def test_rules_given_as_bytes_name_no_file():
    Path("logo.png").write_bytes(draw_logo())
    with pytest.raises(nomograms.InputError, match="no folder"):
        nomograms.booklet(rules=b'logo = "logo.png"')


LINE = """people = 300
pipes = "hdpe-sdr11"
[[sections]]
length = "600 m"
end_level = "-30 m"
"""


@pytest.mark.parametrize("design", ["line.toml", ROOT / "docs" / "hills" / "scheme.toml"])
def test_a_report_bears_them_and_says_whose_rules_it_follows(design):
    Path("line.toml").write_text(LINE)
    with ignoring_warnings():
        made, usual = nomograms.design(design, rules=write_rules()), nomograms.design(design)
    check_first_page(made.to_bytes())
    assert "Rules: Maji & <Co>" in text_of(made)[0]
    assert "Rules: the program's defaults" not in " ".join(text_of(made))
    assert ("Rules: the program's defaults" in text_of(usual)[0]) == (design == "line.toml")


def test_a_crowded_cover_keeps_the_logo_and_meets_the_print_standard():
    options = {"lang": "fr+sw", "paper": "a5", "large_print": True, "rules": write_rules()}
    with ignoring_warnings():
        made = nomograms.booklet(charts="v-notch", pipes="hdpe-sdr11,hdpe-sdr17", **options)
    check_first_page(made.to_bytes())
    assert find_page_faults(pages_of(made)[0], typesetter_of(made)) == []
