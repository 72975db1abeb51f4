import pytest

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
