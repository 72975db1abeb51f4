from pathlib import Path

import matplotlib
import pytest

from nomopages.layout.page_rules import find_page_faults
from nomopages.scene import Circle, Line, Page, Text
from nomopages.text.fonts import load_users_font
from nomopages.text.typesetter import Typesetter


@pytest.mark.parametrize(
    ("items", "fault"),
    [
        ([Text("small", (50, 50), 8)], "text-too-small"),
        ([Text("edge", (5, 50))], "near-edge"),
        ([Line(((20, 20), (40, 40)), 0.28)], "line-too-thin"),
        ([Text("one", (50, 50)), Text("two", (52, 51))], "texts-touch"),
        ([Text("one", (50, 50)), Line(((40, 40), (60, 59)))], "line-through-text"),
        ([Text("one", (50, 50)), Circle((49, 51), 2)], "circle-through-text"),
    ],
)
def test_each_kind_of_fault_is_found(items, fault):
    (found,) = find_page_faults(Page((210, 297), tuple(items)), Typesetter())
    assert found.code == fault


def test_a_users_light_font_is_a_fault():
    path = Path(matplotlib.get_data_path(), "fonts/ttf/STIXGeneral.ttf")
    ts = Typesetter(fonts=(load_users_font(path, path.read_bytes()),))
    page = Page((210, 297), (Text("\N{ERROR-BARRED WHITE SQUARE}", (50, 50)),))
    assert [fault.code for fault in find_page_faults(page, ts)] == ["type-too-light"]
