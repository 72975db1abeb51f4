import pytest

from nomopages.layout.page_rules import find_page_faults
from nomopages.press.folding import impose
from nomopages.press.poster import tile_poster
from nomopages.scene import Circle, Line, Page, Text, flatten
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


def test_every_part_of_a_poster_shows_on_some_sheet():
    spots = [(x, y) for x in range(15, 585, 37) for y in range(15, 830, 41)]
    poster = Page((594, 841), tuple(Circle(spot, 0.01 * n + 3) for n, spot in enumerate(spots)))
    sheets = tile_poster(poster, (210, 297), Typesetter())
    circles = (
        mark for sheet in sheets for mark in flatten(sheet.items) if isinstance(mark, Circle)
    )
    shown = {
        one.radius
        for one in circles
        if one.radius >= 3 and 10.5 < one.centre[0] < 199.5 and 20 < one.centre[1] < 286.5
    }
    assert len(shown) == len(spots)


@pytest.mark.parametrize(
    ("items", "fault"),
    [
        ([Text("small", (50, 50), 6)], "smaller than 7"),
        ([Text("edge", (5, 50))], "edge"),
        ([Line(((20, 20), (40, 40)), 0.1)], "thinner"),
        ([Text("one", (50, 50)), Text("two", (52, 51))], "touches"),
        ([Text("one", (50, 50)), Line(((40, 40), (60, 59)))], "runs through"),
        ([Text("one", (50, 50)), Circle((49, 51), 2)], "runs through"),
    ],
)
def test_the_audit_finds_each_kind_of_fault(items, fault):
    (found,) = find_page_faults(Page((210, 297), tuple(items)), Typesetter())
    assert fault in found
