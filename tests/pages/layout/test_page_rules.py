import pytest

from nomopages.layout.page_rules import find_page_faults
from nomopages.scene import Circle, Line, Page, Text
from nomopages.text.typesetter import Typesetter


@pytest.mark.parametrize(
    ("items", "fault"),
    [
        ([Text("small", (50, 50), 6)], "text-too-small"),
        ([Text("edge", (5, 50))], "near-edge"),
        ([Line(((20, 20), (40, 40)), 0.1)], "line-too-thin"),
        ([Text("one", (50, 50)), Text("two", (52, 51))], "texts-touch"),
        ([Text("one", (50, 50)), Line(((40, 40), (60, 59)))], "line-through-text"),
        ([Text("one", (50, 50)), Circle((49, 51), 2)], "circle-through-text"),
    ],
)
def test_each_kind_of_fault_is_found(items, fault):
    (found,) = find_page_faults(Page((210, 297), tuple(items)), Typesetter())
    assert found.code == fault
