import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomopages.layout.document_rules import find_break_faults
from nomopages.layout.sheet import Sheet, flow
from nomopages.layout.table import table
from nomopages.scene import Page, Text, flatten
from nomopages.text.typesetter import Typesetter

A4, TS = Sheet((210, 297)), Typesetter()


def flow_rows(count):
    rows = [[f"row {n}"] for n in range(count)]
    return flow("Title", [table(["Head"], rows, [1], row_height=10)], A4, TS)


def list_codes(pages):
    return [fault.code for _number, fault in find_break_faults(pages, TS)]


@given(st.integers(12, 80))
def test_a_table_of_any_length_breaks_well(count):
    pages = flow_rows(count)
    assert list_codes([*pages, *pages]) == []
    texts = [[one.text for one in flatten(page.items) if isinstance(one, Text)] for page in pages]
    assert all(page[:2] == ["Title", "Head"] for page in texts)
    assert sum(len(page) - 2 for page in texts) == count


def test_a_nearly_empty_page_is_a_fault_unless_it_is_the_last():
    assert list_codes([*flow_rows(3), *flow_rows(3)]) == ["page-nearly-empty"]


def test_a_page_to_cut_up_with_a_blank_back_may_be_nearly_empty():
    blank = Page(A4.size, (), is_bare=True)
    assert list_codes([*flow_rows(3), blank, *flow_rows(20)]) == []


def test_a_page_without_its_title_is_a_fault():
    (page,) = flow_rows(20)
    assert list_codes([Page(page.size, page.items[1:])]) == ["page-untitled"]


@pytest.mark.parametrize("kept", [slice(-1, None), slice(1)])
def test_a_row_left_alone_is_a_fault(kept):
    def lay_part(width, ts):
        return table((), [["a"], ["b"], ["c"]], [1])(width, ts)[kept]

    assert list_codes(flow("Title", [lay_part], A4, TS)) == ["row-alone"]
