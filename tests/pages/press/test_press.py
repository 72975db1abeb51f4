import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomopages.layout.sheet import Sheet
from nomopages.press.binding import Section, bind
from nomopages.press.folding import impose
from nomopages.press.poster import tile_poster
from nomopages.scene import Circle, Page, Text, flatten
from nomopages.text.typesetter import Typesetter


@pytest.mark.parametrize("rtl", [False, True])
@pytest.mark.parametrize("count", [4, 6, 13])
def test_imposed_sheets_fold_back_into_page_order(count, rtl):
    sides = impose(
        [Page((148, 210), (Text(str(n), (50, 50)),)) for n in range(1, count + 1)], rtl=rtl
    )

    def half(side, right):
        return next(
            (int(text.text) for text in flatten(side.items) if (text.at[0] > 148) == right), None
        )

    # Fold each sheet round the ones after it. A book's first page is on its front's right half.
    book = []
    for front, back in reversed(list(zip(sides[::2], sides[1::2], strict=True))):
        book = [half(front, not rtl), half(back, rtl), *book, half(back, not rtl), half(front, rtl)]
    assert book == [*range(1, count + 1), *[None] * (-count % 4)]


def list_circles(sheets):
    """List the circles that are whole on their sheet, other than its joining marks."""
    return [
        one
        for sheet in sheets
        for one in flatten(sheet.items)
        if isinstance(one, Circle)
        and one.radius > 2
        and 10.5 < one.centre[0] < sheet.size[0] - 10.5
        and 20 < one.centre[1] < sheet.size[1] - 10.5
    ]


def test_every_part_of_a_poster_shows_on_some_sheet():
    spots = [(x, y) for x in range(15, 585, 37) for y in range(15, 830, 41)]
    poster = Page((594, 841), tuple(Circle(spot, 0.01 * n + 3) for n, spot in enumerate(spots)))
    sheets, tiling = tile_poster(poster, (210, 297), Typesetter())
    assert len({one.radius for one in list_circles(sheets)}) == len(spots)
    # A1 is eight A4 sheets, and overlaps need a ninth. At full size it would take sixteen.
    assert (len(sheets), tiling.share) == (9, pytest.approx(0.93, abs=0.03))


def test_a_poster_has_no_empty_sheet():
    corners = [(x, y) for x in (20, 570) for y in (20, 820)]
    sheets, _ = tile_poster(
        Page((594, 841), tuple(Circle(at, 5) for at in corners)), (210, 297), Typesetter()
    )
    assert [len(list_circles([sheet])) for sheet in sheets] == [1] * 4


def make_section(key, count, **options):
    pages = [Page((210, 297), (Text(f"{key}{n}", (50, 50)),)) for n in range(count)]
    return Section(key, pages, part="part", **options)


@given(st.lists(st.sampled_from([(2, 1), (1, 0), (2, 0), (3, 0)]), max_size=12), st.integers(1, 2))
def test_each_chart_faces_its_guide_and_no_side_is_blank(shapes, rings):
    body = [make_section(f"s{n}-", count, cited=cited) for n, (count, cited) in enumerate(shapes)]
    sections = [make_section("front", 3), *body, make_section("strips", rings, is_cut_out=True)]
    pages = bind(sections, "", Sheet((210, 297)), Typesetter())
    names = [next((one.text for one in flatten(page.items)), None) for page in pages]
    for section in (section for section in body if section.cited):
        place = names.index(f"{section.key}1")
        assert place % 2 == 0 and names[place - 1] == f"{section.key}0"
    cut = names.index(f"strips{rings - 1}")
    assert cut % 2 == 0 and names[cut + 1 : cut + 2] in ([], [None])
    assert None not in names[: cut - 1]
    assert len(set(names) - {None}) == sum(len(section.pages) for section in sections)


def test_a_chart_comes_early_rather_than_leave_a_side_blank():
    shapes = {"front": (3, 0), "long": (3, 1), "form": (2, 0), "next": (2, 1)}
    sections = [make_section(key, count, cited=cited) for key, (count, cited) in shapes.items()]
    pages = bind(sections, "", Sheet((210, 297)), Typesetter())
    names = [next(one.text for one in flatten(page.items)) for page in pages]
    assert names[3:] == ["next0", "next1", "long0", "long1", "long2", "form0", "form1"]
